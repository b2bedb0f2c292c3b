import pickle
import random

import pytest
import sympy

from qdec_algebra import InputError, QDecreasing, RationalGF, Report, prove

OWN = RationalGF("(1+2x)/((1-x)(1-x-x^2-x^3))")


def assert_true(formula, f, **sequences):
    assert prove(str(formula), a=f, **sequences)
    assert [formula(n) for n in range(formula.start, 20)] == f[formula.start : 20]
    assert str(pickle.loads(pickle.dumps(formula))) == str(formula)


@pytest.mark.parametrize("seed", range(30))
def test_random_combinations(seed):
    r = random.Random(seed)
    name = r.choice(["Fibonacci", "Lucas", "Pell", "Jacobsthal", "G"])
    summands = [
        f"({r.choice(['1', 'n', '(n^2-3)/7', '(-1)^n'])})*{name}({r.randint(1, 3)}n+{r.randint(0, 3)})"
        for _ in range(r.randint(1, 2))
    ]
    summands.append(r.choice(["0", "n", "5^n", "(n mod 3)", "0^n"]))
    if name != "G":
        f = RationalGF("a(n) = " + " + ".join(summands))
    else:
        f = OWN.multisection(r.randint(1, 2), r.randint(0, 3)).derivative() + RationalGF("1/(1+x^2)")
    formula = f.closed_form(using={"G": OWN} if name == "G" else name)
    assert "sqrt(5)" not in str(formula) and "sqrt(2)" not in str(formula) and "Sum" not in str(formula)
    assert_true(formula, f, G=OWN)


@pytest.mark.parametrize(
    "text", ["Fibonacci(2*n)", "Fibonacci(n)*(-1)^n", "Fibonacci(n + 3)", "Fibonacci(2*n - 1)"]
)
def test_one_term_stays_one_term(text):
    assert str(RationalGF(f"a(n) = {text}").closed_form(using="Fibonacci")) == f"a(n) = {text} for n >= 0"


@pytest.mark.parametrize("q", ["1", "2", "1/2", "3/2"])
def test_the_coverings_in_the_words(q, pdflatex):
    family = QDecreasing(q)
    formula = family.coverings.closed_form(using={"W": family.words})
    assert_true(formula, family.coverings.gf(), W=family.words)
    assert "W_{n}" in formula.latex() or "W_{n+" in formula.latex()
    assert pdflatex(formula.latex("C", display="."))


def test_its_latex_and_its_expression():
    coverings = QDecreasing(1).coverings
    formula = coverings.closed_form("m", using="Fibonacci")
    assert prove(formula.latex("C").replace(r"\quad(m\ge 1)", " for m >= 1"), C=coverings, F="x/(1-x-x^2)")
    assert sympy.expand(formula.expression.subs("m", 11)) == coverings[11]


def test_the_report_has_it_where_it_is_short():
    assert "in words W" in Report(1).text() and "In terms of the words" in Report(1).latex()
    assert "in words W" not in Report("22/7").text()


@pytest.mark.parametrize(
    ("using", "cause"),
    [
        ("Pell", "shares no pole"),
        ("Tribonacci", "Fibonacci"),
        ({"n": OWN}, "is called"),
        ([], "Fibonacci"),
        (5, "Lucas"),
    ],
)
def test_refusals(using, cause):
    with pytest.raises(InputError, match=cause):
        RationalGF("1/(1-x-x^2)").closed_form(using=using)
