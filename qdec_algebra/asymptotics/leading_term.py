"""From the dominant poles of a rational function to its asymptotic law, with exact zeros and minimal polynomials."""

import math
from itertools import islice

from flint import acb, arb, fmpq, fmpq_poly, fmpz_poly

from .. import limits
from ..arithmetic.balls import likely_fraction
from ..arithmetic.factoring import squarefree_part
from ..arithmetic.polynomials import reverse
from ..arithmetic.power_sums import root_powers, root_products
from ..kernels.quotient_terms import expand
from ..reals.certified import CertifiedReal, vanishing_factor
from ..reals.exact import rational_power
from ..reals.rounding import Imprecise, Value, certify
from .law import Asymptotics, Subject, Wave
from .poles import Pole, leading_poles, rational_square_modulus, same_root, turn_order


def rational_asymptotics(
    numerator: fmpz_poly, denominator: fmpz_poly, digits: int, subject: Subject
) -> Asymptotics:
    """Return the law of numerator/denominator, which are in lowest terms."""
    if denominator.degree() == 0:
        zero = CertifiedReal(fmpq(0), digits)
        return Asymptotics(zero, 0, (zero,), (), subject)

    def compute(_: int) -> tuple[list[Value], _Leading]:
        leading = _Leading(numerator, denominator)
        return [leading.growth(), *(leading.constants() if leading.period else leading.waves())], leading

    (rate, *values), leading = certify(compute, digits, denominator.height_bits())
    growth, power = CertifiedReal(rate, digits, (subject, None)), leading.poles[0].multiplicity - 1
    if leading.period:
        constants = tuple(CertifiedReal(value, digits, (subject, r)) for r, value in enumerate(values))
        return Asymptotics(growth, power, constants, (), subject)
    reals = [CertifiedReal(value, digits) for value in values]
    return Asymptotics(
        growth, power, (), tuple(Wave(*reals[k : k + 3]) for k in range(0, len(reals), 3)), subject
    )


def annihilator(numerator: fmpz_poly, denominator: fmpz_poly, index: int | None) -> fmpz_poly:
    """Return a non-zero polynomial that vanishes at the growth rate (None) or at the constant of a residue."""
    return certify(
        lambda _: ([], _Leading(numerator, denominator).annihilator(index)), 20, denominator.height_bits()
    )[1]


