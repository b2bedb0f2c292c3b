"""The bounds for radicals, against values that come as near to them as we can make."""

import pytest
from flint import arb, fmpz

from qdec_algebra.arithmetic.balls import flint_settings
from qdec_algebra.notation.reading.parser import parse
from qdec_algebra.reals.folding import fold_constants
from qdec_algebra.reals.separation_bounds import denominator_bits, is_algebraic, separation
from qdec_algebra.reals.tree_balls import ball_of


def tree(text):
    return fold_constants(parse(text), "q")


@pytest.mark.parametrize(
    "text",
    [
        "sqrt(2) - 665857/470832",
        "sqrt(10^40 + 1) - 10^20",
        "(10^30 + 1)^(1/3) - 10^10",
        "sqrt(10^20 + 1) - 2sqrt(10^20 + 2) + sqrt(10^20 + 3)",
        "1/(golden_ratio^90 + 1)",
    ],
)
def test_a_number_that_is_not_0_keeps_its_distance(text):
    with flint_settings(prec=2000):
        assert abs(ball_of(tree(text), "q")) > arb(2) ** -separation(tree(text))


@pytest.mark.parametrize(("text", "denominator"), [("sqrt(2)/sqrt(98)", 7), ("(sqrt(3)/3)^8", 81)])
def test_a_disguised_fraction_has_a_bounded_denominator(text, denominator):
    assert denominator <= fmpz(2) ** denominator_bits(tree(text)) < 10**6


def test_what_is_algebraic():
    assert [is_algebraic(tree(text)) for text in ("2^(1/3)", "pi", "2^sqrt(2)", "cos(1)")] == [
        True,
        *[False] * 3,
    ]
