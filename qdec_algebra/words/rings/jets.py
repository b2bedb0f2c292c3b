"""Balls that carry a derivative along."""

from flint import arb

from ...reals.rounding import InsufficientPrecision


class Diverges(InsufficientPrecision):
    """A series was not proved to converge at x."""


class Jet:
    """The value f(x) with its ``rate``, x f'(x).

    A rate that is not wanted is 0 throughout, and costs nothing.
    """

    __slots__ = ("rate", "value")

    def __init__(self, value: arb, rate: arb | None = None) -> None:
        self.value = value
        self.rate = arb(0) if rate is None else rate

    def __add__(self, other: "Jet | int") -> "Jet":
        if isinstance(other, int):
            return Jet(self.value + other, self.rate)
        return Jet(self.value + other.value, self.rate + other.rate)

    __radd__ = __add__

    def __sub__(self, other: "Jet | int") -> "Jet":
        if isinstance(other, int):
            return Jet(self.value - other, self.rate)
        return Jet(self.value - other.value, self.rate - other.rate)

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
        # The reciprocal of each divisor has no negative term, and converges just where the divisor is
        # positive.
        value = self.value / other.positive().value
        return Jet(value, (self.rate - value * other.rate) / other.value)

    def __rtruediv__(self, other: int) -> "Jet":
        return Jet(arb(other)) / self

    def __pow__(self, exponent: int) -> "Jet":
        value = self.value**exponent
        return Jet(value, value * exponent * (self.rate / self.value))
