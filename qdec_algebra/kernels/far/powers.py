"""Far terms by Fiduccia's method.

If x^k = r(x) modulo the reversed denominator, then a(m + k) is the sum of r_i a(m + i), where the recurrence
holds from m on. With r reversed, those sums are terms of a product.
"""

from flint import fmpz, fmpz_poly

from ... import limits
from ...arithmetic.growth import bits_at, growth_bits
from ...arithmetic.long_calls import long_call
from ...arithmetic.polynomials import (
    ModularPoly,
    inverse,
    modular,
    monomial,
    multiply,
    power,
    terms_of,
    weight_of,
)
from ...arithmetic.quotients import PolyFraction, first_regular_index, rescale_variable, with_whole_terms
from ...errors import short_repr
from ...support.progress import track
from .. import costs
from ..long_lags import BlockDivision
from ..modular import residues
from ..modular.packed_polynomials import PackedPolynomial


def residue_by_powers(p: ModularPoly, q: ModularPoly, n: int) -> int:
    """Return the term n of p/q, where q(0) = 1."""
    order = q.degree()
    start = max(len(p) - order, 0)
    first = p.mul_low(q.inverse_series_trunc(start + order), start + order).right_shift(start)
    return int(_modular_power(q, order, n - start).mul_low(first, order)[order - 1])


def _modular_power(q: ModularPoly, order: int, n: int) -> ModularPoly:
    """Return the reverse of x^n modulo the reversed q, where q(0) = 1 and q has order + 1 terms."""
    if isinstance(q, PackedPolynomial):
        return q.power_of_x(n)
    modulus = int(q.modulus())
    work = 4 * order * n.bit_length() * (modulus.bit_length() + 32)
    return long_call(work, modular(modulus)([0, 1]).pow_mod, n, q.reverse(order)).reverse(order - 1)


def shifted_modulo(numerator: fmpz_poly, denominator: fmpz_poly, start: int, modulus: int) -> PolyFraction:
    """Return :func:`shifted` modulo a number that is prime to denominator(0)."""
    order, lead = denominator.degree(), denominator[0]
    ring = residues.ring_of_series(modulus, max(len(numerator), len(denominator)))
    p, q = ring(numerator), ring(denominator * pow(int(lead), -1, modulus))
    regular = max(len(numerator) - order, 0)
    dropped = regular + order - 1
    whole = residues.product(_modular_power(q, order, start - regular), p, dropped + order)
    head = residues.quotient(whole, q, dropped + 1).truncate(dropped)
    rest = whole - residues.product(head, q, dropped + order)
    return fmpz_poly(list(map(int, rest.coeffs()[dropped:]))), denominator


def shifted(numerator: fmpz_poly, denominator: fmpz_poly, start: int) -> PolyFraction:
    """Return the series of the terms from ``start`` on, which is past the numerator."""
    order, lead = denominator.degree(), denominator[0]
    bits = bits_at(growth_bits(denominator, start), start)
    limits.require_memory(4 * order * bits, f"the terms from {short_repr(start)} on")
    p, q = with_whole_terms(numerator, denominator)
    regular = first_regular_index((p, q))
    divisor = _Divisor(q, regular + order)
    _, p = divisor.divide(multiply(divisor.power_of_x(start - regular), p), regular + order - 1)
    if lead == 1:
        return p, q
    p, q = rescale_variable([p, q], lead)
    return p, q * power(fmpz_poly([lead]), start + 1)


def has_only_long_lags(denominator: fmpz_poly) -> bool:
    """Whether a denominator is sparse, and starts 1 + c x^k with k near its degree."""
    head = denominator.truncate((denominator.degree() - 1) // costs.LAGS_PER_ORDER + 1)
    return head.is_one() and weight_of(denominator) <= costs.MOST_SPARSE_TERMS


def term_by_powers(p: fmpz_poly, q: fmpz_poly, n: int) -> fmpz:
    """Return the term n of p/q, where q(0) = 1 and p is shorter than q."""
    order = q.degree()
    divisor = _Divisor(q, order)
    remainder = divisor.power_of_x(n)
    first, _ = divisor.divide(p, order)
    return sum((first[i] * remainder[order - 1 - i] for i in track(range(order), order, "terms")), fmpz(0))


class _Divisor:
    """Takes up to ``longest`` first terms off a series over q, where q(0) = 1."""

    def __init__(self, q: fmpz_poly, longest: int) -> None:
        self._q = q
        self._lags = terms_of(q)[1:] if has_only_long_lags(q) and longest <= 2 * len(q) else []
        self._reciprocal = fmpz_poly([]) if self._lags else inverse(q, longest)

    def divide(self, whole: fmpz_poly, count: int) -> tuple[fmpz_poly, fmpz_poly]:
        """Return H and R with whole = H q + x^count R, where H has ``count`` terms."""
        if not self._lags:
            head = multiply(whole.truncate(count), self._reciprocal.truncate(count), count)
            return head, (whole - multiply(head, self._q)).right_shift(count)
        division = BlockDivision(whole, self._lags, count)
        return division.head(), division.remainder()

    def power_of_x(self, n: int) -> fmpz_poly:
        """Return the reverse of x^n modulo the reversed q."""
        order = self._q.degree()
        remainder = monomial(order - 1)
        digits = format(n, "b")
        for digit in track(digits, len(digits), "halving"):
            _, remainder = self.divide(multiply(remainder, remainder), order - 1 + int(digit))
        return remainder
