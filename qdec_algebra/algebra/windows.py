"""The terms that sequences keep, so that a loop over ``[n]`` costs little more than one slice.

All the windows of a process share one budget, and the oldest is emptied first.
"""

import threading
import weakref
from collections import OrderedDict
from collections.abc import Callable, Sequence
from itertools import islice
from typing import NamedTuple

from ..arithmetic.numbers import Number
from ..kernels.far_runs import SINGLE_TERM_COST
from ..kernels.terms import Terms

#: The bytes of all windows together. One may take half of them, so that a loop can read two sequences.
MOST_BYTES = 1 << 26
# Two requests that are this close are steps of a loop.
_SHORT_STEP = 16
# So are this many requests, if on average they are no further apart than a long step.
_MANY_REQUESTS = 8
_LONG_STEP = 250
# The requests that an emptied window lets pass, so that sequences do not empty one another in turn.
_PAUSE = 32


class Stretch(NamedTuple):
    """The terms from the index ``first`` to before ``stop``."""

    first: int = 0
    stop: int = 0
    terms: Sequence[Number | int] = ()


class Window:
    """The terms that one sequence keeps for one modulus, and the requests that they could not answer.

    A stretch never changes. A thread that needs other terms makes a new one, so reading needs no lock.
    """

    __slots__ = ("__weakref__", "_last_miss", "_misses", "_pause", "stretch")

    def __init__(self) -> None:
        self.stretch = Stretch()
        self._misses = 0
        self._last_miss = 0
        self._pause = 0

    def note_miss(self, n: int) -> None:
        """Note a request that a single term has to answer."""
        self._misses += 1
        self._last_miss = n

    def empty(self) -> None:
        """Give up the terms."""
        self.stretch = Stretch()
        self._misses = 0
        self._pause = _PAUSE

    def is_worth_moving(self, n: int) -> bool:
        """Whether the request belongs to a loop that has cost as much as the terms up to n would."""
        if self._misses < self._pause or not self._is_in_a_loop(n):
            return False
        spent_on_single_terms = self._misses * SINGLE_TERM_COST
        # A window may double, since the earlier ones have then cost as much as the next.
        return n <= spent_on_single_terms + 2 * self.stretch.stop

    def _is_in_a_loop(self, n: int) -> bool:
        first, stop, terms = self.stretch
        if terms and first - _LONG_STEP <= n < stop + _LONG_STEP:
            return True
        if not self._misses or n == self._last_miss:
            return False
        if abs(n - self._last_miss) <= _SHORT_STEP:
            return True
        return self._misses >= _MANY_REQUESTS and n <= self._misses * _LONG_STEP

    def move(self, n: int, term_bytes: Callable[[int], int], first_terms: Callable[[int], Terms]) -> None:
        """Keep the term n and those that a loop asks for next, if there is room."""
        # Each stretch starts again from the term 0. For a cost that is quadratic, these steps waste least.
        stop = n + 1 + min(3 * n + 80, max(n // 2, 400))
        each = term_bytes(stop)
        room = MOST_BYTES // 2 // each
        if stop <= room:
            stretch = Stretch(0, stop, first_terms(stop).kept())
        elif room >= _MANY_REQUESTS and (n == self.stretch.stop or self._misses >= _MANY_REQUESTS):
            is_falling = self._misses > 0 and n < self._last_miss
            first = max(n + 1 - room, 0) if is_falling else n
            stop = min(first + room, stop)
            stretch = Stretch(first, stop, tuple(islice(first_terms(stop).numbers(), first, None)))
        else:
            return
        self._misses = 0
        self._pause = 0
        _BUDGET.fill(self, stretch, each * len(stretch.terms))


class _Budget:
    """The bytes of each window, oldest first. A window still dies with its sequence."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._sizes: OrderedDict[weakref.ref[Window], int] = OrderedDict()
        self._total = 0

    def fill(self, window: Window, stretch: Stretch, size: int) -> None:
        """Put terms of that size into a window, and empty as many others as that needs."""
        with self._lock:
            key = weakref.ref(window)
            self._total += size - self._sizes.pop(key, 0)
            while self._sizes and self._total > MOST_BYTES:
                oldest, freed = self._sizes.popitem(last=False)
                self._total -= freed
                if (other := oldest()) is not None:
                    other.empty()
            self._sizes[key] = size
            window.stretch = stretch


_BUDGET = _Budget()
