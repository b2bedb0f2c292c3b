"""Square brackets and braces mean the same at every entry."""

import pytest

from qdec_algebra import BivariateGF, InputError, RationalGF, prove, rsolve
from qdec_algebra.cli.main import main

ENTRIES = {
    "formula": lambda text: RationalGF(f"a(n) = {text}"),
    "rule": lambda text: RationalGF(f"a(n+1) = a(n) + {text}, a(0) = 0"),
    "general solution": lambda text: rsolve(f"a(n+1) = a(n) + c*({text})"),
    "parameter": lambda text: BivariateGF(f"p(n+1) = y p(n) + {text}, p(0) = 0"),
    "triangle": lambda text: BivariateGF(f"T(n,k) = T(n-1,k-1) + {text}, T(n,0) = 1"),
    "claim": lambda text: str(prove(f"{text} < 2^n")),
}


@pytest.mark.parametrize("entry", ENTRIES)
@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("2[n + 1]^2", "2(n + 1)^2"),
        ("3{2^n - n}", "3(2^n - n)"),
        ("[n/3]", "floor(n/3)"),
        ("2[n(n+1)/2 + 1]", "2(n(n+1)/2 + 1)"),
        ("(Sum_{j=0..3} [j/2])", "(Sum_{j=0..3} floor(j/2))"),
    ],
)
def test_one_meaning(entry, text, meant):
    assert ENTRIES[entry](text) == ENTRIES[entry](meant)


@pytest.mark.parametrize("entry", ENTRIES)
@pytest.mark.parametrize("text", ["[n/2 + 1/3]", "{n/3}", "[3/2] n", "[2^(n-5)]"])
def test_two_meanings(entry, text):
    with pytest.raises(InputError, match="may group, or may mean the floor"):
        ENTRIES[entry](text)


def test_brackets_around_a_symbol(capsys):
    assert main(["closed-form", "a(n) = 2a(n-1) + [c+1], a(0) = 0"]) == 0
    assert capsys.readouterr().out == "a(n) = 2^n - 1 + c*(2^n - 1) for n >= 0\n"
    assert main(["closed-form", "a(n) = 2a(n-1) + [c/2], a(0) = 0"]) == 2


@pytest.mark.parametrize(
    "call",
    [
        lambda first: prove("[F(n) + 1] > 0", F=f"{first}/(1-2x)"),
        lambda first: BivariateGF(f"T(n,k) = 2[T(n-1,k) + T(n-1,k-1)], T(0,0) = {first}"),
    ],
)
def test_brackets_around_terms_group_only_if_those_are_integers(call):
    assert call("3")
    with pytest.raises(InputError, match="may group"):
        call("(1/3)")
