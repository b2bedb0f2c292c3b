from itertools import islice, pairwise

import pytest
from slopes import SLOPES, elements, spelled

from qdec_algebra import (
    QDecreasing,
)


@pytest.mark.parametrize("q", SLOPES)
@pytest.mark.parametrize("n", [0, 1, 2, 6, 11])
def test_gray_code(q, n):
    allowed = set(elements(q, n))
    reflected = [w for w in (k ^ k >> 1 for k in range(2**n)) if w in allowed]
    assert list(QDecreasing(q).lattice(n).gray_code()) == [spelled(w, n) for w in reflected]
    assert all((a ^ b).bit_count() <= 3 for a, b in zip(reflected, reflected[1:] + reflected[:1]))


def distances(words):
    return {(int(a, 2) ^ int(b, 2)).bit_count() for a, b in pairwise(words)}


@pytest.mark.parametrize("q", SLOPES)
def test_the_cyclic_code(q):
    for n in range(15):
        words = list(QDecreasing(q).lattice(n).gray_code(2))
        assert sorted(words) == [spelled(w, n) for w in elements(q, n)]
        assert n == 0 or distances([*words, words[0]]) <= {1, 2}


@pytest.mark.parametrize(("q", "n"), [("1/2", 26), ("1/9", 60), ("1/70", 200), ("sqrt(1/3)", 25)])
def test_the_cyclic_code_where_factors_are_long(q, n):
    words = list(QDecreasing(q).lattice(n).gray_code(2))
    assert sorted(words) == list(QDecreasing(q).lattice(n)) and distances([*words, words[0]]) == {1, 2}


@pytest.mark.parametrize("q", ["1/2", 1, "pi", 0])
@pytest.mark.parametrize("n", [5000, 5001, 5002, 5003])
def test_the_cyclic_code_on_long_words(q, n):
    lattice = QDecreasing(q).lattice(n)
    words = list(islice(lattice.gray_code(2), 3000))
    assert len(set(words)) == 3000 and distances(words) <= {1, 2} and words[-1] in lattice
