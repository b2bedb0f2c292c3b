"""The leading term from all the roots of the denominator. It decides ties, periods and zeros exactly."""

import math

from flint import acb, arb, fmpq, fmpq_poly, fmpz_poly

from .. import limits
from ..arithmetic.balls import guess_fraction
from ..arithmetic.polynomials import reverse
from ..arithmetic.quotients import PolyFraction
from ..arithmetic.roots.factoring import squarefree_part
from ..arithmetic.roots.power_sums import root_images, root_powers, root_products
from ..errors import NotRationalError
from ..kernels.quotient_terms import expand
from ..reals.enclosure import vanishing_factor
from ..reals.folding import rational_power
from ..reals.rounding import BallOrRational, InsufficientPrecision
from .poles import Pole, argument_order, leading_poles, rational_modulus, rational_square_modulus, same_root


class LeadingPoles:
    """Near a leading pole z of multiplicity m, the terms get numerator(z)/denominator(z) * n^(m-1) * z^-n."""

    def __init__(self, numerator: fmpz_poly, denominator: fmpz_poly) -> None:
        self.poles: list[Pole] = leading_poles(denominator)
        self.radius = abs(self.poles[0].place)
        m = self.poles[0].multiplicity
        self.power = m - 1
        #: The least period of the constants, or 0 where there is none.
        self.period = math.lcm(*(argument_order(pole) or 0 for pole in self.poles))
        limits.require_at_most(
            self.period, "PERIOD", "the period of the leading term", "take a multisection first"
        )
        factors = {tuple(pole.factor.coeffs()): pole.factor for pole in self.poles}
        self.support = math.prod(factors.values(), start=fmpz_poly([1]))
        # Near z the support is slope(z) * (1 - x/z), and 1/(1 - x/z)^m has the terms n^(m-1)/(m-1)! * z^-n.
        slope = -self.support.derivative().left_shift(1)
        self.numerator = numerator
        self.cofactor = denominator / self.support**m * slope ** (m - 1) * math.factorial(m - 1)
        self.denominator = self.cofactor * slope
        if self.period:
            # The irreducible polynomial of radius^period, which is the same power of every leading pole.
            self.base = squarefree_part(root_powers(self.poles[0].factor, self.period))

    def _exact_radius(self) -> fmpq | None:
        if not self.period:
            return rational_modulus(self.poles[0])
        if self.base.degree() > 1:
            return None
        return rational_power(fmpq(-self.base[0], self.base[1]), fmpq(1, self.period), "a pole")

    def growth(self) -> BallOrRational:
        """Return the growth rate, as a fraction if it is one."""
        radius = self._exact_radius()
        return 1 / self.radius if radius is None else 1 / radius

    def _residue_classes(self) -> list[PolyFraction]:
        """Return (U, V) for each residue r, whose constant is radius^r * U(y)/V(y) at y = radius^period."""
        if self.period == 1:
            return [(self.numerator, self.denominator)]
        # The sum of numerator(z)/denominator(z) * z^-n over all conjugates is a rational sequence. Each of
        # its residue classes has just one pole of least modulus.
        support = fmpq_poly(self.support)
        _, inverse, _ = (self.cofactor % support).xgcd(support)
        residue = self.numerator * inverse % support
        size = self.base.degree()
        terms = list(expand(residue.numer(), self.support * residue.denom(), self.period * size))
        slope = -self.base.derivative().left_shift(1)
        classes = [
            (fmpq_poly(terms[r :: self.period]) * self.base).truncate(size) for r in range(self.period)
        ]
        return [(poly.numer(), slope * poly.denom()) for poly in classes]

    def constants(self) -> list[BallOrRational]:
        """Return the constant of each residue, as a fraction wherever it is found to be one."""
        return [self._constant(r, u, v) for r, (u, v) in enumerate(self._residue_classes())]

    def _constant(self, r: int, u: fmpz_poly, v: fmpz_poly) -> BallOrRational:
        radius = self._exact_radius()
        if radius is not None:
            return radius**r * u(radius**self.period) / v(radius**self.period)
        if not u:  # it is reduced modulo an irreducible polynomial, so nothing else vanishes
            return fmpq(0)
        ball = self.radius**r * u(self.radius**self.period) / v(self.radius**self.period)
        guess = guess_fraction(ball) if ball.is_finite() else None
        if guess is None:
            return ball
        numerator, denominator = self._in_the_radius(r, u, v)
        if (numerator * guess.q - denominator * guess.p) % fmpq_poly(self._minimal()):
            return ball
        return guess

    def _in_the_radius(self, r: int, u: fmpz_poly, v: fmpz_poly) -> PolyFraction:
        return u.inflate(self.period).left_shift(r), v.inflate(self.period)

    def _minimal(self) -> fmpz_poly:
        """Return the minimal polynomial of the radius, where there is a period."""
        factor = vanishing_factor(self.base.inflate(self.period), self.radius)
        if factor is None:
            raise InsufficientPrecision
        return factor

    def waves(self) -> list[BallOrRational]:
        """Return amplitude, angle and phase for each real pole and each pair of conjugate poles."""
        values: list[BallOrRational] = []
        for pole in self.poles:
            if not pole.place.imag > 0:
                weight = self.numerator(pole.place) / self.denominator(pole.place)
                values += wave(pole, weight, (self.numerator, self.denominator))
        return values

    def annihilator(self, position: int | None) -> fmpz_poly:
        """Return a non-zero polynomial with the growth rate (None), or a residue's constant, as a root."""
        if position is not None:
            if not self.period:
                raise NotRationalError("no polynomial is known for a part of a wave; use its digits")
            return root_images(
                self._minimal(), *self._in_the_radius(position, *self._residue_classes()[position])
            )
        if self.period:
            return reverse(self._minimal())
        pole = self.poles[0]
        square = rational_square_modulus(pole)
        if square is not None:
            return fmpz_poly([-square.q, 0, square.p])
        # The squared modulus is the product of two roots.
        return reverse(squarefree_part(root_products(pole.factor, pole.factor))).inflate(2)


