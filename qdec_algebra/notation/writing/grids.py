"""Rows of cells as text, CSV, HTML or LaTeX. A row may end early, in a remark across the other columns."""

import csv
import html
import io
import re
import textwrap
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from . import latex
from .lines import PAGE_WIDTH, typeset, width_of

_ROWS_ON_A_PAGE = 36
_SMALL_PAGE_WIDTH = 72
# The space between two columns, in digits.
_GAP, _CLOSE_GAP = 2.5, 1.7


class GridRow(NamedTuple):
    """The cells of a row, and the plain text that takes the place of any that are missing."""

    cells: Sequence[str]
    remark: str | None = None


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


def tabular(head: Sequence[str], lines: Sequence[GridRow], small: bool = False) -> str:
    """Return as many ``tabular`` environments as it takes to fit the page.

    Cells are math-mode LaTeX; remarks are text.

    The columns stand closer where that saves a table. ``small`` also sets the type smaller.
    """
    rows = [GridRow(head), *lines]
    widths = [
        max(width_of(row.cells[k]) for row in rows if k < len(row.cells) and not row.remark)
        for k in range(len(head))
    ]
    room = int((_SMALL_PAGE_WIDTH if small else PAGE_WIDTH) - min(widths[0], 24) - 3)
    groups = list(_column_groups(widths, room, _GAP))
    # The outer margins shrink too, which leaves room for a little more.
    close_groups = list(_column_groups(widths, room + (0 if small else 3), _CLOSE_GAP))
    is_close = small or len(close_groups) < len(groups)
    opening = (r"\small" if small else "") + r"\setlength{\tabcolsep}{4pt}"
    tabulars = []
    for columns in close_groups if is_close else groups:
        top, *body = (text for row in rows for text in _tabular_rows(row, columns, room))
        for page in _pages(body):
            table = "\n".join(
                [rf"\begin{{tabular}}{{l{'r' * len(columns)}}}", top + r"\hline", *page, r"\end{tabular}"]
            )
            tabulars.append(f"{{{opening}{table}}}" if is_close else table)
    return "\n\n\\medskip\n".join(tabulars)


def _tabular_rows(row: GridRow, columns: list[int], room: int) -> Iterator[str]:
    if not row.remark:
        cells = [typeset([row.cells[0]], 24), *(typeset([row.cells[k]], room) for k in columns)]
        yield " & ".join(f"${cell}$" if cell else "" for cell in cells) + r"\\"
    elif columns[0] == 1:  # a remark stands in the first table only
        remark = f"{row.cells[0]}: {row.remark}".encode("ascii", "backslashreplace").decode()
        for part in textwrap.wrap(remark, PAGE_WIDTH):
            yield rf"\multicolumn{{{len(columns) + 1}}}{{l}}{{\small\ttfamily {latex.escaped(part)}}}\\"


def _column_groups(widths: list[float], room: int, gap: float) -> Iterator[list[int]]:
    group, used = list[int](), 0.0
    for k in range(1, len(widths)):
        if group and used + widths[k] > room:
            yield group
            group, used = [], 0.0
        group.append(k)
        used += widths[k] + gap
    yield group


def _pages(body: list[str]) -> Iterator[list[str]]:
    page, height = list[str](), 0
    for row in body:
        row_height = max(cell.count("\\\\\n") + 1 for cell in row.split("$ & $"))
        if page and height + row_height > _ROWS_ON_A_PAGE:
            yield page
            page, height = [], 0
        page.append(row)
        height += row_height
    yield page
