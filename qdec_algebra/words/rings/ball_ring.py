"""The formulas over balls with a derivative, with every tail bounded."""

import math
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple, Protocol

from flint import arb, ctx, fmpq, fmpz

from ...arithmetic.balls import GUARD_BITS, flint_settings, magnitude
from ...support.progress import track
from ..slope import Slope
from .jets import Diverges, Jet
from .ring import Formula, Ring

# Bits by which a tail, or the rounding of a late term, stays below the working precision.
_MARGIN_BITS = 40


class WeightBound(NamedTuple):
    """No weight g_b is above ``bound`` / ``radius``^b."""

    bound: arb
    radius: arb


class WeightSource(Protocol):
    """Knows the weights of the sections at one slope."""

    def majorant(self, weights: Formula) -> WeightBound: ...

    def terms(self, weights: Formula, count: int, fall: float) -> Iterable[fmpz | int | arb]:
        """Yield ``count`` weights. In the sum, the term b needs ``fall`` * b bits fewer than the first."""


def least_step(slope: Slope) -> fmpq:
    """Return a fraction s with sb <= b + z(b) <= (s + 2)b for all b >= 1.

    Both follow from b/q <= z(b) <= b/q + 1, used at b and at the probe.
    """
    probe = 1 << 12
    return 1 + fmpq(slope.zeros(probe) - 1, probe)


class BallRing(Ring[Jet]):
    """Elements are values at a ball inside (0, 1).

    Every tail that is cut off is bounded and added as error.
    """

    def __init__(self, slope: Slope, x: arb, derivative: bool, weights: WeightSource) -> None:
        if not (x > 0 and x < 1):
            raise Diverges
        super().__init__(slope, Jet(x, x if derivative else None))
        self.derivative = derivative
        self.weights = weights
        self.bits = ctx.prec
        # A bound needs few bits, beyond those that tell x from 1.
        self._bound_bits = GUARD_BITS + max(0, -magnitude(1 - x))
        self._powers = {0: arb(1), 1: x}

    def positive(self, value: Jet) -> Jet:
        return value.positive()

    def _geometric(self, s: int, before: int) -> arb:
        """Return x^s/(1 - x^s). The powers follow the recurrence of the continued fraction."""
        powers = self._powers
        if s not in powers:
            steps, rest = divmod(s, before)
            if before in powers and rest in powers:
                powers[s] = powers[before] ** steps * powers[rest]
            else:
                powers[s] = self.x.value**s
        return powers[s] / (1 - powers[s])

    def cones(self, first: int, lowered: int) -> Jet:
        x = self.x.value
        with flint_settings(prec=self._bound_bits):
            decay = x.upper().log()
            gap = 1 - x.upper()
            # This only chooses the cut. The bound holds for any.
            reach = (2 * gap.log() - self.bits * arb.const_log2()) / decay
        value = rate = arb(0)
        v = None
        scale = x**-lowered
        for sign, shift, s, t in self.slope.cones(first, lowered):
            if not shift < reach:
                # The cones are nested and alternate, so their sum from this one on counts a part of this one.
                # That is at most x^shift/(1 - x)^2, and each of its three factors adds at most its share of
                # the rate.
                with flint_settings(prec=self._bound_bits):
                    tail = (decay * shift).exp() / gap**2
                    tail_rate = tail * 2 * (s + t) / gap
                value += arb(0, tail.abs_upper())
                rate += arb(0, tail_rate.abs_upper())
                break
            u = self._geometric(s, 1) if v is None else v
            v = self._geometric(t, s)
            term = u * v * scale * sign
            value += term
            if self.derivative:
                rate += term * (shift + s * u + t * v)
        return Jet(value, rate if self.derivative else None)

    def terms_to_sum(self, fall: float, head_start: int) -> int:
        """Return where to cut a sum whose terms start at that many bits, and each lose ``fall`` bits."""
        return int((self.bits + _MARGIN_BITS + head_start) / fall) + 2

    def section(self, weights: Formula) -> Jet:
        bound, radius = self.weights.majorant(weights)
        step = least_step(self.slope)
        with flint_settings(prec=self._bound_bits + step.height_bits()):
            # The term b is at most bound * ratio^b.
            ratio = (self.x.value.upper() ** arb(step) / radius).upper()
            if not ratio < 1 - radius / 8:  # a sum this slow means that x lies far beyond the pole
                raise Diverges
            # These only choose the cut and the precisions. The bounds hold for any.
            fall = min(-float(ratio.log()) / math.log(2), self.bits)
            head_start = max(magnitude(bound), 0)
            count = self.terms_to_sum(fall, head_start)
            # From b = count on, the sum of ratio^b, and that of (step + 2) b ratio^b, are at most these.
            tail = bound * ratio**count / (1 - ratio)
            tail_rate = tail * (step + 2) * (count + 1) / (1 - ratio)
        head = self._head(
            weights, count, fall, self.bits + _MARGIN_BITS + head_start + step.ceil().bit_length()
        )
        rate = head.rate + arb(0, tail_rate.abs_upper())
        return Jet(head.value + arb(0, tail.abs_upper()), rate if self.derivative else None)

    def _head(self, weights: Formula, count: int, fall: float, bits: int) -> Jet:
        """Sum the terms 0 < b < count in batches that share their powers of x, at a falling precision."""
        x = self.x.value
        line = self.slope.up_to(count * (int(least_step(self.slope).ceil()) + 2)).line
        terms = iter(self.weights.terms(weights, count, fall))
        next(terms)  # g_0 has no factor
        size = min(math.isqrt(count) + 1, 200)
        powers = {0: arb(1)}
        value = rate = arb(0)
        lead = arb(1)
        lead_exponent = 0
        for start in track(range(1, count, size), count // size + 1, "summing"):
            batch_weights = list(islice(terms, min(size, count - start)))
            origin = line.position(start)
            offsets = [line.position(start + k) - origin for k in range(len(batch_weights))]
            for before, offset in zip(offsets, offsets[1:]):
                if offset not in powers:
                    powers[offset] = powers[before] * x ** (offset - before)
            with flint_settings(
                prec=max(bits - int(start * fall), GUARD_BITS + line.position(1).bit_length())
            ):
                lead *= (+x) ** (origin - lead_exponent)
                lead_exponent = origin
                batch = moment = arb(0)
                for weight, offset in zip(batch_weights, offsets):
                    term = +powers[offset] * weight  # the plus rounds the power first
                    batch += term
                    if self.derivative:
                        moment += term * (origin + offset)
                batch *= lead
                moment *= lead
            value += batch
            rate += moment
        return Jet(value, rate)
