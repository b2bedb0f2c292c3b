"""Far terms by Fiduccia's method.

If x^k = r(x) modulo the reversed denominator, then a(m + k) is the sum of r_i a(m + i), where the recurrence
holds from m on. With r reversed, those sums are terms of a product.
"""

from flint import fmpz_poly

from .. import limits
from ..arithmetic.growth import bits_at, growth_bits
from ..arithmetic.long_calls import long_call
from ..arithmetic.polynomials import (
    ModularPoly,
    centred,
    inverse,
    modular,
    modular_pair,
    monomial,
    multiply,
    power,
)
from ..arithmetic.quotients import PolyFraction, first_regular_index, rescale_variable, with_whole_terms
from ..errors import short_repr
from ..support.progress import track
from . import residues, word_polynomials


def residue_by_powers(p: ModularPoly, q: ModularPoly, n: int) -> int:
    """Return the term n of p/q, where q(0) = 1."""
    order = q.degree()
    start = max(len(p) - order, 0)
    first = p.mul_low(q.inverse_series_trunc(start + order), start + order).right_shift(start)
    return int(_modular_power(q, n - start).mul_low(first, order)[order - 1])


def _modular_power(q: ModularPoly, n: int) -> ModularPoly:
    """Return the reverse of x^n modulo the reversed q, where q(0) = 1."""
    modulus, order = int(q.modulus()), q.degree()
    ring = modular(modulus)
    if word_polynomials.takes(modulus, len(q)):
        return ring(word_polynomials.power_of_x(list(map(int, q.coeffs())), n, modulus).tolist())
    work = 4 * order * n.bit_length() * (modulus.bit_length() + 32)
    return long_call(work, ring([0, 1]).pow_mod, n, q.reverse()).reverse(order - 1)


def shifted_modulo(numerator: fmpz_poly, denominator: fmpz_poly, start: int, modulus: int) -> PolyFraction:
    """Return :func:`shifted` modulo a number that is prime to denominator(0)."""
    p, q = modular_pair(numerator, denominator, modulus)
    order = q.degree()
    if order == 0:
        return fmpz_poly([]), fmpz_poly([1])
    regular = max(len(p) - order, 0)
    dropped = regular + order - 1
    whole = residues.product(_modular_power(q, start - regular), p, dropped + order)
    head = residues.quotient(whole, q, dropped + 1).truncate(dropped)
    rest = (whole - residues.product(head, q, dropped + order)).right_shift(dropped)
    return fmpz_poly(list(centred(rest))), fmpz_poly(list(centred(q)))


def shifted(numerator: fmpz_poly, denominator: fmpz_poly, start: int) -> PolyFraction:
    """Return the series of the terms from ``start`` on, which is past the numerator."""
    order, lead = denominator.degree(), denominator[0]
    bits = bits_at(growth_bits(denominator, start), start)
    limits.require_memory(4 * order * bits, f"the terms from {short_repr(start)} on")
    p, q = with_whole_terms(numerator, denominator)
    regular = first_regular_index((p, q))
    reciprocal = inverse(q, regular + order)

    def without_first_terms(whole: fmpz_poly, count: int) -> fmpz_poly:
        head = multiply(whole.truncate(count), reciprocal.truncate(count), count)
        return (whole - multiply(head, q)).right_shift(count)

    remainder = monomial(order - 1)
    digits = format(start - regular, "b")
    for digit in track(digits, len(digits), "halving"):
        remainder = without_first_terms(multiply(remainder, remainder), order - 1 + int(digit))
    p = without_first_terms(multiply(remainder, p), regular + order - 1)
    if lead == 1:
        return p, q
    p, q = rescale_variable([p, q], lead)
    return p, q * power(fmpz_poly([lead]), start + 1)
