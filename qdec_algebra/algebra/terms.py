"""The numbers that users get as terms: Python's own, except that they print at any size."""

import numbers
from fractions import Fraction
from typing import Any, NamedTuple

from flint import fmpq, fmpz

from ..notation import latex

Term = int | Fraction


class Integer(int):
    """An ``int`` whose ``str`` is fast and ignores the interpreter's digit limit.

    >>> len(str(Integer(10**5000)))
    5001
    """

    __slots__ = ()

    def __repr__(self) -> str:
        return str(fmpz(int(self)))

    def __format__(self, spec: str) -> str:
        return repr(self) if spec in ("", "d") else super().__format__(spec)

    def latex(self, width: int | None = None, display: bool = False) -> str:
        """Return the digits, broken over lines if ``width`` or ``display`` is given."""
        return latex.typeset([repr(self)], width, display)


class Ratio(Fraction):
    """A ``Fraction`` whose ``str`` is fast and ignores the interpreter's digit limit."""

    __slots__ = ()

    def __str__(self) -> str:
        return f"{Integer(self.numerator)}/{Integer(self.denominator)}"

    def __repr__(self) -> str:
        return f"Fraction({Integer(self.numerator)}, {Integer(self.denominator)})"


@numbers.Rational.register
class _Reduced(NamedTuple):
    """Hands lowest terms to ``Fraction``, which then skips its slow gcd."""

    numerator: int
    denominator: int


def to_term(value: fmpz | fmpq) -> Term:
    """Return a FLINT number as an ``int`` where it is whole, else as a ``Fraction``."""
    if value.denominator == 1:
        return Integer(value.numerator)
    reduced: Any = _Reduced(int(value.numerator), int(value.denominator))
    return Ratio(reduced)


def from_term(value: Term) -> fmpz | fmpq:
    """Return a term as a FLINT number."""
    return fmpz(int(value)) if isinstance(value, int) else fmpq(value.numerator, value.denominator)
