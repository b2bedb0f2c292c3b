"""The terms of a quotient of polynomials, by whichever method suits the denominator."""

import math
from collections.abc import Iterable, Iterator
from functools import cached_property, partial
from operator import ne

from flint import fmpz, fmpz_poly

from .. import limits
from ..arithmetic.growth import growth_bits
from ..arithmetic.polynomials import inverse, multiply, series_quotient, terms_of, truncated, weight_of
from ..support.memory import address_room
from . import compiled, costs
from .circuits.linear_circuits import Circuit, Signal, SparsePolynomial
from .long_lags import BlockDivision
from .modular import many_primes, residue_polynomials
from .packed_terms import PackedTerms
from .pending_terms import (
    CircuitTerms,
    ComputedTerms,
    Form,
    IteratorTerms,
    LazyTerms,
    RoutedTerms,
    Terms,
    require_countable,
)
from .routes import Route, Routes

_SAMPLE = 64
_SMALL_BITS = 1 << 28

#: A signal of a circuit, and the source to feed that circuit.
Fed = tuple[Signal, Iterable[fmpz | int]]


def sparse(poly: fmpz_poly) -> SparsePolynomial:
    """Return a polynomial in the form that multiplies signals."""
    return SparsePolynomial({power: int(c) for power, c in terms_of(poly)})


