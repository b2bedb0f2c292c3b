from fractions import Fraction

from qdec_algebra import (
    QDecreasing,
)


def test_bit_frequency():
    found = [str(QDecreasing(q).bit_frequency(9)) for q in (0, 1, 2, 3)]
    assert found == ["0.500000000", "0.276393202", "0.381580078", "0.433657112"]
    family = QDecreasing("pi/4")
    means = [Fraction(family.ones[n], family.words[n]) for n in (900, 901)]
    assert abs(family.bit_frequency() - (means[1] - means[0])) < 1e-60
    assert QDecreasing(1).bit_frequency().minpoly().coeffs() == [1, -5, 5]
