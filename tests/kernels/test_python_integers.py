"""Integers that the kernel writes digit by digit must be those that Python makes."""

import gc
import pickle
import sys
from array import array
from itertools import accumulate

import pytest
from flint import fmpz
from hypothesis import given
from hypothesis import strategies as st

from qdec_algebra import BivariateGF, RationalGF
from qdec_algebra.algebra.terms import Integer
from qdec_algebra.kernels import compiled
from qdec_algebra.kernels.packed_terms import Batch, instances

EDGES = [sign * (2**bits + step) for bits in range(250) for step in (-1, 0, 1) for sign in (1, -1)]
INTEGERS = st.sampled_from(EDGES) | st.integers(-(2**5000), 2**5000)


@pytest.fixture
def kernel():
    if not compiled.writes_integers():
        pytest.skip("the kernel does not write this Python's integers")
    return compiled._kernel


def assert_same(made, values, kind):
    """A closing zero digit, or a negative 0, would show in one of these."""
    assert made == values and {type(n) for n in made} <= {kind}
    for n, value in zip(made, values):
        assert (hash(n), n.bit_length(), bool(n), n < 0) == (
            hash(value),
            value.bit_length(),
            bool(value),
            value < 0,
        )
        assert (n * n - n, sys.getsizeof(n)) == (value * value - value, sys.getsizeof(kind(value)))


@pytest.mark.parametrize("kind", [int, Integer])
@pytest.mark.parametrize("padding", [0, 1, 17])
@pytest.mark.parametrize("writes_integers", [0, 1])
def test_terms_from_bytes(kind, padding, writes_integers, kernel, monkeypatch):
    monkeypatch.setattr(kernel, "WRITES_INTEGERS", writes_integers)
    sizes = [(n + (n < 0)).bit_length() // 8 + 1 + padding for n in EDGES]
    data = b"".join(n.to_bytes(size, "little", signed=True) for n, size in zip(EDGES, sizes))
    batch = Batch(memoryview(data), memoryview(array("q", accumulate(sizes))))
    assert_same(batch.integers(kind, 0, len(EDGES)), EDGES, kind)
    assert_same(batch.integers(kind, 1001, 9999), EDGES[1001:], kind)


@pytest.mark.parametrize("source", [int, fmpz, Integer])
def test_terms_from_other_integers(source, each_kernel):
    made = instances(Integer, map(source, EDGES))
    gc.collect()
    assert_same(made, EDGES, Integer)
    assert pickle.loads(pickle.dumps(made)) == EDGES


def test_sums_of_rows(kernel):
    factors = st.sampled_from([1, -1, 2**27, -(2**27)]) | st.integers(-99, 99)

    @given(
        st.lists(st.tuples(st.lists(INTEGERS, max_size=5).map(tuple), st.integers(0, 3), factors), max_size=7)
    )
    def check(summands):
        expected = [0] * max((len(row) + shift for row, shift, _ in summands if row), default=0)
        for row, shift, factor in summands:
            for place, entry in enumerate(row, shift):
                expected[place] += factor * entry
        assert_same(kernel.sum_of_rows(Integer, tuple(summands)), expected, Integer)

    check()
    for factor in (2**30 - 1, 1 - 2**30):
        assert_same(kernel.sum_of_rows(int, ((tuple(EDGES), 0, factor),)), [factor * n for n in EDGES], int)
    assert_same(kernel.sum_of_rows(int, ((tuple(EDGES), 0, 3), (tuple(EDGES), 0, -3))), [0] * len(EDGES), int)


def test_the_kernel_refuses_what_it_cannot_write(kernel):
    class WithAttributes(int):
        pass

    for kind in (WithAttributes, bool, float):
        with pytest.raises(TypeError):
            kernel.instances(kind, [1])
    with pytest.raises(TypeError):
        kernel.instances(Integer, [1, 2.5])
    with pytest.raises(TypeError):
        kernel.sum_of_rows(Integer, (((1, 2.5), 0, 1),))
    with pytest.raises(ValueError):
        kernel.sum_of_rows(Integer, (((1,), 0, 2**29), ((1,), 0, -(2**29))))
    for start, end in ((0, 4), (2, 1), (-1, 1)):
        with pytest.raises(ValueError):
            kernel.unpack(Integer, b"abc", start, array("q", [end]))


def test_a_python_of_unknown_layout_gets_the_same_terms(kernel, monkeypatch):
    def results():
        return list(RationalGF("1/(1+3x-x^9)").series(3000)), BivariateGF("1/(1-x+2xy)").triangle(99)

    expected = results()
    monkeypatch.setattr(kernel, "WRITES_INTEGERS", 0)
    for name in ("instances", "unpack", "sum_of_rows"):
        monkeypatch.delattr(kernel, name)
    assert results() == expected
