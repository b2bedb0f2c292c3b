"""Operations that pick, move or multiply terms, done in integers on quotients of polynomials."""

import math
from collections.abc import Sequence
from itertools import islice

from flint import fmpq, fmpz_poly

from ... import limits
from ...arithmetic.growth import growth_bits
from ...arithmetic.polynomials import Rational, from_terms, monomial, multiply, over_one_denominator, power
from ...arithmetic.quotients import PolyFraction, first_regular_index, lowest_terms
from ...arithmetic.roots.factoring import squarefree_part
from ...arithmetic.roots.power_sums import root_powers, root_products
from ...errors import short_repr
from ...kernels.far.far_runs import far_run
from ...kernels.quotient_terms import expand, term


def transform(f: PolyFraction, c: int, d: int, strict: bool = True) -> PolyFraction:
    """Return the sum of a(n) x^(n + z(n)), where z(n) is 1 + floor(nd/c), or ceil(nd/c) if not strict.

    Over a denominator that is a polynomial in x^c, moving the terms of the numerator moves those of the
    series. ``f`` must be in lowest terms, and c prime to d.
    """
    numerator, denominator = f
    what, degree = f"a transform of period {short_repr(c + d)}", denominator.degree()

    def moved(poly: fmpz_poly) -> fmpz_poly:
        moved_terms = ((n + (n * d - (not strict)) // c + 1, a) for n, a in enumerate(poly.coeffs()))
        return from_terms(moved_terms, len(poly) * (c + d) // c + 2)

    if degree == 0:
        return moved(numerator), denominator
    limits.require_memory(64 * (c + d) * degree, what)
    limits.require_memory(c * c * degree * growth_bits(denominator, c * degree), what)
    powers = root_powers(denominator, c)
    limits.require_memory(c * degree * (powers.height_bits() + 64), what)
    new_numerator, new_denominator = (
        moved(multiply(numerator, powers.inflate(c) / denominator)),
        powers.inflate(c + d),
    )
    if squarefree_part(powers).degree() < squarefree_part(denominator).degree():
        return lowest_terms(new_numerator, new_denominator)
    # No two poles share their c-th power, so only x = 1 can cancel; docs/mathematics.md proves it.
    while new_numerator(1) == 0 == new_denominator(1):
        new_numerator, new_denominator = (
            new_numerator / fmpz_poly([1, -1]),
            new_denominator / fmpz_poly([1, -1]),
        )
    content = new_numerator.content().gcd(new_denominator.content())
    return new_numerator / content, new_denominator / content


def holds_from(f: PolyFraction) -> int:
    """Return the index from which the terms obey the recurrence of the denominator."""
    return max(f[1].degree(), len(f[0]))


def from_first_terms(terms: Sequence[Rational], denominator: fmpz_poly) -> PolyFraction:
    """Return the series that starts with ``terms`` and goes on by the recurrence of ``denominator``."""
    head = over_one_denominator(terms)
    return multiply(head.numer(), denominator, len(terms)), denominator * head.denom()


def shift(f: PolyFraction, k: int) -> PolyFraction:
    """Return the series of a(n + k), in lowest terms. Terms of negative index are 0."""
    if k <= 0:
        return lowest_terms(multiply(f[0], monomial(-k)), f[1])
    count = max(f[1].degree(), len(f[0]) - k)
    far = far_run(f, k, count + 1, None)
    later = islice(expand(*f, k + count + 1), k, None) if far is None else far.numbers()
    terms = list(map(fmpq, islice(later, count)))
    return lowest_terms(*from_first_terms(terms, f[1]))


def multisection(f: PolyFraction, m: int, r: int) -> PolyFraction:
    """Return the series of a(mn + r)."""
    denominator = root_powers(f[1], m)
    count = denominator.degree() + max(0, -((r + f[1].degree() - len(f[0])) // m))
    if m + r > 1000:
        return from_first_terms([term(*f, m * n + r, None) for n in range(count)], denominator)
    length = m * count + r
    return from_first_terms(list(islice(expand(*f, length + 1), r, length, m)), denominator)


def hadamard(f: PolyFraction, g: PolyFraction) -> PolyFraction:
    """Return the series of a(n) b(n)."""
    denominator = root_products(f[1], g[1]) if f[1].degree() and g[1].degree() else fmpz_poly([1])
    count = denominator.degree() + max(first_regular_index(f), first_regular_index(g))
    pairs = islice(zip(expand(*f, count + 1), expand(*g, count + 1)), count)
    return from_first_terms([a * b for a, b in pairs], denominator)


def floors(a: int, b: int, c: int) -> PolyFraction:
    """Return the series of floor((an + c)/b), whose differences repeat with period b/gcd(a, b)."""
    period = abs(b) // math.gcd(a, b)
    limits.require_memory(200 * period, f"a floor series of period {short_repr(period)}")
    denominator = from_terms([(0, 1), (period, -1)], period + 1) * fmpz_poly([1, -1])
    return multiply(
        fmpz_poly([(a * n + c) // b for n in range(period + 1)]), denominator, period + 1
    ), denominator


def composition(f: PolyFraction, inner: PolyFraction) -> PolyFraction:
    """Return f(inner), not in lowest terms."""
    numerator, denominator = inner
    size = max(map(len, f))
    length = max(len(numerator), len(denominator))
    height = max(numerator.height_bits(), denominator.height_bits())
    limits.require_memory(size * length * (size * height + 64), f"a composition of degree {size * length}")

    def homogeneous(poly: fmpz_poly, terms: int) -> fmpz_poly:
        """Return poly(inner) * denominator^(terms - 1), by halves."""
        if terms == 1 or not poly:
            return poly
        half = terms // 2
        low = multiply(homogeneous(poly.truncate(half), half), power(denominator, terms - half))
        high = multiply(homogeneous(poly.right_shift(half), terms - half), power(numerator, half))
        return low + high

    return homogeneous(f[0], size), homogeneous(f[1], size)


def derivative(f: PolyFraction, order: int) -> PolyFraction:
    """Return a derivative, in lowest terms."""
    numerator, denominator = f
    # Each step raises the order of every pole, and a coefficient grows like a factorial.
    size = denominator.degree() * order**2 * (order.bit_length() + denominator.height_bits())
    limits.require_memory(size, f"a derivative of order {short_repr(order)}")
    for _ in range(order):
        if not numerator:
            break
        cross = multiply(numerator.derivative(), denominator) - multiply(numerator, denominator.derivative())
        numerator, denominator = lowest_terms(cross, multiply(denominator, denominator))
    return numerator, denominator
