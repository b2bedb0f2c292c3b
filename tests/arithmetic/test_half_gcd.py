import random

import pytest
from flint import nmod_poly

from qdec_algebra.arithmetic import half_gcd


@pytest.mark.parametrize("prime", [2, 3, 101])
@pytest.mark.parametrize("seed", range(12))
def test_against_plain_euclid(prime, seed, monkeypatch):
    monkeypatch.setattr(half_gcd, "_PLAIN_BUDGET", 2)
    monkeypatch.setattr(half_gcd, "_PLAIN_DEGREE", 5)
    generator = random.Random(seed)
    degree = generator.randrange(20, 200)
    first = r = nmod_poly([1], prime).left_shift(degree)
    second = s = nmod_poly(
        [generator.randrange(prime) * (generator.random() < 0.7) for _ in range(degree - seed)], prime
    )
    budget = generator.choice([degree, generator.randrange(degree)])
    expected = []
    while s and degree - s.degree() <= budget:
        expected.append(r // s)
        r, s = s, r % s
    assert half_gcd.quotients(first, second, budget) == expected
    assert half_gcd.cofactor(expected, nmod_poly([1], prime)) * second % first == s
