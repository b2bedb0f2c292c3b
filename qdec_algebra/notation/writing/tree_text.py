"""A tree as plain text, which the parser reads back to the same values."""

from collections.abc import Sequence
from typing import assert_never

from flint import fmpq

from ..functions import ALL_FUNCTIONS
from ..trees import (
    MARK,
    MUST_BE_WHOLE,
    OVER_ROOTS,
    ArrayTerm,
    Call,
    IntegerCall,
    Inverse,
    Iterated,
    Name,
    Negative,
    Numeral,
    Power,
    Product,
    RealRoot,
    SequenceTerm,
    Sum,
    Symbol,
    Tree,
    number,
)
from . import plain, precedence
from .precedence import Level, is_square_root, level, needs_brackets_as_factor
from .printed_nodes import Combination, Distance, Indexed, Scaled

_NAMES = {"pi": "Pi", "golden_ratio": "phi"}


def text(tree: Tree, place: Level = Level.REMAINDER) -> str:
    """Return a tree as text, in brackets if its place needs them.

    >>> text(Product((number(2), Negative(Sum((Name("n"), number(1)))))))
    '2*(-(n + 1))'
    """
    written = _node(tree)
    return f"({written})" if level(tree) < place else written


def function_name(name: str) -> str:
    """Return how a function is printed."""
    return ALL_FUNCTIONS[name].text or name


def _node(tree: Tree) -> str:
    match tree:
        case Numeral():
            return str(tree.value)
        case Name():
            return _NAMES.get(tree.name, tree.name.rstrip(MARK))
        case Indexed():
            return f"{tree.name}({tree.index})"
        case Combination():
            terms = ((c, f"{tree.name}(n-{lag})") for c, lag in tree.summands)
            return plain.signed_sum(terms, tree.is_cut) + (" + ..." if tree.is_cut else "")
        case Symbol():
            return tree.name
        case Sum():
            first, *rest = (text(part, precedence.SUMMAND) for part in tree.parts)
            return first + "".join(f" - {part[1:]}" if part[0] == "-" else f" + {part}" for part in rest)
        case Negative():
            return "-" + text(tree.operand, precedence.NEGATED)
        case Scaled():
            return _factors(tree.parts, tree.gap.value[0])
        case Product():
            return _product(tree.parts, "*")
        case Inverse():
            return _product([tree], "*")
        case Power() if is_square_root(tree):
            return f"sqrt({text(tree.base)})"
        case Power():
            return f"{text(tree.base, precedence.BASE)}^{text(tree.exponent, precedence.EXPONENT)}"
        case Call():
            return f"{function_name(tree.name)}({text(tree.operand)})"
        case SequenceTerm():
            return f"{tree.name.replace('-', '_')}({text(tree.index)})"
        case ArrayTerm():
            return f"{tree.name}({text(tree.row)}, {text(tree.column)})"
        case Iterated():
            return _iterated(tree)
        case IntegerCall():
            return _integer_call(tree)
        case RealRoot():
            raise AssertionError("no text spells a root")
        case _:
            assert_never(tree)


def _product(factors: Sequence[Tree], times: str) -> str:
    """A fraction in front of other factors is split, as in 2*n/5."""
    first, *rest = factors
    if isinstance(first, Numeral) and first.value.q != 1 and rest:
        sign = "-" if first.value < 0 else ""
        size = [] if abs(first.value.p) == 1 else [Numeral(fmpq(abs(first.value.p)))]
        whole = [number(1)] if not size and level(rest[0]) == Level.SIGNED else size
        return sign + _product([*whole, *rest, Inverse(Numeral(fmpq(first.value.q)))], times)
    return _factors(factors, times)


def _factors(factors: Sequence[Tree], times: str) -> str:
    written = ""
    for k, factor in enumerate(factors):
        if isinstance(factor, Inverse):
            written = f"{written or 1}/{text(factor.operand, precedence.DIVISOR)}"
        else:
            is_bracketed = needs_brackets_as_factor(factor, k == 0, k == len(factors) - 1)
            written += (times if written else "") + (f"({_node(factor)})" if is_bracketed else _node(factor))
    return written


def _iterated(tree: Iterated) -> str:
    letter, low, high = (text(part, Level.SUM) for part in (tree.letter, tree.low, tree.high))
    if tree.name == OVER_ROOTS:
        body = _product(tree.body.parts, " * ") if isinstance(tree.body, Product) else text(tree.body)
        return f"Sum_{{{letter}: {low} = {high}}} {body}"
    place = precedence.SUMMED if tree.name == "sum" else precedence.MULTIPLIED
    return f"{tree.name.capitalize()}_{{{letter}={low}..{high}}} {text(tree.body, place)}"


def _integer_call(tree: IntegerCall) -> str:
    first, *rest = tree.parts
    if tree.name == MUST_BE_WHOLE:
        return _node(first)
    if isinstance(tree, Distance):
        return f"|{text(first)}|"
    match tree.name:
        case "mod":
            return f"{text(first, precedence.DIVIDEND)} mod {text(rest[0], precedence.DIVISOR)}"
        case "coefficient":
            return f"[{text(Power(*rest))}] {text(first, precedence.SUMMED)}"
        case "entry":
            return f"[{', '.join(map(text, rest))}][{text(first)}]"
    return f"{function_name(tree.name)}({', '.join(map(text, tree.parts))})"
