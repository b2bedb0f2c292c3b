import pickle
from fractions import Fraction

import pytest

from qdec_algebra import BivariateGF, InputError


@pytest.mark.parametrize(
    ("text", "tolerance"),
    [
        ("1/(1-x-y*x^2)", 1e-14),
        ("(1+3x*y^2)/((1-x*y)(1-x-x^2*y-2x^3*y^3))", 1e-14),
        ("(y+x)/(3-x-x*y^2)", 1e-14),
        ("1/(1-x-y*x^2)^2", 1e-3),
        ("(1+x*y)/((1-x)(1-2x*y-x^2)^3)", 1e-3),
    ],
)
def test_the_law_against_exact_moments(text, tolerance):
    f, n = BivariateGF(text), 20_000
    law = f.limit_law(30)
    a, b, c, d = (
        Fraction(str(real))
        for real in (law.mean_rate, law.mean_offset, law.variance_rate, law.variance_offset)
    )
    assert abs(f.mean(n) - a * n - b) < tolerance and abs(f.variance(n) - c * n - d) < tolerance
    assert law.is_normal


def test_the_numbers_are_certified_reals():
    law = pickle.loads(pickle.dumps(BivariateGF("1/(1-x-y*x^2)").limit_law()))
    assert (str(law.mean_rate), str(law.variance_rate)) == ("0.276393202250021", "0.0894427190999916")
    assert str(law.variance_rate.refined(30)) == "0.0894427190999915878563669467493"
    assert law.variance_rate.minpoly().coeffs() == [-1, 0, 125]


def test_exact_values_are_found_at_an_irrational_pole():
    law = BivariateGF("1/(1-x*(1+y)-x^2*(1+y)^2)").limit_law()
    assert "m1 = 1/2, m0 = 0, v1 = 1/4, v0 = 0" in repr(law)


def test_what_is_not_proved_is_named():
    assert BivariateGF("1/((1-x)(1-x-x*y))").limit_law().assumptions == ()
    law = BivariateGF("(1-x^50)/(1-x-x*y)").limit_law()
    assert law.assumptions == ("no term is negative",)
    assert "if no term is negative" in repr(law) and "if no term is negative" in law.latex()


def test_a_bounded_variance_gives_no_normal_law():
    law = BivariateGF("1/((1-2x)(1-x*y))").limit_law()
    assert (law.mean_rate, law.mean_offset, law.variance_rate, law.variance_offset) == (0, 1, 0, 2)
    assert not law.is_normal and "no normal law" in repr(law) and "mathcal{N}" not in law.latex()


@pytest.mark.parametrize(
    ("text", "condition"),
    [
        ("1/((1-x)(1-x*y))", "several factors"),
        ("1/((1-x)^2(1-x*y))", "several factors"),
        ("1/(1-x^2-x^2*y)", "no single positive root"),
        ("1/((1-2x)^2 + x^45*(y-1))", "multiple root"),
        ("1/(1-x) + x^45*(y-1)/(1-2x)", "numerator vanishes"),
        ("1/(1-2x+x*y)", r"\[1, 1\] is negative"),
        ("1/(1-2x+x^45*(y-1)^2)", "variance falls"),
        ("1+x*y", "no root"),
        ("1/(1-x-y)", "endless"),
    ],
)
def test_the_condition_that_fails_is_named(text, condition):
    with pytest.raises(InputError, match=condition):
        BivariateGF(text).limit_law()


def test_words_and_walks_need_no_assumption():
    for f in (BivariateGF.occurrences(["11", "010"]), BivariateGF.from_matrix([[2, "y"], [3, "1+y"]])):
        assert f.limit_law().assumptions == () and BivariateGF(str(f)).limit_law().assumptions != ()
    assert BivariateGF.from_matrix([[2, "y", 0], [3, "1+y", 0], [0, 0, -1]]).limit_law().assumptions != ()
