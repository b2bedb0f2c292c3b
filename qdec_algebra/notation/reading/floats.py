"""The fraction that a binary float stands for."""

from flint import fmpq

from ... import limits
from ...arithmetic.numbers import simplest_between
from ..trees import Numeral, Tree


def require_modest_exponent(exponent: int) -> None:
    """Refuse a float whose exact value would be too long to write down."""
    limits.require_at_most(abs(exponent), "REAL_BITS", "the binary exponent of a float", "use a smaller one")


def rounded(value: fmpq, bits: int) -> Tree:
    """Return the simplest fraction that rounds to ``value`` in a binary float of ``bits`` bits."""
    if value.q == 1:
        return Numeral(value)
    size = abs(value)
    half_step = fmpq(2) ** (size.p.bit_length() - size.q.bit_length() - bits)
    lower_gap = half_step / 2 if size.p == 1 else half_step  # floats lie twice as close under a power of two
    simplest = simplest_between(size - lower_gap, size + half_step)
    return Numeral(simplest if value > 0 else -simplest)
