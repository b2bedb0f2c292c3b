from fractions import Fraction

import mpmath
import pytest
from flint import arb, fmpq
from hypothesis import given
from hypothesis import strategies as st

from qdec_algebra import CertifiedReal, UndecidedError, phi
from qdec_algebra.reals.rounding import certify


@pytest.mark.parametrize("tie", [15, 25, 35, 45])
@pytest.mark.parametrize("side", [-1, 1])
def test_rounding_beside_a_tie(tie, side):
    (ball,), _ = certify(lambda _: ([arb(fmpq(tie, 100) + fmpq(side, 10**60))], None), 1)
    assert str(CertifiedReal(ball, 1)) == f"0.{(tie + 5 * side) // 10}"


@given(st.integers(-4000, 4000), st.integers(0, 6), st.integers(1, 4))
def test_every_format_has_the_tie_rule_of_a_float(numerator, shift, digits):
    value = Fraction(numerator, 2**shift)
    real = CertifiedReal.from_exact(value, digits)
    for kind in "efg":
        assert format(real, f".{digits}{kind}") == format(float(value), f".{digits}{kind}")
    assert float(str(real)) == float(f"{float(value):.{digits}g}")


def test_directed_rounding_beside_a_float():
    near_2 = phi(10**5)
    assert mpmath.mpf(near_2, rounding="f") < 2 == mpmath.mpf(near_2, rounding="c") == mpmath.mpf(near_2)
    with pytest.raises(UndecidedError):
        mpmath.mpf(CertifiedReal.evaluate(lambda g: g * g - g, phi(1)), rounding="f")
