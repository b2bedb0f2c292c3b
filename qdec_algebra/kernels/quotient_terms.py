"""The terms of a quotient of integer polynomials whose denominator has any positive constant term."""

import math
from collections.abc import Iterator
from itertools import accumulate, islice, repeat
from operator import mul
from typing import Any

from flint import fmpq, fmpz, fmpz_poly

from .. import limits
from ..arithmetic.polynomials import modular, modular_quotient
from ..errors import InputError, shown
from ..notation.writing.plain import Number
from .division import quotient
from .single_terms import single_term


def expand(numerator: fmpz_poly, denominator: fmpz_poly, length: int) -> Iterator[Number]:
    """Return a stream whose first ``length`` terms are those of the quotient."""
    if denominator[0] == 1:
        return quotient(numerator, denominator, length)
    # Putting lead*x for x keeps the kernels in the integers.
    content = denominator.content() * (1 if denominator[0] > 0 else -1)
    primitive = denominator.truncate(length) / content
    lead = primitive[0]
    longest = min(max(len(numerator), len(primitive)), length)
    limits.require_memory(longest**2 * (lead.bit_length() - 1) // 8, f"a series of {length} terms")

    def scales(first: fmpz) -> Iterator[fmpz]:
        return accumulate(repeat(lead), mul, initial=first)

    def scaled(poly: fmpz_poly) -> fmpz_poly:
        return fmpz_poly(list(map(mul, poly.coeffs(), scales(fmpz(1)))))

    terms = quotient(scaled(numerator.truncate(length)), scaled(primitive) / lead, length)
    return map(fmpq, terms, scales(content * lead))


def residues(numerator: fmpz_poly, denominator: fmpz_poly, length: int, modulus: int) -> list[Any]:
    """Return the first ``length`` terms modulo ``modulus``, without trailing zeros."""
    if math.gcd(int(denominator[0]), modulus) > 1:
        return [_reduced(term, modulus) for term in islice(expand(numerator, denominator, length), length)]
    ring = modular(modulus)
    unit = pow(int(denominator[0]), -1, modulus)
    return modular_quotient(ring(numerator * unit), ring(denominator * unit), length).coeffs()


def term(numerator: fmpz_poly, denominator: fmpz_poly, n: int, modulus: int | None) -> Number:
    """Return the term ``n``, modulo ``modulus`` if given."""
    if modulus is not None and math.gcd(int(denominator[0]), modulus) == 1:
        above, below = single_term(numerator, denominator, n, modulus)
        return _reduced(fmpq(int(above), int(below)), modulus)
    content = denominator.content()
    above, below = single_term(numerator, denominator / content, n)
    exact = above if below * content == 1 else fmpq(above, below * content)
    return exact if modulus is None else _reduced(exact, modulus)


def _reduced(value: Number, modulus: int) -> fmpz:
    if math.gcd(int(value.denominator), modulus) > 1:
        raise InputError(
            f"the term {shown(value)} has no value modulo {shown(modulus)}; choose a modulus prime to its denominator"
        )
    return value.numerator * pow(int(value.denominator), -1, modulus) % modulus
