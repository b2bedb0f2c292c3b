"""A quick estimate of how fast terms grow. Only estimates of memory and cost use it."""

import math

from flint import arb, fmpz_poly

from .balls import flint_settings
from .polynomials import even_and_odd_parts

# Of a longer polynomial, only this many terms are squared. Each squaring leaves half of them valid.
_HEAD = 2048


def growth_bits(denominator: fmpz_poly, reach: int) -> float:
    """Estimate, from below, the bits that each term adds to the one before, up to the term ``reach``.

    After enough of Graeffe's root squarings, the first coefficients give the size of the smallest root.
    """
    if denominator.degree() < 1:
        return 0.0
    whole, stride = denominator.truncate(min(reach + 1, len(denominator))).deflation()
    is_long = len(whole) > _HEAD
    spread = math.log2(len(whole))
    best = 0.0
    if abs(whole[0]) != whole.content():  # the terms are fractions, whose denominators grow
        best = math.log2(abs(int(whole[0])))
    poly = whole
    for step in range(min(reach.bit_length(), 40)):
        if is_long:
            poly = poly.truncate(_HEAD >> step)
        lead = poly[0].bit_length()
        slopes = [(poly[j].bit_length() - lead) / j for j in range(1, min(len(poly), 200))]
        found = max(slopes, default=spread) - spread
        best = max(best, found / 2**step)
        if found > 8 * spread or poly.height_bits() > 2000 + len(poly):
            break
        even, odd = even_and_odd_parts(poly)
        poly = even * even - (odd * odd).left_shift(1)
    if is_long and best < 0.1:
        best = max(best, _real_root_bits(whole))
    return best / stride


def bits_at(rate: float, n: int) -> int:
    """Return the bits of the term n at that rate, for an n that may be too large for a float."""
    return int(rate * 2**40) * n >> 40


def _real_root_bits(poly: fmpz_poly) -> float:
    """Return -log2 r for an r < 1 at which the sign has changed.

    It finds a slow growth that the first coefficients do not show.
    """
    with flint_settings(prec=64):
        rates = (2 ** (-k / 2) for k in range(6, 2 * len(poly).bit_length() + 2))
        return next((rate for rate in rates if poly(arb(2**-rate)) * poly[0] < 0), 0.0)
