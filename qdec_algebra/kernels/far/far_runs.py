"""A run of terms from a far index, without the terms before it."""

import math

from ...arithmetic.quotients import PolyFraction
from ..quotient_terms import quotient_terms, term
from ..terms import IteratorTerms, Terms
from .powers import shifted, shifted_modulo

#: Measured: one term alone costs about as much as this many in a row.
SINGLE_TERM_COST = 2000
# A power of x costs about as much as this many single residues.
_POWER_COST = 3
# For each unit of the order, it costs about as much as this many residues in a row.
_POWER_COST_IN_A_ROW = 100


def single_term_cost(n: int, order: float) -> int:
    """Estimate the cost of the term n alone, as a number of terms in a row. The order may be infinite."""
    return SINGLE_TERM_COST + int(min(n, order * _POWER_COST_IN_A_ROW / _POWER_COST))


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
    if ring_modulus != modulus:
        term(*f, start, modulus)  # a first term without a residue is refused before the exact work
    if order == 0:
        return IteratorTerms((), length)
    later = shifted(*f, start) if ring_modulus is None else shifted_modulo(*f, start, ring_modulus)
    return quotient_terms(*later, length, modulus)
