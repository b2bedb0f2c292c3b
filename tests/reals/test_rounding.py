import pytest
from flint import arb, fmpq

from qdec_algebra import CertifiedReal
from qdec_algebra.reals.rounding import certify


@pytest.mark.parametrize("tie", [15, 25, 35, 45])
@pytest.mark.parametrize("side", [-1, 1])
def test_rounding_beside_a_tie(tie, side):
    (ball,), _ = certify(lambda _: ([arb(fmpq(tie, 100) + fmpq(side, 10**60))], None), 1)
    assert str(CertifiedReal(ball, 1)) == f"0.{(tie + 5 * side) // 10}"
