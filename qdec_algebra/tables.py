"""Tables of terms or constants over many values of q."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from functools import partial
from typing import Any, NamedTuple

from . import limits, storage
from .algebra.terms import Integer
from .arguments import integer
from .errors import shown
from .exports import exported
from .notation.writing import grids
from .notation.writing.grids import Line
from .words.counts import Count
from .words.formulas import count_name
from .words.slope import Slope
from .words.sweeps import sweep, values_of_q

_SHOWN_ROWS, _SHOWN_COLUMNS = 40, 16


@exported
class Row(NamedTuple):
    """The values at one q, or else no values and the error."""

    q: str
    values: tuple[Any, ...]
    error: str | None
    q_latex: str


@exported
class Table:
    """The first ``n`` terms of a count at each q, or without ``n`` its growth rate, power of n and constant.

    ``q`` is an iterable, or text such as ``"1, 3/2+, sqrt(2), 2:3:1/4"``. ``rows`` keeps that order, and a q that fails
    has its error in its row. ``executor`` is any ``concurrent.futures.Executor``, such as Dask's ``client.get_executor()``.

    >>> Table("words", "1:2:1/2", 6)
      q  a(0)  a(1)  a(2)  a(3)  a(4)  a(5)
      1     1     2     3     5     8    13
    3/2     1     2     4     7    13    23
      2     1     2     4     7    13    24
    """

    def __init__(
        self, what: str, q: Any, n: int | None = None, *, digits: int = 15, executor: Executor | None = None
    ) -> None:
        self.what, digits, values = count_name(what), integer(digits, "digits", 1), values_of_q(q)
        if n is not None:
            n = integer(n, "the number of terms", 1)
            limits.require_memory(100 * n * (len(values) + 1), f"a table of {shown(n)} columns")
        self.columns = ("growth", "power", "constant") if n is None else tuple(f"a({k})" for k in range(n))
        outcomes = zip(sweep(partial(_row, self.what, n, digits), values, executor), values)
        self.rows = tuple(
            row or Row(q if isinstance(q, str) else shown(q), (), error, "") for (row, error), q in outcomes
        )

    def __eq__(self, other: object) -> bool:
        return vars(self) == vars(other) if isinstance(other, Table) else NotImplemented

    def _lines(
        self, cell: Callable[[Any], str] = str, rows: int | None = None, columns: int | None = None
    ) -> list[Line]:
        return [Line([row.q, *map(cell, row.values[:columns])], row.error) for row in self.rows[:rows]]

    def text(self) -> str:
        """Return aligned columns."""
        return grids.text(("q", *self.columns), self._lines())

    __str__ = text

    def csv(self) -> str:
        """Return CSV whose last column holds the errors."""
        return grids.comma_separated(("q", *self.columns), self._lines())

    def json(self) -> str:
        """Return JSON with every number as a string, which any reader keeps exact."""
        rows = [{"q": row.q, "values": list(map(str, row.values)), "error": row.error} for row in self.rows]
        return storage.document(type="table", what=self.what, columns=self.columns, rows=rows)

    def latex(self) -> str:
        """Return text-mode ``tabular`` blocks, each of which fits a page. Numbers that must break need ``amsmath``."""
        head = [
            "q",
            *(f"a_{{{name[2:-1]}}}" if "(" in name else rf"\mbox{{{name}}}" for name in self.columns),
        ]
        lines = [
            Line([r.q if r.error else r.q_latex, *(value.latex() for value in r.values)], r.error)
            for r in self.rows
        ]
        return grids.tabular(head, lines)

    _latex_ = latex

    def _abridged(self) -> tuple[Sequence[str], list[Line]]:
        def cell(value: Any) -> str:
            return shown(int(value)) if isinstance(value, int) else str(value._shortened())

        more = [Line(["..."], f"{len(self.rows)} rows in all")] * (len(self.rows) > _SHOWN_ROWS)
        head = ["q", *self.columns[:_SHOWN_COLUMNS], *["..."] * (len(self.columns) > _SHOWN_COLUMNS)]
        lines = self._lines(cell, _SHOWN_ROWS, _SHOWN_COLUMNS)
        return head, [
            line if line.remark else Line([*line.cells, "..."][: len(head)]) for line in lines
        ] + more

    def __repr__(self) -> str:
        return grids.text(*self._abridged())

    def _repr_html_(self) -> str:
        return grids.web(*self._abridged())


def _row(name: str, n: int | None, digits: int, q: Any) -> Row:
    count = Count(name, slope := Slope(q))
    if n is not None:
        return Row(str(slope), tuple(count.series(n)), None, slope.latex())
    law = count.asymptotics(digits)
    return Row(str(slope), (law.growth, Integer(law.power), law.constant), None, slope.latex())
