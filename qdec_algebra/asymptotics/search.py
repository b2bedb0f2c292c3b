"""A search, without proof, for the circles on which the smallest roots lie.

Graeffe's method squares the roots again and again, until their sizes stand apart in the sizes of the
coefficients. Its tangent form, of Malajovich and Zubelevich, also gives the sum of the inverse roots on
each circle.
"""

import math
from itertools import pairwise
from typing import NamedTuple

from flint import arb, arb_poly, fmpz_poly

from ..arithmetic.balls import flint_settings, magnitude
from ..support.progress import track

_SQUARINGS = 40
_BITS = 192


class Circle(NamedTuple):
    """``size`` roots of modulus about 2^``log_radius``, whose inverses add up to about ``total``."""

    log_radius: float
    size: int
    total: arb


class _Vertex(NamedTuple):
    power: int
    bits: int


def smallest_circles(poly: fmpz_poly, wanted: int, reach: float) -> list[Circle]:
    """Return the first circles with a radius below 2^``reach``, up to ``wanted`` of them."""
    with flint_settings(prec=_BITS):
        # The unary plus rounds to the working precision: FLINT multiplies long exact coefficients hundreds of
        # times more slowly.
        values = [+arb(c) for c in poly.coeffs()]
        tangents = [+arb(c) for c in poly.derivative().coeffs()] + [arb(0)]
        for step in track(range(_SQUARINGS), _SQUARINGS, "poles"):
            length = _significant_length(values, 2 * wanted, reach * 2**step)
            values, tangents = _squared(values[:length], tangents[:length])
        circles = []
        for low, high in _edges(_hull(values), 2 * len(poly).bit_length() + 16)[:wanted]:
            size = high.power - low.power
            log_radius = (low.bits - high.bits) / size / 2**_SQUARINGS
            # Moving every root by -e changes the log of a vertex's coefficient by 2^steps e / root, for
            # each before it.
            change = tangents[high.power] / values[high.power] - tangents[low.power] / values[low.power]
            if log_radius < reach:
                circles.append(Circle(log_radius, size, (change / 2**_SQUARINGS).mid()))
        return circles


def _squared(values: list[arb], tangents: list[arb]) -> tuple[list[arb], list[arb]]:
    even, odd = arb_poly(values[::2]), arb_poly(values[1::2])
    square = even * even - (odd * odd).left_shift(1)
    tangent = 2 * (even * arb_poly(tangents[::2]) - (odd * arb_poly(tangents[1::2])).left_shift(1))
    indices = range(len(values))
    return [square[k].mid() for k in indices], [tangent[k].mid() for k in indices]


def _hull(values: list[arb]) -> list[_Vertex]:
    """Return the upper hull of the sizes. An edge of slope -s stands for roots of size about 2^s."""
    hull: list[_Vertex] = []
    for power, value in enumerate(values):
        if value.is_zero():
            continue
        bits = magnitude(value)
        while len(hull) > 1:
            first, second = hull[-2:]
            if (second.bits - first.bits) * (power - first.power) > (bits - first.bits) * (
                second.power - first.power
            ):
                break
            hull.pop()
        hull.append(_Vertex(power, bits))
    return hull


def _slope(low: _Vertex, high: _Vertex) -> float:
    return (high.bits - low.bits) / (high.power - low.power)


def _significant_length(values: list[arb], roots: int, reach: float) -> int:
    """Return how many coefficients can matter to that many smallest roots, or to those within reach."""
    hull = _hull(values)
    edges = list(pairwise(hull))
    if not edges:
        return len(values)
    last = next((edge for edge in edges if edge[1].power > roots), edges[-1])
    log_radius = min(-_slope(*last), reach) + 2  # the hull is off by a small factor
    sizes = [bits + power * log_radius for power, bits in hull]
    least = max(sizes) - _BITS - 2**-40 * abs(max(sizes))
    final = max(k for k, size in enumerate(sizes) if size >= least)
    if final == len(hull) - 1:
        return len(values)
    # The hull falls below the threshold somewhere on the next edge.
    share = (sizes[final] - least) / (sizes[final] - sizes[final + 1])
    return hull[final].power + math.ceil(share * (hull[final + 1].power - hull[final].power)) + 1


def _edges(hull: list[_Vertex], blur: int) -> list[tuple[_Vertex, _Vertex]]:
    """Join the edges whose slopes differ by no more than roots of one size can make them."""
    edges: list[tuple[_Vertex, _Vertex]] = []
    before = math.inf
    for low, high in pairwise(hull):
        if before - _slope(low, high) <= blur:
            edges[-1] = edges[-1][0], high
        else:
            edges.append((low, high))
        before = _slope(low, high)
    return edges
