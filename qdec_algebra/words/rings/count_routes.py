"""The fastest way to the terms of a formula. Each route is tested against the plain formula over series."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple, cast

from flint import fmpz, fmpz_poly

from ... import limits
from ...algebra.rational import fraction_of
from ...arithmetic.numbers import Number
from ...arithmetic.quotients import PolyFraction
from ...errors import short_repr
from ...kernels import compiled, costs, division, quotient_terms
from ...kernels.circuits.linear_circuits import Circuit
from ...kernels.far.single_terms import single_term
from ...kernels.missing_kernel import Stopwatch
from ...kernels.modular import residue_polynomials
from ...kernels.pending_terms import CircuitTerms, Terms
from ...kernels.routes import Route, Routes
from ..slope import Slope
from .prime_factors import over_one_minus_D
from .rational_ring import RationalRing
from .ring import Formula, one_minus_D
from .series_ring import SeriesRing

# Sizes are cut to this, so that their costs fit a float.
_ENDLESS = 10**30


class _Job:
    """The first terms of a formula. Each adds about ``rate`` bits, which sizes memory."""

    def __init__(
        self, formula: Formula, slope: Slope, length: int, modulus: int | None, rate: Callable[[], float]
    ) -> None:
        self.formula = formula
        self.slope = slope
        self.length = length
        self.modulus = modulus
        self.rate = rate

    @cached_property
    def suits_a_circuit(self) -> bool:
        return self.modulus is None or quotient_terms.residues_suit_a_circuit(self.length, self.modulus)

    @cached_property
    def own_circuit(self) -> Terms | None:
        if self.formula.route is None or not self.slope.value:
            return None
        return self.formula.route(self.slope, self.length, self.modulus)

    @cached_property
    def sizes(self) -> costs.CountSizes:
        formula, slope = self.formula, self.slope
        n = min(self.length - 1, _ENDLESS)
        # The ones take this share of a shortest factor. The rate of growth rises about as its square root.
        share = slope.line.c / slope.size if slope.value else 0
        has_long_weights = formula.most_bits > 1 or formula.dense_denominators and formula.route is None
        # Without a denominator of its own, a formula that grows fast has that of its weights.
        is_dense = formula.dense_denominators or formula.most_bits and not formula.denominators
        return costs.CountSizes(
            n=n,
            degree=min(formula.degree(slope), _ENDLESS),
            period=min(slope.size, _ENDLESS),
            cones=sum(1 for _ in slope.cones()),
            effort=min(formula.effort(slope), _ENDLESS),
            bits=self.modulus.bit_length() if self.modulus else n * formula.most_bits * math.sqrt(share) / 2,
            is_modular=self.modulus is not None,
            has_a_circuit=formula.route is not None and bool(slope.value) and self.suits_a_circuit,
            has_a_dense_denominator=bool(is_dense),
            coefficient_bits=share * formula.most_bits if has_long_weights else 0,
        )

    def ring(self, makes_long_products: bool) -> SeriesRing:
        """Return the ring of series, if there is room for its products."""
        if self.modulus is None and makes_long_products:
            size = self.length * int(min(self.length, 1 << 100) * self.rate())
            limits.require_memory(size, f"the work on {short_repr(self.length)} terms")
        return SeriesRing(self.slope, self.length, self.modulus)


class _TermJob(NamedTuple):
    """The last term of a series. ``function`` gives a rational function that has it."""

    series: _Job
    n: int
    function: Callable[[], PolyFraction]


def terms(
    formula: Formula, slope: Slope, length: int, modulus: int | None, rate: Callable[[], float]
) -> Terms:
    """Return the first terms. ``rate`` is the number of bits that each adds, and sizes memory."""
    return COUNT_TERMS.run(_Job(formula, slope.up_to(length), length, modulus, rate))


def term(
    formula: Formula,
    slope: Slope,
    n: int,
    modulus: int | None,
    rate: Callable[[], float],
    function: Callable[[], PolyFraction],
) -> Number | int:
    """Return the term n. ``function`` gives a rational function that has it."""
    return ONE_COUNT_TERM.run(_TermJob(_Job(formula, slope.up_to(n), n + 1, modulus, rate), n, function))


def has_short_closed_form(formula: Formula, slope: Slope, degree: int) -> bool:
    """Whether the rational function at a rational slope is below that degree, and may be made."""
    return formula.degree(slope) < degree and formula.allows_closed_form(slope)


def _from_closed_form(job: _Job) -> Terms:
    """Divide by 1 - D apart from the rest, which keeps both recurrences sparse."""
    formula, slope, length, modulus = job.formula, job.slope, job.length, job.modulus
    ring = RationalRing(slope)
    function = ring.value(formula)
    if modulus is not None:
        return quotient_terms.quotient_terms(*fraction_of(function), length, modulus)
    repeats = formula.cone_divisions
    rest = function * one_minus_D(ring) ** repeats if repeats else function
    circuit = Circuit()
    signal, source = division.divided(circuit, *fraction_of(rest), length)
    for _ in range(repeats):
        signal = over_one_minus_D(circuit, signal, slope)
    return CircuitTerms(circuit, signal, length, source=source)


def _cost_of_its_own_circuit(job: _Job) -> float:
    if job.modulus is None or not job.suits_a_circuit:
        return costs.preferred(job.suits_a_circuit)
    has_a_rival = job.formula.allows_closed_form(job.slope) and residue_polynomials.takes(
        job.modulus, job.sizes.degree
    )
    return costs.preferred(not has_a_rival or costs.are_residues_faster_by_circuit(job.sizes))


def _cost_of_all_the_terms(job: _TermJob) -> float:
    return costs.count_term_by_all_the_terms(job.series.sizes, compiled.is_in_use(), compiled.uses_vectors())


def _bytes_of_all_the_terms(job: _TermJob) -> int:
    return job.series.length * (16 + int(job.series.sizes.bits) // 8)


def _by_all_the_terms(job: _TermJob) -> Number | int:
    """They are not kept, but so many that they could not be would take without end."""
    limits.require_memory(_bytes_of_all_the_terms(job), f"a series of {short_repr(job.series.length)} terms")
    with Stopwatch(job.series.modulus):
        return COUNT_TERMS.run(job.series).last()


def _by_halving(job: _TermJob) -> fmpz:
    """Halving works on a truncated series too, and its numbers stay smaller than all the terms would be."""
    length = job.series.length
    ring = job.series.ring(makes_long_products=job.series.sizes.coefficient_bits > 0)
    numerator, denominator = (part.poly for part in ring.fraction(job.series.formula))
    # The coefficients of 1 - D grow like n, and their differences are 0 and 1.
    while (thinner := _differences(denominator, length)).height_bits() < denominator.height_bits() - 2:
        numerator, denominator = _differences(numerator, length), thinner
    return single_term(numerator, denominator, job.n)[0]


def _differences(poly: fmpz_poly, length: int) -> fmpz_poly:
    return (poly - poly.left_shift(1)).truncate(length)


COUNT_TERMS = Routes[_Job, Terms](
    Route(
        "own circuit",
        lambda job: cast(Terms, job.own_circuit),
        _cost_of_its_own_circuit,
        lambda job: job.own_circuit is not None,
    ),
    Route(
        "function",
        _from_closed_form,
        lambda job: costs.count_by_its_function(
            job.length, job.formula.degree(job.slope), job.suits_a_circuit
        ),
        lambda job: job.formula.allows_closed_form(job.slope),
    ),
    Route(
        "series",
        lambda job: job.ring(bool(job.formula.dense_denominators)).terms(job.formula),
        costs.last_resort,
    ),
)
ONE_COUNT_TERM = Routes[_TermJob, Number | int](
    Route(
        "function",
        lambda job: quotient_terms.term(*job.function(), job.n, job.series.modulus),
        lambda job: costs.count_term_by_its_function(job.series.sizes),
        lambda job: job.series.formula.allows_closed_form(job.series.slope),
    ),
    Route(
        "halving",
        _by_halving,
        lambda job: costs.count_term_by_halving(job.series.sizes),
        lambda job: job.series.modulus is None,
    ),
    Route(
        "all the terms",
        _by_all_the_terms,
        _cost_of_all_the_terms,
        lambda job: bool(limits.affordable(1, _bytes_of_all_the_terms(job))),
    ),
)
