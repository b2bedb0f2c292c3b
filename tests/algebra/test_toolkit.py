import pickle

import mpmath
import pytest
import sympy

from qdec_algebra import NotRationalError, QDecreasing, RationalGF


@pytest.mark.parametrize("text", ["G.f.: 1/[1−t−t²].", "A(x) = x^-2/(x**-2 - 1/x - 1)", "0.5/(0.5-0.5x(1+x))"])
def test_spellings(text):
    assert RationalGF(text) == RationalGF([1], [1, -1, -1])


def test_trailing_zero_is_kept():
    assert list(RationalGF("x/(1-x^2)").series(5)) == [0, 1, 0, 1, 0]


def test_long_sum():
    x = RationalGF("x")
    parts = [x**k / (1 - 2 * x + x ** (k + 1)) ** 2 for k in range(60)]
    assert sum(parts).series(30000)[-1] == sum(part[29999] for part in parts)


@pytest.mark.parametrize("text", ["x^5/(1-x-x^2)^2", "1/((2-x)^3(1+x^2))", "1/(1-x^4-x^5)", "1/(1-x-x^2-x^3)^2"])
def test_closed_form(text):
    f = RationalGF(text)
    expression, start = f.closed_form()
    numeric = expression.xreplace({root: root.eval_approx(30) for root in expression.atoms(sympy.CRootOf)})
    for n in (start, start + 7):
        assert abs(complex(numeric.subs("n", n)) - f[n]) < 1e-9


@pytest.mark.parametrize(
    ("text", "period"),
    [
        ("1/(1+2x)^2", 2),
        ("1/(1-2x+2x^2)", 8),
        ("(2-x)/(1-x+2x^2)", None),
        ("x/(1-x^2-x^4)", 2),
        ("1/(1+x^2+3x^4)", None),
        ("1/(3-x)", 1),
    ],
)
def test_laws_match_terms(text, period):
    f = RationalGF(text)
    law = f.asymptotics(30)
    assert law.period == period
    assert pickle.loads(pickle.dumps(law)) == law
    with mpmath.workdps(30):
        assert abs(mpmath.polyval([int(c) for c in law.growth.minpoly().coeffs()[::-1]], law.growth.mpf)) < 1e-25
        for n in range(3000, 3008):
            assert abs(law.estimate(n) - mpmath.mpf(f[n].numerator) / f[n].denominator) < n**law.power * law.growth.mpf**n / 1000


def test_minpoly_of_a_constant_and_the_periodic_law():
    assert RationalGF("x/(1-x-x^2)").asymptotics().constant.minpoly().coeffs() == [-1, 0, 5]
    assert QDecreasing("3/2").prime_intervals.asymptotics().period == 5


def test_guess_order_500_and_failures():
    f = RationalGF([0, 0, 10**40], [1, *(k * k % 7 - 3 for k in range(500))])
    assert RationalGF.guess(f.series(1010)) == f
    for terms in ([sympy.catalan(n) for n in range(40)], list(sympy.primerange(200))):
        with pytest.raises(NotRationalError, match="spare"):
            RationalGF.guess(terms)


def test_tie_at_an_irrational_modulus_and_an_irrational_angle():
    fibonacci = RationalGF("1/(1-x-x^2)")
    f = fibonacci + fibonacci.hadamard("5/(5-6x+5x^2)")
    law = f.asymptotics(20)
    assert (law.period, len(law.waves), str(law.growth)) == (None, 2, "1.6180339887498948482")
    assert float(law.estimate(200)) == pytest.approx(float(f[200]))
