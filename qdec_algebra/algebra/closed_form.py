"""A formula for the terms of a rational function."""

from typing import Any, NamedTuple

from flint import fmpq_poly

from .. import limits
from ..arithmetic.factoring import irreducible_factors
from ..arithmetic.partial_fractions import root_weights
from ..arithmetic.polynomials import reverse
from ..arithmetic.quotients import Pair
from ..exports import exported
from ..notation.display import Displayed
from ..notation.writing import latex, to_sympy


class _Formula(NamedTuple):
    expression: Any
    start: int


@exported
class ClosedForm(_Formula, Displayed):
    """a(n) = ``expression``, in SymPy and exact, for n >= ``start``."""

    __slots__ = ()

    def __str__(self) -> str:
        return f"a(n) = {to_sympy.text(self.expression)} for n >= {self.start}"

    def __repr__(self) -> str:
        return (
            str(self)
            if to_sympy.is_brief(self.expression)
            else f"a(n) = ... (a long formula) for n >= {self.start}"
        )

    def latex(self, name: str = "a", *, width: int | None = None, display: bool = False) -> str:
        """Return the formula for the sequence ``name``, with one sum over the roots of each factor of degree 3 or more."""
        pieces, notes = [latex.term(name) + "="], list[list[str]]()
        for poly, summand in to_sympy.by_conjugates(self.expression):
            own = to_sympy.latex_pieces(summand)
            if poly:
                label = f"P_{{{len(notes) + 1}}}"
                notes.append([rf"\quad {label}(x)=", *latex.polynomial(poly, "x")])
                own = [rf"{'+' * (len(pieces) > 1)}\sum_{{{label}(\alpha)=0}}", *own]
            pieces += own
        pieces.append(rf"\quad(n\ge {self.start})")
        for note in notes:
            pieces[-1:] = [pieces[-1] + ",", *note]
        return latex.typeset(pieces, width, display)

    def _preview(self) -> str:
        if to_sympy.is_brief(self.expression):
            return self.latex(width=100)
        return rf"a_{{n}}=\sum_{{\alpha}}p_{{\alpha}}(n)\,\alpha^{{n}}\quad(n\ge {self.start})"


def closed_form(f: Pair, variable: Any) -> ClosedForm:
    """Return the terms as a sum over the inverse roots of the denominator."""
    factors = irreducible_factors(f[1])
    degree = max((factor.degree() for factor, _ in factors), default=0)
    limits.require_at_most(
        degree, "EXACT_DEGREE", "the degree of the roots in the formula", "use the recurrence"
    )
    parts = [
        (
            reverse(factor).coeffs(),
            [weight.coeffs() for weight in root_weights(f, fmpq_poly(reverse(factor)), m)],
        )
        for factor, m in factors
    ]
    return ClosedForm(to_sympy.sum_over_roots(parts, variable), max(0, len(f[0]) - f[1].degree()))
