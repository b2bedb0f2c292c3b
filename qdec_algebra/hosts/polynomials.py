"""FLINT's polynomials as users get them: they also work in Sage, in SymPy and in a notebook."""

from fractions import Fraction
from typing import Any

from flint import arb, fmpq, fmpq_poly, fmpz_poly

from ..arithmetic.balls import as_fmpq, flint_settings
from ..arithmetic.polynomials import roots_with_multiplicities
from ..notation.writing import latex, plain
from ..notation.writing.lines import CELL_WIDTH, typeset
from ..support.pickling import pickled_by_name
from .libraries import SageObject, SympyObject
from .sage import to_sage
from .sage.from_sage import is_sage
from .sympy import to_sympy
from .sympy.from_sympy import is_sympy

_PREVIEW_TERMS = 100
_ROOT_BITS = 64


class _Hosted:
    """What the other systems call. The results of arithmetic are FLINT's plain types again."""

    coeffs: Any
    #: The letter in which it prints and converts.
    variable = "x"

    def __repr__(self) -> str:
        terms = [(c, plain.raised(self.variable, k)) for k, c in enumerate(self.coeffs())]
        return plain.signed_sum(reversed(terms))

    __str__ = __repr__

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.coeffs(),), self.variable

    def __setstate__(self, variable: str) -> None:
        self.variable = variable

    def real_roots(self) -> list[tuple[arb, int]]:
        """Return the real roots, rising, each as a ball with its multiplicity. None is missed."""
        poly = fmpq_poly(self).numer()  # type: ignore[arg-type]
        with flint_settings(prec=_ROOT_BITS):
            return [(root.real, k) for root, k in roots_with_multiplicities(poly) if root.imag.is_zero()]

    def factor(self, **options: Any) -> Any:
        """Return the content, and the irreducible factors with their multiplicities, in the same variable."""
        content, factors = super().factor(**options)  # type: ignore[misc]
        kept = []
        for factor, multiplicity in factors:
            made = type(self)(factor)  # type: ignore[call-arg]
            made.variable = self.variable
            kept.append((made, multiplicity))
        return content, kept

    def __call__(self, point: Any) -> Any:
        if is_sage(point):
            return self._polynomial_(to_sage.polynomial([], self.variable).parent())(point)
        if is_sympy(point):
            return to_sympy.polynomial(self.coeffs(), point)
        return super().__call__(as_fmpq(point) if isinstance(point, Fraction) else point)  # type: ignore[misc]

    def _polynomial_(self, ring: SageObject) -> SageObject:
        return ring([to_sage.rational(fmpq(c)) for c in self.coeffs()])

    def _symbolic_(self, ring: SageObject) -> SageObject:
        return ring(self._polynomial_(to_sage.polynomial([], self.variable).parent()))

    def _sympy_(self) -> SympyObject:
        return to_sympy.polynomial(self.coeffs(), to_sympy.symbol(self.variable))

    def _latex_(self) -> str:
        return typeset(latex.polynomial(self.coeffs(), self.variable, falling=True))

    def _latex(self, printer: SympyObject) -> str:
        return self._latex_()

    def _repr_latex_(self) -> str:
        pieces = latex.polynomial(self.coeffs(), self.variable, short=True, falling=True)
        if len(pieces) > _PREVIEW_TERMS:
            pieces = [*pieces[:3], r"+\cdots ", *pieces[-3:]]
        return f"${typeset(pieces, CELL_WIDTH)}$"

    def _repr_pretty_(self, printer: Any, is_cycle: bool) -> None:
        """IPython calls this for plain text."""
        printer.text(repr(self))


@pickled_by_name
class IntegerPolynomial(_Hosted, fmpz_poly):
    """An ``fmpz_poly``."""


@pickled_by_name
class RationalPolynomial(_Hosted, fmpq_poly):
    """An ``fmpq_poly``."""


def hosted(poly: fmpq_poly, variable: str = "x") -> IntegerPolynomial | RationalPolynomial:
    """Return a polynomial for a user. It has integer coefficients if it can."""
    made = IntegerPolynomial(poly.numer()) if poly.denom() == 1 else RationalPolynomial(poly)
    made.variable = variable
    return made
