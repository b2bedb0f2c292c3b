import itertools
import pickle
import random
from fractions import Fraction

import pytest
from flint import fmpq_mat, nmod_mat

from qdec_algebra import InputError, QDecreasing, RationalGF, Recurrence, from_json, to_json


def linear_complexity(terms, mod):
    """Return the least L for which the linear system of a rule has a solution."""

    def rank(rows):
        return (fmpq_mat(rows) if mod is None else nmod_mat(rows, mod)).rank()

    for length in range(len(terms)):
        windows = [[0, *terms[n - length : n + 1]] for n in range(length, len(terms))]
        if rank(windows) == rank([window[:-1] for window in windows]):
            return length
    return len(terms)


def assert_shortest(terms, mod):
    coefficients, initial, start = Recurrence.shortest(terms, mod)
    assert start == linear_complexity(terms, mod) >= len(coefficients)
    found = list(initial)
    while len(found) < len(terms):
        found.append(sum(c * found[-lag] for lag, c in enumerate(coefficients, 1)))
    assert [a - b if mod is None else (a - b) % mod for a, b in zip(found, terms)] == [0] * len(terms)


@pytest.mark.parametrize("mod", [None, 2, 3])
def test_all_short_lists(mod):
    for length in range(7):
        for terms in itertools.product((0, 1, 2), repeat=length):
            assert_shortest(list(terms), mod)


@pytest.mark.parametrize("mod", [None, 2, 998244353, 2**127 - 1])
def test_longer_lists(mod):
    r = random.Random(mod)
    for length in (21, 40, 41):
        terms = [r.randint(-9, 9) for _ in range(length)]
        if mod and mod >> 64:
            assert Recurrence.shortest(terms, mod).start == linear_complexity(terms, None)
        else:
            assert_shortest(terms, mod)


def test_fractions_and_bad_moduli():
    assert tuple(Recurrence.shortest([1, Fraction(1, 2)])) == ([Fraction(1, 2)], [1], 1)
    assert tuple(Recurrence.shortest([1, Fraction(1, 2)], 7)) == ([4], [1], 1)
    for terms, mod in (([], 6), ([1, 2], 6), ([Fraction(1, 7)], 7)):
        with pytest.raises(InputError):
            Recurrence.shortest(terms, mod)


@pytest.mark.parametrize("f", [RationalGF("(5+x^4)/(3-7x-x^2)"), QDecreasing("3/2").intervals])
@pytest.mark.parametrize("mod", [1, 10, 2**70])
def test_a_recurrence_modulo_a_number(f, mod):
    exact, rule = f.recurrence(), f.recurrence(mod)
    for residues, numbers in zip(rule[:2], exact[:2]):
        assert residues == [c.numerator * pow(c.denominator, -1, mod) % mod for c in numbers]
    assert f"(mod {mod})" in str(rule) and " = " not in str(rule)
    for stored in (pickle.loads(pickle.dumps(rule)), from_json(to_json(rule))):
        assert stored == rule and stored.modulus == mod


def test_a_congruence_is_not_taken_for_an_equation():
    f = RationalGF("1/(1-2x)")
    exact, rule = f.recurrence(), f.recurrence(7)
    assert exact == ([2], [1], 1) == rule
    assert rule != exact and rule != f.recurrence(5) and rule not in [exact]
    assert str(rule._replace(initial=[3])) == "a(n) ≡ 2*a(n-1) (mod 7) for n >= 1, a(0) ≡ 3"


def test_a_coefficient_without_a_residue():
    with pytest.raises(InputError, match="no value modulo 6"):
        RationalGF("1/(3-x)").recurrence(6)
