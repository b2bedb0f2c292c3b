"""The terms that sequences keep, so that a loop over ``[n]`` costs little more than one slice.

All the windows of a process share one budget, and the oldest is emptied first.
"""

import threading
import weakref
from bisect import bisect_right
from collections import OrderedDict
from collections.abc import Callable, Sequence
from itertools import islice
from typing import NamedTuple

from ..arithmetic.numbers import Number
from ..kernels import costs
from ..kernels.pending_terms import Terms

#: The bytes of all windows together. One may take half of them, so that a loop can read two sequences.
MOST_BYTES = 1 << 26
# Two requests that are this close are steps of a loop.
_SHORT_STEP = 16
# Fewer scattered requests than this take too little time to be worth any memory.
_MANY_REQUESTS = 8
# The requests that an emptied window lets pass, so that sequences do not empty one another in turn.
_PAUSE = 32


class KeptTerms(NamedTuple):
    """The terms from the index ``first`` to before ``stop``."""

    first: int = 0
    stop: int = 0
    terms: Sequence[Number | int] = ()


class Window:
    """The terms that one sequence keeps for one modulus, and the requests that they could not answer.

    A stretch never changes. A thread that needs other terms makes a new one, so reading needs no lock.
    """

    __slots__ = ("__weakref__", "_furthest_miss", "_last_miss", "_misses", "_pause", "_spent", "stretch")

    def __init__(self) -> None:
        self.stretch = KeptTerms()
        self._last_miss = 0
        self._forget_misses(pause=0)

    def _forget_misses(self, pause: int) -> None:
        self._misses = 0
        self._furthest_miss = 0
        #: What the single terms have cost, as a number of terms in a row.
        self._spent = 0
        self._pause = pause

    def note_miss(self, n: int, cost: int) -> None:
        """Note a request that a single term has to answer, at the cost of so many terms in a row."""
        if self._misses and n == self._last_miss:
            return
        self._misses += 1
        self._spent += cost
        self._last_miss = n
        self._furthest_miss = max(self._furthest_miss, n)

    def empty(self) -> None:
        """Give up the terms."""
        self.stretch = KeptTerms()
        self._forget_misses(_PAUSE)

    def _is_paid_for(self, n: int) -> bool:
        # A window may double, since the earlier ones have then cost as much as the next.
        return n <= self._spent + 2 * self.stretch.stop

    def is_worth_moving(self, n: int) -> bool:
        """Whether the single terms so far have cost as much as the terms up to n would."""
        if self._misses < self._pause or not self._is_paid_for(n):
            return False
        return (
            self._is_a_step(n) or self.stretch.stop > 0 or self._spent >= _MANY_REQUESTS * costs.SINGLE_TERM
        )

    def move(self, n: int, term_bytes: Callable[[int], int], first_terms: Callable[[int], Terms]) -> None:
        """Keep the term n and those that are likely to be asked for next, if there is room."""
        last = max(n, self._furthest_miss) if self._is_paid_for(self._furthest_miss) else n
        # Each stretch starts again from the term 0. For a cost that is quadratic, these steps waste least.
        wanted = last + 1 + min(3 * last + 80, max(last // 2, 400))
        least, most = term_bytes(0), term_bytes(wanted)

        def size(first: int, stop: int) -> int:
            """The terms grow in proportion to their index."""
            return (stop - first) * (least + (most - least) * (first + stop) // (2 * wanted))

        first = 0
        stop = bisect_right(range(wanted + 1), MOST_BYTES // 2, key=lambda stop: size(0, stop)) - 1
        room = MOST_BYTES // 2 // most
        has_many_misses = self._misses >= _MANY_REQUESTS
        is_in_a_loop = n == self.stretch.stop or has_many_misses and self._is_a_step(n)
        if n < stop:
            terms = first_terms(stop).kept()
        elif room >= _MANY_REQUESTS and is_in_a_loop:
            is_falling = self._misses > 0 and n < self._last_miss
            first = max(n + 1 - room, 0) if is_falling else n
            stop = min(first + room, wanted)
            terms = tuple(islice(first_terms(stop).numbers(), first, None))
        else:
            if has_many_misses:  # the sizes take long to estimate, so do not try at each request
                self._forget_misses(_PAUSE)
            return
        self._forget_misses(pause=0)
        _BUDGET.fill(self, KeptTerms(first, stop, terms), size(first, stop))

    def _is_a_step(self, n: int) -> bool:
        return self._misses > 0 and 0 < abs(n - self._last_miss) <= _SHORT_STEP


class _Budget:
    """The bytes of each window, oldest first. A window still dies with its sequence."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._sizes: OrderedDict[weakref.ref[Window], int] = OrderedDict()
        self._total = 0

    def fill(self, window: Window, stretch: KeptTerms, size: int) -> None:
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
