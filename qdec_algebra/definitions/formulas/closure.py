"""Sequences that are known by their values and by a recurrence, which sums and products keep.

The recurrence of a result follows from those of its parts, so nothing is guessed. It need not be the
shortest.
"""

import math
import operator
from collections.abc import Callable, Iterable, Iterator
from functools import cache, reduce
from typing import NamedTuple

from flint import fmpq, fmpz_poly

from ... import limits
from ...arithmetic.growth import bits_at, growth_bits
from ...arithmetic.polynomials import interpolated, monomial, power
from ...arithmetic.quotients import PolyFraction, first_regular_index, lowest_terms, polynomial_lcm
from ...arithmetic.roots.factoring import squarefree_part
from ...arithmetic.roots.number_fields import Scalar, floor_of
from ...arithmetic.roots.power_sums import root_powers, root_products
from ...errors import InputError
from ...kernels.quotient_terms import expand, quotient_terms, term
from . import periods
from .operations import from_first_terms

_ONE = fmpz_poly([1])
# The denominator of a constant sequence.
_CONSTANTS = fmpz_poly([1, -1])
_FAR_INDEX = 2000
#: What one product or one residue class counts for, in the units of ``limits.FORMULA_SIZE``.
COST_OF_A_PART = 200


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

    value: Callable[[int], Scalar]
    denominator: fmpz_poly
    shape: QuasiPolynomialSize | None = None
    valid_from: int = 0

    def samples(self) -> list[Scalar]:
        """Return values that fix a quasi-polynomial. All its others are integer combinations of them."""
        return [self.value(n) for n in range(self.shape.order if self.shape else 0)]

    def constant(self) -> Scalar | None:
        """Return the value if it does not depend on n."""
        values = self.samples()
        return values[0] if values and all(value == values[0] for value in values) else None

    def is_integral(self) -> bool:
        """Whether it is a quasi-polynomial with integer values."""
        return self.common_denominator() == 1

    def common_denominator(self) -> int | None:
        """Return the least multiplier that makes a quasi-polynomial integral; None for any other sequence."""
        values = self.samples()
        denominators = [int(value.q) for value in values if isinstance(value, fmpq)]
        return math.lcm(*denominators) if values and len(denominators) == len(values) else None

    def fraction(self) -> PolyFraction | None:
        """Return the series from ``valid_from`` on, or None if a term is irrational.

        The recurrence is rational, so if the terms that start it are, all are.
        """
        values = [self.value(self.valid_from + n) for n in range(self.denominator.degree())]
        terms = [value for value in values if isinstance(value, fmpq)]
        if len(terms) < len(values):
            return None
        return lowest_terms(*from_first_terms(terms, self.denominator))


def require_order(order: int) -> None:
    """Refuse a formula that would need a recurrence this long."""
    limits.require_at_most(
        order, "FORMULA_SIZE", "the order of the formula's recurrence", "use a simpler one"
    )


def quasi_polynomial(value: Callable[[int], Scalar], period: int, degree: int) -> CFiniteSequence:
    """Return the sequence with these values, which are a polynomial on each residue."""
    shape = QuasiPolynomialSize(period, degree)
    require_order(shape.order)
    return CFiniteSequence(value, power(1 - monomial(period), degree + 1), shape)


def constant(number: Scalar) -> CFiniteSequence:
    """Return a constant sequence."""
    return quasi_polynomial(lambda n: number, 1, 0)


def least_common_multiple(polys: Iterable[fmpz_poly]) -> fmpz_poly:
    """Return the least common multiple."""
    result = _ONE
    for poly in polys:
        result = polynomial_lcm(result, poly)
        require_order(result.degree())
    return result


def total(parts: list[CFiniteSequence]) -> CFiniteSequence:
    """Return a sum, whose poles are those of its parts."""
    shapes = [part.shape for part in parts if part.shape]
    shape = None
    if len(shapes) == len(parts):
        shape = QuasiPolynomialSize(
            math.lcm(*(size.period for size in shapes)), max(size.degree for size in shapes)
        )
        require_order(shape.order)
    denominator = least_common_multiple(part.denominator for part in parts)
    valid_from = max(part.valid_from for part in parts)
    return CFiniteSequence(
        lambda n: reduce(operator.add, (part.value(n) for part in parts)), denominator, shape, valid_from
    )


def difference(a: CFiniteSequence, b: CFiniteSequence) -> CFiniteSequence:
    """Return a - b."""
    return total([a, scaled(b, fmpq(-1))])


