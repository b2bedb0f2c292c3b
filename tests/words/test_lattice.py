from fractions import Fraction

import brute_force
import pytest

from qdec_algebra import InputError, QDecreasing


@pytest.mark.parametrize("q", ["0", "1/4", "1/2", "1/2+", "2/3", "1", "1+", "3/2", "2", "2+", "5/2", "4", "100"])
@pytest.mark.parametrize("n", range(9))
def test_against_the_definitions(q, n):
    value, lattice = Fraction(q.rstrip("+")), QDecreasing(q).lattice(n)
    numbers = brute_force.words(n, lambda a, b: value * a > b or q.endswith("+") and value * a == b)
    name = {w: format(w + 2**n, "b")[1:] for w in numbers}
    words = list(name.values())
    assert list(lattice) == words == [lattice.unrank(i) for i in range(lattice.cardinality())]
    assert [lattice.rank(w) for w in words] == list(range(len(words)))
    assert [w for w in range(2**n) if format(w + 2**n, "b")[1:] in lattice] == numbers
    below = {w: {v for v in numbers if v & w == v != w} for w in numbers}
    covers = sorted((name[v], name[w]) for w in numbers for v in below[w].difference(*(below[u] for u in below[w])))
    assert list(lattice.cover_relations()) == covers
    assert sorted((v, w) for w in words for v in lattice.lower_covers(w)) == covers
    assert list(lattice.join_irreducibles()) == [w for w in words if len(lattice.lower_covers(w)) == 1]
    assert sorted(lattice.meet_irreducibles()) == [w for w in words if len(lattice.upper_covers(w)) == 1]
    for v in numbers[::3]:
        for w in numbers[::5]:
            assert list(lattice.interval(name[v], name[w])) == [name[u] for u in numbers if v & u == v and u & w == u]
            assert lattice.meet(name[v], name[w]) == name[v & w]
            assert lattice.leq(name[v], name[w]) == (v & w == v)
            assert lattice.join(name[v], name[w]) == name[min(u for u in numbers if u | v | w == u)]


def test_long_words_and_errors():
    lattice = QDecreasing("sqrt(2)").lattice(1000)
    word = lattice.random_element(seed=1)
    assert word == lattice.random_element(seed=1) == "".join(lattice.factors([int(letter) for letter in word]))
    assert all(word in lattice.lower_covers(w) for w in lattice.upper_covers(word)[:20])
    with pytest.raises(InputError, match="'011'"):
        lattice.rank("011" + "0" * 997)
