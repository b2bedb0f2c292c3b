"""Fits to a series modulo a prime, which are its Padé approximants.

Each step of Euclid's algorithm on x^count and the series gives a remainder r = t * series, and so the fit
r/t. The degree of the next quotient is the fit's *jump*, and deg r + deg t + jump = count.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from flint import fmpz, fmpz_poly

from ...arithmetic import half_gcd
from ...arithmetic.polynomials import ModularPoly, centred, modular
from .. import compiled, costs
from ..missing_kernel import Stopwatch
from ..modular import residue_polynomials

Integers: TypeAlias = Sequence[int | fmpz]


class Fit(NamedTuple):
    """The denominator starts with 1, and its coefficients are the residues nearest to 0.

    A fit ``is_beaten`` if a smaller one has t(0) = 0. That one is no series modulo this prime, but it may
    be the image of a series over the integers.
    """

    unknowns: int
    denominator: list[int]
    prime: int
    is_beaten: bool

    @property
    def numerator_degree(self) -> int:
        """The ``unknowns`` are the coefficients that the terms have to fix."""
        return self.unknowns - len(self.denominator)


def smallest_fit(terms: Integers, prime: int) -> Fit | None:
    """Return the first fit of least deg r + deg t; None if all the residues are 0."""
    if _suits_the_kernel(len(terms), prime):
        jump, is_beaten, denominator = residue_polynomials.fit(_shortened(terms, prime), None, prime)
    else:
        with Stopwatch(prime):
            quotients = _quotients(terms, prime, len(terms))
        steps = _steps_to_the_largest_jump(quotients, prime)
        jump = quotients[steps].degree() if quotients else 0
        is_beaten = any(quotient.degree() > jump for quotient in quotients)
        denominator = _denominator_after(quotients[:steps], prime)
    if not jump:
        return None
    return Fit(len(terms) + 1 - jump, denominator, prime, is_beaten)


def denominator_of_degree(terms: Integers, prime: int, degree: int) -> list[int]:
    """Return the last t of at most that degree, as in a :class:`Fit`; an empty list if t(0) = 0."""
    if _suits_the_kernel(len(terms), prime):
        return residue_polynomials.fit(_shortened(terms, prime), degree, prime)[2]
    return _denominator_after(_quotients(terms, prime, degree), prime)


def _suits_the_kernel(count: int, prime: int) -> bool:
    if count <= costs.LONGEST_PLAIN_FIT:
        return prime >> 64 == 0 and compiled.is_in_use()
    return residue_polynomials.takes(prime, count)


def _shortened(terms: Integers, prime: int) -> Integers:
    """The kernel would convert each of FLINT's long integers before it reduced it."""
    if isinstance(terms[-1], int):
        return terms
    modulus = fmpz(prime)
    return [term % modulus for term in terms]


def _quotients(terms: Integers, prime: int, budget: int) -> list[ModularPoly]:
    ring = modular(prime)
    return half_gcd.quotients(ring([1]).left_shift(len(terms)), ring(fmpz_poly(list(terms))), budget)


def _steps_to_the_largest_jump(quotients: list[ModularPoly], prime: int) -> int:
    """Only a t whose constant term is not 0 counts."""
    best = 0
    before, constant = 0, 1  # the constant terms of the last two t
    for steps, quotient in enumerate(quotients):
        if constant and quotient.degree() > quotients[best].degree():
            best = steps
        before, constant = constant, (before - int(quotient[0]) * constant) % prime
    return best


def _denominator_after(quotients: list[ModularPoly], prime: int) -> list[int]:
    t = half_gcd.cofactor(quotients, modular(prime)([1]))
    if t[0] == 0:
        return []
    return centred(t * (1 / t[0]))
