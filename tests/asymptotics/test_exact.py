import re

import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st

from qdec_algebra import BivariateGF, QDecreasing, RationalGF
from qdec_algebra.cli.main import main


@given(
    st.integers(-9, 9).filter(bool),
    st.integers(-9, 9),
    st.integers(1, 9),
    st.integers(1, 9),
    st.integers(1, 2),
)
def test_the_radicals_have_the_digits(top, slope, a, b, order):
    law = (RationalGF([top, slope]) / RationalGF([1, -a, -b]) ** order).asymptotics(30)
    assume(law.period == 1 and law.growth)
    factors = law._named_text_("a", exact=True).removeprefix("a(n) ~ ").split(" * ")
    constant = sympy.sympify(factors[0])
    growth = sympy.sympify(factors[-1]).subs("n", 1) if law.growth != 1 else 1
    for found, real in ((constant, law.constant), (growth, law.growth)):
        assert abs(sympy.N(found / sympy.Rational(str(real)), 40) - 1) < 1e-28


def test_a_limit_law(capsys):
    assert r"\mu=\frac{5-\sqrt{5}}{10}" in BivariateGF("1/(1-x-y*x^2)").limit_law().latex(exact=True)
    assert main(["limit-law", "1/(1-x-y*x^2)", "--exact"]) == 0
    assert "m1 = (5 - sqrt(5))/10, m0 = -(sqrt(5) - 1)/10, v1 = sqrt(5)/25" in capsys.readouterr().out


def test_without_a_polynomial_the_digits_stand_alone():
    with pytest.warns(UserWarning, match="digits alone"):
        written = QDecreasing("pi").words.asymptotics(5).latex(exact=True)
    assert re.fullmatch(
        r"a_\{n\}\\sim c\\cdot \\gamma\^\{n\},\\quad c\\approx [0-9.]+,\\quad \\gamma\\approx [0-9.]+",
        written,
    )


@pytest.mark.parametrize("document", ["article", "amsart"])
def test_they_fit_the_page(pdflatex, document):
    family = QDecreasing("5/2")
    laws = [
        family.words.asymptotics(),
        family.intervals.asymptotics(),
        family.distribution("ones").limit_law(),
    ]
    laws += [RationalGF(text).asymptotics() for text in ("(1+x)/(1-2x^2)", "(1+x)/(1-2x^3)")]
    body = "\n".join(law.latex(display=".", exact=True) for law in laws)
    source = rf"\documentclass{{{document}}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}"
    assert "is a root of" in pdflatex(source)
