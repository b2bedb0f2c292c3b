import itertools
import re

import pytest
from slopes import SLOPES, elements, spelled

from qdec_algebra import (
    InputError,
    QDecreasing,
    RationalGF,
)


def by_the_recursion(word, q):
    k = len(word) - len(word.lstrip("1"))
    if k == len(word):
        return word
    rest = by_the_recursion(word[k + 1 :], q)
    if k < q:
        return rest + "0" + "1" * k
    head, zero, ones = rest.rpartition("0")
    return head + "00" + ones + "1" * q if zero else rest + "1" * (q + 1)


@pytest.mark.parametrize("q", [1, 2, 3, 4])
def test_bijection(q):
    family = QDecreasing(q)
    for n in range(11):
        avoiding = [
            word for word in map("".join, itertools.product("01", repeat=n)) if "1" * (q + 1) not in word
        ]
        images = list(map(family.from_avoiding, avoiding))
        assert images == [by_the_recursion(word, q) for word in avoiding]
        assert sorted(images) == list(family.lattice(n)) and list(map(family.to_avoiding, images)) == avoiding
    long = ("1" * q + "00") * 50000
    assert family.to_avoiding(family.from_avoiding(long)) == long


@pytest.mark.parametrize("q", SLOPES)
def test_the_image_is_the_words_that_avoid_the_forbidden_factors(q):
    family = QDecreasing(q)
    for n in (0, 1, 2, 5, 12):
        forbidden = family.forbidden_factors(n)
        everything = list(map("".join, itertools.product("01", repeat=n)))
        avoiding = [word for word in everything if not any(factor in word for factor in forbidden)]
        words = [spelled(w, n) for w in elements(q, n)]
        images = list(map(family.to_avoiding, words))
        assert sorted(images) == avoiding and list(map(family.from_avoiding, images)) == words
        assert not any(a in b for a, b in itertools.permutations(forbidden, 2))
        assert forbidden == sorted(forbidden, key=len)
    for word in sorted({*everything} - {*avoiding})[::37]:
        with pytest.raises(InputError) as refusal:
            family.from_avoiding(word)
        factor, place = re.search(r"factor '(\d+)' at letter (\d+)", str(refusal.value)).groups()
        assert factor in forbidden and word.startswith(factor, int(place) - 1)


@pytest.mark.parametrize(
    ("q", "factors"),
    [("1/2", "11 101"), ("2/3", "11 10101"), ("3/2", "111 11011"), ("5/2", "1111 1110111"), (3, "1111")],
)
def test_the_factors_at_a_fraction(q, factors):
    family = QDecreasing(q)
    assert family.forbidden_factors() == family.forbidden_factors(10**30) == factors.split()
    assert RationalGF.avoiding(family.forbidden_factors()) == family.words.gf()


@pytest.mark.parametrize("q", ["sqrt(2)", 0, "1/1000", "1000+"])
def test_a_long_word(q):
    family = QDecreasing(q)
    for word in ("1" * 200_000, ("0" * 1999 + ("1" if q else "0")) * 100):
        assert family.from_avoiding(family.to_avoiding(word)) == word


@pytest.mark.parametrize("q", ["1+", "sqrt(2)", 0])
def test_endless_lists_need_a_length(q):
    with pytest.raises(InputError, match="give max_length"):
        QDecreasing(q).forbidden_factors()


@pytest.mark.parametrize(
    ("q", "method", "word"),
    [("3/2", "to", "011"), (0, "from", "1001"), (1, "to", "01"), (1, "from", "11"), (1, "from", "2")],
)
def test_the_bijection_refuses(q, method, word):
    with pytest.raises(InputError):
        getattr(QDecreasing(q), f"{method}_avoiding")(word)
