"""The parts of the proof, each with a tail or a norm that is as large as its bound allows."""

import pytest
from flint import acb, arb, fmpq, fmpz_poly

from qdec_algebra import RationalGF
from qdec_algebra.asymptotics import certificate
from qdec_algebra.asymptotics.analytic import (
    CertificateFailed,
    FactoredFunction,
    Polynomial,
    Truncation,
    taylor,
)
from qdec_algebra.asymptotics.dominant import Root
from qdec_algebra.asymptotics.search import Circle
from qdec_algebra.words.constants.continuation import Continuation
from qdec_algebra.words.constants.growth_rates import Constants
from qdec_algebra.words.counts.formulas import COUNTS, formula_of
from qdec_algebra.words.rings.bound_ring import BoundRing
from qdec_algebra.words.rings.series_ring import SeriesRing
from qdec_algebra.words.slope import Slope

WITH_POLES = [name for name in COUNTS if name != "join-irreducibles"]


def at_least(bound, value):
    """Whether a tight ball is not below a value, apart from rounding."""
    return bound.rel_accuracy_bits() > 20 and bound * (1 + arb(2) ** -30) > value


class Short:
    """A polynomial that shows only its first terms."""

    def __init__(self, coefficients, shown):
        self.coefficients, self.shown = coefficients, shown

    def head(self, radius, bits):
        rest = [abs(c) * radius**k for k, c in enumerate(self.coefficients) if k >= self.shown]
        return Truncation(fmpz_poly(self.coefficients[: self.shown]), sum(rest, arb(0)).abs_upper())


def test_the_tail_of_a_polynomial():
    poly = fmpz_poly([1, *(k * (-1) ** k for k in range(1, 99))])
    head, tail = Polynomial(poly).head(arb(0.5), 10)
    assert len(head) < 30 and not tail < sum(abs(poly[k]) * arb(0.5) ** k for k in range(len(head), 99))


@pytest.mark.parametrize("point", [arb(0.5), acb(0.25, 0.5)])
def test_the_tail_of_taylor_coefficients(point):
    coefficients = [1, 1, *[0] * 8, 1]
    value, slope = taylor(Short(coefficients, 2), point, 2)
    assert value.overlaps(1 + point + point**10) and slope.overlaps(1 + 10 * point**9)
    assert value.rad() < 1 and slope.is_finite()


def test_the_tail_of_a_division():
    """The tail t^50 at 9/10 has the value 0.9^50, and its quotient a norm near 10."""
    value, quotient = certificate._Scaled([acb(0)], arb(1)).deflated(acb(0.9))
    assert (
        value.overlaps(acb(0.9) ** 50) and value.rad() < 2 and quotient.tail > sum(0.9**k for k in range(50))
    )
    assert certificate._Scaled([], arb(1)).minus(acb(3), certificate._Scaled([], arb(2))).tail >= 7


def bound_of(numerator, denominator, poles=(), bits=64):
    return certificate.certify_disc(
        FactoredFunction(numerator, denominator, []), poles, fmpq(1), bits, bound=True
    )


def test_the_certificate_misses_no_pole():
    one = Polynomial(fmpz_poly([1]))
    for denominator in (
        Polynomial(fmpz_poly([10, -11])),
        Short([10, 1, 0, -12], 2),
        Polynomial(fmpz_poly([2, 0, 5, 1])),
    ):
        with pytest.raises(CertificateFailed):
            bound_of(one, denominator)
    with pytest.raises(CertificateFailed):  # a pole that is not inside the disc cannot be divided out
        bound_of(one, Polynomial(fmpz_poly([2, -1])), [(acb(2), 1)])


def test_the_constant_covers_every_term():
    # V = 1 is accepted for 1/(1 - x/10), whose terms then pass those of SV.
    assert bound_of(Polynomial(fmpz_poly([10] * 99)), Polynomial(fmpz_poly([10, -1]))) > 1.111
    assert bound_of(Short([1, 0, 50], 1), Polynomial(fmpz_poly([1]))) >= 50
    assert bound_of(Polynomial(fmpz_poly([10] * 99)), Short([10, -1], 1)) > 1.111
    assert bound_of(Polynomial(fmpz_poly([31])), Polynomial(fmpz_poly([1])), bits=4) >= 31


def test_newton_accepts_no_ball_without_a_root():
    with pytest.raises(CertificateFailed):  # its head has the root 1/2, which its tail may take away
        Root(Short([2**80, -(2**81), 2**82], 2), 1, Circle(-1, 1, arb(2)))
    with pytest.raises(CertificateFailed):  # a double root
        Root(Polynomial(fmpz_poly([1, -4, 4])), 1, Circle(-1, 1, arb(2)))
    twins = fmpz_poly([1, -2]) * fmpz_poly([2**110 + 1, -(2**111)])
    with pytest.raises(CertificateFailed):  # the guess is a root, and the ball around it holds another
        Root(Polynomial(twins), 1, Circle(-1, 1, arb(2)))


@pytest.mark.parametrize("q", ["sqrt(2)", "1/pi", "pi^2"])
@pytest.mark.parametrize("name", WITH_POLES)
def test_the_tails_of_a_formula(q, name):
    formula = formula_of(name)
    whole = Continuation(formula, Constants(Slope(q)))
    ring = SeriesRing(Slope(q), 600)
    for part in {formula.numerator, *formula.denominators}:
        terms = ring.once(part).poly.coeffs()
        for radius in (whole.pole, (whole.edge * 0.97).mid()):
            length, tail = whole.cut(part, radius, 0)
            assert tail > sum((abs(c) * radius**k for k, c in enumerate(terms) if k >= length), arb(0))
        # The norm itself, of which each tail is a small share.
        y = (whole.edge * 0.9).mid()
        norm = part(BoundRing(Slope(q), y, whole.constants)).norm
        assert at_least(norm, sum((abs(c) * y**k for k, c in enumerate(terms)), arb(0)))


@pytest.mark.parametrize("q", ["1000", "sqrt(2)"])
def test_the_norms_of_the_blocks(q):
    constants, series = Constants(Slope(q)), SeriesRing(Slope(q), 400)
    weights = formula_of("words")
    bounds = BoundRing(Slope(q), y := arb(0.49), constants)
    for bound, exact in (
        (bounds.cones(0, 0), series.cones(0, 0)),
        (bounds.section(weights), series.section(weights)),
    ):
        assert at_least(bound.norm, exact.poly(y))


def test_rounding_to_integers_is_counted():
    fixed = certificate._fixed(certificate._Scaled([acb(0.875), acb(arb(2, 4))], arb(0)), arb(1))
    assert fixed.poly == fmpz_poly([0, 2]) and fixed.error > 0.875 + 4


def test_the_defect_is_a_sum_over_all_terms():
    rest = certificate._Fixed(fmpz_poly([1024, *[-1] * 100]), arb(1), arb(0))
    inverse, defect = certificate._inverse(rest, 10)
    residual = 2**20 - rest.poly * inverse
    assert at_least(defect, fmpq(sum(map(abs, residual.coeffs())), 2**20))


def test_a_certificate_gives_way_to_cheaper_roots(monkeypatch):
    lengths = []
    multiply = certificate.multiply
    monkeypatch.setattr(
        certificate, "multiply", lambda a, b, *n: lengths.append(len(a)) or multiply(a, b, *n)
    )
    assert RationalGF("1/((1-2x)(1-2x+x^24))").asymptotics().growth == 2
    assert 0 < max(lengths) < 2000
