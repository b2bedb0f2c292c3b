"""The leading digits of a term that may be too long to compute."""

from contextlib import suppress

from flint import arb, fmpq, fmpz

from ..arithmetic.balls import as_fmpq, flint_settings, magnitude
from ..errors import LimitError, short_repr
from ..reals.decimals import decimal_text
from ..reals.rounding import BallOrRational, nearest_digits, rounds_one_way
from ..support.arguments import integer
from .infinite import InfiniteSequence, last_term_bits
from .rational import RationalGF

# Up to this index, or this product of the index and the bits, the term itself is as quick as the proof.
_QUICK_INDEX = 1000
_QUICK_WORK = 2 * 10**8
_AFFORDABLE_INDEX = 10**6


def approximate_term(sequence: InfiniteSequence, n: int, digits: int) -> tuple[str, int | None]:
    """Return a(n) correctly rounded, and the number of digits before its point if that is proved.

    >>> approximate_term(RationalGF("x/(1-x-x^2)"), 10**12, 8)
    ('4.2584227e+208987640249', 208987640250)
    """
    n = integer(n, "the index n", 0)
    digits = integer(digits, "digits", 1)
    value: BallOrRational | None = None
    if n > _QUICK_INDEX and (n > _AFFORDABLE_INDEX or n * last_term_bits(sequence, n) > _QUICK_WORK):
        value = _from_the_expansion(sequence, n, digits)
    if value is None and n > _AFFORDABLE_INDEX and isinstance(sequence, RationalGF):
        # The leading terms may cancel on this residue class, which then has leading terms of its own.
        step = _period_of_the_leading_terms(sequence)
        if step > 1:
            return approximate_term(sequence.multisection(step, n % step), n // step, digits)
    if value is None:
        try:
            value = as_fmpq(sequence.coefficient(n))
        except LimitError as error:
            raise LimitError(
                f"the poles do not prove {short_repr(digits)} digits of this term, and {error}"
            ) from None
    length = _length(value)
    if length is None and isinstance(value, arb) and value.abs_upper() >= 1 and n <= _AFFORDABLE_INDEX:
        # The ball holds a power of ten, and only the term itself tells on which side it lies.
        with suppress(LimitError):
            length = _length(as_fmpq(sequence.coefficient(n)))
    if isinstance(value, fmpq) and value.q == 1 and (length or 0) <= digits:
        return str(value), length
    return decimal_text(value, digits), length


def _period_of_the_leading_terms(f: RationalGF) -> int:
    _, stride = f.denom().deflation()
    if stride > 1:
        return int(stride)
    with suppress(LimitError):
        return f.asymptotics(1).period or 1
    return 1


def _from_the_expansion(sequence: InfiniteSequence, n: int, digits: int) -> arb | None:
    for spare in (10, 100):
        try:
            ball = sequence.expansion(1, digits + spare).enclose(n)
        except LimitError:
            return None
        if rounds_one_way(ball, digits):
            return ball
    return None


def _length(value: BallOrRational) -> int | None:
    if isinstance(value, fmpq):
        whole = abs(value).floor()
        if whole == 0:
            return None
        exponent = nearest_digits(fmpq(whole), 1).exponent  # that of the number, or one more after a carry
        return exponent + (whole >= fmpz(10) ** exponent)
    if not value.abs_lower() >= 1:
        return None
    with flint_settings(prec=value.bits() + magnitude(value).bit_length() + 64):
        exponent_ball = (abs(value).log() / arb(10).log()).floor().unique_fmpz()
    return None if exponent_ball is None else int(exponent_ball) + 1
