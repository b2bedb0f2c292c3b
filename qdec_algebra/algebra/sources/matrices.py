"""The series of start * M^n * end, for a transfer matrix M."""

from collections.abc import Iterable

from flint import fmpq, fmpq_mat, fmpz_mat, fmpz_poly

from ... import limits
from ...arithmetic.quotients import PolyFraction, rescale_variable
from ...errors import InputError, short_repr
from ...hosts.arrays import as_lists
from ...support.arguments import integer
from ...support.progress import track
from .guessing import of_bounded_degree
from .values import numbers_of

# A power of the matrix costs no more to multiply by than the matrix, while its entries fit a word.
_CHEAP_BITS = 64


def matrix_series(matrix: object, start: object, end: object) -> PolyFraction:
    """Return the series.

    By Cramer's rule its degrees are at most the size, so twice that many terms fix it.
    """
    rows = [numbers_of(row, "an entry") for row in _rows(matrix)]
    size = len(rows)
    if size == 0 or any(len(row) != size for row in rows):
        raise InputError(f"the matrix {short_repr(matrix)} is not square; give n rows of n numbers each")
    # Whole numbers throughout: the term n is divided by scale^n at the end, by putting x/scale for x.
    whole, scale = fmpq_mat(rows).numer_denom()
    row, row_scale = fmpq_mat([_vector(start, size, "start")]).numer_denom()
    column, column_scale = fmpq_mat([[entry] for entry in _vector(end, size, "end")]).numer_denom()
    numerator, denominator = rescale_variable(
        of_bounded_degree(lambda count: _terms(row, whole, column, count), size), scale
    )
    return numerator, denominator * row_scale * column_scale


def _rows(matrix: object) -> list[object]:
    matrix = as_lists(matrix)
    if isinstance(matrix, str | bytes | dict) or not isinstance(matrix, Iterable):
        raise InputError(
            f"{short_repr(matrix)} is not a matrix; give a list of rows, such as [[1, 1], [1, 0]]"
        )
    return list(matrix)


def _vector(given: object, size: int, name: str) -> list[fmpq]:
    if given is None:
        return [fmpq(1)] * size
    given = as_lists(given)
    if not isinstance(given, Iterable):
        index = integer(given, name, 0)
        if index >= size:
            raise InputError(
                f"{name} is {short_repr(index)}; give the index of a state, from 0 to {size - 1}"
            )
        return [fmpq(int(k == index)) for k in range(size)]
    entries = list(given) if not isinstance(given, str | dict | set) else given
    if isinstance(entries, list) and all(
        isinstance(entry, Iterable) and not isinstance(entry, str) for entry in entries
    ):
        entries = [entry for part in entries for entry in part]  # a matrix of one row or one column
    vector = numbers_of(entries, f"an entry of {name}")
    if len(vector) != size:
        raise InputError(
            f"{name} has {len(vector)} entries, and the matrix has {size} states; give one for each"
        )
    return vector


def _bits(matrix: fmpz_mat) -> int:
    return fmpz_poly(matrix.entries()).height_bits()


def _terms(row: fmpz_mat, matrix: fmpz_mat, column: fmpz_mat, count: int) -> list[fmpq]:
    """Return the first terms by baby steps on the left and giant steps on the right."""
    size = matrix.nrows()
    growth = _bits(matrix) + size.bit_length()
    limits.require_memory(count * count * growth, f"the series of a matrix with {size} states")
    giant = matrix
    babies = row
    while 2 * _bits(giant) <= _CHEAP_BITS and babies.nrows() ** 2 < count:
        babies = fmpz_mat(babies.tolist() + (babies * giant).tolist())
        giant = giant * giant
    terms: list[fmpq] = []
    steps = -(-count // babies.nrows())
    for _ in track(range(steps), steps, "powers"):
        terms += map(fmpq, (babies * column).entries())
        column = giant * column
    return terms[:count]
