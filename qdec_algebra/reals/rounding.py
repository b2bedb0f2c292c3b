"""Raising the precision until a rounding is proved."""

from collections.abc import Callable
from typing import TypeVar

from flint import arb, fmpq, fmpz

from .. import limits
from ..arithmetic.balls import flint_settings
from ..errors import UndecidedError, shown

T = TypeVar("T")

Value = arb | fmpq

# With this many spare bits, a rounding that is still open is taken for a tie.
_TIE_BITS = 512


class Imprecise(Exception):
    """The working precision did not settle a question; try a higher one."""


def certify(
    compute: Callable[[int], tuple[list[Value], T]], digits: int, extra: int = 0
) -> tuple[list[Value], T]:
    """Run ``compute(bits)`` at rising precision until each of its values rounds to ``digits`` digits.

    ``extra`` is the number of bits that the problem is expected to lose.
    """
    limits.require_memory(60 * digits, f"a value of {shown(digits)} digits")
    needed, guard = digits * 10 // 3, 64
    while guard <= limits.DECISION_BITS + 8 * extra:
        bits = needed + guard + extra
        try:
            with flint_settings(prec=bits):
                values, rest = compute(bits)
            if all(is_settled(value, digits) for value in values):
                return values, rest
        except Imprecise:
            pass
        guard *= 4
    raise UndecidedError(
        f"{digits} digits could not be proved with {guard // 4} spare bits; raise qdec_algebra.limits.DECISION_BITS"
    )


def is_settled(value: Value, digits: int) -> bool:
    """Whether the whole enclosure rounds one way, or is so tight that it must be taken for a tie."""
    if isinstance(value, fmpq):
        return True
    spare = value.rel_accuracy_bits() - digits * 10 // 3
    return value.is_finite() and spare > 8 and (spare > _TIE_BITS or nearest_digits(value, digits)[2])


def nearest_digits(value: Value, digits: int) -> tuple[fmpz, int, bool]:
    """Return m of that many digits and e with |value| near m * 10^(e - digits + 1), and whether m is proved nearest."""
    with flint_settings(prec=64):
        exponent = int((abs(arb(value)).log() / arb(10).log()).lower().floor().fmpz())
    ceiling = fmpz(10) ** digits
    while True:
        if isinstance(value, fmpq):
            nearest, proved = (abs(value) * fmpq(10) ** (digits - 1 - exponent) + fmpq(1, 2)).floor(), True
        else:
            with flint_settings(prec=max(value.bits(), digits * 10 // 3) + 64):
                scaled = abs(value) * arb(10) ** (digits - 1 - exponent) + fmpq(1, 2)
                nearest, proved = scaled.mid().floor().fmpz(), not scaled.contains_integer()
        if nearest < ceiling:
            return nearest, exponent, proved
        exponent += 1
