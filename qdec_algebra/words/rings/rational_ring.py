"""The formulas over rational functions, for a rational slope."""

from ...algebra.rational import RationalGF, fraction_of, from_lowest_terms
from ...definitions.formulas import operations
from ..slope import Slope
from .ring import Formula, Ring


class RationalRing(Ring[RationalGF]):
    """Elements are whole generating functions."""

    def __init__(self, slope: Slope) -> None:
        super().__init__(slope, RationalGF([0, 1]))

    def cones(self, first: int, lowered: int) -> RationalGF:
        x = self.x
        total = RationalGF(0)
        for sign, shift, s, t in self.slope.cones(first, lowered):
            total += sign * x**shift / ((1 - x**s) * (1 - x**t))
        return total

    def section(self, weights: Formula) -> RationalGF:
        if not self.slope.value:
            return RationalGF(0)
        g = self.value(weights)
        g -= g[0]
        line = self.slope.line
        return from_lowest_terms(*operations.transform(fraction_of(g), line.c, line.d, self.slope.strict))
