"""Arithmetic on polynomials that checks its size first, and can be interrupted."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeAlias, cast

from flint import (
    acb,
    ctx,
    fmpq,
    fmpq_poly,
    fmpq_series,
    fmpz,
    fmpz_mod_poly_ctx,
    fmpz_poly,
    fmpz_series,
    nmod_poly,
)

from .. import limits
from ..errors import short_repr
from ..support.progress import track
from .balls import flint_settings
from .long_calls import long_call

#: An ``nmod_poly`` or an ``fmpz_mod_poly``, for which python-flint has no common type.
ModularPoly: TypeAlias = Any
Rational: TypeAlias = int | Fraction | fmpz | fmpq

# Measured: FLINT's transforms hold about this many copies of a product.
_WORKSPACE = 8
_SPLIT_BITS = 1 << 28
# So small a product needs no check of its memory, and no thread.
_NEGLIGIBLE_BITS = 1 << 20
# Up to this size, Python's integers are faster than FLINT's.
_SHORT_INTEGER_BITS = 400
# The length from which a polynomial may be sparse enough to peel, and the most terms that are taken so.
_WORTH_PEELING, _MOST_PEELED = 200, 40


def terms_of(poly: fmpz_poly) -> list[tuple[int, fmpz]]:
    """Return the pairs (power, coefficient) of the non-zero terms."""
    rest, highest = _peeled(poly)
    return [(power, c) for power, c in enumerate(rest.coeffs()) if c] + highest[::-1]


def weight_of(poly: fmpz_poly) -> int:
    """Return the number of non-zero terms."""
    rest, highest = _peeled(poly)
    return sum(map(bool, rest.coeffs())) + len(highest)


def _peeled(poly: fmpz_poly) -> tuple[fmpz_poly, list[tuple[int, fmpz]]]:
    """Take the highest terms off while they lie far apart. FLINT skips a zero 100 times as fast as Python."""
    highest: list[tuple[int, fmpz]] = []
    length = len(poly)
    if length < _WORTH_PEELING or poly[length - 3] or poly.height_bits() > 60:
        return poly, highest
    while poly and len(highest) <= 4 + _MOST_PEELED * (length - len(poly)) // length:
        highest.append((poly.degree(), poly[poly.degree()]))
        poly = poly.truncate(poly.degree())
    return poly, highest


def from_terms(terms: Iterable[tuple[int, fmpz | int]], length: int) -> fmpz_poly:
    """Return the sum of the terms (power, coefficient), whose powers are below ``length``."""
    limits.require_memory(32 * length, f"a polynomial of degree {short_repr(length)}")
    coefficients: list[fmpz | int] = [0] * length
    for power, c in terms:
        if coefficients[power]:
            c += coefficients[power]
        coefficients[power] = c
    return fmpz_poly(coefficients)


def monomial(power: int) -> fmpz_poly:
    """Return x^power."""
    limits.require_memory(64 * power, f"a polynomial of degree {short_repr(power)}")
    return fmpz_poly([1]).left_shift(power)


def with_common_denominator(terms: Sequence[Rational]) -> tuple[Sequence[int | fmpz], int]:
    """Return the terms times their least common denominator, and that."""
    if all(issubclass(kind, (int, fmpz)) for kind in set(map(type, terms))):
        return cast(Sequence[int | fmpz], terms), 1
    numerators: list[Any] = [term.numerator for term in terms]
    denominators: list[Any] = [term.denominator for term in terms]
    if not {*map(type, numerators), *map(type, denominators)} <= {int, fmpz}:  # a Fraction may hold NumPy's
        numerators, denominators = list(map(int, numerators)), list(map(int, denominators))
    common = max(denominators)
    if common.bit_length() > _SHORT_INTEGER_BITS:
        denominators = list(map(fmpz, denominators))
        common = fmpz(common)
    for denominator in denominators:
        if common % denominator:
            common = fmpz(common).lcm(denominator)
    limits.require_memory(len(terms) * common.bit_length() // 2, "a polynomial of fractions")
    return [common // below * above for above, below in zip(numerators, denominators)], int(common)


def over_one_denominator(terms: Sequence[Rational]) -> fmpq_poly:
    """Return the polynomial with these coefficients.

    python-flint's constructor rescales all the earlier ones for each new denominator, in cubic time.
    """
    numerators, common = with_common_denominator(terms)
    return fmpq_poly(fmpz_poly(list(numerators)), common)


def truncated(poly: fmpz_poly, length: int) -> fmpz_poly:
    """Return the first ``length`` terms. A polynomial that has no more is not copied."""
    return poly.truncate(length) if len(poly) > length else poly


def reverse(poly: fmpz_poly) -> fmpz_poly:
    """Return the polynomial with the inverse roots."""
    return fmpz_poly(poly.coeffs()[::-1])


def multiply(a: fmpz_poly, b: fmpz_poly, length: int | None = None) -> fmpz_poly:
    """Return a*b, cut to ``length`` terms if given."""
    full = max(len(a) + len(b) - 1, 0)
    length = full if length is None else min(length, full)
    bits = a.height_bits() + b.height_bits() + 64
    if full * bits < _NEGLIGIBLE_BITS:
        return a.mul_low(b, length)
    copies = _WORKSPACE if min(len(a), len(b)) > 6 else 2
    limits.require_memory(
        copies * min(full, 2 * length) * bits // 8, f"a polynomial product of {length} terms"
    )
    return long_call(min(full, 2 * length) * bits, a.mul_low, b, length)


def power(base: fmpz_poly, exponent: int) -> fmpz_poly:
    """Return base^exponent, for exponent >= 0."""
    terms = terms_of(base)
    if len(terms) <= 1 and base.height_bits() <= 1:
        if not terms:
            return fmpz_poly([int(exponent == 0)])
        return monomial(terms[0][0] * exponent) * terms[0][1] ** (exponent % 2)
    bits = exponent * (sum(abs(c) for _, c in terms) - 1).bit_length()
    count = 1 if len(terms) == 1 else base.degree() * exponent + 1
    limits.require_memory(count * bits + 64 * base.degree() * exponent, f"a power {short_repr(exponent)}")
    if len(terms) == 1:
        return monomial(terms[0][0] * exponent) * terms[0][1] ** exponent
    return long_call(count * bits, base.__pow__, exponent)


def inverse(poly: fmpz_poly, length: int) -> fmpz_poly:
    """Return 1/poly to ``length`` terms by Newton's method, where poly(0) = 1."""
    sizes = [-(-length >> k) for k in range(max(length - 1, 0).bit_length())][::-1]
    result, known = fmpz_poly([1]), 1
    for size in track(sizes, len(sizes), "inverting"):
        # The low half of the error is 0. The high half of poly needs only the first terms of the result.
        error = multiply(poly.truncate(known), result).right_shift(known)
        error += multiply(poly.truncate(size).right_shift(known), result, size - known)
        result -= _rising_product(result, error.truncate(size - known), size - known).left_shift(known)
        known = size
    return result


