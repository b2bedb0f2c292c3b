"""One term of a quotient of polynomials, in O(log n) products."""

from collections.abc import Callable
from typing import TypeVar

from flint import fmpz, fmpz_poly

from ... import limits
from ...arithmetic.growth import bits_at, growth_bits
from ...arithmetic.long_calls import long_call
from ...arithmetic.polynomials import (
    ModularPoly,
    even_and_odd_parts,
    modular_pair,
    modular_parts,
    modular_product,
    multiply,
    terms_of,
    truncated,
    weight_of,
)
from ...errors import short_repr
from ...support.progress import track
from .. import costs
from ..long_lags import BlockDivision
from ..modular import residue_polynomials
from . import powers

Poly = TypeVar("Poly", fmpz_poly, ModularPoly)
_SMALL_BITS = 1 << 24
# The index times the bits of a coefficient, from which powers of x repay their many short steps.
_WORTH_POWERS = 200_000
# An index below this multiple of the order is near.
_NEAR = 4
# From this order on, the blocks are long enough to repay their steps in Python.
_WORTH_BLOCKS = 200
# It has passed through at most 20 blocks, each of which adds about a word.
_BYTES_OF_A_NEAR_TERM = 250
# The numerators over 1 - x - x^2 that give F(n + k), for which FLINT has a routine of its own.
_FIBONACCI_SHIFTS = {(fmpz.fib_ui(k), fmpz.fib_ui(k + 1) - fmpz.fib_ui(k)): k for k in range(8)}  # type: ignore[arg-type]


def single_term(numerator: fmpz_poly, denominator: fmpz_poly, n: int) -> tuple[fmpz, fmpz]:
    """Return the term n of a quotient, as a numerator and a denominator."""
    # No root is smaller than this bound says, so a small job needs no estimate of its growth.
    bits = n * (denominator.height_bits() + 1)
    is_small = bits * len(denominator) + len(numerator) * numerator.height_bits() < _SMALL_BITS
    if not is_small:
        bits = bits_at(growth_bits(denominator, n), n)
        limits.require_memory(bits * min(3 * len(denominator), 16) // 8, f"the term {short_repr(n)}")
    if len(denominator) == 3 and denominator[0] == 1 and denominator[1] and len(numerator) <= 2:
        work = 4 * bits if bits >> 28 else 0  # threads do nothing for integers
        return long_call(work, _second_order, numerator, -int(denominator[1]), int(denominator[2]), n), fmpz(
            1
        )
    if _suits_blocks(numerator, denominator, n):
        limits.require_memory(_BYTES_OF_A_NEAR_TERM * n, f"the term {short_repr(n)}")
        return BlockDivision(numerator, terms_of(denominator)[1:], n + 1).term(n), fmpz(1)
    if _suits_powers(numerator, denominator, n):
        return powers.term_by_powers(numerator, denominator, n), fmpz(1)
    product = fmpz_poly.mul_low if is_small else multiply
    top, bottom = _halving(numerator, denominator, n, even_and_odd_parts, product)
    return top[0], bottom[0]


def _suits_blocks(numerator: fmpz_poly, denominator: fmpz_poly, n: int) -> bool:
    """A few blocks of short terms reach a near index."""
    if len(denominator) < _WORTH_BLOCKS or n >= _NEAR * len(denominator):
        return False
    are_short = max(numerator.height_bits(), denominator.height_bits()) <= 64
    return are_short and powers.has_only_long_lags(denominator)


def _suits_powers(numerator: fmpz_poly, denominator: fmpz_poly, n: int) -> bool:
    """Halving carries the product of the large roots, and a power only the largest of them."""
    is_long = n * denominator.height_bits() >= _WORTH_POWERS and n >= _NEAR * len(denominator)
    return is_long and len(numerator) < len(denominator) and powers.has_only_long_lags(denominator)


def single_residue(numerator: fmpz_poly, denominator: fmpz_poly, n: int, modulus: int) -> int:
    """Return the term n of a quotient modulo a number that is prime to denominator(0)."""
    numerator, denominator = truncated(numerator, n + 1), truncated(denominator, n + 1)
    if residue_polynomials.takes(modulus, max(len(numerator), len(denominator))):
        return residue_polynomials.term(numerator, denominator, n, modulus)
    p, q = modular_pair(numerator, denominator, modulus)
    order = q.degree()
    is_far = order >= 1 and n > 4 * (order + len(p))
    if is_far and costs.powering_beats_halving(order, modulus, lambda: weight_of(denominator)):
        return powers.residue_by_powers(p, q, n)
    top, bottom = _halving(p, q, n, modular_parts, modular_product)
    return int(top[0]) * pow(int(bottom[0]), -1, modulus) % modulus


def _halving(
    numerator: Poly,
    denominator: Poly,
    n: int,
    split: Callable[[Poly], tuple[Poly, Poly]],
    product: Callable[[Poly, Poly, int], Poly],
) -> tuple[Poly, Poly]:
    """Return a quotient whose constant term is the term n, by the method of Bostan and Mori.

    Multiply numerator and denominator by Q(-x), keep the half of the terms that has the parity of n, and
    halve n. It divides by nothing, so any modulus does.
    """
    index = n
    for _ in track(range(n.bit_length()), n.bit_length(), "halving"):
        if product is multiply:
            # Past 2^degree, the height comes from the roots, and doubles at each step.
            limits.require_memory(
                (denominator.height_bits() - len(denominator)) * n // 4, f"the term {short_repr(index)}"
            )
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
    return numerator, denominator


def _second_order(numerator: fmpz_poly, p: int, q: int, n: int) -> fmpz:
    """Return the term n over 1 - px + qx^2, in three squarings a step and one last product.

    With t^2 = pt - q, write t^m = u + vt. Its norm u^2 + puv + qv^2 is q^m, which gives uv without a product.
    """
    if (p, q) == (1, -1) and (shift := _FIBONACCI_SHIFTS.get((numerator[0], numerator[1]))) is not None:
        return fmpz.fib_ui(n + shift)  # type: ignore[arg-type]
    u, v, norm = fmpz(1), fmpz(0), fmpz(1)
    for bit in format(n >> 1, "b"):
        uu = u * u
        vv = v * v
        qvv = q * vv
        uv = (norm - uu - qvv) // p
        u, v = uu - qvv, 2 * uv + p * vv
        norm *= norm
        if bit == "1":
            u, v = -q * v, u + p * v
            norm *= q
    # a(2m + e) = a(m + e) trace(t^m) - q^m a(e), where a and b are the terms e and e + 1.
    a = numerator[0]
    b = numerator[1] + p * a
    if n & 1:
        a, b = b, p * b - q * a
    return (a * u + b * v) * (2 * u + p * v) - norm * a
