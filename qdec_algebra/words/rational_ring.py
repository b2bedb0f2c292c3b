"""The formulas over rational functions, for a rational slope."""

from collections.abc import Callable
from typing import Any

from ..algebra import sections
from ..algebra.rational import RationalGF
from .formulas import Ring
from .slope import Slope


class RationalRing(Ring):
    """Elements are :class:`RationalGF`."""

    def __init__(self, slope: Slope) -> None:
        super().__init__(slope, RationalGF([0, 1]))

    def cones(self, first: int, lowered: int) -> RationalGF:
        x = self.x
        terms = (
            sign * x**shift / ((1 - x**s) * (1 - x**t))
            for sign, shift, s, t in self.slope.cones(first, lowered)
        )
        return sum(terms, RationalGF(0))

    def section(self, weights: Callable[[Ring], Any], base: int) -> RationalGF:
        q = self.slope.value
        if not q:
            return RationalGF(0)
        return RationalGF._reduced(
            *sections.transform(weights(self)._pair, int(q.p), int(q.q), self.slope.strict)
        )
