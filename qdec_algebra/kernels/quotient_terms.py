"""The terms of a quotient of integer polynomials whose denominator has any positive constant term."""

import math
from collections.abc import Iterator
from itertools import accumulate, repeat
from operator import mul

from flint import fmpq, fmpz, fmpz_poly

from .. import limits
from ..arithmetic.numbers import Number
from ..arithmetic.polynomials import modular, modular_quotient
from ..errors import InputError, short_repr
from . import compiled
from .circuits import Circuit
from .division import over_polynomial, quotient
from .single_terms import single_term
from .terms import CircuitTerms, IteratorTerms, Terms

# Measured: up to this many terms in the denominator, the kernel's residues beat FLINT's division.
_SPARSE_RESIDUES = 300


def quotient_terms(
    numerator: fmpz_poly, denominator: fmpz_poly, length: int, modulus: int | None = None
) -> Terms:
    """Return the first ``length`` >= 1 terms, modulo ``modulus`` >= 2 if given."""
    if modulus is not None:
        return _residues(numerator, denominator, length, modulus)
    if denominator[0] == 1:
        return quotient(numerator, denominator, length)
    return IteratorTerms(_fractions(numerator, denominator, length), length)


def expand(numerator: fmpz_poly, denominator: fmpz_poly, length: int) -> Iterator[Number]:
    """Yield the first ``length`` terms as FLINT numbers."""
    terms = quotient_terms(numerator, denominator, length).numbers() if length else ()
    return (fmpz(term) if isinstance(term, int) else term for term in terms)


def residues_suit_a_circuit(length: int, modulus: int) -> bool:
    """Whether to run a circuit. FLINT's products are faster than iterators, but they hold every term."""
    return compiled.takes_modulus(modulus) or limits.affordable(length, residue_bytes(modulus)) < length


def residue_bytes(modulus: int) -> int:
    """Return the memory that FLINT's series arithmetic takes for each residue."""
    return 400 + 4 * modulus.bit_length()


def _fractions(numerator: fmpz_poly, denominator: fmpz_poly, length: int) -> Iterator[fmpq]:
    """Putting lead * x for x keeps the division in the integers."""
    content = denominator.content() * (1 if denominator[0] > 0 else -1)
    longest = min(max(len(numerator), len(denominator)), length)
    primitive = denominator.truncate(longest) / content
    lead = primitive[0]
    limits.require_memory(
        longest**2 * (lead.bit_length() - 1) // 8, f"a series of {short_repr(length)} terms"
    )

    def scales(first: fmpz) -> Iterator[fmpz]:
        return accumulate(repeat(lead), mul, initial=first)

    def scaled(poly: fmpz_poly) -> fmpz_poly:
        return fmpz_poly(list(map(mul, poly.coeffs(), scales(fmpz(1)))))

    terms = quotient(scaled(numerator.truncate(longest)), scaled(primitive) / lead, length)
    return map(fmpq, terms.integers(), scales(content * lead))


def _residues(numerator: fmpz_poly, denominator: fmpz_poly, length: int, modulus: int) -> Terms:
    if math.gcd(int(denominator[0]), modulus) > 1:
        return IteratorTerms(
            (_reduced(term, modulus) for term in expand(numerator, denominator, length)), length
        )
    unit = pow(int(denominator[0]), -1, modulus)
    scaled_numerator = numerator * unit
    scaled_denominator = denominator * unit
    scaled_denominator[0] = 1
    if sum(map(bool, scaled_denominator.coeffs())) <= _SPARSE_RESIDUES and residues_suit_a_circuit(
        length, modulus
    ):
        circuit = Circuit()
        output = over_polynomial(circuit, circuit.source, scaled_denominator)
        return CircuitTerms(circuit, output, length, modulus, scaled_numerator.coeffs())
    limits.require_memory(length * residue_bytes(modulus), f"a series of {short_repr(length)} terms")
    ring = modular(modulus)
    return IteratorTerms(
        map(int, modular_quotient(ring(scaled_numerator), ring(scaled_denominator), length).coeffs()), length
    )


def term(numerator: fmpz_poly, denominator: fmpz_poly, n: int, modulus: int | None) -> Number:
    """Return the term ``n``, modulo ``modulus`` if given."""
    deflated, stride = denominator.deflation()
    if stride > 1:  # only one residue class of the numerator counts, and it may be 0
        n, residue = divmod(n, stride)
        numerator, denominator = fmpz_poly(numerator.coeffs()[residue::stride]), deflated
    if not numerator:
        return fmpz(0)
    if modulus is not None and math.gcd(int(denominator[0]), modulus) == 1:
        return _reduced(fmpq(*single_term(numerator, denominator, n, modulus)), modulus)
    content = denominator.content()
    top, bottom = single_term(numerator, denominator / content, n)
    bottom *= content
    exact = top if bottom == 1 else fmpq(top, bottom)
    if modulus is None:
        return exact
    return _reduced(exact, modulus)


def _reduced(value: Number, modulus: int) -> fmpz:
    if math.gcd(int(value.denominator), modulus) > 1:
        raise InputError(
            f"the term {short_repr(value)} has no value modulo {short_repr(modulus)}; "
            "choose a modulus prime to its denominator"
        )
    return value.numerator * pow(int(value.denominator), -1, modulus) % modulus
