"""Triangles by their rule, and Riordan arrays."""

from fractions import Fraction
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qdec_algebra import BivariateGF, InputError, RationalGF

PASCAL = BivariateGF("1/(1-x-x*y)")


@pytest.mark.parametrize(
    "text",
    [
        "Riordan array (1/(1-x), x/(1-x))",
        "Triangle read by rows: the Riordan matrix (1/(1-t), t/(1-t)). - _A. Person_, Jan 02 2003",
        r"Riordan array \left(\frac{1}{1-z}, \frac{1}{1-z}\right), read by rows.",
    ],
)
def test_pascal_as_a_riordan_array(text):
    assert BivariateGF(text) == PASCAL


def test_the_columns_of_a_riordan_array():
    g, h = RationalGF("(1-x)/(2+x^2)"), RationalGF("x^2(1+x)/(1-3x)")
    array = BivariateGF(f"Riordan array ({g}, {h})")
    assert [array.column(k) for k in range(4)] == [g * h**k for k in range(4)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Riordan array [1/(1-x), x]", "exponential"),
        ("Exponential Riordan array (1/(1-x), x)", "exponential"),
        ("Inverse of Riordan array (1, x/(1-x))", "cannot read"),
        ("Square array read by antidiagonals: Riordan array (1, 1+x)", "cannot read"),
        ("Riordan array (1, x/(1-x))^2", "cannot read"),
        ("Riordan array (1, x, x)", "two functions"),
        ("Riordan array (1/(1-x), x/(1-y))", "second variable"),
        ("Riordan array (1/x, x)", "pole at 0"),
        ("Riordan array (1, (1-sqrt(1-4x))/2)", "square root"),
    ],
)
def test_other_arrays_are_not_taken_for_it(text, cause):
    with pytest.raises(InputError, match=cause):
        BivariateGF(text)


@pytest.mark.parametrize(
    "text",
    [
        "T(n,k) = T(n-1,k-1) + T(n-1,k), T(0,0) = 1",
        "C(n,k) = C(n-1,k-1) + C(n-1,k) for 0 < k < n, C(n,0) = C(n,n) = 1",
        "P[i+1,j+1] = P[i,j] + P[i,j+1]; P[i,0] = 1; P[0,j] = 0 for j > 0",
        r"T_{k,n} - T_{k-1,n} = T_{k-1,n-1} \quad \text{for } k \ge 1, T_{0,0} = 1",
        "T(n,k) = T(n-1,k-1) + (c - 1) T(n-1,k) (0 < k < n), T(n,0) = T(n,n) = c/2, where c = 2",
        r"T(n,k) = \begin{cases} 1 & k = 0 \text{ or } k = n \\ "
        r"T(n-1,k-1) + T(n-1,k) & \text{otherwise} \end{cases}",
        "T(n,k) = T(n-1,k-1) + T(n-1,k), T(n,0) = 1 + n(n+1)/2 - Sum_{j=0..n} j",
        "T(n,k) = 1 if k = 0 or k = n, otherwise T(n,k) = Sum_{j=0..1} T(n-1,k-j)",
        "Triangle T(n,k), 0<=k<=n, read by rows: T(0,0) = 1, T(n,k) = T(n-1,k) + T(n-1,k-1), "
        "T(n,k) = 0 if k < 0.",
    ],
)
def test_pascal_by_its_rule(text):
    assert BivariateGF(text) == PASCAL


@pytest.mark.parametrize(
    ("text", "function"),
    [
        ("T(n,k) = T(n-1,k) + T(n-1,k-1) + T(n-1,k-2) for 0 <= k <= 2n, T(0,0) = 1", "1/(1-x(1+y+y^2))"),
        ("T(n,k) = T(n-1,k) + T(n,k-1), T(n,0) = T(0,k) = 1", "1/(1-x-y)"),
        ("Square array: T(n,k) = T(n-1,k) + T(n,k-1) + T(n-1,k-1), T(0,0) = 1", "1/(1-x-y-x*y)"),
        ("T(0,0) = 1; T(n,k) = T(n-1,k) + 3 T(n-2,k-1) for k = 0..floor(n/2)", "1/(1-x-3x^2 y)"),
        ("T(1,1) = 1, T(n,k) = T(n-1,k-1) + T(n-1,k)", "x*y/(1-x-x*y)"),
        ("T(n,1) = T(n,n) = 1, T(n,k) = T(n-1,k-1) + T(n-1,k)", "x*y/(1-x-x*y)"),
        ("T(n,k) = [x^k] x^2", "x^2*y^2/(1-x)"),
        ("T(n,k) = 2^(n-k) k", "x*y/((1-2x)(1-x*y)^2)"),
    ],
)
def test_other_shapes(text, function):
    assert BivariateGF(text) == BivariateGF(function)


