"""The terms that a sequence keeps, so that a loop over ``[n]`` costs little more than one slice.

A window never changes. A thread that needs other terms makes a new one, so no lock is needed.
"""

from collections.abc import Callable, Sequence
from itertools import islice
from typing import NamedTuple

from ..arithmetic.numbers import Number
from ..kernels.terms import Terms

# Measured: one term alone costs about as much as this many in a row.
SINGLE_TERM_COST = 2000
#: A sequence keeps about this many bytes of terms at most.
MOST_BYTES = 1 << 26
# Where the terms are too large to keep from the start, wait for this many requests before making them all.
_PATIENCE = 8


class Window(NamedTuple):
    """The terms from the index ``first`` on, and the requests since then that they could not answer."""

    modulus: int | None = None
    first: int = 0
    stop: int = 0
    terms: Sequence[Number | int] = ()
    misses: int = 0
    last_miss: int = -1

    def after_miss(self, n: int) -> "Window":
        """Return the same terms, with one more request noted."""
        return Window(self.modulus, self.first, self.stop, self.terms, self.misses + 1, n)

    def is_worth_moving(self, n: int) -> bool:
        """Whether the single terms that were asked for have cost as much as all the terms up to n would."""
        paid = self.misses * SINGLE_TERM_COST + 2 * self.stop
        return paid > 0 and n <= paid and n != self.last_miss

    def moved(
        self, n: int, term_bytes: Callable[[int], int], first_terms: Callable[[int], Terms]
    ) -> "Window | None":
        """Return a window that holds the term n and those that a loop asks for next, if there is room."""
        # Each window starts again from the term 0. For a cost that is quadratic, these steps waste least.
        stop = n + 1 + min(3 * n + 80, max(n // 2, 400))
        room = MOST_BYTES // term_bytes(stop)
        if stop <= room:
            return Window(self.modulus, 0, stop, first_terms(stop).kept())
        if room < _PATIENCE or not (n == self.stop or self.misses >= _PATIENCE):
            return None
        first = max(n + 1 - room, 0) if n < self.last_miss else n
        stop = min(first + room, stop)
        return Window(self.modulus, first, stop, tuple(islice(first_terms(stop).numbers(), first, None)))
