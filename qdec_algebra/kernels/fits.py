"""Fits to a series modulo a prime, which are its Padé approximants.

Each step of Euclid's algorithm on x^count and the series gives a remainder r = t * series, and so the fit
r/t. The degree of the next quotient is the fit's *jump*, and deg r + deg t + jump = count.
"""

from typing import NamedTuple

from flint import fmpz, fmpz_poly

from ..arithmetic import half_gcd
from ..arithmetic.polynomials import ModularPoly, modular
from . import compiled, word_polynomials

# Without the transform, the kernel's plain steps beat FLINT's half-GCD up to this many terms.
_MOST_PLAIN_TERMS = 4000
# FLINT reduces longer terms faster than the kernel does.
_SHORT_TERM_BITS = 63


class Fit(NamedTuple):
    """The denominator starts with 1, and its coefficients are the residues nearest to 0.

    A fit ``is_beaten`` if a smaller one has t(0) = 0. That one is no series modulo this prime, but it may
    be the image of a series over the integers.
    """

    numerator_degree: int
    denominator: fmpz_poly
    prime: int
    is_beaten: bool

    @property
    def unknowns(self) -> int:
        """The coefficients that the terms have to fix."""
        return self.numerator_degree + len(self.denominator)


def smallest_fit(series: fmpz_poly, count: int, prime: int) -> Fit | None:
    """Return the first fit of least deg r + deg t to ``count`` terms; None if all their residues are 0."""
    if _suits_the_kernel(count, prime):
        jump, is_beaten, coefficients = word_polynomials.fit(_terms(series, count, prime), None, prime)
        denominator = fmpz_poly(coefficients)
    else:
        quotients = _quotients(series, count, prime, count)
        steps = _steps_to_the_largest_jump(quotients, prime)
        jump = quotients[steps].degree() if quotients else 0
        is_beaten = any(quotient.degree() > jump for quotient in quotients)
        denominator = _denominator_after(quotients[:steps], prime)
    if not jump:
        return None
    return Fit(count - denominator.degree() - jump, denominator, prime, is_beaten)


def denominator_of_degree(series: fmpz_poly, count: int, prime: int, degree: int) -> fmpz_poly:
    """Return the last t of at most that degree, as in a :class:`Fit`; 0 if t(0) = 0."""
    if _suits_the_kernel(count, prime):
        _, _, coefficients = word_polynomials.fit(_terms(series, count, prime), degree, prime)
        return fmpz_poly(coefficients)
    return _denominator_after(_quotients(series, count, prime, degree), prime)


def centred(poly: ModularPoly) -> fmpz_poly:
    """Return the integer polynomial whose coefficients are the residues nearest to 0."""
    modulus = int(poly.modulus())
    half = modulus // 2
    return fmpz_poly([c - modulus if c > half else c for c in map(int, poly.coeffs())])


def _suits_the_kernel(count: int, prime: int) -> bool:
    if count <= _MOST_PLAIN_TERMS:
        return prime >> 64 == 0 and compiled.is_in_use()
    return word_polynomials.takes(prime, count)


def _terms(series: fmpz_poly, count: int, prime: int) -> word_polynomials.Coefficients:
    if len(series) > count:
        series = series.truncate(count)
    if series.height_bits() <= _SHORT_TERM_BITS:
        return series.coeffs() + [fmpz(0)] * (count - len(series))
    residues = modular(prime)(series)
    return list(map(int, residues.coeffs())) + [0] * (count - len(residues))


def _quotients(series: fmpz_poly, count: int, prime: int, budget: int) -> list[ModularPoly]:
    ring = modular(prime)
    return half_gcd.quotients(ring([1]).left_shift(count), ring(series.truncate(count)), budget)


def _steps_to_the_largest_jump(quotients: list[ModularPoly], prime: int) -> int:
    """Only a t whose constant term is not 0 counts."""
    best = 0
    before, constant = 0, 1  # the constant terms of the last two t
    for steps, quotient in enumerate(quotients):
        if constant and quotient.degree() > quotients[best].degree():
            best = steps
        before, constant = constant, (before - int(quotient[0]) * constant) % prime
    return best


def _denominator_after(quotients: list[ModularPoly], prime: int) -> fmpz_poly:
    t = half_gcd.cofactor(quotients, modular(prime)([1]))
    if t[0] == 0:
        return fmpz_poly([])
    return centred(t * (1 / t[0]))
