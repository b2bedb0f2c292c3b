from collections import Counter
from fractions import Fraction

import brute_force
import numpy
import pytest
from flint import fmpq, fmpz_poly
from hypothesis import given
from hypothesis import strategies as st
from IPython.lib.pretty import pretty

from qdec_algebra import Hasse, InputError, LimitError, QDecreasing, phi


@pytest.mark.parametrize(
    "q", ["0", "1/4", "1/2", "1/2+", "2/3", "1", "1+", "3/2", "2", "2+", "5/2", "4", "100"]
)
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
    covers = sorted(
        (name[v], name[w]) for w in numbers for v in below[w].difference(*(below[u] for u in below[w]))
    )
    assert list(lattice.cover_relations()) == covers
    assert sorted((v, w) for w in words for v in lattice.lower_covers(w)) == covers
    assert list(lattice.join_irreducibles()) == [w for w in words if len(lattice.lower_covers(w)) == 1]
    assert sorted(lattice.meet_irreducibles()) == [w for w in words if len(lattice.upper_covers(w)) == 1]
    for v in numbers[::3]:
        for w in numbers[::5]:
            assert list(lattice.interval(name[v], name[w])) == [
                name[u] for u in numbers if v & u == v and u & w == u
            ]
            assert lattice.meet(name[v], name[w]) == name[v & w]
            assert lattice.leq(name[v], name[w]) == (v & w == v)
            assert lattice.join(name[v], name[w]) == name[min(u for u in numbers if u | v | w == u)]


def test_long_words_and_errors():
    lattice = QDecreasing("sqrt(2)").lattice(1000)
    word = lattice.random_element(seed=1)
    assert (
        word == lattice.random_element(seed=1) == "".join(lattice.factors([int(letter) for letter in word]))
    )
    assert all(word in lattice.lower_covers(w) for w in lattice.upper_covers(word)[:20])
    with pytest.raises(InputError, match="'011'"):
        lattice.rank("011" + "0" * 997)


@pytest.mark.parametrize("q", ["0", "1/3", "1", "1+", "sqrt(2)", "pi/4", "e", "7/2+"])
@pytest.mark.parametrize("n", [0, 1, 5, 11])
def test_sizes_are_the_five_counts(q, n):
    family = QDecreasing(q)
    lattice = family.lattice(n)
    words = list(lattice)
    numbers = [int("0" + word, 2) for word in words]
    intervals = sum(v & w == v for v in numbers for w in numbers)
    parts = words, lattice.cover_relations(), lattice.join_irreducibles(), lattice.meet_irreducibles()
    sizes = [intervals, *(len(list(part)) for part in parts)]
    counts = (
        family.intervals,
        family.words,
        family.coverings,
        family.join_irreducibles,
        family.meet_irreducibles,
    )
    assert sizes == [count[n] for count in counts]
    assert (q, n) != ("1", 5) or sizes == [56, 13, 20, 5, 7]


@given(st.sampled_from(["1/5", "1", "3/2+", "sqrt(2)", "pi"]), st.integers(0, 120), st.integers())
def test_lattice_laws(q, n, seed):
    lattice = QDecreasing(q).lattice(n)
    u, v, w = (lattice.random_element(seed + k) for k in range(3))
    for one, other in ((lattice.meet, lattice.join), (lattice.join, lattice.meet)):
        assert one(u, v) == one(v, u) in lattice
        assert one(u, one(v, w)) == one(one(u, v), w)
        assert one(u, other(u, v)) == u == one(u, u)
    assert lattice.unrank(lattice.rank(u)) == u
    assert all(list(lattice.interval(u, above)) == [u, above] for above in lattice.upper_covers(u)[:3])


def test_random_words_are_uniform():
    lattice = QDecreasing(1).lattice(5)
    seen = Counter(lattice.random_element(seed) for seed in range(6500))
    assert len(seen) == 13
    assert sum((count - 500) ** 2 / 500 for count in seen.values()) < 33  # chi-squared, 12 degrees, p = 0.001


def test_a_million_letters():
    lattice = QDecreasing(1).lattice(10**6)
    assert lattice.join("0010" * 250000, "0001" * 250000) == "1" * 10**6
    assert lattice.meet("0010" * 250000, "0001" * 250000) == next(iter(lattice))
    with pytest.raises(LimitError, match="a list of the words"):
        list(lattice)


def test_vectors_and_ends():
    lattice = QDecreasing("3/2").lattice(4)
    assert numpy.array([0, 0, 1, 0]) in lattice and numpy.array([0, 1, 1, 0]) not in lattice
    assert numpy.zeros((4, 4)) not in lattice and numpy.int64(0) not in lattice
    assert all(lattice.leq(lattice.bottom(), w) and lattice.leq(w, lattice.top()) for w in lattice)
    assert lattice.plot().render("tikz") == Hasse(lattice).render("tikz")


def test_polynomials_are_flints_and_show_well():
    poly = phi(2).minpoly()
    assert isinstance(poly, fmpz_poly) and poly(Fraction(1, 2)) == fmpq(-13, 8)
    assert poly._repr_latex_() == "$x^{3}-x^{2}-x-1$" and pretty(poly) == "x^3 - x^2 - x - 1"
