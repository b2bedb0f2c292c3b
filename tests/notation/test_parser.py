import pytest

from qdec_algebra import InputError, RationalGF
from qdec_algebra.notation.reading.parser import parse
from qdec_algebra.notation.trees import (
    IntegerCall,
    Inverse,
    Iterated,
    Name,
    Negative,
    Power,
    Product,
    Sum,
    number,
)


@pytest.mark.parametrize(
    "text", ["G.f.: 1/[1−t−t²].", "A(x) = x^-2/(x**-2 - 1/x - 1)", "0.5/(0.5-0.5x(1+x))"]
)
def test_spellings(text):
    assert RationalGF(text) == RationalGF([1], [1, -1, -1])


X, TWO = Name("x"), number(2)


@pytest.mark.parametrize(
    ("text", "tree"),
    [
        ("-x^2", Negative(Power(X, TWO))),
        ("2^2^x", Power(TWO, Power(TWO, X))),
        ("x^-2", Power(X, Negative(TWO))),
        ("2x²", Product((TWO, Power(X, TWO)))),
        ("x - 2 - x", Sum((X, Negative(TWO), Negative(X)))),
        ("x/2/x", Product((X, Inverse(TWO), Inverse(X)))),
        (r"\frac2x", Product((TWO, Inverse(X)))),
        (r"\sqrt[2]{x}", Power(X, Inverse(TWO))),
        ("√2", Power(TWO, number(1, 2))),
        ("1.25e-2", number(1, 80)),
        ("x mod 2", IntegerCall((X, TWO), "mod")),
        ("Sum_{k=2..x} x", Iterated("sum", X, Name("k"), TWO, X)),
    ],
)
def test_precedence_and_spelling(text, tree):
    assert parse(text) == tree


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1/2x", "two readings"),
        ("sin x^2", "two readings"),
        ("2e+1*e", "two readings"),
        ("(1+x]", "character 5"),
        ("1 +", "the end"),
        ("1 2", "character 3"),
        ("x @ 2", "'@'"),
        ("x + 1 (mod 7)", "character 8; a congruence"),
    ],
)
def test_a_refusal_points_at_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text)


def test_a_counter_is_bound_only_in_its_sum():
    assert parse("Sum_{k=0..n} k x").letters() == {"n", "x"}
    assert parse("k + Sum_{k=0..3} k").letters() == {"k"} == parse("Sum_{k=0..k} k").letters()
