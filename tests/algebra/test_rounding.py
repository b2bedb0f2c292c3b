import pickle
import re

import mpmath
import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st

from qdec_algebra import InputError, RationalGF
from qdec_algebra.cli.main import main

FACTORS = "1-x 1+x 1-3x 2+x 1+x^2 1-x+x^2 1-2x+2x^2 1+3x+3x^2 1+9x^2"
FACTORS += " 5-6x+5x^2 1-x+2x^2 1-x-x^2 1-x^5 1-x^7 1-x-x^3 2-x^3"
functions = st.builds(
    lambda top, factors: RationalGF(top, "".join(f"({factor})" for factor in factors)),
    st.lists(st.integers(-5, 5), min_size=1, max_size=5),
    st.lists(st.sampled_from(FACTORS.split()), min_size=1, max_size=3),
)


@given(functions, st.booleans())
def test_a_closed_form_reads_back(f, real):
    form = f.closed_form()
    assert RationalGF(form.text(real=real)).shift(form.start) == f.shift(form.start)


def printed_value(text, n):
    """Work out a printed formula with mpmath, apart from the package."""
    formula, root, equation = re.fullmatch(
        r"a\(n\) = (.*) for n >= \d+(?:, .* ~ (.*) is a root of (.*))?", text
    ).groups()
    with mpmath.workdps(300):
        scope = {"n": mpmath.mpf(n), "sqrt": mpmath.sqrt, "floor": mpmath.floor, "round": mpmath.nint}

        def value(expression, **more):
            exact = re.sub(r"\d+", r"mpf(\g<0>)", expression).replace("^", "**")
            return eval(exact, scope | {"mpf": mpmath.mpf} | more)

        if root:
            scope["r"] = mpmath.findroot(lambda r: value(equation, r=r), mpmath.mpf(root))
        return int(value(formula))


def test_real_forms():
    assert RationalGF("1/(1+x^2)").closed_form().text(real=True) == "a(n) = cos(Pi*n/2) for n >= 0"
    assert RationalGF("a(n) = [1, -2, 1/2][(n+1) mod 3]")[:4] == [-2, 0.5, 1, -2]
    for text in (
        "[1, 2, 3][n % 3 + 1]",
        "[1, 2, 3][n mod 2]",
        "Sum_{r: r^2 = 0} r^n",
        "Sum_{r: r^2 = 2} 2^n r^n",
    ):
        with pytest.raises(InputError):
            RationalGF("a(n) = " + text)


@pytest.mark.parametrize(
    ("text", "form"),
    [
        ("1/((1-x)(1-x^2)(1-x^3))", "floor((n^2 + 6*n + 12)/12) for n >= 0"),
        ("x/(1-x-2x^2)", "floor(2^n/3 + 1/3) for n >= 0"),
        ("(2-x)/(1-x-x^2)", "round(((1 + sqrt(5))/2)^n) for n >= 2"),
        ("1/(1+x-x^2) + 7x^5", "round((5 + sqrt(5))/10*((-1 - sqrt(5))/2)^n) for n >= 6"),
        (
            "(3-x^2)/(1-x^2-x^3)",
            "round(r^n) for n >= 10, where r ~ 1.32471795724475 is a root of r^3 - r - 1",
        ),
        ("1/(1-2x)", "2^n for n >= 0"),
    ],
)
def test_rounded_forms(text, form):
    found = RationalGF(text).rounded_form()
    assert str(found) == f"a(n) = {form}"
    twin = pickle.loads(pickle.dumps(found))
    assert (twin, str(twin)) == (found, str(found))
    assert printed_value(str(found), 500) == RationalGF(text)[500]


@given(
    st.lists(st.integers(-3, 3), min_size=1, max_size=3),
    st.lists(
        st.sampled_from(["1-x", "1-x", "1+x", "1-3x", "1-x^3", "1-x-x^2", "1+3x+x^2"]), min_size=1, max_size=3
    ),
)
def test_the_expression_gives_the_terms(top, factors):
    f = RationalGF(top, "".join(f"({factor})" for factor in factors))
    try:
        form = f.rounded_form()
    except InputError:
        assume(False)
    indices = range(form.start, form.start + 12)
    assert [form.expression.subs(sympy.Symbol("n"), n) for n in indices] == [f[n] for n in indices]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("1/(2-x)", "not all integers"),
        ("1/(1-x^2)", "spans 1,"),
        ("1/(1-x^2)^2", "grows with n"),
        ("1/(1-x+2x^2)", "several poles"),
        ("1/(1-x-3x^2)", "several poles"),
        ("1/(1-x-x^2-x^3+x^4)", "or on it"),
        ("1/((1-x-x^2)(1-2x-x^2))", "several irrational"),
    ],
)
def test_it_says_why_there_is_none(text, reason):
    with pytest.raises(InputError, match=reason):
        RationalGF(text).rounded_form()


def test_the_flags(capsys):
    assert (
        main(["closed-form", "1/(1+x^2)", "--real"])
        == main(["closed-form", "a(n)=floor(n/3)", "--rounded"])
        == 0
    )
    assert capsys.readouterr().out == "a(n) = cos(Pi*n/2) for n >= 0\na(n) = floor(n/3) for n >= 0\n"
