"""The exact check that ends a guess: times the denominator, the terms leave a short numerator."""

from array import array
from collections.abc import Sequence
from itertools import compress, repeat
from operator import add, eq, mul

from flint import fmpz, fmpz_poly

from ... import limits
from ...arithmetic.polynomials import multiply
from .. import compiled
from ..modular import many_primes

if compiled.IS_BUILT:
    from .. import _kernel

# Fewer terms cost less in FLINT than their conversion for the kernel would.
_FEW_TERMS = 100
# FLINT multiplies short terms fast.
_SHORT_TERM_BITS = 100
# The kernel's cost grows with the weight of the denominator, and FLINT's does not.
_BITS_PER_WEIGHT = 3
# FLINT multiplies its own integers by a polynomial of this length term by term.
_PLAIN_LENGTH = 6
# Up to this weight, the products cost less than converting a term that is longer than a word.
_PLAIN_WEIGHT = 3
_WORD_BITS = 62
# The kernel cuts each coefficient into digits of this size.
_DIGIT_BITS = 16
# It takes coefficients of this size at most.
_LONGEST_COEFFICIENT = 256
# With more digits, a fast product or a new expansion wins.
_MOST_DIGITS = 1200


def numerator_of(terms: Sequence[int | fmpz], denominator: list[int], degree: int) -> fmpz_poly | None:
    """Return the terms times the denominator, cut to their length, if that has at most this degree."""
    count = len(terms)
    q = fmpz_poly(list(denominator))
    bits = terms[-1].bit_length()
    if bits <= _WORD_BITS:
        return _by_a_product(terms, q, degree)
    weight = len(denominator) - denominator.count(0)
    if 1 < weight <= _PLAIN_WEIGHT and degree < len(denominator) < count:
        return _term_by_term(terms, denominator, q, degree)
    is_plain_in_flint = len(denominator) <= _PLAIN_LENGTH and not isinstance(terms[-1], int)
    are_short = bits <= _SHORT_TERM_BITS + _BITS_PER_WEIGHT * min(weight, _MOST_DIGITS)
    if count <= _FEW_TERMS or are_short or is_plain_in_flint:
        return _by_a_product(terms, q, degree)
    if digits := _digits(denominator):
        return _in_the_kernel(terms, digits, degree)
    numerator = multiply(fmpz_poly(list(terms[: degree + 1])), q, degree + 1)
    plan = many_primes.plan(numerator, q, count) if q[0] == 1 and numerator else None
    if plan and _is_close(plan, terms[-1]) and limits.affordable(1, plan.memory(len(q))):
        return numerator if list(many_primes.quotient(numerator, q, plan)) == _ints(terms) else None
    return _by_a_product(terms, q, degree)


def _term_by_term(
    terms: Sequence[int | fmpz], denominator: list[int], q: fmpz_poly, degree: int
) -> fmpz_poly | None:
    order = len(denominator) - 1
    latest = terms[order + 1 :]
    left = latest if denominator[0] == 1 else map(mul, latest, repeat(denominator[0]))
    products = [
        map(mul, terms[order + 1 - lag :], repeat(-c)) for lag, c in enumerate(denominator) if lag and c
    ]
    right = products[0] if len(products) == 1 else map(add, *products)
    return _by_a_product(terms[: order + 1], q, degree) if all(map(eq, left, right)) else None


def _in_the_kernel(terms: Sequence[int | fmpz], digits: bytes, degree: int) -> fmpz_poly | None:
    limbs = tuple([t.to_bytes(t.bit_length() // 128 * 16 + 16, "little", signed=True) for t in _ints(terms)])
    sums = compiled.call(_kernel.obey, limbs, degree + 1, digits)
    if sums is None:
        return None
    width = len(sums) // (degree + 1)
    places = range(0, len(sums), width)
    return fmpz_poly([int.from_bytes(sums[at : at + width], "little", signed=True) for at in places])


def _by_a_product(terms: Sequence[int | fmpz], denominator: fmpz_poly, degree: int) -> fmpz_poly | None:
    product = multiply(fmpz_poly(list(terms)), denominator, len(terms))
    return product if product.degree() <= degree else None


def _is_close(plan: many_primes.Plan, last: int | fmpz) -> bool:
    """Whether the primes, of 30 bits each, have at most twice the bits of the last term."""
    return 15 * len(plan.primes) <= last.bit_length()


def _ints(terms: Sequence[int | fmpz]) -> list[int]:
    """``int`` would copy a term of a subclass."""
    return [term if isinstance(term, int) else int(term) for term in terms]


def _digits(denominator: list[int]) -> bytes | None:
    """Return the lag, the place and the value of each digit other than 0, if they suit the kernel."""
    if not compiled.uses_vectors() or len(denominator) - denominator.count(0) > _MOST_DIGITS:
        return None
    words = array("q")
    for lag, coefficient in compress(enumerate(denominator), denominator):
        if coefficient.bit_length() > _LONGEST_COEFFICIENT:
            return None
        for place, shift in enumerate(range(0, coefficient.bit_length(), _DIGIT_BITS)):
            if size := abs(coefficient) >> shift & (1 << _DIGIT_BITS) - 1:
                words.extend((lag, place, size if coefficient > 0 else -size))
    return words.tobytes() if len(words) <= 3 * _MOST_DIGITS else None
