"""Triangles by their rule, and Riordan arrays."""

import pytest

from qdec_algebra import BivariateGF, InputError, RationalGF

PASCAL = BivariateGF("1/(1-x-x*y)")


@pytest.mark.parametrize(
    "text",
    [
        "Riordan array (1/(1-x), x/(1-x))",
        "Triangle read by rows: the Riordan matrix (1/(1-t), t/(1-t)). - _A. Person_, Jan 02 2003",
        r"Riordan array \left(\frac{1}{1-z}, \frac{1}{1-z}\right), read by rows.",
    ],
)
def test_pascal_as_a_riordan_array(text):
    assert BivariateGF(text) == PASCAL


def test_the_columns_of_a_riordan_array():
    g, h = RationalGF("(1-x)/(2+x^2)"), RationalGF("x^2(1+x)/(1-3x)")
    array = BivariateGF(f"Riordan array ({g}, {h})")
    assert [array.column(k) for k in range(4)] == [g * h**k for k in range(4)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Riordan array [1/(1-x), x]", "exponential"),
        ("Exponential Riordan array (1/(1-x), x)", "exponential"),
        ("Inverse of Riordan array (1, x/(1-x))", "cannot read"),
        ("Square array read by antidiagonals: Riordan array (1, 1+x)", "cannot read"),
        ("Riordan array (1, x/(1-x))^2", "cannot read"),
        ("Riordan array (1, x, x)", "two functions"),
        ("Riordan array (1/(1-x), x/(1-y))", "second variable"),
        ("Riordan array (1/x, x)", "pole at 0"),
        ("Riordan array (1, (1-sqrt(1-4x))/2)", "square root"),
    ],
)
def test_other_arrays_are_not_taken_for_it(text, cause):
    with pytest.raises(InputError, match=cause):
        BivariateGF(text)
