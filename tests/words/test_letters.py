import math
from fractions import Fraction

import pytest

from qdec_algebra import (
    InputError,
    NotRationalError,
    QDecreasing,
    RationalGF,
)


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


@pytest.mark.parametrize("q", ["3/2", "2", "5/2+", "22/7"])
def test_the_factors_that_are_listed(q):
    family = QDecreasing(q)
    system = family.letter_system()
    zeros, ones = system.period
    found = []
    for name, firsts in system.factors.items():
        own = [(a + k * zeros, b + k * ones) for a, b in firsts for k in range(40 if a > 1 else 1)]
        assert system.letters[name][:40] == [sum(a + b == n for a, b in own) for n in range(40)]
        found += own
    assert len(set(found)) == len(found)
    assert all("0" * a + "1" * b in family.lattice(a + b) for a, b in found)
    assert "a : 0^(2+k) 1^(3+2k)" in str(QDecreasing(2).letter_system()).replace("a:", "a :")
