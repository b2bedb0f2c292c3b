import math

import pytest
import sympy
from hypothesis import example, given
from hypothesis import strategies as st
from strategies import FIBONACCI, functions

from qdec_algebra import InputError, LimitError, RationalGF


@given(functions, st.integers(1, 16))
@example(RationalGF("1/(1-2x)^3"), 16)
@example(RationalGF("(1+x^9)/(1-x)^3"), 9)
def test_period_against_the_terms(f, modulus):
    if math.gcd(f.denominator()[0], modulus) > 1:
        with pytest.raises(InputError, match="no value"):
            f.period(modulus)
        return
    start, period = f.period(modulus)
    order = f.denom().degree() + f.numer().degree() + 2

    def window(n):
        return [f.coefficient(n + k, modulus) for k in range(order)]

    assert window(start) == window(start + period)
    assert start == 0 or window(start - 1) != window(start - 1 + period)
    assert all(window(start) != window(start + period // p) for p in sympy.primefactors(period))


def test_known_periods():
    assert FIBONACCI.period(10) == (0, 60) and FIBONACCI.period(10**30) == (0, 15 * 10**29)
    assert RationalGF("1/(1-x^101)").period(10**9 + 7) == (0, 101)
    for f, modulus in ((RationalGF("1/(1-x-x^97)"), 10**9 + 7), (FIBONACCI, (2**107 - 1) * (2**127 - 1))):
        with pytest.raises(LimitError, match="FACTORED_BITS"):
            f.period(modulus)
