"""The values of the index for which an equation holds: a range, or a residue class."""

from typing import NamedTuple

from ...trees import Name, Numeral, Sum, Tree, number
from ..parser import Parser
from ..tokens import CLOSERS, RELATIONS, Gap, Token, decimal

SEPARATORS = (",", ";", ".", ":", "word", "end cases")


class Residue(NamedTuple):
    """The values of a letter that leave ``remainder`` modulo ``modulus``."""

    letter: str
    modulus: int
    remainder: int


class Span(NamedTuple):
    """The integers from ``low`` to ``high`` that a letter runs over. A missing end is open."""

    letter: str
    low: Tree | None
    high: Tree | None


def _goes_on_with_a_number(parser: Parser) -> bool:
    """Whether a comma and a bare number come next, and not another clause."""
    if parser.next.kind != "," and parser.next.text != "and":
        return False
    steps = 1
    while parser.ahead(steps).kind in ("-", "number", "/"):
        steps += 1
    return (
        steps > 1
        and parser.ahead(steps).kind in (*SEPARATORS, *CLOSERS.values(), "end")
        or steps > 1
        and parser.ahead(steps).gap == Gap.LINE
    )


def numbers(parser: Parser) -> list[Tree]:
    """Read numbers between commas."""
    found = [parser.sum()]
    while _goes_on_with_a_number(parser):
        parser.take()
        found.append(parser.sum())
    return found


def value_span(parser: Parser, letter: Name) -> Span:
    """Read what follows a letter in k = 5, n = 0..5, n = 0, 1 and n = 2, 3, ...."""
    parser.take()
    start = parser.next
    values = numbers(parser)
    for earlier, later in zip(values, values[1:]):
        if not isinstance(earlier, Numeral) or later != Numeral(earlier.value + 1):
            parser.fail(start, "give integers that follow one another, or a range such as 0..5")
    if parser.next.kind == "," and parser.ahead(1).kind == "...":
        parser.take()
    if not parser.skip("..", "..."):
        return Span(letter.name, values[0], values[-1])
    # In a triangle, the range of k may end at a formula in n.
    end = parser.ahead(int(parser.next.kind == ","))
    ends_at_a_formula = (
        parser.array is not None and end.kind in ("name", "⌊", *CLOSERS) and end.text != parser.array
    )
    if parser.next.kind == "number" or _goes_on_with_a_number(parser) or ends_at_a_formula:
        parser.skip(",")
        return Span(letter.name, values[0], parser.sum())
    return Span(letter.name, values[0], None)


def inequality_span(parser: Parser, first: Tree, start: Token) -> Span:
    """Read n > 1, 2 <= n or 0 <= n < 5."""
    letter = None
    ends: dict[str, Tree] = {}
    left = first
    while parser.next.kind in RELATIONS:
        relation = parser.take().kind
        right = parser.sum()
        is_lower = relation[0] == ">"
        index, bound = left, right
        if not isinstance(left, Name):
            index, bound = right, left
            is_lower = not is_lower
        end = "low" if is_lower else "high"
        if not isinstance(index, Name) or letter not in (None, index.name) or end in ends:
            parser.fail(start, "give the range of one letter, as in n >= 2")
        if len(relation) == 1:
            bound = Sum((bound, number(1 if is_lower else -1)))
        letter = index.name
        ends[end] = bound
        left = right
    return Span(str(letter), ends.get("low"), ends.get("high"))


# The ways to write a residue class. L is the letter, P a parity, M the modulus and R the remainder.
_RESIDUE_FORMS = (
    "L P",
    "L is P",
    "P L",
    "L mod M = R",
    "L % M = R",
    "L = R ( mod M )",
    "L = R mod M",
    "L = R mod { M }",
    "L = R % M",
)
_KINDS = {"L": "name", "P": "parity", "M": "number", "R": "number"}


def residue(parser: Parser) -> Residue | None:
    """Read a condition such as "n is odd" or "n mod 3 = 1", if one comes next."""
    for form in map(str.split, _RESIDUE_FORMS):
        tokens = dict(zip(form, map(parser.ahead, range(len(form)))))
        if not all(
            token.kind == _KINDS[part] if part in _KINDS else token.text == part
            for part, token in tokens.items()
        ):
            continue
        parser.index += len(form)
        if "P" in tokens:
            return Residue(tokens["L"].text, 2, int(tokens["P"].text == "odd"))
        modulus, remainder = (decimal(tokens[part].text) for part in "MR")
        if modulus.q != 1 or remainder.q != 1 or remainder >= modulus:
            parser.fail(tokens["R"], "give an integer below the modulus")
        return Residue(tokens["L"].text, int(modulus.p), int(remainder.p))
    return None
