"""The formulas over rational functions, for a rational slope."""

from collections.abc import Callable
from typing import Any

from ..algebra import sections
from ..algebra.rational import RationalGF
from .formulas import COVERINGS, INTERVALS, MEET_IRREDUCIBLES, B, Formula, P, Ring
from .slope import Slope


class RationalRing(Ring):
    """Elements are :class:`RationalGF`."""

    def __init__(self, slope: Slope) -> None:
        super().__init__(slope, RationalGF([0, 1]))

    def cones(self, first: int, lowered: int) -> RationalGF:
        x = self.x
        terms = (sign * x**shift / ((1 - x**s) * (1 - x**t)) for sign, shift, s, t in self.slope.cones(first, lowered))
        return sum(terms, RationalGF(0))

    def section(self, weights: Callable[[Ring], Any], base: int) -> RationalGF:
        q = self.slope.value
        if not q:
            return RationalGF(0)
        return RationalGF(*sections.moved(weights(self)._pair, int(q.p), int(q.p + q.q), lambda b: b + self.slope.zeros(b)))


def degree_estimate(formula: Formula, slope: Slope) -> int:
    """Return about the degree of a closed form, without making it."""
    if not slope.value:
        return 1
    size = int(slope.value.p + slope.value.q)
    if formula is MEET_IRREDUCIBLES:
        return 2 * size + slope.longest_short_factor() ** 2 // 2
    has_section = formula in (COVERINGS, INTERVALS) or formula.numerator in (B, P)
    return size * (size + 2) if has_section else size
