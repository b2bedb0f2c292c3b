"""Tables of terms or constants over many values of q."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from functools import partial
from itertools import islice, zip_longest
from typing import NamedTuple

from . import limits, storage
from .algebra.terms import Integer, Term
from .errors import InputError, short_repr
from .hosts.libraries import SympyObject
from .notation.writing import grids
from .notation.writing.grids import GridRow, GroupRow
from .reals.certified import CertifiedReal, proved, shortened
from .reals.origins import GROWTH_RATE, Origin
from .support.arguments import integer, listed
from .support.inputs import RealLike
from .support.pickling import pickled_by_name
from .words.counts.count import Count
from .words.counts.formulas import count_name, letter_of, title_of
from .words.slope import Slope
from .words.sweeps import sweep, values_of_q

_SHOWN_ROWS, _SHOWN_COLUMNS = 40, 16
_PHI = "phi"
_SYMBOLS = {"growth": r"\gamma", "power": "k", "constant": "c"}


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

    ``what`` may also be ``"phi"``, or several of these, as in ``"words, intervals"``, which stand side by
    side. ``q`` is an iterable, or text such as ``"1, 3/2+, sqrt(2), 2:3:1/4"``. ``rows`` keeps that order,
    and a q that fails has its error in its row. ``executor`` is any ``concurrent.futures.Executor``, such as
    Dask's ``client.get_executor()``.

    >>> Table("words", "1:2:1/2", 6)
      q  a(0)  a(1)  a(2)  a(3)  a(4)  a(5)
      1     1     2     3     5     8    13
    3/2     1     2     4     7    13    23
      2     1     2     4     7    13    24
    """

    def __init__(
        self,
        what: str | Iterable[str],
        q: RealLike | Iterable[RealLike],
        n: int | None = None,
        *,
        digits: int = 15,
        executor: Executor | None = None,
    ) -> None:
        names = _names(what)
        self.what = ", ".join(names)
        digits = integer(digits, "digits", 1)
        values = values_of_q(q)
        if n is not None:
            n = integer(n, "the number of terms", 1)
            if _PHI in names:
                raise InputError(
                    f"phi has no terms for n = {short_repr(n)}; leave out n, or ask for the words"
                )
            limits.require_memory(
                100 * n * len(names) * (len(values) + 1), f"a table of {short_repr(n)} columns"
            )
        self.columns: tuple[str, ...] = tuple(
            column if len(names) == 1 or name == _PHI else f"{name} {column}"
            for name in names
            for column in _columns(name, n)
        )
        rows = []
        for (row, error), given in zip(sweep(partial(_row, names, n, digits), values, executor), values):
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

        A legend follows the constants, and the terms of several counts. A count is never cut between two
        blocks: in a wide table, n or the constants run down the page. Numbers that must break need
        ``amsmath``.

        >>> print(Table("words", "1", 2).latex())
        \begin{tabular}{lrr}
        $q$ & $W_{0}$ & $W_{1}$\\\hline
        $1$ & $1$ & $2$\\
        \end{tabular}
        """
        names = self.what.split(", ")
        has_terms = self.columns[-1].endswith(")")
        tables = self._tabulars(names, has_terms).latex()
        if has_terms and len(names) == 1:
            return tables
        return f"{tables}\n\n\\smallskip\n{{\\small {_legend(names, has_terms)}\\par}}"

    def _tabulars(self, names: list[str], has_terms: bool) -> grids.Tabulars:
        if has_terms:
            blocks = [len(self.columns) // len(names)] * len(names)
        else:
            blocks = [len(_columns(name, None)) for name in names]
        lines = [
            GridRow([row.q if row.error else row.q_latex, *map(_cell, row.values)], row.error)
            for row in self.rows
        ]
        head = ["q", *(_symbol(column, self.what) for column in self.columns)]
        across = grids.tabulars([head], lines, blocks, left=not has_terms)
        if len(across.environments) == 1 or all(row.error for row in self.rows):
            return across
        down = _terms_down(names, lines) if has_terms else _constants_down(names, lines)
        is_better = across.cuts_a_block or len(down.environments) < len(across.environments)
        return down if is_better else across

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


def _names(what: object) -> list[str]:
    if isinstance(what, str):
        what = what.split(",")
    given = listed(what, "the list of counts") if isinstance(what, Iterable) else []
    return [_PHI if str(name).strip() == _PHI else count_name(name) for name in given or [what]]


def _columns(name: str, n: int | None) -> list[str]:
    if name == _PHI:
        return [_PHI]
    return list(_SYMBOLS) if n is None else [f"a({k})" for k in range(n)]


def _symbol(column: str, what: str) -> str:
    """Return the head of a column in LaTeX."""
    name, _, quantity = column.rpartition(" ")
    if quantity == _PHI:
        return r"\Phi(q)"
    letter = letter_of(name or what)
    if quantity in _SYMBOLS:
        return _SYMBOLS[quantity] + (f"_{{{letter}}}" if name else "")
    return f"{letter}_{{{quantity[2:-1]}}}"


def _legend(names: list[str], has_terms: bool) -> str:
    """Return the sentences that say what the letters mean."""
    sentences = []
    if counts := [
        f"${letter_of(name)}_{{n}}$ the {title_of(name).lower()}" for name in names if name != _PHI
    ]:
        listing = ", ".join(counts).replace("$ the", "$ counts the", 1)
        sentences.append(f"For the $q$-decreasing words of length $n$, {listing}.")
    if counts and not has_terms:
        sentences.append(r"Each count grows like $c\,n^{k}\gamma^{n}$.")
    if _PHI in names:
        sentences.append(r"$\Phi(q)$ is the growth rate of the $q$-decreasing words.")
    return " ".join(sentences)


def _cell(value: Term | CertifiedReal) -> str:
    return value.latex() if isinstance(value, CertifiedReal) else str(value)


def _terms_down(names: list[str], lines: list[GridRow]) -> grids.Tabulars:
    """Return a table with a row for each n, and a column for each q and each count."""
    whole = [line.cells for line in lines if not line.remark]
    length = (len(whole[0]) - 1) // len(names)
    letters = ["n", *(letter_of(name) + "_{n}" for _ in whole for name in names)]
    rows = [
        GridRow([str(n), *(term for cells in whole for term in cells[1 + n :: length])])
        for n in range(length)
    ]
    errors = [line for line in lines if line.remark]
    slopes = [cells[0] for cells in whole]
    if len(names) == 1:
        return grids.tabulars([["q", *slopes], letters], rows + errors)
    return grids.tabulars(
        [letters], rows + errors, [len(names)] * len(whole), titles=[f"q={q}" for q in slopes]
    )


def _constants_down(names: list[str], lines: list[GridRow]) -> grids.Tabulars:
    """Return a table with a group for each q, a row for each constant, and a column for each count."""
    symbols = list(_SYMBOLS.values()) if set(names) != {_PHI} else [_SYMBOLS["growth"]]
    rows = []
    for line in lines:
        if line.remark:
            rows.append(line)
            continue
        q, *cells = line.cells
        values = iter(cells)
        columns = [list(islice(values, len(_columns(name, None)))) for name in names]
        rows.append(GroupRow([f"q={q}"]))
        rows += map(GridRow, zip_longest(symbols, *columns, fillvalue=""))
    head = ["", *(r"\Phi" if name == _PHI else letter_of(name) + "_{n}" for name in names)]
    return grids.tabulars([head], rows, left=True)


def _row(names: list[str], n: int | None, digits: int, q: RealLike) -> Row:
    slope = Slope(q)
    values: list[Term | CertifiedReal] = []
    for name in names:
        if name == _PHI:
            values.append(proved(Origin(Count("words", slope), GROWTH_RATE), digits))
        elif n is not None:
            values += Count(name, slope).series(n)
        else:
            law = Count(name, slope).asymptotics(digits)
            values += [law.growth, Integer(law.power), law.constant]
    return Row(str(slope), tuple(values), None, slope.latex())
