from fractions import Fraction

import pytest
import sympy
from strategies import FIBONACCI

from qdec_algebra import InputError, RationalGF


def test_values():
    assert FIBONACCI.evaluate(1 / 3) == Fraction(3, 5) and type(FIBONACCI.evaluate(0) + 1) is Fraction
    assert FIBONACCI.evaluate("sqrt(2)") == sympy.sqrt(2) - 2 and float(FIBONACCI(1 / 3)) == 0.6
    assert RationalGF("x^2").evaluate("sqrt(2)") == 2
    for pole in ("1/golden_ratio", "(sqrt(5)-1)/2"):
        with pytest.raises(InputError, match="pole"):
            FIBONACCI.evaluate(pole)
    with pytest.raises(TypeError, match="not a number"):
        float(FIBONACCI)


def test_a_constant_function_is_ordered_as_its_number():
    f = RationalGF("x/(1-x-x^2)")
    assert 0.5 < f("1/3") <= Fraction(3, 5) < f("1/2") and f("1/2") >= 2 and not f("1/2") > 2
    with pytest.raises(TypeError, match="not a number"):
        _ = f > 2
