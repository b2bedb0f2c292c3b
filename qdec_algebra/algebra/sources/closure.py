"""Sequences that are known by their values and by a recurrence, which sums and products keep.

The recurrence of a result follows from those of its parts, so nothing is guessed. It need not be the
shortest.
"""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from ... import limits
from ...arithmetic.factoring import squarefree_part
from ...arithmetic.polynomials import monomial, multiply, power
from ...arithmetic.power_sums import root_products
from ...arithmetic.quotients import polynomial_gcd

_ONE = fmpz_poly([1])


class QuasiPolynomialSize(NamedTuple):
    """A quasi-polynomial: on each residue of n modulo ``period``, a polynomial of at most ``degree``."""

    period: int
    degree: int

    @property
    def order(self) -> int:
        """The number of values in a row that fix it."""
        return self.period * (self.degree + 1)


class CFiniteSequence(NamedTuple):
    """A sequence whose values from the index ``valid_from`` on obey the recurrence of ``denominator``."""

    value: Callable[[int], fmpq]
    denominator: fmpz_poly
    shape: QuasiPolynomialSize | None = None
    valid_from: int = 0

    def samples(self) -> list[fmpq]:
        """Return values that fix a quasi-polynomial. All its others are integer combinations of them."""
        return [self.value(n) for n in range(self.shape.order if self.shape else 0)]

    def constant(self) -> fmpq | None:
        """Return the value if it does not depend on n."""
        values = set(self.samples())
        return values.pop() if len(values) == 1 else None

    def is_integral(self) -> bool:
        """Whether it is a quasi-polynomial with integer values."""
        return self.shape is not None and all(value.q == 1 for value in self.samples())


def require_order(order: int) -> None:
    """Refuse a formula that would need a recurrence this long."""
    limits.require_at_most(
        order, "FORMULA_SIZE", "the order of the formula's recurrence", "use a simpler one"
    )


def quasi_polynomial(value: Callable[[int], fmpq], period: int, degree: int) -> CFiniteSequence:
    """Return the sequence with these values, which are a polynomial on each residue."""
    shape = QuasiPolynomialSize(period, degree)
    require_order(shape.order)
    return CFiniteSequence(value, power(1 - monomial(period), degree + 1), shape)


def constant(number: fmpq) -> CFiniteSequence:
    """Return a constant sequence."""
    return quasi_polynomial(lambda n: number, 1, 0)


def least_common_multiple(polys: Iterable[fmpz_poly]) -> fmpz_poly:
    """Return the least common multiple."""
    result = _ONE
    for poly in polys:
        result = multiply(result, poly / polynomial_gcd(result, poly))
        require_order(result.degree())
    return result


def total(parts: list[CFiniteSequence]) -> CFiniteSequence:
    """Return a sum, whose poles are those of its parts."""
    shapes = [part.shape for part in parts if part.shape]
    shape = None
    if len(shapes) == len(parts):
        shape = QuasiPolynomialSize(
            math.lcm(*(own.period for own in shapes)), max(own.degree for own in shapes)
        )
        require_order(shape.order)
    denominator = least_common_multiple(part.denominator for part in parts)
    valid_from = max(part.valid_from for part in parts)
    return CFiniteSequence(
        lambda n: sum((part.value(n) for part in parts), fmpq(0)), denominator, shape, valid_from
    )


def product(parts: list[CFiniteSequence]) -> CFiniteSequence:
    """Return a product, term by term."""

    def value(n: int) -> fmpq:
        return math.prod((part.value(n) for part in parts), start=fmpq(1))

    shapes = [part.shape for part in parts if part.shape]
    if len(shapes) == len(parts):
        period = math.lcm(*(own.period for own in shapes))
        return quasi_polynomial(value, period, sum(own.degree for own in shapes))
    denominator = parts[0].denominator
    for part in parts[1:]:
        denominator = _product_denominator(denominator, part.denominator)
    return CFiniteSequence(value, denominator, None, max(part.valid_from for part in parts))


def raised(base: CFiniteSequence, exponent: int) -> CFiniteSequence:
    """Return a power with an exponent >= 0."""

    def value(n: int) -> fmpq:
        return base.value(n) ** exponent

    require_order(exponent)
    if base.shape:
        return quasi_polynomial(value, base.shape.period, base.shape.degree * exponent)
    denominator = fmpz_poly([1, -1])
    for _ in range(exponent):
        denominator = _product_denominator(denominator, base.denominator)
    return CFiniteSequence(value, denominator, None, base.valid_from)


def _product_denominator(a: fmpz_poly, b: fmpz_poly) -> fmpz_poly:
    """The terms n^i r^n and n^j s^n multiply to n^(i+j) (rs)^n."""
    if a.degree() < 1 or b.degree() < 1:
        return _ONE
    multiplicity = _highest_multiplicity(a) + _highest_multiplicity(b) - 1
    simple_a, simple_b = squarefree_part(a), squarefree_part(b)
    require_order(simple_a.degree() * simple_b.degree() * multiplicity)
    roots = squarefree_part(root_products(simple_a, simple_b))
    return power(roots / roots.content(), multiplicity)


def _highest_multiplicity(poly: fmpz_poly) -> int:
    return max(multiplicity for _, multiplicity in poly.factor_squarefree()[1])


def fractional_part(inner: CFiniteSequence, shape: QuasiPolynomialSize) -> CFiniteSequence:
    """Return x - floor(x) for a quasi-polynomial x of that shape.

    On a residue, L times x is an integer combination of the binomials C(k, j), j <= degree. Modulo p^e such a
    binomial has the period p^e times the largest power of p up to j.
    """
    scale = math.lcm(*(int(value.q) for value in inner.samples()))
    require_order(scale)
    powers = math.gcd(math.lcm(*range(1, shape.degree + 1)), scale ** shape.degree.bit_length())

    def value(n: int) -> fmpq:
        exact = inner.value(n)
        return exact - exact.floor()

    return quasi_polynomial(value, shape.period * scale * powers, 0)


def subsequence(
    value: Callable[[int], fmpq], index: CFiniteSequence, period: int, stepped: Callable[[int], fmpq_poly]
) -> CFiniteSequence:
    """Return a sequence s(index(n)), where the index is linear on each residue modulo ``period``.

    ``stepped(d)`` is the denominator of s taken in steps of d.
    """
    steps = {int((index.value(r + period) - index.value(r)).p) for r in range(period)}
    return CFiniteSequence(
        value, least_common_multiple(stepped(step).numer().inflate(period) for step in steps)
    )


def fibonacci(k: int) -> fmpz:
    """Return F(k), for an index of either sign."""
    limits.require_at_most(abs(k), "REAL_BITS", "the index of a Fibonacci number", "use a smaller one")
    size = fmpz.fib_ui(abs(k))  # type: ignore[arg-type]
    return -size if k < 0 and k % 2 == 0 else size


def lucas(k: int) -> fmpz:
    """Return L(k), for an index of either sign."""
    return fibonacci(k - 1) + fibonacci(k + 1)
