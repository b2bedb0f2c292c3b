"""The numbers that users get as terms: Python's own, except that they print at any size."""

import numbers
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

from flint import fmpq, fmpz

from ..arithmetic.long_calls import long_call
from ..exports import exported
from ..notation.writing import latex, to_sage

Term = int | Fraction


class _Typeset:
    """LaTeX for a term."""

    __slots__ = ()

    def latex(self: Any, width: int | None = None, display: bool = False) -> str:
        """Return the digits, broken over lines if ``width`` or ``display`` is given."""
        return latex.typeset([latex.number(from_term(self))], width, display)

    def _latex_(self) -> str:
        return self.latex()

    def _repr_latex_(self: Any) -> str:
        value = from_term(self)
        return f"${latex.typeset([latex.number(value, short=value.height_bits() > 3000)], 100)}$"


@exported
class Integer(_Typeset, int):
    """An ``int`` whose ``str`` is fast and ignores the interpreter's digit limit.

    >>> len(str(Integer(10**5000)))
    5001
    """

    __slots__ = ()

    def __repr__(self) -> str:
        return long_call(30 * self.bit_length(), str, fmpz(int(self)))

    def __format__(self, spec: str) -> str:
        return repr(self) if spec in ("", "d") else super().__format__(spec)


@exported
class Ratio(_Typeset, Fraction):
    """A ``Fraction`` whose ``str`` is fast and ignores the interpreter's digit limit."""

    __slots__ = ()

    def __str__(self) -> str:
        return f"{Integer(self.numerator)}/{Integer(self.denominator)}"

    def __repr__(self) -> str:
        return f"Fraction({Integer(self.numerator)}, {Integer(self.denominator)})"

    def _sage_(self) -> Any:
        return to_sage.rational(from_term(self))


def _minding_sage(name: str) -> Callable[[Ratio, Any], Any]:
    """``Fraction`` takes the methods ``numerator`` and ``denominator`` of Sage's numbers for values; let Sage compare."""
    compare = getattr(Fraction, name)
    return lambda self, other: (
        NotImplemented if callable(getattr(other, "numerator", None)) else compare(self, other)
    )


for _name in ("__eq__", "__lt__", "__le__", "__gt__", "__ge__"):
    setattr(Ratio, _name, _minding_sage(_name))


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
