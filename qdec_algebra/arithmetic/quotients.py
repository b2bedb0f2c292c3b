"""Quotients of integer polynomials.

Sums and products of reduced ones come out reduced, by Henrici's small gcds.
"""

from collections.abc import Sequence

from flint import fmpq_poly, fmpz, fmpz_poly, nmod_poly
from flint.utils.flint_exceptions import DomainError

from .. import limits
from .long_calls import long_call
from .polynomials import multiply

PolyFraction = tuple[fmpz_poly, fmpz_poly]

_PRIME = 2**31 - 1


def polynomial_gcd(a: fmpz_poly, b: fmpz_poly) -> fmpz_poly:
    """Return the gcd.

    The gcd of long polynomials mostly has small coefficients. Then it is found modulo one prime, and checked
    by division.
    """
    a, b = sorted((a, b), key=len)
    limits.require_memory(
        32 * len(b) + len(a) * (400 + a.height_bits() + b.height_bits()), f"a gcd of degree {len(b)}"
    )
    if len(a) > 1 and len(b) > 50 and a.leading_coefficient() % _PRIME:
        image = (
            long_call(5000 * len(a), nmod_poly(a, _PRIME).gcd, nmod_poly(b, _PRIME)) * a.leading_coefficient()
        )
        lifted = fmpz_poly([(int(c) + _PRIME // 2) % _PRIME - _PRIME // 2 for c in image.coeffs()])
        lifted /= lifted.content() * (1 if lifted.leading_coefficient() > 0 else -1)
        if lifted.is_one() or lifted.height_bits() < 16 and _divides(lifted, a) and _divides(lifted, b):
            return lifted * a.content().gcd(b.content())
    return long_call(100 * len(a) * (a.height_bits() + b.height_bits()), a.gcd, b)


def polynomial_lcm(a: fmpz_poly, b: fmpz_poly) -> fmpz_poly:
    """Return the least common multiple."""
    return multiply(a, b / polynomial_gcd(a, b))


def _divides(factor: fmpz_poly, poly: fmpz_poly) -> bool:
    try:
        poly / factor
    except DomainError:
        return False
    return True


def _cancelled(a: fmpz_poly, b: fmpz_poly) -> PolyFraction:
    common = polynomial_gcd(a, b)
    return (a, b) if common.is_one() else (a / common, b / common)


def signed(numerator: fmpz_poly, denominator: fmpz_poly) -> PolyFraction:
    """Return a copy of the quotient in which the denominator's constant term is not negative."""
    return (
        (-numerator, -denominator) if denominator[0] < 0 else (fmpz_poly(numerator), fmpz_poly(denominator))
    )


def first_regular_index(f: PolyFraction) -> int:
    """Return the index from which the poles alone give the terms."""
    return max(0, len(f[0]) - f[1].degree())


def from_polynomial(poly: fmpq_poly) -> PolyFraction:
    """Return a polynomial with fractions as a quotient."""
    return poly.numer(), fmpz_poly([poly.denom()])


def lowest_terms(numerator: fmpz_poly, denominator: fmpz_poly) -> PolyFraction:
    """Return the quotient without common factors, and :func:`signed`."""
    return signed(*_cancelled(numerator, denominator))


def add(a: PolyFraction, b: PolyFraction) -> PolyFraction:
    """Return a sum."""
    common = polynomial_gcd(a[1], b[1])
    left, right = b[1] / common, a[1] / common
    numerator, rest = _cancelled(multiply(a[0], left) + multiply(b[0], right), common)
    return numerator, multiply(multiply(right, rest), left)


def product(a: PolyFraction, b: PolyFraction) -> PolyFraction:
    """Return a product."""
    (p, s), (r, q) = _cancelled(a[0], b[1]), _cancelled(b[0], a[1])
    return multiply(p, r), multiply(q, s)


def subtract(a: PolyFraction, b: PolyFraction) -> PolyFraction:
    """Return a difference."""
    return add(a, (-b[0], b[1]))


def divide(a: PolyFraction, b: PolyFraction) -> PolyFraction:
    """Return a quotient. Where b is 0, so is its denominator."""
    reciprocal = b[1], b[0]
    return product(a, reciprocal) if b[0] else reciprocal


def with_whole_terms(numerator: fmpz_poly, denominator: fmpz_poly) -> PolyFraction:
    """Put c x for x, where c is denominator(0). The term n is multiplied by c^(n + 1), and the new c is 1."""
    stretch = fmpz_poly([0, denominator[0]])
    return numerator(stretch), denominator(stretch) / denominator[0]


def rescale_variable(polys: Sequence[fmpz_poly], scale: fmpz) -> list[fmpz_poly]:
    """Return each polynomial at x/scale, times one constant that leaves them all whole."""
    length = max(map(len, polys))
    return [fmpz_poly([c * scale ** (length - k) for k, c in enumerate(poly.coeffs())]) for poly in polys]
