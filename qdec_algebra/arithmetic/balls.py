"""Ball arithmetic at a chosen precision, leaving FLINT's process-wide settings as they were."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction

from flint import arb, ctx, fmpq

from .. import limits
from .numbers import simplest_between

#: Bits beyond those of the digits wanted, so that a rounding is seldom left open.
GUARD_BITS = 64

# FLINT has one context for the whole process, so our threads take turns with it.
_turn = threading.RLock()
# The settings that open blocks have changed, with their earlier values, oldest first.
_replaced: list[tuple[str, int]] = []


def _renew_the_lock() -> None:
    """A forked child must not wait for a thread that stayed in its parent."""
    global _turn
    _turn = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_the_lock)


@contextmanager
def flint_settings(**settings: int) -> Iterator[None]:
    """Set attributes of ``flint.ctx`` for the length of the block."""
    # Ctrl-C can skip the __exit__ of a class, and leave the lock held. A dropped generator still unwinds,
    # though perhaps after the block around it. So each block also undoes the changes of those inside it.
    with _turn:
        depth = len(_replaced)
        try:
            for name, value in settings.items():
                _replaced.append((name, getattr(ctx, name)))
                setattr(ctx, name, value)
            yield
        finally:
            while len(_replaced) > depth:
                setattr(ctx, *_replaced[-1])
                _replaced.pop()


def bits_of(digits: int) -> int:
    """Return bits that hold that many decimal digits; 10/3 is just above log2(10)."""
    return digits * 10 // 3


def digits_of(bits: int) -> int:
    """Return decimal digits that hold that many bits."""
    return bits * 31 // 100 + 1


def magnitude(ball: arb) -> int:
    """Return an integer e with ``|ball| < 2^e``, for a finite ball."""
    mantissa, exponent = ball.abs_upper().man_exp()
    return mantissa.bit_length() + int(exponent)


def as_fraction(point: arb) -> fmpq:
    """Return a ball of radius 0 as a fraction. FLINT would crash on one that is too long to write down."""
    limits.require_memory(abs(int(point.man_exp()[1])) // 2, "the exact value of a number so far from 1")
    return point.fmpq()


def as_fmpq(value: int | Fraction) -> fmpq:
    """Return a Python number, or one of a subclass, as FLINT's fraction."""
    return fmpq(int(value.numerator), int(value.denominator))


def endpoints(ball: arb) -> tuple[fmpq, fmpq]:
    """Return two fractions around a finite ball: its own ends, unless its radius is absurdly small."""
    middle = ball.mid()
    radius = ball.rad()
    if not radius.is_zero():
        # A radius such as 2^-(10^12) costs nothing in a ball, and more than all memory in a fraction.
        least = min(magnitude(middle), 0) - middle.bits() - 4 * limits.DECISION_BITS
        if magnitude(radius) < least:
            radius = arb((1, least))
    exact_middle = as_fraction(middle)
    exact_radius = as_fraction(radius)
    return exact_middle - exact_radius, exact_middle + exact_radius


def guess_fraction(ball: arb, bits: int = 4096) -> fmpq | None:
    """Guess a fraction in the ball that is far simpler than chance would put there."""
    low, high = endpoints(ball)
    # Only the first ``bits`` are expanded: a continued fraction costs the square of its length.
    slack = max(abs(low), abs(high)) / 2**bits
    guess = simplest_between(low - slack, high + slack)
    if not low <= guess <= high:
        return None
    # An interval of length w holds a fraction of denominator below d by chance about d^2 w of the time.
    chance = guess.q**2 * (high - low + slack)
    if chance * 2**24 >= 1:
        return None
    return guess
