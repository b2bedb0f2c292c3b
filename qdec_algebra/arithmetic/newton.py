"""Newton's method in interval arithmetic, for a simple real or complex root."""

from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

from flint import acb, arb

from ..support.progress import track
from .balls import flint_settings

Point = TypeVar("Point", arb, acb)
_MOST_STEPS = 14


class Differentiable(NamedTuple, Generic[Point]):
    """A function on balls: its value alone, and its value with its derivative."""

    value: Callable[[Point], Point]
    with_derivative: Callable[[Point], tuple[Point, Point]]


def isolated_root(f: Differentiable[Point], guess: Point, reach: arb, tolerance: arb) -> Point | None:
    """Return a small ball within ``reach`` of the guess that holds just one root, or None.

    Steps from a point go on until one is below ``tolerance``. A ball around that point holds one simple
    root if Newton's step maps it into its own interior.
    """
    point = guess
    for _ in range(_MOST_STEPS):
        value, derivative = f.with_derivative(point)
        step = value / derivative
        point = (point - step).mid()
        if not step.is_finite() or not abs(point - guess) < reach:
            return None
        if abs(step) < tolerance:
            break
    error = arb(0, (4 * abs(step) + tolerance / 2**40).abs_upper())
    ball = point + (error if isinstance(point, arb) else acb(error, error))
    image = ball.mid() - f.value(ball.mid()) / f.with_derivative(ball)[1]
    return image if image.is_finite() and ball.contains_interior(image) else None


def tightened_root(f: Differentiable[Point], ball: Point, bits: int, spare: int) -> Point:
    """Return a ball of about ``bits`` bits around the root in ``ball``, with ``spare`` more for rounding.

    No step loses the root, since each difference quotient lies in the hull of the derivative.
    """
    known = ball.rel_accuracy_bits()
    levels = [bits >> k for k in reversed(range(bits.bit_length())) if bits >> k > max(known, 40)]
    for level in track(levels, len(levels), "digits"):
        # The step is already small, so half the bits of the derivative are enough.
        with flint_settings(prec=level // 2 + spare):
            _, derivative = f.with_derivative(ball)
        with flint_settings(prec=level + spare):
            better = ball.mid() - f.value(ball.mid()) / derivative
        if better.is_finite() and better.rad() < ball.rad():
            ball = better
    return ball
