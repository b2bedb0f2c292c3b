import pytest
from flint import fmpq, fmpz_poly

from qdec_algebra.arithmetic.balls import flint_settings
from qdec_algebra.asymptotics.poles import (
    all_poles,
    argument_order,
    first_circle,
    leading_poles,
    rational_modulus,
)
from qdec_algebra.reals.rounding import InsufficientPrecision

x = fmpz_poly([0, 1])


@pytest.mark.parametrize(
    ("denominator", "orders", "modulus"),
    [
        (1 - 8 * x**3, [1, 3, 3], fmpq(1, 2)),
        ((1 + 2 * x) ** 2 * (1 - 2 * x) * (1 - x), [2], fmpq(1, 2)),
        (1 - 2 * x + 2 * x**2, [8, 8], None),
        (1 - x + 4 * x**2, [None, None], fmpq(1, 2)),
        (1 - x**2 - x**4, [1, 2], None),
    ],
)
def test_the_leading_poles(denominator, orders, modulus):
    with flint_settings(prec=200):
        poles = leading_poles(denominator)
        assert sorted(map(argument_order, poles), key=str) == orders
        assert {rational_modulus(pole) for pole in poles} == {modulus}


def test_a_near_tie_is_not_a_tie():
    denominator = (1 - 2 * x) * (2**300 + (2**301 - 1) * x)
    with flint_settings(prec=100), pytest.raises(InsufficientPrecision):
        first_circle(all_poles(denominator))
    with flint_settings(prec=1000):
        assert [len(part) for part in first_circle(all_poles(denominator))] == [1, 1]
