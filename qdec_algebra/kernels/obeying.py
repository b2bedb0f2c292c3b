"""The exact check that ends a guess: times the denominator, the terms leave a short numerator."""

from array import array
from collections.abc import Sequence
from itertools import compress

from flint import fmpz, fmpz_poly

from ..arithmetic.polynomials import multiply
from . import compiled

if compiled.IS_BUILT:
    from . import _kernel

# Fewer terms cost less in FLINT than their conversion for the kernel would.
_FEW_TERMS = 200
# FLINT multiplies short terms fast.
_SHORT_TERM_BITS = 100
# The kernel cuts each coefficient into digits of this size.
_DIGIT_BITS = 16
# It takes coefficients of this size at most.
_LONGEST_COEFFICIENT = 256
# With more digits, FLINT's fast product wins.
_MOST_DIGITS = 1200


def numerator_of(terms: Sequence[int | fmpz], denominator: list[int], degree: int) -> fmpz_poly | None:
    """Return the terms times the denominator, cut to their length, if that has at most this degree."""
    count = len(terms)
    if count > _FEW_TERMS and terms[-1].bit_length() > _SHORT_TERM_BITS and (digits := _digits(denominator)):
        limbs = tuple([t.to_bytes(t.bit_length() // 32 * 4 + 4, "little", signed=True) for t in _ints(terms)])
        if not compiled.call(_kernel.obey, limbs, degree + 1, digits):
            return None
        count = degree + 1
    product = multiply(fmpz_poly(list(terms[:count])), fmpz_poly(list(denominator)), count)
    return product if product.degree() <= degree else None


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
