"""Partial fractions: over the rationals, and over the field of a root."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz_poly

from ..polynomials import reverse
from ..quotients import PolyFraction, from_polynomial
from .factoring import irreducible_factors


def partial_fractions(f: PolyFraction) -> Iterator[PolyFraction]:
    """Yield the parts that are not 0: the polynomial, then each N/F^k, F irreducible, deg N < deg F."""
    factors = irreducible_factors(f[1])
    denominator = fmpq_poly(f[1])
    whole, rest = divmod(fmpq_poly(f[0]), denominator)
    if whole:
        yield from_polynomial(whole)
    for factor, multiplicity in factors:
        prime_power = fmpq_poly(factor**multiplicity)
        numerator = rest * _inverse(denominator // prime_power, prime_power) % prime_power
        # The digits of that numerator, in the base of the factor, stand over its falling powers.
        parts = []
        for k in range(multiplicity, 0, -1):
            numerator, digit = divmod(numerator, fmpq_poly(factor))
            if digit:
                parts.append((digit.numer(), factor**k * digit.denom()))
        yield from reversed(parts)


def _inverse(poly: fmpq_poly, modulus: fmpq_poly) -> fmpq_poly:
    _, inverse, _ = (poly % modulus).xgcd(modulus)
    return inverse


class ConjugateTerms(NamedTuple):
    """The sequence that sums ``weights[j]``(r) n^j r^n over j and over the roots r of ``minimal``."""

    minimal: fmpz_poly
    weights: list[fmpq_poly]


def conjugates(f: PolyFraction, factor: fmpz_poly, multiplicity: int) -> ConjugateTerms:
    """Return what an irreducible factor of the denominator adds to the terms.

    Put x = (1 - u)/r and expand in u over the field of r: the pole u^-k gives binomial(n + k - 1, k - 1) r^n.
    """
    minimal = fmpq_poly(reverse(factor))
    length = max(map(len, f))

    def taylor(poly: fmpz_poly, j: int) -> fmpq_poly:
        """Return the coefficient of u^j, times a power of r that cancels in the quotient."""
        return fmpq_poly([poly[i] * math.comb(i, j) * (-1) ** j for i in reversed(range(length))]) % minimal

    denominator = [taylor(f[1], multiplicity + j) for j in range(multiplicity)]
    unit = _inverse(denominator[0], minimal)
    laurent: list[fmpq_poly] = []
    for j in range(multiplicity):
        known = sum((laurent[i] * denominator[j - i] for i in range(j)), fmpq_poly([]))
        laurent.append((taylor(f[0], j) - known) * unit % minimal)
    weights = [fmpq_poly([]) for _ in range(multiplicity)]
    for coefficient, binomial in zip(reversed(laurent), pole_polynomials()):
        weights = [weight + coefficient * binomial[j] for j, weight in enumerate(weights)]
    return ConjugateTerms(reverse(factor), weights)


def pole_polynomials() -> Iterator[fmpq_poly]:
    """Yield the terms of 1/(1 - x)^k as polynomials in n, for k = 1, 2, ...."""
    binomial = fmpq_poly([1])
    k = 1
    while True:
        yield binomial
        binomial = binomial * fmpq_poly([k, 1]) / k
        k += 1


def trace(value: fmpq_poly, minimal: fmpz_poly) -> fmpq:
    """Return the sum of ``value`` over the roots of ``minimal``: the residue at infinity of value * P'/P."""
    modulus = fmpq_poly(minimal)
    return (value * modulus.derivative() % modulus)[minimal.degree() - 1] / minimal.leading_coefficient()