def product(parts: list[CFiniteSequence]) -> CFiniteSequence:
    """Return a product, term by term."""

    def value(n: int) -> Scalar:
        return reduce(operator.mul, (part.value(n) for part in parts))

    shapes = [part.shape for part in parts if part.shape]
    if len(shapes) == len(parts):
        period = math.lcm(*(size.period for size in shapes))
        return quasi_polynomial(value, period, sum(size.degree for size in shapes))
    denominator = parts[0].denominator
    for part in parts[1:]:
        denominator = product_denominator(denominator, part.denominator)
    return CFiniteSequence(value, denominator, None, max(part.valid_from for part in parts))


def raised(base: CFiniteSequence, exponent: int) -> CFiniteSequence:
    """Return a power with an exponent >= 0."""

    def value(n: int) -> Scalar:
        return base.value(n) ** exponent

    require_order(exponent)
    if base.shape:
        return quasi_polynomial(value, base.shape.period, base.shape.degree * exponent)
    denominator = fmpz_poly([1, -1])
    for _ in range(exponent):
        denominator = product_denominator(denominator, base.denominator)
    return CFiniteSequence(value, denominator, None, base.valid_from)


def product_denominator(a: fmpz_poly, b: fmpz_poly) -> fmpz_poly:
    """Return the denominator of a product. The terms n^i r^n and n^j s^n multiply to n^(i+j) (rs)^n."""
    if a.degree() < 1 or b.degree() < 1:
        return _ONE
    if _CONSTANTS in (a, b):
        return b if a == _CONSTANTS else a
    multiplicity = _highest_multiplicity(a) + _highest_multiplicity(b) - 1
    simple_a, simple_b = squarefree_part(a), squarefree_part(b)
    require_order(simple_a.degree() * simple_b.degree() * multiplicity)
    roots = squarefree_part(root_products(simple_a, simple_b))
    return power(roots / roots.content(), multiplicity)


def _highest_multiplicity(poly: fmpz_poly) -> int:
    return max(multiplicity for _, multiplicity in poly.factor_squarefree()[1])


def scaled(sequence: CFiniteSequence, factor: fmpq) -> CFiniteSequence:
    """Return a multiple."""
    return sequence._replace(value=lambda n: sequence.value(n) * factor)


def rational_value(sequence: CFiniteSequence, n: int) -> fmpq:
    """Return a term that is known to be rational."""
    value = sequence.value(n)
    assert isinstance(value, fmpq)
    return value


def whole_value(sequence: CFiniteSequence, n: int) -> int:
    """Return a term that is known to be an integer."""
    return int(rational_value(sequence, n).p)


def least_value(index: CFiniteSequence) -> int:
    """Return the least term of an index that :func:`is_linear` and does not fall."""
    assert index.shape is not None
    return min(whole_value(index, r) for r in range(index.shape.period))


def fractional_part(inner: CFiniteSequence) -> CFiniteSequence | None:
    """Return x - floor(x), which ends up periodic; None unless the terms x have a common denominator."""

    def exact(n: int) -> Scalar:
        value = inner.value(n)
        floor = floor_of(value)
        if floor is None:
            raise InputError(f"the formula rounds {value!r}, which is not real; round real numbers only")
        return value - fmpq(floor)

    scale = inner.common_denominator()
    if inner.shape is not None and scale is not None:
        # On a residue, scale * x is an integer combination of the binomials C(k, j), j <= degree. Modulo p^e
        # such a binomial has the period p^e times the largest power of p up to j.
        require_order(scale)
        period, degree = inner.shape
        powers = math.gcd(math.lcm(*range(1, degree + 1)), scale ** degree.bit_length())
        return quasi_polynomial(exact, period * scale * powers, 0)

    f = inner.fraction()
    # By Fatou's lemma, the denominators are bounded only if this constant term divides all the others.
    if f is None or f[1][0] != f[1].content():
        return None
    scale = int(f[1][0])
    whole = f[0], f[1] / scale
    start, length = periods.period(whole, scale)
    require_order(start + length)
    residues = list(quotient_terms(*whole, start + length, scale).integers()) if scale > 1 else [0]

    def value(n: int) -> Scalar:
        k = n - inner.valid_from
        if k < 0:
            return exact(n)
        return fmpq(residues[k if k < start else start + (k - start) % length], scale)

    return CFiniteSequence(value, 1 - monomial(length), None, inner.valid_from + start)


