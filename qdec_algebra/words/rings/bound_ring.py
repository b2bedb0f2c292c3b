"""The formulas over bounds on the sum of |g_n| y^n, which bound every coefficient and every tail."""

from flint import arb

from ..slope import Slope
from .ball_ring import WeightSource, least_step
from .jets import Diverges
from .ring import Formula, Ring


class NormBound:
    """A series with its ``value`` at y, as far as that is known, and a bound on its ``norm`` there."""

    def __init__(self, value: arb, norm: arb) -> None:
        self.value = value
        self.norm = norm

    @classmethod
    def of(cls, other: "NormBound | int") -> "NormBound":
        """Return a constant as a series."""
        return cls(arb(other), arb(abs(other))) if isinstance(other, int) else other

    @classmethod
    def at_most(cls, norm: arb) -> "NormBound":
        """Return a series of which only the norm is known. Nothing can be divided by it."""
        return cls(arb(0, norm.abs_upper()), norm)

    def __add__(self, other: "NormBound | int") -> "NormBound":
        other = NormBound.of(other)
        return NormBound(self.value + other.value, self.norm + other.norm)

    __radd__ = __add__

    def __sub__(self, other: "NormBound | int") -> "NormBound":
        other = NormBound.of(other)
        return NormBound(self.value - other.value, self.norm + other.norm)

    def __rsub__(self, other: int) -> "NormBound":
        return NormBound.of(other) - self

    def __mul__(self, other: "NormBound") -> "NormBound":
        return NormBound(self.value * other.value, self.norm * other.norm)

    def __truediv__(self, other: "NormBound") -> "NormBound":
        # The reciprocal of a divisor has no negative term, so its norm is its value.
        if not other.value > 0:
            raise Diverges
        return NormBound(self.value / other.value, self.norm / other.value)

    def __rtruediv__(self, other: int) -> "NormBound":
        return NormBound.of(other) / self

    def __pow__(self, exponent: int) -> "NormBound":
        return NormBound(self.value**exponent, self.norm**exponent)


class BoundRing(Ring[NormBound]):
    """Elements are bounds at a point 0 < y < 1. ``limit`` notes up to where those met so far would hold."""

    def __init__(self, slope: Slope, y: arb, weights: WeightSource) -> None:
        super().__init__(slope, NormBound(y, y))
        self.weights = weights
        self.limit = arb(1)

    def cones(self, first: int, lowered: int) -> NormBound:
        # The cones are nested and alternate, so their sum counts a part of the first.
        y = self.x.value
        cone = next(self.slope.cones(first, lowered), None)
        return NormBound.at_most(arb(0) if cone is None else y**cone.shift / (1 - y) ** 2)

    def section(self, weights: Formula) -> NormBound:
        bound, radius = self.weights.majorant(weights)
        step = arb(least_step(self.slope))
        self.limit = min(self.limit, (radius ** (1 / step)).lower())
        ratio = self.x.value**step / radius
        if not ratio < 1:
            raise Diverges
        return NormBound.at_most(bound * ratio / (1 - ratio))