FORMULAS = {
    "0": lambda n, k: 0,
    "1": lambda n, k: 1,
    "2^n": lambda n, k: 2**n,
    "n (-1)^k": lambda n, k: n * (-1) ** k,
    "(k mod 3) + 0^n": lambda n, k: k % 3 + 0**n,
    "floor(n/2) abs(k-4)": lambda n, k: n // 2 * abs(k - 4),
}
formulas = st.sampled_from([*FORMULAS])
coefficients = st.sampled_from([1, 1, -1, 2, Fraction(1, 2)])


@pytest.mark.slow
@settings(max_examples=120)
@given(st.sampled_from([(1, 1), (1, 1), (2, 1), (1, 2), (3, 2)]), formulas, formulas, formulas, st.data())
def test_against_the_entries_one_by_one(slope, inside, left, right, data):
    """The triangle has q k <= p n. Its left edge may read the next column."""
    p, q = slope
    cone = [(i, j) for i in range(1, 4) for j in range(4) if q * j <= p * i]
    lags = data.draw(st.dictionaries(st.sampled_from(cone), coefficients, max_size=3))
    of_left = data.draw(st.dictionaries(st.sampled_from([(1, 0), (2, 0), (1, 1)]), coefficients, max_size=2))
    of_right = data.draw(st.sampled_from([0, 2]))
    text = f"T(0,0) = 3; T(n,k) = {inside}" + "".join(f" + {c}*T(n-{i},k-{j})" for (i, j), c in lags.items())
    text += f"; T(n,0) = {left.replace('k', '(0)')}" + "".join(
        f" + {c}*T(n-{i},{j})" for (i, j), c in of_left.items()
    )
    on_the_edge = right.replace("n", f"({q}m)").replace("k", f"({p}m)")
    text += f"; T({q}m,{p}m) = {on_the_edge} + {of_right}*T({q}m-{q},{p}m-{p})"

    @cache
    def entry(n, k):
        if k < 0 or q * k > p * n:
            return 0
        if n == 0:
            return 3
        if k == 0:
            return FORMULAS[left](n, 0) + sum(c * entry(n - i, j) for (i, j), c in of_left.items())
        if q * k == p * n:
            return FORMULAS[right](n, k) + of_right * entry(n - q, k - p)
        return FORMULAS[inside](n, k) + sum(c * entry(n - i, k - j) for (i, j), c in lags.items())

    for n, row in enumerate(BivariateGF(text).triangle(45)):
        assert row + [0] * (2 * n + 2 - len(row)) == [entry(n, k) for k in range(2 * n + 2)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("T(n,k) = T(n-1,k) + T(n,k-1), T(0,0) = 1", r"T\(n,k-1\), which lies further"),
        ("T(n,k) = T(n-1,k) + T(n-1,k-1) + T(n-1,k-2), T(0,0) = 1", "0 <= k <= 2n"),
        ("T(n,k) = T(n-1,k-1) + T(n-1,k+1), T(0,0) = 1", r"T\(n-1,k\+1\)"),
        ("T(n,k) = T(n-1,k-1) + k T(n-1,k), T(0,0) = 1", "not a number"),
        ("T(n,k) = T(n-1,k-1) + y T(n-1,k), T(0,0) = 1", "not a number"),
        ("T(n,k) = T(n-1,k-1) T(n-1,k), T(n,0) = 1", "not linear"),
        ("T(n,k) = [T(n-1,k)/2], T(n,n) = 5", "floor"),
        ("T(n,k) = T(n-1,n-k), T(0,0) = 1", "constant shifts"),
        ("T(n,k) = T(n-1,k/2), T(0,0) = 1", "not always an integer"),
        ("T(n,k) = T(n+1,k) - T(n,k-1), T(0,0) = 1", "later entry"),
        ("T(n,k) = T(n-1,k-1) + T(n-1,k) for 0 < k < n, T(n,0) = 1", r"no rule for T\("),
        ("T(n,k) = T(n-1,k-1) + T(n-1,k), T(n,0) = 1, T(n,n) = 2", r"do not agree at T\(0,0\)"),
        ("T(n,k) = T(n-1,k), T(n,k) = T(n-1,k-1), T(0,0) = 1", "two rules"),
        ("T(n,k) = T(n-1,k), T(n,n) = 1, T(2n,n) = 0", "inner line"),
        ("T(n,k) = T(n-1,k), T(0,0) = 1, T(0,1) = 2", "gives no entry"),
        ("T(2n,k) = T(2n-1,k), T(0,0) = 1", "skips entries"),
        ("For n >= 1, T(n,k) = T(n-1,k-1) + T(n-1,k), T(n,0) = 1", "two readings"),
        ("T(n,k) = binomial(n,k)^2", "mixes its two indices"),
        ("T(n,k) = T(n-1,k) + c, T(0,0) = 1", "letter 'c'"),
    ],
)
def test_rules_that_are_not_rational_or_not_clear(text, cause):
    with pytest.raises(InputError, match=cause):
        BivariateGF(text)


