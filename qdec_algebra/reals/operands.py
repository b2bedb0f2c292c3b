"""Certified reals among other numbers: what they are compared with, and their arithmetic through mpmath."""

from typing import cast

from flint import arb

from .. import limits
from ..arithmetic.balls import as_fraction
from ..errors import InputError, short_repr
from ..hosts.libraries import MpmathNumber, SageObject
from ..hosts.mpmath_numbers import to_mpf
from ..hosts.sage import to_sage
from ..hosts.values import read
from .enclosure import Enclosure
from .exact import ExactReal
from .origins import Expression, Origin, exact_value


def enclosure_of(value: object) -> Enclosure:
    """Return any real number as an enclosure.

    A float of Python or mpmath is the very number that it holds.
    """
    if hasattr(value, "_enclosure_"):  # a certified real
        return cast(Enclosure, value._enclosure_())
    if isinstance(value, float | arb) or hasattr(value, "man_exp") and not callable(value):
        ball = arb(value)  # type: ignore[arg-type]
        if not ball.is_finite():
            raise InputError(f"{short_repr(value)} is not a finite real number; give one")
        if ball.is_exact() and abs(ball.man_exp()[1]) <= limits.REAL_BITS:
            return Enclosure(as_fraction(ball))
        return Enclosure(ball)
    real = ExactReal(read(value), f"the number {short_repr(value)}")
    return Enclosure(exact_value(real, 1), Origin(Expression(real.tree)))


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
