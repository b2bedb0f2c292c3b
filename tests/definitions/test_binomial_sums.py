"""Sums with one binomial, against their definitions."""

import math
from fractions import Fraction
from math import comb

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from qdec_algebra import InputError, RationalGF, prove

FIBONACCI = RationalGF("x/(1-x-x^2)")[:400]


def fibonacci(k):
    return FIBONACCI[abs(k)] * (-1 if k < 0 and k % 2 == 0 else 1)


def binomial(top, bottom):
    if bottom < 0:
        return 0
    return comb(top, bottom) if top >= 0 else (-1) ** bottom * comb(bottom - top - 1, bottom)


FACTORS = {
    "1": lambda n, k: 1,
    "(-1)^k": lambda n, k: Fraction(-1) ** k,
    "(-1)^k k^3": lambda n, k: Fraction(-1) ** k * k**3,
    "(-1/4)^k": lambda n, k: Fraction(-1, 4) ** k,
    "(n - 2k)*3^(n-k)": lambda n, k: (n - 2 * k) * Fraction(3) ** (n - k),
    "Fibonacci(k)": lambda n, k: fibonacci(k),
    "k Fibonacci(n-k)": lambda n, k: k * fibonacci(n - k),
    "(k mod 3) floor((n-k)/2)": lambda n, k: k % 3 * ((n - k) // 2),
    "([x^k] (x^4 + 1/(1-2x)))": lambda n, k: (k == 4) + (2**k if k >= 0 else 0),
    "([x^(n-k)] (x^3 + 1/(1+x)))": lambda n, k: (n - k == 3) + ((-1) ** (n - k) if n >= k else 0),
}
LOWER_ENDS = {"0": lambda n: 0, "2": lambda n: 2, "-1": lambda n: -1, "floor(n/2)": lambda n: n // 2}
UPPER_ENDS = {
    "n": lambda n: n,
    "n-2": lambda n: n - 2,
    "n+1": lambda n: n + 1,
    "2n": lambda n: 2 * n,
    "floor(n/2)": lambda n: n // 2,
    "floor((n-1)/3)": lambda n: (n - 1) // 3,
}
SLOPES = [(1, 0, 0, 1), (1, -1, 0, 1), (1, 0, 0, 2), (1, 1, 0, 2), (2, 0, 0, 4), (0, 1, 1, -1), (1, 1, 1, -1)]
SLOPES += [
    (1, -2, 0, 1),
    (2, -1, 0, 1),
    (2, 0, 0, 1),
    (1, 0, 1, -1),
    (2, -1, 1, -2),
    (1, 2, -1, 3),
    (3, 0, 0, 3),
]
small = st.integers(-2, 3)


@pytest.mark.slow
@settings(max_examples=400)
@given(*map(st.sampled_from, (SLOPES, [*FACTORS], [*LOWER_ENDS], [*UPPER_ENDS])), small, small)
def test_against_the_definition(slopes, factor, low, high, c, f):
    a, b, d, e = slopes
    text = f"a(n) = Sum_{{k={low}..{high}}} binomial({a}n + {b}k + {c}, {d}n + {e}k + {f}) * {factor}"
    try:
        terms = RationalGF(text)[:90]
    except InputError:
        assume(False)
    for n in (*range(12), 37, 60, 88, 89):
        indices = range(LOWER_ENDS[low](n), UPPER_ENDS[high](n) + 1)
        summands = (binomial(a * n + b * k + c, d * n + e * k + f) * FACTORS[factor](n, k) for k in indices)
        assert terms[n] == sum(summands), n


@pytest.mark.parametrize(
    "identity",
    [
        "Sum_{k=0..n} binomial(n,k) = 2^n",
        "Sum_{k=0..n} binomial(n-k,k) = Fibonacci(n+1)",
        "Sum_{k=0..n} binomial(n,k) Fibonacci(k) = Fibonacci(2n)",
        "Sum_{k=1..n-1} C(n,k) = 2^n - 2 for n >= 1",
        r"\sum_{k=0}^{n} (-1)^k \binom{n}{k} k^2 = 0 for n >= 3",
        "Sum_{k=0..n} k binomial(n,k) = n*2^(n-1)",
        "Sum_{k=0..n} binomial(k,n-k) = Fibonacci(n+1)",
        "Sum_{k=0..n} binomial(n,k) Fibonacci(k) Lucas(n-k) = 2^n Fibonacci(n)",
        "Sum_{k=0..n} binomial(n,k) binomial(k,2) = binomial(n,2)*2^(n-2)",
        "Sum_{k=0..n} binomial(n+k,2) = binomial(2n+1,3) - binomial(n,3)",
        "Sum_{k=0..n} binomial(n,k) (sqrt(2)^k + (-sqrt(2))^k) = (1+sqrt(2))^n + (1-sqrt(2))^n",
    ],
)
def test_identities_of_a_first_course(identity):
    assert prove(identity)


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("Sum_{k=0..n} binomial(n,k)^2", "two binomials"),
        ("Sum_{k=0..n} binomial(n,k) binomial(n+k,k)", "two binomials"),
        ("Sum_{k=0..floor(n/2)} binomial(n,k)", "cuts its binomial short"),
        ("Sum_{k=0..n} binomial(2n,k)", "cuts its binomial short"),
        ("Sum_{k=0..n} binomial(2n,n+k)", "cuts its binomial short"),
        ("Sum_{k=0..n} binomial(n+k,k)", "cuts its binomial short"),
        ("Sum_{k=0..5} binomial(2n,n+k)", "lower index"),
        ("Sum_{k=0..n} binomial(n-2k,k)", "negative upper index"),
        ("Sum_{k=0..n} binomial(n-k-1,k)", "negative upper index"),
        ("Sum_{k=0..n} binomial(n-1,k-1)", "two negative numbers"),
        ("Sum_{k=0..n} binomial(n,k/2)", "mixes"),
        ("Sum_{k=0..n} binomial(n,k^2)", "mixes"),
        ("Sum_{k=0..n} binomial(n,k)/(k+1)", "a division"),
        ("Sum_{k=0..n} 1/binomial(n,k)", "mixes"),
    ],
)
def test_sums_that_are_not_c_finite_or_have_two_readings(formula, cause):
    with pytest.raises(InputError, match=cause):
        RationalGF(f"a(n) = {formula}")


@pytest.mark.parametrize(
    ("summand", "value"),
    [
        ("binomial(n,k) (n-k)^12", lambda n, k: math.comb(n, k) * (n - k) ** 12),
        ("(2n - k + 1)^15", lambda n, k: (2 * n - k + 1) ** 15),
        ("binomial(n + k, 14)", lambda n, k: math.comb(n + k, 14)),
    ],
)
def test_a_high_power_has_few_terms_once_they_are_collected(summand, value):
    f = RationalGF(f"a(n) = Sum_{{k=0..n}} {summand}")
    assert f[:40] == [sum(value(n, k) for k in range(n + 1)) for n in range(40)]
