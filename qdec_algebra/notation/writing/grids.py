"""Rows of cells as aligned text, CSV, HTML or LaTeX. A row may end early, in a remark that spans the other columns."""

import csv
import html
import io
import re
import textwrap
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from . import latex

_ROWS_ON_A_PAGE = 36


class Line(NamedTuple):
    """The cells of a row, and the plain text that takes the place of any that are missing."""

    cells: Sequence[str]
    remark: str | None = None


def text(head: Sequence[str], lines: Sequence[Line]) -> str:
    """Return columns that line up in a terminal."""
    rows = [Line(head), *lines]
    widths = [max(len(row.cells[k]) for row in rows if k < len(row.cells)) for k in range(len(head))]
    joined = ("  ".join([*map(str.rjust, row.cells, widths), *filter(None, [row.remark])]) for row in rows)
    return "\n".join(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", line) for line in joined)


def comma_separated(head: Sequence[str], lines: Sequence[Line]) -> str:
    """Return CSV with a last column for the remarks. Text that a spreadsheet would run gets an apostrophe before it."""
    file = io.StringIO()
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow([*head, "error"])
    for cells, remark in lines:
        row = [*cells, *[""] * (len(head) - len(cells)), remark or ""]
        writer.writerow("'" * bool(re.match(r"\s*[-=+@]", cell)) + cell.replace("\r", " ") for cell in row)
    return file.getvalue()


def web(head: Sequence[str], lines: Sequence[Line]) -> str:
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


def tabular(head: Sequence[str], lines: Sequence[Line]) -> str:
    """Return as many ``tabular`` blocks as it takes to fit the page. Cells are math-mode LaTeX; remarks are plain text."""
    rows = [Line(head), *lines]
    widths = [
        max(latex.width_of(row.cells[k]) for row in rows if k < len(row.cells) and not row.remark)
        for k in range(len(head))
    ]
    first = min(widths[0], 24) + 3
    room = int(latex.PAGE_WIDTH - first)
    blocks = []
    for columns in _column_groups(widths, room):
        body = []
        for cells, remark in rows:
            if not remark:
                row = [latex.typeset([cells[0]], 24), *(latex.typeset([cells[k]], room) for k in columns)]
                body.append(" & ".join(f"${cell}$" for cell in row) + r"\\")
            elif columns[0] == 1:
                parts = textwrap.wrap(
                    f"{cells[0]}: {remark}".encode("ascii", "backslashreplace").decode(), latex.PAGE_WIDTH
                )
                body += [
                    rf"\multicolumn{{{len(columns) + 1}}}{{l}}{{\small\ttfamily {latex.escaped(part)}}}\\"
                    for part in parts
                ]
        for page in _pages(body[1:]):
            blocks.append(
                "\n".join(
                    [
                        rf"\begin{{tabular}}{{l{'r' * len(columns)}}}",
                        body[0] + r"\hline",
                        *page,
                        r"\end{tabular}",
                    ]
                )
            )
    return "\n\n\\medskip\n".join(blocks)


def _column_groups(widths: list[float], room: int) -> Iterator[list[int]]:
    group, used = list[int](), 0.0
    for k in range(1, len(widths)):
        if group and used + widths[k] > room:
            yield group
            group, used = [], 0.0
        group.append(k)
        used += widths[k] + 2.5
    yield group


def _pages(body: list[str]) -> Iterator[list[str]]:
    page, height = list[str](), 0
    for row in body:
        own = max(cell.count("\\\\\n") + 1 for cell in row.split("$ & $"))
        if page and height + own > _ROWS_ON_A_PAGE:
            yield page
            page, height = [], 0
        page.append(row)
        height += own
    yield page
