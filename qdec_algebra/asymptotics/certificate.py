"""One certificate that given poles are all there are in a disc, and that bounds what they leave of the terms.

Scale the disc to the unit one, and divide the poles out of the denominator. Call the rest R. If any V has
e = ||1 - RV|| < 1, then R has no zero in the disc, and the terms of S/R are at most those of SV over 1 - e.
"""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from flint import acb, arb, fmpq, fmpz, fmpz_poly

from .. import limits
from ..arithmetic.balls import flint_settings, magnitude
from ..arithmetic.polynomials import multiply
from .analytic import Analytic, CertificateFailed, FactoredFunction, TooManyTerms


class _Scaled(NamedTuple):
    """A series on the unit disc: it differs from its ``coefficients`` by a norm of at most ``tail``."""

    coefficients: list[acb]
    tail: arb

    def minus(self, factor: acb, other: "_Scaled") -> "_Scaled":
        """Return self - factor * other."""
        difference = self.coefficients + [acb(0)] * (len(other.coefficients) - len(self.coefficients))
        for power, coefficient in enumerate(other.coefficients):
            difference[power] -= factor * coefficient
        return _Scaled(difference, self.tail + abs(factor) * other.tail)

    def deflated(self, point: acb) -> tuple[acb, "_Scaled"]:
        """Return g(point) and (g(t) - g(point))/(t - point), for a point inside the disc.

        The coefficient k of the quotient is the sum of g_j point^(j-k-1) over j > k. So t^j gives a norm
        below 1/(1 - |point|), which bounds what becomes of the tail.
        """
        powers = [acb(1), point]
        for k in range(2, len(self.coefficients)):
            powers.append(powers[k // 2] * powers[k - k // 2])  # few steps, so that complex boxes stay narrow
        summands = [coefficient * power for coefficient, power in zip(self.coefficients, powers)]
        sums = list(accumulate(reversed(summands)))[::-1] or [acb(0)]
        error = arb(0, self.tail.abs_upper())
        quotient = [later / power for later, power in zip(sums[1:], powers[1:])]
        return sums[0] + acb(error, error), _Scaled(quotient, self.tail / (1 - abs(point)))


class _Fixed(NamedTuple):
    """A real series that differs from ``poly`` * ``unit`` by a norm of at most ``error`` * ``unit``."""

    poly: fmpz_poly
    unit: arb
    error: arb


def _scaled(function: Analytic, radius: fmpq, bits: int) -> _Scaled:
    scale = arb(radius)
    poly, tail = function.head(scale.upper(), bits)
    return _Scaled([acb(c * scale**power) if c else acb(0) for power, c in enumerate(poly.coeffs())], tail)


def _fixed(series: _Scaled, unit: arb) -> _Fixed:
    """Round a series to integers.

    It is known to be real, since poles are divided out with their conjugates.
    """
    integers = []
    error = series.tail / abs(unit)
    for coefficient in series.coefficients:
        exact = coefficient.real / unit
        if not exact.is_finite():
            raise CertificateFailed("the poles lie too close together to be divided out")
        integers.append(exact.mid().floor().fmpz())
        error += exact.rad() + 1
    return _Fixed(fmpz_poly(integers), unit, error)


def _norm(poly: fmpz_poly) -> fmpz:
    return sum(map(abs, poly.coeffs()), fmpz(0))


def _height(poly: fmpz_poly) -> fmpz:
    return max(map(abs, poly.coeffs()), default=fmpz(0))


def _inverse(rest: _Fixed, bits: int, budget: int | None = None) -> tuple[fmpz_poly, arb]:
    """Return V and e, where ``rest.poly`` starts with about 2^bits, and V stands for 2^(2 bits) over it.

    Newton's method makes V in fixed point. V may be inaccurate, since the proof rests on e alone.
    """
    one = fmpz(2) ** (2 * bits)
    inverse = fmpz_poly([fmpz(2) ** bits])
    length = 1
    while True:
        residual = one - multiply(rest.poly, inverse)
        defect = (_norm(residual) + rest.error * _norm(inverse)) / one
        if defect < fmpq(1, 8):
            return inverse, defect
        if not rest.error * _norm(inverse) < one // 8:
            raise CertificateFailed("another pole lies too near the circle")
        length *= 2
        if budget is not None and length > budget:
            raise TooManyTerms("isolating all the roots costs less")
        if length > limits.CERTIFICATE_TERMS:
            raise TooManyTerms(
                f"the poles lie so close together that the proof needs over {limits.CERTIFICATE_TERMS} "
                "terms, which is qdec_algebra.limits.CERTIFICATE_TERMS"
            )
        inverse += multiply(inverse, residual.truncate(length), length) // one


def _divided_out(
    denominator: _Scaled, numerator: _Scaled | None, points: Sequence[tuple[acb, int]]
) -> tuple[_Scaled, _Scaled | None]:
    """Return R and S, such that the function is S/R plus its principal parts at the points."""
    for point, multiplicity in points:
        if not abs(point) < 1:
            raise CertificateFailed("a pole lies too near the circle")
        for _ in range(multiplicity):
            _, denominator = denominator.deflated(point)
        if numerator is None:
            continue
        denominator_value, slope = denominator.deflated(point)
        for _ in range(multiplicity):
            # With c = S(point)/R(point), S/R is c plus (t - point) times the new S over R.
            numerator_value, quotient = numerator.deflated(point)
            numerator = quotient.minus(numerator_value / denominator_value, slope)
    return denominator, numerator


def certify_disc(
    f: FactoredFunction, poles: Sequence[tuple[acb, int]], radius: fmpq, bits: int, bound: bool
) -> arb:
    """Prove that f has no other pole in |x| <= radius, or raise :class:`CertificateFailed`.

    With ``bound``, return K such that the terms differ from those of the poles by at most K / radius^n.
    """
    with flint_settings(prec=bits + 64):
        points = [(pole / radius, multiplicity) for pole, multiplicity in poles]
        numerator = _scaled(f.numerator, radius, 2 * bits) if bound else None
        denominator, numerator = _divided_out(_scaled(f.denominator, radius, bits + 32), numerator, points)
        first = denominator.coefficients[0].real if denominator.coefficients else arb(0)
        if first.contains(0):
            raise CertificateFailed("the poles lie too close together to be divided out")
        rest = _fixed(denominator, (first / 2**bits).mid())
        inverse, defect = _inverse(rest, bits, f.budget)
        if numerator is None:
            return arb(0)
        size = sum((abs(c) for c in numerator.coefficients), numerator.tail)
        if not size.is_finite():
            raise CertificateFailed("the poles lie too close together to be divided out")
        fixed_numerator = _fixed(numerator, arb((1, magnitude(size) - bits)))
        # S/R = SV + (S/R)(1 - RV), and a coefficient of fg is at most max |f_n| times the sum of the |g_n|.
        height = _height(multiply(fixed_numerator.poly, inverse)) + fixed_numerator.error * _height(inverse)
        return (height * fixed_numerator.unit / abs(rest.unit) / 4**bits / (1 - defect)).abs_upper()
