"""Raising the precision until a rounding is proved."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from flint import arb, fmpq, fmpz

from .. import limits
from ..arithmetic.balls import GUARD_BITS, bits_of, flint_settings, magnitude
from ..arithmetic.precision import precisions
from ..errors import UndecidedError, short_repr

T = TypeVar("T")

BallOrRational = arb | fmpq


class InsufficientPrecision(Exception):
    """The working precision did not settle a question; try a higher one."""


class Rounded(NamedTuple):
    """A size of about 0.``mantissa`` * 10^(``exponent`` + 1), and whether no other mantissa is nearer."""

    mantissa: fmpz
    exponent: int
    proved: bool


def certify(
    compute: Callable[[int], tuple[list[BallOrRational], T]], digits: int, extra: int = 0
) -> tuple[list[BallOrRational], T]:
    """Run ``compute(bits)`` at rising precision until each of its values rounds to ``digits`` digits.

    ``extra`` is the number of bits that the problem is expected to lose. A rounding that is still open when
    the budget is spent is taken for a tie, and is then right to one unit of the last place.
    """
    limits.require_memory(60 * digits, f"a value of {short_repr(digits)} digits")
    at_a_tie = None
    for bits in precisions(bits_of(digits) + extra, 8 * extra, GUARD_BITS):
        try:
            with flint_settings(prec=bits):
                values, rest = compute(bits)
        except InsufficientPrecision:
            continue
        if all(rounds_one_way(value, digits) for value in values):
            return values, rest
        if all(is_tight(value, digits) for value in values):
            at_a_tie = values, rest
    if at_a_tie is not None:
        return at_a_tie
    raise UndecidedError(
        f"{digits} digits could not be proved with {bits} bits, "
        "as happens at a value that is 0 or undefined; "
        "if it is neither, raise qdec_algebra.limits.DECISION_BITS"
    )


def is_tight(value: BallOrRational, digits: int) -> bool:
    """Whether the enclosure is far narrower than the last of that many digits."""
    if isinstance(value, fmpq):
        return True
    return value.is_finite() and value.rel_accuracy_bits() > bits_of(digits) + 8


def rounds_one_way(value: BallOrRational, digits: int) -> bool:
    """Whether the whole enclosure rounds one way."""
    if isinstance(value, fmpq) or value.is_zero():
        return True
    return is_tight(value, digits) and nearest_digits(value, digits).proved


def nearest_digits(value: BallOrRational, digits: int) -> Rounded:
    """Round the size of a tight enclosure that is not 0 to that many significant digits."""
    exponent = _least_exponent(value)
    ceiling = fmpz(10) ** digits
    while True:
        nearest, proved = _nearest_integer(value, digits - 1 - exponent, digits)
        if nearest < ceiling:
            return Rounded(nearest, exponent, proved)
        # A carry is proved on this finer scale or not at all: on the next one, 9.4 and 9.6 both round to 10.
        if nearest == ceiling:
            return Rounded(ceiling // 10, exponent + 1, proved)
        exponent += 1


def _least_exponent(value: BallOrRational) -> int:
    """Return floor(log10 |value|), or one less."""
    with flint_settings(prec=64):
        size = abs(arb(value))
    with flint_settings(prec=64 + magnitude(size).bit_length()):
        return int((size.log() / arb(10).log()).lower().floor().fmpz())


def _nearest_integer(value: BallOrRational, shift: int, digits: int) -> tuple[fmpz, bool]:
    """Return the integer nearest to |value| * 10^shift, and whether that holds throughout the enclosure.

    A tie goes to the even integer, as in Python.
    """
    if isinstance(value, fmpq):
        exact = abs(value) * fmpq(10) ** shift + fmpq(1, 2)
        return (exact.p - exact.p % 2 if exact.q == 1 else exact.floor()), True
    with flint_settings(prec=max(value.bits(), bits_of(digits)) + GUARD_BITS + shift.bit_length()):
        scaled = abs(value) * arb(10) ** shift + fmpq(1, 2)
        tie = scaled.unique_fmpz()
        if tie is not None:
            return tie - tie % 2, False
        return scaled.mid().floor().fmpz(), not scaled.contains_integer()
