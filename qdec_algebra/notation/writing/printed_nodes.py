"""Nodes that only results hold. Each is a kind of node that says more about how it is printed."""

from dataclasses import dataclass
from enum import Enum

from ...arithmetic.numbers import Number
from ..trees import IntegerCall, Inverse, Negative, Product, Sum, Symbol, Tree, number


@dataclass(frozen=True)
class Label(Symbol):
    """A symbol that has another spelling in LaTeX, as g has for a growth rate."""

    latex: str


class Digits(Symbol):
    """A positive decimal such as 1.618 or 2.5e-7, which is printed as it is."""


@dataclass(frozen=True)
class Indexed(Symbol):
    """A term of the sequence that a result is about: a(n-1) in text, and with the index below in LaTeX."""

    index: str


@dataclass(frozen=True)
class Combination(Symbol):
    """The sum c_1 a(n-1) + c_2 a(n-2) + ..., as its pairs (c_k, k). It is set as a polynomial is.

    It may have a million summands, and nodes for each would take ten times as long.
    """

    summands: tuple[tuple[Number, int], ...]
    #: Whether these are only the first summands. Then long numbers are abridged, and dots follow.
    is_cut: bool = False


class FactorGap(Enum):
    """What stands between two factors in text, and in LaTeX unless they need a dot."""

    TIGHT = "*", ""
    SPACED = " * ", ""
    THIN = " * ", r"\,"
    DOT = " * ", r"\cdot "


@dataclass(frozen=True)
class Scaled(Product):
    """A coefficient, which stays whole if it is a fraction, times further factors."""

    gap: FactorGap


class Slashed(Product):
    """A numerator and the :class:`Inverse` of a denominator, which have a slash between them in LaTeX too."""


class Distance(IntegerCall):
    """The absolute value of a term less its estimate, between bars."""


def scaled(gap: FactorGap, *factors: Tree) -> Tree:
    """Return a product, with the sign of its first factor in front."""
    first, *rest = factors
    if isinstance(first, Negative):
        return Negative(scaled(gap, first.operand, *rest))
    return Scaled(factors, gap) if rest else first


def without_a_unit(gap: FactorGap, coefficient: Tree, *factors: Tree) -> Tree:
    """Return :func:`scaled`, but with -x in place of -1 * x."""
    if isinstance(coefficient, Negative):
        return Negative(without_a_unit(gap, coefficient.operand, *factors))
    if coefficient == number(1) and factors:
        return scaled(gap, *factors)
    return scaled(gap, coefficient, *factors)


def ratio(numerator: Tree, denominator: Tree) -> Tree:
    """Return a quotient that is set with a slash."""
    return numerator if denominator == number(1) else Slashed((numerator, Inverse(denominator)))


def distance(term: Tree, estimate: Tree) -> Distance:
    """Return the absolute value of a difference."""
    return Distance((Sum((term, Negative(estimate))),), "abs")
