"""Sequences as people write them. A line is read right, or it is refused."""

import math
from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import functions

from qdec_algebra import InputError, LimitError, QDecreasing, RationalGF

PELL = RationalGF("x/(1-2x-x^2)")


def fibonacci(n):
    return int(sympy.fibonacci(n))


@pytest.mark.parametrize(
    ("formula", "term"),
    [
        ("n*(n+1)/2", lambda n: n * (n + 1) // 2),
        ("(2n+1)^5 - 3^(2n-1)", lambda n: (2 * n + 1) ** 5 - Fraction(3) ** (2 * n - 1)),
        ("n^2 (-1)^n + 2^n/3^n", lambda n: n * n * (-1) ** n + Fraction(2, 3) ** n),
        ("(2^n - 1)^3 (n - 4)", lambda n: (2**n - 1) ** 3 * (n - 4)),
        ("binomial(n+3, 3) + C(2n, 2)", lambda n: math.comb(n + 3, 3) + math.comb(2 * n, 2)),
        (r"\binom{n+4}{n} \cdot 2^{-n}", lambda n: Fraction(math.comb(n + 4, 4), 2**n)),
        ("binomial(2^n, 2)", lambda n: math.comb(2**n, 2)),
        ("floor(n^2/12) + ceiling((3n-1)/4)", lambda n: n * n // 12 - (1 - 3 * n) // 4),
        ("floor(floor(n/2)^3/5)", lambda n: (n // 2) ** 3 // 5),
        (r"\lfloor n(n+1)(n+2)(n+3)/48 \rfloor", lambda n: n * (n + 1) * (n + 2) * (n + 3) // 48),
        ("n mod 3", lambda n: n % 3),
        ("mod(n^2+1, 8) * (2n % 5) + Mod[n, 2]", lambda n: (n * n + 1) % 8 * (2 * n % 5) + n % 2),
        ("(-1)^(n(n+1)/2) * 2^floor(n/3)", lambda n: (-1) ** (n * (n + 1) // 2) * 2 ** (n // 3)),
        ("3^(n*(n mod 2))", lambda n: 3 ** (n * (n % 2))),
        ("Fibonacci(2n+1)", lambda n: fibonacci(2 * n + 1)),
        ("n*Fibonacci(n-3)^2 - Lucas(5-n)", lambda n: n * fibonacci(n - 3) ** 2 - int(sympy.lucas(5 - n))),
        ("0^n + n/(3 + (-1)^n)", lambda n: 0**n + Fraction(n, 3 + (-1) ** n)),
        ("2^(n-1) for n >= 3", lambda n: 2 ** (n - 1) if n >= 3 else 0),
        ("2n for n > 0, a(0) = 7", lambda n: 2 * n if n else 7),
        ("(n+k)^2 = n^2 + 6n + 9 for k = 3", lambda n: (n + 3) ** 2),
        ("Sum_{k=1..4} k^n", lambda n: sum(k**n for k in range(1, 5))),
    ],
)
def test_formulas_for_the_terms(formula, term):
    assert RationalGF(f"a(n) = {formula}")[:200] == [term(n) for n in range(200)]


expressions = st.recursive(
    st.sampled_from(["n", "2", "3", "(-1)**n", "2**n"]),
    lambda inner: st.builds("({} {} {})".format, inner, st.sampled_from("+-*"), inner),
    max_leaves=6,
)


@given(
    expressions, st.lists(st.integers(-3, 3), min_size=1, max_size=4), st.integers(1, 7), st.integers(1, 9)
)
def test_random_formulas(expression, coefficients, divisor, modulus):
    polynomial = "+".join(f"({c})*n**{k}" for k, c in enumerate(coefficients))
    text = f"{expression} * floor(({polynomial})/{divisor}) + mod({polynomial}, {modulus})"
    same = f"{expression} * (({polynomial})//{divisor}) + ({polynomial}) % {modulus}"
    assert RationalGF(f"a(n) = {text}")[300:310] == [eval(same, {"n": n}) for n in range(300, 310)]


@pytest.mark.parametrize(
    "line",
    [
        "a(n) = 2*a(n-1) + a(n-2), a(0) = 0, a(1) = 1",
        "p[0] = 0; p[1] = 1; p[k+2] == 2 p[k+1] + p[k]",
        r"$b_{n+1} - 2b_n = b_{n-1}$ for $n \ge 1$, with $b_0 = 0$ and $b_1 = 1$.",
        r"\[ u_n = 2u_{n-1} + u_{n-2} \quad (n \geq 2), \text{ where } u_0 = 0, u_1 = 1 \]",
        "aₙ = 2aₙ₋₁ + aₙ₋₂, a₀ = 0, a₁ = 1",
        "a(1) = 1, a(2) = 2; for n > 2, a(n) = 2a(n-1) + a(n-2).",
        "a(1) = 1, a(n) = 2a(n-1) + a(n-2) for n >= 2",
        "a(n) = n for n <= 2, otherwise a(n) = a(n-2) + 2a(n-1)",
        "a(n) = 2a(n-1) + a(n-2) for n = 2, 3, ..., a(i) = i for i = 0..1",
        "a(-1) = 1, a(0) = 0, a(n)/2 = a(n-1) + a(n-2)/2",
        "a(n) = 2*a(n-1) + a(n-2) with initial terms 0, 1, 2, 5",
        "x(t) = 2x(t-1) + x(t-2), x(0) = 0, x(1) = 1",
        "a(n) = k*a(n-1) + a(n-2), a(0) = 0, a(1) = 1, where k = 2",
        "LinearRecurrence[{2,1},{0,1},30]",
        "LinearRecurrence[{2, 1}, {0, 1}, 40] (* _B. Writer_, Mar 05 2011 *)",
        "G.f. x/(1-2x-x^2)",
        "%F A000001 O.g.f.: A(x) = x/(1-2x-x^2). - _B. Writer_ and _C. Other_, Jul 04 2009",
        "Expansion of x/(1 - 2*x - x^2) in powers of x.",
        "Expansion of the g.f. x/(1-k*x-x^k) for k=2.",
        "Empirical g.f.: x/(1-2x-x^2) = -1/(2+x) + 1/((2+x)(1-2x-x^2)) (conjectured).",
        "G.f.: x/b(2), where b(k) = 1 - k*x - x^k",
        r"$$P(x) = \frac x{1-2x-x^2}$$",
        r"\[\mathcal{P}_{2}(z)=z\cdot\frac1{1-2z-z^2}.\]",
        "gf := x/(1-2*x-x^2);",
        "f[x_] := x/(1 - 2 x - x^2)",
        r"(PARI) Vec(x/(1-2*x-x^2) + O(x^40)) \\ _B. Writer_, Sep 09 2017",
        "my(x='x+O('x^30)); Vec(x/(1-2*x-x^2))",
        "CoefficientList[Series[x/(1 - 2 x - x^2), {x, 0, 30}], x]",
        "x/(2 - Product_{k=1..2} (1 + k^0*x))",
        r"x/(1 - \sum_{k=1}^{2} (3-k)x^k)",
        "x/(1 - sum(k=1, 2, binomial(2, k)*x^k))",
        "x/(1 - Sum[(3-k) x^k, {k, 1, 2}])",
        "x/(1 - add((3-k)*x^k, k=1..2))",
    ],
)
def test_ways_to_write_one_sequence(line):
    assert RationalGF(line) == PELL


def test_known_values():
    assert RationalGF("a(n) = n*(n+1)/2")[100] == 5050 and RationalGF("n^2") == RationalGF([0, 0, 1])
    assert RationalGF("u(n) = 2 u(n-1) + 3 n^2, u(0) = 1") == RationalGF("a(n) = 19·2^n - 3n^2 - 12n - 18")
    assert RationalGF("a(0)=a(1)=3, a(n)=a(n-1)+a(n-2)")[:4] == [3, 3, 6, 9]
    assert RationalGF("a(2)=...=a(4)=1, a(5)=7; thereafter a(n)=a(n-3)")[:9] == [0, 0, 1, 1, 1, 7, 1, 1, 7]
    assert RationalGF("a(n+1) = a(n) + 0^n + n, a(0) = 0")[:5] == [0, 1, 2, 4, 7]
    assert RationalGF("1/Product_{t=1..3} (1-tx)") == RationalGF("1/((1-x)(1-2x)(1-3x))")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("a(n) = a(n-1) + a(n-2)", r"missing.*a\(0\), a\(1\)"),
        ("a(n) = a(n-1) + a(n-2), a(0) = 1", r"missing.*a\(1\)"),
        ("a(n) = 4a(n-2) - a(n-4) for n > 1, a(0) = 0, a(1) = 1", r"missing.*a\(2\)"),
        ("a(n) = n for n >= 2, a(0) = 1", r"missing.*a\(1\)"),
        ("a(n) = 2a(n-1), a(0) = 1, a(0) = 2", "contradictory"),
        ("a(n) = 2a(n-1), a(0) = 1, a(30) = 5", "contradictory"),
        ("a(n) = a(n-1)^2, a(0) = 2", "not linear"),
        ("a(n) = a(n-1)a(n-2), a(0) = a(1) = 2", "not linear"),
        ("a(n) = a(a(n-1)), a(0) = 2", "not linear"),
        ("a(n) = n*a(n-1), a(0) = 1", "constant coefficients"),
        ("a(2n) = a(n), a(1) = 1", "plus an integer"),
        ("a(n) = a(n-1) + b(n), a(0) = 1", "'b'"),
        ("a(n) = n!", "factorial"),
        ("a(n) = 1/(n+1)", "division"),
        ("a(n) = n^n", "both depend"),
        ("a(n) = 2^(n^2)", "not linear"),
        ("a(n) = sqrt(2)^n", "root"),
        ("a(n) = sin(n)", "'sin'"),
        ("a(n) = prime(n)", "'prime'"),
        ("a(n) = binomial(2n, n)", "binomial"),
        ("a(n) = binomial(n-2, n-4)", "disagree"),
        ("a(n) = floor((3/2)^n)", "floor"),
        ("a(n) = n + 1 mod 3", "mod"),
        ("a(n) = Product_{k=1..n} k", "ends"),
        ("a(n) = n = n + 1", "agree"),
        ("a(n) = n for n even", "no rule.*odd"),
        ("a(n) = a(n-1) + 1 for n < 9, a(0) = 1", "range that ends"),
        ("G.f.: 1/(1-x) = 1/(1+x)", "agree"),
        ("G.f.: 1/(1-x), apart from the first term", "'apart'"),
        ("G.f.: 1/(1-x) for", "'for'"),
        ("G.f.: 1/(1-x) for x = 2", "parameter"),
        ("G.f.: 1/(1-x). - unless n is prime, Jan 01 2001", "'unless'"),
        ("G.f.: 1/(1-x) (* times two *)", "character"),
        ("G.f.: Product_{k>=1} 1/(1-x^k)", "finite"),
        ("Product_{k=1..3} (1+x^k)/(1-x)", "brackets"),
        ("Expansion of 1/(1-x) in powers of y", "second variable"),
        ("Expansion of e.g.f. 1/(1-x)", "exponential"),
        ("A(x) = 1 + x*A(x)^2", "not linear"),
        ("b(2), where b(k) = b(k)", "itself"),
        ("1/(1-x), 5", "equation"),
    ],
)
def test_refusals_say_why(line, cause):
    with pytest.raises(InputError, match=cause):
        RationalGF(line)


@given(functions, st.sampled_from(["a", "u_1", "alpha", "phi", "gamma", "x", "e", "C"]))
def test_our_recurrences_read_back(f, name):
    rule = f.recurrence()
    texts = (
        str(rule),
        rule.mathematica(),
        rule.latex(name),
        rule.latex(name, width=20),
        rule.latex(name, display=True),
    )
    assert [RationalGF(text) for text in texts] == [f] * 5


def test_long_recurrences_read_back():
    for f in (QDecreasing("22/7").intervals.gf(), RationalGF("10^90/(7^60-3^70x+x^2)")):
        assert RationalGF(f.recurrence().latex(display=True)) == RationalGF(str(f.recurrence())) == f


PIECES = [
    "a(n)",
    "a(n-1)",
    "a(0)",
    "a(1)",
    "a_",
    "n",
    "k",
    "x",
    "=",
    "=",
    "=",
    "+",
    "-",
    "*",
    "/",
    "^",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ",",
    ";",
    ".",
    "..",
    "...",
    "0",
    "1",
    "2",
    "9",
    ">",
    "<=",
    "for",
    "with",
    "and",
    "mod",
    "G.f.",
    "floor(",
    "binomial(",
    "Fibonacci(",
    "Sum_{k=1..3}",
    "Product(",
    "\\frac",
    "\\binom",
    "initial",
    "terms",
    "LinearRecurrence[",
    "Vec(",
    "b(k)",
    "_",
    "!",
    "⌊",
    "⌋",
]
STARTS = ["", "a(n) =", "a(0) = 1, a(n) = a(n-1)", "G.f.: 1/(1-x)", "a(n) = n for n"]


@settings(max_examples=1500)
@given(st.sampled_from(STARTS), st.lists(st.sampled_from(PIECES), max_size=9))
def test_any_line_gives_a_value_or_our_error(start, pieces):
    try:
        f = RationalGF(" ".join([start, *pieces]))
    except (InputError, LimitError) as error:
        assert ";" in str(error)
    else:
        assert f.denom()[0] > 0


@pytest.mark.parametrize(
    "text", ["H(z) = 1/(1 - z^(-1)/3)", r"\frac{1}{1-\frac{1}{3}z^{-1}}", "1/(1 - 1/(3z))", "3/(3 - 1/z)"]
)
def test_a_z_transform_draws_a_warning(text):
    with pytest.warns(UserWarning, match="z-transform, put 1/"):
        assert RationalGF(text)[:3] == [0, -3, -9]


def test_a_division_by_the_variable_is_no_z_transform():
    assert RationalGF("(1/(1-2z) - 1)/z")[:3] == [2, 4, 8]
