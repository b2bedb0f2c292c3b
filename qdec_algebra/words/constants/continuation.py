"""A formula beyond its dominant pole, at any q: a quotient of series with exact heads and bounded tails."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Protocol

from flint import arb, fmpz_poly

from ... import limits
from ...arithmetic.balls import flint_settings, magnitude
from ...asymptotics.analytic import (
    SEARCH_BITS,
    Analytic,
    CertificateFailed,
    FactoredFunction,
    TooManyTerms,
    Truncation,
)
from ..rings.ball_ring import WeightSource
from ..rings.bound_ring import BoundRing
from ..rings.ring import Element, Formula, Part, Ring
from ..rings.series_ring import SeriesRing
from ..slope import Slope

# How far the search for poles goes, as the share of the way to the edge of convergence that is left.
_SHARES_LEFT = (1 / 2, 1 / 4, 1 / 16)
# Only the first search may be longer than this.
_LONGEST_FURTHER_SEARCH = 20_000


class PoleSource(WeightSource, Protocol):
    """Knows the poles of the formulas at one slope."""

    slope: Slope
    rough_bits: int

    def rough_pole(self, formula: Formula) -> arb: ...


class Continuation:
    """The parts of a formula with denominators, at a slope q > 0."""

    def __init__(self, formula: Formula, constants: PoleSource) -> None:
        self.formula = formula
        self.constants = constants
        self.pole = constants.rough_pole(formula)
        self._ring: SeriesRing | None = None

    def quotient(self) -> FactoredFunction:
        """Return the function."""
        denominators = self.formula.denominators
        factors: list[tuple[Analytic, int]] = [
            (_Series(self, part), denominators.count(part)) for part in dict.fromkeys(denominators)
        ]
        return FactoredFunction(
            _Series(self, self.formula.numerator), _Series(self, self._denominator), factors
        )

    def _denominator(self, ring: Ring[Element]) -> Element:
        product = ring.x**0
        for part in self.formula.denominators:
            product = product * ring.once(part)
        return product

    @cached_property
    def edge(self) -> arb:
        """A radius within which every part converges."""
        with flint_settings(prec=self.constants.rough_bits):
            ring = BoundRing(self.constants.slope, self.pole, self.constants)
            ring.once(self.formula.numerator)
            self._denominator(ring)
        return ring.limit

    def cut(self, part: Part, radius: arb, bits: int) -> tuple[int, arb]:
        """Return a length, and a bound on the norm of the terms from there on: |g_n| is at most norm/y^n."""
        with flint_settings(prec=self.constants.rough_bits):
            if not radius < self.edge:
                raise CertificateFailed(
                    f"the series is only known to converge within |x| < {float(self.edge):.4g}"
                )
            y = (self.edge * (radius / self.edge) ** 0.125).mid()
            ratio = radius / y
            scale = part(BoundRing(self.constants.slope, y, self.constants)).norm / (1 - ratio)
            needed = (bits + max(magnitude(scale), 0)) * arb.const_log2() / -ratio.log()
            if not needed < limits.CERTIFICATE_TERMS // 4:
                raise TooManyTerms(
                    f"the poles lie so near the edge of convergence that the proof needs about "
                    f"{(4 * needed).str(2, radius=False)} terms, "
                    f"and the limit is {limits.CERTIFICATE_TERMS}, "
                    "which is qdec_algebra.limits.CERTIFICATE_TERMS"
                )
            length = int(float(needed)) + 2
            return length, (scale * ratio**length).abs_upper()

    def terms(self, part: Part, length: int) -> fmpz_poly:
        """Return the first terms of a part."""
        if self._ring is None or self._ring.length < length:
            limits.require_memory(length * int(length * self._weight_bits()), f"a series of {length} terms")
            self._ring = SeriesRing(self.constants.slope, length + length // 4)
        return self._ring.once(part).poly.truncate(length)

    def _weight_bits(self) -> float:
        return -math.log2(float(self.edge))


class _Series:
    """One part, as the certificate reads it."""

    def __init__(self, whole: Continuation, part: Part) -> None:
        self._whole = whole
        self._part = part

    def head(self, radius: arb, bits: int) -> Truncation:
        length, tail = self._whole.cut(self._part, radius, bits)
        return Truncation(self._whole.terms(self._part, length), tail)

    def heads_to_search(self) -> Iterator[tuple[fmpz_poly, float]]:
        whole = self._whole
        for share in _SHARES_LEFT:
            with flint_settings(prec=whole.constants.rough_bits):
                radius = (whole.edge * (whole.pole / whole.edge) ** share).mid()
                reach = float(radius.log()) / math.log(2)
            try:
                length, _ = whole.cut(self._part, radius, SEARCH_BITS)
            except CertificateFailed:
                if share == _SHARES_LEFT[0]:
                    raise
                return
            if share != _SHARES_LEFT[0] and length > _LONGEST_FURTHER_SEARCH:
                return
            if length > limits.SEARCH_TERMS:
                raise TooManyTerms(
                    f"the search for its poles needs {length} terms, and the limit is {limits.SEARCH_TERMS}, "
                    "which is qdec_algebra.limits.SEARCH_TERMS"
                )
            yield whole.terms(self._part, length), reach
