"""Factors of integer polynomials, each starting with a positive constant."""

import math
from functools import lru_cache

from flint import fmpz, fmpz_poly

from ... import limits
from ..long_calls import long_call
from ..polynomials import reverse
from ..quotients import polynomial_gcd

Factorization = list[tuple[fmpz_poly, int]]

_CYCLOTOMIC_REACH = 20


def irreducible_factors(poly: fmpz_poly) -> Factorization:
    """Return the irreducible factors of positive degree, with their multiplicities, in rising degree."""
    # A product of cyclotomic polynomials reads the same backwards, and is split without FLINT's factoring.
    if not is_palindromic(poly) or poly.degree() > _CYCLOTOMIC_REACH * limits.ROOT_DEGREE:
        _require_factorable(poly)
    return [(fmpz_poly(factor), k) for factor, k in _factored(tuple(poly.coeffs()))]


def is_palindromic(poly: fmpz_poly) -> bool:
    """Whether the coefficients read the same backwards, up to their sign."""
    return reverse(poly) in (poly, -poly)


def _require_factorable(poly: fmpz_poly) -> None:
    limits.require_at_most(poly.degree(), "ROOT_DEGREE", "the degree to factor", "use a smaller function")


def squarefree_part(poly: fmpz_poly) -> fmpz_poly:
    """Return a polynomial with the same roots, each simple."""
    return poly / polynomial_gcd(poly, poly.derivative())


@lru_cache(maxsize=64)
def _factored(coefficients: tuple[fmpz, ...]) -> list[tuple[list[fmpz], int]]:
    found = []
    for part, multiplicity in fmpz_poly(list(coefficients)).factor_squarefree()[1]:
        cyclotomic, rest = _split_cyclotomic(part)
        _require_factorable(rest)
        for factor in cyclotomic + [
            factor for factor, _ in long_call(2000 * rest.degree() ** 2, rest.factor)[1]
        ]:
            found.append(((-factor if factor[0] < 0 else factor).coeffs(), multiplicity))
    return sorted(found, key=lambda pair: (len(pair[0]), [abs(c) for c in pair[0]], pair[0]))


def _split_cyclotomic(poly: fmpz_poly) -> tuple[list[fmpz_poly], fmpz_poly]:
    """Take out cyclotomic factors first: they split modulo every prime, which slows FLINT down."""
    found: list[fmpz_poly] = []
    if poly.degree() <= 60:
        return found, poly
    value = poly(2)
    order = 1
    # The degree of the cyclotomic polynomial of an order k that fits in memory is above k/6.
    while order < 6 * poly.degree():
        if fmpz(order).euler_phi() <= poly.degree() and value % _cyclotomic_at_2(order) == 0:
            factor = fmpz_poly.cyclotomic(order)
            if not poly % factor:
                found.append(factor)
                poly /= factor
        order += 1
    return found, poly


def _cyclotomic_at_2(order: int) -> fmpz:
    """Return that value by Moebius inversion, far sooner than the polynomial itself could be made."""
    in_numerator, in_denominator = [order], list[int]()
    for prime, _ in fmpz(order).factor():
        in_numerator, in_denominator = (
            in_numerator + [k // int(prime) for k in in_denominator],
            in_denominator + [k // int(prime) for k in in_numerator],
        )
    return math.prod(fmpz(2) ** k - 1 for k in in_numerator) // math.prod(
        (fmpz(2) ** k - 1 for k in in_denominator), start=fmpz(1)
    )
