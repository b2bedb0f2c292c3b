"""Words by the occurrences of some patterns, by the cluster method of Goulden and Jackson.

Mark any set of occurrences, each with the weight y - 1. The marked ones that lie in no other marked one form
clusters, and an occurrence inside one of those is marked or not, with the weight y in all. See Bassino,
Clément and Nicodème, *Counting occurrences for a finite set of words*, 2012.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import Generic

from ..arithmetic.fields import Q
from ..arithmetic.polynomials import monomial
from ..arithmetic.quotients import PolyFraction
from ..kernels.fitting.system_routes import solve
from ..support.borders import longest_borders


def overlaps(first: str, second: str) -> Iterator[int]:
    """Yield each length at which a proper end of ``first`` is a proper start of ``second``.

    Those are the borders of ``second`` + ``first``.
    """
    borders = longest_borders([*second[:-1], None, *first[1:]])
    length = borders[-1]
    while length:
        yield length
        length = borders[length]


def sizes_of(weights: Sequence[PolyFraction]) -> list[int] | None:
    """Return the exponents, if each weight is a power of x."""
    sizes = [max(numerator.degree(), 0) for numerator, _ in weights]
    return sizes if all(f == (monomial(size), 1) for f, size in zip(weights, sizes)) else None


def cluster_series(words: list[str], weights: Sequence[PolyFraction], y: Q) -> Q:
    """Return the total weight of all words, with the factor ``y`` for each occurrence.

    The code point of a letter is the place of its weight. ``y`` is the second variable, or else 0, and then
    no pattern may hold another.
    """
    field = type(y)
    # The clusters that end in a word are that word alone, or any cluster that it overlaps and extends.
    equations = []
    for i, word in enumerate(words):
        extensions = _Extensions(word, words, weights, y)
        row = {j: -extensions.after(overlaps(last, word)) for j, last in enumerate(words)}
        row[i] += 1
        row[len(words)] = extensions.after([0])
        equations.append(row)
    total = field.total(list(map(field.in_x, weights)))
    if words:
        numerators, denominator = solve(field, equations)
        total += field.total(numerators) / denominator
    return 1 / (1 - total)


class _Extensions(Generic[Q]):
    """What a marked word adds to a cluster that ends in its first letters."""

    def __init__(self, word: str, words: list[str], weights: Sequence[PolyFraction], y: Q) -> None:
        self._y = y
        self._weights = [weights[ord(letter)] for letter in word]
        # The occurrences that end at each letter, other than the word itself.
        self._endings = [0] * len(word)
        for other in words:
            start = word.find(other) if other != word else -1
            while start >= 0:
                self._endings[start + len(other) - 1] += 1
                start = word.find(other, start + 1)
        self._exponents: list[tuple[int, int]] | None = None
        if (sizes := sizes_of(weights)) is not None:
            in_x = accumulate(sizes[ord(letter)] for letter in reversed(word))
            self._exponents = list(zip(in_x, accumulate(reversed(self._endings))))[::-1]

    def after(self, lengths: Iterable[int]) -> Q:
        """Return the sum of the weights of the rest of the word, after each of these numbers of letters."""
        y = self._y
        chosen = set(lengths)
        if not chosen:
            return y.of(0)
        if self._exponents is not None:
            return (y - 1) * y.polynomial(Counter(self._exponents[k] for k in chosen))
        total = y.of(0)
        for k in range(min(chosen), len(self._weights)):  # Horner's rule
            total = (total + int(k in chosen)) * y.in_x(self._weights[k]) * y ** self._endings[k]
        return (y - 1) * total
