"""The terms of a quotient of polynomials, by whichever method suits the denominator."""

from collections.abc import Iterable, Iterator

from flint import fmpz, fmpz_poly

from .. import limits
from ..arithmetic.growth import growth_bits
from ..arithmetic.polynomials import inverse, multiply, terms_of
from . import compiled
from .circuits import Circuit, Signal, SparsePolynomial
from .terms import CircuitTerms, IteratorTerms, Terms

# Measured: a term by polynomial products costs about as much as this many additions in a recurrence.
_ADDITIONS_ON_ITERATORS = 220
_ADDITIONS_IN_THE_KERNEL = 4000
# Looking for repeated factors pays from this many additions on.
_WORTH_FACTORING = 200_000


def sparse(poly: fmpz_poly) -> SparsePolynomial:
    """Return a polynomial in the form that multiplies signals."""
    return SparsePolynomial({power: int(c) for power, c in terms_of(poly)})


def additions_per_term(poly: fmpz_poly) -> int:
    """Return the additions, and multiplications by a word, in one step of the recurrence."""
    sizes = [abs(c) for c in poly.coeffs() if c]
    return len(sizes) + sum(1 + size.bit_length() // 64 for size in set(sizes) if size != 1)


def is_sparse(poly: fmpz_poly) -> bool:
    """Whether a recurrence beats polynomial products as the way to divide by ``poly``."""
    most = _ADDITIONS_ON_ITERATORS
    if compiled.is_in_use() and poly.height_bits() + len(poly).bit_length() <= 23:
        most = _ADDITIONS_IN_THE_KERNEL
    # The first coefficients rule out most dense polynomials.
    return additions_per_term(poly.truncate(2 * most)) <= most and (
        len(poly) <= 2 * most or additions_per_term(poly) <= most
    )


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
) -> tuple[Signal, Iterable[fmpz]]:
    """Return numerator/denominator as a signal, and the source to feed it. It needs denominator(0) = 1.

    A sparse denominator joins the circuit. A dense one is left to FLINT, whose quotient is then the source.
    """
    numerator, denominator = _cut(numerator, length), _cut(denominator, length)
    if not is_sparse(denominator):
        return _dense_quotient(circuit, numerator, denominator, length)
    signal = circuit.source
    for factor in _cheapest_factors(denominator, length):
        signal = over_polynomial(circuit, signal, factor)
    return signal, numerator.coeffs()


def quotient(numerator: fmpz_poly, denominator: fmpz_poly, length: int) -> Terms:
    """Return the first terms of numerator/denominator, where denominator(0) = 1."""
    circuit = Circuit()
    signal, source = divided(circuit, numerator, denominator, length)
    if signal.terms == circuit.source.terms:
        return IteratorTerms(source, length)
    return CircuitTerms(circuit, signal, length, source=source)


def _cut(poly: fmpz_poly, length: int) -> fmpz_poly:
    return poly.truncate(length) if len(poly) > length else poly


def _cheapest_factors(poly: fmpz_poly, length: int) -> list[fmpz_poly]:
    """Return the polynomial whole or as its squarefree parts, whichever takes fewer additions."""
    if poly.is_one():
        return []
    whole = additions_per_term(poly)
    if whole < 16 or whole * length < _WORTH_FACTORING or len(poly) > 5000:
        return [poly]
    parts = [
        part * part[0] for part, multiplicity in poly.factor_squarefree()[1] for _ in range(multiplicity)
    ]
    if sum(additions_per_term(part) + 3 for part in parts) < whole:
        return parts
    return [poly]


def _dense_quotient(
    circuit: Circuit, numerator: fmpz_poly, denominator: fmpz_poly, length: int
) -> tuple[Signal, Iterable[fmpz]]:
    """A denominator far shorter than the series runs in segments, and any other by Newton's method."""
    what = f"a series of {length} terms"
    is_small = length <= 4000 and denominator.height_bits() <= 4 * length
    rate = 0 if is_small else growth_bits(denominator, length)
    if 3 * len(denominator) < length:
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
