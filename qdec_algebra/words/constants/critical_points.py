"""The one zero of a critical series: found without proof, then enclosed by interval Newton steps."""

import math
from collections.abc import Callable

from flint import arb

from ...arithmetic.balls import flint_settings
from ...reals.rounding import InsufficientPrecision
from ...support.progress import track
from ..rings.jets import Diverges, Jet

#: Gives the series at a point, with its derivative if that is asked for.
Critical = Callable[[arb, bool], Jet]

_MOST_STEPS = 400
_MOST_NEWTON_STEPS = 14


def _point(t: float) -> arb:
    return (-arb(t).exp()).exp().mid()


def _height(critical: Critical, t: float) -> float:
    """Return log(1 - critical), which is near to a straight line in t, and positive beyond the pole."""
    try:
        rest = 1 - critical(_point(t), False).value
    except Diverges:
        return math.inf
    if not rest.is_finite():
        return math.inf
    return float(rest.mid().log()) if rest.mid() > 0 else -math.inf


def locate(critical: Critical, scale: int) -> arb:
    """Return a point near the pole, unproved, where 1/q has ``scale`` bits.

    It solves for t = log(-log x), in which any q is well scaled. Secant steps stay inside a bracket, and give
    way to halving whenever they fail to halve the height.
    """
    beyond, before = -16.0 - scale, 2.5
    t = -0.5 if scale < 4 else math.log(scale * 0.7) - scale * math.log(2)
    last_t, last_height = math.nan, math.inf
    for _ in range(_MOST_STEPS):
        height = _height(critical, t)
        if height > 0:
            beyond = t
        else:
            before = t
        if abs(height) < 1e-10 or before - beyond < 1e-14 * max(1, -t):
            return _point(t)
        following = (beyond + before) / 2
        if math.isfinite(height) and not math.isfinite(last_height):
            following = t + max(-0.5, min(0.5, height / 3))
        elif math.isfinite(height) and abs(height) < 0.7 * abs(last_height):
            following = t - height * (t - last_t) / (height - last_height)
        last_t, last_height = t, height
        t = following if beyond < following < before else (beyond + before) / 2
    raise InsufficientPrecision


def enclose(critical: Critical, x: arb, bits: int, spare: int, scale: int) -> arb:
    """Return a ball of about ``bits`` bits that is proved to hold the pole, from a point near it.

    The first ball holds a root because the Newton step maps it into itself; later steps keep that root. Where
    it converges, the critical series changes sign once only, so that root is the pole.
    """
    least = arb((1, -60 - 2 * scale))
    with flint_settings(prec=spare + 100 + 2 * scale):
        for _ in range(_MOST_NEWTON_STEPS):
            jet = critical(x, True)
            step = jet.value * x / jet.rate
            x = (x - step).mid()
            if abs(step) < least:
                break
        ball = x + arb(0, (4 * abs(step) + least).upper())
    halvings = [k for k in range(bits.bit_length()) if k == 0 or bits >> k > 40]
    levels = [(bits >> k) + spare + 2 * scale for k in reversed(halvings)]
    for level in track(levels, len(levels), "digits"):
        # The step is already small, so half the bits of the derivative are enough.
        with flint_settings(prec=level // 2 + spare + 2 * scale):
            derivative = critical(ball, True).rate / ball
        with flint_settings(prec=level):
            better = ball.mid() - critical(ball.mid(), False).value / derivative
        if not better.is_finite() or level == levels[0] and not ball.contains_interior(better):
            raise InsufficientPrecision
        ball = better
    return ball
