"""A run of terms from a far index, without the terms before it.

If x^k = r(x) modulo the reversed denominator, then a(m + k) is the sum of r_i a(m + i), where the recurrence
holds from m on. That is Fiduccia's method. With r reversed, those sums are terms of a product.
"""

import math

from flint import fmpz_poly

from .. import limits
from ..arithmetic.growth import bits_at, growth_bits
from ..arithmetic.polynomials import inverse, modular_pair, monomial, multiply, power
from ..arithmetic.quotients import PolyFraction, first_regular_index, rescale_variable
from ..errors import short_repr
from ..support.progress import track
from . import residues
from .fits import centred
from .quotient_terms import quotient_terms, term
from .single_terms import power_of_x
from .terms import IteratorTerms, Terms

#: Measured: one term alone costs about as much as this many in a row.
SINGLE_TERM_COST = 2000
# A power of x costs about as much as this many single residues.
_POWER_COST = 3
# For each unit of the order, it costs about as much as this many residues in a row.
_POWER_COST_IN_A_ROW = 100


def far_run(f: PolyFraction, start: int, length: int, modulus: int | None) -> Terms | None:
    """Return ``length`` >= 1 terms from ``start`` on, or None if it is as fast to pass those before them."""
    numerator, denominator = f
    order = denominator.degree()
    if modulus is not None and math.gcd(int(denominator[0]), modulus) == 1:
        is_far = start > SINGLE_TERM_COST + _POWER_COST_IN_A_ROW * order
        are_few = length <= _POWER_COST
        ring_modulus = modulus
    else:
        is_far = start > SINGLE_TERM_COST * min(length, order)
        # The shifted function has ``order`` coefficients of the size of a term.
        are_few = length == 1 or length * order.bit_length() <= order
        ring_modulus = None
    is_past_the_numerator = start >= len(numerator)
    if (are_few or not is_past_the_numerator) and start > SINGLE_TERM_COST * length:
        return IteratorTerms([term(*f, n, modulus) for n in range(start, start + length)], length)
    if not (is_far and is_past_the_numerator):
        return None
    if order == 0:
        return IteratorTerms((), length)
    later = _shifted(*f, start) if ring_modulus is None else _shifted_modulo(*f, start, ring_modulus)
    return quotient_terms(*later, length, modulus)


def _shifted_modulo(numerator: fmpz_poly, denominator: fmpz_poly, start: int, modulus: int) -> PolyFraction:
    p, q = modular_pair(numerator, denominator, modulus)
    order = q.degree()
    if order == 0:
        return fmpz_poly([]), fmpz_poly([1])
    regular = max(len(p) - order, 0)
    dropped = regular + order - 1
    whole = residues.product(power_of_x(q, start - regular), p, dropped + order)
    head = residues.quotient(whole, q, dropped + 1).truncate(dropped)
    rest = (whole - residues.product(head, q, dropped + order)).right_shift(dropped)
    return fmpz_poly(list(centred(rest))), fmpz_poly(list(centred(q)))


def _shifted(numerator: fmpz_poly, denominator: fmpz_poly, start: int) -> PolyFraction:
    order, lead = denominator.degree(), denominator[0]
    bits = bits_at(growth_bits(denominator, start), start)
    limits.require_memory(4 * order * bits, f"the terms from {short_repr(start)} on")
    # Putting lead * x for x multiplies the term n by lead^(n + 1), and keeps all in the integers.
    stretch = fmpz_poly([0, lead])
    p, q = numerator(stretch), denominator(stretch) / lead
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
