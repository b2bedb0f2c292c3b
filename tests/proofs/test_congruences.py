import pytest
from hypothesis import given
from hypothesis import strategies as st

from qdec_algebra import InputError, RationalGF, UndecidedError, prove

HOLDS, NEVER = (True, None, 0), (False, 0, None)


def answers(proof):
    return bool(proof), proof.counterexample, proof.start


@pytest.mark.parametrize(
    "ending",
    [
        "≡ n mod 3",
        "≡ n (mod 3)",
        "= n (mod 3)",
        "== n (mod 3)",
        "= n modulo 3",
        "≡ 4n + 3 mod 3",
        r"\equiv n \pmod{3}",
        r"\equiv n \pmod 3",
        r"\equiv n \mod 3",
        r"\equiv n \bmod 3",
        r"\equiv n \ (\text{mod } 3)",
        r"\equiv n \; (\mathrm{mod}\ 3), n \ge 0",
        r"\not\equiv n + 1 \pmod{3}",
        "≢ n - 1 (mod 3) for all n >= 0.",
        "!= n + 1 (mod 3)",
        "mod 3 = n mod 3",
        "- n is divisible by 3",
        "- n + 1 is not divisible by 3",
        "- n is even",
    ],
)
def test_each_spelling(ending):
    assert answers(prove("n^3 " + ending)) == HOLDS


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        (r"3n \neq 0 \pmod{3}, n \ge 1", (False, 1, None)),
        ("n^2 ≡ n mod 2", HOLDS),
        ("3 | n^3 - n", HOLDS),
        (r"4 \nmid n^2 + 1", HOLDS),
        ("6 divides 7^n", NEVER),
        ("1 | n", HOLDS),
        ("2^n ≡ 0 (mod 1024)", (False, 0, 10)),
        ("Fibonacci(n) ≢ 0 (mod 1009) for n >= 1", (False, 126, None)),
        ("n ≢ 0 (mod 7) for n >= 10^30", (False, 10**30 + 6, None)),
        ("n^2 = (n mod 2)", (False, 2, None)),
        ("(1 - (-1)^n)/2 = n mod 2", HOLDS),
        ("n (mod(n, 2)) <= n", HOLDS),
    ],
)
def test_answers(statement, expected):
    assert answers(prove(statement)) == expected


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("7^n = 1 mod 6", "two readings"),
        ("Sum_{k=1..n} k mod 3 < 3", "two readings"),
        ("n < 3 (mod 3)", "only a congruence"),
        ("n/2 ≡ 0 (mod 3)", "integer"),
        ("n | n^2", "depends on n"),
        ("n ≡ n (mod 0)", "modulus 0"),
        ("n ≡ n (mod 1/2)", "integer"),
    ],
)
def test_refusals(statement, cause):
    with pytest.raises(InputError, match=cause):
        prove(statement)


def test_a_count_without_a_function_is_undecided():
    with pytest.raises(UndecidedError, match="congruence needs"):
        prove("words(n) is even", "pi")


@given(
    st.lists(st.integers(-4, 4), min_size=4, max_size=4), st.integers(2, 9), st.booleans(), st.integers(0, 5)
)
def test_against_the_terms(c, modulus, is_negated, low):
    f = RationalGF(c[:2], [1, *c[2:]])
    proof = prove(f"a(n) {'≢' if is_negated else '≡'} 0 (mod {modulus}) for n >= {low}", a=f)
    failures = [n for n, term in enumerate(f[:300]) if n >= low and (term % modulus == 0) == is_negated]
    start = max(failures, default=low - 1) + 1
    assert answers(proof) == (not failures, min(failures, default=None), start if start < 100 else None)


def test_the_restated_claim():
    proof = prove("7^n = 1 (mod 6)")
    assert str(proof).startswith("7^n ≡ 1 (mod 6) holds") and "d(n+1) = d(n) for all n >= 0" in str(proof)
    assert proof.latex(display=True).startswith(r"$7^{n}\equiv 1\pmod{6}$ holds")
