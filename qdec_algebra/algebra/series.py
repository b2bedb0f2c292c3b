"""Truncated series, and their arithmetic."""

import numbers
import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice, repeat
from typing import overload

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from .. import limits
from ..arithmetic.numbers import Number
from ..arithmetic.polynomials import multiply, over_one_denominator
from ..definitions.given_values import numbers_of
from ..errors import InputError, short_repr
from ..hosts.display import Displayed
from ..hosts.libraries import SageObject, SympyObject
from ..hosts.polynomials import hosted
from ..hosts.sage import to_sage
from ..hosts.sympy import to_sympy
from ..kernels.packed_terms import PackedTerms, instances_of
from ..kernels.pending_terms import LazyTerms
from ..kernels.quotient_terms import quotient_terms
from ..notation.writing import latex, plain
from ..notation.writing.lines import CELL_WIDTH, DisplayLike, typeset
from ..reals.exact import rational
from ..reals.folding import require_bits
from ..support.arguments import integer
from ..support.cautions import caution
from ..support.inputs import RealLike
from ..support.pickling import pickled_by_name
from ..support.streams import Stream
from .terms import Integer, Term, from_term, to_term

_SHOWN_TERMS = 20

_SAMPLE = 64


class _Coefficients(LazyTerms[Number]):
    """The first terms of a polynomial.

    A result stays in this form, so that the next product finds it ready.
    """

    def __init__(self, poly: fmpq_poly, length: int) -> None:
        super().__init__(poly.__getitem__, length)
        self.poly = poly


