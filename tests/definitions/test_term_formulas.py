"""Formulas for a(n) against their values, computed directly."""

import math
from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from qdec_algebra import InputError, RationalGF


def fibonacci(n):
    return int(sympy.fibonacci(n))


@pytest.mark.parametrize(
    ("formula", "term"),
    [
        ("2ⁿ⁻¹", lambda n: Fraction(2**n, 2)),
        ("n - 2[n/2]", lambda n: n % 2),
        ("2[n(n+1)/2 + {2^n + 1}]", lambda n: n * (n + 1) + 2 ** (n + 1) + 2),
        ("7^n mod 23", lambda n: pow(7, n, 23)),
        ("(Sum_{k=1..n} k) mod 4", lambda n: n * (n + 1) // 2 % 4),
        ("Sum_{k=1..n} (k mod 4)", lambda n: sum(k % 4 for k in range(n + 1))),
        ("(3^n-1)/5!", lambda n: Fraction(3**n - 1, 120)),
        ("binomial(n-2, n)", lambda n: sympy.binomial(n - 2, n)),
        ("2^n binomial(2n-9, 2n+1) + n", lambda n: 2**n * sympy.binomial(2 * n - 9, 2 * n + 1) + n),
        ("binomial(n, n+2) + binomial(n, -1) + binomial(n, n-2)", lambda n: math.comb(n, 2)),
        ("1/(2/(n+1)) + 1/(1/3^n)", lambda n: Fraction(n + 1, 2) + 3**n),
        ("6^n mod 360", lambda n: pow(6, n, 360)),
        ("floor(2^n/7) + ceiling(3^(n-2)/4)", lambda n: 2**n // 7 + math.ceil(Fraction(3**n, 36))),
        ("round(n^2/12)", lambda n: (n * n + 6) // 12),
        ("round(Fibonacci(n)/3) mod 5", lambda n: (fibonacci(n) + 1) // 3 % 5),
        ("cos(n*Pi/2)", lambda n: [1, 0, -1, 0][n % 4]),
        ("2^n sin((2n+1) Pi/6)", lambda n: Fraction(2**n * [1, 2, 1, -1, -2, -1][n % 6], 2)),
        ("(i^n + (-i)^n)/2", lambda n: [1, 0, -1, 0][n % 4]),
        ("(phi^n - (-phi)^(-n))/sqrt(5)", fibonacci),
        ("2^(n/2) cos(n Pi/4)", lambda n: sympy.re(sympy.expand((1 + sympy.I) ** n))),
        ("3^n cos(n arccos(1/3))", lambda n: 3**n * sympy.chebyshevt(n, sympy.Rational(1, 3))),
        ("Sum_{k=0..n} k*2^k", lambda n: sum(k * 2**k for k in range(n + 1))),
        ("Sum_{k=3..floor(n/2)} (n-k)^2", lambda n: sum((n - k) ** 2 for k in range(3, n // 2 + 1))),
        (
            "sum(k=1, n, k^2*3^(n-2k+1))",
            lambda n: sum(k * k * Fraction(3) ** (n - 2 * k + 1) for k in range(1, n + 1)),
        ),
        (
            "Sum_{k=1..n-2} Fibonacci(k) floor((n-k)/3)",
            lambda n: sum(fibonacci(k) * ((n - k) // 3) for k in range(1, n - 1)),
        ),
        ("Sum_{k=0..n} Sum_{j=0..k} j", lambda n: math.comb(n + 2, 3)),
        ("[x^(2n+1)] x/(1-x-x^2)", lambda n: fibonacci(2 * n + 1)),
        ("F(n)^2, where F(k) = Fibonacci(k)", lambda n: fibonacci(n) ** 2),
    ],
)
def test_values(formula, term):
    assert RationalGF(f"a(n) = {formula}")[:70] == [term(n) for n in range(70)]


@given(st.integers(-4, 4), st.integers(1, 3), st.integers(-7, 7), st.integers(-3, 3))
def test_binets_forms(a, b, d, c):
    text = f"a(n) = (1 + ({c})sqrt({d}))*({a} + {b}sqrt({d}))^n + (1 - ({c})sqrt({d}))*({a} - {b}sqrt({d}))^n"
    u, v, expected = 1, c, []
    for _ in range(30):
        expected.append(2 * u)
        u, v = a * u + b * d * v, b * u + a * v
    assert RationalGF(text)[:30] == expected


def test_several_roots_and_nested_ones():
    terms = " + ".join(f"({s}sqrt(2) {t} sqrt(3))^n" for s in "+-" for t in "+-")
    assert RationalGF(f"a(n) = {terms}")[:7] == [4, 0, 20, 0, 196, 0, 1940]
    assert RationalGF("a(n) = sqrt(3 + sqrt(8))^n + (1 - sqrt(2))^n")[:5] == [2, 2, 6, 14, 34]


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("(1+sqrt(2))^n", "not rational"),
        ("n(n-1)(n-2)(n-3)(n-4) sqrt(2)", r"a\(5\) is not rational"),
        ("cos(n Pi/5)", "not rational"),
        ("(-8)^(n/3)", "higher root"),
        ("round(n/4)", "ties"),
        ("1/(1/(n-100))", "undefined at n = 100"),
        ("1/(n^2 - 49)^-2", "undefined at n = 7"),
        ("Sum_{k=1..n} 1/(1/(n-k))", "undefined at n = 0"),
        ("binomial(100-n, -1)", "may stay negative"),
        ("floor(i*0^n)", "not real"),
        ("floor(n sqrt(2))", "common denominator"),
        ("{n/3}", "fractional part"),
        ("[sqrt(2)]^n", "floor"),
        ("[k/2]^n for k = 3", "floor"),
        ("[n/2 + 1/3]", "floor"),
        ("[n sqrt(5)] - [(n-1) sqrt(5)] - [sqrt(5)]", "floor"),
        ("gcd(n, n+2)", "two things that depend"),
        ("gcd(n/2, 6)", "not an integer"),
        ("gcd(n, 3/2)", "put an integer"),
        ("gcd(n, 4, 6)", "2 arguments"),
        ("n + abs(i)", "not real"),
        ("abs((-2)^n + n)", "not seen to repeat"),
        ("Sum_{k=2n..n} k", "falls behind"),
        ("Sum_{0<=j<=k<=n} k", "range of one letter"),
        ("Sum_{0<=k>=n} k", "range of one letter"),
        ("Sum_{0<=2k<=n} k", "letter that counts"),
        ("Sum_{0<k<n/2} k", "not an integer"),
        ("Sum_{k=n..2n} Fibonacci(k) Fibonacci(n-k)", "put a number"),
        ("Sum_{k=0..n} 2^(n k)", "mixes"),
        ("[x^n] 1/(1-x) + 1", "brackets"),
    ],
)
def test_refusals(formula, cause):
    with pytest.raises(InputError, match=cause):
        RationalGF(f"a(n) = {formula}")


@pytest.mark.parametrize("formula", ["[1/2]^n", "{3/2}^n", "[-1/2]^n n", "[1 + 1/2]^n", "[2/3] n", "n/[3/2]"])
def test_brackets_that_a_typed_fraction_needs_only_group(formula):
    in_round_brackets = formula.translate(str.maketrans("[]{}", "()()"))
    assert RationalGF(f"a(n) = {formula}") == RationalGF(f"a(n) = {in_round_brackets}")


@pytest.mark.parametrize(
    ("formula", "first"),
    [
        ("floor(sqrt(2)*0^n)", 1),
        ("ceiling(-sqrt(5)*0^n)", -2),
        ("round(sqrt(3)*0^n)", 2),
        ("floor(i^2*0^n)", -1),
    ],
)
def test_only_an_early_term_is_irrational(formula, first):
    assert RationalGF(f"a(n) = {formula}") == first


@pytest.mark.parametrize(
    ("ends", "indices"),
    [
        ("_{k=n..2n}", lambda n: range(n, 2 * n + 1)),
        ("_{k=n+5..2n}", lambda n: range(n + 5, 2 * n + 1)),
        ("_{k=floor(n/2)-2}^{n}", lambda n: range(n // 2 - 2, n + 1)),
        ("_{0<=k<=n}", lambda n: range(n + 1)),
        (r"_{0 < k \lt n}", lambda n: range(1, n)),
        (r"_{n\le k<n+3}", lambda n: range(n, n + 3)),
    ],
)
def test_both_ends_of_a_sum_may_move(ends, indices):
    wanted = [sum(k * k + n * Fraction(3) ** k for k in indices(n)) for n in range(30)]
    assert RationalGF(f"a(n) = Sum{ends} (k^2 + n*3^k)")[:30] == wanted


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("n 2^(n-1)", "n*2^(n-1)"),
        ("n2^{n-1}", "n*2^(n-1)"),
        ("(n+1) 2^-n", "(n+1)/2^n"),
        ("n^2 3^n", "n^2*3^n"),
        ("2^n 3^(1+n)", "3*6^n"),
        (r"\frac{n}{3} 2ⁿ", "n*2^n/3"),
    ],
)
def test_a_power_may_follow_without_a_sign(typed, meant):
    assert RationalGF(f"a(n) = {typed}") == RationalGF(f"a(n) = {meant}")


@pytest.mark.parametrize(
    "formula", ["3 2^n", "n 2", "n2", "n 2^3", "n2^(2)", "n/3 2^n", "1/2^n 3^n", "n 1.5^n"]
)
def test_a_number_that_may_be_a_digit_an_index_or_a_divisor_is_refused(formula):
    with pytest.raises(InputError, match="put an operator|two readings"):
        RationalGF(f"a(n) = {formula}")


def test_divisors_multiples_and_sizes():
    found = RationalGF("a(n) = gcd(2^n + n, -6) + lcm(10, n - 7) + abs(20 - 3n)")[:200]
    assert found == [math.gcd(2**n + n, 6) + math.lcm(10, n - 7) + abs(20 - 3 * n) for n in range(200)]


@pytest.mark.parametrize(
    ("summand", "cause"),
    [
        ("1/(j+1)", "depends on j at"),
        ("2^(j^2)", "not linear in j at"),
        ("2^(n j)", "in n, in j and in n-j$"),
    ],
)
def test_a_message_has_the_letter_of_the_sum_as_typed(summand, cause):
    with pytest.raises(InputError, match=cause):
        RationalGF(f"a(n) = Sum_{{j=0..n}} {summand}")
