"""Integer polynomials: products that check their size first, inverses, growth, and single terms."""

import math
from collections.abc import Callable, Iterable
from typing import Any

from flint import fmpz, fmpz_mod_poly_ctx, fmpz_poly, nmod_poly

from .. import limits
from ..errors import shown
from ..progress import track

# Measured: FLINT's transforms hold about this many copies of a product.
_WORKSPACE = 8


def terms_of(poly: fmpz_poly) -> list[tuple[int, fmpz]]:
    """Return the pairs (power, coefficient) of the non-zero terms."""
    return [(power, c) for power, c in enumerate(poly.coeffs()) if c]


def from_terms(terms: Iterable[tuple[int, Any]], length: int) -> fmpz_poly:
    """Return the sum of the terms (power, coefficient), whose powers are below ``length``."""
    limits.require_memory(32 * length, f"a polynomial of degree {shown(length)}")
    coefficients = [0] * length
    for power, c in terms:
        coefficients[power] = coefficients[power] + c if coefficients[power] else c
    return fmpz_poly(coefficients)


def monomial(power: int) -> fmpz_poly:
    """Return x^power."""
    limits.require_memory(64 * power, f"a polynomial of degree {shown(power)}")
    return fmpz_poly([1]).left_shift(power)


def reverse(poly: fmpz_poly) -> fmpz_poly:
    """Return the polynomial with the inverse roots."""
    return fmpz_poly(poly.coeffs()[::-1])


def multiply(a: fmpz_poly, b: fmpz_poly, length: int | None = None) -> fmpz_poly:
    """Return a*b, cut to ``length`` terms if given."""
    full = max(len(a) + len(b) - 1, 0)
    length = full if length is None else min(length, full)
    bits = a.height_bits() + b.height_bits() + 64
    copies = _WORKSPACE if min(len(a), len(b)) > 6 else 2
    limits.require_memory(copies * min(full, 2 * length) * bits // 8, f"a polynomial product of {length} terms")
    return a.mul_low(b, length)


def power(base: fmpz_poly, exponent: int) -> fmpz_poly:
    """Return base^exponent, for exponent >= 0."""
    terms = terms_of(base)
    if len(terms) <= 1 and base.height_bits() <= 1:
        if not terms:
            return fmpz_poly([int(exponent == 0)])
        return monomial(terms[0][0] * exponent) * terms[0][1] ** (exponent % 2)
    bits = exponent * (sum(abs(c) for _, c in terms) - 1).bit_length()
    count = 1 if len(terms) == 1 else base.degree() * exponent + 1
    limits.require_memory(count * bits // 2 + 64 * base.degree() * exponent, f"a power {shown(exponent)}")
    if len(terms) == 1:
        return monomial(terms[0][0] * exponent) * terms[0][1] ** exponent
    return base**exponent


def inverse(poly: fmpz_poly, length: int) -> fmpz_poly:
    """Return 1/poly to ``length`` terms by Newton's method, where poly(0) = 1."""
    sizes = [-(-length >> k) for k in range(max(length - 1, 0).bit_length())][::-1]
    result, known = fmpz_poly([1]), 1
    for size in track(sizes, len(sizes), "inverting"):
        # The error's low half is 0, and the late terms of poly meet only the early, small terms of the result.
        error = multiply(poly.truncate(known), result).right_shift(known)
        error += multiply(poly.truncate(size).right_shift(known), result, size - known)
        result -= _rising_product(result, error.truncate(size - known), size - known).left_shift(known)
        known = size
    return result


def _rising_product(a: fmpz_poly, b: fmpz_poly, length: int) -> fmpz_poly:
    """Return a*b to ``length`` terms. FLINT pads all terms to the largest, so split where they grow along the series."""
    if length * (a.height_bits() + b.height_bits()) < 1 << 28:
        return multiply(a, b, length)
    half = (length + 1) // 2
    a_low, b_low = a.truncate(half), b.truncate(half)
    rest = length - half
    high = _rising_product(a.right_shift(half), b_low, rest) + _rising_product(a_low, b.right_shift(half), rest)
    return multiply(a_low, b_low, length) + high.left_shift(half)


def modular(modulus: int) -> Callable[[Any], Any]:
    """Return the constructor of polynomials modulo ``modulus`` >= 2."""
    if modulus < 1 << 63:
        return lambda poly: nmod_poly(poly, modulus)
    return fmpz_mod_poly_ctx(modulus)


def _halves(poly: fmpz_poly) -> tuple[fmpz_poly, fmpz_poly]:
    return poly.deflate(2), poly.right_shift(1).deflate(2)


def growth_bits(denominator: fmpz_poly, reach: int) -> float:
    """Estimate, from below, the bits that each term adds to the one before, up to the term ``reach``.

    Root squaring spreads the roots until the first coefficients show the largest. The result sizes memory only.
    """
    if denominator.degree() < 1:
        return 0.0
    poly, stride = denominator.truncate(reach + 1).deflation()
    valid = 2048 if len(poly) > 2048 else None  # of a long polynomial, only the head is squared
    spread, best = math.log2(len(poly)), math.log2(abs(int(poly[0])))
    best = best if best and abs(poly[0]) != poly.content() else 0.0
    for step in range(min(reach.bit_length(), 40)):
        poly = poly if valid is None else poly.truncate(valid >> step)
        lead = poly[0].bit_length()
        found = max([(poly[j].bit_length() - lead) / j - spread for j in range(1, min(len(poly), 200))], default=0.0)
        best = max(best, found / 2**step)
        if found > 8 * spread or poly.height_bits() > 2000 + len(poly):
            break
        even, odd = _halves(poly)
        poly = even * even - (odd * odd).left_shift(1)
    return best / stride


def single_term(numerator: Any, denominator: Any, n: int, modulus: int | None = None) -> tuple[Any, Any]:
    """Return the term n of numerator/denominator as a numerator and a denominator, exactly or modulo ``modulus``.

    This is the method of Bostan and Mori: multiply above and below by Q(-x), keep the half of the terms that has the
    parity of n, and halve n. It divides by nothing, so any modulus does.
    """
    halves: Callable[[Any], tuple[Any, Any]] = _halves
    product: Callable[[Any, Any, int], Any] = multiply
    if modulus is None:
        bits = math.ceil(growth_bits(denominator, n) * 2**30) * n >> 30
        limits.require_memory(bits * min(2 * len(denominator), 16) // 8, f"the term {shown(n)}")
    else:
        ring = modular(modulus)
        numerator, denominator = ring(numerator), ring(denominator)

        def halves(poly: Any) -> tuple[Any, Any]:
            coefficients = poly.coeffs()
            return ring(coefficients[::2]), ring(coefficients[1::2])

        def product(a: Any, b: Any, length: int) -> Any:
            return a.mul_low(b, length)

    for _ in track(range(n.bit_length()), n.bit_length(), "halving"):
        length = min(n + 1, len(numerator) + len(denominator))
        p_even, p_odd = halves(numerator.truncate(length))
        q_even, q_odd = halves(denominator.truncate(length))
        n, odd = divmod(n, 2)
        length = min(n + 1, length + len(denominator))
        if odd:
            numerator = product(p_odd, q_even, length) - product(p_even, q_odd, length)
        else:
            numerator = product(p_even, q_even, length) - product(p_odd, q_odd, length - 1).left_shift(1)
        denominator = product(q_even, q_even, length) - product(q_odd, q_odd, length - 1).left_shift(1)
    return numerator[0], denominator[0]
