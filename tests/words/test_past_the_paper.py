"""Chains, the Möbius function, linear intervals and the words themselves, against the definitions."""

import itertools
import math
import pickle
from collections import Counter
from fractions import Fraction

import brute_force
import mpmath
import pytest

from qdec_algebra import (
    InputError,
    LimitError,
    NotRationalError,
    QDecreasing,
    RationalGF,
    Table,
    from_json,
    to_json,
)

SLOPES = [
    "0",
    "1/4",
    "1/2",
    "1/2+",
    "2/3",
    "1",
    "1+",
    "3/2",
    "2",
    "2+",
    "5/2",
    "7/2+",
    "100",
    "sqrt(2)",
    "pi/4",
    "e",
]
NEAR = {"sqrt(2)": "1.41421356", "pi/4": "0.78539816", "e": "2.71828182"}


def elements(q, n):
    value = Fraction(NEAR.get(q, q.rstrip("+")))
    return brute_force.words(n, lambda a, b: value * a > b or q.endswith("+") and value * a == b)


def spelled(w, n):
    return format(w + 2**n, "b")[1:]


@pytest.mark.parametrize("q", SLOPES)
def test_counts(q):
    family, rows = QDecreasing(q), [elements(q, n) for n in range(8)]
    expected = {
        family.multichains(k): [brute_force.multichains(row, k) for row in rows] for k in (1, 2, 3, 5)
    }
    expected[family.linear_intervals] = list(map(brute_force.linear_intervals, rows))
    expected[family.ones] = [sum(w.bit_count() for w in row) for row in rows]
    for count, terms in expected.items():
        assert count[:8] == [count[n] for n in range(8)] == terms, count
        assert list(count.series(8, mod=10)) == [term % 10 for term in terms]


@pytest.mark.parametrize("q", ["0", "1", "1/2+", "3/2", "3", "sqrt(2)", "pi"])
@pytest.mark.parametrize("name", ["multichains(3)", "linear_intervals", "ones"])
def test_each_is_a_full_count(q, name):
    count, n = eval(f"QDecreasing(q).{name}"), 2500
    terms = count[: n + 2]
    assert count[n] == terms[n] and count.coefficient(n, mod=10**9) == terms[n] % 10**9
    assert from_json(to_json(count)) == pickle.loads(pickle.dumps(count)) == eval(repr(count)) == count
    assert Table(name, q, 5).rows[0].values == tuple(terms[:5])
    law = count.asymptotics(40)
    if q not in ("sqrt(2)", "pi"):
        assert count.gf()[n] == terms[n] and repr(count.gf().asymptotics(40)) == repr(law)
    if q != "0":
        with mpmath.workdps(60):
            scaled = [terms[k] / law.growth**k for k in (n, n + 1)]
            assert abs((scaled[1] - scaled[0] if law.power else scaled[0]) / law.constant - 1) < 1e-35


def test_multichains_of_few_and_many_words():
    family = QDecreasing("3/2")
    assert (family.multichains(1), family.multichains(2)) == (family.words, family.intervals)
    assert family.multichains(0)[:3] == [1, 1, 1]
    assert family.multichains(50)[20] == family.lattice(20).zeta_polynomial()(51)
    with pytest.raises(LimitError, match="CHAIN_DEGREE"):
        family.multichains(7).gf()
    with pytest.raises(LimitError, match="CHAIN_LENGTH"):
        family.multichains(10**30)
    with pytest.raises(InputError):
        family.multichains(-1)


def test_bit_frequency():
    found = [str(QDecreasing(q).bit_frequency(9)) for q in (0, 1, 2, 3)]
    assert found == ["0.500000000", "0.276393202", "0.381580078", "0.433657112"]
    family = QDecreasing("pi/4")
    means = [Fraction(family.ones[n], family.words[n]) for n in (900, 901)]
    assert abs(family.bit_frequency() - (means[1] - means[0])) < 1e-60
    assert QDecreasing(1).bit_frequency().minpoly().coeffs() == [1, -5, 5]


@pytest.mark.parametrize("q", SLOPES)
@pytest.mark.parametrize("n", [0, 1, 2, 3, 5, 7])
def test_invariants_of_a_lattice(q, n):
    lattice, row = QDecreasing(q).lattice(n), elements(q, n)
    for v in row[:: len(row) // 20 + 1]:
        found = {w: lattice.moebius_function(spelled(v, n), spelled(w, n)) for w in row}
        assert found == brute_force.moebius(row, v)
    zeta = lattice.zeta_polynomial()
    assert [zeta(k + 1) for k in (1, 3, 12)] == [brute_force.multichains(row, k) for k in (1, 3, 12)]
    assert lattice.maximal_chain_count() == brute_force.maximal_chains(row)
    assert dict(enumerate(lattice.weight_polynomial().coeffs())) == Counter(w.bit_count() for w in row)


@pytest.mark.parametrize("q", ["1/3", "1", "3/2+", "sqrt(2)", "pi"])
def test_invariants_agree_at_length_60(q):
    family = QDecreasing(q)
    for n in range(55, 61):
        lattice = family.lattice(n)
        assert lattice.zeta_polynomial()(-1) == lattice.moebius_function("0" * n, "1" * n)
    weights = lattice.weight_polynomial()
    assert (weights(1), weights.derivative()(1)) == (family.words[60], family.ones[60])
    assert QDecreasing(99).lattice(60).maximal_chain_count() == math.factorial(60)


def test_moebius_function_of_long_words():
    """mu(0^n, 1^n) at length b + z(b) is that at length b - 1.

    At q = 1 that leads from 1 to 5, 13, 29, ....
    """
    for n, expected in ((2**17 - 3, -1), (3 * 2**15 - 3, 1), (10**5, 0)):
        assert QDecreasing(1).lattice(n).moebius_function("0" * n, "1" * n) == expected


@pytest.mark.parametrize("q", SLOPES)
@pytest.mark.parametrize("n", [0, 1, 2, 6, 11])
def test_gray_code(q, n):
    allowed = set(elements(q, n))
    reflected = [w for w in (k ^ k >> 1 for k in range(2**n)) if w in allowed]
    assert list(QDecreasing(q).lattice(n).gray_code()) == [spelled(w, n) for w in reflected]
    assert all((a ^ b).bit_count() <= 3 for a, b in zip(reflected, reflected[1:] + reflected[:1]))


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


@pytest.mark.parametrize("q", ["3/2", "2", "1+", "5/2", "3", "7/3", "22/7", "9/2+", "16/3", "13/2", "20"])
def test_letter_system(q):
    family = QDecreasing(q)
    system, k = family.letter_system(), math.ceil(Fraction(q.rstrip("+")) + Fraction(q.endswith("+"), 1000))
    assert (len(system.letters), len(set(system.forbidden))) == (2 * k + 1, k * k + 2 * k - 1)
    assert sum(system.letters.values()) == RationalGF("x^2/(1-x)")  # one factor of each length
    assert system.meet_irreducibles() == family.meet_irreducibles.gf()
    whole_factors = [sum(w[0] < w[-1] for w in family.lattice(n).meet_irreducibles()) for n in range(1, 13)]
    assert RationalGF.avoiding(system.forbidden, system.letters)[1:13] == whole_factors


def test_no_letter_system():
    with pytest.raises(InputError, match="q > 1"):
        QDecreasing(1).letter_system()
    with pytest.raises(NotRationalError):
        QDecreasing("pi").letter_system()
