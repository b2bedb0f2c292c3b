"""The formulas over truncated series, for any slope, exactly or modulo a number."""

from collections.abc import Callable, Iterator
from itertools import islice, takewhile
from typing import Any

from flint import fmpz, fmpz_poly

from ..algebra import streams
from ..algebra.polynomials import modular, multiply
from .formulas import WORDS, Formula, Ring
from .slope import Slope


class Truncated:
    """A polynomial that stands for a series to the length of its ring."""

    def __init__(self, ring: "SeriesRing", poly: Any) -> None:
        self.ring, self.poly = ring, poly

    def _other(self, other: "Truncated | int") -> Any:
        return other.poly if isinstance(other, Truncated) else self.ring.make([other])

    def __add__(self, other: "Truncated | int") -> "Truncated":
        return Truncated(self.ring, self.poly + self._other(other))

    __radd__ = __add__

    def __sub__(self, other: "Truncated | int") -> "Truncated":
        return Truncated(self.ring, self.poly - self._other(other))

    def __rsub__(self, other: int) -> "Truncated":
        return Truncated(self.ring, self._other(other) - self.poly)

    def __mul__(self, other: "Truncated") -> "Truncated":
        a, b, length = self.poly, other.poly, self.ring.length
        return Truncated(self.ring, a.mul_low(b, length) if self.ring.modulus else multiply(a, b, length))

    def __pow__(self, exponent: int) -> "Truncated":
        if self is self.ring.x:
            return Truncated(self.ring, self.ring.make([1]).left_shift(exponent).truncate(self.ring.length))
        return Truncated(self.ring, self.poly**exponent)  # only of 1 - x

    def __truediv__(self, other: "Truncated") -> "Truncated":
        length = self.ring.length
        if self.ring.modulus:
            return self * Truncated(self.ring, other.poly.inverse_series_trunc(length))
        return self.ring.collect(streams.quotient(self.poly, other.poly, length))

    def __rtruediv__(self, other: int) -> "Truncated":
        return Truncated(self.ring, self._other(other)) / self


class SeriesRing(Ring):
    """Elements are :class:`Truncated`, right to ``length`` >= 1 terms."""

    def __init__(self, slope: Slope, length: int, modulus: int | None = None) -> None:
        self.length, self.modulus = length, modulus
        self.make: Callable[[Any], Any] = modular(modulus) if modulus else fmpz_poly
        super().__init__(slope.up_to(length), Truncated(self, self.make([0, 1])))

    def collect(self, terms: Iterator[fmpz]) -> Truncated:
        """Return the element that a stream starts with."""
        return Truncated(self, self.make(fmpz_poly(list(islice(terms, self.length)))))

    def _cones(self, first: int, lowered: int) -> list[streams.Cone]:
        return list(takewhile(lambda cone: cone.shift < self.length, self.slope.cones(first, lowered)))

    def cones(self, first: int, lowered: int) -> Truncated:
        return self.collect(streams.times_cones(streams.stream(fmpz_poly([1])), self._cones(first, lowered)))

    def section(self, weights: Callable[[Ring], Any], base: int) -> Truncated:
        q, terms = self.slope.value, list[Any]([0] * self.length)
        if q:
            count = int(self.length * q.p // (q.p + q.q)) + 1
            for b, weight in enumerate(weights(SeriesRing(self.slope, count, self.modulus)).poly.coeffs()):
                if b and (position := b + self.slope.zeros(b)) < self.length:
                    terms[position] = weight
        return Truncated(self, self.make(terms))

    def value(self, formula: Formula) -> Any:
        return super().value(formula) if self.modulus else self.collect(self.stream(formula))

    def stream(self, formula: Formula) -> Iterator[fmpz]:
        """Return the exact terms. Division by 1 - D runs on its continued fraction, in O(log length) additions a term."""
        numerator = formula.numerator(self).poly
        dense = [d for d in formula.denominators if d not in WORDS.denominators]
        terms = streams.quotient(numerator, dense[0](self).poly, self.length) if dense else streams.stream(numerator)
        for _ in range(len(formula.denominators) - len(dense)):
            terms = streams.over_cones(terms, self._cones(0, 0))
        return terms

    def fraction(self, formula: Formula) -> tuple[Any, Any]:
        """Return the numerator and the denominator as polynomials."""
        denominator = self.x**0
        for factor in formula.denominators:
            denominator = denominator * factor(self)
        return formula.numerator(self).poly, denominator.poly
