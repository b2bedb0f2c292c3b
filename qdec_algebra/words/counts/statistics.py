"""The statistics on words, each written once.

A statistic that adds over the leading ones and the prime factors is given by two series in x and y: L for the
leading ones, and g for the ones of a factor. The words then have the series L / ((1 - x)(1 - T[g])).
"""

import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple, cast

from flint import fmpz_poly

from ...support.arguments import choice
from ..rings.marked_rings import MarkedPart, MarkedRing, MomentRing, TaylorPolynomial
from ..rings.ring import Element, Formula, Ring, one_minus_D
from ..slope import Slope
from .statistic_rows import rows_of_ones


class Statistic(NamedTuple):
    """The two series of a statistic, and what is particular to it."""

    leading: MarkedPart
    in_a_factor: MarkedPart
    #: What it counts in one word.
    meaning: str
    #: About the degree of the generating function at a rational slope.
    degree: Callable[[Slope], int] = lambda slope: slope.size + 2
    #: A faster way to the first rows.
    route: Callable[[Slope, int], Iterator[fmpz_poly]] | None = None
    #: Whether some word of each length n has the value n, and none has more.
    is_triangular: bool = False

    def series(self, r: MarkedRing[Element]) -> Element:
        """Return the words, by their length and the statistic."""
        return self.leading(r) / ((1 - r.x) * (1 - r.T(self.in_a_factor)))


def _run_of_ones(r: MarkedRing[Element]) -> Element:
    return 1 / (1 - r.x * r.y)


def _covers_of_a_run(r: MarkedRing[Element]) -> Element:
    """The word 1^m has one lower cover, and one more for each b with b + z(b) <= m."""
    return 1 + r.x * r.y / (1 - r.x) + (r.y - 1) * r.T(_run_of_ones)


def _marked_up_to(r: MarkedRing[Element], most: int) -> Element:
    """Return the sum of x^k y^min(k, most)."""
    return (1 - r.run(most)) / (1 - r.x * r.y) + r.run(most) / (1 - r.x)


def _clearable_leading_ones(r: MarkedRing[Element]) -> Element:
    """Where m ones may follow a single zero, each of the last m + 1 can be cleared."""
    return _marked_up_to(r, r.slope.max_ones_after_a_zero() + 1)


def _clearable_in_a_factor(r: MarkedRing[Element]) -> Element:
    """The first of its ones can be cleared too."""
    return _marked_up_to(r, r.slope.max_ones_after_a_zero() + 2)


STATISTICS = {
    "ones": Statistic(_run_of_ones, _run_of_ones, "the letters 1", route=rows_of_ones, is_triangular=True),
    "factors": Statistic(lambda r: 1 / (1 - r.x), lambda r: r.y / (1 - r.x), "the factors 01"),
    "lower-covers": Statistic(
        _covers_of_a_run,
        lambda r: r.x * r.y * _covers_of_a_run(r),
        "the lower covers",
        degree=lambda slope: slope.size * (slope.size + 3),
    ),
    "lower-neighbours": Statistic(
        _clearable_leading_ones,
        _clearable_in_a_factor,
        "the lower neighbours",
        degree=lambda slope: 3 * slope.size + 4,
    ),
}


def is_statistic(what: str) -> bool:
    """Whether a text names a statistic. Hyphens, spaces and underscores are alike."""
    return _hyphenated(what) in STATISTICS


def statistic_name(what: object) -> str:
    """Return the one name of a statistic, or refuse."""
    return choice(_hyphenated(what) if isinstance(what, str) else what, "the statistic", STATISTICS)


def _hyphenated(what: str) -> str:
    return re.sub("[ _]", "-", what.strip())


@cache
def moment_formula(name: str, j: int) -> Formula:
    """Return the sum of binomial(statistic, j) over the words, for j <= 2.

    With T[g] = D + E, where E vanishes at y = 1, the series is the sum of L E^i / ((1 - x)(1 - D)^(i + 1)).
    """
    statistic = STATISTICS[name]

    def numerator(r: Ring[Element]) -> Element:
        marked = MomentRing(r)
        term = statistic.leading(marked)
        excess = TaylorPolynomial(0, *marked.T(statistic.in_a_factor).coefficients[1:])
        total = term
        for _ in range(j):
            term = term * excess
            total = total * TaylorPolynomial(one_minus_D(r)) + term
        return cast(Element, total.coefficients[j]) / (1 - r.x)

    def degree(slope: Slope) -> int:
        return (j + 2) * statistic.degree(slope) - 4

    return Formula(numerator, (one_minus_D,) * (j + 1), degree=degree, grows_like="words")
