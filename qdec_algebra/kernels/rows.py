"""The rows of a quotient in x and y: the coefficients of the powers of x, as functions of y."""

from collections import deque
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from operator import add
from typing import NamedTuple

from flint import fmpz_poly

from .. import limits
from ..arithmetic.bivariate import Rows
from ..arithmetic.growth import bits_at, growth_bits
from ..arithmetic.polynomials import from_terms, multiply, power, terms_of, weight_of
from ..arithmetic.quotients import PolyFraction
from ..errors import short_repr
from ..support.progress import track
from . import compiled, costs
from .packed_terms import instances
from .routes import Route, Routes

if compiled.IS_BUILT:
    from . import _kernel

_ZERO = fmpz_poly([])
# Up to this many terms, a product is faster as a sum of shifts.
_FEW_TERMS = 3
# The kernel adds rows whose factors have sizes that add up to less than this.
_MOST_WEIGHT = 2**30 - 1
# The products of a halving step take this multiple of its result.
_COPIES = 12

# Each is a row, its shift, and its factor.
_Summands = tuple[tuple[tuple[int, ...], int, int], ...]


def _degree_gained(denominator: Rows, n: int) -> int:
    """Bound the degree in y that the recurrence adds by the row n."""
    return max(n * row.degree() // max(lag, 1) for lag, row in denominator.items())


def row_bytes(numerator: Rows, denominator: Rows, n: int, length: int | None = None) -> int:
    """Estimate the memory of the row n, or of its first ``length`` terms."""
    lead = denominator[0]
    degree = max((row.degree() for row in numerator.values()), default=0)
    degree += (n + 1) * lead.degree() + _degree_gained(denominator, n)
    height = max(row.height_bits() for row in denominator.values())
    if n * degree * (height + 2) < 1 << 24:  # too small to be worth an estimate of the growth
        return (degree + 1) * (32 + n * (height + 2) // 8)

    def bits_at_y(y: int) -> int:
        poly = from_terms([(i, row(y)) for i, row in denominator.items()], max(denominator) + 1)
        return bits_at(growth_bits(poly, n), n) if poly[0] else n * height

    bits = max(map(bits_at_y, (0, 1, -1)))
    if length is not None and length <= degree:
        degree = length - 1
        bits = min(bits, bits_at_y(0) + length * (n.bit_length() + height))
    return (degree + 1) * (32 + bits // 8)


def scaled_rows(numerator: Rows, denominator: Rows, count: int) -> Iterator[fmpz_poly]:
    """Yield each row n times Q(0, y)^(n + 1), which is a polynomial, by the recurrence of the rows."""
    lead = denominator[0]
    weights = [(i, -multiply(row, power(lead, i - 1))) for i, row in denominator.items() if 0 < i < count]
    steps = [(i, weight, terms_of(weight)) for i, weight in weights]
    earlier: deque[fmpz_poly] = deque(maxlen=max((i for i, _ in weights), default=0))
    for n in track(range(count), count, "rows"):
        row = multiply(numerator[n], power(lead, n)) if n in numerator else _ZERO
        for lag, weight, terms in steps:
            if lag > n:
                break
            if len(terms) > _FEW_TERMS:
                row += multiply(earlier[-lag], weight)
                continue
            for shift, c in terms:
                part = earlier[-lag].left_shift(shift) if shift else earlier[-lag]
                part = part if c == 1 else part * c
                row = row + part if row else part
        earlier.append(row)
        yield row


class _Job(NamedTuple):
    """A run of rows, as lists of instances of ``kind``. A step adds c times an earlier row, shifted."""

    numerator: Rows
    denominator: Rows
    start: int
    length: int
    kind: type[int]
    #: Each as (lag, shift, c).
    steps: list[tuple[int, int, int]]

    @property
    def are_kept(self) -> bool:
        return self.start == 0


def whole_rows(
    numerator: Rows, denominator: Rows, count: int, kind: type[int], start: int = 0
) -> Iterator[list[int]]:
    """Yield the entries of the rows start <= n < count as instances of ``kind``, where Q(0, y) = 1."""
    steps = [(lag, shift, -int(c)) for lag, row in denominator.items() if lag for shift, c in terms_of(row)]
    return FIRST_ROWS.run(_Job(numerator, denominator, start, count, kind, steps))


def _suits_the_kernel(job: _Job) -> bool:
    return compiled.writes_integers() and sum(abs(c) for _, _, c in job.steps) < _MOST_WEIGHT


def _rows_by_sums(job: _Job, sum_of_rows: Callable[[_Summands], list[int]]) -> Iterator[list[int]]:
    """The recurrence runs on Python's integers, since to convert FLINT's costs more than a few sums."""
    earlier: deque[tuple[int, ...]] = deque(maxlen=max(job.denominator))
    for n in track(range(job.length), job.length, "rows"):
        given = tuple(map(int, job.numerator.get(n, _ZERO).coeffs()))
        summands = ((earlier[-lag], shift, c) for lag, shift, c in job.steps if lag <= n)
        row = sum_of_rows(((given, 0, 1), *summands))
        while row and not row[-1]:
            row.pop()
        earlier.append(tuple(row))
        if n >= job.start:
            yield row


def _rows_in_the_kernel(job: _Job) -> Iterator[list[int]]:
    """The kernel makes the very integers that the user gets."""
    return _rows_by_sums(job, partial(_kernel.sum_of_rows, job.kind))


def _sum_of_rows(summands: _Summands) -> list[int]:
    total: list[int] = []
    for row, shift, c in summands:
        part = row if c == 1 else [c * entry for entry in row]
        total += [0] * (shift - len(total))
        shared = min(len(total) - shift, len(part))
        total[shift : shift + shared] = map(add, total[shift : shift + shared], part)
        total += part[shared:]
    return total


def _rows_in_python(job: _Job) -> Iterator[list[int]]:
    return (instances(job.kind, row) for row in _rows_by_sums(job, _sum_of_rows))


def _rows_by_flint(job: _Job) -> Iterator[list[int]]:
    for row in islice(scaled_rows(job.numerator, job.denominator, job.length), job.start, None):
        yield instances(job.kind, row.coeffs())


FIRST_ROWS = Routes[_Job, Iterator[list[int]]](
    Route(
        "kernel",
        _rows_in_the_kernel,
        lambda job: costs.rows_in_the_kernel(len(job.steps), len(job.denominator) - 1, job.are_kept),
        _suits_the_kernel,
    ),
    Route("Python", _rows_in_python, lambda job: costs.rows_in_python(len(job.steps), job.are_kept)),
    Route("FLINT", _rows_by_flint, costs.last_resort),
)


class _RowJob(NamedTuple):
    numerator: Rows
    denominator: Rows
    n: int
    length: int | None
    memory: int

    @property
    def sizes(self) -> costs.RowSizes:
        rows = self.denominator
        return costs.RowSizes(
            n=self.n,
            degree=_degree_gained(rows, self.n),
            memory=self.memory,
            terms=sum(weight_of(row) for lag, row in rows.items() if lag),
            height=max(row.height_bits() for row in rows.values()),
            lags=len(rows),
            order=max(rows),
            width=max(row.degree() for row in rows.values()),
        )


def single_row(numerator: Rows, denominator: Rows, n: int, length: int | None = None) -> PolyFraction:
    """Return the row n. With a ``length``, only that many of its terms are right."""
    size = row_bytes(numerator, denominator, n, length)
    limits.require_memory(size * (_COPIES + 2 * min(max(denominator), n)), f"the row {short_repr(n)}")
    return ONE_ROW.run(_RowJob(numerator, denominator, n, length, size))


def _by_all_the_rows(job: _RowJob) -> PolyFraction:
    (row,) = whole_rows(job.numerator, job.denominator, job.n + 1, int, start=job.n)
    return fmpz_poly(row), job.denominator[0]


def _by_halving(job: _RowJob) -> PolyFraction:
    """The method of Bostan and Mori, with polynomials in y as its coefficients."""
    numerator, denominator, n, length, _ = job
    for _ in track(range(n.bit_length()), n.bit_length(), "halving"):
        mirrored = {i: -row if i % 2 else row for i, row in denominator.items()}
        numerator = _half_of_product(numerator, mirrored, n, length)
        denominator = _half_of_product(denominator, mirrored, n - n % 2, length)
        n //= 2
    return numerator.get(0, _ZERO), denominator[0]


ONE_ROW = Routes[_RowJob, PolyFraction](
    Route(
        "all the rows",
        _by_all_the_rows,
        lambda job: costs.row_by_all_the_rows(job.sizes),
        lambda job: job.denominator[0].is_one() and job.length is None,
    ),
    Route("halving", _by_halving, costs.last_resort),
)


def _half_of_product(a: Rows, b: Rows, n: int, length: int | None) -> Rows:
    """Return the powers x^m of a*b with m <= n and m = n modulo 2, as powers x^(m // 2)."""
    half: Rows = {}
    for i, left in a.items():
        for j, right in b.items():
            if i + j <= n and (n - i - j) % 2 == 0:
                half[(i + j) // 2] = half.get((i + j) // 2, _ZERO) + multiply(left, right, length)
    return {i: row for i, row in half.items() if row}
