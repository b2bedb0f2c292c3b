"""Functions that are known by their first coefficients and a bound on the rest.

Throughout, the norm of a series at a radius r is the sum of |g_n| r^n.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple, Protocol

from flint import acb, arb, ctx, fmpz_poly

from ..arithmetic.balls import magnitude
from ..arithmetic.newton import Point
from ..arithmetic.polynomials import terms_of
from ..arithmetic.roots.partial_fractions import pole_polynomials

#: A term that is smaller by this many bits does not mislead the search for roots.
SEARCH_BITS = 48


class CertificateFailed(Exception):
    """The certificate cannot tell the poles apart. The argument says why."""


class TooManyTerms(CertificateFailed):
    """The proof would pass ``limits.CERTIFICATE_TERMS``, which no higher precision mends."""


class Truncation(NamedTuple):
    """The first coefficients, and a bound on the norm of the rest."""

    poly: fmpz_poly
    tail: arb


class Analytic(Protocol):
    """A power series with integer coefficients."""

    def head(self, radius: arb, bits: int) -> Truncation:
        """Return enough terms that the rest has a norm of about 2^-bits or less."""

    def heads_to_search(self) -> Iterator[tuple[fmpz_poly, float]]:
        """Yield ever longer heads, each with log2 of the radius within which its roots are about right."""


class Polynomial:
    """A polynomial, whose late terms may be too small to matter."""

    def __init__(self, poly: fmpz_poly) -> None:
        self.poly = poly
        self._bits = [(power, c.bit_length()) for power, c in terms_of(poly)]

    def head(self, radius: arb, bits: int) -> Truncation:
        # Floats only choose the cut. The tail is bounded in balls.
        slope = float(radius.log()) / math.log(2)
        length = 1 + max((power for power, size in self._bits if size + power * slope > -bits), default=0)
        if length >= len(self.poly):
            return Truncation(self.poly, arb(0))
        sizes = fmpz_poly([abs(c) for c in self.poly.right_shift(length).coeffs()])
        return Truncation(self.poly.truncate(length), (sizes(radius) * radius**length).abs_upper())

    def heads_to_search(self) -> Iterator[tuple[fmpz_poly, float]]:
        allowed = self.poly[0].bit_length() - SEARCH_BITS
        length = 128
        while length < len(self.poly):
            reach = min((allowed - size) / power for power, size in self._bits if power >= length)
            yield self.poly.truncate(length), reach
            length *= 4
        yield self.poly, math.inf


class FactoredFunction(NamedTuple):
    """A function, with the factors of its denominator and their multiplicities.

    Each should have simple roots. Where the poles can be found another way, a proof is given up once it
    needs over ``budget`` terms.
    """

    numerator: Analytic
    denominator: Analytic
    factors: list[tuple[Analytic, int]]
    budget: int | None = None


def taylor(function: Analytic, point: Point, count: int) -> list[Point]:
    """Return the first Taylor coefficients at a ball, at the working precision."""
    size = point.abs_upper()
    gap = size / 4096
    poly, tail = function.head((size + gap).upper(), ctx.prec + count * max(-magnitude(gap), 0))
    coefficients = []
    for k in range(count):
        # Cauchy's estimate, on a disc of radius ``gap`` around the point.
        error = arb(0, (tail / gap**k).abs_upper())
        if isinstance(point, arb):
            coefficients.append(poly(point) + error)
        else:
            # Horner's rule would widen a complex box at every step; repeated squaring does so O(log n) times.
            value = sum((c * point**power for power, c in terms_of(poly)), acb(0))
            coefficients.append(value + acb(error, error))
        poly = poly.derivative() / (k + 1)
    return coefficients


def contribution(f: FactoredFunction, pole: Point, multiplicity: int) -> list[Point]:
    """Return the c_j for which a pole adds the sum of c_j n^j / pole^n to the term n."""
    numerator = taylor(f.numerator, pole, multiplicity)
    denominator = taylor(f.denominator, pole, 2 * multiplicity)[multiplicity:]
    laurent: list[Point] = []
    for j in range(multiplicity):
        known = sum((laurent[i] * denominator[j - i] for i in range(j)), 0 * pole)
        laurent.append((numerator[j] - known) / denominator[0])
    result = [0 * pole] * multiplicity
    for k, (coefficient, binomial) in enumerate(zip(reversed(laurent), pole_polynomials()), 1):
        # 1/(x - pole)^k is 1/(1 - x/pole)^k over (-pole)^k.
        weight = coefficient / (-pole) ** k
        result = [known + weight * binomial[j] for j, known in enumerate(result)]
    return result
