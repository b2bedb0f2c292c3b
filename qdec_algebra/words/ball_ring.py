"""The formulas over balls with a derivative, with every tail bounded."""

import math
from collections.abc import Callable
from typing import Any

from flint import arb, ctx, fmpq

from .. import limits
from ..arithmetic.balls import flint_settings, magnitude
from ..progress import track
from ..reals.rounding import Imprecise
from .formulas import Ring
from .series_ring import SeriesRing
from .slope import Slope


class Diverges(Imprecise):
    """A series was not proved to converge at x."""


class Jet:
    """The value f(x) with x f'(x). A derivative that is not wanted is 0 throughout, and costs nothing."""

    __slots__ = ("rate", "value")

    def __init__(self, value: arb, rate: Any = 0) -> None:
        self.value, self.rate = value, rate

    def __add__(self, other: "Jet | int") -> "Jet":
        if isinstance(other, int):
            return Jet(self.value + other, self.rate)
        return Jet(self.value + other.value, self.rate + other.rate)

    __radd__ = __add__

    def __sub__(self, other: "Jet | int") -> "Jet":
        return self + (-other if isinstance(other, int) else Jet(-other.value, -other.rate))

    def __rsub__(self, other: int) -> "Jet":
        return Jet(other - self.value, -self.rate)

    def __mul__(self, other: "Jet") -> "Jet":
        return Jet(self.value * other.value, self.rate * other.value + self.value * other.rate)

    def positive(self) -> "Jet":
        """Return the jet if it is proved positive."""
        if not self.value > 0:
            raise Diverges
        return self

    def __truediv__(self, other: "Jet") -> "Jet":
        # Each divisor is 1 minus a series of non-negative terms, so the quotient converges just where it is positive.
        value = self.value / other.positive().value
        return Jet(value, (self.rate - value * other.rate) / other.value)

    def __rtruediv__(self, other: int) -> "Jet":
        return Jet(arb(other)) / self

    def __pow__(self, exponent: int) -> "Jet":
        value = self.value**exponent
        return Jet(value, value * exponent * (self.rate / self.value))


class BallRing(Ring):
    """Elements are :class:`Jet` at a ball inside (0, 1). Every tail that is cut off is bounded and added as error."""

    def __init__(self, slope: Slope, x: arb, derivative: bool, weights: dict[Any, list[Any]]) -> None:
        if not (x > 0 and x < 1):
            raise Diverges
        super().__init__(slope, Jet(x, x if derivative else 0))
        self.derivative, self.weights, self.bits = derivative, weights, ctx.prec

    def positive(self, value: Jet) -> Jet:
        return value.positive()

    def cones(self, first: int, lowered: int) -> Jet:
        """The cones are nested, so the sum from any one on, and its derivative, are bounded by that cone's."""
        x, total = self.x.value, Jet(arb(0))
        powers, ratios = {0: arb(1), 1: x}, dict[int, arb]()
        with flint_settings(prec=64 + max(0, -magnitude(1 - x))):
            top = x.upper()
            decay, gap = top.log(), 1 - top
            reach = (
                2 * gap.log() - self.bits * arb.const_log2()
            ) / decay  # chooses the cut; the bound holds for any

        def ratio(s: int, before: int) -> arb:
            """Return x^s/(1 - x^s); the powers follow the recurrence of the continued fraction."""
            if s not in ratios:
                steps, rest = divmod(s, before)
                if s not in powers:
                    powers[s] = (
                        powers[before] ** steps * powers[rest] if {before, rest} <= powers.keys() else x**s
                    )
                ratios[s] = powers[s] / (1 - powers[s])
            return ratios[s]

        scale = x**-lowered
        for sign, shift, s, t in self.slope.cones(first, lowered):
            if not shift < reach:
                with flint_settings(prec=64):
                    bound = (decay * shift).exp() / gap**2
                    tail = Jet(
                        arb(0, bound.upper()), arb(0, (bound * 2 * (s + t) / gap).upper()) * self.derivative
                    )
                return total + tail
            u, v = ratio(s, 1), ratio(t, s)
            term = u * v * scale * sign
            total += Jet(term, term * (shift + s * u + t * v) if self.derivative else 0)
        return total

    def terms_to_sum(self, fall: float) -> int:
        """Return where to cut a sum whose terms each lose that many bits."""
        return int((self.bits + 40) / fall) + 2

    def section(self, weights: Callable[[Ring], Any], base: int) -> Jet:
        """Sum the first terms in blocks that share their powers of x, at a precision that falls with the terms."""
        x, probe = self.x.value, 1 << 12
        step = fmpq(self.slope.zeros(probe) - 1, probe) + 1  # b + z(b) >= step * b
        with flint_settings(prec=64 + max(0, -magnitude(1 - x)) + step.height_bits()):
            ratio = (base * x.upper() ** arb(step)).upper()
            if not ratio < fmpq(15, 16):  # far beyond any pole, where the ratio is at most 2/3 or so
                raise Diverges
            fall = min(
                -float(ratio.log()) / math.log(2), self.bits
            )  # chooses the cut; the bound below holds for any
            count = self.terms_to_sum(fall)
            # Past the cut, the sum of (b + 1) b ratio^b is at most this.
            tail = 2 * (count + 1) ** 2 * ratio**count / (1 - ratio) ** 3
        if len(self.weights.get(weights.__code__, ())) < count:
            kept = count + count // 64 + 200  # the next call wants a few more
            limits.require_memory(kept * (200 + kept * (base - 1) // 4), f"a sum of {count} terms")
            poly = weights(SeriesRing(self.slope, kept)).poly
            self.weights[weights.__code__] = [poly[b] for b in range(kept)]
        terms, slope = self.weights[weights.__code__], self.slope.up_to(count * (int(step.ceil()) + 2))
        value, rate = arb(0, tail.upper()), arb(0, (tail * (step + 2)).upper())
        size, table, lead, at = math.isqrt(count) + 1, {0: arb(1)}, arb(1), 0
        for start in track(range(1, count, size), count // size + 1, "summing"):
            with flint_settings(prec=max(self.bits + 40 - int(start * fall), 64) + step.ceil().bit_length()):
                origin = start + slope.zeros(start)
                lead, at = lead * (+x) ** (origin - at), origin
                block, moment, before = arb(0), arb(0), 0
                for b in range(start, min(start + size, count)):
                    offset = b + slope.zeros(b) - origin
                    if offset not in table:
                        with flint_settings(prec=self.bits):
                            table[offset] = table[before] * x ** (offset - before)
                    term, before = +table[offset] * terms[b], offset
                    block += term
                    moment += term * (origin + offset) if self.derivative else 0
                block, moment = block * lead, moment * lead
            value, rate = value + block, rate + moment
        return Jet(value, rate if self.derivative else 0)
