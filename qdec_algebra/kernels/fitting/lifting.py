"""A large linear system over Z[x], solved as power series.

Elimination fills a sparse system with long polynomials. The series take one product of a matrix and a vector
for each term.
"""

import random
from collections import defaultdict
from contextlib import suppress

from flint import fmpq_mat, fmpz, fmpz_mat, fmpz_poly

from ... import limits
from ...arithmetic.polynomials import multiply, terms_of
from ...arithmetic.quotients import rescale_variable
from ...errors import NotRationalError
from ...support.progress import track
from .guessing import guess

# Measured: with fewer unknowns, elimination is as fast.
_MANY_UNKNOWNS = 24
# With a higher degree for each unknown, the series grow too long.
_HIGHEST_MEAN_DEGREE = 12
# The term n is multiplied by the nth power of a denominator, which must be this short.
_SCALE_BITS = 16

#: The entries that are not 0 in each row, as pairs (column, entry).
_SparseRows = list[list[tuple[int, fmpz_poly]]]


def solve_by_series(rows: list[dict[int, fmpz_poly]]) -> tuple[list[fmpz_poly], fmpz_poly] | None:
    """Return what :func:`solve_linear` does, or None if the system does not suit this method.

    The solution is fitted to the first terms, and proved by putting it into the equations.
    """
    size = len(rows)
    # By Cramer's rule, no numerator or denominator has a higher degree.
    degree = sum(max(entry.degree() for entry in row.values()) for row in rows)
    if size < _MANY_UNKNOWNS or degree > _HIGHEST_MEAN_DEGREE * size:
        return None
    constants = fmpz_mat([[row[j][0] if j in row else 0 for j in range(size)] for row in rows])
    if constants.det() == 0:
        return None
    inverse, scale = fmpq_mat(constants).inv().numer_denom()
    if scale.bit_length() > _SCALE_BITS:
        return None
    # With scale * x for x, and the right side times scale, the terms are integers.
    stretch = fmpz_poly([0, scale])
    sparse = [[(j, entry(stretch)) for j, entry in row.items() if j < size] for row in rows]
    right = [row.get(size, fmpz_poly([]))(stretch) * scale for row in rows]
    length = 2 * degree + 8
    series = _series(sparse, right, inverse, scale, length)

    # Nearly every combination of the unknowns has all their poles.
    generator = random.Random(size)
    combination = sum((unknown * generator.getrandbits(30) for unknown in series), fmpz_poly([]))
    with suppress(NotRationalError):
        _, denominator = guess([combination[n] for n in range(length)], 0)
        numerators = [multiply(unknown, denominator, degree + 1) for unknown in series]
        if all(
            sum(entry * numerators[j] for j, entry in row) == side * denominator
            for row, side in zip(sparse, right)
        ):
            *numerators, denominator = rescale_variable([*numerators, denominator * scale], scale)
            return numerators, denominator
    return None


def _series(
    rows: _SparseRows, right: list[fmpz_poly], inverse: fmpz_mat, scale: fmpz, length: int
) -> list[fmpz_poly]:
    """Return the first terms of each unknown. ``inverse``/``scale`` inverts the rows at x = 0."""
    size = len(rows)
    lags = defaultdict(list)
    for i, row in enumerate(rows):
        for j, entry in row:
            for lag, coefficient in terms_of(entry):
                if lag:
                    lags[lag].append((i, j, coefficient))
    terms: list[list[fmpz]] = []
    for n in track(range(length), length, "terms"):
        known = [side[n] for side in right]
        for lag, entries in lags.items():
            if lag <= n:
                earlier = terms[n - lag]
                for i, j, coefficient in entries:
                    known[i] -= coefficient * earlier[j]
        terms.append([term // scale for term in (inverse * fmpz_mat(size, 1, known)).entries()])
        bits = max(term.bit_length() for term in terms[-1])
        limits.require_memory(size * (length - n) * bits // 4, f"the series of {size} unknowns")
    return [fmpz_poly(list(column)) for column in zip(*terms)]
