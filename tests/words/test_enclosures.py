"""The proofs behind the digits. Sums are cut early here, so that a bound that is too small shows."""

import pytest
from flint import arb, fmpq

from qdec_algebra import QDecreasing
from qdec_algebra.arithmetic.balls import flint_settings
from qdec_algebra.reals.rounding import InsufficientPrecision
from qdec_algebra.words.constants.critical_points import enclose
from qdec_algebra.words.constants.growth_rates import Constants
from qdec_algebra.words.counts.blocks import meet_determinant
from qdec_algebra.words.counts.formulas import B, P
from qdec_algebra.words.rings.ball_ring import BallRing, WeightBound
from qdec_algebra.words.rings.jets import Diverges, Jet
from qdec_algebra.words.rings.ring import D
from qdec_algebra.words.slope import Slope


@pytest.fixture(autouse=True)
def precision():
    with flint_settings(prec=200):
        yield


def ring_at(q, x):
    return BallRing(Slope(q), arb(x), True, Constants(Slope(q)))


def encloses(jet, count, x):
    terms = [a * arb(x) ** n for n, a in enumerate(count[:2500])]
    # The coarsest cut here loses under 20 bits.
    assert jet.value.rad() < 2**20 * sum(terms) and jet.rate.is_finite()
    return jet.value.overlaps(sum(terms)) and jet.rate.overlaps(sum(n * term for n, term in enumerate(terms)))


@pytest.mark.parametrize("q", ["sqrt(2)", "golden_ratio", "1/e", "355/113+"])
@pytest.mark.parametrize("x", [fmpq(1, 2), fmpq(9, 10)])
@pytest.mark.parametrize("bits", [-8, -3, 0, 5, 20])
def test_tail_of_the_cones(q, x, bits):
    ring = ring_at(q, x)
    ring.bits = bits
    assert encloses(D(ring), QDecreasing(q).prime_factors, x)


@pytest.mark.parametrize("q", ["1/2", "sqrt(2)", "40"])
@pytest.mark.parametrize("cut", [2, 5, 20])
@pytest.mark.parametrize(
    ("block", "name", "x"), [(B, "prime_coverings", fmpq(4, 5)), (P, "prime_intervals", fmpq(2, 5))]
)
def test_tail_of_a_section(q, cut, block, name, x):
    ring = ring_at(q, x)
    ring.terms_to_sum = lambda *_: cut
    assert encloses(block(ring), getattr(QDecreasing(q), name), x)


@pytest.mark.parametrize("q", ["1/3", "3/2", "6", "10", "31/2", "40"])
def test_the_determinant_is_positive_just_below_the_pole(q):
    pole = 1 / QDecreasing(q).meet_irreducibles.gf().asymptotics().growth.ball
    for x in (fmpq(k, 300) for k in range(1, 300)):
        try:
            positive = meet_determinant(ring_at(q, x)).value > 0
        except Diverges:
            positive = False
        assert positive == (x < pole), x


def test_newton_returns_only_a_ball_that_holds_a_root():
    assert enclose(lambda x, _: Jet(fmpq(1, 4) - x * x, -2 * x * x), arb("0.55"), 60, 0, 0).contains(
        fmpq(1, 2)
    )
    with pytest.raises(InsufficientPrecision):  # this has no root, though its Newton steps are short
        enclose(lambda x, _: Jet((-1000 * x).exp(), -1000 * x * (-1000 * x).exp()), arb("0.5"), 60, 0, 0)
    with pytest.raises(InsufficientPrecision):  # nor has this, whose values are too vague to tell
        enclose(lambda x, near: Jet(arb(0) if near else arb(1, 2), -x), arb("0.5"), 60, 0, 0)


class PowersOfTwo:
    """Weights that are just as large as their majorant allows."""

    def majorant(self, weights):
        return WeightBound(arb(3), arb(0.5))

    def terms(self, weights, count, fall):
        return (3 * 2**b for b in range(count))


@pytest.mark.parametrize("q", ["3/2+", "1+", "1/3"])
@pytest.mark.parametrize("cut", [2, 30])
def test_tail_at_the_largest_weights_allowed(q, cut):
    slope, x = Slope(q), fmpq(3, 5)
    ring = BallRing(slope, arb(x), True, PowersOfTwo())
    ring.terms_to_sum = lambda *_: cut
    terms = [0] * 2500
    for b in range(1, 600):
        terms[b + slope.zeros(b)] = 3 * 2**b
    assert encloses(ring.section(None), terms, x)
