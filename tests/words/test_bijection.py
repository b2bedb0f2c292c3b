import itertools

import pytest

from qdec_algebra import (
    InputError,
    QDecreasing,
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


@pytest.mark.parametrize(
    ("q", "method", "word"),
    [
        ("3/2", "to", "0"),
        ("2+", "to", "0"),
        (0, "from", "0"),
        (1, "to", "01"),
        (1, "from", "11"),
        (1, "from", "2"),
    ],
)
def test_the_bijection_refuses(q, method, word):
    with pytest.raises(InputError):
        getattr(QDecreasing(q), f"{method}_avoiding")(word)
