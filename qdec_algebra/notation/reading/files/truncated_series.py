"""A series that ends in an order term, as in 1 + 2x + 4x^2 + O(x^3)."""

import re
from typing import NamedTuple

from ....errors import InputError, short_repr
from ...trees import Tree
from ..texts.phrases import blanked
from ..texts.statements import read_statement

_ORDER_TERM = re.compile(
    r"(?:\+|^|(?<==))\s*(?:O|\\mathcal\{O\})\s*(?:\\left)?\(\s*(?P<letter>[a-z])\s*"
    r"(?:(?:\^|\*\*)\s*(?:(?P<bare>[0-9]{1,18})|\{(?P<braced>[0-9]{1,18})\})\s*)?(?:\\right)?\)"
    r"(?:[\s\\&]*\\pmod\{(?P<modulus>[0-9]+)\})?(?=(?:[\s.,;$]|\\\]|\\end\{aligned\}|\\endgroup)*$)"
)


class WrittenSeries(NamedTuple):
    """What stands before O(``letter``^``length``), and the modulus of a congruence."""

    function: Tree
    letter: str
    length: int
    modulus: str | None


def truncated_series(text: str) -> WrittenSeries | None:
    """Return the parts of a series. A text that does not end in an order term gives None.

    >>> truncated_series("W(x) = 1 + 2x + O(x^3)").length
    3
    """
    order = _ORDER_TERM.search(text, max(len(text) - 1000, 0))
    if order is None:
        return None
    bare = blanked(text, *order.span())
    bare = bare[: order.start()] + "+0" + bare[order.start() + 2 :]
    if order["modulus"]:
        bare = bare.replace(r"\equiv", "=     ", 1)
    statement = read_statement(bare)
    first, *others = statement.clauses
    if others or len(first.sides) > 1 or statement.parameters:
        raise InputError(f"{short_repr(text)} holds more than a series; give the series alone")
    length = int(order["bare"] or order["braced"] or 1)
    return WrittenSeries(first.trees()[0], order["letter"], length, order["modulus"])
