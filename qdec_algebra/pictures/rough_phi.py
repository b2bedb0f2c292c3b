"""Phi in floats, for a picture. Nothing here is proved, and no digit of it is printed."""

import math
from itertools import takewhile

from ..words.constants.growth_rates import Constants
from ..words.counts.formulas import WORDS
from ..words.slope import Slope


def plotted_growth(slope: Slope) -> float:
    """Return Phi at a rational slope, to about 12 digits."""
    if not slope.value:
        return 1.0
    if slope.value * 2**20 < 1:  # the pole is too near 1 for a float
        return 1 / float(Constants(slope).rough_pole(WORDS))
    cones = list(takewhile(lambda cone: cone.shift < 1 << 40, slope.cones()))
    # With x = e^-u, log D is convex and falls in u, so Newton's method closes in from one side after a step.
    u = math.log(2)
    for _ in range(100):
        value = rate = 0.0
        for sign, shift, s, t in cones:
            term = sign * math.exp(-u * shift) / (math.expm1(-u * s) * math.expm1(-u * t))
            value += term
            rate += term * (-s / math.expm1(-u * s) - t / math.expm1(-u * t))
        following = u + math.log(value) * value / rate if value > 0 else 0
        if abs(following - u) < 1e-13 * u:
            break
        u = max(following, u / 4)
    return math.exp(u)
