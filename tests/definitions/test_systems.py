import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from qdec_algebra import InputError, RationalGF

FIBONACCI = RationalGF("1/(1-x-x^2)")
x, (A, B) = sympy.Symbol("x"), sympy.symbols("A B", cls=sympy.Function)


@pytest.mark.parametrize(
    "text",
    [
        "A = 1 + x A + x B, B = x A",
        "A(z) = 1 + zA(z) + zB(z)\nB(z) = zA(z)",
        "(1-x)A - xB = 1; B = xA",
        "S0 = 1 + x*(S0 + S1), S1 = xS0",
        r"\begin{cases} A_{1} = 1 + xA_{1} + xA_{2} \\ A_{2} = xA_{1} \end{cases}",
        "total = free/(1-x), free = 1 + x^2 total",
        "even_ones = 1 + x even_ones + x odd_ones, odd_ones = x even_ones",
        "even_ones(n) = even_ones(n-1) + odd(n-1), odd(n) = even_ones(n-1), even_ones(0) = 1, odd(0) = 0",
        "a(2n) = a(2n-1) + b(2n-1), a(2n+1) = a(2n) + b(2n), b(n) = a(n-1), a(0) = 1, b(0) = 0",
        "A - x A - x B = 1\n-x A + B = 0",
        "A - x A - x B = 1\r\n+ B - x A = 0\r\n",
        "A = 1 + x A\n + x B\nB = x A",
        r"\begin{aligned} A - xA - xB &= 1 \\ -xA + B &= 0 \end{aligned}",
        "a(0) = 1, b(0) = 0\n-a(n) + a(n-1) + b(n-1) = 0\n-a(n-1) + b(n) = 0",
        "A = 1 + Z*A + Y*A, Z = x, Y = Z^2",
        [sympy.Eq(A(x), 1 + x * A(x) + x * B(x)), sympy.Eq(B(x), x * A(x))],
        sympy.Eq(A(x), 1 + (x + x**2) * A(x)),
        ["A = 1 + x A + x B", "B = x A"],
        "a(n) = a(n-1) + b(n-1), b(n) = a(n-1), a(0) = 1, b(0) = 0",
        "a(n+1) = a(n) + b(n) for n >= 0; b(n+1) = a(n); a(0) = 1; b(0) = 0; a(4) = 5",
        r"u_n = u_{n-1} + v_{n-1}, v_n = u_{n-1}, u_0 = 1, v_0 = 0",
        "a(n) + b(n) = 2a(n-1) + b(n-1), a(n) - b(n) = b(n-1), a(0) = 1, b(0) = 0",
        "a(n) = b(n-1) + a(n-3) for n >= 3, b(n) = 2a(n-1), a(0) = a(1) = 1, a(2) = 2, b(0) = 9",
    ],
)
def test_ways_to_write_one_system(text):
    assert next(iter(RationalGF.solve(text).values())) == FIBONACCI


@given(st.lists(st.integers(-3, 3), min_size=9, max_size=9), st.integers(0, 2))
def test_coupled_rules_against_their_terms(c, first):
    text = (
        f"a(n) = ({c[0]})a(n-1) + ({c[1]})b(n-2) + ({c[2]})n, b(n) = ({c[3]})a(n) + ({c[4]})b(n-1) + 2^n + "
        f"({c[5]}), "
        f"a({first}) = {c[6]}, a({first + 1}) = {c[7]}, b({first}) = {c[8]}"
    )
    a, b = [0] * first + c[6:8], [0] * first + c[8:]
    for n in range(first + 1, 40):
        if n > first + 1:
            a.append(c[0] * a[n - 1] + c[1] * b[n - 2] + c[2] * n)
        b.append(c[3] * a[n] + c[4] * b[n - 1] + 2**n + c[5])
    assert [f[:40] for f in RationalGF.solve(text).values()] == [a, b]


def test_fifty_equations():
    lines = [f"S{k} = 1 + x*S0 + x*S{k + 1}" for k in range(49)] + ["S49 = 1 + x*S0"]
    assert RationalGF.solve("\n".join(lines))["S0"] == RationalGF.avoiding(["1" * 50])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("A = B + x, B = A - x", "singular"),
        ("A = 1 + x A B, B = x A", "not linear"),
        ("A(x) = 1 + x A(x^2)", "not linear"),
        ("A = 1 + x B", "1 equations for the 2 unknowns"),
        ("A = 1 + (1-x)A", "pole at 0"),
        ("A = 1 + x A + y A", "second variable"),
        ("a(n) = a(n-1) + b(n-1), b(n) = a(n-1), a(0) = 1", r"missing.*b\(0\)"),
        ("a(n) = b(n-1), b(n) = a(n-1), a(0) = 1, b(0) = 0, a(7) = 5", r"contradictory.*a\(7\)"),
        ("a(n) = a(n-1) b(n-1), b(n) = a(n-1), a(0) = b(0) = 1", "not linear"),
        ("1 + x", "no unknown"),
        (None, "give text"),
    ],
)
def test_an_error_says_which_fault(text, cause):
    with pytest.raises(InputError, match=cause):
        RationalGF.solve(text)
