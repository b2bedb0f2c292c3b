from itertools import islice, pairwise

import pytest
from slopes import SLOPES, elements, spelled

from qdec_algebra import (
    InputError,
    QDecreasing,
)
from qdec_algebra.words.lattice import unit_code


@pytest.mark.parametrize("q", SLOPES)
@pytest.mark.parametrize("n", [0, 1, 2, 6, 11])
def test_gray_code(q, n):
    allowed = set(elements(q, n))
    reflected = [w for w in (k ^ k >> 1 for k in range(2**n)) if w in allowed]
    assert list(QDecreasing(q).lattice(n).gray_code()) == [spelled(w, n) for w in reflected]
    assert all((a ^ b).bit_count() <= 3 for a, b in zip(reflected, reflected[1:] + reflected[:1]))


def distances(words):
    return {(int(a, 2) ^ int(b, 2)).bit_count() for a, b in pairwise(words)}


@pytest.mark.slow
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


@pytest.mark.parametrize("n", [*range(1, 15), 26])
def test_the_unit_code(n):
    lattice = QDecreasing(1).lattice(n)
    words = list(lattice.gray_code(1))
    assert distances(words) == {1}
    assert sorted(words) == ([spelled(w, n) for w in elements("1", n)] if n < 15 else list(lattice))


@pytest.mark.parametrize("n", range(3, 130))
def test_the_bands_of_the_unit_code_join_up_and_hold_each_row_once(n):
    """That is the step of an induction, whose cases repeat modulo 12."""

    def end(r, rows, side):
        tail = ("0" * (side == "A") + "001" * n)[: n - r]
        return "0" * (r - rows[0]) + "1" * rows[0] + tail if rows else "0" * n

    bands = unit_code._bands(n)
    starts, ends = (
        [end(*band) for band in bands],
        [end(*band) for band in unit_code._reversed(bands, n)][::-1],
    )
    assert (starts[0], ends[-1]) == (("0" + "001" * n)[:n], ("001" * n)[:n])
    assert all(distances(pair) == {1} for pair in zip(ends, starts[1:]))
    rows = sorted((r, j) for r, stretch, _ in bands for j in stretch or [0])
    assert rows == [(0, 0), *((r, j) for r in range(3, n + 1) for j in range(1, (r + 1) // 2))]


def test_the_unit_code_on_long_words():
    lattice = QDecreasing(1).lattice(5000)
    words = list(islice(lattice.gray_code(1), 5000))
    assert len(set(words)) == 5000 and distances(words) == {1} and words[-1] in lattice


@pytest.mark.parametrize("q", [q for q in SLOPES if q != "1"])
@pytest.mark.parametrize("n", [0, 3, 7, 12])
def test_at_another_q_the_error_says_what_is_known(q, n):
    excess = abs(sum((-1) ** w.bit_count() for w in elements(q, n)))
    with pytest.raises(InputError, match=f"by {excess}, which proves" if excess > 1 else "know of none"):
        QDecreasing(q).lattice(n).gray_code(1)


@pytest.mark.parametrize("distance", [0, -1, 1.5, "2"])
def test_a_bad_distance(distance):
    with pytest.raises(InputError, match="the distance is"):
        QDecreasing(1).lattice(3).gray_code(distance)
