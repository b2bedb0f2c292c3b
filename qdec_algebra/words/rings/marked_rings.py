"""The rings for a formula in x and y, where y marks a statistic."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache, reduce
from itertools import count
from typing import Generic, Protocol, TypeAlias, cast

from flint import fmpz_mpoly, fmpz_poly

from ...arithmetic import bivariate
from ...arithmetic.bivariate import (
    BivariateFraction,
    X,
    Y,
    common_divisor,
    from_monomials,
    from_rows,
    monomials,
    rows_of,
)
from ...kernels.rows import scaled_rows
from ..slope import Slope
from .ring import D, Element, Formula, Ring

#: The highest power of y - 1 that is kept.
ORDER = 2


class MarkedRing(Protocol[Element]):
    """Somewhere to evaluate a formula with a second variable."""

    x: Element
    y: Element
    slope: Slope

    def run(self, length: int) -> Element:
        """Return (xy)^length."""

    def T(self, weights: "MarkedPart") -> Element:
        """Return the prime factors, each with the weight g_b(y) of its number of ones, where g_b(1) = 1."""


class MarkedPart(Protocol):
    """A series in x and y, written once for every ring."""

    def __call__(self, ring: MarkedRing[Element], /) -> Element: ...
    def __hash__(self) -> int: ...


class FractionRing:
    """Elements are rational functions, at a rational slope. With a ``length``, that many rows are right."""

    x, y = X, Y

    def __init__(self, slope: Slope, length: int | None = None) -> None:
        self.slope = slope if length is None else slope.up_to(length)
        self.length = length

    def run(self, length: int) -> BivariateFraction:
        return BivariateFraction(from_monomials({(length, length): 1}))

    def T(self, weights: MarkedPart) -> BivariateFraction:
        if not self.slope.value:
            return BivariateFraction.of(0)
        if self.length is None:
            return self._whole_section(weights(self)) / (1 - X)
        line = self.slope.line
        rows = polynomial_rows(weights(self), line.max_ones_in_length(self.length - 1) + 1)
        return BivariateFraction(from_rows((line.position(b), row) for b, row in enumerate(rows) if b)) / (
            1 - X
        )

    def _whole_section(self, g: BivariateFraction) -> BivariateFraction:
        """Write g over a denominator in x^c. Then c more ones make a factor c + d letters longer."""
        line = self.slope.line
        g -= BivariateFraction(g.numerator.subs({"x": 0}), g.denominator.subs({"x": 0}))
        denominator = _multiple_in_power(g.denominator, line.c)
        numerator = bivariate.product(g.numerator, denominator / g.denominator)
        moved = {(line.position(b), k): c for (b, k), c in monomials(numerator).items()}
        stretched = {(b // line.c * self.slope.size, k): c for (b, k), c in monomials(denominator).items()}
        return BivariateFraction(from_monomials(moved), from_monomials(stretched))


def polynomial_rows(f: BivariateFraction, length: int) -> Iterator[fmpz_poly]:
    """Yield the first rows of a function whose denominator is 1 at x = 0."""
    return scaled_rows(rows_of(f.numerator), rows_of(f.denominator), length)


def _multiple_in_power(poly: fmpz_mpoly, c: int) -> fmpz_mpoly:
    """Return a multiple in which x stands only as x^c, for a divisor of some binomials 1 - x^i y^j."""
    multiple = bivariate.RING.constant(1)
    while not poly.is_constant():
        # The lowest term after the constant is a power of the monomial in one of the binomials.
        i, j = list(monomials(poly))[1]
        i, j = i // math.gcd(i, j), j // math.gcd(i, j)
        k = next(k for k in count(1) if not common_divisor(poly, _binomial(i * k, j * k)).is_constant())
        poly /= common_divisor(poly, _binomial(i * k, j * k))
        k = math.lcm(k, c // math.gcd(i, c))
        multiple = bivariate.product(multiple, _binomial(i * k, j * k))
    return multiple


def _binomial(i: int, j: int) -> fmpz_mpoly:
    return from_monomials({(0, 0): 1, (i, j): -1})


# A coefficient that is plainly 0 or 1 stays an integer, which saves the rings work.
_Coefficient: TypeAlias = Element | int


def _times(a: _Coefficient[Element], b: _Coefficient[Element]) -> _Coefficient[Element]:
    if isinstance(a, int):
        assert a in (0, 1)
        return b if a else 0
    return _times(b, a) if isinstance(b, int) else a * b


def _is_zero(a: object) -> bool:
    return isinstance(a, int) and a == 0


def _plus(a: _Coefficient[Element], b: _Coefficient[Element]) -> _Coefficient[Element]:
    if _is_zero(b):
        return a
    return b if _is_zero(a) else a + b


class TaylorPolynomial(Generic[Element]):
    """The coefficients of 1, e and e^2 in a series, where y = 1 + e."""

    def __init__(self, *coefficients: _Coefficient[Element]) -> None:
        self.coefficients = (*coefficients, *[0] * (ORDER + 1 - len(coefficients)))

    @classmethod
    def of(cls, value: "TaylorPolynomial[Element] | int") -> "TaylorPolynomial[Element]":
        return cls(value) if isinstance(value, int) else value

    def __add__(self, other: "TaylorPolynomial[Element] | int") -> "TaylorPolynomial[Element]":
        pairs = zip(self.coefficients, self.of(other).coefficients)
        return TaylorPolynomial(*(_plus(a, b) for a, b in pairs))

    __radd__ = __add__

    def __sub__(self, other: "TaylorPolynomial[Element] | int") -> "TaylorPolynomial[Element]":
        pairs = zip(self.coefficients, self.of(other).coefficients)
        return TaylorPolynomial(*(a if _is_zero(b) else a - b for a, b in pairs))

    def __rsub__(self, other: int) -> "TaylorPolynomial[Element]":
        return self.of(other) - self

    def __mul__(self, other: "TaylorPolynomial[Element]") -> "TaylorPolynomial[Element]":
        a, b = self.coefficients, other.coefficients
        return TaylorPolynomial(*(convolved(a, b, j) for j in range(ORDER + 1)))

    def __truediv__(self, other: "TaylorPolynomial[Element]") -> "TaylorPolynomial[Element]":
        lead, *rest = other.coefficients
        assert not isinstance(lead, int)
        quotient: list[_Coefficient[Element]] = []
        for j, coefficient in enumerate(self.coefficients):
            known = convolved(quotient, rest, j - 1)
            left = coefficient if _is_zero(known) else coefficient - known
            quotient.append(0 if _is_zero(left) else left / lead)
        return TaylorPolynomial(*quotient)

    def __rtruediv__(self, other: int) -> "TaylorPolynomial[Element]":
        return self.of(other) / self

    def __pow__(self, exponent: int) -> "TaylorPolynomial[Element]":
        return reduce(TaylorPolynomial.__mul__, [self] * exponent, self.of(1))


def convolved(
    a: Sequence[_Coefficient[Element]], b: Sequence[_Coefficient[Element]], j: int
) -> _Coefficient[Element]:
    """Return the coefficient j of a product."""
    total: _Coefficient[Element] = 0
    for i in range(j + 1):
        total = _plus(total, _times(a[i], b[j - i]))
    return total


class MomentRing(Generic[Element]):
    """Elements are Taylor polynomials at y = 1 over another ring. T is linear, so it acts on each term."""

    def __init__(self, base: Ring[Element]) -> None:
        self.base = base
        self.slope = base.slope
        self.x: TaylorPolynomial[Element] = TaylorPolynomial(base.x)
        self.y: TaylorPolynomial[Element] = TaylorPolynomial(1, 1)

    def run(self, length: int) -> TaylorPolynomial[Element]:
        power = self.base.x**length
        one = self.base.x**0
        binomials = (one - 1 + math.comb(length, j) for j in range(1, ORDER + 1))
        return TaylorPolynomial(power, *(power * binomial for binomial in binomials))

    def T(self, weights: MarkedPart) -> TaylorPolynomial[Element]:
        return TaylorPolynomial(*(self.base.once(_section(weights, j)) for j in range(ORDER + 1)))


@cache
def _section(weights: MarkedPart, j: int) -> Callable[[Ring[Element]], _Coefficient[Element]]:
    """Return T of the coefficient j of some weights. The rings know a formula by its identity."""

    def coefficient(r: Ring[Element]) -> Element:
        return cast(Element, weights(MomentRing(r)).coefficients[j])

    formula = Formula(coefficient)

    def section(r: Ring[Element]) -> _Coefficient[Element]:
        if j == 0:  # at y = 1 every factor counts once
            return D(r)
        return 0 if _is_zero(coefficient(r)) else r.section(formula) / (1 - r.x)

    return section
