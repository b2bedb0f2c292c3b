"""Which equation of a triangle each range belongs to."""

import pytest

from qdec_algebra import BivariateGF, InputError
from qdec_algebra.notation.reading.texts.array_phrases import read_array
from qdec_algebra.notation.reading.texts.unknowns import array_name


def shapes(text):
    """Return, for each reading and each clause, the number of its conditions."""
    readings = read_array(text, array_name(text)).readings()
    return [[len(clause.conditions) for clause in reading.clauses] for reading in readings]


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("T(n,0) = T(n,n) = 1 for n >= 0, T(n,k) = 2 for 0 < k < n", [[1, 2]]),
        ("T(n,0) = 1 and for k = 1..n-1: T(n,k) = 2", [[0, 2]]),
        ("T(n,k) = 0 when k > n, k < 0, or n < 0; T(0,0) = 1", [[1, 1, 1, 0]]),
        ("T_{n,k} = 0 for n or k < 0", [[1, 1]]),
        ("For n, k >= 1, T[n,k] = 2", [[2]]),
        ("For n >= 1, T(n,k) = 2, T(n,0) = 1", [[1, 0], [1, 1]]),
        ("T(n,0) = 1, for n >= 1, T(n,k) = 2", [[1, 0], [0, 1]]),
    ],
)
def test_ranges(text, wanted):
    assert shapes(text) == wanted


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("T(n,k) = 0 if k < 0 or k > n and n > 3", "two readings"),
        ("T(n,0) = 1 for k >= 1", "has its letters"),
        ("T(n,k) = 1 for n even", "made of inequalities"),
        ("T(n,k) = 1 for", "finish what 'for' begins"),
        ("T(n,k) = T(n-1) + 1", "two indices"),
        ("T(n,k) = 1, T(n,0) = 1 or T(n,0) = 2", "do not agree"),
        ("T(n,k) = T(n-1,k) + 1 = 2", "single terms"),
        ("T(n,k) = 1, c = 2", "sets c"),
        ("T(m,j) = 1/(m+1)", "depends on m"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        BivariateGF(text)


@pytest.mark.parametrize("text", ["A(z,t) = 1/(1-z-t)", "F(m,n) = 1/(1-m-n)", "p(n) = y C(n,2) = y n(n-1)/2"])
def test_a_heading_or_a_binomial_is_no_array(text):
    assert array_name(text) is None
