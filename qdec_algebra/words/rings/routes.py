"""The fastest way to the terms of a formula. Each route is tested against the plain formula over series."""

from ... import limits
from ...algebra.rational import fraction_of
from ...errors import short_repr
from ...kernels import division
from ...kernels.circuits import Circuit
from ...kernels.quotient_terms import quotient_terms, residues_suit_a_circuit
from ...kernels.terms import CircuitTerms, Terms
from ..slope import Slope
from .prime_factors import over_one_minus_D
from .rational_ring import RationalRing
from .ring import Formula, one_minus_D
from .series_ring import SeriesRing


def terms(formula: Formula, slope: Slope, length: int, modulus: int | None = None, rate: float = 0) -> Terms:
    """Return the first terms. ``rate`` is the number of bits that each adds, and sizes memory."""
    slope = slope.up_to(length)
    suits_a_circuit = modulus is None or residues_suit_a_circuit(length, modulus)
    if formula.route and slope.value and suits_a_circuit and (found := formula.route(slope, length, modulus)):
        return found
    if suits_a_circuit and has_short_closed_form(formula, slope, length // 2):
        return _from_closed_form(formula, slope, length, modulus)
    return series_ring(formula, slope, length, modulus, rate).terms(formula)


def has_short_closed_form(formula: Formula, slope: Slope, degree: int) -> bool:
    """Whether the rational function at a rational slope is below that degree, and may be made."""
    return formula.degree(slope) < degree and formula.allows_closed_form(slope)


def series_ring(formula: Formula, slope: Slope, length: int, modulus: int | None, rate: float) -> SeriesRing:
    """Return the ring of series, if there is room for the long products that a dense denominator needs."""
    if modulus is None and formula.dense_denominators:
        limits.require_memory(
            length * int(min(length, 1 << 100) * rate), f"the work on {short_repr(length)} terms"
        )
    return SeriesRing(slope, length, modulus)


def _from_closed_form(formula: Formula, slope: Slope, length: int, modulus: int | None) -> Terms:
    """Divide by 1 - D apart from the rest, which keeps both recurrences sparse."""
    ring = RationalRing(slope)
    function = ring.value(formula)
    if modulus is not None:
        return quotient_terms(*fraction_of(function), length, modulus)
    repeats = formula.cone_divisions
    rest = function * one_minus_D(ring) ** repeats
    circuit = Circuit()
    signal, source = division.divided(circuit, *fraction_of(rest), length)
    for _ in range(repeats):
        signal = over_one_minus_D(circuit, signal, slope)
    return CircuitTerms(circuit, signal, length, source=source)
