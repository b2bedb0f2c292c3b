"""The meet-irreducibles term by term: the letter system of docs/mathematics.md, run as it stands instead of solved.

E counts the sequences of factors, and Z those that end with slack 0. A term takes O(log n + q) additions.
"""

from itertools import accumulate, repeat, tee

from flint import fmpz

from ..kernels.cones import Cone, times_cones
from ..kernels.streams import Loop, Stream, delayed, geometric, minus, plus, plus_finite
from .slope import Slope

#: Beyond this many states, Newton's method on the solved system is the faster way.
MOST_STATES = 100


def meet_stream(slope: Slope) -> Stream:
    """Return the terms at a rational q > 0."""
    z, m = slope.zeros(1), slope.longest_short_factor()
    every, closed = (
        _above_one(list(slope.cones(2, m + 2)), m) if m else _up_to_one(list(slope.cones(0, 1)), z)
    )
    trailing = delayed(closed if z == 1 else accumulate(_difference(closed, z)), 1)
    return accumulate(plus_finite([-1], plus(every, trailing)))


def _difference(source: Stream, step: int) -> Stream:
    """Multiply by 1 - x^step."""
    now, before = tee(source)
    return minus(now, delayed(before, step))


def _up_to_one(cones: list[Cone], z: int) -> tuple[Stream, Stream]:
    """With T = (1-x)D/x and Y = (T - x^z)Z, the system is E = Z + Y and Z = 1 + xTY - Y + x^(z+1)Z/(1-x)."""
    loop = Loop()
    past = tee(loop.past, 3)
    y = tee(minus(_difference(times_cones(past[0], cones), 1), delayed(past[1], z)), 3)
    rest = plus(delayed(_difference(times_cones(y[0], cones), 1), 1), delayed(accumulate(past[2]), z + 1))
    closed = tee(loop.closed(plus_finite([1], minus(rest, y[1]))))
    return plus(closed[0], y[2]), closed[1]


def _above_one(cones: list[Cone], m: int) -> tuple[Stream, Stream]:
    """The system is E = U(Z + gE) - gE + xKE + xw(Z + gZ) and Z = 1 + w(E + gE - KZ), where w = x^(m+1)."""

    def weighted(loop: Loop) -> tuple[Stream, Stream, Stream]:
        """Return S, gS and KS, where K = xH and g = (w - (1-x)H)/(1-w). H is 1 - w times the sum of the cones."""
        past = tee(loop.past, 2 + min(len(cones), 2))
        h = (
            delayed(geometric(past[2], cones[0].t), cones[0].shift) if cones else repeat(fmpz(0))
        )  # its 1 - w cancels
        both = tee(plus(h, _difference(times_cones(past[3], cones[1:]), m + 1)) if cones[1:] else h)
        return (
            past[0],
            geometric(minus(delayed(past[1], m + 1), _difference(both[0], 1)), m + 1),
            delayed(both[1], 1),
        )

    loops = Loop(), Loop()
    (e, g_e, k_e), (z, g_z, k_z) = map(weighted, loops)
    free = tee(g_e, 3 if m > 1 else 1)
    closed = tee(loops[1].closed(plus_finite([1], delayed(minus(plus(e, free[0]), k_z), m + 1))))
    short = minus(_walks(plus(closed[0], free[1]), m, 1), free[2]) if m > 1 else closed[0]
    return loops[0].closed(plus(short, delayed(plus(k_e, delayed(plus(z, g_z), m + 1)), 1))), closed[1]


def _walks(source: Stream, m: int, small: int) -> Stream:
    """Multiply by U, the continued fraction of the factors 01^b with small <= b <= m - small."""
    if 2 * small > m:
        return source
    loop = Loop()
    fed = plus(source, delayed(loop.past, m - small + 1))
    if 2 * small == m:
        return loop.closed(fed)
    inner, outer = tee(fed)
    return loop.closed(plus(_walks(inner, m, small + 1), delayed(outer, small + 1)))
