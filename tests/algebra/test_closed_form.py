import pickle
import re

import pytest
import sympy

from qdec_algebra import ClosedForm, InputError, QdecError, QDecreasing, RationalGF
from qdec_algebra.algebra.printing import formula_trees
from qdec_algebra.cli.main import main

n = sympy.Symbol("n")


@pytest.mark.parametrize(
    "expression",
    [
        (n + 1) ** 8,
        (2**n + n) ** 5 * (3**n - 1),
        sympy.prod(n - k for k in range(12)),
        (n * (n - 1)) ** 6 / 2 ** (2 * n + 1),
        sympy.floor(n / 17),
        sympy.factorial(n),
        sympy.Integer(5),
    ],
)
def test_any_expression_gives_its_own_value(expression):
    assert [ClosedForm(expression, 0)(k) for k in (0, 20, 41)] == [expression.subs(n, k) for k in (0, 20, 41)]


def test_known_value():
    assert ClosedForm((n + 1) ** 8, 0)(20) == 37822859361


@pytest.mark.parametrize("expression", [sympy.CRootOf(n**3 - n - 1, 0) ** n, n * sympy.Symbol("k"), "n"])
def test_what_has_no_rational_terms_is_refused(expression):
    with pytest.raises(InputError):
        ClosedForm(expression, 0)(3)


def test_a_pickle_finds_its_function_again():
    f = RationalGF("x^9/((1-x-x^3)^2(1-2x^2)(1+x))")
    assert pickle.loads(pickle.dumps(f.closed_form()))(50) == f[50]


def test_no_symbol_stands_for_two_things():
    f = RationalGF("1/((1-x-x^3)(1-x^5))")
    assert "* s^r" in str(f.closed_form("r"))
    assert r"d_{c\bmod 5}" in f.closed_form("c").latex() and r"\beta^{n}" in f.closed_form().latex("alpha")
    assert r"\mathrm{i}" in RationalGF("1/(1-x+2x^2)").closed_form("i").latex()


@pytest.mark.parametrize(
    "text", ["x^5/(1-x-x^2)^2", "1/((2-x)^3(1+x^2))", "1/(1-x^4-x^5)", "1/(1-x-x^2-x^3)^2"]
)
def test_closed_form(text):
    f = RationalGF(text)
    expression, start = f.closed_form()
    numeric = expression.xreplace({root: root.eval_approx(30) for root in expression.atoms(sympy.CRootOf)})
    for n in (start, start + 7):
        assert abs(complex(numeric.subs("n", n)) - f[n]) < 1e-9


@pytest.mark.parametrize(
    "text", ["1/(1-2x-4x^2-8x^3)", "x^7/((1-x-x^2)^2(2-x))", "1/((1+x^2)(1-x-x^3)^2)", "1+x"]
)
def test_a_closed_form_is_called_and_pickled(text):
    f = RationalGF(text)
    formula = f.closed_form()
    opened = pickle.loads(pickle.dumps(formula))
    assert opened == formula == ClosedForm(formula.to_sympy(), formula.start)
    assert (opened.latex(), str(opened)) == (formula.latex(), str(formula))
    assert [opened(n) for n in range(9, 14)] == [formula(n) for n in range(9, 14)] == f[9:14]


@pytest.mark.parametrize(
    "text", ["1/(1-x-x^7)", "(1+x^2)/(1-2x-4x^2-8x^3)^2", "x/(1+x+x^2+x^3+x^4)", "3/(1-2x^3)"]
)
def test_an_expression_with_high_roots_is_in_sympys_normal_form(text):
    def rebuilt(expression):
        if isinstance(expression, sympy.Add | sympy.Mul):
            return expression.func(*map(rebuilt, expression.args))
        return expression

    expression = RationalGF(text).closed_form().expression
    assert expression == rebuilt(expression)


@pytest.mark.parametrize(
    ("function", "formula"),
    [
        ("(1+x^5)/(2-x)", "33/(2*2^n)"),
        ("3/(1-x/2)^2", "(3*n + 3)/2^n"),
        ("(1-3x)/(1-2x)^2", "2^n*(1 - n/2)"),
        ("1/((1-x)^2 (1+x))", "n/2 + 3/4 + (-1)^n/4"),
        ("(2-x)/(1-x-x^2) + 2/(1+x^2)", "(1/2 + sqrt(5)/2)^n + I^n + (-I)^n + (1/2 - sqrt(5)/2)^n"),
    ],
)
def test_the_dominant_term_comes_first(function, formula):
    assert str(RationalGF(function).closed_form()).split(" for ")[0] == f"a(n) = {formula}"


def test_the_witness_sees_the_expression(monkeypatch):
    monkeypatch.setattr(formula_trees, "radical_factors", lambda radicand: (formula_trees.number(2),))
    with pytest.raises(QdecError, match="does not agree with the definitions"):
        RationalGF("x/(1-x-x^2)").closed_form().to_sympy()


@pytest.mark.parametrize(
    "function", ["x/(1-x-x^2)^2", "(1+x)/(1-2x-x^2)^3", "1/(1-x+x^2)^2", "x/(1-x+3x^2)^2"]
)
def test_no_letter_follows_a_radical(function):
    written = RationalGF(function).closed_form().latex()
    assert r"\sqrt" in written and not re.search(r"\\sqrt\{\d+\}(\\,| |\\cdot )?[a-z]", written)
    assert RationalGF(written) == RationalGF(function)


def test_the_powers_of_n_are_collected():
    assert r"2\bigl(5+\sqrt{5}\bigr)\,n-9+13\sqrt{5}" in QDecreasing(1).coverings.closed_form().latex()


def test_a_sum_of_the_user_is_no_sum_over_roots(capsys):
    assert main(["closed-form", "a(n) = 2a(n-1), a(0) = Sum_{k=1..c} k^2", "--format", "latex"]) == 0
    assert r"\sum_{k=1}^{c}k^{2}" in capsys.readouterr().out
