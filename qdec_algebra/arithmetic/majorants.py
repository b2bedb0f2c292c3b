"""A proved bound on the terms of a quotient P/Q, where Q(0) = 1.

Write |P| for P with the sizes of its coefficients. If |Q - 1|(r) <= 1, then by induction the term n of 1/Q
is at most r^-n in size. So the term n of P/Q is at most |P|(r) r^-n.
"""

from typing import NamedTuple

from flint import arb, fmpq, fmpz_poly

from .balls import flint_settings, magnitude

# A rate is a whole number of these parts of a bit.
_PARTS = 256
# The first terms of a denominator mostly decide its rate, and are quicker to try.
_HEAD = 64


class Majorant(NamedTuple):
    """The term n is below 2^(``start`` + ``rate`` n / 256) in size."""

    start: int
    rate: int

    def bits(self, n: int) -> int:
        """Return a b for which the terms up to n are below 2^b in size."""
        return self.start - (-self.rate * n // _PARTS)


def majorant(numerator: fmpz_poly, denominator: fmpz_poly) -> Majorant:
    """Return the bound of least rate. It is close where no term of Q - 1 is positive."""
    weights = _sizes(denominator - 1)
    with flint_settings(prec=64):
        rate = _least_rate(weights.truncate(_HEAD), 0)
        rate = _least_rate(weights, rate)
        return Majorant(max(magnitude(_sizes(numerator)(_radius(rate))), 0), rate)


def _sizes(poly: fmpz_poly) -> fmpz_poly:
    return fmpz_poly(list(map(abs, poly.coeffs())))


def _radius(rate: int) -> arb:
    return arb(2) ** arb(fmpq(-rate, _PARTS))


def _least_rate(weights: fmpz_poly, low: int) -> int:
    """Return a rate from ``low`` on at which the weights are proved to add up to at most 1."""

    def is_enough(rate: int) -> bool:
        return weights(_radius(rate)) <= 1

    high, step = low, 1
    while not is_enough(high):
        low = high + 1
        high += step
        step *= 4
    while low < high:
        middle = (low + high) // 2
        if is_enough(middle):
            high = middle
        else:
            low = middle + 1
    return high
