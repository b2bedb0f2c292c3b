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