@pytest.mark.parametrize("lag", [(200, 100), (300, 0), (300, 300), (150, 1)])
@pytest.mark.parametrize("edges", [", T(0,0) = 1", " for 0 < k < n, T(n,0) = T(n,n) = 1"])
def test_a_long_lag(lag, edges):
    i, j = lag
    f = BivariateGF(f"T(n,k) = T(n-1,k-1) + T(n-1,k) + T(n-{i},k-{j}){edges}")
    # The edges that are given do not have the long term.
    numerator = f"1 - x^{i} y^{j}/(1 - x y^{j // i})" if "<" in edges and j in (0, i) else "1"
    assert f == BivariateGF(f"({numerator})/(1 - x - x*y - x^{i} y^{j})")


P = "T(n,k) = T(n-1,k-1) + T(n-1,k)"


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        (f"{P}, T(0,k) = 1 for k = 0..2", [[1, 1, 1], [1, 2, 2, 1]]),
        (f"{P}; T(n,1) = 1 for n >= 1; T(n,n) = 1 for n >= 0", [[1], [1, 1], [1, 1, 1], [1, 1, 2, 1]]),
        (f"Triangle read by rows: {P}, T(0,0) = 1, T(1,k) = 1", [[1], [1, 1], [1, 2, 1]]),
        (f"{P} for k = 0..n-1, T(1,0) = 1", [[], [1], [1, 1], [1, 2, 1]]),
        (f"{P} for -n <= k <= n, T(0,0) = 1", [[1], [1, 1], [1, 2, 1]]),
        (f"{P}, T(n,0) = Sum_{{j=0..n}} j", [[], [1], [3, 1], [6, 4, 1]]),
        (f"{P}, T(0,0) = 1, T(2,1) = 7", [[1], [1, 1], [1, 7, 1], [1, 8, 8, 1]]),
        ("T(n,k) = n + k for n >= 0, k >= 0", [[0, 1, 2, 3, 4], [1, 2, 3, 4, 5]]),
        ("Triangle: T(n,k) = n + k for n >= 0, k >= 0", [[], [1, 2], [2, 3, 4]]),
        ("T(n,k) = T(n-1,k) + T(n,k-1), T(n,1) = 1, T(1,k) = 1", [[], [0, 1, 1, 1, 1], [0, 1, 2, 3, 4]]),
    ],
)
def test_each_stated_entry_is_there_and_no_other(text, rows):
    f = BivariateGF(text)
    assert [[f[n, k] for k in range(5)] for n in range(len(rows))] == [(row + [0] * 5)[:5] for row in rows]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("T(n,k) = T(n-1,k-1) + 1 for -n <= k <= n, T(0,0) = 1", r"T\(1,-1\) = 1, outside"),
        ("T(n,k) = T(n-1,k) + 1 for n >= 1, T(2,0) = 5", r"T\(1,0\) = 1, outside"),
        (f"{P}, T(n,0) = 1, T(n,1) = 2 for n >= 0", r"T\(0,1\) = 2, outside"),
        (f"{P} for 0 < k < n, T(n,0) = T(n,n) = 1, T(2,1) = 7", r"do not agree at T\(2,1\)"),
        (f"{P} for 0 < k < n, T(n,0) = T(n,n) = 1, T(n,1) = n + floor(n/50) for n > 1", "do not agree"),
        (f"{P}, T(n,0) = 1 for n >= 0, T(9,0) = 2", r"do not agree at T\(9,0\)"),
        ("T(n,k) = n + k for 0 <= k <= n, T(0,0) = 1", r"do not agree at T\(0,0\)"),
    ],
)
def test_no_stated_entry_is_dropped(text, cause):
    with pytest.raises(InputError, match=cause):
        BivariateGF(text)
