import math
import pickle
from fractions import Fraction

import mpmath
import pytest

from qdec_algebra import QDecreasing, RationalGF


def test_poles_that_nearly_tie():
    law = RationalGF("1/((1-100x-x^60)(1+100x))").asymptotics(5)
    assert repr(law) == "a(n) ~ 0.50000 * 100.00^n"


def test_ties_between_poles():
    assert RationalGF("1/((1-10^30x)(1+(10^30+1)x))").asymptotics().growth == 10**30 + 1
    assert list(map(str, RationalGF("x(1+3x)/(1-9x^3)").asymptotics(5).constants)) == [
        "0",
        "0.48075",
        "0.69336",
    ]
    f = RationalGF("1/((1-2x)(1-x+4x^2))")
    assert f.asymptotics().period is None
    assert round(f.asymptotics().estimate(30)) == f[30]
    assert RationalGF("1/(1-x^1000)")[10**18] == 1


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
        assert (
            abs(mpmath.polyval([int(c) for c in law.growth.minpoly().coeffs()[::-1]], law.growth.mpf)) < 1e-25
        )
        for n in range(3000, 3008):
            assert (
                abs(law.estimate(n) - mpmath.mpf(f[n].numerator) / f[n].denominator)
                < n**law.power * law.growth.mpf**n / 1000
            )


def test_minpoly_of_a_constant_and_the_periodic_law():
    assert RationalGF("x/(1-x-x^2)").asymptotics().constant.minpoly().coeffs() == [-1, 0, 5]
    assert QDecreasing("3/2").prime_intervals.asymptotics().period == 5


def test_tie_at_an_irrational_modulus_and_an_irrational_angle():
    fibonacci = RationalGF("1/(1-x-x^2)")
    f = fibonacci + fibonacci.hadamard("5/(5-6x+5x^2)")
    law = f.asymptotics(20)
    assert (law.period, len(law.waves), str(law.growth)) == (None, 2, "1.6180339887498948482")
    assert float(law.estimate(200)) == pytest.approx(float(f[200]))


def test_partitions_into_at_most_100_parts():
    law = RationalGF("Product_{k=1..100} 1/(1-x^k)").asymptotics()
    assert (law.power, law.constant) == (99, Fraction(1, math.factorial(100) * math.factorial(99)))
