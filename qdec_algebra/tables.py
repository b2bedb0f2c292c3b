"""Tables of terms or constants over many values of q."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from functools import partial
from typing import NamedTuple

from . import limits, storage
from .algebra.terms import Integer, Term
from .errors import short_repr
from .hosts.libraries import SympyObject
from .notation.writing import grids
from .notation.writing.grids import GridRow
from .reals.certified import CertifiedReal, shortened
from .support.arguments import integer
from .support.inputs import RealLike
from .support.pickling import pickled_by_name
from .words.counts.count import Count
from .words.counts.formulas import count_name
from .words.slope import Slope
from .words.sweeps import sweep, values_of_q

_SHOWN_ROWS, _SHOWN_COLUMNS = 40, 16


@pickled_by_name
class Row(NamedTuple):
    """The values at one q, or else no values and the error."""

    q: str
    values: tuple[Term | CertifiedReal, ...]
    error: str | None
    q_latex: str


@pickled_by_name
class Table:
    """The first ``n`` terms of a count at each q, or without ``n`` its growth rate, power of n and constant.

    ``q`` is an iterable, or text such as ``"1, 3/2+, sqrt(2), 2:3:1/4"``. ``rows`` keeps that order, and a
    q that fails has its error in its row. ``executor`` is any ``concurrent.futures.Executor``, such as
    Dask's ``client.get_executor()``.

    >>> Table("words", "1:2:1/2", 6)
      q  a(0)  a(1)  a(2)  a(3)  a(4)  a(5)
      1     1     2     3     5     8    13
    3/2     1     2     4     7    13    23
      2     1     2     4     7    13    24
    """

    def __init__(
        self,
        what: str,
        q: RealLike | Iterable[RealLike],
        n: int | None = None,
        *,
        digits: int = 15,
        executor: Executor | None = None,
    ) -> None:
        self.what = count_name(what)
        digits = integer(digits, "digits", 1)
        values = values_of_q(q)
        self.columns: tuple[str, ...] = ("growth", "power", "constant")
        if n is not None:
            n = integer(n, "the number of terms", 1)
            limits.require_memory(100 * n * (len(values) + 1), f"a table of {short_repr(n)} columns")
            self.columns = tuple(f"a({k})" for k in range(n))
        rows = []
        for (row, error), given in zip(sweep(partial(_row, self.what, n, digits), values, executor), values):
            rows.append(row or Row(given if isinstance(given, str) else short_repr(given), (), error, ""))
        self.rows = tuple(rows)

    def __eq__(self, other: object) -> bool:
        return vars(self) == vars(other) if isinstance(other, Table) else NotImplemented

    def _lines(
        self,
        cell: Callable[[Term | CertifiedReal], str] = str,
        rows: int | None = None,
        columns: int | None = None,
    ) -> list[GridRow]:
        return [GridRow([row.q, *map(cell, row.values[:columns])], row.error) for row in self.rows[:rows]]

    def text(self) -> str:
        """Return aligned columns.

        >>> Table("words", "1", 2).text()
        'q  a(0)  a(1)\\n1     1     2'
        """
        return grids.text(("q", *self.columns), self._lines())

    __str__ = text

    def csv(self) -> str:
        """Return CSV whose last column holds the errors.

        >>> Table("words", "1", 2).csv().split()
        ['q,a(0),a(1),error', '1,1,2,']
        """
        return grids.comma_separated(("q", *self.columns), self._lines())

    def json(self) -> str:
        """Return JSON with every number as a string, which any reader keeps exact.

        >>> Table("words", "1", 2).json()
        '{... "rows": [{"q": "1", "values": ["1", "2"], "error": null}]}'
        """
        rows = [{"q": row.q, "values": list(map(str, row.values)), "error": row.error} for row in self.rows]
        return storage.document(type="table", what=self.what, columns=self.columns, rows=rows)

    def latex(self) -> str:
        r"""Return text-mode ``tabular`` blocks, each of which fits a page.

        Numbers that must break need ``amsmath``.

        >>> print(Table("words", "1", 2).latex())
        \begin{tabular}{lrr}
        $q$ & $a_{0}$ & $a_{1}$\\\hline
        $1$ & $1$ & $2$\\
        \end{tabular}
        """
        head = [f"a_{{{name[2:-1]}}}" if "(" in name else rf"\mbox{{{name}}}" for name in self.columns]
        lines = []
        for row in self.rows:
            cells = [
                value.latex() if isinstance(value, CertifiedReal) else str(value) for value in row.values
            ]
            lines.append(GridRow([row.q if row.error else row.q_latex, *cells], row.error))
        return grids.tabular(["q", *head], lines)

    def _latex(self, printer: SympyObject) -> str:
        return self.latex()

    _latex_ = latex

    def _abridged(self) -> tuple[Sequence[str], list[GridRow]]:
        def cell(value: Term | CertifiedReal) -> str:
            return str(shortened(value)) if isinstance(value, CertifiedReal) else short_repr(int(value))

        head = ["q", *self.columns[:_SHOWN_COLUMNS]]
        lines = self._lines(cell, _SHOWN_ROWS, _SHOWN_COLUMNS)
        if len(self.columns) > _SHOWN_COLUMNS:
            head.append("...")
            lines = [line if line.remark else GridRow([*line.cells, "..."]) for line in lines]
        if len(self.rows) > _SHOWN_ROWS:
            lines.append(GridRow(["..."], f"{len(self.rows)} rows in all"))
        return head, lines

    def __repr__(self) -> str:
        return grids.text(*self._abridged())

    def _repr_html_(self) -> str:
        return grids.web(*self._abridged())


def _row(name: str, n: int | None, digits: int, q: RealLike) -> Row:
    slope = Slope(q)
    count = Count(name, slope)
    if n is not None:
        return Row(str(slope), tuple(count.series(n)), None, slope.latex())
    law = count.asymptotics(digits)
    return Row(str(slope), (law.growth, Integer(law.power), law.constant), None, slope.latex())
