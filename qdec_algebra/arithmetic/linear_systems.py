"""Linear systems over a ring of polynomials, solved without fractions."""

from typing import TypeVar

from flint import fmpz_mpoly, fmpz_poly

from ..support.progress import track

Poly = TypeVar("Poly", fmpz_poly, fmpz_mpoly)


class Singular(Exception):
    """The determinant is 0. The argument is the number of the first unknown that nothing fixes."""


def solve_linear(rows: list[list[Poly]]) -> tuple[list[Poly], Poly]:
    """Return the numerators and the common denominator of the solution. Each row ends in its right side.

    It is Bareiss's elimination: each entry is a minor of the system, so every division is exact.

    >>> x = fmpz_poly([0, 1])
    >>> solve_linear([[1 - x, -x, x**0], [-x, x**0, 0 * x]])
    ([1, x], (-1)*x^2 + (-1)*x + 1)
    """
    size = len(rows)
    rows = [list(row) for row in rows]
    previous = rows[0][0] ** 0
    for k in track(range(size), size, "unknowns"):
        candidates = [i for i in range(k, size) if rows[i][k]]
        if not candidates:
            raise Singular(k)
        shortest = min(candidates, key=lambda i: len(rows[i][k]))
        rows[k], rows[shortest] = rows[shortest], rows[k]
        pivot_row = rows[k]
        pivot = pivot_row[k]
        for row in rows[k + 1 :]:
            for j in range(k + 1, size + 1):
                if row[j] or row[k] and pivot_row[j]:
                    row[j] = (row[j] * pivot - row[k] * pivot_row[j]) / previous
        previous = pivot

    numerators = [previous] * size
    for k in reversed(range(size)):
        total = previous * rows[k][size]
        for j in range(k + 1, size):
            total -= rows[k][j] * numerators[j]
        numerators[k] = total / rows[k][k]
    return numerators, previous
