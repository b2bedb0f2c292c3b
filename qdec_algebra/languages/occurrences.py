"""Words by their size and by the occurrences of some patterns, from the cluster method.

Mark any set of occurrences, each with the weight y - 1. The marked ones that lie in no other marked one form
clusters, and an occurrence inside one of those is marked or not, with the weight y in all. See Bassino,
Clément and Nicodème, *Counting occurrences for a finite set of words*, 2012.
"""

from collections.abc import Hashable, Mapping
from itertools import accumulate
from operator import mul

from .. import limits
from ..arithmetic.bivariate import BivariateFraction, Y
from ..arithmetic.quotients import PolyFraction
from ..errors import InputError
from ..kernels.systems import solve
from .automata import require_sizes
from .factors import spelled_patterns


def occurrence_series(patterns: object, weights: Mapping[Hashable, PolyFraction]) -> BivariateFraction:
    """Return the total weight of all words, with a factor y for each occurrence."""
    require_sizes(weights)
    words = sorted({"".join(map(chr, word)) for word in spelled_patterns(patterns, list(weights))})
    if "" in words:
        raise InputError("a pattern is empty, and would occur between any two letters; leave it out")
    limits.require_at_most(len(words), "SYSTEM_SIZE", "the number of patterns", "give fewer")
    limits.require_at_most(sum(map(len, words)), "BIVARIATE_DEGREE", "the patterns' length", "shorten them")
    letters = list(map(BivariateFraction.in_x, weights.values()))
    zero = BivariateFraction.of(0)

    # The clusters that end in a word are that word alone, or any cluster that it overlaps and extends.
    equations = []
    for word in words:
        extensions = _extensions(word, words, letters)
        overlaps = [
            sum((extensions[k] for k in range(1, min(len(last), len(word))) if last.endswith(word[:k])), zero)
            for last in words
        ]
        row = [int(last == word) - overlap for last, overlap in zip(words, overlaps)]
        equations.append(dict(enumerate([*row, extensions[0]])))
    clusters = zero
    if words:
        numerators, determinant = solve(BivariateFraction, equations)
        clusters = BivariateFraction.total(numerators) / determinant
    return 1 / (1 - sum(letters, zero) - clusters)


def _extensions(word: str, words: list[str], letters: list[BivariateFraction]) -> list[BivariateFraction]:
    """Return, for each k, what a marked word adds to a cluster that ends in its first k letters."""
    endings = [sum(word.endswith(other, 0, k + 1) for other in words) for k in range(len(word))]
    endings[-1] -= 1  # the word itself
    steps = [letters[ord(letter)] * Y**count for letter, count in zip(word, endings)]
    return list(accumulate(reversed(steps), mul, initial=Y - 1))[:0:-1]
