import itertools
import pickle
import random

import pytest
from sympy import fibonacci

from qdec_algebra import InputError, prove

F = "x/(1-x-x^2)"


@pytest.mark.parametrize(
    "statement",
    [
        "F(m+n+1) = F(m+1) F(n+1) + F(m) F(n)",
        "F(n)^2 - F(n-r) F(n+r) = (-1)^(n-r) F(r)^2 for n >= r >= 1",
        "F(n)^2 - F(n-r) F(n+r) = (-1)^(n-r) F(r)^2 for 0 <= r <= n",
        "F(n+i) F(n+j) - F(n) F(n+i+j) = (-1)^n F(i) F(j)",
        "F(m+n) = F(m-1) F(n) + F(m) F(n+1) for m, n >= 1",
        "Fibonacci(m) Fibonacci(n+1) - Fibonacci(m+1) Fibonacci(n) = (-1)^n Fibonacci(m-n)",
        "Lucas(m+n) + Lucas(m-n) = Lucas(m) Lucas(n) for even n",
        "2 ChebyshevT(m, 1/3) ChebyshevT(n, 1/3) = ChebyshevT(m+n, 1/3) + ChebyshevT(m-n, 1/3)",
        "(m+n)^2 = m^2 + 2 m n + n^2 = (n+m)^2",
        "2^m/2^(m+n) = (1/2)^n",
        "m Sum_{k=1..n} k = m n (n+1)/2",
    ],
)
def test_known_identities(statement, pdflatex):
    proof = prove(statement, F=F)
    assert proof and proof.counterexample is None and "box" in pdflatex(proof.latex(display=True))


@pytest.mark.parametrize(
    ("statement", "point"),
    [
        ("Lucas(m+n) + Lucas(m-n) = Lucas(m) Lucas(n)", {"m": 0, "n": 1}),
        ("m (m-1) (m-2) n (n-1) = 0", {"m": 3, "n": 2}),
        ("m G(n) = 0", {"m": 1, "n": 9}),
    ],
)
def test_a_false_one(statement, point):
    proof = pickle.loads(pickle.dumps(prove(statement, G="x^9")))
    assert not proof and proof.counterexample == point


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("F(m+n) >= F(m) F(n)", "only an equation"),
        ("G(m+n) = G(m) + G(n)", "give it by keyword"),
        ("F(m*n) = F(m) F(n)", "not linear"),
        ("F(mn) = F(m)", "not linear"),
        ("2^(m n) = 2^m", "not linear"),
        ("n^m = 1", "no sum or product"),
        ("floor((m+n)/9) = 0", "no sum or product"),
        ("0^(m+n) = 0^m", "no sum or product"),
        ("F(m-n) = F(m)", "may be negative"),
        ("m = n for m >= n, n >= m", "several corners"),
        ("m = n for m >= n - 1", "negative letters"),
        ("m = n for m + n >= 3", "no lower end"),
        ("m = n for m <= 3", "no lower end"),
    ],
)
def test_a_refusal_has_its_reason(statement, cause):
    with pytest.raises(InputError, match=cause):
        prove(statement, F=F)


@pytest.mark.parametrize("seed", range(40))
def test_against_the_definition(seed):
    """The addition formula at random linear indices, which is spoiled half of the time."""
    r = random.Random(seed)
    a, b = (f"({r.randint(-2, 2)}*m + {r.randint(-2, 2)}*n + {r.randint(-3, 3)})" for _ in "ab")
    fault = r.choice(["0", "0", "0", "m*(m-1)*n", "F(m)*(m-n)", "(F(n+2)-F(n)-1)*(F(n+2)-F(n)-2)*m"])
    left, right = f"F({a}+{b}+1)", f"F({a}+1)*F({b}+1) + F({a})*F({b}) + {fault}"
    gap = r.randint(0, 2)
    proof = prove(f"{left} = {right} for m >= n + {gap}".replace("F", "Fibonacci"))

    def holds(m, n):
        return eval(f"{left} == {right}", {"F": fibonacci, "m": m, "n": n})

    assert bool(proof) == all(holds(n + gap + j, n) for j, n in itertools.product(range(9), repeat=2))
    if not proof:
        assert (
            not holds(**proof.counterexample) and proof.counterexample["m"] >= proof.counterexample["n"] + gap
        )
