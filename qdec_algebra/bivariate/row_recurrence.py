"""The linear recurrence of the rows of a function of two variables."""

import re
from typing import NamedTuple

from ..algebra.printing.printed_forms import printed_form
from ..algebra.rational import RationalGF, fraction_of
from ..hosts.display import Displayed
from ..notation.writing import latex
from ..notation.writing.lines import CELL_WIDTH, Piece, joined, line_width, typeset
from ..support.pickling import pickled_by_name

_BRIEF_CHARACTERS = 600


class _Fields(NamedTuple):
    coefficients: list[RationalGF]
    initial: list[RationalGF]
    start: int


def _sign_and_size(f: RationalGF) -> tuple[str, RationalGF, bool]:
    """Return the sign of the lowest term, the function times that sign, and whether that is one term."""
    numerator, denominator = fraction_of(f)
    terms = [c for c in numerator.coeffs() if c]
    is_monomial = len(terms) == 1 and denominator.is_one()
    return ("-", -f, is_monomial) if terms[0] < 0 else ("+", f, is_monomial)


def _text(f: RationalGF) -> str:
    return f.text(factored=False).replace("x", "y")


@pickled_by_name
class RowRecurrence(_Fields, Displayed):
    """The tuple ``(coefficients, initial, start)`` of :class:`Recurrence`, with functions of y as numbers.

    Its text reads back through :class:`BivariateGF`.
    """

    __slots__ = ()

    def __str__(self) -> str:
        rule = ""
        for lag, coefficient in enumerate(self.coefficients, 1):
            if coefficient:
                sign, size, is_monomial = _sign_and_size(coefficient)
                factor = _text(size) if is_monomial else f"({_text(size)})"
                rule += f" {sign} {'' if size == 1 else factor + '*'}p(n-{lag})"
        rule = re.sub("^ - ", "-", rule.removeprefix(" + ")) or "0"
        initial = [f"p({n}) = {_text(row)}" for n, row in enumerate(self.initial)]
        return ", ".join([f"p(n) = {rule} for n >= {self.start}", *initial])

    def __repr__(self) -> str:
        text = str(self)
        return text if len(text) <= _BRIEF_CHARACTERS else f"p(n) = ... (a long rule) for n >= {self.start}"

    def latex(self, name: str = "p", *, width: int | None = None, display: bool = False) -> str:
        """Return the rule and the first rows; the options are those of :meth:`RationalGF.latex`."""
        room = line_width(width, display)

        def pieces(f: RationalGF) -> list[Piece]:
            return latex.fraction(printed_form(fraction_of(f), False, False), "y", room and room - 12)

        summands: list[Piece] = []
        for lag, coefficient in enumerate(self.coefficients, 1):
            if coefficient:
                sign, size, is_monomial = _sign_and_size(coefficient)
                factor = [""] if size == 1 else pieces(size)
                if not is_monomial and not joined(factor).startswith(r"\frac"):
                    factor = latex.bracketed(factor)
                summands.append(latex.enclosed(factor, sign, latex.term(name, f"n-{lag}")))
        rule = latex.enclosed(latex.without_plus(summands or ["0"]), latex.term(name) + "=", "")
        parts: list[Piece] = [[*rule, rf"\quad(n\ge {self.start})"]]
        for n, row in enumerate(self.initial):
            value = latex.enclosed(pieces(row), rf"\quad {latex.term(name, str(n))}=", "")
            parts = [*latex.enclosed(parts, "", ","), value]
        return typeset(parts, width, display)

    def _preview_(self) -> str:
        if len(str(self)) <= _BRIEF_CHARACTERS:
            return self.latex(width=CELL_WIDTH)
        return rf"\text{{a recurrence of order {len(self.coefficients)}}}"
