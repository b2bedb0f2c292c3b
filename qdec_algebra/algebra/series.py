"""Truncated series."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, overload

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from .. import limits
from ..arguments import integer
from ..errors import InputError, shown
from ..exports import exported
from ..kernels.quotient_terms import expand
from ..notation.display import Displayed
from ..notation.reading.values import read_series
from ..notation.writing import latex, plain, to_sage, to_sympy
from ..notation.writing.plain import Number
from ..reals.exact import rational
from .sources import expressions
from .terms import Term, to_term

_SHOWN_TERMS = 20


@exported
class Series(Displayed, Sequence[Term]):
    """The first terms of a power series: an immutable sequence, trailing zeros included.

    It is made from numbers, or from a SymPy or Sage series. It keeps FLINT numbers and converts on access.
    A long one prints abridged.

    >>> Series([1, 0, 2, 0])
    1 + 2*x^2 + O(x^4)
    """

    __slots__ = ("_terms",)

    def __init__(self, terms: Iterable[Any]) -> None:
        if foreign := read_series(terms):
            above, below = expressions.evaluate(foreign[0], f"the series {shown(terms)}")
            limits.require_memory(64 * foreign[1], f"a series of {shown(foreign[1])} terms")
            terms = islice(expand(above, below, foreign[1] + 1), foreign[1])
        elif isinstance(terms, str | bytes) or not isinstance(terms, Iterable):
            raise InputError(
                f"{shown(terms)} is not a series; give a list of numbers, or an expression that ends in O(x^n)"
            )
        exact = (term if isinstance(term, fmpz | fmpq) else rational(term, "a term") for term in terms)
        self._terms: tuple[Number, ...] = tuple(exact)

    @classmethod
    def _of(cls, terms: Iterable[Number]) -> "Series":
        """Return the series of FLINT numbers, unchecked."""
        made = cls.__new__(cls)
        made._terms = tuple(terms)
        return made

    def __reduce__(self) -> tuple[Any, ...]:
        return Series, ([int(c.numerator) if c.denominator == 1 else to_term(c) for c in self._terms],)

    def __len__(self) -> int:
        return len(self._terms)

    @overload
    def __getitem__(self, index: int) -> Term: ...
    @overload
    def __getitem__(self, index: slice) -> list[Term]: ...
    def __getitem__(self, index: int | slice) -> Term | list[Term]:
        if isinstance(index, slice):
            return [to_term(c) for c in self._terms[index]]
        position = integer(index, "the index")
        if not -len(self) <= position < len(self):
            raise IndexError(
                f"the index is {shown(position)}, and the series has {len(self)} terms; ask for more terms"
            )
        return to_term(self._terms[position])

    def __iter__(self) -> Iterator[Term]:
        return map(to_term, self._terms)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, list):
            return list(self) == other
        return self._terms == other._terms if isinstance(other, Series) else NotImplemented

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        head = plain.polynomial(self._terms[:_SHOWN_TERMS], short=True)
        order = "O(1)" if not self else "O(x)" if len(self) == 1 else f"O(x^{len(self)})"
        return " + ".join([head] * (head != "0") + ["..."] * (len(self) > _SHOWN_TERMS) + [order])

    def poly(self) -> fmpz_poly | fmpq_poly:
        """Return the terms as an ``fmpz_poly``, or as an ``fmpq_poly`` if one is not an integer."""
        if all(c.denominator == 1 for c in self._terms):
            return fmpz_poly([c.numerator for c in self._terms])
        return fmpq_poly(list(self._terms))

    def latex(self, variable: str = "x", *, width: int | None = None, display: bool = False) -> str:
        """Return every term in LaTeX; the options are those of :meth:`RationalGF.latex`.

        >>> Series([1, 3, 9]).latex()
        '1+3x+9x^{2}+O(x^{3})'
        """
        return latex.typeset(latex.series(self._terms, len(self), variable), width, display)

    def _preview(self) -> str:
        head = self._terms[:_SHOWN_TERMS]
        short = len(head) < len(self) or any(c.height_bits() > 200 for c in head)
        return latex.typeset(latex.series(head, len(self), "x", short), 100)

    def to_sympy(self, variable: Any = "x") -> Any:
        """Return a SymPy series that ends in its order term."""
        return to_sympy.series(self._terms, variable)

    def _sympy_(self) -> Any:
        to_sympy.require_instant(self, len(self))
        return self.to_sympy()

    def to_sage(self, variable: str = "x") -> Any:
        """Return a Sage power series over QQ."""
        return to_sage.series(self._terms, variable)

    def _polynomial_(self, ring: Any) -> Any:
        return ring(self.to_sage().polynomial().list())
