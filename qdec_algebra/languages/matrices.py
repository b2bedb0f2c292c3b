"""The series of start * M^n * end, for a transfer matrix M."""

from collections.abc import Callable, Iterable, Sequence
from itertools import compress
from typing import Any, TypeVar

from flint import fmpq, fmpq_mat, fmpz, fmpz_mat, fmpz_poly

from .. import limits
from ..arithmetic.long_calls import long_call
from ..arithmetic.quotients import PolyFraction, rescale_variable
from ..definitions.values import numbers_of
from ..errors import InputError, short_repr
from ..hosts.arrays import as_lists
from ..hosts.graphs import adjacency
from ..kernels.circuits import Circuit, total
from ..kernels.guessing import of_bounded_degree
from ..kernels.terms import CircuitTerms
from ..support.arguments import integer
from ..support.progress import track

Entry = TypeVar("Entry")

# Measured: from this many states on, with this few entries in a row, the terms cost less than ``charpoly``.
_MANY_STATES = 110
_SPARSE_ROW = 10


def matrix_series(matrix: object, start: object, end: object) -> PolyFraction:
    """Return the series.

    By Cramer's rule its denominator divides det(1 - xM), and its numerator has a lower degree than the size.
    """
    matrix, start, end = without_graph(
        matrix, start, end, lambda weights: sum(numbers_of(weights, "a weight"))
    )
    # Whole numbers throughout: the term n is divided by scale^n at the end, by putting x/scale for x.
    whole, scale = _whole_matrix(matrix)
    size = whole.nrows()
    row, row_scale = fmpq_mat([state_vector(start, size, "start", numbers_of)]).numer_denom()
    column, column_scale = fmpq_mat(size, 1, state_vector(end, size, "end", numbers_of)).numer_denom()
    entries = whole.entries()
    bits = fmpz_poly(entries).height_bits()
    limits.require_memory(
        4 * size**2 * (bits + size.bit_length()), f"the series of a matrix with {size} states"
    )
    if size >= _MANY_STATES and sum(map(bool, entries)) <= _SPARSE_ROW * size:
        numerator, denominator = _by_circuit(row.entries(), entries, column.entries())
    else:
        denominator = fmpz_poly(long_call(size**4 * (bits + 4) // 16, whole.charpoly).coeffs()[::-1])
        numerator = fmpz_poly(_terms(row, whole, column, size)).mul_low(denominator, size)
    numerator, denominator = rescale_variable((numerator, denominator), scale)
    return numerator, denominator * row_scale * column_scale


def without_graph(
    matrix: object, start: object, end: object, total_of: Callable[[list[object]], object]
) -> tuple[object, object, object]:
    """Return a graph as its matrix, and two vertices as states. ``total_of`` adds the weights of edges."""
    graph = adjacency(matrix)
    if graph is None:
        return matrix, start, end
    size = len(graph.vertices)
    limits.require_memory(200 * size**2, f"the matrix of a graph with {size} vertices")
    rows: list[list[object]] = [[0] * size for _ in range(size)]
    for (i, j), weights in graph.weights.items():
        rows[i][j] = (
            len(weights) if all(type(own) is int and own == 1 for own in weights) else total_of(weights)
        )
    return rows, graph.state(start, "start"), graph.state(end, "end")


def _whole_matrix(matrix: object) -> tuple[fmpz_mat, fmpz]:
    """Return the matrix times the common denominator of its entries, and that denominator."""
    rows = rows_of_matrix(matrix)
    is_whole = all(type(row) is list and set(map(type, row)) == {int} for row in rows)
    entries: list[Any] = rows if is_whole else [numbers_of(row, "an entry") for row in rows]
    if not entries or any(len(row) != len(entries) for row in entries):
        raise InputError(f"the matrix {short_repr(matrix)} is not square; give n rows of n numbers each")
    return (fmpz_mat(entries), fmpz(1)) if is_whole else fmpq_mat(entries).numer_denom()


def rows_of_matrix(matrix: object) -> list[object]:
    """Return the rows of a matrix of any library."""
    matrix = as_lists(matrix)
    if isinstance(matrix, str | bytes | dict) or not isinstance(matrix, Iterable):
        raise InputError(
            f"{short_repr(matrix)} is not a matrix; give a list of rows, such as [[1, 1], [1, 0]]"
        )
    return list(matrix)


def state_vector(
    given: object, size: int, name: str, read: Callable[[object, str], Sequence[Entry]]
) -> Sequence[Entry | fmpq]:
    """Return all ones for None, a unit vector for the index of a state, or else the entries of a vector."""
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
    vector = read(entries, f"an entry of {name}")
    if len(vector) != size:
        raise InputError(
            f"{name} has {len(vector)} entries, and the matrix has {size} states; give one for each"
        )
    return vector


def _terms(row: fmpz_mat, matrix: fmpz_mat, column: fmpz_mat, count: int) -> list[fmpz]:
    """Return the first terms. Taking half of the steps from each end keeps the entries half as long."""
    terms: list[fmpz] = []
    for n in track(range(count), count, "powers"):
        terms.append((row * column)[0, 0])
        if n % 2:
            row = row * matrix
        else:
            column = matrix * column
    return terms


def _by_circuit(start: list[fmpz], entries: list[fmpz], end: list[fmpz]) -> PolyFraction:
    """Run V = end + xMV for the vector V of series. Twice as many terms as states fix the function."""
    size = len(start)
    circuit = Circuit()
    walks = [circuit.unknown() for _ in range(size)]
    for i, own in enumerate(walks):
        row = entries[i * size : (i + 1) * size]
        steps = total(walks[j].times(int(row[j]), 1) for j in compress(range(size), row))
        circuit.define(own, circuit.one.times(int(end[i]), 0) + steps)
    output = total(own.times(int(weight), 0) for own, weight in zip(walks, start))
    return of_bounded_degree(lambda count: list(CircuitTerms(circuit, output, count).integers()), size)
