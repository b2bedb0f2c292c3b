"""Each way to divide, checked by multiplying back."""

import random

import pytest
from flint import fmpz_poly

from qdec_algebra.kernels.division import quotient

x = fmpz_poly([0, 1])


def dense(length, bits):
    generator = random.Random(length)
    return fmpz_poly([1, *(generator.randrange(-(2**bits), 2**bits) for _ in range(length))])


@pytest.mark.parametrize(
    ("denominator", "length"),
    [
        (x**0, 9),
        (1 - x - x**90, 500),
        (2 - fmpz_poly([1] * 50), 300),
        ((1 - x - x**7) ** 9, 5000),
        (dense(3, 200), 100),
        (dense(150, 30), 600),
        (dense(150, 30), 200),
        (dense(700, 2), 300),
        (1 - 3 * x**700 + 2**30 * x**701 - x**1500, 2801),
    ],
    ids=range(9),
)
@pytest.mark.parametrize("numerator", [x**0, fmpz_poly([1] * 999), dense(40, 90), 0 * x], ids=range(4))
def test_the_quotient_times_the_denominator(numerator, denominator, length, each_kernel):
    terms = list(quotient(numerator, denominator, length).kept())
    assert len(terms) == length
    assert fmpz_poly(terms).mul_low(denominator, length) == numerator.truncate(length)
