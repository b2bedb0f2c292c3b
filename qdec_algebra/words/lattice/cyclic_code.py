"""A cyclic order of the words in which neighbours differ in at most two letters.

Z_n lists the words of length n with no leading 1, from 0^n to 0^(n-1) 1. After 0^n come the sublists
0^(n-r-b) 1^b Z_r, for falling r, with b rising where r is odd and falling where it is even. Those of more
than one word alternate in direction, and the last of them is reversed. The ends of a sublist differ in the
last letter alone, and the first words of two neighbours in at most two letters.
"""

from collections.abc import Iterator
from itertools import accumulate, chain
from typing import NamedTuple

from ... import limits
from ...errors import short_repr
from .rule import FactorRule

# Lists of tails are kept while they have at most this many words and letters.
_MOST_KEPT_WORDS = 200
_MOST_KEPT_LETTERS = 64


class _Sublist(NamedTuple):
    """The words 0^zeros 1^ones Z_rest, perhaps in reverse."""

    zeros: int
    ones: int
    rest: int
    is_reversed: bool


class CyclicCode:
    """The order on the words that obey one rule."""

    def __init__(self, rule: FactorRule) -> None:
        limits.require_memory(300 * rule.n, f"a Gray code on {short_repr(rule.n)} letters")
        self._n = rule.n
        #: The least length at which Z has more than one word.
        self._shortest = rule.zeros(1) + 1
        self._most_ones = list(map(rule.max_ones_in_length, range(rule.n + 1)))
        #: The number of prime factors of at most each length.
        self._factors = list(accumulate(self._most_ones))
        self._kept: list[list[str]] = []
        for length in range(min(rule.n // 2, _MOST_KEPT_LETTERS) + 1):
            if self._kept and len(self._kept[-1]) > _MOST_KEPT_WORDS:
                break
            self._kept.append(list(self._words(self._sublists(length, False))))

    def __iter__(self) -> Iterator[str]:
        """Go out through the sublists 1^m Z_(n-m) with even m, and come back through those with odd m."""
        return self._words(chain(self._leading_ones(0), reversed(list(self._leading_ones(1, True)))))

    def _leading_ones(self, parity: int, is_reversed: bool = False) -> Iterator[_Sublist]:
        last_long = self._n - self._shortest
        for ones in range(parity, self._n + 1, 2):
            later = max(last_long - ones, 0) // 2
            yield _Sublist(0, ones, self._n - ones, (later % 2 == 0) != is_reversed)

    def _sublists(self, length: int, is_reversed: bool) -> Iterator[_Sublist]:
        """Yield the sublists of Z, of which the word of zeros is one."""
        zeros = _Sublist(length, 0, 0, False)
        if not is_reversed:
            yield zeros
        longest = length - self._shortest
        # A sublist is reversed in Z if an even number of long ones follow it.
        long_sublists = self._factors[max(longest, 0)]
        turns = not is_reversed and long_sublists % 2 == 1
        for rest in range(longest + 1) if is_reversed else range(longest, -1, -1):
            counts = range(1, self._most_ones[length - rest] + 1)
            for ones in counts if (rest % 2 == 1) != is_reversed else reversed(counts):
                yield _Sublist(length - rest - ones, ones, rest, turns)
                if rest >= self._shortest:
                    turns = not turns
        if is_reversed:
            yield zeros

    def _words(self, sublists: Iterator[_Sublist]) -> Iterator[str]:
        """The stack holds where each list starts. All before that is in the latest word."""
        word = ""
        stack = [(0, sublists)]
        while stack:
            start, sublists = stack[-1]
            for zeros, ones, rest, is_reversed in sublists:
                word = word[:start] + "0" * zeros + "1" * ones
                if rest < self._shortest:
                    yield word + "0" * rest
                elif rest < len(self._kept):
                    tails = self._kept[rest]
                    yield from map(word.__add__, reversed(tails) if is_reversed else tails)
                else:
                    stack.append((len(word), self._sublists(rest, is_reversed)))
                    break
            else:
                stack.pop()
