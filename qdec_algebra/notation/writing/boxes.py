"""A part of a formula in LaTeX, with what its neighbours must know of its shape."""

import re
from collections.abc import Sequence
from enum import Enum, IntEnum, auto
from typing import NamedTuple

from . import latex
from .lines import Piece, joined


class End(Enum):
    """What a box begins or ends with."""

    DIGIT = auto()
    FRACTION = auto()
    LETTER = auto()
    #: A command such as that for a Greek letter, which would run into a letter after it.
    COMMAND = auto()
    WORD = auto()
    MINUS = auto()
    ROOT = auto()
    ROUND_BRACKET = auto()
    SQUARE_BRACKET = auto()
    OTHER = auto()


class Height(IntEnum):
    """How large the brackets around a box are."""

    PLAIN = 0
    #: It holds brackets or a root sign.
    NESTED = 1
    #: It holds a fraction, a binomial or a sign with limits.
    TALL = 2


_BRACKET_SIZES = {Height.PLAIN: "", Height.NESTED: "big", Height.TALL: "bigg"}


class Box(NamedTuple):
    """The pieces between which a line may break, and their shape."""

    pieces: list[Piece]
    first: End = End.OTHER
    last: End = End.OTHER
    height: Height = Height.PLAIN
    has_slash: bool = False

    @property
    def line(self) -> str:
        """The box on one line."""
        return joined(self.pieces)

    @property
    def piece(self) -> Piece:
        """The box as one piece, which stays on a line if it can."""
        return self.pieces[0] if len(self.pieces) == 1 else self.pieces

    def after(self, opening: str, first: End = End.OTHER, as_factor: bool = False) -> "Box":
        """Return the box with something in front."""
        return self._replace(pieces=latex.enclosed(self.pieces, opening, "", as_factor), first=first)

    def before(self, ending: str, last: End = End.OTHER) -> "Box":
        """Return the box with something behind."""
        return self._replace(pieces=latex.enclosed(self.pieces, "", ending), last=last)

    def at_least(self, height: Height) -> "Box":
        """Return the box, as one that is no lower than that."""
        return self._replace(height=max(self.height, height))

    def bracketed(self) -> "Box":
        """Return the box in round brackets of its own height, which need not stand on one line."""
        size = _BRACKET_SIZES[self.height]
        left, right = (rf"\{size}l(", rf"\{size}r)") if size else "()"
        return self.after(left).before(right, End.ROUND_BRACKET).at_least(Height.NESTED)


def in_a_row(boxes: Sequence[Box], pieces: list[Piece] | None = None) -> Box:
    """Return boxes side by side. Each is one piece, unless the ``pieces`` are given."""
    return Box(
        [box.piece for box in boxes] if pieces is None else pieces,
        boxes[0].first,
        boxes[-1].last,
        max(box.height for box in boxes),
        any(box.has_slash for box in boxes),
    )


def symbol(spelling: str) -> Box:
    """Return the box of one symbol, which may have scripts."""
    first = End.LETTER if spelling[0].isalpha() else End.OTHER
    last = End.ROUND_BRACKET if spelling.endswith(")") else End.OTHER
    if spelling[-1].isalpha():
        last = End.COMMAND if re.search(r"\\[a-zA-Z]+$", spelling) else End.LETTER
    return Box([spelling], first, last, Height.NESTED if "(" in spelling else Height.PLAIN)


def between(left: Box, right: Box) -> str:
    """Return the least that keeps two factors apart."""
    if right.first in (End.DIGIT, End.FRACTION, End.SQUARE_BRACKET):
        return r"\cdot "
    if left.last is End.ROOT and right.first in (End.LETTER, End.WORD):
        return r"\cdot "
    if right.first is End.WORD or right.first is End.LETTER and left.last in (End.LETTER, End.ROUND_BRACKET):
        return r"\,"
    return " " if right.first is End.LETTER and left.last is End.COMMAND else ""
