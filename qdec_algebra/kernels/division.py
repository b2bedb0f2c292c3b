"""The terms of a quotient of polynomials, by whichever method suits the denominator."""

import math
from collections.abc import Iterable, Iterator, Sequence
from operator import ne

from flint import fmpz, fmpz_poly

from .. import limits
from ..arithmetic.growth import growth_bits
from ..arithmetic.polynomials import inverse, multiply, series_quotient, terms_of, truncated, weight_of
from ..support.memory import address_room
from . import compiled, costs
from .circuits import Circuit, Signal, SparsePolynomial
from .long_lags import BlockDivision
from .modular import many_primes
from .terms import (
    CircuitTerms,
    ComputedTerms,
    Form,
    IteratorTerms,
    LazyTerms,
    RoutedTerms,
    Terms,
    require_countable,
)

# Looking for repeated factors pays from this many additions on.
_WORTH_FACTORING = 200_000
_SAMPLE = 64
# So few terms have no runs that are worth finding.
_FEW_TERMS = 8
_SMALL_BITS = 1 << 28
# Terms that are only passed on may take this much memory for the sake of speed.
_STREAM_BYTES = 1 << 25
# In nanoseconds.
_LONGEST_CALL = 3e8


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


def divided(
    circuit: Circuit, numerator: fmpz_poly, denominator: fmpz_poly, length: int
) -> tuple[Signal, Iterable[fmpz | int]]:
    """Return numerator/denominator as a signal, and the source to feed it. It needs denominator(0) = 1.

    A sparse denominator joins the circuit. Over a dense one, the quotient is found first, and is the source.
    """
    numerator, denominator = truncated(numerator, length), truncated(denominator, length)
    factors = _cheapest_factors(denominator, length)
    job = sizes(denominator, length)
    cost = min(_circuit_cost(factors, job), costs.exact_segments(job))
    if terms := _by_many_primes(numerator, denominator, job, cost, are_kept=False):
        return circuit.source, terms
    return _divided(circuit, numerator, denominator, factors, job)


def _divided(
    circuit: Circuit,
    numerator: fmpz_poly,
    denominator: fmpz_poly,
    factors: list[fmpz_poly],
    job: costs.Division,
) -> tuple[Signal, Iterable[fmpz]]:
    if _circuit_cost(factors, job) > costs.exact_segments(job):
        return _dense_quotient(circuit, numerator, denominator, job)
    signal = circuit.source
    for factor in factors:
        signal = over_polynomial(circuit, signal, factor)
    return signal, numerator.coeffs()


def quotient(numerator: fmpz_poly, denominator: fmpz_poly, length: int) -> Terms:
    """Return the first terms of numerator/denominator, where denominator(0) = 1."""
    require_countable(length)
    numerator, denominator = truncated(numerator, length), truncated(denominator, length)
    if numerator and costs.is_short(
        length, len(denominator), denominator.height_bits(), numerator.height_bits()
    ):
        return _by_flint(numerator, denominator, length)

    def route(form: Form) -> Terms:
        job = sizes(denominator, length)
        whole_job = job._replace(bits=job.bits + numerator.height_bits())
        flint_cost = costs.flint_series(whole_job)
        # FLINT's division and the blocks hold every term, and show no progress.
        longest_call = _LONGEST_CALL if form == "kept" else _LONGEST_CALL / 100
        if not numerator or flint_cost > longest_call:
            flint_cost = math.inf
        if 1 < job.weight <= _FEW_TERMS and len(numerator) <= 2 * job.order:
            lags = terms_of(denominator)[1:]
            rivals = min(flint_cost, _circuit_cost([denominator], whole_job), longest_call)
            if costs.long_lags(job, lags[0][0]) < rivals:
                return ComputedTerms(LazyTerms(BlockDivision(numerator, lags, length).term, length))
        factors = _cheapest_factors(denominator, length)
        other_cost = min(costs.exact_segments(whole_job), _circuit_cost(factors, whole_job))
        if terms := _by_many_primes(numerator, denominator, job, min(flint_cost, other_cost), form == "kept"):
            return ComputedTerms(terms)
        if flint_cost < other_cost:
            return _by_flint(numerator, denominator, length)
        circuit = Circuit()
        signal, source = _divided(circuit, numerator, denominator, factors, job)
        if signal.terms == circuit.source.terms:
            return IteratorTerms(source, length)
        return CircuitTerms(circuit, signal, length, source=source)

    return RoutedTerms(length, len(denominator), route)


def _by_flint(numerator: fmpz_poly, denominator: fmpz_poly, length: int) -> Terms:
    return ComputedTerms(LazyTerms(series_quotient(numerator, denominator, length).__getitem__, length))


def _by_many_primes(
    numerator: fmpz_poly, denominator: fmpz_poly, job: costs.Division, other_cost: float, are_kept: bool
) -> Sequence[int] | None:
    """Return the terms, if this is the cheapest way and there is room. It holds all of them at once."""
    if costs.many_primes(job) >= other_cost or not (
        plan := many_primes.plan(numerator, denominator, job.length)
    ):
        return None
    # The proved bound may be far above the estimate.
    if costs.many_primes(job._replace(bits=15 * len(plan.primes))) >= other_cost:
        return None
    memory = plan.memory(job.order)
    others_hold_less = not are_kept and _runs_in_segments(denominator, job.length)
    if others_hold_less and memory > _STREAM_BYTES:
        return None
    if not limits.affordable(1, memory) or memory > address_room():
        return None
    return many_primes.quotient(numerator, denominator, plan)


def _runs_in_segments(denominator: fmpz_poly, length: int) -> bool:
    return 3 * len(denominator) < length


def sizes(denominator: fmpz_poly, length: int, modulus: int | None = None) -> costs.Division:
    """Return the sizes on which the cost of a division depends."""
    order = denominator.degree()
    height = denominator.height_bits()
    head = denominator.truncate(_SAMPLE).coeffs()
    weight = sum(map(bool, head))
    is_sparse = False
    # A dense polynomial shows itself in its first terms, unless it is a few long runs.
    if modulus is not None and length <= costs.FEW_RESIDUES:
        weight = order
    elif order >= _SAMPLE and 2 * min(weight, sum(map(ne, head, head[1:]))) < _SAMPLE:
        weight = weight_of(denominator)
        is_sparse = weight <= _FEW_TERMS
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


def _circuit_cost(factors: list[fmpz_poly], job: costs.Division) -> float:
    """Return the cost of a circuit that divides by these factors in turn."""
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
    if len(poly) * length < _WORTH_FACTORING or len(poly) > 5000 or poly.height_bits() > 100:
        return [poly]
    whole = additions_per_term(poly)
    if whole < 16 or whole * length < _WORTH_FACTORING:
        return [poly]
    parts = [
        part * part[0] for part, multiplicity in poly.factor_squarefree()[1] for _ in range(multiplicity)
    ]
    if sum(additions_per_term(part) + 3 for part in parts) < whole:
        return parts
    return [poly]


def _dense_quotient(
    circuit: Circuit, numerator: fmpz_poly, denominator: fmpz_poly, job: costs.Division
) -> tuple[Signal, Iterable[fmpz]]:
    """A denominator far shorter than the series runs in segments, and any other by Newton's method."""
    length = job.length
    what = f"a series of {length} terms"
    rate = 2 * job.bits / length
    if _runs_in_segments(denominator, length):
        limits.require_memory(4 * len(denominator) * length * rate, what)
        return circuit.source, _in_segments(numerator, denominator, length)
    limits.require_memory(length * length * rate, what)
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
