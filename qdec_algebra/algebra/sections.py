"""Operations that pick, move or multiply terms, done in integers on quotients of polynomials."""

import math
from collections.abc import Callable, Sequence
from itertools import islice

from flint import fmpq_poly, fmpz_poly

from .. import limits
from ..errors import shown
from ..notation.plain import Number
from .expansion import expand, term
from .formula import Pair
from .polynomials import from_terms, multiply, terms_of
from .power_sums import root_powers, root_products


def moved(f: Pair, c: int, stride: int, position: Callable[[int], int]) -> Pair:
    """Return the sum of a(n) x^position(n), where ``position`` rises and position(n + c) = position(n) + stride.

    Over a denominator that is a polynomial in x^c, moving the terms of the numerator moves those of the series.
    """
    numerator, denominator = f
    what = f"a transform of period {shown(stride)}"
    limits.require_memory(64 * stride * denominator.degree(), what)
    if denominator.degree() == 0:
        above, powers = numerator, denominator
    else:
        powers = root_powers(denominator, c)
        limits.require_memory(c * denominator.degree() * (powers.height_bits() + 64), what)
        above = multiply(numerator, powers.inflate(c) / denominator)
    below = powers.inflate(stride) if powers.degree() else powers
    return from_terms(((position(n), a) for n, a in terms_of(above)), position(len(above)) + 1), below


def holds_from(f: Pair) -> int:
    """Return the index from which the terms obey the recurrence of the denominator."""
    return max(f[1].degree(), len(f[0]))


def from_first_terms(terms: Sequence[Number], denominator: fmpz_poly) -> Pair:
    """Return the series that starts with ``terms`` and goes on by the recurrence of ``denominator``."""
    head = fmpq_poly(list(terms))
    return multiply(head.numer(), denominator, len(terms)), denominator * head.denom()


def multisection(f: Pair, m: int, r: int) -> Pair:
    """Return the series of a(mn + r)."""
    denominator = root_powers(f[1], m)
    count = denominator.degree() + max(0, -((r + f[1].degree() - len(f[0])) // m))
    if m + r > 1000:
        return from_first_terms([term(*f, m * n + r, None) for n in range(count)], denominator)
    length = m * count + r
    return from_first_terms(list(islice(expand(*f, length + 1), r, length, m)), denominator)


def hadamard(f: Pair, g: Pair) -> Pair:
    """Return the series of a(n) b(n)."""
    denominator = root_products(f[1], g[1]) if f[1].degree() and g[1].degree() else fmpz_poly([1])
    count = denominator.degree() + max(0, *(len(above) - below.degree() for above, below in (f, g)))
    pairs = islice(zip(expand(*f, count + 1), expand(*g, count + 1)), count)
    return from_first_terms([a * b for a, b in pairs], denominator)


def floors(a: int, b: int, c: int) -> Pair:
    """Return the series of floor((an + c)/b), whose differences repeat with period b/gcd(a, b)."""
    period = abs(b) // math.gcd(a, b)
    limits.require_memory(200 * period, f"a floor series of period {shown(period)}")
    denominator = from_terms([(0, 1), (period, -1)], period + 1) * fmpz_poly([1, -1])
    return multiply(fmpz_poly([(a * n + c) // b for n in range(period + 1)]), denominator, period + 1), denominator