def _rising_product(a: fmpz_poly, b: fmpz_poly, length: int) -> fmpz_poly:
    """Return a*b to ``length`` terms.

    FLINT pads all terms to the largest, so a long product of growing terms is cheaper in parts.
    """
    if length * (a.height_bits() + b.height_bits()) < _SPLIT_BITS:
        return multiply(a, b, length)
    half = (length + 1) // 2
    a_low, b_low = a.truncate(half), b.truncate(half)
    rest = length - half
    high = _rising_product(a.right_shift(half), b_low, rest)
    high += _rising_product(a_low, b.right_shift(half), rest)
    return multiply(a_low, b_low, length) + high.left_shift(half)


@lru_cache(maxsize=8)  # python-flint tests each long modulus for primality
def modular(modulus: int) -> Callable[..., ModularPoly]:
    """Return the constructor of polynomials modulo ``modulus`` >= 2."""
    if modulus < 1 << 63:
        return lambda poly: nmod_poly(poly, modulus)
    return fmpz_mod_poly_ctx(modulus)


def modular_pair(
    numerator: fmpz_poly, denominator: fmpz_poly, modulus: int
) -> tuple[ModularPoly, ModularPoly]:
    """Return a quotient modulo a number that is prime to denominator(0), scaled so that this is 1."""
    ring = modular(modulus)
    unit = pow(int(denominator[0]), -1, modulus)
    return ring(numerator) * unit, ring(denominator) * unit


