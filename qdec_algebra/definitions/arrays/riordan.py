"""The Riordan array (g, h), whose column k has the series g h^k."""

from contextlib import suppress
from itertools import product

from ...arithmetic.bivariate import BivariateFraction, X, Y
from ...notation.trees import IntegerCall, Name, Power, Product, Tree, number
from ..expressions import in_one_variable
from ..solution_checks import CHECKED_INDICES, failed_check
from ..witness import Inconclusive, Witness
from .entries import entry_reader


def riordan_array(g: Tree, h: Tree, name: str) -> BivariateFraction:
    """Return g/(1 - y h). Where h(0) is not 0, x h is meant, as in the OEIS."""
    evaluator = in_one_variable(name)
    first_column, ratio = (evaluator.series(tree) for tree in (g, h))
    x = Name(evaluator.variables.names[0] if evaluator.variables.names else "x")
    step = BivariateFraction.of(ratio)
    if ratio.numerator[0]:
        step *= X
        h = Product((x, h))
    f = BivariateFraction.of(first_column) / (1 - Y * step)
    entry = entry_reader(f)
    with suppress(Inconclusive):
        for n, k in product(range(CHECKED_INDICES), range(3)):
            column = Product((g, Power(h, number(k))))
            if Witness().value(IntegerCall((column, x, number(n)), "coefficient"), {}) != entry(n, k):
                raise failed_check(name, f"T({n}, {k})")
    return f
