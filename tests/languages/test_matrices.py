import random
from fractions import Fraction

import networkx
import numpy
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from qdec_algebra import BivariateGF, InputError, RationalGF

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


@pytest.mark.parametrize("weight", [1, -3, 10**30, Fraction(1, 2)])
@pytest.mark.usefixtures("each_kernel")
def test_a_large_sparse_matrix(weight):
    generator = random.Random(5)
    moves = [generator.sample(range(90), 2) for _ in range(90)]
    f = RationalGF.from_matrix([[weight * (j in row) for j in range(90)] for row in moves], None, 7)
    walks = [int(j == 7) for j in range(90)]
    for term in f[:250]:
        assert term == sum(walks)
        walks = [weight * sum(walks[j] for j in row) for row in moves]


def test_a_graph_of_networkx():
    graph = networkx.MultiDiGraph([(2, 1), (2, 1), (1, 2, {"weight": "1/2"}), (1, 1)])
    assert RationalGF.from_matrix(graph, 2, [1, 0]) == RationalGF.from_matrix([[1, "1/2"], [2, 0]], 1, 0)
    assert RationalGF.from_matrix(networkx.grid_2d_graph(2, 2), (0, 0), (1, 1))[:5] == [0, 0, 2, 0, 8]
    assert BivariateGF.from_matrix(networkx.DiGraph([("a", "a", {"weight": "1+y"})]))[4, 2] == 6
    with pytest.raises(InputError, match="no vertex"):
        RationalGF.from_matrix(graph, 0)
