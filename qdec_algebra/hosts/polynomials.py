"""FLINT's polynomials as users get them: they also work in Sage, in SymPy and in a notebook."""

from fractions import Fraction
from typing import Any

from flint import fmpq, fmpq_poly, fmpz_poly

from ..arithmetic.balls import as_fmpq
from ..notation.writing import latex, plain
from ..notation.writing.lines import CELL_WIDTH, typeset
from . import to_sage, to_sympy
from .from_sage import is_sage
from .from_sympy import is_sympy
from .libraries import SageObject, SympyObject

_PREVIEW_TERMS = 100


class _Hosted:
    """What the other systems call. The results of arithmetic are FLINT's plain types again."""

    coeffs: Any

    def __call__(self, point: Any) -> Any:
        if is_sage(point):
            return self._polynomial_(to_sage.polynomial([]).parent())(point)
        if is_sympy(point):
            return to_sympy.polynomial(self.coeffs(), point)
        return super().__call__(as_fmpq(point) if isinstance(point, Fraction) else point)  # type: ignore[misc]

    def _polynomial_(self, ring: SageObject) -> SageObject:
        return ring([to_sage.rational(fmpq(c)) for c in self.coeffs()])

    def _symbolic_(self, ring: SageObject) -> SageObject:
        return ring(self._polynomial_(to_sage.polynomial([]).parent()))

    def _sympy_(self) -> SympyObject:
        return to_sympy.polynomial(self.coeffs(), to_sympy.symbol("x"))

    def _latex_(self) -> str:
        return typeset(latex.polynomial(self.coeffs(), "x", falling=True))

    def _latex(self, printer: SympyObject) -> str:
        return self._latex_()

    def _repr_latex_(self) -> str:
        pieces = latex.polynomial(self.coeffs(), "x", short=True, falling=True)
        if len(pieces) > _PREVIEW_TERMS:
            pieces = [*pieces[:3], r"+\cdots ", *pieces[-3:]]
        return f"${typeset(pieces, CELL_WIDTH)}$"

    def _repr_pretty_(self, printer: Any, is_cycle: bool) -> None:
        """IPython calls this for plain text."""
        terms = [(c, plain.raised("x", k)) for k, c in enumerate(self.coeffs())]
        printer.text(plain.signed_sum(reversed(terms)))


class IntegerPolynomial(_Hosted, fmpz_poly):
    """An ``fmpz_poly``."""


class RationalPolynomial(_Hosted, fmpq_poly):
    """An ``fmpq_poly``."""
