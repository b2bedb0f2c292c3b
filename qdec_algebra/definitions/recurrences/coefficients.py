"""The terms and the coefficients of a recurrence: fractions, or else functions of its parameter."""

from collections.abc import Collection, Mapping
from typing import TypeAlias

from flint import fmpq

from ...arithmetic.bivariate import BivariateFraction, rows_of
from ...arithmetic.fields import Q, Quotient, UnivariateFraction
from ...kernels.quotient_terms import expand, term
from ...kernels.rows import single_row
from ...notation.trees import Tree
from ..expressions import in_one_variable
from ..formulas.term_formulas import TermFormula

#: A function of the parameter is one of y alone.
Coefficient: TypeAlias = fmpq | BivariateFraction


def coefficient_of(tree: Tree, parameter: str | None, formula: TermFormula) -> Coefficient:
    """Return the value of a tree without the index."""
    if parameter not in tree.letters():
        return formula.number(tree)
    return BivariateFraction.in_y(in_one_variable(formula.name, parameter).quotient(tree).pair)


def polynomial(field: type[Q], coefficients: Mapping[int, Coefficient]) -> Q:
    """Return the sum of c x^i, where c stands under the key i."""
    numbers = {(i, 0): c for i, c in coefficients.items() if isinstance(c, fmpq)}
    others = [field.x_power(i) * c for i, c in coefficients.items() if not isinstance(c, fmpq)]
    return field.total([field.polynomial(numbers), *others])


def terms_at(f: Quotient, indices: Collection[int]) -> dict[int, Coefficient]:
    """Return some terms of a power series."""
    if not isinstance(f, UnivariateFraction):
        rows = rows_of(f.numerator), rows_of(f.denominator)
        return {n: BivariateFraction.in_y(single_row(*rows, n)) for n in indices}
    first = list(expand(*f.pair, 2 * len(indices)))
    return {n: fmpq(first[n] if n < len(first) else term(*f.pair, n, None)) for n in indices}
