"""The rule that the words of one length obey, and what it means for single words."""

import re

from ...errors import InputError, short_repr
from ...hosts.arrays import as_lists
from ..slope import Slope

#: A run of zeros with the ones after it.
FACTOR = re.compile("(0+)(1*)")


class FactorRule:
    """Which factors 0^a 1^b a word of length ``n`` may hold."""

    def __init__(self, slope: Slope, n: int) -> None:
        self.n = n
        rational = slope.up_to(n)
        self._line = rational.line if rational.value else None

    def max_ones(self, zeros: int) -> int:
        """Return the most ones that may follow that many zeros; leading ones are free."""
        if zeros == 0:
            return self.n
        return self._line.max_ones(zeros) if self._line else 0

    def zeros(self, ones: int) -> int:
        """Return the fewest zeros, at least 1, that may precede that many ones."""
        if ones == 0:
            return 1
        return self._line.zeros(ones) if self._line else self.n + 1

    def max_ones_in_length(self, length: int) -> int:
        """Return the most ones that a factor of that length may hold."""
        return self._line.max_ones_in_length(length) if self._line else 0

    def closure(self, word: str) -> str:
        """Return the least word of the lattice above any binary word.

        A factor with too many ones can only be mended upwards by turning its zeros to ones. That joins it to
        the factor before it, which may then have too many.
        """
        factors = [(0, self.n - len(word.lstrip("1")))]
        for zeros, ones in FACTOR.findall(word):
            a, b = len(zeros), len(ones)
            while b > self.max_ones(a):
                a_before, b_before = factors.pop()
                b += b_before + a
                a = a_before
            factors.append((a, b))
        return "".join("0" * a + "1" * b for a, b in factors)

    def raised_windows(self, word: str) -> list[range]:
        """Return, for each upper cover, the letters that it turns to 1. The cases are those of the manual."""
        windows = []
        slack = self.n  # the ones that could be added to the factor before
        for match in FACTOR.finditer(word):
            start = match.start()
            a, b = len(match[1]), len(match[2])
            places = set(range(self.zeros(1), a - self.zeros(b)))  # inside the run
            if slack and (b == 0 or a > self.zeros(b)):
                places.add(0)
            if a > self.zeros(b + 1):
                places.add(a - 1)
            windows += [range(start + place, start + place + 1) for place in places]
            if b and a == self.zeros(b) and slack >= a + b:  # the whole run
                windows.append(range(start, start + a))
            slack = self.max_ones(a) - b
        return windows

    def cleared_windows(self, word: str) -> list[range]:
        """Return, from left to right, for each lower cover the letters that it turns to 0."""
        windows: list[range] = []
        for match in re.finditer("1+", word):
            start, end = match.span()
            in_factor = []
            # After zeros, a window at the very start would only lengthen them, and one letter does that.
            earliest = start + 1 if start else 0
            for ones in range(end - start):
                cut = end - ones - self.zeros(ones)
                if cut < earliest:
                    break
                in_factor.append(range(cut, end - ones))
            if start:
                in_factor.append(range(start, start + 1))
            windows += reversed(in_factor)
        return windows


def filled(word: str, window: range, letter: str) -> str:
    """Return the word with that letter throughout the window."""
    return word[: window.start] + letter * len(window) + word[window.stop :]


def binary_word(word: object) -> str:
    """Return text, a list, a tuple or a vector of 0 and 1 as text."""
    if not isinstance(word, str):
        word = as_lists(word)
    if isinstance(word, list | tuple) and all(letter in (0, 1) for letter in word):
        word = "".join("1" if letter else "0" for letter in word)
    if not isinstance(word, str) or word.strip("01"):
        raise InputError(f"{short_repr(word)} is not a binary word; give letters that are each 0 or 1")
    return word
