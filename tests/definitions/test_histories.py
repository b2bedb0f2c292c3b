import random

import pytest
import sympy

from qdec_algebra import InputError, RationalGF, rsolve

WEIGHTS = ["1", "-2", "(d)", "2**(d)", "((d)**2 - 1)", "abs((d) - 3)", "(-1)**(d)"]


@pytest.mark.parametrize("seed", range(60))
def test_against_the_definition(seed):
    r = random.Random(seed)
    weight, low, gap, lag = r.choice(WEIGHTS), r.randint(0, 2), r.randint(1, 3), r.randint(0, 2)
    rest, start = r.choice(["0", "1", "n"]), r.randint(1, 4)
    terms = [r.randint(-3, 3) for _ in range(start)]
    for n in range(start, 18):
        history = sum(eval(weight, {"d": n - k}) * terms[k] for k in range(low, n - gap + 1))
        terms.append(eval(rest) + lag * terms[n - 1] + history)
    sums = [
        f"Sum_{{k={low}..n-{gap}}} {weight.replace('d', 'n-k')}*a(k)",
        f"Sum_{{k={gap}..n-{low}}} {weight.replace('d', 'k')}*a(n-k)",
        f"Sum_{{k={low + 1}..n-{gap}+1}} {weight.replace('d', 'n-k+1')}*a(k-1)",
    ]
    initial = ", ".join(f"a({k}) = {terms[k]}" for k in range(start))
    text = f"a(n) = {rest} + {lag}*a(n-1) + {r.choice(sums)} for n >= {start}, {initial}"
    assert RationalGF(text)[:18] == terms
    with pytest.raises(InputError, match="contradictory"):
        RationalGF(f"{text}, a(9) = {terms[9] + 1}")


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("a(n) = 1 + Sum_{k=0..n-1} a(k)", [1, 2, 4, 8, 16]),
        ("a(n) = Sum_{k=0..n-1} a(k), a(0) = 1", [1, 1, 2, 4, 8]),
        ("a(n+1) = Sum_{k=0..n} a(k), a(0) = 1", [1, 1, 2, 4, 8]),
        ("a(n) = Sum_{k=1..n-1} a(k), a(1) = 1", [0, 1, 1, 2, 4]),
        ("a(n) = a(n-1) + Sum_{k=2..n-1} (a(k) + 1), a(0) = 1", [1, 1, 1, 3, 9]),
        ("3 a(n) = 2 + Sum_{k=0..n} a(k)", [1, 1.5, 2.25, 3.375, 5.0625]),
    ],
)
def test_where_a_rule_without_a_range_begins(text, terms):
    assert RationalGF(text)[:5] == terms


def test_a_general_solution():
    c, n = sympy.symbols("c n")
    assert rsolve("a(n) = 1 + Sum_{k=0..n-1} a(k), a(0) = c").subs(n, 4).expand() == 8 * c + 8


@pytest.mark.parametrize("body", ["k a(k)", "a(k) a(n-1-k)", "a(2k)", "binomial(n, k) a(k)", "a(k-1)"])
def test_other_sums_are_refused(body):
    with pytest.raises(InputError, match="weight|linear|earlier terms"):
        RationalGF(f"a(n) = Sum_{{k=0..n-1}} {body}, a(0) = 1")
