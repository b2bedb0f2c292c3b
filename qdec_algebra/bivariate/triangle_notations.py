"""The methods that write a function of two variables as text, as LaTeX, or for SymPy and Sage."""

from collections.abc import Callable, Sequence

from flint import fmpz_mpoly

from ..arithmetic.bivariate import RING, BivariateFraction, monomials
from ..definitions.roles import variable_names
from ..hosts.display import Displayed
from ..hosts.libraries import SageObject, SympyObject
from ..hosts.sage import to_sage
from ..hosts.sympy import to_sympy
from ..notation.writing import latex, plain
from ..notation.writing.lines import CELL_WIDTH, DisplayLike, line_width, typeset
from ..notation.writing.plain import FactoredForm, Summands

_BRIEF_TERMS = 60
# Factoring in two variables is quick up to about this degree.
_FACTOR_DEGREE = 150


def _factors(poly: fmpz_mpoly) -> list[tuple[fmpz_mpoly, int]]:
    """Return the content and the factors, each with a positive constant term. A huge one stays whole."""
    if max(poly.degrees()) > _FACTOR_DEGREE:
        return [(poly, 1)]
    content, factors = poly.factor()
    factors = [(factor if factor[0, 0] > 0 else -factor, int(k)) for factor, k in factors]
    factors.sort(key=lambda pair: (pair[0].total_degree(), len(pair[0]), str(pair[0])))
    return factors if abs(content) == 1 else [(RING.constant(abs(content)), 1), *factors]


def _form(f: BivariateFraction, factored: bool, monomial: Callable[[int, int], str]) -> FactoredForm:
    def spelled(poly: fmpz_mpoly) -> Summands:
        return Summands([(c, monomial(i, j)) for (i, j), c in monomials(poly).items()])

    factors = _factors(f.denominator) if factored or f.denominator.is_one() else [(f.denominator, 1)]
    return FactoredForm([(spelled(f.numerator), 1)], [(spelled(factor), k) for factor, k in factors])


class BivariateNotations(Displayed):
    """The part of :class:`BivariateGF` that writes it."""

    _fraction: BivariateFraction

    def text(self, system: str | None = None, *, factored: bool = True) -> str:
        """Return plain text in x and y, or input for ``sage``, ``pari``, ``maple`` or ``mathematica``.

        >>> BivariateGF("1/(1-x)/(1-x y)").text(factored=False)
        '1/(1 - x - x*y + x^2*y)'
        """

        def monomial(i: int, j: int) -> str:
            return "*".join(filter(None, (plain.raised("x", i), plain.raised("y", j))))

        form = _form(self._fraction, factored, monomial)
        return plain.fraction(form) if system is None else plain.fraction_for(system, form)

    def __str__(self) -> str:
        return self.text()

    def _is_brief(self) -> bool:
        coefficients = [*self._fraction.numerator.coeffs(), *self._fraction.denominator.coeffs()]
        return len(coefficients) <= _BRIEF_TERMS and all(c.bit_length() <= 200 for c in coefficients)

    def _description(self) -> str:
        top, bottom = len(self._fraction.numerator), len(self._fraction.denominator)
        return f"a quotient of polynomials with {top} and {bottom} terms"

    def __repr__(self) -> str:
        return self.text() if self._is_brief() else self._description()

    def latex(
        self,
        variables: str | Sequence[str] = "x y",
        *,
        factored: bool = True,
        width: int | None = None,
        display: DisplayLike = False,
        lhs: str | None = None,
    ) -> str:
        r"""Return math-mode LaTeX in rising powers; the options are those of :meth:`RationalGF.latex`.

        >>> print(BivariateGF("1/(1-x-x^2 y)").latex("z t", lhs="A(z,t)"))
        A(z,t)=\frac{1}{1-z-z^{2}t}
        """
        x, y = map(latex.letter, variable_names(variables))

        def monomial(i: int, j: int) -> str:
            gap = " " if i == 1 and j and x.startswith("\\") else ""  # it ends a Greek letter's command
            return latex.raised(x, i) + gap + latex.raised(y, j)

        form = _form(self._fraction, factored, monomial)
        return typeset(latex.whole_fraction(form, "x", line_width(width, display), lhs, ""), width, display)

    def _preview_(self) -> str:
        return self.latex(width=CELL_WIDTH) if self._is_brief() else rf"\text{{{self._description()}}}"

    def to_sympy(self, variables: str | Sequence[SympyObject] = "x y") -> SympyObject:
        """Return the quotient as a SymPy expression.

        >>> BivariateGF("1/(1-x-x y)").to_sympy()
        1/(-x*y - x + 1)
        """
        names = variable_names(variables)
        x, y = map(to_sympy.symbol, names if isinstance(variables, str) else variables)
        top, bottom = monomials(self._fraction.numerator), monomials(self._fraction.denominator)
        return to_sympy.bivariate_polynomial(top, x, y) / to_sympy.bivariate_polynomial(bottom, x, y)

    def _sympy_(self) -> SympyObject:
        to_sympy.require_instant(self, len(self._fraction.numerator) + len(self._fraction.denominator))
        return self.to_sympy()

    def to_sage(self, variables: str | Sequence[SageObject] = "x y") -> SageObject:
        """Return an element of Sage's fraction field of QQ[x, y].

        >>> BivariateGF("y/(1+x)").to_sage("z t")
        t/(z + 1)
        """
        names = variable_names(variables)
        top, bottom = monomials(self._fraction.numerator), monomials(self._fraction.denominator)
        return to_sage.bivariate_polynomial(top, names) / to_sage.bivariate_polynomial(bottom, names)

    def _symbolic_(self, ring: SageObject) -> SageObject:
        return ring(self.to_sage())
