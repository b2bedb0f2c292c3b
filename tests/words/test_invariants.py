import math
from collections import Counter

import brute_force
import pytest
from slopes import SLOPES, elements, spelled

from qdec_algebra import (
    QDecreasing,
)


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
