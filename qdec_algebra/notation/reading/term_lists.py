"""Read a list of terms from a file as people save it: a b-file, a list, one term a line, or a CSV column."""

import codecs
import csv
import re

from flint import fmpq, fmpz

from ...errors import InputError, shown

_TERM = re.compile(r"([-+]?[0-9]+)(?:/([0-9]*[1-9][0-9]*)|\.0{1,2})?")
_MARKS = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}


def read_terms(data: bytes, column: int | None = None) -> tuple[int, list[fmpq]]:
    """Return the index of the first term and the terms. ``column`` counts from 1.

    >>> read_terms(b"# Fibonacci\\n1 1\\n2 1\\n3 2\\n")
    (1, [1, 1, 2])
    """
    rows = _rows(data)
    headings = 0
    while rows and _is_title(rows[0][1], rows[1][1] if len(rows) > 1 else rows[0][1]):
        headings = sum(map(bool, rows.pop(0)[1]))
    if not rows:
        raise InputError(
            "there are no terms in the input; give a b-file, a list with commas, or one term a line"
        )
    widths = {len(cells) for _, cells in rows}
    if column is None and (len(rows) == 1 or widths == {1} or rows[0][1][-1] == "" and headings != 2):
        return 0, [
            _term(cell, line) for line, cells in rows for cell in cells[: -1 if cells[-1] == "" else None]
        ]
    if column is None and widths != {2}:
        raise InputError(
            f"the rows have up to {max(widths)} columns; name one with --column, or end each line with a comma"
        )
    if column is not None:
        if not 1 <= column <= min(widths):
            raise InputError(
                f"the column is {column}, and a row has only {min(widths)}; give one from 1 to that"
            )
        return 0, [_term(cells[column - 1], line) for line, cells in rows]
    offset = int(_term(rows[0][1][0], rows[0][0]).floor())
    for n, (line, cells) in enumerate(rows, offset):
        if _term(cells[0], line) != n:
            raise InputError(
                f"line {line} has the index {shown(cells[0])}, not {n}; fill the gap, or use --column"
            )
    return offset, [_term(cells[1], line) for line, cells in rows]


def _is_title(cells: list[str], following: list[str]) -> bool:
    """Whether a row holds words, and is not a row of terms with a fault in it."""
    worded = any(re.search(r"[^\W\d_]", cell) and not re.fullmatch(r"[-+\d.,eE]+", cell) for cell in cells)
    return worded and not (len(cells) == len(following) and any(map(_TERM.fullmatch, cells)))


def _rows(data: bytes) -> list[tuple[int, list[str]]]:
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), "utf-8-sig")
    # Terms are ASCII, so another code page can spoil only a title; a spoilt term is refused later.
    text = data.decode(encoding, "replace").replace("−", "-")
    if "\0" in text:
        raise InputError("the input is binary, or UTF-16 without a byte-order mark; save it as UTF-8 text")
    lines = [line.partition("#")[0].strip(" \xa0\x1a[](){}") for line in text.splitlines()]
    last = next((line for line in reversed(lines) if re.search(r"\d", line)), "")
    delimiter = next(
        (
            mark
            for mark in ";\t,|"
            if mark in last or mark in next(filter(None, lines), "") and " " not in last
        ),
        "",
    )
    rows = []
    for number, line in enumerate(lines, 1):
        if not delimiter:
            cells = [cell.strip('"') for cell in line.split()]
        else:
            cells = (
                next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
                if '"' in line
                else line.split(delimiter)
            )
        cells = [cell.strip() for cell in cells]
        if cells and cells[-1] in ("...", "…"):
            cells.pop()
        if any(cells):
            rows.append((number, cells))
    if len(rows) > 1 and all(
        len(cells) == 3 and cells[-1] == "" for _, cells in rows
    ):  # a table with closing delimiters
        return [(number, cells[:-1]) for number, cells in rows]
    return rows


def _term(cell: str, line: int) -> fmpq:
    if match := _TERM.fullmatch(cell):
        return fmpq(fmpz(match[1].lstrip("+")), fmpz(match[2] or "1"))
    if re.fullmatch(r"[-+]?[\d.,]+[eE][-+]?\d+", cell):
        raise InputError(
            f"line {line} has {shown(cell)}, which a spreadsheet has rounded; save the terms as text"
        )
    raise InputError(
        f"line {line} has {shown(cell)}, which is not a term; give integers or fractions, without separators"
    )
