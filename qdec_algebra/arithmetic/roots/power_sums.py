"""Polynomials whose roots are powers or products of given roots, found from power sums in integers.

Each works modulo a prime power above a bound on the answer, so that no number outgrows the answer.
"""

import math
from collections.abc import Callable

from flint import fmpz, fmpz_mat, fmpz_mod_poly_ctx, fmpz_poly

from ... import limits
from ...errors import short_repr
from ..growth import bits_at, growth_bits
from ..long_calls import long_call
from ..polynomials import ModularPoly, even_and_odd_parts, interpolated, multiply, power

# The work of a product and its remainder, for each bit of a polynomial.
_WORK = 6


def root_powers(poly: fmpz_poly, c: int) -> fmpz_poly:
    """Return G such that G(x^c) is the product of poly(r x) over the c-th roots of unity r.

    The roots of G are the c-th powers of those of ``poly``. It needs poly(0) != 0.

    >>> root_powers(fmpz_poly([1, -1, -1]), 3).coeffs()
    [1, -4, -1]
    """
    if c == 1 or poly.degree() < 1:
        return power(poly, c)
    if c > 1000:
        size = bits_at(growth_bits(poly, c), c) * poly.degree()
        limits.require_memory(size, f"the {short_repr(c)}th powers of {poly.degree()} roots")
    deflated, stride = poly.deflation()
    if stride > 1:
        shared = math.gcd(stride, c)
        return power(root_powers(deflated, c // shared).inflate(stride // shared), shared)
    if c % 2 == 0:
        even, odd = even_and_odd_parts(poly)
        return root_powers(multiply(even, even) - multiply(odd, odd).left_shift(1), c // 2)
    degree = poly.degree()
    # A coefficient is at most 2^degree times the Mahler measure, which is at most the 2-norm.
    bits = min(c * _norm_bits(poly, 1), degree + c * _norm_bits(poly, 2))
    side = math.isqrt(degree) + 1
    limits.require_memory(degree * bits * (side + 8), f"the {short_repr(c)}th powers of {degree} roots")
    return long_call(_WORK * degree * bits * side, _odd_root_powers, poly, c, bits, side)


def _odd_root_powers(poly: fmpz_poly, c: int, bits: int, side: int) -> fmpz_poly:
    degree = poly.degree()
    ring = _ring(bits, poly[0], degree + 1)
    monic = ring(poly).reverse().monic()
    # Baby steps and giant steps: the trace of u*v is the dot product of u with a window of the
    # reversed v times the power sums.
    sums = _power_sums(ring(poly), 2 * degree)
    step = ring([0, 1]).pow_mod(c, monic)
    babies = [ring([1])]
    for _ in range(side):
        babies.append(babies[-1] * step % monic)
    stride_power = babies.pop()
    giant = ring([1])
    windows = []
    for _ in range(degree // side + 1):
        windows.append(_padded((giant.reverse(degree - 1) * sums).right_shift(degree - 1), degree))
        giant = giant * stride_power % monic
    traces = fmpz_mat(windows) * fmpz_mat([_padded(baby, degree) for baby in babies]).transpose()
    return _from_power_sums(ring(traces.entries()[: degree + 1]), degree, poly[0] ** c)


def root_products(a: fmpz_poly, b: fmpz_poly) -> fmpz_poly:
    """Return a polynomial whose roots are the products of a root of ``a`` and a root of ``b``.

    Needs a(0) b(0) != 0.

    >>> root_products(fmpz_poly([1, -2]), fmpz_poly([1, -1, -1])).coeffs()
    [1, -2, -4]
    """
    m, n = a.degree(), b.degree()
    # The same bound as in root_powers, by the Mahler measure of the answer.
    bits = m * n + n * _norm_bits(a, 2) + m * _norm_bits(b, 2)
    limits.require_memory(6 * m * n * bits, f"the products of {m} roots with {n} roots")
    return long_call(8 * _WORK * m * n * bits, _root_products, a, b, bits)


def _root_products(a: fmpz_poly, b: fmpz_poly, bits: int) -> fmpz_poly:
    m, n = a.degree(), b.degree()
    length = m * n + 1
    ring = _ring(bits, a[0] * b[0], length)
    sums = zip(_padded(_power_sums(ring(a), length), length), _padded(_power_sums(ring(b), length), length))
    return _from_power_sums(ring([fmpz(s) * t for s, t in sums]), m * n, a[0] ** n * b[0] ** m)


def root_images(minimal: fmpz_poly, numerator: fmpz_poly, denominator: fmpz_poly) -> fmpz_poly:
    """Return a polynomial whose roots are numerator/denominator at the roots of ``minimal``.

    It is the resultant in x of minimal(x) and t * denominator(x) - numerator(x), interpolated from t = 0, 1,
    2, ....
    """
    degree = minimal.degree()
    limits.require_at_most(degree, "EXACT_DEGREE", "the degree of the constant", "use its digits")
    top = max(numerator.degree(), denominator.degree())
    values = []
    for t in range(degree + 1):
        difference = denominator * t - numerator
        # Where the leading terms cancel, the resultant lacks this factor.
        values.append(
            minimal.resultant(difference) * minimal.leading_coefficient() ** (top - difference.degree())
        )
    return interpolated(values).numer()


def _norm_bits(poly: fmpz_poly, order: int) -> int:
    return -(-sum((abs(c) ** order for c in poly.coeffs()), fmpz(0)).bit_length() // order)


def _ring(bits: int, unit: fmpz, degree: int) -> Callable[..., ModularPoly]:
    """Return the polynomials modulo a power of a small prime, whose primality test ends at once."""
    prime = fmpz(degree + 1)
    while not (unit % prime and prime.is_prime()):
        prime += 1
    return fmpz_mod_poly_ctx(prime ** (16 * (bits + 2) // ((prime**16).bit_length() - 1) + 1))


def _padded(poly: ModularPoly, length: int) -> list[int]:
    return [int(poly[k]) for k in range(length)]


def _power_sums(poly: ModularPoly, length: int) -> ModularPoly:
    """Return the series of the power sums of the inverse roots."""
    logarithmic_derivative = poly.derivative().mul_low(poly.inverse_series_trunc(length), length - 1)
    return poly.degree() - logarithmic_derivative.left_shift(1)


def _from_power_sums(sums: ModularPoly, degree: int, constant: fmpz) -> fmpz_poly:
    """Return constant * exp(-sum of p_k x^k / k), by Newton's method, lifted to the integers."""
    logarithm = -sums.right_shift(1).integral()
    result = sums.context()([1])
    for size in [-(-(degree + 1) >> k) for k in range(degree.bit_length())][::-1]:
        known_logarithm = result.derivative().mul_low(result.inverse_series_trunc(size), size - 1).integral()
        result = result.mul_low(1 + logarithm.truncate(size) - known_logarithm, size)
    modulus = int(sums.modulus())
    return fmpz_poly([c - modulus if 2 * c > modulus else c for c in _padded(result * constant, degree + 1)])
