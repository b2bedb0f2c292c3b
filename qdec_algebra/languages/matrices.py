"""The series of start * M^n * end, for a transfer matrix M."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, compress
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq, fmpq_mat, fmpz, fmpz_mat, fmpz_poly

from .. import limits
from ..arithmetic.fields import Q, Quotient
from ..arithmetic.long_calls import long_call
from ..arithmetic.quotients import PolyFraction, rescale_variable
from ..errors import InputError, short_repr
from ..hosts.arrays import as_lists
from ..hosts.graphs import adjacency
from ..kernels.circuits.linear_circuits import Circuit, total
from ..kernels.fitting.guessing import of_bounded_degree
from ..kernels.fitting.system_routes import solve
from ..kernels.pending_terms import CircuitTerms
from ..notation.reading.files.tex_matrices import is_tex_matrix, tex_matrix
from ..support.arguments import integer
from ..support.progress import track

#: An ``int``, an ``fmpq``, or a function of the second variable.
Entry: TypeAlias = Any
#: It takes a user's row, and what a message calls one of its entries.
EntryReader: TypeAlias = Callable[[object, str], list[Entry]]

# Measured: from this many states on, with this few entries in a row, the terms cost less than ``charpoly``.
_MANY_STATES = 110
_SPARSE_ROW = 10


class Walks(NamedTuple):
    """A square matrix, and the weights of the states at which a walk starts and ends."""

    rows: list[list[Entry]]
    first: list[Entry]
    last: list[Entry]

    def entries(self) -> Iterator[Entry]:
        """Yield every weight."""
        return chain(*self.rows, self.first, self.last)


def read_walks(matrix: object, start: object, end: object, read: EntryReader) -> Walks:
    """Return a user's matrix or graph. ``read`` gives the entries of a row or of a vector."""
    matrix, start, end = _without_graph(matrix, start, end, read)
    rows = [_entries(row, read) for row in _rows_of_matrix(matrix)]
    size = len(rows)
    if not rows or any(len(row) != size for row in rows):
        raise InputError(f"the matrix {short_repr(matrix)} is not square; give n rows of n entries each")
    return Walks(rows, _state_vector(start, size, "start", read), _state_vector(end, size, "end", read))


def matrix_series(field: type[Q], given: Walks) -> Q:
    """Return start (1 - xM)^-1 end."""
    rows, first, last = given
    size = len(rows)
    kinds = set(map(type, given.entries()))
    if not any(issubclass(kind, Quotient) for kind in kinds):
        whole = (fmpz_mat(rows), fmpz(1)) if fmpq not in kinds else fmpq_mat(rows).numer_denom()
        return field.in_x(_series_of_numbers(*whole, first, last))

    limits.require_at_most(size, "SYSTEM_SIZE", "the number of states", "give fewer")
    x = field.x_power(1)
    equations = []
    for i, row in enumerate(rows):
        equation = {j: int(i == j) - x * entry for j, entry in enumerate(row) if entry or i == j}
        equations.append(equation | {size: field.of(last[i])})
    numerators, denominator = solve(field, equations)
    return field.total([walks * weight for walks, weight in zip(numerators, first)]) / denominator


def _series_of_numbers(whole: fmpz_mat, scale: fmpz, start: list[Entry], end: list[Entry]) -> PolyFraction:
    """Return the series of the matrix ``whole``/``scale``, which is that of ``whole`` with x/scale for x.

    By Cramer's rule its denominator divides det(1 - xM), and its numerator has a lower degree than the size.
    """
    size = whole.nrows()
    row, row_scale = fmpq_mat([start]).numer_denom()
    column, column_scale = fmpq_mat(size, 1, end).numer_denom()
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


def _without_graph(
    matrix: object, start: object, end: object, read: EntryReader
) -> tuple[object, object, object]:
    """Return a graph as its matrix, and two vertices as states."""
    graph = adjacency(matrix)
    if graph is None:
        return matrix, start, end
    size = len(graph.vertices)
    limits.require_memory(200 * size**2, f"the matrix of a graph with {size} vertices")
    rows: list[list[Entry]] = [[0] * size for _ in range(size)]
    for (i, j), weights in graph.weights.items():
        rows[i][j] = sum(_entries(weights, read))
    return rows, graph.state(start, "start"), graph.state(end, "end")


def _entries(row: object, read: EntryReader) -> list[Entry]:
    if type(row) is list and set(map(type, row)) == {int}:
        return row
    return read(row, "an entry")


def _rows_of_matrix(matrix: object) -> list[object]:
    """Return the rows of a matrix of any library."""
    matrix = tex_matrix(str(matrix)) if is_tex_matrix(matrix) else as_lists(matrix)
    if isinstance(matrix, str | bytes | dict) or not isinstance(matrix, Iterable):
        raise InputError(
            f"{short_repr(matrix)} is not a matrix; give a list of rows, such as [[1, 1], [1, 0]]"
        )
    return list(matrix)


def _state_vector(given: object, size: int, name: str, read: EntryReader) -> list[Entry]:
    """Return all ones for None, a unit vector for the index of a state, or else the entries of a vector."""
    if given is None:
        return [1] * size
    given = as_lists(given)
    if not isinstance(given, Iterable):
        index = integer(given, name, 0)
        if index >= size:
            raise InputError(
                f"{name} is {short_repr(index)}; give the index of a state, from 0 to {size - 1}"
            )
        return [int(k == index) for k in range(size)]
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
    for i, series in enumerate(walks):
        row = entries[i * size : (i + 1) * size]
        steps = total(walks[j].times(int(row[j]), 1) for j in compress(range(size), row))
        circuit.define(series, circuit.one.times(int(end[i]), 0) + steps)
    output = total(series.times(int(weight), 0) for series, weight in zip(walks, start))
    return of_bounded_degree(lambda count: list(CircuitTerms(circuit, output, count).integers()), size)
