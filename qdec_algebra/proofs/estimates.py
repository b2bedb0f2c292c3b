"""A sequence as a sum of terms p(n) g^n, where each coefficient of p is a ball that may vary with n.

A wave and an error bound are both such terms, with a ball around 0. Sums, shifts and products keep the form.
Everything runs at the working precision.
"""

from typing import NamedTuple

from flint import arb, arb_poly, fmpq, fmpq_poly

from ..arithmetic.balls import as_fmpq, as_fraction
from ..asymptotics.expansion import Expansion
from ..reals.certified import CertifiedReal, short_fraction, value_of
from ..reals.decimals import rounded_down, rounded_up
from ..reals.operands import enclosure_of
from ..reals.rounding import InsufficientPrecision

# The significant digits of the numbers in a bound.
_DIGITS = 3


class Rate(NamedTuple):
    """A positive growth rate: a fraction times irrational rates, which are given by their numbers."""

    fraction: fmpq
    factors: tuple[int, ...] = ()

    def times(self, other: "Rate") -> "Rate":
        return Rate(self.fraction * other.fraction, tuple(sorted(self.factors + other.factors)))

    def raised(self, exponent: int) -> "Rate":
        return Rate(self.fraction**exponent, tuple(sorted(self.factors * exponent)))


class Rates:
    """Numbers the irrational growth rates, so that one which occurs twice is known to be the same."""

    def __init__(self) -> None:
        self._reals: list[CertifiedReal] = []

    def of(self, real: CertifiedReal) -> Rate:
        """Return the rate that a real stands for."""
        value = value_of(real)
        if isinstance(value, fmpq):
            return Rate(value)
        origin = enclosure_of(real).origin
        for k, known in enumerate(self._reals):
            other = enclosure_of(known).origin
            if origin and other and (origin.is_same_as(other) or origin.known_sign(other) == 0):
                return Rate(fmpq(1), (k,))
        self._reals.append(real)
        return Rate(fmpq(1), (len(self._reals) - 1,))

    def real(self, number: int) -> CertifiedReal:
        """Return the irrational rate that has a number."""
        return self._reals[number]

    def ball(self, rate: Rate) -> arb:
        """Return the value of a rate."""
        value = arb(rate.fraction)
        for k in rate.factors:
            value *= _as_printed(self._reals[k])
        return value


class Atom(NamedTuple):
    """The term of a named sequence at the index ``step`` * n + ``shift``."""

    name: str
    step: int
    shift: int


class Premise(NamedTuple):
    """An expansion on which an estimate rests."""

    #: What is expanded: a named sequence, the coefficient of some atoms, or else the estimated sequence.
    subject: str | tuple[Atom, ...] | None
    expansion: Expansion


class Fading(NamedTuple):
    """The sum of K_j n^j t^n. It bounds what one smaller rate may take away from the leading term."""

    rate: Rate
    #: The number t < 1, which is at least that rate over the leading one.
    ratio: fmpq
    #: K_0, K_1, and so on.
    coefficients: list[fmpq]


class LowerBound(NamedTuple):
    """For n >= ``start``, sign * a(n) / g^n is at least c n^k - (sum of C_j n^j, j < k) - (fading terms).

    All its numbers are short decimals. From ``threshold`` on, it is positive and rises when divided by n^k.
    """

    sign: int
    #: The rate g.
    growth: Rate
    #: C_0, ..., C_(k-1), and then c.
    coefficients: list[fmpq]
    fading: list[Fading]
    start: int
    threshold: int
    rates: Rates
    premises: tuple[Premise, ...]


