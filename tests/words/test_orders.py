import pytest
from slopes import SLOPES, elements, spelled

from qdec_algebra import (
    QDecreasing,
)


@pytest.mark.parametrize("q", SLOPES)
@pytest.mark.parametrize("n", [0, 1, 2, 6, 11])
def test_gray_code(q, n):
    allowed = set(elements(q, n))
    reflected = [w for w in (k ^ k >> 1 for k in range(2**n)) if w in allowed]
    assert list(QDecreasing(q).lattice(n).gray_code()) == [spelled(w, n) for w in reflected]
    assert all((a ^ b).bit_count() <= 3 for a, b in zip(reflected, reflected[1:] + reflected[:1]))
