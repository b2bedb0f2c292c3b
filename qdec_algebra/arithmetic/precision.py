"""The one schedule by which precision rises."""

from collections.abc import Iterator

from .. import limits
from .balls import digits_of


def precisions(start: int, extra: int = 0, spare: int = 32) -> Iterator[int]:
    """Yield ``start`` bits and ever more spare ones, until ``limits.DECISION_BITS`` + ``extra`` are spent."""
    limits.require_memory(20 * start, f"a number of {digits_of(start)} digits")
    budget = limits.DECISION_BITS + extra
    while spare < budget:
        yield start + spare
        spare = max(4 * spare, 128)
    yield start + budget
