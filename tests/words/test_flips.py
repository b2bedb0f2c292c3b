from collections import Counter

import pytest

from qdec_algebra import QDecreasing

SLOPES = ["0", "1/3", "1/2+", "1", "1+", "3/2", "2", "2+", "sqrt(2)", "pi", "7", "10^9"]


def flipped(word):
    return [word[:k] + "10"[int(letter)] + word[k + 1 :] for k, letter in enumerate(word)]


@pytest.mark.parametrize("q", SLOPES)
def test_against_the_definition(q):
    family = QDecreasing(q)
    distribution = family.distribution("lower-neighbours")
    for n, row in enumerate(distribution.triangle(9)):
        lattice = family.lattice(n)
        words = set(lattice)
        neighbours = {word: sorted(words.intersection(flipped(word))) for word in words}
        assert all(lattice.neighbours(word) == neighbours[word] for word in words)
        lower = Counter(sum(other < word for other in neighbours[word]) for word in words)
        assert row == [lower[k] for k in range(max(lower) + 1)]
        assert 2 * family.flips[n] == 2 * family.flips.series(9)[n] == sum(map(len, neighbours.values()))


@pytest.mark.parametrize("q", ["1/2", "2+", "sqrt(2)", "pi"])
def test_its_laws_fit_its_terms(q):
    family = QDecreasing(q)
    distribution = family.distribution("lower-neighbours")
    assert abs(family.flips.expansion().estimate(400) / family.flips[400] - 1) < 1e-12
    assert family.flips.expansion().enclose(30).contains(family.flips[30])
    law = distribution.limit_law()
    assert (
        abs(float(distribution.variance(400)) - 400 * float(law.variance_rate) - float(law.variance_offset))
        < 1e-9
    )
