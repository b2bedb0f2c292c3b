"""Certified reals among other numbers: what they are compared with, and their arithmetic through mpmath."""

import math

from flint import arb

from .. import limits
from ..arithmetic.balls import as_fraction
from ..errors import InputError, short_repr
from ..hosts import to_sage
from ..hosts.libraries import MpmathNumber, SageObject, library_of
from ..hosts.mpmath_numbers import to_mpf
from ..hosts.values import read
from .enclosure import Enclosure
from .exact import ExactReal
from .origins import Expression, exact_value


def infinite_sign(value: object) -> int:
    """Return 1 or -1 for an infinity of any library, and 0 for anything else."""
    if isinstance(value, float):
        is_infinite = math.isinf(value)
    elif (
        library_of(value) in ("mpmath", "sympy", "sage", "numpy", "decimal")
        and type(value).__name__ != "Integer"
    ):
        is_infinite = _is_infinity(value)
    else:
        is_infinite = False
    if not is_infinite:
        return 0
    return 1 if value > 0 else -1  # type: ignore[operator]


def _is_infinity(value: object) -> bool:
    try:
        return math.isinf(value) and str(value).lstrip("+-").lower() in ("inf", "infinity", "oo")  # type: ignore[arg-type]
    except (TypeError, ValueError, OverflowError):
        return False


def enclosure_of(value: object) -> Enclosure:
    """Return any real number as an enclosure.

    A float of Python or mpmath is the very number that it holds.
    """
    own = getattr(value, "_enclosure", None)
    if isinstance(own, Enclosure):
        return own
    if isinstance(value, float | arb) or hasattr(value, "man_exp") and not callable(value):
        ball = arb(value)  # type: ignore[arg-type]
        if not ball.is_finite():
            raise InputError(f"{short_repr(value)} is not a finite real number; give one")
        if ball.is_exact() and abs(ball.man_exp()[1]) <= limits.REAL_BITS:
            return Enclosure(as_fraction(ball))
        return Enclosure(ball)
    real = ExactReal(read(value), f"the number {short_repr(value)}")
    return Enclosure(exact_value(real, 1), (Expression(real.tree), None))


def for_mpmath(number: Enclosure, bits: int, least: int) -> MpmathNumber:
    """Return what mpmath is to compute with, of ``least`` bits or more.

    Even its difference from a float of ``bits`` bits is right to that precision.
    """
    return to_mpf(number.rounding_proxy(bits, spare=max(bits + 4, least - bits)))


def for_sage(number: Enclosure, field: SageObject) -> SageObject:
    """Return the number in one of Sage's ``RealField``s, rounded as that field asks."""
    bits = int(field.prec())
    point = (
        number.rounding_proxy(bits)
        if field.rounding_mode() == "RNDN"
        else number.directed_rounding_proxy(bits)
    )
    return field(to_sage.rational(as_fraction(point)))
