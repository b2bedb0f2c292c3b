"""Every entry that takes a text reads it alike."""

import pytest
from definitions import test_recurrences

from qdec_algebra import BivariateGF, InputError, RationalGF, prove

ENTRIES = {
    "RationalGF": RationalGF,
    "solve": lambda text: next(iter(RationalGF.solve(text).values())),
    "BivariateGF": lambda text: BivariateGF(text).subs(0),
    "BivariateGF.solve": lambda text: next(iter(BivariateGF.solve(text).values())).subs(0),
}
READ = [
    *(case for case in test_recurrences.READ if case[0] != "[x^n] 1/(1-2x)"),
    ("a(n) = 2^n, a(1) = 2", [1, 2, 4]),
    ("p(i) = p(i-1) + i, p(0) = 0", [0, 1, 3, 6]),
    ("a(n) = 3^(n/2) if n is even, otherwise a(n-1) + a(n-2), a(1) = 1", [1, 1, 3, 4, 9, 13]),
    ("a(n) = a(n-1) + i^n + (-i)^n, a(0) = 0", [0, 0, -2, -2, 0]),
    ("even_ones(n) = 2 even_ones(n-1), even_ones(0) = 1", [1, 2, 4]),
    ("a(n) = a(n-1) + a(n-2), a(-1) = 1, a(0) = 0", [0, 1, 1, 2]),
    ("a(n) = 2a(n-1), a(3) = 5", [0, 0, 0, 5, 10]),
    ("LinearRecurrence[{2, 1}, {0, 1}, 30]", [0, 1, 2, 5]),
]


@pytest.mark.parametrize("entry", ENTRIES)
@pytest.mark.parametrize(("text", "terms"), READ)
def test_the_same_terms(entry, text, terms):
    assert ENTRIES[entry](text)[: len(terms)] == terms


@pytest.mark.parametrize("entry", ENTRIES)
@pytest.mark.parametrize(
    ("text", "cause"), [case for case in test_recurrences.REFUSED if "b(n)" not in case[0]]
)
def test_the_same_refusals(entry, text, cause):
    with pytest.raises(InputError, match=cause):
        ENTRIES[entry](text)


@pytest.mark.parametrize("formula", ["n^2 - 3", "floor(2^n/7)", "i^n + (-i)^n", "Sum_{k=0..n} k*3^(n-k)"])
def test_a_proof_reads_a_formula_as_the_others_do(formula):
    assert all(prove(f"a(n) = {formula}", a=entry(f"a(n) = {formula}")) for entry in ENTRIES.values())


@pytest.mark.parametrize("letter", "xyt")
def test_any_other_letter_is_a_parameter(letter):
    text = f"a(n) = {letter}*a(n-1), a(0) = 1"
    for entry in (RationalGF, RationalGF.solve):
        with pytest.raises(InputError, match="parameter"):
            entry(text)
    assert BivariateGF(text) == BivariateGF.solve(text)["a"] == BivariateGF("1/(1-x*y)")


@pytest.mark.parametrize(
    "text",
    [
        "a(2n) = (y) a(2n-1), a(2n+1) = a(2n) + n (y)*2^n, a(0) = (y)",
        "a(n) = a(n-1)/(1 + (y)) + ((y) + n)(n - 3), a(2) = (y)^2",
        "a(n) = y(a(n-1) + 1) + y(n + 1), a(0) = 1",
        "a(n) = (y) for n < 2, a(n) = a(n-1) + (y) a(n-2)",
        "a(n) = (y) a(n-1) if n is odd, otherwise a(n-2) + 1, a(0) = 1",
    ],
)
def test_a_parameter_stands_for_any_number(text):
    assert BivariateGF(text).subs(3) == RationalGF(text.replace("y", "3"))


def test_a_parameter_may_stand_before_a_bracket():
    assert BivariateGF("p(n) = q(p(n-1) + p(n-2)), p(0) = 0, p(1) = 1") == BivariateGF("x/(1-x*y-x^2*y)")
