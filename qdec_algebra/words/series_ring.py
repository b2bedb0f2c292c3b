"""The formulas over truncated series, for any slope, exactly or modulo a number."""

from collections.abc import Callable, Iterator
from itertools import takewhile
from typing import Any

from flint import fmpz, fmpz_poly

from .. import limits
from ..arithmetic.polynomials import modular, modular_product, modular_quotient, multiply
from ..errors import shown
from ..kernels import division, streams
from ..kernels.cones import Cone, cone_sum, over_cones
from .formulas import WORDS, Formula, Ring
from .slope import Slope


class Truncated:
    """A polynomial that stands for a series to the length of its ring. A power of x knows it, and multiplies by a shift."""

    def __init__(self, ring: "SeriesRing", poly: Any, power: int | None = None) -> None:
        self.ring, self.poly, self.power = ring, poly, power
        if not ring.modulus and len(poly) > 2000:  # the next step may copy it twice
            limits.require_memory(len(poly) * poly.height_bits() // 8, f"a series of {ring.length} terms")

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
        for poly, power in ((a, other.power), (b, self.power)):
            if power is not None:
                return Truncated(self.ring, poly.truncate(max(length - power, 0)).left_shift(power))
        return Truncated(self.ring, (modular_product if self.ring.modulus else multiply)(a, b, length))

    def __pow__(self, exponent: int) -> "Truncated":
        if self is self.ring.x:
            return Truncated(
                self.ring, self.ring.make([1]).left_shift(exponent).truncate(self.ring.length), exponent
            )
        return Truncated(self.ring, self.poly**exponent)  # only of 1 - x

    def __truediv__(self, other: "Truncated") -> "Truncated":
        length = self.ring.length
        if self.ring.modulus:
            return Truncated(self.ring, modular_quotient(self.poly, other.poly, length))
        return self.ring.collect(division.quotient(self.poly, other.poly, length))

    def __rtruediv__(self, other: int) -> "Truncated":
        return Truncated(self.ring, self._other(other)) / self


class SeriesRing(Ring):
    """Elements are :class:`Truncated`, right to ``length`` >= 1 terms."""

    def __init__(self, slope: Slope, length: int, modulus: int | None = None) -> None:
        limits.require_memory(
            length * (400 + 4 * (modulus or 0).bit_length()), f"a series of {shown(length)} terms"
        )
        self.length, self.modulus = length, modulus
        self.make: Callable[[Any], Any] = modular(modulus) if modulus else fmpz_poly
        super().__init__(slope.up_to(length), Truncated(self, self.make([0, 1]), 1))

    def collect(self, terms: Iterator[fmpz]) -> Truncated:
        """Return the element that a stream starts with."""
        return Truncated(self, self.make(fmpz_poly(list(streams.watched(terms, self.length, kept=True)))))

    def _cones(self, first: int, lowered: int) -> list[Cone]:
        return list(takewhile(lambda cone: cone.shift < self.length, self.slope.cones(first, lowered)))

    def cones(self, first: int, lowered: int) -> Truncated:
        cones = self._cones(first, lowered)
        return Truncated(self, self.make(cone_sum(cones, self.length)))

    def section(self, weights: Callable[[Ring], Any], base: int) -> Truncated:
        q, terms = self.slope.value, list[Any]([0] * self.length)
        if q:
            count = int(self.length * q.p // (q.p + q.q)) + 1
            for b, weight in enumerate(weights(SeriesRing(self.slope, count, self.modulus)).poly.coeffs()):
                if b and (position := b + self.slope.zeros(b)) < self.length:
                    terms[position] = weight
        return Truncated(self, self.make(terms))

    def value(self, formula: Formula) -> Any:
        if not self.modulus:
            return self.collect(self.stream(formula))
        numerator, denominator = self.fraction(formula)
        return Truncated(self, numerator) / Truncated(self, denominator)

    def stream(self, formula: Formula) -> Iterator[fmpz]:
        """Return the exact terms. Division by 1 - D runs on its continued fraction, in O(log length) additions a term."""
        numerator = formula.numerator(self).poly
        dense = [d for d in formula.denominators if d not in WORDS.denominators]
        terms = (
            division.quotient(numerator, dense[0](self).poly, self.length)
            if dense
            else streams.stream(numerator)
        )
        for _ in range(len(formula.denominators) - len(dense)):
            terms = over_cones(terms, self._cones(0, 0))
        return terms

    def fraction(self, formula: Formula) -> tuple[Any, Any]:
        """Return the numerator and the denominator as polynomials."""
        denominator = self.x**0
        for factor in formula.denominators:
            denominator = factor(self) * denominator
        return formula.numerator(self).poly, denominator.poly
