"""The fastest way to the exact terms of a formula. Each route is tested against the plain formula over series."""

import math
from collections.abc import Iterator

from flint import fmpz, fmpz_poly

from ..algebra import streams
from ..algebra.rational import RationalGF
from .constants import growth_and_constant
from .formulas import MEET_IRREDUCIBLES, WORDS, Formula, P
from .rational_ring import RationalRing
from .series_ring import SeriesRing
from .slope import Slope

_RUNS = fmpz_poly([1, -1])  # this factor turns each run of equal coefficients into two terms


def terms(formula: Formula, slope: Slope, length: int) -> Iterator[fmpz]:
    """Return a stream whose first ``length`` terms are right.

    It divides by one denominator after another: through the continued fraction of D, or by the polynomial of its closed
    form, whichever takes fewer additions; and by Newton's method where neither is short.
    """
    slope = slope.up_to(length)
    if 6 * formula.degree(slope) < length:
        return _from_closed_form(formula, slope, length)
    return SeriesRing(slope, length).stream(formula)


def _from_closed_form(formula: Formula, slope: Slope, length: int) -> Iterator[fmpz]:
    """Keep the denominator of the words apart, as it is sparse. Only a window of terms is ever held."""
    ring = RationalRing(slope)
    rest, repeats = ring.value(formula), formula.denominators.count(WORDS.denominators[0])
    below = (1 - ring.D).numer()
    thin = min((fmpz_poly([1]), _RUNS), key=lambda f: streams.recurrence_cost(below * f))
    cones = list(slope.cones())
    by_cones = 2 * len(cones) + 3 < streams.recurrence_cost(below * thin)
    rest *= (1 - ring.D if by_cones else RationalGF(below * thin)) ** repeats
    found = streams.quotient(rest.numer(), rest.denom(), length)
    for _ in range(repeats):
        found = streams.over_cones(found, cones) if by_cones else streams.over_polynomial(found, below * thin)
    return found


def growth_bits(formula: Formula, slope: Slope, length: int) -> float:
    """Estimate the bits that each term adds to the one before, up to ``length`` terms. It sizes memory only."""
    if formula.numerator is P:
        return growth_bits(WORDS, slope, length)
    slope = slope.up_to(min(length, 1 << 60))
    if not formula.denominators or not slope.value:
        return 0.0
    if length <= 10_000:  # no count passes 3^n, and so few terms are small at any rate
        return 1.6
    if formula is MEET_IRREDUCIBLES and (states := slope.longest_short_factor()) > 200:
        return 2 * math.log2(states) / states
    return math.log2(float(growth_and_constant(formula, slope, 3, constant=False)[0]))
