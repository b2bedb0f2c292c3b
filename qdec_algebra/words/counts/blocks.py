"""The series that the counts are made of, each written once for every ring.

The names are those of Baril, Hassler and Kirgizov, *Enumeration in the lattice of q-decreasing words*,
arXiv:2511.09480. docs/mathematics.md derives them all.
"""

from typing import Generic, NamedTuple

from ...support.progress import track
from ..rings.ring import D, Element, Formula, Ring


def T(r: Ring[Element], weights: Formula) -> Element:
    """The prime factors, each with the weight g_b of its number of ones."""
    return r.section(weights) / (1 - r.x)


def A(r: Ring[Element]) -> Element:
    """The coverings below 1^m."""
    return r.x / (1 - r.x) + D(r)


class MeetSystem(NamedTuple, Generic[Element]):
    """The meet-irreducibles number ``numerator``/``determinant``."""

    numerator: Element
    determinant: Element


def meet_system(r: Ring[Element]) -> MeetSystem[Element]:
    """Solve the system for E and Z, in the letters of docs/mathematics.md.

    E counts the allowed sequences of factors, and Z those that are empty or end with slack 0. Here they
    stand for the numerators of those series, over the determinant.
    """
    x = r.x
    one = x**0
    if r.slope.value == 0:
        return MeetSystem(x / (1 - x) ** 2, one)
    z = r.slope.zeros(1)
    m = r.slope.max_ones_after_a_zero()
    if m == 0:
        S_over_x = (1 - x) * r.cones(0, 1)
        S = x * S_over_x
        L = x ** (z + 1) / (1 - x) - S
        C = S_over_x - x**z
        E = 1 + C
        Z = one
        determinant = 1 - (L - C) - S * E
    else:
        w = x ** (m + 1)
        gamma = w / (1 - w) - (1 - x) * r.cones(2, m + 2)
        L = x * w * (1 + gamma)
        K = (L - x * gamma) / (1 - x)
        # All three are multiplied by the denominator of U, whose zeros would be their poles.
        U_numerator, U_denominator = _U(r, m)
        E = U_numerator + L * U_denominator
        Z = U_denominator * (1 + gamma - x * K) - U_numerator * gamma
        determinant = Z * (1 + w * K) - E * w * (1 + gamma)
    closing_zeros = x * (1 - x**z) / (1 - x)
    return MeetSystem((E - determinant + Z * closing_zeros) / (1 - x), determinant)


def _U(r: Ring[Element], m: int) -> tuple[Element, Element]:
    """Return, as a quotient, the sequences of factors 01^b, 0 < b < m, in which neighbours have b + b' >= m.

    From the middle outwards, each small b meets none of the letters so far, and each large b meets all of
    them.
    """
    numerator = denominator = r.x**0
    for small in track(range(m // 2, 0, -1), m // 2, "letters"):
        if 2 * small < m:
            numerator = numerator + denominator * r.x ** (small + 1)
        denominator = r.positive(denominator - numerator * r.x ** (m - small + 1))
    return numerator, denominator


def meet_numerator(r: Ring[Element]) -> Element:
    """The numerator of the meet-irreducibles."""
    return r.once(meet_system).numerator


def meet_determinant(r: Ring[Element]) -> Element:
    """The denominator of the meet-irreducibles."""
    return r.once(meet_system).determinant
