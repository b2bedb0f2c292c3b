"""The formulas over rational functions, for a rational slope."""

from collections.abc import Callable
from typing import Any

from flint import fmpz_poly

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
        terms = (sign * x**shift / ((1 - x**s) * (1 - x**t)) for sign, shift, s, t in self.slope.cones(first, lowered))
        return sum(terms, RationalGF(0))

    def section(self, weights: Callable[[Ring], Any], base: int) -> RationalGF:
        q = self.slope.value
        if not q:
            return RationalGF(0)
        return RationalGF._reduced(*sections.transform(weights(self)._pair, int(q.p), int(q.q), self.slope.strict))


class _FixedCones(RationalRing):
    """Puts a number for the sum of cones, and notes which sum it was asked for."""

    def __init__(self, slope: Slope, number: int) -> None:
        super().__init__(slope)
        self.number, self.asked = number, (0, 0)

    def cones(self, first: int, lowered: int) -> RationalGF:
        self.asked = first, lowered
        return RationalGF(self.number)


def meet_denominator(slope: Slope) -> tuple[tuple[int, int], list[fmpz_poly], fmpz_poly]:
    """Write the meet system's determinant as (c_0 + c_1 F + c_2 F^2)/e, from its values at F = -1, 0 and 1.

    Return the arguments that give the sum of cones F, the polynomials c_k, and e.
    """
    rings = [_FixedCones(slope, number) for number in (-1, 0, 1)]
    low, middle, high = (ring.meet_system[1] for ring in rings)
    parts, common = [middle, (high - low) / 2, (high + low) / 2 - middle], RationalGF(1)
    for part in parts:
        common *= (part * common).denom()
    return rings[0].asked, [(part * common).numer() for part in parts], common.numer()
