"""A long function finds its lowest terms late, and nobody can tell."""

import pickle
import random

import pytest
from flint import fmpz_poly

from qdec_algebra import RationalGF

FIBONACCI = RationalGF("x/(1-x-x^2)")


def disguised():
    r = random.Random(1)
    common = fmpz_poly([1, *(r.randint(-9, 9) for _ in range(2500)), 1])
    return RationalGF(common * FIBONACCI.numer(), common * FIBONACCI.denom())


@pytest.mark.parametrize(
    "ask",
    [
        repr,
        hash,
        pickle.dumps,
        lambda f: f == FIBONACCI,
        lambda f: f[500],
        lambda f: f.recurrence(),
        lambda f: f + 1,
        lambda f: list(f.series(3000, mod=12)),
        lambda f: list(f.terms(3, mod=12, start=10**9)),
        lambda f: [f.coefficient(10**18 + k, mod=10**9) for k in range(9)],
    ],
)
def test_it_is_the_function_in_lowest_terms(ask):
    assert ask(disguised()) == ask(FIBONACCI)


def test_a_missing_attribute_is_named():
    with pytest.raises(AttributeError, match="nonsense"):
        disguised().nonsense()


def test_a_later_change_of_the_list_does_not_reach_it():
    denominator = [1] * 3000
    f = RationalGF([1], denominator)
    denominator[1] = 5
    assert f[1] == -1