@pickled_by_name
class Series(Displayed, Sequence[Term]):
    """The first terms of a power series: an immutable sequence, trailing zeros included.

    It is made from numbers, or from a SymPy or Sage series. ``+ - * / **`` are exact, with other series and
    with numbers, and give a series of the shorter length. A long one prints abridged.

    >>> Series([1, 0, 2, 0])
    1 + 2*x^2 + O(x^4)
    >>> x = Series([0, 1, 0, 0, 0, 0])
    >>> list(1 / (1 - x - x**2))
    [1, 1, 2, 3, 5, 8]
    """

    __slots__ = ("_terms",)

    def __init__(self, terms: Iterable[RealLike]) -> None:
        self._terms: Sequence[Number | int] = tuple(numbers_of(terms, "a term"))

    def __reduce__(self) -> tuple[object, ...]:
        require_room(self, copies=3)
        return Series, ([int(term) if isinstance(term, int) else term for term in self],)

    def __len__(self) -> int:
        return len(self._terms)

    @overload
    def __getitem__(self, index: int) -> Term: ...
    @overload
    def __getitem__(self, index: slice) -> list[Term]: ...
    def __getitem__(self, index: int | slice) -> Term | list[Term]:
        if isinstance(index, slice):
            return [to_term(term) for term in self._terms[index]]
        position = integer(index, "the index")
        if not -len(self) <= position < len(self):
            raise IndexError(
                f"the index is {short_repr(position)}, and the series has {len(self)} terms; "
                "ask for more terms"
            )
        return to_term(self._terms[position])

    def __iter__(self) -> Iterator[Term]:
        terms: Iterator[Term]
        if isinstance(self._terms, PackedTerms):
            terms = self._terms.instances(Integer)
        elif isinstance(self._terms, memoryview):
            terms = instances_of(Integer, self._terms)
        else:
            terms = map(to_term, self._terms)
        return Stream(terms, lambda: require_room(self, copies=1))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, list):
            return list(self) == other
        if not isinstance(other, Series):
            return NotImplemented
        return len(self) == len(other) and all(a == b for a, b in zip(self._terms, other._terms))

    def __hash__(self) -> int:
        return hash(tuple(self))

    def _shown_terms(self) -> list[Number]:
        return list(map(from_term, self._terms[:_SHOWN_TERMS]))

    def _polynomial(self) -> fmpq_poly:
        if isinstance(self._terms, _Coefficients):
            return self._terms.poly
        require_room(self, copies=3)
        if isinstance(self._terms, PackedTerms):
            return fmpq_poly(fmpz_poly(list(self._terms)))
        return over_one_denominator(self._terms)

    def poly(self) -> fmpz_poly | fmpq_poly:
        """Return the terms as an ``fmpz_poly``, or as an ``fmpq_poly`` if one is not an integer.

        >>> Series([1, 3, 9]).poly()
        9*x^2 + 3*x + 1
        """
        return hosted(self._polynomial())

    # Arithmetic

    def _operand(self, other: object) -> "Series | Number | None":
        """Return the other side as a series or a number; None if it is neither."""
        if isinstance(other, Series):
            return other
        if isinstance(other, numbers.Rational | fmpz | fmpq):
            number = rational(other, "a number")
            return number.p if number.q == 1 else number
        if isinstance(other, Displayed) and hasattr(other, "series"):  # an infinite sequence
            return self._operand(other.series(len(self)))
        return None

    def _termwise(self, operation: Callable[..., Number | int], *others: Iterable[Number | int]) -> "Series":
        """Return the operation on each term. Fractions then need no common denominator."""
        require_room(self, copies=2)
        return series_of(tuple(map(operation, self._terms, *others)))

    def _sum(self, operation: Callable[..., Number | int], other: object) -> "Series":
        operand = self._operand(other)
        if operand is None:
            return NotImplemented
        if isinstance(operand, Series):
            require_room(operand, copies=2)
            return self._termwise(operation, operand._terms)
        require_room(self, copies=1)
        first = [operation(term, operand) for term in self._terms[:1]]
        return series_of((*first, *islice(self._terms, 1, None)))

    def _scaled(self, factor: Number) -> "Series":
        limits.require_memory(len(self) * factor.height_bits() // 4, f"a series of {len(self)} terms")
        return self._termwise(operator.mul, repeat(factor))

    def _polynomials(self, other: "Series") -> tuple[fmpq_poly, fmpq_poly, int]:
        """Return both sides, cut to the shorter length, and that length."""
        length = min(len(self), len(other))
        return self._cut(length)._polynomial(), other._cut(length)._polynomial(), length

    def _cut(self, length: int) -> "Series":
        return self if len(self) == length else series_of(self._terms[:length])

    def __add__(self, other: "Series | Term") -> "Series":
        return self._sum(operator.add, other)

    __radd__ = __add__

    def __sub__(self, other: "Series | Term") -> "Series":
        return self._sum(operator.sub, other)

    def __rsub__(self, other: Term) -> "Series":
        return (-self).__add__(other)

    def __neg__(self) -> "Series":
        return self._termwise(operator.neg)

    def __pos__(self) -> "Series":
        return self

    def __mul__(self, other: "Series | Term") -> "Series":
        operand = self._operand(other)
        if operand is None:
            return NotImplemented
        if not isinstance(operand, Series):
            return self._scaled(operand)
        left, right, length = self._polynomials(operand)
        return _from_polynomial(_product(left, right, length), length)

    __rmul__ = __mul__

    def __truediv__(self, other: "Series | Term") -> "Series":
        operand = self._operand(other)
        if operand is None:
            return NotImplemented
        if isinstance(operand, Series):
            return _quotient(*self._polynomials(operand))
        if operand == 0:
            raise InputError("the divisor is 0; give another")
        return self._scaled(1 / fmpq(operand))

    def __rtruediv__(self, other: Term) -> "Series":
        operand = self._operand(other)
        if operand is None:
            return NotImplemented
        if isinstance(operand, Series):
            return operand / self
        return _quotient(fmpq_poly([operand]), self._polynomial(), len(self))

    def __pow__(self, exponent: int) -> "Series":
        exponent = integer(exponent, "the exponent")
        length = len(self)
        base = self._polynomial()
        if base.degree() >= 0 and base[0] and abs(base[0]) != 1:
            require_bits(abs(exponent) * base[0].height_bits(), "a power of a series")
        result = fmpq_poly([1]).truncate(length)
        for bit in format(abs(exponent), "b"):
            result = _product(result, result, length)
            if bit == "1":
                result = _product(result, base, length)
        power = _from_polynomial(result, length)
        return 1 / power if exponent < 0 else power

    # Other notations

    def __repr__(self) -> str:
        parts = []
        head = plain.polynomial(self._shown_terms(), short=True)
        if head != "0":
            parts.append(head)
        if len(self) > _SHOWN_TERMS:
            parts.append("...")
        parts.append({0: "O(1)", 1: "O(x)"}.get(len(self), f"O(x^{len(self)})"))
        return " + ".join(parts)

    def latex(
        self,
        variable: str = "x",
        *,
        width: int | None = None,
        display: DisplayLike = False,
        lhs: str | None = None,
    ) -> str:
        """Return every term in LaTeX; the options are those of :meth:`RationalGF.latex`.

        >>> Series([1, 3, 9]).latex()
        '1+3x+9x^{2}+O(x^{3})'
        """
        pieces = latex.series(flint_terms(self), len(self), variable)
        return typeset(latex.equation(lhs, pieces), width, display)

    def _preview_(self) -> str:
        head = self._shown_terms()
        short = len(head) < len(self) or any(term.height_bits() > 200 for term in head)
        return typeset(latex.series(head, len(self), "x", short), CELL_WIDTH)

    def to_sympy(self, variable: str | SympyObject = "x") -> SympyObject:
        """Return a SymPy series that ends in its order term.

        >>> Series([1, 3]).to_sympy("t")
        1 + 3*t + O(t**2)
        """
        return to_sympy.series(flint_terms(self), variable)

    def _sympy_(self) -> SympyObject:
        to_sympy.require_instant(self, len(self))
        return self.to_sympy()

    def to_sage(self, variable: str = "x") -> SageObject:
        """Return a Sage power series over QQ.

        >>> Series([1, 1, 2]).to_sage("t")
        1 + t + 2*t^2 + O(t^3)
        """
        return to_sage.series(flint_terms(self), variable)

    def _polynomial_(self, ring: SageObject) -> SageObject:
        if to_sage.is_making_a_power_series():
            caution(
                f"Sage takes this series for an exact polynomial, and drops its O(x^{len(self)}); "
                "call its to_sage(), or give the ring the number of terms too, as in R(s, len(s))"
            )
        return ring(self.to_sage().polynomial().list())


def _from_polynomial(poly: fmpq_poly, length: int) -> Series:
    return series_of(_Coefficients(poly, length))


def _product(left: fmpq_poly, right: fmpq_poly, length: int) -> fmpq_poly:
    return fmpq_poly(multiply(left.numer(), right.numer(), length)) / (left.denom() * right.denom())


def _quotient(dividend: fmpq_poly, divisor: fmpq_poly, length: int) -> Series:
    if length == 0:
        return Series([])
    if divisor[0] == 0:
        raise InputError(
            "the divisor is a series with the constant term 0; take the common power of x out of both first, "
            "as in Series(s[1:])"
        )
    if divisor.degree() == 0:
        return _from_polynomial(dividend / divisor[0], length)
    # Dividing by the constant term first leaves integers wherever the quotient has them.
    numerator = dividend / divisor[0]
    denominator = (divisor / divisor[0]).numer()
    terms = quotient_terms(numerator.numer() * denominator[0], denominator, length).kept()
    return series_of(terms) / numerator.denom()  # type: ignore[operator]


def series_of(terms: Sequence[Number | int]) -> Series:
    """Return the series of exact numbers that nothing else will change, unchecked."""
    made = Series.__new__(Series)
    made._terms = terms
    return made


def flint_terms(series: Series) -> list[Number]:
    """Return all the terms as FLINT's numbers."""
    require_room(series, copies=2)
    return list(map(from_term, series._terms))


def require_room(series: Series, copies: int) -> None:
    """Refuse to make that many copies of the terms, if they would not fit. A sample gives their size."""
    if len(series) > _SAMPLE:
        sample = series._terms[:: -(len(series) // _SAMPLE)]
        bits = sum(term.numerator.bit_length() + term.denominator.bit_length() for term in sample)
        size = len(series) * (32 + bits // len(sample) // 8)
        limits.require_memory(copies * size, f"this work on a series of {len(series)} terms")