class Estimate(NamedTuple):
    """For each n >= ``start``, a(n) lies in the sum of ``terms[g]``(n) g^n."""

    terms: dict[Rate, arb_poly]
    start: int
    rates: Rates
    premises: tuple[Premise, ...] = ()

    @classmethod
    def of(cls, expansion: Expansion, rates: Rates) -> "Estimate":
        """Return what an expansion says."""
        estimate = cls({}, expansion.start, rates, (Premise(None, expansion),))
        for term in expansion.terms:
            amplitude = _as_printed(term.amplitude)
            if term.angle:
                amplitude = _around_zero(amplitude)
            estimate._add(rates.of(term.growth), arb_poly([0] * term.power + [amplitude]))
        if expansion.error_constant:
            error = _around_zero(arb(as_fmpq(expansion.error_constant)))
            estimate._add(Rate(as_fmpq(expansion.error_growth)), arb_poly([error]))
        return estimate

    def _add(self, rate: Rate, poly: arb_poly) -> None:
        self.terms[rate] = self.terms.get(rate, arb_poly([])) + poly

    def plus(self, other: "Estimate") -> "Estimate":
        """Return the sum."""
        total = Estimate(dict(self.terms), max(self.start, other.start), self.rates)
        for rate, poly in other.terms.items():
            total._add(rate, poly)
        return total

    def times(self, other: "Estimate") -> "Estimate":
        """Return the product, term by term."""
        product = Estimate({}, max(self.start, other.start), self.rates)
        for rate, poly in self.terms.items():
            for other_rate, other_poly in other.terms.items():
                product._add(rate.times(other_rate), poly * other_poly)
        return product

    def at(self, step: int, shift: int) -> "Estimate":
        """Return the estimate of a(step * n + shift), for step >= 1."""
        moved = Estimate({}, max(0, -((shift - self.start) // step)), self.rates)
        for rate, poly in self.terms.items():
            moved._add(rate.raised(step), poly(arb_poly([shift, step])) * self.rates.ball(rate) ** shift)
        return moved

    def _leading_rate(self) -> Rate:
        return max(self.terms, key=lambda rate: self.rates.ball(rate).mid(), default=Rate(fmpq(1)))

    def _ratios(self) -> dict[Rate, arb]:
        """Return each rate over the leading one."""
        top = self._leading_rate()
        growth = self.rates.ball(top)
        return {rate: arb(1) if rate == top else self.rates.ball(rate) / growth for rate in self.terms}

    def sign_between(self, low: int, high: int) -> int | None:
        """Return the sign of all the terms from ``low`` to ``high``, or None if the estimate shows none."""
        if low < self.start:
            return None
        lowest = highest = arb(0)
        for rate, ratio in self._ratios().items():
            ends = ratio**low, ratio**high
            least, most = ends[0].min(ends[1]), ends[0].max(ends[1])
            for j, c in enumerate(self.terms[rate].coeffs()):
                sizes = least * low**j, most * high**j
                lowest += (c.lower() * sizes[0]).min(c.lower() * sizes[1])
                highest += (c.upper() * sizes[0]).max(c.upper() * sizes[1])
        if lowest > 0:
            return 1
        return -1 if highest < 0 else None

    def lower_bound(self) -> LowerBound | None:
        """Return the bound by which the leading term wins, or None if no term is seen to."""
        top = self._leading_rate()
        leading = self.terms[top].coeffs() if self.terms else []
        ratios = {rate: ratio for rate, ratio in self._ratios().items() if rate != top}
        if not leading or leading[-1].contains(0) or not all(ratio < 1 for ratio in ratios.values()):
            return None
        sign = 1 if leading[-1] > 0 else -1
        coefficients = [_shortfall(sign * c) for c in leading[:-1]]
        coefficients.append(_rounded_down(sign * leading[-1]))

        # Only the terms that may have the other sign count.
        fading = []
        for rate, ratio in ratios.items():
            sizes = [_shortfall(sign * c) for c in self.terms[rate].coeffs()]
            if any(sizes):
                fading.append(Fading(rate, _ratio_above(ratio), sizes))
        threshold = _threshold(coefficients, fading, self.start)
        return LowerBound(sign, top, coefficients, fading, self.start, threshold, self.rates, self.premises)


def _as_printed(real: CertifiedReal) -> arb:
    """Return a ball with all the numbers that print as this one, so that a bound follows from the digits."""
    if short_fraction(real) is not None:
        return real.ball
    return real.ball + _around_zero(real.ball * arb(10) ** (1 - real.digits))


def _around_zero(size: arb) -> arb:
    return arb(0, size.abs_upper())


def _shortfall(value: arb) -> fmpq:
    """Return a short decimal C >= 0 such that the value is at least -C."""
    return fmpq(0) if value >= 0 else rounded_up(-as_fraction(value.lower()), _DIGITS)


def _rounded_down(value: arb) -> fmpq:
    """Return a short decimal c > 0 that is at most a positive value."""
    low = as_fraction(value.lower())
    if low <= 0:
        raise InsufficientPrecision
    return rounded_down(low, _DIGITS)


def _ratio_above(ratio: arb) -> fmpq:
    """Return a short decimal from the ratio on, and below 1."""
    if ratio < fmpq(1, 2):
        return _shortfall(-ratio)
    return 1 - _rounded_down(1 - ratio)


def _threshold(coefficients: list[fmpq], fading: list[Fading], start: int) -> int:
    """Return an n at which a bound is positive, and from which its negative terms fall when over n^k."""
    *lower, leading = coefficients
    k = len(lower)

    def is_positive(n: int) -> bool:
        exact = fmpq_poly([*(-c for c in lower), leading])(n)
        return bool(exact > sum(fmpq_poly(sizes)(n) * arb(ratio) ** n for _, ratio, sizes in fading))

    low = max(start, 1 if k else 0)
    for _, ratio, sizes in fading:
        # The term n^e t^n falls from n = e/log(1/t) on.
        excess = fmpq_poly(sizes).degree() - k
        if excess > 0:
            peak = excess / -arb(ratio - 1).log1p()
            if not peak.is_finite():
                raise InsufficientPrecision
            low = max(low, int(as_fraction(peak.upper()).ceil()))
    high = low
    while not is_positive(high):
        low, high = high + 1, 2 * high + 1
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if is_positive(middle) else (middle + 1, high)
    return high
