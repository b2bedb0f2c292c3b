"""Matrices and forbidden factors, against counting from the definitions."""

import itertools
from fractions import Fraction

import numpy
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from qdec_algebra import InputError, RationalGF
from qdec_algebra.algebra.sources.clusters import avoiding_by_clusters

entries = st.integers(-3, 3) | st.sampled_from([Fraction(1, 2), Fraction(-2, 3), 10**25])
vectors = st.lists(entries, min_size=4, max_size=4)


@given(st.lists(vectors, min_size=4, max_size=4), vectors, vectors)
def test_matrix_powers(matrix, start, end):
    expected, row = [], start
    for _ in range(25):
        expected.append(sum(a * b for a, b in zip(row, end)))
        row = [sum(a * line[j] for a, line in zip(row, matrix)) for j in range(4)]
    assert RationalGF.from_matrix(matrix, start, end)[:25] == expected


@pytest.mark.parametrize("kind", [list, numpy.array, sympy.Matrix])
def test_kinds_of_matrix(kind):
    matrix = kind([[1, 2], [1, 0]])
    assert RationalGF.from_matrix(matrix)[:3] == [2, 4, 8]
    assert RationalGF.from_matrix(matrix, 0, kind([0, 1])) == RationalGF("2x/(1-x-2x^2)")


@pytest.mark.parametrize(
    "arguments", [([],), ([[1, 2]],), ("11",), ([[1]], 1), ([[1]], -1), ([[1]], [1, 2]), ([["pi"]],), ([1],)]
)
def test_bad_matrices(arguments):
    with pytest.raises(InputError):
        RationalGF.from_matrix(*arguments)


@pytest.mark.usefixtures("each_kernel")
def test_known_values():
    assert RationalGF.avoiding(["111"])[:6] == [1, 2, 4, 7, 13, 24]
    assert RationalGF.avoiding([]) == RationalGF("1/(1-2x)") and RationalGF.avoiding([""]) == 0
    assert RationalGF.avoiding("11") == RationalGF.avoiding([(1, 1)]) == RationalGF.avoiding(["11"], [0, 1])


@given(st.lists(st.text("abc", min_size=1, max_size=4), max_size=5))
def test_factors_against_brute_force(patterns):
    words = [["".join(word) for word in itertools.product("abc", repeat=n)] for n in range(7)]
    allowed = [[word for word in row if not any(pattern in word for pattern in patterns)] for row in words]
    assert RationalGF.avoiding(patterns, "abc")[:7] == list(map(len, allowed))
    weights = {"a": RationalGF("x/(2-x)"), "b": RationalGF("x^2-x/3"), "c": RationalGF("x/(1-x^2)")}
    series = {letter: weight.series(5) for letter, weight in weights.items()}
    total = 0 * series["a"]
    for word in itertools.chain(*allowed[:5]):
        product = total**0
        for letter in word:
            product *= series[letter]
        total += product
    assert RationalGF.avoiding(patterns, weights).series(5) == total


@pytest.mark.parametrize(
    "arguments", [(["2"],), ([5],), (5,), (["0"], "00"), ([], {"a": "1+x"}), ([], {"a": "x", "b": "y"})]
)
def test_bad_factors(arguments):
    with pytest.raises(InputError):
        RationalGF.avoiding(*arguments)


@given(st.lists(st.lists(st.integers(0, 1), min_size=1, max_size=7), min_size=1, max_size=4))
def test_clusters_agree_with_the_automaton(patterns):
    assert RationalGF(*avoiding_by_clusters(patterns, [1, 2])) == RationalGF.avoiding(
        patterns, {0: "x", 1: "x^2"}
    )


def test_one_long_pattern():
    assert RationalGF.avoiding(["0" * 10000]) == RationalGF("(1-x^10000)/(1-2x+x^10001)")
