"""Partial fractions: over the rationals, and over the field of a root."""

import math
from collections.abc import Iterator

from flint import fmpq_poly, fmpz_poly

from .factoring import irreducible_factors
from .quotients import Pair


def partial_fractions(f: Pair) -> Iterator[Pair]:
    """Yield the polynomial part, then each N/F^k with F irreducible and deg N < deg F. Zero parts are left out."""
    denominator = fmpq_poly(f[1])
    whole, rest = divmod(fmpq_poly(f[0]), denominator)
    if whole:
        yield whole.numer(), fmpz_poly([whole.denom()])
    for factor, multiplicity in irreducible_factors(f[1]):
        block = fmpq_poly(factor**multiplicity)
        above, digits = rest * (denominator // block % block).xgcd(block)[1] % block, []
        for k in range(multiplicity, 0, -1):
            above, digit = divmod(above, fmpq_poly(factor))
            digits += [(digit.numer(), factor**k * digit.denom())] if digit else []
        yield from reversed(digits)


def root_weights(f: Pair, minimal: fmpq_poly, m: int) -> list[fmpq_poly]:
    """Return w_j, such that a root r of ``minimal`` gives the terms the sum of w_j(r) n^j r^n.

    Put x = (1 - u)/r and expand in u over the field of r: the pole u^-k gives binomial(n + k - 1, k - 1) r^n.
    """
    top = max(map(len, f))

    def taylor(poly: fmpz_poly, j: int) -> fmpq_poly:
        return fmpq_poly([poly[i] * math.comb(i, j) * (-1) ** j for i in range(top)][::-1]) % minimal

    below = [taylor(f[1], m + j) for j in range(m)]
    unit, laurent = below[0].xgcd(minimal)[1], list[fmpq_poly]()
    for j in range(m):
        known = sum((laurent[i] * below[j - i] for i in range(j)), fmpq_poly([]))
        laurent.append((taylor(f[0], j) - known) * unit % minimal)
    weights, binomial = [fmpq_poly([]) for _ in range(m)], fmpq_poly([1])
    for k, c in enumerate(reversed(laurent), 1):
        weights = [weight + c * binomial[j] for j, weight in enumerate(weights)]
        binomial *= fmpq_poly([k, 1]) / k
    return weights
