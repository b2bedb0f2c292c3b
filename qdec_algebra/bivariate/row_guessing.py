"""The small rational function that has given first rows.

A denominator of a given shape makes a linear system: each entry of its product with a late row is 0. Shapes
are tried by their number of unknowns, modulo a prime, and the one that fits is solved and checked exactly.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from flint import fmpq_mat, fmpz_mat, fmpz_poly, nmod_mat

from .. import limits
from ..arithmetic.bivariate import BivariateFraction, from_monomials, from_rows, product, rows_of
from ..arithmetic.numbers import Number
from ..errors import InputError, NotRationalError
from .given_functions import from_entries

_PRIME = 2**61 - 1
# Beyond this, only some degrees are tried. A function that fits a shape fits every larger one.
_EVERY_DEGREE = 8


class _Shape(NamedTuple):
    """A denominator 1 + sum of Q_i(y) x^i, as the bounds on the degrees of Q_1, Q_2, ..."""

    degrees: tuple[int, ...]

    @property
    def unknowns(self) -> int:
        return sum(self.degrees) + len(self.degrees)


def _degrees(most: int) -> Iterator[int]:
    degree = 0
    while degree < most:
        yield degree
        degree += 1 if degree < _EVERY_DEGREE else degree // 4
    yield most


def _pivots(matrix: nmod_mat) -> list[int]:
    """Return the first columns that are independent."""
    reduced, rank = matrix.rref()
    pivots: list[int] = []
    for column in range(matrix.ncols()):
        if len(pivots) < rank and reduced[len(pivots), column]:
            pivots.append(column)
    return pivots


class _Triangle:
    """The given rows, as integers."""

    def __init__(self, rows: list[fmpz_poly], spare: int) -> None:
        self.rows = rows
        self.spare = spare
        #: A whole row must be foreseen, since entries of one row may confirm a rule that no other obeys.
        self.fitted = len(rows) - (spare > 0)
        self.exact = [list(map(int, row.coeffs())) for row in rows]
        self.residues = [[c % _PRIME for c in row] for row in self.exact]
        reach = list(accumulate((max(row.degree(), 0) for row in rows), max))
        self.widest = reach[-1]
        self.slope = max((after - before for before, after in pairwise(reach)), default=0)

    def shape(self, order: int, degree: int) -> _Shape:
        """Rows widen by at least deg Q_i / i a step, which bounds the first degrees."""
        return _Shape(tuple(min(degree, self.slope * i) for i in range(1, order + 1)))

    def shapes(self) -> list[_Shape]:
        """Return the shapes to try, smallest first."""
        orders = _degrees(min(len(self.rows) - 1, limits.TRIANGLE_UNKNOWNS))
        found = {self.shape(order, degree) for order in orders for degree in _degrees(self.widest)}
        allowed = [shape for shape in found if shape.unknowns <= limits.TRIANGLE_UNKNOWNS]
        return sorted(allowed, key=lambda shape: (shape.unknowns, len(shape.degrees)))

    def width(self, shape: _Shape, n: int) -> int:
        """Return the number of equations that the row n gives."""
        earlier = [
            len(self.rows[n - i]) + degree
            for i, degree in enumerate(shape.degrees[:n], 1)
            if self.rows[n - i]
        ]
        return max(1, len(self.rows[n]), *earlier)

    def equations(self, shape: _Shape, indices: range, entries: list[list[int]]) -> list[list[int]]:
        """Return the equations of some rows, each with its right side last."""
        found = []
        margin = max(shape.degrees, default=0)
        for n in indices:
            width = self.width(shape, n)
            rows = [entries[n - i] if i <= n else [] for i in range(len(shape.degrees) + 1)]
            latest, *earlier = ([0] * margin + row + [0] * (width - len(row)) for row in rows)
            for k in range(margin, margin + width):
                equation: list[int] = []
                for row, degree in zip(earlier, shape.degrees):
                    equation += row[k - degree : k + 1]
                found.append([*equation, latest[k]])
        return found

    def pivots(self, shape: _Shape, indices: range) -> list[int]:
        """Return the unknowns that some rows fix, and the right side too if they contradict one another."""
        return _pivots(nmod_mat(self.equations(shape, indices, self.residues), _PRIME)) if indices else []

    def latest_start(self, shape: _Shape) -> int | None:
        """Return the last row from which there are enough equations to fix a shape."""
        start, count = self.fitted, 0
        while count < max(shape.unknowns, 1 - self.spare):
            start -= 1
            if start < 1:
                return None
            count += self.width(shape, start)
        return start or None

    def fitted_denominator(self, shape: _Shape) -> BivariateFraction | None:
        """Return a denominator of this shape that holds from as early a row as any does."""
        start, end = self.latest_start(shape), len(self.rows)
        if start is None or shape.unknowns in self.pivots(shape, range(start, end)):
            return None
        step = 1
        while step and start > 1 and len(self.pivots(shape, range(start, end))) < shape.unknowns:
            earlier = max(start - step, 1)
            if shape.unknowns in self.pivots(shape, range(earlier, end)):
                step //= 2
            else:
                start, step = earlier, 2 * step
        return self._solved(shape, range(start, end))

    def _solved(self, shape: _Shape, indices: range) -> BivariateFraction:
        """Solve a square part of the system exactly. The other unknowns are 0."""
        residues = nmod_mat(self.equations(shape, indices, self.residues), _PRIME)
        columns = _pivots(residues)
        if not columns:
            return BivariateFraction.of(1)
        equations = self.equations(shape, indices, self.exact)
        chosen = [equations[k] for k in _pivots(residues.transpose())]
        square = fmpq_mat(fmpz_mat([[equation[k] for k in columns] for equation in chosen]))
        values, scale = square.solve(fmpq_mat([[equation[-1]] for equation in chosen])).numer_denom()
        places = [(i, j) for i, degree in enumerate(shape.degrees, 1) for j in range(degree, -1, -1)]
        terms = {places[k]: -value for k, value in zip(columns, values.entries())}
        return BivariateFraction(from_monomials({(0, 0): scale, **terms}))

    def confirms(self, f: BivariateFraction) -> bool:
        """Whether the rows before the last leave no other function of this shape, and enough is spare."""
        order, degree = map(int, f.denominator.degrees())
        shape = self.shape(order, degree)
        start = int(f.numerator.degrees()[0]) + 1
        count = sum(self.width(shape, n) for n in range(start, len(self.rows)))
        if start > self.fitted or count < shape.unknowns + self.spare:
            return False
        length = 1
        while len(self.pivots(shape, range(start, min(start + length, self.fitted)))) < shape.unknowns:
            if start + length >= self.fitted:
                return False
            length *= 2
        return True


def guess(entries: Sequence[Sequence[Number | int]], spare: int) -> BivariateFraction:
    """Return a function with these rows, each of which is taken to be whole."""
    if not entries:
        raise InputError("there are no rows to guess from; give some, such as [[1], [1, 1], [1, 2, 1]]")
    head = from_entries(entries)
    if not head:
        return head
    rows = rows_of(head.numerator)
    triangle = _Triangle([rows.get(n, fmpz_poly([])) for n in range(len(entries))], spare)
    for shape in triangle.shapes():
        if (denominator := triangle.fitted_denominator(shape)) is None:
            continue
        # With this numerator, the function has every given entry.
        whole = rows_of(product(head.numerator, denominator.numerator))
        numerator = from_rows((n, row) for n, row in whole.items() if n < len(entries))
        f = BivariateFraction(numerator, head.denominator) / denominator
        if triangle.confirms(f):
            return f
    raise NotRationalError(
        f"no rational function with up to {limits.TRIANGLE_UNKNOWNS} unknowns in its "
        f"denominator is confirmed by these {len(entries)} rows and {spare} spare entries; "
        "give more rows, unless the triangle is not rational"
    )