def additions_per_term(poly: fmpz_poly) -> int:
    """Return the additions, and multiplications by a word, in one step of the recurrence."""
    sizes = [abs(c) for _, c in terms_of(poly)]
    return len(sizes) + sum(1 + size.bit_length() // 64 for size in set(sizes) if size != 1)


def over_polynomial(circuit: Circuit, signal: Signal, denominator: fmpz_poly) -> Signal:
    """Divide by a polynomial.

    Times 1 - x, a run of equal coefficients is two terms, so that may be cheaper.
    """
    thinner = denominator - denominator.left_shift(1)
    if additions_per_term(thinner) < additions_per_term(denominator):
        return circuit.over(SparsePolynomial({0: 1, 1: -1}) * signal, sparse(thinner))
    return circuit.over(signal, sparse(denominator))


class _Job:
    """The first terms of a quotient, where denominator(0) = 1, as a signal of ``circuit``."""

    def __init__(
        self, circuit: Circuit, numerator: fmpz_poly, denominator: fmpz_poly, length: int, are_kept: bool
    ) -> None:
        self.circuit = circuit
        self.numerator = truncated(numerator, length)
        self.denominator = truncated(denominator, length)
        self.length = length
        self.are_kept = are_kept

    @cached_property
    def sizes(self) -> costs.Division:
        return sizes(self.denominator, self.length)

    @cached_property
    def whole_sizes(self) -> costs.Division:
        """The sizes, with the bits that the numerator adds to each term."""
        return self.sizes._replace(bits=self.sizes.bits + self.numerator.height_bits())

    @cached_property
    def factors(self) -> list[fmpz_poly]:
        return _cheapest_factors(self.denominator, self.length)

    @cached_property
    def lags(self) -> list[tuple[int, fmpz]]:
        return terms_of(self.denominator)[1:]

    @cached_property
    def plan(self) -> many_primes.Plan | None:
        return many_primes.plan(self.numerator, self.denominator, self.length)

    @property
    def runs_in_segments(self) -> bool:
        return 3 * len(self.denominator) < self.length


def divided(circuit: Circuit, numerator: fmpz_poly, denominator: fmpz_poly, length: int) -> Fed:
    """Return numerator/denominator as a signal, and the source to feed it. It needs denominator(0) = 1.

    A sparse denominator joins the circuit. Over a dense one, the quotient is found first, and is the source.
    """
    return FIRST_TERMS.run(_Job(circuit, numerator, denominator, length, are_kept=False))


def quotient(numerator: fmpz_poly, denominator: fmpz_poly, length: int) -> Terms:
    """Return the first terms of numerator/denominator, where denominator(0) = 1."""
    require_countable(length)

    def route(form: Form) -> Terms:
        circuit = Circuit()
        signal, source = FIRST_TERMS.run(_Job(circuit, numerator, denominator, length, form == "kept"))
        if signal.terms != circuit.source.terms:
            return CircuitTerms(circuit, signal, length, source=source)
        if isinstance(source, LazyTerms | PackedTerms):
            return ComputedTerms(source)
        return IteratorTerms(source, length)

    return RoutedTerms(length, min(len(denominator), length), route)


def _flint_cost(job: _Job) -> float:
    if costs.is_short(
        job.length, len(job.denominator), job.denominator.height_bits(), job.numerator.height_bits()
    ):
        return 0
    return costs.in_one_call(costs.flint_series(job.whole_sizes), job.are_kept)


def _by_flint(job: _Job) -> Fed:
    series = series_quotient(job.numerator, job.denominator, job.length)
    return job.circuit.source, LazyTerms(series.__getitem__, job.length)


def _cost_of_blocks(job: _Job) -> float:
    if not 1 < job.sizes.weight <= costs.FEW_TERMS or len(job.numerator) > 2 * job.sizes.order:
        return math.inf
    return costs.in_one_call(costs.long_lags(job.sizes, job.lags[0][0]), job.are_kept)


def _by_blocks(job: _Job) -> Fed:
    return job.circuit.source, LazyTerms(BlockDivision(job.numerator, job.lags, job.length).term, job.length)


def _cost_of_primes(job: _Job) -> float:
    """A plan takes work, so it is made only where the estimate beats the other long routes."""
    estimate = costs.many_primes(job.sizes)
    if (
        estimate >= min(_circuit_cost(job), costs.exact_segments(job.whole_sizes), _flint_cost(job))
        or not job.plan
    ):
        return math.inf
    others_hold_less = not job.are_kept and job.runs_in_segments
    if others_hold_less and job.plan.memory(job.sizes.order) > costs.STREAM_BYTES:
        return math.inf
    # The proved bound may be far above the estimate.
    return max(estimate, costs.many_primes(job.sizes._replace(bits=15 * len(job.plan.primes))))


def _has_room_for_primes(job: _Job) -> bool:
    if job.plan is None:
        return False
    memory = job.plan.memory(job.sizes.order)
    return bool(limits.affordable(1, memory)) and memory <= address_room()


def _by_many_primes(job: _Job) -> Fed:
    assert job.plan is not None
    return job.circuit.source, many_primes.quotient(job.numerator, job.denominator, job.plan)


def _by_a_circuit(job: _Job) -> Fed:
    signal = job.circuit.source
    for factor in job.factors:
        signal = over_polynomial(job.circuit, signal, factor)
    return signal, job.numerator.coeffs()


def sizes(denominator: fmpz_poly, length: int, modulus: int | None = None) -> costs.Division:
    """Return the sizes on which the cost of a division depends."""
    order = denominator.degree()
    height = denominator.height_bits()
    head = denominator.truncate(_SAMPLE).coeffs()
    weight = sum(map(bool, head))
    is_sparse = False
    # A dense polynomial shows itself in its first terms, unless it is a few long runs.
    if modulus is not None and length <= costs.FEW_RESIDUES and residue_polynomials.takes(modulus, order + 1):
        weight = order
    elif order >= _SAMPLE and 2 * min(weight, sum(map(ne, head, head[1:]))) < _SAMPLE:
        weight = weight_of(denominator)
        is_sparse = weight <= costs.FEW_TERMS
        if not is_sparse:
            weight = min(weight, weight_of(denominator - denominator.left_shift(1)) + 2)
    elif order >= _SAMPLE:
        weight = order
    if modulus is not None:
        return costs.Division(length, order, weight, modulus.bit_length(), height)
    # The terms grow by about the largest root of a coefficient. Many later ones are taken to lie evenly.
    rate = max((c.bit_length() / lag for lag, c in enumerate(head[1:], 1)), default=0.0)
    rate = max(rate, height / max(order / (weight + 1), _SAMPLE))
    if is_sparse:
        rate = max(c.bit_length() / lag for lag, c in terms_of(denominator)[1:])
    if length * length * rate > _SMALL_BITS:
        rate = growth_bits(denominator, length)
    return costs.Division(length, order, weight, rate * length / 2, height)


def _circuit_cost(whole: _Job) -> float:
    """Return the cost of a circuit that divides by the factors in turn."""
    factors, job = whole.factors, whole.whole_sizes
    if len(factors) > 1:
        weight = sum(weight_of(factor) + 3 for factor in factors)
        job = job._replace(weight=min(weight, job.weight), height=max(map(fmpz_poly.height_bits, factors)))
    if compiled.is_in_use() and job.height + job.weight.bit_length() <= 23:
        return costs.compiled_circuit(job)
    return costs.iterators(job)


def _cheapest_factors(poly: fmpz_poly, length: int) -> list[fmpz_poly]:
    """Return the polynomial whole or as its squarefree parts, whichever takes fewer additions."""
    if poly.is_one():
        return []
    if not costs.are_factors_worth_finding(
        length, len(poly), poly.height_bits(), lambda: additions_per_term(poly)
    ):
        return [poly]
    parts = [
        part * part[0] for part, multiplicity in poly.factor_squarefree()[1] for _ in range(multiplicity)
    ]
    if sum(additions_per_term(part) + 3 for part in parts) < additions_per_term(poly):
        return parts
    return [poly]


def _by_segments(job: _Job) -> Fed:
    limits.require_memory(8 * len(job.denominator) * job.sizes.bits, f"a series of {job.length} terms")
    return job.circuit.source, _in_segments(job.numerator, job.denominator, job.length)


def _by_newton(job: _Job) -> Fed:
    circuit, numerator, denominator, length = job.circuit, job.numerator, job.denominator, job.length
    limits.require_memory(2 * length * job.sizes.bits, f"a series of {length} terms")
    expansion = inverse(denominator, length)
    # A numerator such as 1/(1-x)^3 is a few running sums, where a product would be one more long one.
    signal = circuit.source
    differences = numerator
    for _ in range(4):
        if additions_per_term(differences.truncate(20)) <= 8 and additions_per_term(differences) <= 8:
            return sparse(differences) * signal, _coefficients(expansion)
        signal = circuit.over(signal, SparsePolynomial({0: 1, 1: -1}))
        differences = (differences - differences.left_shift(1)).truncate(length)
    return circuit.source, _coefficients(multiply(numerator, expansion, length))


def _coefficients(poly: fmpz_poly) -> Iterator[fmpz]:
    """Yield them one by one, where ``coeffs`` would copy them all."""
    return map(poly.__getitem__, range(len(poly)))


def _in_segments(numerator: fmpz_poly, denominator: fmpz_poly, length: int) -> Iterator[fmpz]:
    """With V = 1/Q mod x^B and QV = 1 - x^B R, f is PV + x^B R f: one product gives B more terms."""
    segment = 2 * len(denominator) if length > 10 * len(denominator) else len(denominator) // 2 + 1
    head = inverse(denominator, segment)
    step = -multiply(denominator, head).right_shift(segment)
    pending = multiply(numerator, head, length)
    for left in range(length - segment, -segment, -segment):
        done = pending.truncate(segment)
        yield from map(done.__getitem__, range(segment))
        pending = pending.right_shift(segment) + multiply(step, done, max(left, 0))


def _cost_of_products(job: _Job, in_segments: bool) -> float:
    """A denominator far shorter than the series runs in segments, and any other by Newton's method."""
    return costs.exact_segments(job.whole_sizes) if job.runs_in_segments == in_segments else math.inf


FIRST_TERMS = Routes[_Job, Fed](
    Route("FLINT", _by_flint, _flint_cost, lambda job: bool(job.numerator)),
    Route("blocks", _by_blocks, _cost_of_blocks, lambda job: 0 < len(job.lags) <= costs.FEW_TERMS),
    Route("many primes", _by_many_primes, _cost_of_primes, _has_room_for_primes),
    Route("Newton", _by_newton, partial(_cost_of_products, in_segments=False)),
    Route("segments", _by_segments, partial(_cost_of_products, in_segments=True)),
    Route("circuit", _by_a_circuit, _circuit_cost),
)
