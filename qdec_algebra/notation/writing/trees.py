"""A formula for the terms in LaTeX, as it was typed."""

from collections.abc import Sequence
from typing import assert_never

from ..trees import (
    OVER_ROOTS,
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
from . import latex
from .lines import joined

_NAMES = {"pi": r"\pi ", "golden_ratio": r"\varphi "}
_ENCLOSURES = {
    "floor": (r"\lfloor ", r"\rfloor "),
    "ceiling": (r"\lceil ", r"\rceil "),
    "[ ]": "[]",
    "{ }": "()",
}


def summands(tree: Tree) -> list[str]:
    """Return the pieces of a formula, between which a line may break."""
    pieces: list[str] = []
    for part in tree.parts if isinstance(tree, Sum) else [tree]:
        own = _grouped(part, Sum)
        pieces.append(own if own.startswith("-") or not pieces else "+" + own)
    return pieces


def _whole(tree: Tree) -> str:
    return "".join(summands(tree))


def _grouped(tree: Tree, *kinds: type) -> str:
    """Return a part, in brackets if it is of one of these kinds."""
    is_loose = isinstance(tree, IntegerCall) and tree.name in ("mod", "coefficient")
    is_negative = isinstance(tree, Numeral) and tree.value < 0 and Negative in kinds
    if isinstance(tree, kinds) or is_loose or is_negative:
        return joined(latex.bracketed([_node(tree)]))
    return _node(tree)


def _factors(parts: Sequence[Tree], text: str = "") -> str:
    """Return a product, after any text."""
    if len(parts) == 1 and not text:
        return _whole(parts[0])
    for k, part in enumerate(parts):
        is_open = [Iterated] if k < len(parts) - 1 else []
        own = _grouped(part, Sum, *is_open, *([Negative] if text else []))
        if text and (own[0].isdigit() or own.startswith(r"\frac")):
            text += r"\cdot "
        elif text and (not text.isdigit() or own.startswith(r"\text")):
            text += r"\,"
        text += own
    return text or "1"


def _quotient(parts: Sequence[Tree]) -> str:
    """Return a product. The factors after its last division stand beside the fraction."""
    end = max((k + 1 for k, part in enumerate(parts) if isinstance(part, Inverse)), default=0)
    if not end:
        return _factors(parts)
    top = _factors([part for part in parts[:end] if not isinstance(part, Inverse)])
    bottom = _factors([part.operand for part in parts[:end] if isinstance(part, Inverse)])
    fraction = rf"\frac{{{top}}}{{{bottom}}}"
    return _factors(parts[end:], fraction)


def _node(tree: Tree) -> str:
    match tree:
        case Numeral():
            return latex.number(tree.value)
        case Name() | Symbol():
            return _NAMES.get(tree.name) or (tree.name if tree.name.isascii() else "m")
        case Sum():
            return _whole(tree)
        case Negative():
            return "-" + _grouped(tree.operand, Sum, Negative)
        case Product() | Inverse():
            parts = tree.parts if isinstance(tree, Product) else (tree,)
            return _quotient(parts)
        case Power() if tree.exponent == number(1, 2):
            return rf"\sqrt{{{_whole(tree.base)}}}"
        case Power():
            is_fraction = isinstance(tree.base, Numeral) and tree.base.value.q != 1
            kinds = Sum, Product, Negative, Inverse, Power, Iterated, *([Numeral] if is_fraction else [])
            return f"{_grouped(tree.base, *kinds)}^{{{_whole(tree.exponent)}}}"
        case Call():
            return rf"\operatorname{{{tree.name}}}({_whole(tree.operand)})"
        case SequenceTerm():
            name = tree.name.replace("_", "-")
            return (
                name if len(name) == 1 else rf"\text{{{latex.escaped(name)}}}"
            ) + f"({_whole(tree.index)})"
        case Iterated():
            letter, low, high = map(_whole, (tree.letter, tree.low, tree.high))
            ends = f"_{{{low}={high}}}" if tree.name == OVER_ROOTS else f"_{{{letter}={low}}}^{{{high}}}"
            return (
                (r"\prod" if tree.name == "product" else r"\sum") + ends + _grouped(tree.body, Sum, Negative)
            )
        case IntegerCall():
            return _integer_call(tree)
        case RealRoot():
            raise AssertionError("no text spells a root")
        case _:
            assert_never(tree)


def _integer_call(tree: IntegerCall) -> str:
    first, *rest = map(_whole, tree.parts)
    if tree.name in _ENCLOSURES:
        return _ENCLOSURES[tree.name][0] + first + _ENCLOSURES[tree.name][1]
    match tree.name:
        case "mod":
            return rf"{_grouped(tree.parts[0], Sum, Negative)}\bmod {_grouped(tree.parts[1], Sum, Product)}"
        case "binomial":
            return rf"\binom{{{first}}}{{{rest[0]}}}"
        case "coefficient":
            return f"[{rest[0]}^{{{rest[1]}}}]{_grouped(tree.parts[0], Sum, Negative)}"
        case "entry":
            return f"({','.join(rest)})_{{{first}}}"
    return rf"\operatorname{{{tree.name.capitalize() if tree.name != 'round' else 'round'}}}({first})"
