import pickle
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import functions

from qdec_algebra import InputError, LimitError, RationalGF, Series


def test_trailing_zero_is_kept():
    assert list(RationalGF("x/(1-x^2)").series(5)) == [0, 1, 0, 1, 0]


@given(functions, functions, st.integers(0, 12), st.integers(0, 12), st.integers(0, 5))
def test_series_follow_functions(f, g, m, n, k):
    s, t, shorter = f.series(m), g.series(n), min(m, n)
    assert [s + t, s - t, s * t] == [h.series(shorter) for h in (f + g, f - g, f * g)]
    half = Fraction(1, 2)
    assert [2 - s, s * half, s / 3, s**k, -s, s + g] == [
        h.series(m) for h in (2 - f, f * half, f / 3, f**k, -f, f + g)
    ]
    if g[0]:
        assert [s / t, 2 / t, t**-k] == [(f / g).series(shorter), (2 / g).series(n), (g**-k).series(n)]
    assert pickle.loads(pickle.dumps(s * t)) == Series(s * t) and hash(s * t) == hash(Series(s * t))


def test_series_refuse_what_they_cannot_know():
    with pytest.raises(InputError, match="constant term 0"):
        1 / Series([0, 1])
    with pytest.raises(TypeError):
        Series([1]) + 0.5
    with pytest.raises(LimitError):
        Series([2, 1]) ** 10**12


def test_an_endless_sum_of_series():
    x = Series([0, 1] + [0] * 58)
    total = sum(x**k / (1 - 2 * x + x ** (k + 1)) ** 2 for k in range(1, 60))
    assert total == sum(RationalGF(f"x^{k}/(1-2x+x^{k + 1})^2") for k in range(1, 60)).series(60)
