"""The one zero of a critical series: found without proof, then enclosed by interval Newton steps."""

import math
from collections.abc import Callable

from flint import arb

from ...arithmetic.balls import flint_settings
from ...arithmetic.newton import Differentiable, isolated_root, tightened_root
from ...reals.rounding import InsufficientPrecision
from ..rings.jets import Diverges, Jet

#: Gives the series at a point, with its derivative if that is asked for.
Critical = Callable[[arb, bool], Jet]

_MOST_STEPS = 400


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

    Where it converges, the critical series changes sign only once, so any root of it is the pole.
    """

    def with_derivative(ball: arb) -> tuple[arb, arb]:
        jet = critical(ball, True)
        return jet.value, jet.rate / ball

    f = Differentiable(lambda ball: critical(ball, False).value, with_derivative)
    with flint_settings(prec=spare + 130 + 2 * scale):
        ball = isolated_root(f, x, reach=arb(1), tolerance=arb((1, -60 - 2 * scale)))
    if ball is None:
        raise InsufficientPrecision
    return tightened_root(f, ball, bits, spare + 2 * scale)
