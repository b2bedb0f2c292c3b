"""Operations on series and functions, against the terms themselves."""

import math
import pickle
from fractions import Fraction

import pytest
import sympy
from hypothesis import example, given
from hypothesis import strategies as st
from strategies import functions

from qdec_algebra import ClosedForm, InputError, LimitError, QDecreasing, RationalGF, Series

FIBONACCI = RationalGF("x/(1-x-x^2)")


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


@given(functions, st.integers(0, 20))
def test_shift_and_partial_sums(f, k):
    assert f.shift(k)[:20] == f[k : k + 20] and f.shift(-k)[: k + 5] == [0] * k + f[:5]
    assert f.shift(-k).shift(k) == f and f.partial_sums()[k] == sum(f[: k + 1])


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


def test_values():
    assert FIBONACCI.evaluate(1 / 3) == Fraction(3, 5) and type(FIBONACCI.evaluate(0) + 1) is Fraction
    assert FIBONACCI.evaluate("sqrt(2)") == sympy.sqrt(2) - 2 and float(FIBONACCI(1 / 3)) == 0.6
    assert RationalGF("x^2").evaluate("sqrt(2)") == 2
    for pole in ("1/golden_ratio", "(sqrt(5)-1)/2"):
        with pytest.raises(InputError, match="pole"):
            FIBONACCI.evaluate(pole)
    with pytest.raises(TypeError, match="not a number"):
        float(FIBONACCI)


@pytest.mark.parametrize(
    "text", ["1/(1-2x-4x^2-8x^3)", "x^7/((1-x-x^2)^2(2-x))", "1/((1+x^2)(1-x-x^3)^2)", "1+x"]
)
def test_a_closed_form_is_called_and_pickled(text):
    f = RationalGF(text)
    formula = f.closed_form()
    opened = pickle.loads(pickle.dumps(formula))
    assert opened == formula == ClosedForm(formula.to_sympy(), formula.start)
    assert (opened.latex(), str(opened)) == (formula.latex(), str(formula))
    assert [opened(n) for n in range(9, 14)] == [formula(n) for n in range(9, 14)] == f[9:14]


def test_a_family_knows_its_q():
    assert (QDecreasing("3/2+").q, QDecreasing("3/2+").strict) == (Fraction(3, 2), False)
    assert QDecreasing("sqrt(2)").q == sympy.sqrt(2) and QDecreasing(QDecreasing("e").q) == QDecreasing("e")
    words = QDecreasing(2).words
    assert (words.recurrence(), words.closed_form()) == (words.gf().recurrence(), words.gf().closed_form())


def test_two_variables_are_not_merged():
    x, y = sympy.symbols("x y")
    for arguments in ((x, 1 - y), ("x", "1-y"), (x, "1-t")):
        with pytest.raises(InputError, match="second variable"):
            RationalGF(*arguments)


def test_terms_print_at_any_size():
    term = RationalGF("1/(3-x)")[10000]
    assert f"{term}" == str(term) == f"1/{RationalGF('1/(1-3x)')[10001]:d}"
    assert f"{RationalGF('1/(1-10x)')[6000]:,}" == "1" + ",000" * 2000
