import math
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy
import pytest
import sympy

from qdec_algebra import InputError, NotRationalError, QDecreasing, UndecidedError, phi
from qdec_algebra.words.slope import Slope

SAME = {
    "5/3": [5 / 3, numpy.float32(5 / 3), mpmath.mpf(5) / 3, sympy.Rational(5, 3), r"\frac{5}{3}"],
    "2": ["sqrt(4)", Decimal("2.0"), "(sqrt(3)+1)*(sqrt(3)-1)", "log(4)/log(2)"],
}


@pytest.mark.parametrize(("name", "q"), [(name, q) for name, forms in SAME.items() for q in forms])
def test_rational_forms(name, q):
    assert QDecreasing(q) == QDecreasing(name)


@pytest.mark.parametrize(
    ("a", "b"), [("√2", sympy.sqrt(2)), ("π", mpmath.pi), ("2pi", "pi+pi"), (r"\sqrt{2}", "2**(1/2)")]
)
def test_irrational_forms(a, b):
    assert str(phi(a, 60)) == str(phi(b, 60))


@pytest.mark.parametrize(
    "q", [-1, "-sqrt(2)", "sqrt(-2)", 1j, float("nan"), float("inf"), "x", "1/0", "", sympy.I]
)
def test_refused(q):
    with pytest.raises(InputError):
        QDecreasing(q)


def test_disguise_is_not_guessed():
    with pytest.raises(UndecidedError):
        QDecreasing("sin(1)^2+cos(1)^2")


@pytest.mark.parametrize("q", ["golden_ratio", mpmath.phi, sympy.GoldenRatio])
def test_golden_ratio(q):
    assert str(phi(q, 60)) == str(phi("(1+sqrt(5))/2", 60))


def test_roots_without_radicals():
    x = sympy.Symbol("x")
    assert str(phi(sympy.CRootOf(x**3 - 3 * x + 1, 2), 60)) == str(phi("2cos(2pi/9)", 60))
    assert QDecreasing("golden_ratio^2-golden_ratio") == QDecreasing(1)


@pytest.mark.parametrize("fraction", ["1", "1/3", "3/2", "2", "22/7"])
@pytest.mark.parametrize(
    ("nudge", "side"), [("+sqrt(2)/10^100", "+"), ("-sqrt(2)/10^100", ""), ("+1e-100", "+"), ("-pi^-300", "")]
)
def test_a_q_beside_a_fraction_counts_on_its_own_side(fraction, nudge, side):
    near, exact = QDecreasing(fraction + nudge), QDecreasing(fraction + side)
    for name in ("words", "coverings", "intervals", "meet_irreducibles"):
        ours, theirs = getattr(near, name), getattr(exact, name)
        assert ours.series(300) == theirs.series(300)
        assert ours.coefficient(10**30, mod=10**9) == theirs.coefficient(10**30, mod=10**9)
        assert repr(ours.asymptotics(30)) == repr(theirs.asymptotics(30))


@pytest.mark.parametrize("exponent", [3, 6, 9])
def test_extreme_slopes_against_their_own_equations(exponent):
    """At q = 1/k the factors are 0^a 1^b with a > kb, and at q = k the words number as (k+1)-step Fibonacci
    numbers.
    """
    k = 10**exponent
    with mpmath.workdps(60):
        t = mpmath.findroot(
            lambda t: k * (1 - mpmath.exp(-t / k) - mpmath.exp(-t * (k + 1) / k)), mpmath.lambertw(k)
        )
        x, law = mpmath.exp(-t / k), QDecreasing(f"1/{k}").words.asymptotics(40)
        constant = (1 - x ** (k + 1)) / (1 - x) / (x + (k + 1) * x ** (k + 1))
        assert abs(law.growth.mpf * x - 1) < 1e-40 and abs(law.constant.mpf / constant - 1) < 1e-38
    with mpmath.workdps(500):
        assert str(phi(k, 400)) == mpmath.nstr(2 - mpmath.ldexp(1, -k - 1), 400, strip_zeros=False)
    assert repr(QDecreasing(k).intervals.asymptotics(5)) == "a(n) ~ 1.0000 * 3.0000^n"


def test_floors_far_out():
    assert Slope("sqrt(2)").zeros(10**300) == 1 + math.isqrt(10**600 // 2)


def test_a_radical_far_closer_to_1_than_it_is_long():
    assert QDecreasing("1+(sqrt(10^6+1)-1000)^1300").words[:6] == [1, 2, 4, 7, 13, 23]


@pytest.mark.parametrize("exponent", [*range(1, 31), *range(37, 600, 47), 602])
def test_small_slopes_down_to_the_limit(exponent):
    family = QDecreasing(f"1e-{exponent}")
    with mpmath.workdps(2 * exponent + 40):
        k, x = 10**exponent, 1 / phi(f"1e-{exponent}")
        assert abs((1 - x) / x ** (k + 1) - 1) < 1e-20  # the pole of 1/(1 - x - x^(k+1))
    for count in (family.coverings, family.intervals, family.meet_irreducibles):
        assert count.asymptotics(3).constant > 0
    assert exponent != 13 or str(phi("1e-13", 22)) == "1.000000000002665078751"


def test_irrationality_is_stated_only_with_a_proof():
    assert QDecreasing("(1+sqrt(2)/1000)^1000*(1-sqrt(2)/1000)^1000").q == Fraction(499999, 500000) ** 1000
    for q in ("sqrt(2)+sqrt(3)", "3pi/4+1", "1/log(3)", "sqrt(e)"):
        with pytest.raises(NotRationalError, match="is irrational"):
            QDecreasing(q).words.gf()
    for q in ("pi+e", "euler_gamma", "2^pi", "(1+sqrt(2)/1000)^9000*(1-sqrt(2)/1000)^9000"):
        with pytest.raises(NotRationalError, match="not known to be rational"):
            QDecreasing(q).words.gf()


def test_a_family_knows_its_q():
    assert (QDecreasing("3/2+").q, QDecreasing("3/2+").strict) == (Fraction(3, 2), False)
    assert QDecreasing("sqrt(2)").q == sympy.sqrt(2) and QDecreasing(QDecreasing("e").q) == QDecreasing("e")
    words = QDecreasing(2).words
    assert (words.recurrence(), words.closed_form()) == (words.gf().recurrence(), words.gf().closed_form())