def all_values(periodic: CFiniteSequence, first: int) -> Iterator[Scalar]:
    """Yield every value that a sequence which ends up periodic has from the index ``first`` on, or from 0."""
    first = max(first, 0)
    start = max(periodic.valid_from, 0)
    return map(periodic.value, range(min(first, start), start + periodic.denominator.degree()))


def slopes(index: CFiniteSequence) -> set[fmpq]:
    """Return the steps of a quasi-polynomial of degree 1 over one period, one for each residue."""
    assert index.shape is not None
    period = index.shape.period
    return {rational_value(index, r + period) - rational_value(index, r) for r in range(period)}


def first_zero(sequence: CFiniteSequence, first: int) -> int | None:
    """Return the least n >= ``first`` at which a rational quasi-polynomial is 0, if there is one."""
    scale = sequence.common_denominator()
    assert sequence.shape is not None and scale is not None
    period, degree = sequence.shape
    zeros = []
    for start in range(first, first + period):
        poly = interpolated(
            [(rational_value(sequence, start + period * k) * scale).p for k in range(degree + 1)]
        )
        steps = [int(root) for root, _ in poly.numer().roots() if root >= 0] if poly else [0]
        zeros += [start + period * k for k in steps]
    return min(zeros, default=None)


def is_linear(index: CFiniteSequence) -> bool:
    """Whether it has integer values, and is linear on each residue of n."""
    return index.shape is not None and index.shape.degree <= 1 and index.is_integral()


def never_negative_from(index: CFiniteSequence) -> int | None:
    """Return the least n >= 0 from which an index that :func:`is_linear` is at least 0, if there is one."""
    assert index.shape is not None
    period = index.shape.period
    first = 0
    for r in range(period):
        value = rational_value(index, r)
        slope = rational_value(index, r + period) - value
        if slope < 0 or slope == 0 and value < 0:
            return None
        if value < 0:
            last_negative = r + period * (int((-value / slope).ceil()) - 1)
            first = max(first, last_negative + 1)
    return first


def subsequence(
    value: Callable[[int], Scalar], index: CFiniteSequence, stepped: Callable[[int], fmpz_poly]
) -> CFiniteSequence:
    """Return a sequence s(index(n)), for an index that :func:`is_linear`.

    ``stepped(d)`` is the denominator of s taken in steps of d.
    """
    assert index.shape is not None
    denominators = (stepped(int(step.p)).inflate(index.shape.period) for step in slopes(index))
    return CFiniteSequence(value, least_common_multiple(denominators))


def composed(outer: CFiniteSequence, index: CFiniteSequence) -> CFiniteSequence:
    """Return outer(index(n)), for an index that :func:`is_linear` and does not fall."""

    def value(n: int) -> Scalar:
        return outer.value(whole_value(index, n))

    def stepped(step: int) -> fmpz_poly:
        return root_powers(outer.denominator, step) if step else fmpz_poly([1, -1])

    assert index.shape is not None
    period = index.shape.period
    valid_from = 0
    for r in range(period):
        first = rational_value(index, r)
        if step := rational_value(index, r + period) - first:
            valid_from = max(valid_from, r + period * int(((outer.valid_from - first) / step).ceil()))
    return subsequence(value, index, stepped)._replace(valid_from=valid_from)


def of_fraction(f: PolyFraction) -> CFiniteSequence:
    """Return the terms of a series. Those of negative index are 0."""
    terms: list[fmpq] = []

    def value(n: int) -> fmpq:
        if n > _FAR_INDEX + 2 * len(terms):
            limits.require_at_most(
                bits_at(growth_bits(f[1], n), n),
                "REAL_BITS",
                "the number of bits in a term",
                "use an earlier one",
            )
            return fmpq(term(*f, n, None))
        if n >= len(terms):
            terms[:] = map(fmpq, expand(*f, 2 * n + 8))
        return terms[n] if n >= 0 else fmpq(0)

    return CFiniteSequence(value, f[1], None, first_regular_index(f))


def by_its_recurrence(sequence: CFiniteSequence) -> CFiniteSequence:
    """Return a sequence whose values are costly, with the later ones taken from its series."""

    @cache
    def series() -> CFiniteSequence | None:
        f = sequence.fraction()
        return None if f is None else of_fraction(f)

    def value(n: int) -> Scalar:
        k = n - sequence.valid_from
        if k > sequence.denominator.degree() and (later := series()) is not None:
            return later.value(k)
        return sequence.value(n)

    return sequence._replace(value=value)
