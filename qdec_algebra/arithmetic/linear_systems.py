"""Linear systems over a ring of polynomials, solved without fractions."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import TypeVar

from flint import fmpz_mpoly, fmpz_poly

from ..support.progress import track

Poly = TypeVar("Poly", fmpz_poly, fmpz_mpoly)


class Singular(Exception):
    """The determinant is 0. The argument is the number of the first unknown that nothing fixes."""


def solve_linear(equations: Sequence[Mapping[int, Poly]]) -> tuple[list[Poly], Poly]:
    """Return the numerators and the common denominator of the solution.

    Each equation has the coefficient of each unknown under its number, and its right side under the next.
    It is Bareiss's elimination: each entry is a minor of the system, so every division is exact.

    >>> x = fmpz_poly([0, 1])
    >>> solve_linear([{0: 1 - x, 1: -x, 2: x**0}, {0: -x, 1: x**0}])
    ([(-1), (-1)*x], x^2 + x + (-1))
    """
    size = len(equations)
    one = next(iter(equations[0].values())) ** 0
    zero = one * 0
    rows: list[dict[int, Poly]] = [
        {j: entry for j, entry in equation.items() if entry} for equation in equations
    ]
    holders: dict[int, set[int]] = defaultdict(set)
    for i, row in enumerate(rows):
        for j in row:
            holders[j].add(i)
    # A step would only scale a row without its unknown. So a row waits, and keeps the last pivot that it saw.
    divisors = [one] * size
    previous = one
    pivot_rows: list[tuple[Poly, dict[int, Poly]]] = []
    for k in track(range(size), size, "unknowns"):
        if not holders[k]:
            raise Singular(k)
        chosen = min(holders[k], key=lambda i: (len(rows[i][k]), len(rows[i]), i))
        for j in rows[chosen]:
            holders[j].remove(chosen)
        pivot_row = {j: entry * previous / divisors[chosen] for j, entry in rows[chosen].items()}
        pivot = pivot_row.pop(k)
        for i in holders[k]:
            row = rows[i]
            factor = row.pop(k)
            for j in row.keys() | pivot_row.keys():
                row[j] = (row.get(j, zero) * pivot - factor * pivot_row.get(j, zero)) / divisors[i]
                holders[j].add(i)
                if not row[j]:
                    del row[j]
                    holders[j].remove(i)
            divisors[i] = pivot
        pivot_rows.append((pivot, pivot_row))
        previous = pivot

    numerators = [zero] * size
    for k, (pivot, row) in reversed(list(enumerate(pivot_rows))):
        total = previous * row.pop(size, zero)
        for j, entry in row.items():
            total -= entry * numerators[j]
        numerators[k] = total / pivot
    return numerators, previous