def plain_wave(place: arb | acb, weight: arb | acb) -> list[BallOrRational] | None:
    """Return amplitude, angle and phase of a conjugate pair; None if the phase may be 0 or pi."""
    place, weight = acb(place), acb(weight)
    if place.imag.is_zero():
        return [weight.real, fmpq(0) if place.real > 0 else arb.pi(), fmpq(0)]
    if not place.imag < 0:
        raise InsufficientPrecision
    if weight.imag.contains(0):
        return None
    return [2 * abs(weight), -place.arg(), weight.arg()]


def wave(pole: Pole, weight: acb, exact: PolyFraction) -> list[BallOrRational]:
    """Return :func:`plain_wave`, always decided, of a weight that is ``exact`` at the pole."""
    values = plain_wave(pole.place, weight)
    if values is not None:
        return values
    if not _is_real(pole, weight, *exact):
        raise InsufficientPrecision
    return [2 * weight.real, -pole.place.arg(), fmpq(0)]


def _is_real(pole: Pole, weight: acb, numerator: fmpz_poly, denominator: fmpz_poly) -> bool:
    square = rational_square_modulus(pole)
    if square is None:
        return same_root(
            squarefree_part(root_images(pole.factor, numerator, denominator)), weight, weight.conjugate()
        )
    # The conjugate of z is square/z, so it is one identity modulo the factor.
    length = max(len(numerator), len(denominator))
    mirrored = [
        fmpq_poly([poly[k] * square**k for k in reversed(range(length))]) for poly in (numerator, denominator)
    ]
    return not (numerator * mirrored[1] - denominator * mirrored[0]) % fmpq_poly(pole.factor)
