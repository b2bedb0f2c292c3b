import pickle
from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from qdec_algebra import InputError, LimitError, RationalGF, floor_gf

small = st.lists(st.integers(-4, 4), max_size=5)
functions = st.builds(
    lambda p, lead, q: RationalGF(p, [lead, *q]), small, st.sampled_from([1, 1, 2, -3]), small
)


def naive(f, n):
    p, q, a = f.numer(), f.denom(), []
    for k in range(n):
        a.append(Fraction(int(p[k]) - sum(int(q[j]) * a[k - j] for j in range(1, k + 1)), int(q[0])))
    return a


@given(functions, functions, st.integers(1, 5), st.integers(1, 5))
def test_laws_against_naive_expansion(f, g, c, d):
    a, b = naive(f, 40), naive(g, 40)
    assert f[:40] == a and f[39] == a[39]
    assert f.coefficient(39, mod=35) == a[39].numerator * pow(a[39].denominator, -1, 35) % 35
    assert (f - g)[:40] == [u - v for u, v in zip(a, b)]
    assert (f * g)[20] == sum(a[k] * b[20 - k] for k in range(21))
    assert f.hadamard(g)[:40] == [u * v for u, v in zip(a, b)]
    assert f.multisection(c, d)[:7] == a[d::c][:7]
    moved = {1 + n + n * d // c: value for n, value in enumerate(a)}
    assert f.section_transform(Fraction(c, d))[:40] == [moved.get(n, 0) for n in range(40)]
    assert (
        sum(f.partial_fractions())
        == f
        == RationalGF.guess(a)
        == RationalGF.from_recurrence(*f.recurrence()[:2])
    )
    assert RationalGF(str(f)) == RationalGF(f.latex()) == pickle.loads(pickle.dumps(f)) == f


@given(st.integers(-9, 9), st.integers(1, 9), st.integers(-20, 20))
def test_floor_gf(a, b, c):
    assert floor_gf(a, b, c)[:30] == [(a * n + c) // b for n in range(30)]


@given(st.text("x12+-*/^(). ", max_size=9))
def test_any_text_gives_a_value_or_our_error(text):
    try:
        f = RationalGF(text)
    except (InputError, LimitError) as error:
        assert ";" in str(error)
    else:
        assert f.denom()[0] > 0


def test_dense_denominator_in_blocks():
    f = RationalGF([1, 2], [1, *(k * k % 97 - 48 for k in range(200))])
    assert f.series(1500)[-1] == f[1499]


@pytest.mark.parametrize("text", ["1/2x", "1/(1-x)(1-x^2)", "x+y", "sqrt(x)", "1/x", "1/0", "E.g.f.: x"])
def test_refused_formulas(text):
    with pytest.raises(InputError, match="character"):
        RationalGF(text)


@pytest.mark.slow
def test_long_sum():
    x = RationalGF("x")
    parts = [x**k / (1 - 2 * x + x ** (k + 1)) ** 2 for k in range(60)]
    assert sum(parts).series(30000)[-1] == sum(part[29999] for part in parts)


def test_two_variables_are_not_merged():
    x, y = sympy.symbols("x y")
    for arguments in ((x, 1 - y), ("x", "1-y"), (x, "1-t")):
        with pytest.raises(InputError, match="second variable"):
            RationalGF(*arguments)
