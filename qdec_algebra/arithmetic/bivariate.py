"""Quotients of integer polynomials in x and y."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import reduce
from typing import Self

from flint import fmpq, fmpz, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly, nmod_poly
from flint.utils.flint_exceptions import DomainError

from .. import limits
from .fields import Quotient, UnivariateFraction
from .polynomials import from_terms, terms_of
from .quotients import PolyFraction

#: The coefficient of x^i y^j under the key (i, j).
Monomials = dict[tuple[int, int], fmpz]
#: A polynomial by the powers of x: the coefficient of x^i, a polynomial in y, under the key i.
Rows = dict[int, fmpz_poly]

RING = fmpz_mpoly_ctx.get(("x", "y"), "lex")
_ONE = RING.constant(1)
# FLINT's workspace, as a multiple of a product.
_COPIES = 8
# Below this product of the two degrees, FLINT's gcd is quick.
_SMALL_AREA = 3000
_PRIME, _POINT = 2**61 - 1, 3**37


def from_monomials(terms: Mapping[tuple[int, int], fmpz | int]) -> fmpz_mpoly:
    """Return the polynomial with these terms."""
    _require_degree(max(map(max, terms), default=0))
    return RING.from_dict(terms)  # type: ignore[arg-type]


def monomials(poly: fmpz_mpoly) -> Monomials:
    """Return the terms, by rising powers of x and then of y."""
    return {(int(i), int(j)): c for (i, j), c in reversed(list(poly.terms()))}


def from_rows(rows: Iterable[tuple[int, fmpz_poly]]) -> fmpz_mpoly:
    """Return the sum of row(y) x^i over the pairs (i, row)."""
    return from_monomials({(i, j): c for i, row in rows for j, c in terms_of(row)})


def rows_of(poly: fmpz_mpoly) -> Rows:
    """Return the coefficients of the powers of x that occur."""
    terms = defaultdict(list)
    for (i, j), c in monomials(poly).items():
        terms[i].append((j, c))
    return {i: from_terms(row, row[-1][0] + 1) for i, row in terms.items()}


def transposed(poly: fmpz_mpoly) -> fmpz_mpoly:
    """Return the polynomial with x and y exchanged."""
    return from_monomials({(j, i): c for (i, j), c in monomials(poly).items()})


def at_y(poly: fmpz_mpoly, y: int) -> fmpz_poly:
    """Return the polynomial in x that an integer y leaves."""
    terms = [(i, c) for (i, _), c in monomials(poly.subs({"y": y})).items()]
    return from_terms(terms, int(poly.degrees()[0]) + 1)


def _require_degree(degree: int) -> None:
    limits.require_at_most(
        degree, "BIVARIATE_DEGREE", "the degree of a function of two variables", "give a smaller one"
    )


def _require_room(factors: list[tuple[fmpz_mpoly, int]]) -> None:
    """Refuse a product of powers that would be too large."""
    degrees = [sum(k * max(int(poly.degrees()[variable]), 0) for poly, k in factors) for variable in (0, 1)]
    _require_degree(max(degrees))
    bits = sum(k * (sum(map(abs, poly.coeffs())) - 1).bit_length() for poly, k in factors)
    count = math.prod((k + 1) ** min(len(poly) - 1, 3) if k > 1 else len(poly) for poly, k in factors)
    count = min(count, (degrees[0] + 1) * (degrees[1] + 1))
    limits.require_memory(_COPIES * count * (32 + bits // 8), "a polynomial in two variables")


def product(a: fmpz_mpoly, b: fmpz_mpoly) -> fmpz_mpoly:
    """Return a*b, if there is room."""
    if a.is_one() or b.is_one():
        return a * b
    _require_room([(a, 1), (b, 1)])
    return a * b


def power(base: fmpz_mpoly, exponent: int) -> fmpz_mpoly:
    """Return base^exponent for an exponent >= 0, if there is room."""
    if exponent > 2 and base in (0, 1, -1):
        exponent = 2 + exponent % 2
    if base:
        _require_room([(base, exponent)])
    return base**exponent


def common_divisor(a: fmpz_mpoly, b: fmpz_mpoly) -> fmpz_mpoly:
    """Return the gcd, up to its sign.

    FLINT takes minutes on some sparse polynomials of high degree, so the usual cases are settled first: a
    factor in one variable, no factor, or a whole polynomial.
    """
    if min(len(a), len(b)) <= 1 or max(math.prod(poly.degrees()) for poly in (a, b)) < _SMALL_AREA:
        return a.gcd(b)
    (a_content, a), (b_content, b) = _without_content(a), _without_content(b)
    contents = a_content.gcd(b_content)
    a, b = sorted((a, b), key=lambda poly: poly.degrees())
    a_image, b_image = _image(a), _image(b)
    if a_image.degree() == a.degrees()[0]:  # then no divisor loses its degree
        degree = a_image.gcd(b_image).degree()
        if degree == 0:
            return contents
        if degree == a_image.degree():
            with suppress(DomainError):
                b / a
                return contents * a
    return contents * a.gcd(b)


def _without_content(poly: fmpz_mpoly) -> tuple[fmpz_mpoly, fmpz_mpoly]:
    """Return the product of the factors in one variable alone, and the rest."""
    content = _ONE
    for variable in (0, 1):
        slices: dict[int, Monomials] = defaultdict(dict)
        for (i, j), c in monomials(poly).items():
            slices[(i, j)[variable]][(0, j) if variable == 0 else (i, 0)] = c
        common = reduce(fmpz_mpoly.gcd, map(from_monomials, sorted(slices.values(), key=len)))
        content, poly = content * common, poly / common
    return content, poly


def _image(poly: fmpz_mpoly) -> nmod_poly:
    """Return the polynomial in x that a value of y leaves, modulo a prime."""
    coefficients = [0] * (int(poly.degrees()[0]) + 1)
    for (i, j), c in monomials(poly).items():
        coefficients[i] += int(c) * pow(_POINT, j, _PRIME)
    return nmod_poly(coefficients, _PRIME)


class BivariateFraction(Quotient):
    """A quotient of polynomials in x and y. The denominator's lowest term is positive.

    >>> (1 - X**2) / (X * Y - Y)
    (-x - 1)/(y)
    """

    __slots__ = ()
    numerator: fmpz_mpoly
    denominator: fmpz_mpoly

    def __init__(self, numerator: fmpz_mpoly, denominator: fmpz_mpoly = _ONE) -> None:
        if not denominator:
            raise ZeroDivisionError
        if not denominator.is_one():
            common = common_divisor(numerator, denominator)
            if denominator.coefficient(len(denominator) - 1) * common.coefficient(len(common) - 1) < 0:
                common = -common
            numerator, denominator = numerator / common, denominator / common
        self.numerator = numerator
        self.denominator = denominator

    @classmethod
    def of(cls, value: Quotient | fmpq | fmpz | int) -> Self:
        if isinstance(value, UnivariateFraction):
            return cls.in_x(value.pair)
        if isinstance(value, Quotient):
            assert isinstance(value, cls)
            return value
        return cls(RING.constant(value.numerator), RING.constant(value.denominator))

    @classmethod
    def in_x(cls, f: PolyFraction) -> Self:
        return cls(*(from_monomials({(i, 0): c for i, c in terms_of(poly)}) for poly in f))

    @classmethod
    def in_y(cls, f: PolyFraction) -> Self:
        """Return a function of one variable, as one of y."""
        return cls(*(from_rows([(0, poly)]) for poly in f))

    @classmethod
    def _whole_polynomial(cls, terms: Mapping[tuple[int, int], fmpz]) -> fmpz_mpoly:
        return from_monomials(terms)

    @classmethod
    def _least_common_multiple(cls, a: fmpz_mpoly, b: fmpz_mpoly) -> fmpz_mpoly:
        return product(a, b / common_divisor(b, a))

    def at_y(self, y: int) -> PolyFraction:
        """Return what an integer y leaves, perhaps with common factors."""
        return at_y(self.numerator, y), at_y(self.denominator, y)

    def constant(self) -> fmpq | None:
        if not (self.numerator.is_constant() and self.denominator.is_constant()):
            return None
        return fmpq(self.numerator[0, 0], self.denominator[0, 0])

    def has_pole_at_zero(self) -> bool:
        return not self.denominator[0, 0]

    def valuation(self) -> int:
        return min(i for i, _ in monomials(self.numerator))

    def truncated(self, length: int) -> Self:
        kept = {powers: c for powers, c in monomials(self.numerator).items() if powers[0] < length}
        return type(self)(from_monomials(kept), self.denominator)

    def inflated(self, step: int) -> Self:
        polys = self.numerator, self.denominator
        return type(self)(*(from_rows((i * step, row) for i, row in rows_of(poly).items()) for poly in polys))

    def __add__(self, other: Quotient | fmpq | int) -> Self:
        other = self.of(other)
        common = common_divisor(self.denominator, other.denominator)
        left, right = other.denominator / common, self.denominator / common
        numerator = product(self.numerator, left) + product(other.numerator, right)
        return type(self)(numerator, product(self.denominator, left))

    def __mul__(self, other: Quotient | fmpq | int) -> Self:
        other = self.of(other)
        return type(self)(
            product(self.numerator, other.numerator), product(self.denominator, other.denominator)
        )

    def __pow__(self, exponent: int) -> Self:
        numerator, denominator = self.numerator, self.denominator
        if exponent < 0:
            numerator, denominator = denominator, numerator
        return type(self)(power(numerator, abs(exponent)), power(denominator, abs(exponent)))


X, Y = map(BivariateFraction, RING.gens())
