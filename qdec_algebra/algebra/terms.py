"""Terms as users get them: Python's numbers, which also print at any size and are exact in Sage."""

import numbers
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple, NoReturn

from flint import fmpz

from ..arithmetic.balls import as_fmpq
from ..arithmetic.long_calls import long_call
from ..arithmetic.numbers import Number
from ..hosts.libraries import SageObject
from ..hosts.sage import to_sage
from ..hosts.sage.from_sage import is_sage
from ..notation.writing import latex
from ..notation.writing.lines import CELL_WIDTH, DisplayLike, typeset
from ..support.pickling import pickled_by_name

Term = int | Fraction
_SAGE_HINT = "terms are Python's numbers, and become Sage's after qdec_algebra.use_sage()"


class _Typeset:
    """LaTeX for a term."""

    __slots__ = ()

    def _number(self) -> Number:
        return from_term(self)  # type: ignore[arg-type]

    def latex(self, width: int | None = None, display: DisplayLike = False) -> str:
        """Return the digits, broken over lines if ``width`` or ``display`` is given."""
        return typeset([latex.number(self._number())], width, display)

    if not TYPE_CHECKING:  # a type checker would take this to define every name

        def __getattr__(self, name: str) -> NoReturn:
            raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}; {_SAGE_HINT}")

    def _latex_(self) -> str:
        return self.latex()

    def _repr_latex_(self) -> str:
        value = self._number()
        return f"${typeset([latex.number(value, short=value.height_bits() > 3000)], CELL_WIDTH)}$"


@pickled_by_name
class Integer(_Typeset, int):
    """An ``int`` whose ``str`` is fast and ignores the interpreter's digit limit.

    Sage divides an ``int`` as Python does, in floats. With one of Sage's numbers, this one stays exact.

    >>> len(str(Integer(10**5000)))
    5001
    """

    __slots__ = ()

    def __repr__(self) -> str:
        return long_call(30 * self.bit_length(), str, self._number())

    def __format__(self, specification: str) -> str:
        if specification in ("", "d"):
            return repr(self)
        try:
            return super().__format__(specification)
        except ValueError:  # past the digit limit; a faulty specification fails again here
            if specification[-1].isalpha() and specification[-1] != "d":
                raise
            return format(Decimal(repr(self)), specification.removesuffix("d"))

    def __truediv__(self, other: int) -> SageObject:
        if is_sage(other):
            return to_sage.integer(self) / other
        try:
            return super().__truediv__(other)
        except OverflowError as error:
            raise OverflowError(f"{error}; use Fraction(a, b) for an exact quotient; {_SAGE_HINT}") from None

    def __pow__(self, exponent: int, modulus: int | None = None) -> SageObject:
        if is_sage(exponent) and modulus is None:
            return to_sage.integer(self) ** exponent
        return super().__pow__(exponent, modulus)

    def _sage_(self) -> SageObject:
        return to_sage.integer(self)


@pickled_by_name
class Ratio(_Typeset, Fraction):
    """A ``Fraction`` whose ``str`` is fast and ignores the interpreter's digit limit."""

    __slots__ = ()

    def __str__(self) -> str:
        if self.denominator == 1:
            return str(Integer(self.numerator))
        return f"{Integer(self.numerator)}/{Integer(self.denominator)}"

    def __repr__(self) -> str:
        return f"Fraction({Integer(self.numerator)}, {Integer(self.denominator)})"

    def __format__(self, specification: str) -> str:
        # From Python 3.13 on, a Fraction formats its two integers itself, within the digit limit.
        if not specification:
            return str(self)
        return super().__format__(specification)

    def _sage_(self) -> SageObject:
        return to_sage.rational(self._number())

    def __pow__(self, exponent: SageObject) -> SageObject:
        if is_sage(exponent):
            return self._sage_() ** exponent
        return super().__pow__(exponent)

    # Fraction takes Sage's methods ``numerator`` and ``denominator`` for values, so Sage must compare.

    def __eq__(self, other: object) -> bool:
        return NotImplemented if is_sage(other) else super().__eq__(other)

    def __lt__(self, other: SageObject) -> bool:
        return NotImplemented if is_sage(other) else super().__lt__(other)

    def __le__(self, other: SageObject) -> bool:
        return NotImplemented if is_sage(other) else super().__le__(other)

    def __gt__(self, other: SageObject) -> bool:
        return NotImplemented if is_sage(other) else super().__gt__(other)

    def __ge__(self, other: SageObject) -> bool:
        return NotImplemented if is_sage(other) else super().__ge__(other)

    __hash__ = Fraction.__hash__


@numbers.Rational.register
class _Reduced(NamedTuple):
    """Hands lowest terms to ``Fraction``, which then skips its slow gcd."""

    numerator: int
    denominator: int


def to_fraction(value: Number | int) -> Fraction:
    """Return a number as a ``Fraction``, even where it is whole."""
    return Ratio(_Reduced(int(value.numerator), int(value.denominator)))  # type: ignore[call-overload]


def to_term(value: Number | int) -> Term:
    """Return a number as an ``int`` where it is whole, else as a ``Fraction``."""
    if value.denominator == 1:
        return Integer(value.numerator)
    return to_fraction(value)


def from_term(value: Term | Number) -> Number:
    """Return a term as a FLINT number."""
    if isinstance(value, int):
        return fmpz(int(value))
    if isinstance(value, Fraction):
        return as_fmpq(value)
    return value