class _Leading:
    """Near a leading pole z of multiplicity m, the terms get above(z)/below(z) * n^(m-1) * z^-n."""

    def __init__(self, numerator: fmpz_poly, denominator: fmpz_poly) -> None:
        self.poles: list[Pole] = leading_poles(denominator)
        self.radius = abs(self.poles[0].place)
        orders = [turn_order(pole) or 0 for pole in self.poles]
        self.period = math.lcm(*orders)  # 0 where there is none
        limits.require_at_most(
            self.period, "PERIOD", "the period of the leading term", "take a multisection first"
        )
        factors = {tuple(pole.factor.coeffs()): pole.factor for pole in self.poles}
        self.support = math.prod(factors.values(), start=fmpz_poly([1]))
        m = self.poles[0].multiplicity
        self.slope = -self.support.derivative().left_shift(1)
        self.above = numerator
        self.cofactor = denominator / self.support**m * self.slope ** (m - 1) * math.factorial(m - 1)
        self.below = self.cofactor * self.slope
        if self.period:
            # The irreducible polynomial of radius^period, which is the same power of every leading pole.
            self.base = squarefree_part(root_powers(self.poles[0].factor, self.period))

    def exact_radius(self) -> fmpq | None:
        if self.period:
            linear = self.base.degree() == 1
            return (
                rational_power(fmpq(-self.base[0], self.base[1]), fmpq(1, self.period), "a pole")
                if linear
                else None
            )
        square = rational_square_modulus(self.poles[0])
        return None if square is None else rational_power(square, fmpq(1, 2), "a pole")

    def growth(self) -> Value:
        radius = self.exact_radius()
        return 1 / self.radius if radius is None else 1 / radius

    def sections(self) -> list[tuple[fmpz_poly, fmpz_poly]]:
        """Return (U, V) for each residue r, whose constant is radius^r * U(y)/V(y) at y = radius^period."""
        if self.period == 1:
            return [(self.above, self.below)]
        # The sum of above(z)/below(z) * z^-n over all conjugates is a rational sequence; its sections have one pole each.
        support, size = fmpq_poly(self.support), self.base.degree()
        residue = self.above * (self.cofactor % support).xgcd(support)[1] % support
        length = self.period * size
        terms = list(islice(expand(residue.numer(), self.support * residue.denom(), length), length))
        sections = [
            (fmpq_poly(terms[r :: self.period]) * self.base).truncate(size) for r in range(self.period)
        ]
        return [(part.numer(), -self.base.derivative().left_shift(1) * part.denom()) for part in sections]

    def constants(self) -> list[Value]:
        radius, values = self.exact_radius(), list[Value]()
        for r, (u, v) in enumerate(self.sections()):
            if radius is not None:
                values.append(radius**r * u(radius**self.period) / v(radius**self.period))
            elif not u:
                values.append(fmpq(0))
            else:
                ball = self.radius**r * u(self.radius**self.period) / v(self.radius**self.period)
                guess = likely_fraction(ball) if ball.is_finite() else None
                above, below = self.in_radius(r, u, v)
                exact = guess is not None and not (above * guess.q - below * guess.p) % fmpq_poly(
                    self.minimal()
                )
                values.append(guess if exact and guess is not None else ball)
        return values

    def in_radius(self, r: int, u: fmpz_poly, v: fmpz_poly) -> tuple[fmpz_poly, fmpz_poly]:
        return u.inflate(self.period).left_shift(r), v.inflate(self.period)

    def minimal(self) -> fmpz_poly:
        """Return the minimal polynomial of the radius, where there is a period."""
        return vanishing_factor(self.base.inflate(self.period), self.radius)

    def waves(self) -> list[Value]:
        """Return amplitude, angle and phase for each real pole and each pair of conjugate poles."""
        values: list[Value] = []
        for place, factor, _ in self.poles:
            weight: acb = self.above(place) / self.below(place)
            if place.imag.is_zero():
                values += [weight.real, fmpq(0) if place.real > 0 else arb.pi(), fmpq(0)]
            elif place.imag.contains(0):
                raise Imprecise
            elif place.imag < 0 and not weight.imag.contains(0):
                values += [2 * abs(weight), -place.arg(), weight.arg()]
            elif place.imag < 0:
                if not same_root(
                    squarefree_part(_image(factor, self.above, self.below)), weight, weight.conjugate()
                ):
                    raise Imprecise
                values += [2 * weight.real, -place.arg(), fmpq(0)]
        return values

    def annihilator(self, index: int | None) -> fmpz_poly:
        if index is not None:
            return _image(self.minimal(), *self.in_radius(index, *self.sections()[index]))
        if self.period:
            return reverse(self.minimal())
        if (square := rational_square_modulus(self.poles[0])) is not None:
            return fmpz_poly([-square.q, 0, square.p])
        return reverse(squarefree_part(root_products(self.poles[0].factor, self.poles[0].factor))).inflate(2)


def _image(minimal: fmpz_poly, above: fmpz_poly, below: fmpz_poly) -> fmpz_poly:
    """Return the resultant in x of minimal(x) and t*below(x) - above(x), by interpolation at t = 0, 1, 2, ..."""
    limits.require_at_most(minimal.degree(), "EXACT_DEGREE", "the degree of the constant", "use its digits")
    degree, top, lead = minimal.degree(), max(above.degree(), below.degree()), minimal.leading_coefficient()
    values = [
        minimal.resultant(g) * lead ** (top - g.degree())
        for g in (below * t - above for t in range(degree + 1))
    ]
    result, falling = fmpq_poly([]), fmpq_poly([1])
    for k in range(degree + 1):
        result += falling * values[0]
        falling *= fmpq_poly([-k, 1]) / (k + 1)
        values = [b - a for a, b in zip(values, values[1:])]
    return result.numer()
