"""Growth rates and leading constants, proved without any closed form."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

from flint import arb

from .. import limits
from ..arithmetic.balls import flint_settings
from ..errors import shown
from ..progress import track
from ..reals.rounding import Imprecise, Value, certify
from .ball_ring import BallRing, Diverges, Jet
from .formulas import INTERVALS, MEET_IRREDUCIBLES, Formula
from .slope import Slope


def growth_and_constant(formula: Formula, slope: Slope, digits: int, constant: bool = True) -> list[Value]:
    """Return enclosures of the growth rate and, if asked, of the leading constant, for q > 0."""
    if formula is MEET_IRREDUCIBLES:
        limits.require_at_most(slope.longest_short_factor(), "MEET_STATES", "ceil(q) - 1", "use a smaller q")
    scale = slope.zeros(1).bit_length()
    limits.require_at_most(scale, "SMALL_Q_BITS", "the number of bits in 1/q", "use a larger q")
    weights: dict[Any, list[Any]] = {}
    if formula is INTERVALS:  # its sum holds about three terms for each digit, or fewer at a small q
        limits.require_memory(
            digits**2 // slope.zeros(1) ** 2 * 3 // 4,
            f"the constants of the intervals to {shown(digits)} digits",
        )

    def critical(x: arb, derivative: bool = False) -> Jet:
        return formula.denominators[0](BallRing(slope, x, derivative, weights))

    def compute(bits: int) -> tuple[list[Value], None]:
        spare = bits - digits * 10 // 3
        with flint_settings(prec=spare + 40 + scale):
            x = _locate(critical, scale)
        x = _refine(critical, x, bits, spare, scale)
        if not constant:
            return [1 / x], None
        ring = BallRing(slope, x, False, weights)
        value = formula.numerator(ring)
        for denominator in formula.denominators[formula.order :]:
            value = value / denominator(ring)
        return [
            1 / x,
            value.value / (-critical(x, True).rate) ** formula.order / math.factorial(formula.order - 1),
        ], None

    return certify(compute, digits, 2 * scale)[0]


@cache
def _mpmath() -> Any:
    import mpmath

    return mpmath.MPContext()  # our own, so that the caller's precision plays no part


def _locate(critical: Callable[[arb], Jet], scale: int) -> arb:
    """Return a point near the pole, unproved. mpmath solves for t = log(-log x), in which any q is well scaled."""
    mp = _mpmath()

    def point(t: Any) -> arb:
        return (-arb(mp.mpf(t)).exp()).exp().mid()

    @cache
    def value(t: Any) -> Any:
        try:
            found = critical(point(t)).value
        except Diverges:
            return None
        return mp.mpf(found.mid()._mpf_) if found.is_finite() else None

    mp.prec = 80
    beyond, before = mp.mpf(-16 - scale), mp.mpf(0.25)
    for step in range(200):
        middle = (beyond + before) / 2
        found = value(middle)
        if found is not None and found > 0:
            before = middle
        else:
            beyond = middle
            if found is not None and step >= 5:
                break
    else:
        raise Imprecise
    root = mp.findroot(
        lambda t: value(t) or 0, (beyond, before), solver="anderson", tol=mp.ldexp(1, -40), verify=False
    )
    return point(root)


def _refine(critical: Callable[[arb, bool], Jet], x: arb, bits: int, spare: int, scale: int) -> arb:
    """Return a ball of about ``bits`` bits that is proved to hold the pole, by the interval form of Newton's method.

    The first ball holds a root because the step maps it into itself; later steps keep that root. Where it converges,
    the critical series changes sign once only, so that root is the pole.
    """
    with flint_settings(prec=spare + 100 + 2 * scale):
        for _ in range(2):
            jet = critical(x, True)
            step = jet.value * x / jet.rate
            x = (x - step).mid()
        ball = x + arb(0, (4 * abs(step) + arb((1, -60 - 2 * scale))).upper())
    levels = [(bits >> k) + spare + 2 * scale for k in range(bits.bit_length()) if not k or bits >> k > 40][
        ::-1
    ]
    for level in track(levels, len(levels), "digits"):
        with flint_settings(prec=level // 2 + spare + 2 * scale):
            slope = critical(ball, True).rate / ball
        with flint_settings(prec=level):
            better = ball.mid() - critical(ball.mid(), False).value / slope
        if not better.is_finite() or level == levels[0] and not ball.contains_interior(better):
            raise Imprecise
        ball = better
    return ball
