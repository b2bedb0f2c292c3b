"""Rows of cells as text, CSV, HTML or LaTeX. A row may end early, in a remark across the other columns."""

import csv
import html
import io
import re
import textwrap
from bisect import bisect
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, pairwise, zip_longest
from typing import NamedTuple

from . import latex
from .lines import PAGE_WIDTH, typeset, width_of

_ROWS_ON_A_PAGE, _GROUP_ROWS = 36, 8
_SMALL_PAGE_WIDTH = 72
# The space between two columns, in digits.
_GAP, _CLOSE_GAP = 2.5, 1.7


class GridRow(NamedTuple):
    """The cells of a row, and the plain text that takes the place of any that are missing."""

    cells: Sequence[str]
    remark: str | None = None


class GroupRow(GridRow):
    """In LaTeX, the heading of the rows that follow. It has one cell, and a rule above it."""


def text(head: Sequence[str], lines: Sequence[GridRow], left: bool = False) -> str:
    """Return columns that line up in a terminal, to the right unless ``left``."""
    rows = [GridRow(head), *lines]
    widths = [max(map(len, column)) for column in zip_longest(*(row.cells for row in rows), fillvalue="")]
    texts = []
    for cells, remark in rows:
        padded = list(map(str.ljust if left else str.rjust, cells, widths))
        line = "  ".join([*padded, remark] if remark else padded).rstrip()
        texts.append(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", line))
    return "\n".join(texts)


def comma_separated(head: Sequence[str], lines: Sequence[GridRow]) -> str:
    """Return CSV with a last column for the remarks."""
    file = io.StringIO()
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow([*head, "error"])
    for cells, remark in lines:
        missing = [""] * (len(head) - len(cells))
        writer.writerow(map(_inert, [*cells, *missing, remark or ""]))
    return file.getvalue()


def _inert(cell: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run."""
    cell = cell.replace("\r", " ")
    return "'" + cell if re.match(r"\s*[-=+@]", cell) else cell


def web(head: Sequence[str], lines: Sequence[GridRow]) -> str:
    """Return an HTML table that MathJax leaves alone."""
    rows = ["".join(f"<th>{html.escape(cell)}</th>" for cell in head)]
    for cells, remark in lines:
        rest = f'<td colspan="{len(head) - len(cells)}">{html.escape(remark)}</td>' if remark else ""
        rows.append("".join(f"<td>{html.escape(cell)}</td>" for cell in cells) + rest)
    return (
        '<table class="tex2jax_ignore mathjax_ignore">'
        + "".join(f"<tr>{row}</tr>" for row in rows)
        + "</table>"
    )


class Tabulars(NamedTuple):
    """Some ``tabular`` environments, and whether a block of columns had to be cut between two."""

    environments: list[str]
    cuts_a_block: bool

    def latex(self) -> str:
        """Return them one below another."""
        return "\n\n\\medskip\n".join(self.environments)


def tabulars(
    heads: Sequence[Sequence[str]],
    lines: Sequence[GridRow],
    blocks: Sequence[int] = (),
    small: bool = False,
    left: bool = False,
    titles: Sequence[str] = (),
) -> Tabulars:
    """Return as many ``tabular`` environments as it takes to fit the page. Each repeats the first column.

    Cells are math-mode LaTeX, set to the right unless ``left``; remarks are text. The other columns come in
    ``blocks`` of these lengths, which stay whole if they can. The columns stand closer where that saves a
    table. ``small`` also sets the type smaller. With ``titles``, each block has one above it.
    """
    head_rows = list(map(GridRow, heads))
    full_rows = [row.cells for row in (*head_rows, *lines) if _is_full(row)]
    widths = [max(map(width_of, column)) for column in zip(*full_rows)]
    starts = list(accumulate(blocks or [1] * (len(widths) - 1), initial=1))
    room = int((_SMALL_PAGE_WIDTH if small else PAGE_WIDTH) - min(widths[0], 24) - 3)
    groups = _column_groups(widths, starts, room, _GAP)
    # The outer margins shrink too, which leaves room for a little more.
    close_groups = _column_groups(widths, starts, room + (0 if small else 3), _CLOSE_GAP)
    is_close = small or len(close_groups) < len(groups)
    if is_close:
        groups = close_groups
    opening = (r"\small" if small else "") + r"\setlength{\tabcolsep}{4pt}"
    environments = []
    for columns in groups:
        kept = [
            row
            for row in lines
            if len(groups) == 1 or not _is_full(row) or any(row.cells[k] for k in columns)
        ]
        top, body = (
            [text for row in rows for text in _tabular_rows(row, columns, room)] for rows in (head_rows, kept)
        )
        runs = (
            [list(run) for _, run in groupby(columns, lambda k: bisect(starts, k))] if titles else [columns]
        )
        alignments = "".join(("|" if titles else "") + ("l" if left else "r") * len(run) for run in runs)
        if titles:
            spans = (
                rf"\multicolumn{{{len(run)}}}{{|c}}{{${titles[bisect(starts, run[0]) - 1]}$}}" for run in runs
            )
            top.insert(0, " & ".join([r"\multicolumn{1}{l}{}", *spans]) + r"\\")
        for first, *rest in _pages(body):
            page = ["\n".join(top) + r"\hline", first.removeprefix(r"\hline"), *rest]
            table = "\n".join([rf"\begin{{tabular}}{{l{alignments}}}", *filter(None, page), r"\end{tabular}"])
            environments.append(f"{{{opening}{table}}}" if is_close else table)
    return Tabulars(environments, any(columns[0] not in starts for columns in groups))


def _is_full(row: GridRow) -> bool:
    return not row.remark and not isinstance(row, GroupRow)


def _tabular_rows(row: GridRow, columns: list[int], room: int) -> Iterator[str]:
    if isinstance(row, GroupRow):
        heading = typeset(row.cells, room)
        yield rf"\hline\multicolumn{{{len(columns) + 1}}}{{l}}{{${heading}$}}\\"
    elif not row.remark:
        cells = [typeset([row.cells[0]], 24), *(typeset([row.cells[k]], room) for k in columns)]
        yield " & ".join(f"${cell}$" if cell else "" for cell in cells) + r"\\"
    elif columns[0] == 1:  # a remark stands in the first table only
        remark = f"{row.cells[0]}: {row.remark}".encode("ascii", "backslashreplace").decode()
        for part in textwrap.wrap(remark, PAGE_WIDTH):
            yield rf"\multicolumn{{{len(columns) + 1}}}{{l}}{{\small\ttfamily {latex.escaped(part)}}}\\"


def _column_groups(widths: list[float], starts: list[int], room: int, gap: float) -> list[list[int]]:
    """Return the columns of each table. ``starts`` has the first column of each block, and then the end."""
    groups: list[list[int]] = [[]]
    used = 0.0
    for start, end in pairwise(starts):
        block_width = sum(widths[start:end]) + gap * (end - start - 1)
        for k in range(start, end):
            needed = block_width if k == start else widths[k]
            if groups[-1] and used + needed > room:
                groups.append([])
                used = 0.0
            groups[-1].append(k)
            used += widths[k] + gap
    return groups


def _pages(body: list[str]) -> Iterator[list[str]]:
    """Near the foot of a page, a new group goes to the next."""
    page, height = list[str](), 0
    for row in body:
        row_height = max(cell.count("\\\\\n") + 1 for cell in row.split("$ & $"))
        is_full = height + row_height > _ROWS_ON_A_PAGE
        if row.startswith(r"\hline"):
            is_full = height > _ROWS_ON_A_PAGE - _GROUP_ROWS
        if page and is_full:
            yield page
            page, height = [], 0
        page.append(row)
        height += row_height
    yield page or [""]
