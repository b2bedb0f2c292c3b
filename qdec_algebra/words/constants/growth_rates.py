"""Growth rates and leading constants, proved without any generating function in hand."""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress

from flint import arb, fmpz

from ... import limits
from ...arithmetic.balls import GUARD_BITS, bits_of, digits_of, flint_settings
from ...arithmetic.growth import bits_at
from ...asymptotics.analytic import CertificateFailed
from ...asymptotics.dominant import DominantPoles
from ...errors import short_repr
from ...reals.rounding import BallOrRational, certify
from ..rings import count_routes
from ..rings.ball_ring import BallRing, WeightBound
from ..rings.jets import Diverges, Jet
from ..rings.ring import Formula
from ..rings.series_ring import SeriesRing
from ..slope import Slope
from .continuation import Continuation
from .critical_points import Critical, enclose, locate

# Weights that take more than this are computed again for each sum, and never held.
_KEPT_BYTES = 1 << 25


class Constants:
    """The poles of formulas at one slope q > 0, and the weights of their sections."""

    def __init__(self, slope: Slope) -> None:
        self.slope = slope
        self.scale = slope.zeros(1).bit_length()
        limits.require_at_most(self.scale, "SMALL_Q_BITS", "the number of bits in 1/q", "use a larger q")
        self.rough_bits = GUARD_BITS + 40 + 2 * self.scale
        self._majorants: dict[Formula, WeightBound] = {}
        self._ring: SeriesRing | None = None

    def _critical(self, formula: Formula) -> Critical:
        def critical(x: arb, derivative: bool) -> Jet:
            return formula.denominators[0](BallRing(self.slope, x, derivative, self))

        return critical

    def rough_pole(self, formula: Formula, spare: int = 0) -> arb:
        """Return a point near the dominant pole, unproved."""
        for limit in formula.constant_limits:
            limit.require(self.slope, "use a smaller q")
        with flint_settings(prec=self.rough_bits + spare):
            return locate(self._critical(formula), self.scale)

    def growth_and_constant(
        self, formula: Formula, digits: int, constant: bool = True
    ) -> list[BallOrRational]:
        """Return enclosures of the growth rate and, if asked, of the leading constant."""
        critical = self._critical(formula)
        window = bits_at(formula.bytes_per_square_digit, (digits // self.slope.zeros(1)) ** 2)
        limits.require_memory(window, f"these constants to {short_repr(digits)} digits")

        def compute(bits: int) -> tuple[list[BallOrRational], None]:
            spare = bits - bits_of(digits)
            start = self.rough_pole(formula, spare - GUARD_BITS - 2 * self.scale)
            pole = enclose(critical, start, bits, spare, self.scale)
            if not constant:
                return [1 / pole], None
            # Near the pole the critical series is -rate * (1 - x/pole), and 1/(1 - x/pole)^k has the terms
            # n^(k-1)/(k-1)! / pole^n.
            ring = BallRing(self.slope, pole, False, self)
            regular = formula.numerator(ring)
            for denominator in formula.denominators[formula.order :]:
                regular = regular / ring.once(denominator)
            rate = critical(pole, True).rate
            return [
                1 / pole,
                regular.value / (-rate) ** formula.order / math.factorial(formula.order - 1),
            ], None

        values, _ = certify(compute, digits, 2 * self.scale)
        return values

    def majorant(self, weights: Formula) -> WeightBound:
        """No term of a series without negative terms is above its sum, at any point where that converges."""
        if weights not in self._majorants:
            with flint_settings(prec=self.rough_bits):
                pole = self.rough_pole(weights) if weights.denominators else arb(1)
                try:
                    self._majorants[weights] = self._sum_at(weights, pole - pole**2 / 32)
                except Diverges:  # the weights hold a section, whose own majorant stands at that point
                    self._majorants[weights] = self._sum_at(weights, pole * 13 / 16)
        return self._majorants[weights]

    def _sum_at(self, weights: Formula, point: arb) -> WeightBound:
        radius = point.mid()
        return WeightBound(BallRing(self.slope, radius, False, self).value(weights).value.abs_upper(), radius)

    def terms(self, weights: Formula, count: int, fall: float) -> Iterable[fmpz | int | arb]:
        """Return the first weights, and perhaps more."""
        rate = -math.log2(float(self.majorant(weights).radius)) if weights.denominators else 0
        if count * count * rate / 16 > _KEPT_BYTES:
            return self._streamed(weights, count, fall, rate)
        if self._ring is None or self._ring.length < count:
            self._ring = SeriesRing(self.slope, count + count // 4 + 50)  # the next call wants more
            self._ring.weight_ring = self._ring
        return map(self._ring.value(weights).poly.__getitem__, range(count))

    def _streamed(self, weights: Formula, count: int, fall: float, rate: float) -> Iterator[fmpz | int | arb]:
        """Yield weights without holding them.

        Late weights are needed to few digits, so their asymptotic expansion replaces them. That saves most of
        the memory.
        """
        exact = count
        if weights.cone_divisions == 1 and not weights.dense_denominators:
            with suppress(CertificateFailed):
                poles = DominantPoles(Continuation(weights, self).quotient(), 1, find_next=True)
                constant, growth, _ = poles.bound()
                # The error in the term b falls by this many more bits than the term itself.
                exact = int(count * fall / (fall + rate - math.log2(float(growth)) - 0.05)) + 100
        yield from count_routes.terms(weights, self.slope, min(exact, count), None, lambda: rate).integers()
        if exact >= count:
            return
        bits = int((count - exact) * fall) + 1000
        with flint_settings(prec=bits):
            pole_growth, leading = map(arb, self.growth_and_constant(weights, digits_of(bits)))
            leading *= pole_growth**exact
        for b in range(exact, count):
            with flint_settings(prec=GUARD_BITS):
                error = arb(0, (constant * arb(growth) ** b).abs_upper())
            with flint_settings(prec=int((count - b) * fall) + 1000):
                weight = leading + error
                leading *= +pole_growth
            yield weight
