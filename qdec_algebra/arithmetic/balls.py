"""Ball arithmetic at a chosen precision, leaving FLINT's process-wide settings as they were."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from flint import arb, ctx, fmpq

from ..notation.reading.floats import simplest_between

# FLINT has one context for the whole process, so our threads take turns with it.
_turn = threading.RLock()


@contextmanager
def flint_settings(**settings: int) -> Iterator[None]:
    """Set attributes of ``flint.ctx`` for the length of the block."""
    with _turn:
        before = {name: getattr(ctx, name) for name in settings}
        try:
            for name, value in settings.items():
                setattr(ctx, name, value)
            yield
        finally:
            for name, value in before.items():
                setattr(ctx, name, value)


def ends(ball: arb) -> tuple[fmpq, fmpq]:
    """Return the exact ends of a finite ball."""
    middle, radius = ball.mid().fmpq(), ball.rad().fmpq()
    return middle - radius, middle + radius


def magnitude(ball: arb) -> int:
    """Return an integer e with ``|ball| < 2^e``, for a finite ball."""
    mantissa, exponent = ball.abs_upper().man_exp()
    return mantissa.bit_length() + int(exponent)


def likely_fraction(ball: arb, bits: int = 4096) -> fmpq | None:
    """Return a fraction in the ball that is far simpler than chance would put there. It is a guess, to be proved."""
    low, high = ends(ball)
    # Only the first ``bits`` are expanded: a continued fraction costs the square of its length.
    slack = max(abs(low), abs(high)) / 2**bits
    guess = simplest_between(low - slack, high + slack)
    return guess if low <= guess <= high and guess.q**2 * (high - low + slack) * 2**24 < 1 else None
