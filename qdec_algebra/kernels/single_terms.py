"""One term of a quotient of polynomials, in O(log n) products."""

from collections.abc import Callable
from typing import Any

from flint import fmpz, fmpz_poly

from .. import limits
from ..arithmetic.growth import bits_at, growth_bits
from ..arithmetic.long_calls import long_call
from ..arithmetic.polynomials import halves, modular, modular_product, multiply
from ..errors import shown
from ..progress import track


def single_term(numerator: Any, denominator: Any, n: int, modulus: int | None = None) -> tuple[Any, Any]:
    """Return the term n of numerator/denominator as a numerator and a denominator, exactly or modulo ``modulus``.

    This is the method of Bostan and Mori: multiply above and below by Q(-x), keep the half of the terms that has the
    parity of n, and halve n. It divides by nothing, so any modulus does.
    """
    split: Callable[[Any], tuple[Any, Any]] = halves
    product: Callable[[Any, Any, int], Any] = multiply
    what = f"the term {shown(n)}"
    if modulus is None:
        bits = bits_at(growth_bits(denominator, n), n)
        limits.require_memory(bits * min(2 * len(denominator), 16) // 8, what)
        if (
            denominator.degree() == 2
            and denominator[0] == 1 == abs(denominator[2])
            and denominator[1]
            and len(numerator) <= 2
        ):
            work = 4 * bits if bits >> 28 else 0  # threads do nothing for integers
            return long_call(work, _second_order, numerator, -denominator[1], int(denominator[2]), n), fmpz(1)
    else:
        ring, product = modular(modulus), modular_product
        numerator, denominator = ring(numerator), ring(denominator)

        def split(poly: Any) -> tuple[Any, Any]:
            coefficients = poly.coeffs()
            return ring(coefficients[::2]), ring(coefficients[1::2])

    for _ in track(range(n.bit_length()), n.bit_length(), "halving"):
        if modulus is None:  # Past 2^degree, the height comes from the roots, and doubles at each step.
            limits.require_memory((denominator.height_bits() - len(denominator)) * n // 4, what)
        length = min(n + 1, len(numerator) + len(denominator))
        p_even, p_odd = split(numerator.truncate(length))
        q_even, q_odd = split(denominator.truncate(length))
        n, odd = divmod(n, 2)
        length = min(n + 1, length + len(denominator))
        if odd:
            numerator = product(p_odd, q_even, length) - product(p_even, q_odd, length)
        else:
            numerator = product(p_even, q_even, length) - product(p_odd, q_odd, length - 1).left_shift(1)
        denominator = product(q_even, q_even, length) - product(q_odd, q_odd, length - 1).left_shift(1)
    return numerator[0], denominator[0]


def _second_order(numerator: fmpz_poly, p: fmpz, q: int, n: int) -> fmpz:
    """Return the term n over 1 - px + qx^2, where q = 1 or -1, in two squarings a step and one last product.

    With t^2 = pt - q, write t^m = u + vt. Its norm u^2 + puv + qv^2 is q^m, which gives uv without a third product.
    """
    first = numerator[0], numerator[1] + p * numerator[0]
    u, v, norm = fmpz(1), fmpz(0), 1
    for bit in format(n >> 1, "b"):
        uu, qvv = u * u, q * (v * v)
        u, v, norm = uu - qvv, 2 * ((norm - uu - qvv) // p) + p * q * qvv, 1
        if bit == "1":
            u, v, norm = -q * v, u + p * v, q
    # a(2m + e) = a(m + e) trace(t^m) - q^m a(e)
    a, b = (first[1], p * first[1] - q * first[0]) if n & 1 else first
    return (a * u + b * v) * (2 * u + p * v) - norm * a
