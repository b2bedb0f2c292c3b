"""A statement to check, and the notation that the sections share."""

from collections.abc import Iterable
from fractions import Fraction
from math import gcd
from typing import Any, NamedTuple

from qdec_algebra import RationalGF

x = RationalGF("x")
#: The values of q at which a general formula is checked.
FRACTIONS = [Fraction(c, d) for c in range(1, 10) for d in range(1, 10) if gcd(c, d) == 1 and c + d <= 11]


class Statement(NamedTuple):
    """Two values that must be equal, or for an erratum as printed must differ."""

    name: str
    ours: Any
    expected: Any
    erratum: bool = False


def powers(exponents: Iterable[int]) -> RationalGF:
    """Return the sum of these powers of x."""
    return sum((x**k for k in exponents), RationalGF(0))


def polynomial(terms: Iterable[tuple[int, Any]]) -> RationalGF:
    """Return the sum of the terms (power, coefficient)."""
    return sum((c * x**k for k, c in terms), RationalGF(0))
