"""The fastest way to the exact terms of a formula. Each route is tested against the plain formula over series."""

import math
from collections.abc import Iterator

from flint import fmpz, fmpz_poly

from .. import limits
from ..algebra.rational import RationalGF
from ..errors import shown
from ..kernels import division
from ..kernels.cones import over_cones
from .constants import growth_and_constant
from .formulas import INTERVALS, MEET_IRREDUCIBLES, WORDS, Formula, P
from .meet_stream import MOST_STATES, meet_stream
from .rational_ring import RationalRing
from .series_ring import SeriesRing
from .slope import Slope

# Measured: up to this c + d, the recurrence of the meet-irreducibles takes fewer additions than their letter system.
_SHORT_PERIOD = 7


def terms(formula: Formula, slope: Slope, length: int) -> Iterator[fmpz]:
    """Return a stream whose first ``length`` terms are right."""
    slope = slope.up_to(length)
    if (
        formula is MEET_IRREDUCIBLES
        and slope.size > _SHORT_PERIOD
        and slope.longest_short_factor() <= MOST_STATES
    ):
        return meet_stream(slope)
    if 2 * formula.degree(slope) < length:
        return _from_closed_form(formula, slope, length)
    return series_ring(formula, slope, length).stream(formula)


def series_ring(formula: Formula, slope: Slope, length: int) -> SeriesRing:
    """Return the ring of exact series, if there is room for the long products that a dense denominator will need."""
    if formula is INTERVALS:
        limits.require_memory(
            length * int(length * growth_bits(formula, slope, length)), f"the work on {shown(length)} terms"
        )
    return SeriesRing(slope, length)


def _from_closed_form(formula: Formula, slope: Slope, length: int) -> Iterator[fmpz]:
    """Divide by 1 - D apart from the rest: by its cones or by its numerator, whichever takes fewer additions."""
    ring, cones = RationalRing(slope), list(slope.cones())
    repeats = formula.denominators.count(WORDS.denominators[0])
    divisor = 1 - ring.D
    sparse = division.thinned(fmpz_poly([1]), divisor.numer())[1]
    by_cones = 2 * len(cones) + 3 < division.recurrence_cost(sparse)
    rest = ring.value(formula) * (divisor if by_cones else RationalGF(sparse)) ** repeats
    found = division.quotient(rest.numer(), rest.denom(), length)
    for _ in range(repeats):
        found = over_cones(found, cones) if by_cones else division.over_polynomial(found, sparse, length)
    return found


def growth_bits(formula: Formula, slope: Slope, length: int) -> float:
    """Estimate the bits that each term adds to the one before, up to ``length`` terms. It sizes memory only."""
    if formula.numerator is P:
        return growth_bits(WORDS, slope, length)
    slope = slope.up_to(min(length, 1 << 60))
    if not formula.denominators or not slope.value:
        return 0.0
    if (
        limits.affordable(length, 4 * length + 1) == length
    ):  # no count passes 3^n, and there is room at that rate
        return 1.6
    if formula is MEET_IRREDUCIBLES and (states := slope.longest_short_factor()) > 200:
        return 2 * math.log2(states) / states
    return math.log2(float(growth_and_constant(formula, slope, 3, constant=False)[0]))
