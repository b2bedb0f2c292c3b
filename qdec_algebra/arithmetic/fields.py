"""Rational functions as a field, so that one piece of code serves one variable and two."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, Self, TypeVar

from flint import fmpq, fmpz, fmpz_poly

from . import quotients
from .polynomials import from_terms, multiply, power, terms_of
from .quotients import PolyFraction


class Quotient(ABC):
    """A quotient of integer polynomials in lowest terms, which may have a pole at 0."""

    __slots__ = ("denominator", "numerator")
    numerator: Any
    denominator: Any

    @abstractmethod
    def __init__(self, numerator: Any, denominator: Any = ...) -> None:
        """Cancel the common factor of two polynomials. The denominator is 1 by default."""

    @classmethod
    @abstractmethod
    def in_x(cls, f: PolyFraction) -> Self:
        """Return a function of one variable, as one of x."""

    @classmethod
    @abstractmethod
    def of(cls, value: "Quotient | fmpq | fmpz | int") -> Self:
        """Return a number, or a quotient in no more variables, as one of this kind."""

    @classmethod
    @abstractmethod
    def _whole_polynomial(cls, terms: Mapping[tuple[int, int], fmpz]) -> Any:
        """Return the integer polynomial with these terms."""

    @classmethod
    @abstractmethod
    def _least_common_multiple(cls, a: Any, b: Any) -> Any:
        """Return that of two polynomials."""

    @abstractmethod
    def constant(self) -> fmpq | None:
        """Return the value if it is a number."""

    @abstractmethod
    def has_pole_at_zero(self) -> bool:
        """Whether it is no power series."""

    @abstractmethod
    def valuation(self) -> int:
        """Return the lowest power of x in the numerator, which must not be 0."""

    @abstractmethod
    def truncated(self, length: int) -> Self:
        """Return a polynomial in x without its terms from x^length on."""

    @abstractmethod
    def inflated(self, step: int) -> Self:
        """Return the function with x^step for x."""

    @abstractmethod
    def __add__(self, other: "Quotient | fmpq | int") -> Self: ...

    @abstractmethod
    def __mul__(self, other: "Quotient | fmpq | int") -> Self: ...

    @abstractmethod
    def __pow__(self, exponent: int) -> Self: ...

    @classmethod
    def polynomial(cls, terms: Mapping[tuple[int, int], fmpq | fmpz | int]) -> Self:
        """Return the sum of c x^i y^j, where c stands under the key (i, j)."""
        scale = fmpz(math.lcm(*{int(c.denominator) for c in terms.values()}))
        whole = {powers: c.numerator * (scale // c.denominator) for powers, c in terms.items() if c}
        return cls(cls._whole_polynomial(whole), cls._whole_polynomial({(0, 0): scale}))

    @classmethod
    def x_power(cls, exponent: int) -> Self:
        """Return x to a power >= 0."""
        return cls.polynomial({(exponent, 0): 1})

    @classmethod
    def total(cls, parts: Sequence[Self]) -> Self:
        """Return a sum, by halves. Adding a long polynomial's terms one by one would take quadratic time."""
        if len(parts) < 2:
            return parts[0] if parts else cls.of(0)
        return cls.total(parts[::2]) + cls.total(parts[1::2])

    @classmethod
    def without_denominators(cls, entries: Sequence[Self]) -> list[Any]:
        """Return the entries of an equation, times their least common denominator."""
        common = entries[0].denominator
        for entry in entries[1:]:
            if not entry.denominator.is_one():
                common = cls._least_common_multiple(common, entry.denominator)
        if common.is_one():
            return [entry.numerator for entry in entries]
        return [(cls(entry.numerator) * cls(common / entry.denominator)).numerator for entry in entries]

    def __repr__(self) -> str:
        return f"({self.numerator})/({self.denominator})"

    def __eq__(self, other: object) -> bool:
        if isinstance(other, fmpq):
            return self.constant() == other
        if not isinstance(other, type(self)):
            return NotImplemented
        return bool(self.numerator == other.numerator and self.denominator == other.denominator)

    def __bool__(self) -> bool:
        return bool(self.numerator)

    def __neg__(self) -> Self:
        negated = object.__new__(type(self))
        negated.numerator = -self.numerator
        negated.denominator = self.denominator
        return negated

    def __radd__(self, other: fmpq | int) -> Self:
        return self + other

    def __sub__(self, other: "Quotient | fmpq | int") -> Self:
        return self + -other

    def __rsub__(self, other: fmpq | int) -> Self:
        return -self + other

    def __rmul__(self, other: fmpq | int) -> Self:
        return self * other

    def __truediv__(self, other: "Quotient | fmpq | int") -> Self:
        return self * self.of(other) ** -1

    def __rtruediv__(self, other: fmpq | int) -> Self:
        return self**-1 * other


