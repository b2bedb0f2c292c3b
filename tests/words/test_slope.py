from decimal import Decimal

import mpmath
import numpy
import pytest
import sympy

from qdec_algebra import InputError, QDecreasing, UndecidedError, phi

SAME = {
    "5/3": [5 / 3, numpy.float32(5 / 3), mpmath.mpf(5) / 3, sympy.Rational(5, 3), r"\frac{5}{3}"],
    "2": ["sqrt(4)", Decimal("2.0"), "(sqrt(3)+1)*(sqrt(3)-1)", "log(4)/log(2)"],
}


@pytest.mark.parametrize(("name", "q"), [(name, q) for name, forms in SAME.items() for q in forms])
def test_rational_forms(name, q):
    assert QDecreasing(q) == QDecreasing(name)


@pytest.mark.parametrize(("a", "b"), [("√2", sympy.sqrt(2)), ("π", mpmath.pi), ("2pi", "pi+pi"), (r"\sqrt{2}", "2**(1/2)")])
def test_irrational_forms(a, b):
    assert str(phi(a, 60)) == str(phi(b, 60))


@pytest.mark.parametrize("q", [-1, "-sqrt(2)", "sqrt(-2)", 1j, float("nan"), float("inf"), "x", "1/0", "", sympy.I])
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
