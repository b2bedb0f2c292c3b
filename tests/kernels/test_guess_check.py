"""The check of a guess must see a change in any limb of any term."""

import pytest
from flint import fmpz

from qdec_algebra import RationalGF
from qdec_algebra.kernels.fitting.guess_check import numerator_of

DENOMINATORS = [
    [1, -2],
    [1, 3, 0, -(2**16)],
    [1, -(2**255) - 12345, 2**32 - 1],
    [1, 2**256],
    [1, 0, 0, 5, 0, -(2**40)],
    [1, 0, 0, 0, 2**20],
    [1, *[1 - 2**16] * 90],
    [1, -(2**256), *range(9)],
]


@pytest.mark.parametrize("denominator", DENOMINATORS, ids=range(8))
def test_against_the_function(denominator, each_kernel):
    f = RationalGF([-1, 0, 0, 2**64], denominator)
    terms = f[:104]
    assert (
        numerator_of(terms, denominator, 3)
        == numerator_of(list(map(fmpz, terms)), denominator, 9)
        == f.numer()
    )
    assert numerator_of(terms, denominator, 2) is None
    for n in (4, 50, 103):
        for bits in (0, 15, 16, 32, 63, 127, terms[n].bit_length(), terms[n].bit_length() + 300):
            for change in (1 << bits, -1 << bits):
                assert numerator_of([*terms[:n], terms[n] + change, *terms[n + 1 :]], denominator, 3) is None
