"""Factors of integer polynomials, each starting with a positive constant."""

from functools import lru_cache

from flint import fmpz, fmpz_poly

from .. import limits
from .long_calls import long_call
from .quotients import common_factor

Factorization = list[tuple[fmpz_poly, int]]


def irreducible_factors(poly: fmpz_poly) -> Factorization:
    """Return the irreducible factors of positive degree, with their multiplicities, in rising degree."""
    limits.require_at_most(poly.degree(), "ROOT_DEGREE", "the degree to factor", "use a smaller function")
    return [(fmpz_poly(factor), k) for factor, k in _factored(tuple(poly.coeffs()))]


def printed_factors(poly: fmpz_poly) -> Factorization:
    """Return a factorization to print, constant first. A polynomial too large to factor at once stays whole."""
    if poly.degree() > limits.FACTOR_DEGREE or poly.height_bits() > limits.FACTOR_BITS:
        return [(poly, 1)]
    return [(fmpz_poly([poly.content()]), 1)] * (poly.content() != 1) + irreducible_factors(poly)


def squarefree_part(poly: fmpz_poly) -> fmpz_poly:
    """Return a polynomial with the same roots, each simple."""
    return poly / common_factor(poly, poly.derivative())


@lru_cache(maxsize=64)
def _factored(coefficients: tuple[fmpz, ...]) -> list[tuple[list[fmpz], int]]:
    found = []
    for part, multiplicity in fmpz_poly(list(coefficients)).factor_squarefree()[1]:
        cyclotomic, rest = _split_cyclotomic(part)
        for factor in cyclotomic + [
            factor for factor, _ in long_call(2000 * rest.degree() ** 2, rest.factor)[1]
        ]:
            found.append(((-factor if factor[0] < 0 else factor).coeffs(), multiplicity))
    return sorted(found, key=lambda pair: (len(pair[0]), [abs(c) for c in pair[0]], pair[0]))


def _split_cyclotomic(poly: fmpz_poly) -> tuple[list[fmpz_poly], fmpz_poly]:
    """Take out cyclotomic factors first: they split into many parts modulo every prime, which slows FLINT down."""
    found = []
    value = poly(2)
    for order in range(1, 6 * poly.degree() if poly.degree() > 60 else 0):
        if fmpz(order).euler_phi() <= poly.degree():
            factor = fmpz_poly.cyclotomic(order)
            if value % factor(2) == 0 and not poly % factor:
                found.append(factor)
                poly /= factor
    return found, poly