Q = TypeVar("Q", bound=Quotient)
_ONE = fmpz_poly([1])


class UnivariateFraction(Quotient):
    """A quotient of polynomials in x.

    >>> x = UnivariateFraction.x_power(1)
    >>> (1 - x**2) / (2 * x - 2)
    ((-1)*x + (-1))/(2)
    """

    __slots__ = ()
    numerator: fmpz_poly
    denominator: fmpz_poly

    def __init__(self, numerator: fmpz_poly, denominator: fmpz_poly = _ONE) -> None:
        if not denominator.is_one():
            numerator, denominator = quotients.lowest_terms(numerator, denominator)
        self.numerator = numerator
        self.denominator = denominator

    @classmethod
    def reduced(cls, f: PolyFraction) -> Self:
        """Return a quotient that is known to be in lowest terms."""
        made = cls(f[0])
        made.numerator, made.denominator = quotients.signed(*f)
        return made

    @property
    def pair(self) -> PolyFraction:
        """The numerator and the denominator."""
        return self.numerator, self.denominator

    @classmethod
    def in_x(cls, f: PolyFraction) -> Self:
        return cls(*f)

    @classmethod
    def of(cls, value: Quotient | fmpq | fmpz | int) -> Self:
        if isinstance(value, Quotient):
            assert isinstance(value, cls)
            return value
        return cls.reduced((fmpz_poly([value.numerator]), fmpz_poly([value.denominator])))

    @classmethod
    def _whole_polynomial(cls, terms: Mapping[tuple[int, int], fmpz]) -> fmpz_poly:
        length = max((i for i, _ in terms), default=0) + 1
        return from_terms(((i, c) for (i, _), c in terms.items()), length)

    @classmethod
    def _least_common_multiple(cls, a: fmpz_poly, b: fmpz_poly) -> fmpz_poly:
        return quotients.polynomial_lcm(a, b)

    def constant(self) -> fmpq | None:
        if self.numerator.degree() > 0 or self.denominator.degree() > 0:
            return None
        return fmpq(self.numerator[0], self.denominator[0])

    def has_pole_at_zero(self) -> bool:
        return not self.denominator[0]

    def valuation(self) -> int:
        return terms_of(self.numerator)[0][0]

    def truncated(self, length: int) -> Self:
        return type(self)(self.numerator.truncate(length), self.denominator)

    def inflated(self, step: int) -> Self:
        return self.reduced((self.numerator.inflate(step), self.denominator.inflate(step)))

    def __add__(self, other: Quotient | fmpq | int) -> Self:
        other = self.of(other)
        if self.denominator.is_one() and other.denominator.is_one():
            return type(self)(self.numerator + other.numerator)
        return self.reduced(quotients.add(self.pair, other.pair))

    def __mul__(self, other: Quotient | fmpq | int) -> Self:
        other = self.of(other)
        if self.denominator.is_one() and other.denominator.is_one():
            return type(self)(multiply(self.numerator, other.numerator))
        return self.reduced(quotients.product(self.pair, other.pair))

    def __pow__(self, exponent: int) -> Self:
        numerator, denominator = self.pair
        if exponent < 0:
            numerator, denominator = denominator, numerator
        if abs(exponent) == 1:
            return self.reduced((numerator, denominator))
        return self.reduced((power(numerator, abs(exponent)), power(denominator, abs(exponent))))
