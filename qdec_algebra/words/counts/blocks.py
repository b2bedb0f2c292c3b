"""The series that the counts are made of, each written once for every ring.

The names are those of Baril, Hassler and Kirgizov, *Enumeration in the lattice of q-decreasing words*,
arXiv:2511.09480. docs/mathematics.md derives them all.
"""

from typing import Generic, NamedTuple

from ...support.progress import track
from ..rings.ring import D, E, Formula, Ring


def T(r: Ring[E], weights: Formula) -> E:
    """The prime factors, each with the weight g_b of its number of ones."""
    return r.section(weights) / (1 - r.x)


def A(r: Ring[E]) -> E:
    """The coverings below 1^m."""
    return r.x / (1 - r.x) + D(r)


class MeetSystem(NamedTuple, Generic[E]):
    """The meet-irreducibles number ``numerator``/``determinant``."""

    numerator: E
    determinant: E


def meet_system(r: Ring[E]) -> MeetSystem[E]:
    """Solve the letter system.

    Sequences of factors number every/det, and those that end with slack 0 number closed/det.
    """
    x = r.x
    one = x**0
    if r.slope.value == 0:
        return MeetSystem(x / (1 - x) ** 2, one)
    z = r.slope.zeros(1)
    m = r.slope.longest_short_factor()
    if m == 0:
        tight_over_x = (1 - x) * r.cones(0, 1)
        tight = x * tight_over_x
        slack = tight_over_x - x**z
        every = 1 + slack
        closed = one
        det = 1 - (x ** (z + 1) / (1 - x) - tight - slack) - tight * every
    else:
        w = x ** (m + 1)
        free = w / (1 - w) - (1 - x) * r.cones(2, m + 2)
        loose = x * w * (1 + free)
        loosest = (loose - x * free) / (1 - x)
        # All three are multiplied by the short walks' denominator, whose zeros would be their poles.
        above, below = _short_walks(r, m)
        every = above + loose * below
        closed = below * (1 + free - x * loosest) - above * free
        det = closed * (1 + w * loosest) - every * w * (1 + free)
    trailing_zeros = x * (1 - x**z) / (1 - x)
    return MeetSystem((every - det + closed * trailing_zeros) / (1 - x), det)


def _short_walks(r: Ring[E], m: int) -> tuple[E, E]:
    """Return, as a quotient, the sequences of factors 01^b, 0 < b < m, in which neighbours have b + b' >= m.

    From the middle outwards, each small b meets none of the letters so far, and each large b meets all of
    them.
    """
    above = below = r.x**0
    for small in track(range(m // 2, 0, -1), m // 2, "letters"):
        if 2 * small < m:
            above = above + below * r.x ** (small + 1)
        below = r.positive(below - above * r.x ** (m - small + 1))
    return above, below


def meet_numerator(r: Ring[E]) -> E:
    """The numerator of the meet-irreducibles."""
    return r.once(meet_system).numerator


def meet_determinant(r: Ring[E]) -> E:
    """The denominator of the meet-irreducibles."""
    return r.once(meet_system).determinant
