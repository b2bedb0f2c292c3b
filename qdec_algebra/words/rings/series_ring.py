"""The formulas over truncated series, for any slope, exactly or modulo a number."""

from collections.abc import Callable
from functools import cached_property
from itertools import accumulate, islice

from flint import fmpz_poly

from ... import limits
from ...arithmetic.polynomials import ModularPoly, multiply
from ...errors import short_repr
from ...kernels import division
from ...kernels.circuits.linear_circuits import Circuit
from ...kernels.modular import residues
from ...kernels.pending_terms import CircuitTerms, ComputedTerms, IteratorTerms, Terms
from ..slope import Slope
from .prime_factors import over_one_minus_D, section_coefficients
from .ring import Formula, Ring

_ONE_MINUS_X = fmpz_poly([1, -1])
# Up to this power of 1 - x, running sums are the fastest way to divide.
_MOST_RUNNING_SUMS = 64


class TruncatedSeries:
    """A polynomial that stands for a series to the length of its ring.

    A power of x knows its ``power``, and multiplies by a shift.
    """

    def __init__(self, ring: "SeriesRing", poly: fmpz_poly | ModularPoly, power: int | None = None) -> None:
        self.ring = ring
        self.poly = poly
        self.power = power
        if not ring.modulus and len(poly) > 2000:  # the next step may copy it twice
            limits.require_memory(len(poly) * poly.height_bits() // 8, f"a series of {ring.length} terms")

    def _polynomial(self, other: "TruncatedSeries | int") -> fmpz_poly | ModularPoly:
        return other.poly if isinstance(other, TruncatedSeries) else self.ring.make([other])

    def __add__(self, other: "TruncatedSeries | int") -> "TruncatedSeries":
        return TruncatedSeries(self.ring, self.poly + self._polynomial(other))

    __radd__ = __add__

    def __sub__(self, other: "TruncatedSeries | int") -> "TruncatedSeries":
        return TruncatedSeries(self.ring, self.poly - self._polynomial(other))

    def __rsub__(self, other: int) -> "TruncatedSeries":
        return TruncatedSeries(self.ring, self._polynomial(other) - self.poly)

    def _shifted(self, power: int) -> "TruncatedSeries":
        if power >= self.ring.length:
            return TruncatedSeries(self.ring, self.ring.make([]))
        return TruncatedSeries(self.ring, self.poly.truncate(self.ring.length - power).left_shift(power))

    def __mul__(self, other: "TruncatedSeries") -> "TruncatedSeries":
        if other.power is not None:
            return self._shifted(other.power)
        if self.power is not None:
            return other._shifted(self.power)
        product = residues.product if self.ring.modulus else multiply
        return TruncatedSeries(self.ring, product(self.poly, other.poly, self.ring.length))

    def __pow__(self, exponent: int) -> "TruncatedSeries":
        if self is self.ring.x:
            return TruncatedSeries(
                self.ring, TruncatedSeries(self.ring, self.ring.make([1]))._shifted(exponent).poly, exponent
            )
        return TruncatedSeries(self.ring, self.poly**exponent)  # only of 1 - x

    def __truediv__(self, other: "TruncatedSeries") -> "TruncatedSeries":
        length = self.ring.length
        if self.ring.modulus:
            return TruncatedSeries(self.ring, residues.quotient(self.poly, other.poly, length))
        degree = other.poly.degree()
        if degree > _MOST_RUNNING_SUMS or other.poly != _ONE_MINUS_X**degree:
            return self.ring.collect(division.quotient(self.poly, other.poly, length))
        terms = self.poly.coeffs()[:length]
        terms += [0] * (length - len(terms))
        limits.require_memory(length * self.poly.height_bits() // 8, f"a series of {length} terms")
        for _ in range(degree):
            terms = list(accumulate(terms))
        return TruncatedSeries(self.ring, fmpz_poly(terms))

    def __rtruediv__(self, other: int) -> "TruncatedSeries":
        return TruncatedSeries(self.ring, self._polynomial(other)) / self


class SeriesRing(Ring[TruncatedSeries]):
    """Elements are right to ``length`` >= 1 terms."""

    def __init__(self, slope: Slope, length: int, modulus: int | None = None) -> None:
        limits.require_memory(
            length * residues.residue_bytes(modulus or 1), f"a series of {short_repr(length)} terms"
        )
        self.length = length
        self.modulus = modulus
        self.make: Callable[..., fmpz_poly | ModularPoly] = (
            residues.ring_of_series(modulus, length) if modulus else fmpz_poly
        )
        super().__init__(slope.up_to(length), TruncatedSeries(self, self.make([0, 1]), 1))

    def collect(self, terms: Terms) -> TruncatedSeries:
        """Return the element with these terms."""
        return TruncatedSeries(self, self.make(list(terms.kept())))

    def cones(self, first: int, lowered: int) -> TruncatedSeries:
        if not self.slope.value:
            return TruncatedSeries(self, self.make([]))
        # D has one factor of length n for each number of ones that fits.
        indices = range(lowered, lowered + self.length)
        terms = self.slope.line.max_ones_in_lengths(indices)
        # The first two cones have s = 1, so each counts the multiples of t that fit.
        for sign, shift, _, t in islice(self.slope.cones(), first):
            terms = [term - sign * max((n - shift) // t + 1, 0) for n, term in zip(indices, terms)]
        return TruncatedSeries(self, self.make(terms))

    @cached_property
    def weight_ring(self) -> "SeriesRing":
        """The ring for the weights of sections.

        Weights that hold sections find theirs in it too, once each.
        """
        ring = SeriesRing(self.slope, self.slope.line.max_ones_in_length(self.length - 1) + 1, self.modulus)
        ring.weight_ring = ring
        return ring

    def section(self, weights: Formula) -> TruncatedSeries:
        if not self.slope.value or self.weight_ring.length == 1:
            return TruncatedSeries(self, self.make([]))
        terms = section_coefficients(
            self.weight_ring.value(weights).poly.coeffs(), self.slope.line, self.length
        )
        return TruncatedSeries(self, self.make(list(terms)))

    def _quotient(self, formula: Formula) -> TruncatedSeries:
        if not formula.denominators:
            return self.once(formula.numerator)
        if not self.modulus:
            return self.collect(self.terms(formula))
        numerator, denominator = self.fraction(formula)
        return numerator / denominator

    def terms(self, formula: Formula) -> Terms:
        """Return the terms.

        Exactly, division by 1 - D runs on its cones, in O(log length) additions a term.
        """
        if self.modulus:
            found = self.value(formula).poly.coeffs()
            if isinstance(found, memoryview) and len(found) == self.length:
                return ComputedTerms(found)
            return IteratorTerms(map(int, found), self.length)
        dense = self.x**0
        for denominator in formula.dense_denominators:
            dense = dense * self.once(denominator)
        circuit = Circuit()
        signal, source = division.divided(circuit, self.once(formula.numerator).poly, dense.poly, self.length)
        for _ in range(formula.cone_divisions):
            signal = over_one_minus_D(circuit, signal, self.slope)
        return CircuitTerms(circuit, signal, self.length, source=source)

    def fraction(self, formula: Formula) -> tuple[TruncatedSeries, TruncatedSeries]:
        """Return the numerator and the product of the denominators."""
        denominator = self.x**0
        for factor in formula.denominators:
            denominator = self.once(factor) * denominator
        return self.once(formula.numerator), denominator
