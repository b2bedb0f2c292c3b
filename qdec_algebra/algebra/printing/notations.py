"""The methods that write a rational function as text, as LaTeX, or for SymPy and Sage."""

from ...arithmetic.quotients import PolyFraction
from ...hosts.display import Displayed
from ...hosts.libraries import SageObject, SympyObject
from ...hosts.sage import to_sage
from ...hosts.sympy import to_sympy
from ...notation.writing import latex, plain
from ...notation.writing.lines import DisplayLike, line_width, typeset
from ...support.cautions import caution
from . import printed_forms


class _Default(str):
    """A default that can be told from the same text as an argument."""


_UNSAID = _Default("x")


class QuotientNotations(Displayed):
    """The part of :class:`RationalGF` that writes it."""

    __slots__ = ("_fraction", "_letter")
    _fraction: PolyFraction
    #: The variable in which it was given, if it was given in one.
    _letter: str

    def text(self, system: str | None = None, *, factored: bool = True, compact: bool = False) -> str:
        """Return plain text, or input for ``sage``, ``pari``, ``maple`` or ``mathematica``.

        ``factored`` and ``compact`` are as for :meth:`latex`.

        >>> RationalGF("1/(1-x^2)").text(factored=False)
        '1/(1 - x^2)'
        """
        form = printed_forms.printed_form(self._fraction, factored, compact)
        return plain.fraction(form) if system is None else plain.fraction_for(system, form)

    def __str__(self) -> str:
        return self.text()

    def __repr__(self) -> str:
        return printed_forms.brief_text(self._fraction)

    def latex(
        self,
        variable: str = "x",
        *,
        factored: bool = True,
        width: int | None = None,
        display: DisplayLike = False,
        lhs: str | None = None,
        compact: bool = False,
    ) -> str:
        r"""Return math-mode LaTeX in rising powers.

        :param factored: factor the denominator, unless it is huge.
        :param compact: give the shortest form to read. It factors the numerator too, and gathers cyclotomic
            factors into 1 - x^k where that is shorter.
        :param lhs: a left-hand side such as ``"W(x)"``, which makes it an equation.
        :param width: break lines at that many digits. Broken lines need ``amsmath``. A fraction of more
            than three lines becomes N(x)/Q(x), or N_W(x)/Q_W(x) for W(x), with those two below.
        :param display: give a whole display instead, broken to fit the page.

        >>> print(RationalGF([1, 1], [1, -1, -1]).latex())
        \frac{1+x}{1-x-x^{2}}
        >>> print(RationalGF("1/((1-x)(1-x^2)(1-x^5))").latex(lhs="P(x)", compact=True))
        P(x)=\frac{1}{(1-x)(1-x^{2})(1-x^{5})}
        """
        form = printed_forms.printed_form(self._fraction, factored, compact)
        pieces = latex.whole_fraction(
            form, variable, line_width(width, display), lhs, f"({latex.letter(variable)})"
        )
        return typeset(pieces, width, display)

    def _preview_(self) -> str:
        return printed_forms.brief_latex(self._fraction)

    def to_sympy(self, variable: str | SympyObject = "x") -> SympyObject:
        """Return the quotient as a SymPy expression.

        >>> RationalGF("1/(1-x)").to_sympy()
        1/(1 - x)
        """
        symbol = to_sympy.symbol(variable)
        numerator, denominator = (to_sympy.polynomial(poly.coeffs(), symbol) for poly in self._fraction)
        return numerator / denominator

    def _sympy_(self) -> SympyObject:
        to_sympy.require_instant(self, sum(map(len, self._fraction)))
        return self.to_sympy()

    def to_sage(self, variable: str = _UNSAID) -> SageObject:
        """Return an element of Sage's fraction field of QQ[x].

        >>> RationalGF("x/(1-x-x^2)").to_sage("t")
        -t/(t^2 + t - 1)
        """
        letter = getattr(self, "_letter", "x")
        if variable is _UNSAID and letter != "x":
            caution(
                f"this function was given in {letter}, and goes to Sage in x; "
                f"call to_sage({letter!r}) to keep its letter"
            )
        variable = str(variable)
        numerator, denominator = (to_sage.polynomial(poly.coeffs(), variable) for poly in self._fraction)
        return numerator / denominator

    def _symbolic_(self, ring: SageObject) -> SageObject:
        return ring(self.to_sage())