def centred(poly: ModularPoly) -> list[int]:
    """Return the coefficients as the residues nearest to 0."""
    modulus = int(poly.modulus())
    half = modulus // 2
    return [c - modulus if c > half else c for c in map(int, poly.coeffs())]


def modular_product(a: ModularPoly, b: ModularPoly, length: int) -> ModularPoly:
    """Return a*b modulo a number, cut to ``length`` terms."""
    return long_call(_modular_work(a, min(len(a), len(b), length)), a.mul_low, b, length)


def modular_quotient(a: ModularPoly, b: ModularPoly, length: int) -> ModularPoly:
    """Return a/b modulo a number to ``length`` terms, where b(0) = 1."""
    if len(b) <= 8:  # Long division, from the far end, takes linear time.
        return (a.truncate(length).reverse(length + b.degree() - 1) // b.reverse()).reverse(length - 1)
    return modular_product(a, modular_inverse(b, length), length)


def modular_inverse(poly: ModularPoly, length: int) -> ModularPoly:
    """Return 1/poly modulo a number to ``length`` terms, where poly(0) = 1."""
    return long_call(3 * _modular_work(poly, length), poly.inverse_series_trunc, length)


def modular_parts(poly: ModularPoly) -> tuple[ModularPoly, ModularPoly]:
    """Return :func:`even_and_odd_parts` modulo a number. For an odd modulus, both are doubled."""
    ring = modular(int(poly.modulus()))
    if poly.modulus() % 2 == 0:
        coefficients = poly.coeffs()
        return ring(coefficients[::2]), ring(coefficients[1::2])
    mirrored = poly.compose(ring([0, -1]))
    parts = []
    for part in (poly + mirrored, (poly - mirrored).right_shift(1)):
        deflated, stride = part.deflation()
        parts.append(deflated if stride <= 2 else deflated.compose(ring([1]).left_shift(stride // 2)))
    return parts[0], parts[1]


def series_quotient(a: fmpz_poly, b: fmpz_poly, length: int) -> fmpz_series:
    """Return a/b to ``length`` terms by FLINT's own division, where b(0) = 1. It hears no Ctrl-C."""
    with flint_settings(cap=length):
        return fmpz_series(a, prec=length) / fmpz_series(b, prec=length)


def fraction_series_quotient(a: fmpz_poly, b: fmpz_poly, length: int) -> fmpq_series:
    """Return the same, for any b(0) other than 0."""
    with flint_settings(cap=length):
        return fmpq_series(fmpq_poly(a), prec=length) / fmpq_series(fmpq_poly(b), prec=length)


def _modular_work(poly: ModularPoly, length: int) -> int:
    return 4 * length * (int(poly.modulus()).bit_length() + 32)


def roots_with_multiplicities(poly: fmpz_poly) -> list[tuple[acb, int]]:
    """Isolate the distinct roots. The real ones come first, rising, with imaginary part exactly 0."""
    pairs = long_call(poly.degree() ** 2 * (3000 + 8 * ctx.prec), poly.complex_roots)
    return cast(list[tuple[acb, int]], pairs)  # python-flint's stub omits the multiplicities


def roots_of(poly: fmpz_poly) -> list[acb]:
    """Return the same roots alone."""
    return [root for root, _ in roots_with_multiplicities(poly)]


def even_and_odd_parts(poly: fmpz_poly) -> tuple[fmpz_poly, fmpz_poly]:
    """Return E and O with poly(x) = E(x^2) + x O(x^2)."""
    return poly.deflate(2), poly.right_shift(1).deflate(2)


def interpolated(values: list[fmpz], first: int = 0) -> fmpq_poly:
    """Interpolate values at ``first``, ``first`` + 1, ..., by Newton's forward differences."""
    result = fmpq_poly([])
    binomial = fmpq_poly([1])
    for k in range(len(values)):
        result += binomial * values[0]
        binomial = binomial * fmpq_poly([-first - k, 1]) / (k + 1)
        values = [later - earlier for earlier, later in zip(values, values[1:])]
    return result
