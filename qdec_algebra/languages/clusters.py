"""Words by the occurrences of a few long patterns, by the cluster method of Goulden and Jackson."""

from collections.abc import Iterator
from itertools import accumulate

from flint import fmpz_poly

from ..arithmetic.linear_systems import solve_linear
from ..arithmetic.polynomials import from_terms, monomial
from ..arithmetic.quotients import PolyFraction


def overlaps(first: str, second: str) -> Iterator[int]:
    """Yield each length at which a proper end of ``first`` is a proper start of ``second``.

    Those are the borders of ``second`` + ``first``, which Knuth, Morris and Pratt find in linear time.
    """
    text = [*second[:-1], None, *first[1:]]
    borders = [0] * len(text)
    for end in range(1, len(text)):
        length = borders[end - 1]
        while length and text[end] != text[length]:
            length = borders[length - 1]
        borders[end] = length + (text[end] == text[length])
    length = borders[-1]
    while length:
        yield length
        length = borders[length - 1]


def avoiding_by_clusters(patterns: list[list[int]], sizes: list[int]) -> PolyFraction:
    """Return the series of the words without the patterns, where the letter k has the weight x^sizes[k]."""
    words = sorted({"".join(map(chr, pattern)) for pattern in patterns})
    minimal = [word for word in words if not any(other in word for other in words if other != word)]
    rows = []
    for last in minimal:
        # The size of what follows each start of ``last``.
        rest = list(accumulate(sizes[ord(letter)] for letter in reversed(last)))[::-1]
        # A cluster that ends in ``last`` is that word alone, or a shorter cluster that it overlaps.
        row = [
            from_terms(((rest[length], 1) for length in overlaps(earlier, last)), rest[0])
            + int(earlier == last)
            for earlier in minimal
        ]
        rows.append(dict(enumerate([*row, -monomial(rest[0])])))
    clusters, determinant = solve_linear(rows)
    letters = from_terms(((size, 1) for size in sizes), max(sizes) + 1)
    return determinant, determinant * (1 - letters) - sum(clusters, fmpz_poly([]))
