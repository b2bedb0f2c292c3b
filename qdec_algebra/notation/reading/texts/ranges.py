"""The ways to state a range, a residue class or the value of a letter. Every kind of text has the same."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from flint import fmpq

from ....errors import InputError
from ...trees import ArrayTerm, Name, Negative, Numeral, SequenceTerm, Tree, number
from ..parser import Parser
from ..tokens import CLOSERS, RELATIONS, Gap, decimal
from .equations import Comparison, Condition, Every, Residue, letters_in

#: The kinds of token that may stand between two clauses.
SEPARATORS = (",", ";", ".", ":", "word", "end cases")
_ENDS = (*SEPARATORS, *CLOSERS.values(), "end")
#: The adjectives that give a lower end.
_LOWER_ENDS = {"positive": 1, "nonnegative": 0}
_ADJECTIVES = ("even", "odd", "integer", "integers", *_LOWER_ENDS)
# In a residue class, L is the letter, P a parity, M the modulus and R the remainder.
_KINDS = {"L": "name", "P": "parity", "M": "number", "R": "number"}


def read_conditions(parser: Parser) -> list[Condition] | None:
    """Read one phrase in any of the :data:`FORMS`. If none comes next, take nothing and return None."""
    start = parser.position()
    for form in FORMS:
        if conditions := form.read(parser):
            return conditions
        parser.go_back(start)
    return None


def numbers(parser: Parser) -> list[Tree]:
    """Read numbers between commas."""
    found = [parser.sum()]
    while _goes_on_with_a_number(parser):
        parser.take()
        found.append(parser.sum())
    return found


def _goes_on_with_a_number(parser: Parser) -> bool:
    """Whether a comma and a bare number come next, and not another clause."""
    if parser.next.kind != "," and parser.next.text != "and":
        return False
    steps = 1
    while parser.ahead(steps).kind in ("-", "number", "/"):
        steps += 1
    return steps > 1 and (parser.ahead(steps).kind in _ENDS or parser.ahead(steps).gap == Gap.LINE)


def _with_adjectives(parser: Parser) -> list[Condition] | None:
    words = []
    while parser.next.text in _ADJECTIVES and parser.next.text not in parser.functions:
        words.append(parser.take().text)
    if parser.next.text.lower() in ("natural", "naturals"):
        parser.fail(parser.next, "those may start at 0 or at 1, so write n >= 0 or n >= 1")
    letter = parser.next.text
    conditions = read_conditions(parser) if words else None
    if conditions is None or letter not in letters_in(*conditions):
        return None
    for word in words:
        if word in _LOWER_ENDS:
            conditions.append(Comparison(Name(letter), ">=", number(_LOWER_ENDS[word])))
        elif word in ("even", "odd"):
            conditions.append(Residue(letter, 2, int(word == "odd")))
        else:
            conditions.append(Every(letter, says_integer=True))
    return conditions


def _residue(pattern: str, parser: Parser) -> list[Condition] | None:
    tokens = {}
    for part in pattern.split():
        token = parser.next
        if (token.kind if part in _KINDS else token.text) != _KINDS.get(part, part):
            return None
        tokens[part] = parser.take()
    if "P" in tokens:
        return [Residue(tokens["L"].text, 2, int(tokens["P"].text == "odd"))]
    modulus, remainder = (decimal(tokens[part].text) for part in "MR")
    if modulus.q != 1 or remainder.q != 1 or remainder >= modulus:
        parser.fail(tokens["R"], "give an integer below the modulus")
    return [Residue(tokens["L"].text, int(modulus.p), int(remainder.p))]


def _compared(left: Tree, relation: str, right: Tree) -> Comparison:
    if relation[0] == ">":
        return Comparison(left, relation, right)
    return Comparison(right, relation.replace("<", ">"), left)


def _shared_bound(parser: Parser) -> list[Condition] | None:
    letters = []
    while parser.next.kind == "name" and parser.ahead(1).text in (",", "and", "or"):
        letters.append(parser.letter())
        parser.take()
    if not letters or parser.next.kind != "name" or parser.ahead(1).kind not in RELATIONS:
        return None
    letters.append(parser.letter())
    relation, bound = parser.take().kind, parser.sum()
    if len(set(letters)) < len(letters) or parser.next.kind in RELATIONS:
        return None
    return [_compared(letter, relation, bound) for letter in letters]


def _values(parser: Parser) -> list[Condition] | None:
    if parser.next.kind != "name" or parser.ahead(1).kind != "=" or parser.next.text in parser.variables:
        return None
    letter = parser.letter()
    parser.take()
    start = parser.next
    values = numbers(parser)
    for earlier, later in zip(values, values[1:]):
        if (value := _signed_number(earlier)) is None or _signed_number(later) != value + 1:
            parser.fail(start, "give integers that follow one another, or a range such as 0..5")
    if parser.next.kind == "," and parser.ahead(1).kind == "...":
        parser.take()
    if parser.skip("..", "..."):
        last = _upper_end(parser, letter)
    elif len(values) == 1:
        return [Comparison(letter, "=", values[0])]
    else:
        last = values[-1]
    lower_end = Comparison(letter, ">=", values[0])
    return [lower_end] if last is None else [lower_end, Comparison(last, ">=", letter)]


def _signed_number(tree: Tree) -> fmpq | None:
    if isinstance(tree, Negative) and isinstance(tree.operand, Numeral):
        return -tree.operand.value
    return tree.value if isinstance(tree, Numeral) else None


def _upper_end(parser: Parser, letter: Name) -> Tree | None:
    """Read the formula after the dots, unless it begins the next clause."""
    start = parser.position()
    parser.skip(",")
    with suppress(InputError):
        end = parser.sum()
        has_a_term = any(isinstance(node, SequenceTerm | ArrayTerm) for node in end.walk())
        is_ended = parser.next.kind in _ENDS or parser.next.gap > Gap.SPACE
        if is_ended and not has_a_term and letter.name not in end.letters():
            return end
    parser.go_back(start)
    return None


def _inequalities(parser: Parser) -> list[Condition] | None:
    conditions: list[Condition] = []
    left = parser.sum()
    while parser.next.kind in RELATIONS:
        relation, right = parser.take().kind, parser.sum()
        conditions.append(_compared(left, relation, right))
        left = right
    return conditions


def _letter_alone(parser: Parser) -> list[Condition] | None:
    if parser.ahead(-1).text not in ("for", "all", *_ADJECTIVES) or parser.next.kind != "name":
        return None
    letter = parser.take().text
    is_ended = (
        parser.next.kind in _ENDS or parser.next.gap > Gap.SPACE or parser.next.text in parser.functions
    )
    return [Every(letter)] if is_ended and len(letter) == 1 else None


class Form(NamedTuple):
    """A way to state conditions. ``read`` returns none if the next tokens have another form."""

    example: str
    read: Callable[[Parser], list[Condition] | None]


#: The first form that fits is taken.
FORMS = (
    Form("positive odd integers n", _with_adjectives),
    Form("n odd", partial(_residue, "L P")),
    Form("n is odd", partial(_residue, "L is P")),
    Form("n mod 2 = 1", partial(_residue, "L mod M = R")),
    Form("n % 2 = 1", partial(_residue, "L % M = R")),
    Form("n = 1 (mod 2)", partial(_residue, "L = R ( mod M )")),
    Form("n = 1 mod 2", partial(_residue, "L = R mod M")),
    Form(r"n \equiv 1 \pmod{2}", partial(_residue, "L = R mod { M }")),
    Form("n = 1 % 2", partial(_residue, "L = R % M")),
    Form("n, k >= 1", _shared_bound),
    Form("n = 1, 2, ...", _values),
    Form("every n", _letter_alone),
    Form("0 < n", _inequalities),
)
