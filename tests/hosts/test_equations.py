"""Recurrences as SymPy's objects."""

import pytest
import sympy
from sympy import Eq

from qdec_algebra import BivariateGF, InputError, RationalGF

n, i, x, t = sympy.symbols("n i x t")
a, b = sympy.symbols("a b", cls=sympy.Function)
u = sympy.IndexedBase("u")
FIBONACCI = RationalGF("x/(1-x-x^2)")


@pytest.mark.parametrize(
    "given",
    [
        [Eq(a(n), a(n - 1) + a(n - 2)), Eq(a(0), 0), Eq(a(1), 1)],
        {Eq(a(1), 1), Eq(a(2), 1), Eq(a(n + 2) - a(n + 1), a(n))},
        (a(i + 2) - a(i + 1) - a(i), {0: 0, a(1): 1}),
        [Eq(u[x + 2], u[x + 1] + u[x]), {u[0]: 0, u[1]: 1}],
        Eq(a(n), sympy.fibonacci(n)),
        Eq(a(n), (sympy.GoldenRatio**n - (1 - sympy.GoldenRatio) ** n) / sympy.sqrt(5)),
    ],
    ids=range(6),
)
def test_equations_that_fix_the_terms(given):
    assert RationalGF(given) == BivariateGF(given).column(0) == FIBONACCI


def test_integer_functions_a_parameter_and_a_system():
    formula = sympy.floor(n / 3) + sympy.binomial(n, 2) * sympy.Mod(n, 4) + sympy.I**n + (-sympy.I) ** n
    assert RationalGF(Eq(a(n), formula))[:20] == [formula.subs(n, k) for k in range(20)]
    assert BivariateGF([Eq(a(n), (1 + t) * a(n - 1)), Eq(a(0), 1)]) == BivariateGF("1/(1-x-x*y)")
    system = [Eq(a(n), a(n - 1) + b(n - 1)), Eq(b(n), a(n - 1)), {a(0): 1, b(0): 0}]
    assert RationalGF.solve(system)["b"] == FIBONACCI


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (Eq(a(n), a(n - 1) + a(n - 2)), r"missing from .*: a\(0\), a\(1\)"),
        ([Eq(a(n), 2 * a(n - 1)), Eq(a(0), t)], "no value"),
        (Eq(a(x), 1 + x), "generating function or its terms"),
        (Eq(x, 1), "no term"),
        ([Eq(a(n), 2 * a(n - 1)), a(0) == 1], r"Eq\(left, right\)"),
        ([Eq(a(n), 2 * a(n - 1)), {n: 1}], "integer index"),
        (Eq(a(n), n + sympy.Symbol("I")), "no value"),
        (Eq(a(n), sympy.factorial(n)), "rewrite it"),
    ],
    ids=range(8),
)
def test_no_term_and_no_meaning_is_invented(given, cause):
    with pytest.raises(InputError, match=cause):
        RationalGF(given)
