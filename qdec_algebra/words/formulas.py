"""The counts, each written once, in building blocks that every ring in this package provides.

The names are those of Baril, Hassler and Kirgizov, *Enumeration in the lattice of q-decreasing words*.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

from ..arguments import choice
from ..progress import track
from .slope import Slope


class Formula(NamedTuple):
    """The series numerator / (product of the denominators).

    The first denominator is positive up to the dominant pole, and no further; ``order`` says how often it divides.
    ``degree`` gives about the degree of the closed form at a rational slope.
    """

    numerator: Callable[["Ring"], Any]
    denominators: tuple[Callable[["Ring"], Any], ...] = ()
    degree: Callable[[Slope], int] = lambda slope: slope.size + 1

    @property
    def order(self) -> int:
        """The order of the dominant pole."""
        return self.denominators.count(self.denominators[0])


class Ring(ABC):
    """Somewhere to evaluate a formula. Its elements have + - * / and integer powers."""

    def __init__(self, slope: Slope, x: Any) -> None:
        self.slope, self.x = slope, x

    @abstractmethod
    def cones(self, first: int, lowered: int) -> Any:
        """Return the continued-fraction sum for D from the term ``first`` on, divided by x^``lowered``."""

    @abstractmethod
    def section(self, weights: Callable[["Ring"], Any], base: int) -> Any:
        """Return the sum of g_b x^(b + z(b)), where g = weights(ring), g_0 = 0 and 0 <= g_b <= (b + 1) base^b."""

    def positive(self, value: Any) -> Any:
        """Return ``value``, which is to divide. A ring of numbers checks here that the quotient converges."""
        return value

    def value(self, formula: Formula) -> Any:
        """Return the series that a formula stands for."""
        result = formula.numerator(self)
        for denominator in formula.denominators:
            result = result / denominator(self)
        return result

    @cached_property
    def D(self) -> Any:
        """The prime factors 0^a 1^b, with a >= z(b)."""
        return self.cones(0, 0)

    @cached_property
    def meet_system(self) -> tuple[Any, Any]:
        """The numerator and the denominator of the meet-irreducibles."""
        return _meet_system(self)


def A(r: Ring) -> Any:
    """The coverings below 1^m."""
    return r.x / (1 - r.x) + r.D


def B(r: Ring) -> Any:
    """The coverings below a prime factor."""
    return r.section(lambda s: s.x / (1 - s.x) + s.x * A(s), 1) / (1 - r.x)


def P(r: Ring) -> Any:
    """The intervals below a prime factor."""
    return r.section(lambda s: s.x * (1 + s.value(WORDS)) / (1 - s.x), 2) / (1 - r.x)


def _one_minus_D(r: Ring) -> Any:
    return 1 - r.D


def _one_minus_P(r: Ring) -> Any:
    return 1 - P(r)


def _meet_system(r: Ring) -> tuple[Any, Any]:
    """Solve the letter system; docs/mathematics.md derives it.

    Sequences of factors number every/det, and those that end with slack 0 number closed/det.
    """
    x = r.x
    if r.slope.value == 0:
        return x / (1 - x) ** 2, x**0
    z, m = r.slope.zeros(1), r.slope.longest_short_factor()
    if m == 0:
        tight_over_x = (1 - x) * r.cones(0, 1)
        tight, slack = x * tight_over_x, tight_over_x - x**z
        every, closed = 1 + slack, x**0
        det = 1 - (x ** (z + 1) / (1 - x) - tight - slack) - tight * every
    else:
        w = x ** (m + 1)
        free = w / (1 - w) - (1 - x) * r.cones(2, m + 2)
        loose = x * w * (1 + free)
        loosest = (loose - x * free) / (1 - x)
        walks = _short_walks(r, m)
        every, closed = walks + loose, 1 - (walks - 1) * free - x * loosest
        det = closed * (1 + w * loosest) - every * w * (1 + free)
    trailing_zeros = x * (1 - x**z) / (1 - x)
    return (every - det + closed * trailing_zeros) / (1 - x), det


def _short_walks(r: Ring, m: int) -> Any:
    """Return the sequences of factors 01^b, 0 < b < m, in which neighbours have b + b' >= m.

    From the middle outwards, each small b meets none of the letters so far, and each large b meets all of them.
    """
    above = below = r.x**0
    for small in track(range(m // 2, 0, -1), m // 2, "letters"):
        if 2 * small < m:
            above = above + below * r.x ** (small + 1)
        below = r.positive(below - above * r.x ** (m - small + 1))
    return above / below


def _section_degree(slope: Slope) -> int:
    return slope.size * (slope.size + 2)


WORDS = Formula(lambda r: 1 / (1 - r.x) ** 2, (_one_minus_D,))
COVERINGS = Formula(
    lambda r: (A(r) * (1 - r.D) + B(r) / (1 - r.x)) / (1 - r.x), (_one_minus_D, _one_minus_D), _section_degree
)
INTERVALS = Formula(lambda r: 1 / (1 - r.x) ** 3, (_one_minus_P, _one_minus_D), _section_degree)
JOIN_IRREDUCIBLES = Formula(lambda r: r.x / (1 - r.x) ** 2, degree=lambda _: 2)
MEET_IRREDUCIBLES = Formula(
    lambda r: r.meet_system[0],
    (lambda r: r.meet_system[1],),
    lambda slope: 2 * slope.size + slope.longest_short_factor() ** 2 // 2,
)

COUNTS = {
    "words": WORDS,
    "coverings": COVERINGS,
    "intervals": INTERVALS,
    "join-irreducibles": JOIN_IRREDUCIBLES,
    "meet-irreducibles": MEET_IRREDUCIBLES,
}
BLOCKS = {
    "prime-factors": Formula(lambda r: r.D),
    "top-coverings": Formula(A),
    "prime-coverings": Formula(B, degree=_section_degree),
    "prime-intervals": Formula(P, degree=_section_degree),
}


def count_name(what: object) -> str:
    """Return the name of one of the five counts, given with a hyphen or an underscore."""
    return choice(what.replace("_", "-") if isinstance(what, str) else what, "the count", COUNTS)
