"""Rules, their conditions and their initial terms."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qdec_algebra import InputError, RationalGF

READ = [
    ("a(n) = 2a(n-1) for n >= 1, a(1) = 6", [3, 6, 12]),
    ("a(n) = a(n-1) + a(n-2) for n >= 2, a(4) = 7, a(5) = 11", [2, 1, 3, 4, 7, 11]),
    ("a(n) = a(n-1) + a(n-2) for n >= 2, a(3) = 2, a(5) = 5", [0, 1, 1, 2, 3, 5]),
    ("a(n) = a(n-1) + a(n-2), a(0) = 2, a(30) = 1860498", [2, 1, 3, 4]),
    ("a(n) = 4a(n-2) for n >= 2, a(1) = 1", [0, 1, 0, 4]),
    ("a(n) = a(n-2) + 1 for n >= 2, a(3) = 5", [0, 4, 1, 5, 2]),
    ("a(n) = 3a(n-1) - 2a(n-2) = a(n-1) + 2^(n-1), a(0) = 0", [0, 1, 3, 7]),
    ("a(n) = 2^n, a(3) = 8", [1, 2, 4, 8]),
    ("a(2) = 7, otherwise a(n) = n + 1", [1, 2, 7, 4]),
    ("a(0) = 1\na(1) = 2\na(n) = 2*(a(n-1) + a(n-2))", [1, 2, 6, 16]),
    ("a(n) = a(n-1) +\n a(n-2)\r\nfor n >= 2\r\na(0) = 1\r\na(1) = 2\r\n", [1, 2, 3, 5]),
    (
        r"a_n = \begin{cases} 1 & n = 0 \\ -2 & \text{if } n = 1, \\ a_{n-1} + a_{n-2} & "
        r"\text{otherwise} \end{cases}",
        [1, -2, -1, -3],
    ),
    (r"\begin{cases} u_0 = 3 \\ u_{n+1} = 2u_n \end{cases}", [3, 6, 12]),
    ("a(0..3) = 0, 0, 0, 1\na(n) = a(n-1) + a(n-4)", [0, 0, 0, 1, 1, 1, 1, 2]),
    ("a(n) = 2a(n-2) with a[0..1] = [1, 3]", [1, 3, 2, 6]),
    ("[x^n] 1/(1-2x)", [1, 2, 4]),
    ("rsolve(f(n+2) - f(n+1) - f(n), f(n), {f(0): 2, f(1): 1})", [2, 1, 3, 4]),
    ("rsolve(Eq(y(n), 3*y(n-1) + n), y(n), [1])", [1, 4, 14]),
    ("rsolve({f(n) = f(n-1) + f(n-2), f(0) = 2, f(1) = 1}, f);", [2, 1, 3, 4]),
    ("RSolve[{a[n] == 2 a[n-1] + 1, a[0] == 0}, a[n], n]", [0, 1, 3, 7]),
    ("solve_rec(a[n] = a[n-1] + a[n-2], a[n], a[0] = 2, a[1] = 1);", [2, 1, 3, 4]),
    ("a_{n+1} = 2a_n+1, a_0 = 0", [0, 1, 3, 7]),
    ("a(2n) = 2^n, a(2n+1) = 3n", [1, 0, 2, 3, 4, 6]),
    ("a(4n) = n - 1. a(2n+1) = a(4n+2) = 2n + 1.", [-1, 1, 1, 3, 0, 5, 3]),
    ("a(n) = Fibonacci(n/2) if n is even, otherwise 3n", [0, 3, 1, 9, 1, 15, 2]),
    ("a(n) = n if n mod 3 = 0, 1 if n = 1 (mod 3), 2 otherwise", [0, 1, 2, 3, 1, 2, 6]),
    ("For n odd a(n) = 2a(n-1), for even n a(n) = a(n-1) + 1; a(0) = 1", [1, 2, 3, 6, 7, 14]),
    ("a(1) = 5; for n > 1, a(n) = n if n odd, a(n) = 2n if n even", [0, 5, 4, 3, 8]),
    ("a(0) = 7; thereafter a(n) = 2n if n even or 4n if n odd", [7, 4, 4, 12]),
    ("a(n) = 2[a(n-1) + 1], a(0) = 0", [0, 2, 6]),
]


@pytest.mark.parametrize(("text", "terms"), READ)
def test_read_rightly(text, terms):
    assert RationalGF(text)[: len(terms)] == terms


REFUSED = [
    ("a(n) = 2m - 4, where m = b(n)", "'b'"),
    ("a_n = 2a_n-1 + 1, a_0 = 0", r"two readings, 'a_\{n-1\}'"),
    ("u_n+1 = 2u_n, u_0 = 1", "two readings"),
    ("a_2n = n, a_{2n+1} = 1", r"two readings, 'a_\{2n\}'"),
    ("a(n) = n, k = 3", "sets k"),
    ("a(n) = a(n-1) + a(n-2) for n >= 2, a(2) = 3", r"missing.*a\(1\)"),
    ("a(n) = a(n-2) for n >= 2, a(3) = 2, a(5) = 5", r"contradictory.*a\(5\)"),
    ("a(n) = 2a(n-1), a(0) = 1 = 2", "contradictory"),
    ("a(2n) = n, a(3n) = n, a(2n+1) = 1", "agree"),
    ("a(n) = a(n-1) + 1 = n + floor(n/40), a(0) = 0", r"agree at a\(40\)"),
    ("a(3n) = 1, a(3n+1) = 2", "n = 2 mod 3"),
    ("a(0..3) = 0, 0, 1; a(n) = a(n-4)", "one term for each"),
    ("a(n) = [a(n-1)/2], a(0) = 8", "floor"),
    ("a(n) = 2[a(n-1) + 1], a(0) = 1/3", "floor"),
    (r"a_n = 1 + \begin{cases} 1 & n = 0 \\ 2 & n > 0 \end{cases}", "cases"),
    (r"a_n = \begin{cases} 1 & n = 0 \\ 2 & \text{otherwise} \end{cases} + 1", "character"),
    ("RSolve[{a[n] == 2 a[n-1], a[0] == 1}, b[n], n]", "'b'"),
]


@pytest.mark.parametrize(("text", "cause"), REFUSED)
def test_refused_with_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        RationalGF(text)


rules = st.tuples(st.integers(-2, 2), st.integers(-2, 2), st.sampled_from(["0", "n", "2**n", "(-1)**n*3"]))


@given(st.lists(rules, min_size=2, max_size=4), st.integers(2, 6))
def test_rules_on_residue_classes(cases, start):
    m = len(cases)
    clauses = [
        f"a(n) = ({p})a(n-1) + ({q})a(n-2) + {rest} if n mod {m} = {r}"
        for r, (p, q, rest) in enumerate(cases)
    ]
    terms = list(range(1, start + 1))
    text = f"a(0..{start - 1}) = {terms}; thereafter " + ", ".join(clauses)
    for n in range(start, 120):
        p, q, rest = cases[n % m]
        terms.append(p * terms[-1] + q * terms[-2] + eval(rest))
    assert RationalGF(text)[:120] == terms
