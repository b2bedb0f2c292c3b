"""The conditions and the numbers of the quasi-powers theorem, for a rational function.

Near y = 1 the row n is A(y) n^j rho(y)^-n (1 + o(1)). With y = e^t, the rates are the first two derivatives
of -log rho at t = 0, and the offsets are those of log A.
"""

from flint import arb, fmpq, fmpz_mpoly, fmpz_poly

from .. import limits
from ..algebra.rational import RationalGF
from ..arithmetic.balls import digits_of, guess_fraction
from ..arithmetic.bivariate import RING, BivariateFraction, at_y, rows_of
from ..arithmetic.polynomials import reverse
from ..arithmetic.quotients import polynomial_gcd
from ..arithmetic.roots.factoring import squarefree_part
from ..arithmetic.roots.power_sums import root_images
from ..errors import InputError
from ..kernels.rows import scaled_rows
from ..reals.rounding import BallOrRational, InsufficientPrecision, certify
from .limit_law import LawNumbers

_INSPECTED_ROWS = 40
_x, _y = RING.gens()


def _failure(condition: str, remedy: str = "use mean(n), variance(n) or row(n)") -> InputError:
    return InputError(f"no limit law follows from the quasi-powers theorem, since {condition}; {remedy}")


def _by_s(poly: fmpz_mpoly) -> fmpz_mpoly:
    """Differentiate by s = log x."""
    return _x * poly.derivative("x")


def _by_t(poly: fmpz_mpoly) -> fmpz_mpoly:
    """Differentiate by t = log y."""
    return _y * poly.derivative("y")


def _at_one(poly: fmpz_mpoly) -> BivariateFraction:
    return BivariateFraction(poly.subs({"y": 1}))


class QuasiPowers:
    """The dominant pole of a function whose rows end. Making it proves the conditions."""

    def __init__(self, f: BivariateFraction) -> None:
        self._f = f
        self._require_no_negative_term()
        denominator = at_y(f.denominator, 1)
        if denominator.degree() < 1:
            raise _failure("the denominator has no root at y = 1")
        law = RationalGF(1, squarefree_part(denominator)).asymptotics()
        if law.period != 1:
            raise _failure("the denominator at y = 1 has no single positive root of least modulus")
        self._growth = law.growth
        self._minimal = reverse(law.growth.minpoly())
        factor, multiplicity = self._vanishing_factor()
        if self._vanishes(at_y(f.numerator, 1)):
            raise _failure("the numerator vanishes at the dominant pole at y = 1")
        self._functions = self._four_functions(factor, multiplicity)

    def _require_no_negative_term(self) -> None:
        rows = scaled_rows(rows_of(self._f.numerator), rows_of(self._f.denominator), _INSPECTED_ROWS)
        for n, row in enumerate(rows):
            for k, term in enumerate(row.coeffs()):
                if term < 0:
                    raise _failure(
                        f"the term [{n}, {k}] is negative", "give a function that counts something"
                    )

    def _vanishes(self, poly: fmpz_poly) -> bool:
        """Whether the pole is a root."""
        return polynomial_gcd(poly, self._minimal).degree() > 0

    def _vanishing_factor(self) -> tuple[fmpz_mpoly, int]:
        """Return the one squarefree part that vanishes at the pole, which must be a simple root of it."""
        parts = self._f.denominator.factor_squarefree()[1]
        (part, multiplicity), *others = [pair for pair in parts if self._vanishes(at_y(pair[0], 1))]
        if not others and not self._vanishes(at_y(_by_s(part), 1)):
            return part, int(multiplicity)
        if others or sum(self._vanishes(at_y(factor, 1)) for factor, _ in part.factor()[1]) > 1:
            raise _failure("several factors of the denominator vanish at the dominant pole at y = 1")
        raise _failure("the dominant pole at y = 1 is a multiple root of an irreducible factor")

    def _four_functions(self, factor: fmpz_mpoly, multiplicity: int) -> list[BivariateFraction]:
        """Return the rates and the offsets as functions of the pole, by implicit differentiation."""
        steepness = _at_one(_by_s(factor))
        # The derivatives of s = log rho along the curve on which the factor is 0.
        slope = -_at_one(_by_t(factor)) / steepness

        def second_order(poly: fmpz_mpoly) -> BivariateFraction:
            mixed = _at_one(_by_s(_by_t(poly)))
            return _at_one(_by_t(_by_t(poly))) + 2 * mixed * slope + _at_one(_by_s(_by_s(poly))) * slope**2

        curvature = -second_order(factor) / steepness

        # Up to a constant, A is the product of these powers.
        cofactor = self._f.denominator / factor**multiplicity
        mean = variance = BivariateFraction.of(0)
        for poly, exponent in ((self._f.numerator, 1), (cofactor, -1), (_by_s(factor), -multiplicity)):
            first = (_at_one(_by_t(poly)) + _at_one(_by_s(poly)) * slope) / _at_one(poly)
            second = (second_order(poly) + _at_one(_by_s(poly)) * curvature) / _at_one(poly)
            mean += exponent * first
            variance += exponent * (second - first**2)
        return [-slope, mean, -curvature, variance]

    def _value(self, function: BivariateFraction, pole: arb) -> BallOrRational:
        """Return a value at the pole, as a fraction if it is one."""
        numerator, denominator = function.at_y(1)
        if self._vanishes(numerator):
            return fmpq(0)
        if self._minimal.degree() == 1:
            exact = fmpq(-self._minimal[0], self._minimal[1])
            return fmpq(numerator(exact)) / denominator(exact)
        ball = numerator(pole) / denominator(pole)
        if not ball.is_finite() or ball.contains(0):
            raise InsufficientPrecision
        guess = guess_fraction(ball)
        if guess is not None and self._vanishes(numerator * guess.q - denominator * guess.p):
            return guess
        return ball

    def verdict(self, digits: int) -> LawNumbers:
        """Return enclosures that prove that many digits."""

        def compute(bits: int) -> tuple[list[BallOrRational], None]:
            pole = 1 / self._growth.refined(digits_of(bits)).ball
            return [self._value(function, pole) for function in self._functions], None

        polys = [poly for function in self._functions for poly in function.at_y(1)]
        numbers, _ = certify(compute, digits, max(poly.height_bits() for poly in polys))
        if numbers[2] < 0:
            raise _failure("the variance falls, so some term is negative", "give a function that counts")
        return LawNumbers(numbers, is_plainly_nonnegative(self._f))

    def annihilator(self, position: int) -> fmpz_poly:
        """Return a non-zero polynomial that vanishes at one of the numbers."""
        return root_images(self._minimal, *self._functions[position].at_y(1))


def is_plainly_nonnegative(f: BivariateFraction) -> bool:
    """Whether it is a polynomial without negative terms over polynomials c - P, where P has none."""
    if any(c < 0 for c in f.numerator.coeffs()):
        return False
    if _has_one_positive_term(f.denominator):
        return True
    factors = f.denominator.factor()[1] if max(f.denominator.degrees()) <= limits.EXACT_DEGREE else []
    return bool(factors) and all(_has_one_positive_term(factor * factor[0, 0]) for factor, _ in factors)


def _has_one_positive_term(poly: fmpz_mpoly) -> bool:
    return sum(c > 0 for c in poly.coeffs()) == 1
