"""A list of terms from a file as people save it: a b-file, a list, a CSV column, or a whole OEIS entry."""

import codecs
import csv
import re
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq, fmpz

from ....errors import InputError, short_repr
from ..tokens import decimal
from .oeis_entries import entry_terms
from .written_terms import terms_under_their_heads

_TERM = re.compile(r"([-+]?[0-9]+)(?:/([0-9]*[1-9][0-9]*)|\.0{1,2})?")
_MARKS = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}
# What a spreadsheet puts in a cell that has no value, in any language.
_FAULT = r"(?:#(?:N/A|N/D|NV|[¡¿]?[^\W\d_a-z]{3,}(?:/0)?[!?])|(?<=[,;\t])#{3,})(?=[\s\",;|]|$)"
_COMMENT = re.compile(rf"(?<!#)(?!{_FAULT})#.*")
# What stands before a list: an A-number, or a name that is given the list.
_LABEL = re.compile(
    r"\s*(?:A[0-9]{6}[\s:=,]+(?=[\[{(]?\s*-?[0-9]+\s*[, ]\s*(?:-?[0-9]|$))"
    r"|[%a-zA-Z][\w%]*(?:\[[0-9]+\]|\(n\))?\s*(?::=|=|<-|:)\s*(?:c(?=\())?(?=[\[{(]\s*(?:-?[0-9]|$)|-?[0-9]+\s*,))"
)
_SCIENTIFIC = re.compile(r"[0-9](?:\.[0-9]+)?[eE][-+]?[0-9]{1,2}")
_FENCE = re.compile(r"\s*(```+|~~~+)[\w-]*[ \t]*(\r?\n.*\n)\s*\1\s*", re.DOTALL)
_INDEX_HEADINGS = ("n", "k", "i", "index")


class _Row(NamedTuple):
    line: int
    cells: list[str]


def decoded(data: bytes) -> str:
    """Return the text of a file. Numbers are ASCII, so another code page can spoil only a title."""
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), "utf-8-sig")
    text = data.decode(encoding, "replace").replace("−", "-")
    if "\0" in text:
        raise InputError("the input is binary, or UTF-16 without a byte-order mark; save it as UTF-8 text")
    return text


def without_markup(text: str, letters: str = "") -> str:
    """Return the text of a file with no code fence, no comments, and no quotes around its cells.

    A mark that is one of ``letters`` stays.

    >>> without_markup('"11","010" # factors').split()
    ['11', ',', '010']
    """
    text = _unfenced(text)
    if "#" not in letters:
        text = "\n".join(_COMMENT.sub("", line) for line in text.splitlines())
    for quote in {'"', "'"} - set(letters):
        text = re.sub(rf"(?<![^\s,;]){quote}([^{quote}]*){quote}(?![^\s,;])", r" \1 ", text)
    return text


def _running_across(text: str) -> tuple[int, list[str]] | None:
    """Return the first index and the terms of a row headed a(n), or of any below a row headed n."""
    lines = [line for line in text.splitlines() if line.strip()]
    if len(lines) == 1 and (
        row := re.fullmatch(r'"?[A-Za-z]\w*(?:\(n\)|_n)"?((?:[,;\t] *-?[0-9]+){4,})\s*', lines[0])
    ):
        return 0, [cell.strip() for cell in re.split(r"[,;\t]", row[1])[1:]]
    if len(lines) != 2:
        return None
    indices, terms = ([cell.strip(' "') for cell in re.split(r"[,;\t]", line)] for line in lines)
    if indices.pop(0).lower() not in _INDEX_HEADINGS or _TERM.fullmatch(terms.pop(0)):
        return None
    if len(indices) != len(terms) or len(terms) < 4 or not re.fullmatch("[0-9]{1,18}", indices[0]):
        return None
    first = int(indices[0])
    return (first, terms) if indices == [str(first + k) for k in range(len(terms))] else None


def read_terms(data: bytes, column: int | None = None) -> tuple[int, list[fmpq]]:
    r"""Return the index of the first term and the terms. ``column`` counts from 1.

    >>> read_terms(b"# Fibonacci\n1 1\n2 1\n3 2\n")
    (1, [1, 1, 2])
    """
    text = _unfenced(decoded(data))
    if entry := entry_terms(text):
        offset, terms = entry
        return offset, [_term(cell.strip(), 1) for cell in terms.rstrip(", ").split(",")]
    if column is None and (across := terms_under_their_heads(text) or _running_across(text)):
        return across[0], [_term(cell, 2) for cell in across[1]]
    rows, is_list = _rows(text)
    headings: list[str] = []
    while rows and _is_title(rows[0], rows[1] if len(rows) > 1 else rows[0]):
        headings = [cell for cell in rows.pop(0).cells if cell]
    if not rows:
        raise InputError(
            "there are no terms in the input; give a b-file, a list with commas, or one term a line"
        )
    widths = {len(row.cells) for row in rows}
    if (
        widths == {2}
        and column is None
        and _is_index_heading(headings, 1)
        and not _is_index_heading(headings, 0)
    ):
        return _indexed([_Row(line, cells[::-1]) for line, cells in rows])
    if column is not None:
        if not 1 <= column <= min(widths):
            raise InputError(
                f"the column is {column}, and a row has only {min(widths)}; give one from 1 to that"
            )
        chosen = [_term(row.cells[column - 1], row.line) for row in rows]
        return _offset(rows, headings, column - 1), chosen
    runs_on = rows[0].cells[-1] == "" and (is_list or len(headings) != 2)
    if len(rows) == 1 or widths == {1} or runs_on:
        return 0, _in_reading_order(rows, headings)
    if widths != {2}:
        raise InputError(
            f"the rows have up to {max(widths)} columns; name one with --column, "
            "or end each line with a comma"
        )
    return _indexed(rows)


def read_matrix(data: bytes) -> list[list[fmpq]]:
    r"""Return the rows of a matrix: one a line, between semicolons, or in nested brackets.

    >>> read_matrix(b"[[1, 1], [1, 0]]"), read_matrix(b"1 1; 1 0")
    ([[1, 1], [1, 0]], [[1, 1], [1, 0]])
    """
    text = "\n".join(_COMMENT.sub("", line) for line in _unfenced(decoded(data)).splitlines()).strip()
    if re.match(r"[\[{(]\s*[\[{(]", text):
        text = re.sub(r"[\]})]\s*,?\s*[\[{(]", "\n", " ".join(text.split()))
    elif "\n" not in text or text[0] == "[":
        text = text.replace(";", "\n")
    lines = [line.strip(" \t[](){}") for line in text.splitlines()]
    return [
        [_term(cell.strip('"'), number) for cell in re.split(r"\s*[,;]\s*|\s+", line)]
        for number, line in enumerate(lines, 1)
        if line
    ]


def looks_like_rows(data: bytes) -> bool:
    """Whether a text that is no list of terms has rows that grow, as a triangle's do."""
    try:
        widths = list(map(len, _rows_of_triangle(data)))
    except InputError:
        return False
    return len(widths) > 2 and widths[0] < widths[-1] and len(set(widths)) > 2


def read_triangle(data: bytes) -> list[list[fmpq]]:
    r"""Return rows, given as a matrix is. A plain list or a b-file is cut into rows of 1, 2, 3, ... terms.

    >>> read_triangle(b"1; 1, 1") == read_triangle(b"1, 1, 1") == [[1], [1, 1]]
    True
    """
    try:
        rows = _rows_of_triangle(data)
        if len(rows) > 1 and not all(
            len(row) == 2 and row[0] - rows[0][0] == n for n, row in enumerate(rows)
        ):
            return rows
    except InputError:  # it may be a list with a title, and else that reader names the fault
        pass
    _, terms = read_terms(data)
    rows = []
    while len(terms) > len(rows):
        rows.append(terms[: len(rows) + 1])
        terms = terms[len(rows) :]
    if terms:
        raise InputError(
            f"the list ends {len(terms)} terms into the row {len(rows)}; give whole rows, or one row a line"
        )
    return rows


def _rows_of_triangle(data: bytes) -> list[list[fmpq]]:
    """Under a heading that starts with n, as in our own tables, each row opens with its index."""
    lines = [line.rstrip(",;\t ") for line in without_markup(decoded(data)).strip().splitlines()]
    has_heading = bool(lines) and re.match(r"n(?:\s*[\\/]\s*k)?[\s,;]", lines[0]) is not None
    rows = read_matrix("\n".join(lines[has_heading:]).encode())
    if not has_heading:
        return rows
    if [row[0] for row in rows] != list(range(len(rows))):
        raise InputError("the column n does not count the rows from 0; give every row from 0 on")
    return [row[1:] for row in rows]


def _in_reading_order(rows: list[_Row], headings: list[str]) -> list[fmpq]:
    terms = []
    for line, cells in rows:
        terms += [_term(cell, line) for cell in (cells[:-1] if cells[-1] == "" else cells)]
    counts_up = len(rows) == len(terms) > 1 and all(b == a + 1 for a, b in zip(terms, terms[1:]))
    if counts_up and headings and re.split(r"[\s,;]+", headings[0])[0].lower() in _INDEX_HEADINGS:
        raise InputError(
            f"the input has only its index column, {short_repr(headings[0])}; save the column of terms too, "
            "or add --column 1 if these are the terms"
        )
    return terms


def _indexed(rows: list[_Row]) -> tuple[int, list[fmpq]]:
    if not any(row.cells[1] for row in rows):
        raise InputError(
            "the input has only its index column, and an empty cell is not a term; save the terms too"
        )
    offset = int(_index(rows[0].cells[0], rows[0].line).floor())
    for n, (line, cells) in enumerate(rows, offset):
        if _index(cells[0], line) != n:
            raise InputError(
                f"line {line} has the index {short_repr(cells[0])}, not {n}; fill the gap, or use --column"
            )
    return offset, [_term(cells[1], line) for line, cells in rows]


def _is_index_heading(headings: list[str], column: int) -> bool:
    return column < len(headings) and headings[column].lower() in _INDEX_HEADINGS


def _index(cell: str, line: int) -> fmpq:
    """An index may be written as 1E+00. Had it been rounded, the indices would not count up."""
    return decimal(cell) if _SCIENTIFIC.fullmatch(cell) else _term(cell, line)


def _unfenced(text: str) -> str:
    """Return what stands in a Markdown code fence, if that is the whole text."""
    match = _FENCE.fullmatch(text)
    return match[2] if match else text


def _offset(rows: list[_Row], headings: list[str], terms_column: int) -> int:
    """Return the first index, from a column that is headed as one or from a first column that counts up."""
    headed = [k for k in range(len(headings)) if _is_index_heading(headings, k)]
    column = headed[0] if headed and len(headings) == len(rows[0].cells) else 0
    cells = [row.cells[column] for row in rows]
    if column == terms_column or not all(
        _TERM.fullmatch(cell) or _SCIENTIFIC.fullmatch(cell) for cell in cells
    ):
        return 0
    indices = [_index(cell, row.line) for cell, row in zip(cells, rows)]
    counts_up = indices[0].q == 1 and all(later == earlier + 1 for earlier, later in pairwise(indices))
    return int(indices[0].p) if counts_up else 0


def _is_title(row: _Row, following: _Row) -> bool:
    """Whether a row holds words, and is not a row of terms with a fault in it."""
    cells = row.cells
    if not any(re.search(r"[^\W\d_]", cell) and not re.fullmatch(r"[-+\d.,eE]+", cell) for cell in cells):
        return False
    if any(re.fullmatch(_FAULT, cell) for cell in cells):
        return False
    numbers = [bool(_TERM.fullmatch(cell)) for cell in cells]
    if len(cells) == len(following.cells) and any(numbers):
        return False
    # A title that ends in numbers may hold the first terms, and is refused before they could be lost.
    text = ",".join(cells)
    if re.search(r"(?<![\w.-])-?[0-9]+[, ]+-?[0-9]{1,3}[, ]*$|(?:[, ]+-?[0-9]+){3}[, ]*$", text):
        return False
    runs_on = cells[-1] == "" and following.cells[-1] == ""
    return not (runs_on and re.search(r"(?<![\w.])[0-9]+,$", text))


def _rows(text: str) -> tuple[list[_Row], bool]:
    """Return the rows that are not empty, and whether a label or a bracket shows that they are one list."""
    lines = []
    is_list = False
    for line in text.splitlines():
        line = _COMMENT.sub("", line)
        if not is_list and (label := _LABEL.match(line)):
            line = line[label.end() :]
            is_list = True
        line = re.sub(r"(?<=[\]})])\s*[;:.]\s*$", "", line)
        lines.append(line.strip(" \xa0\x1a[](){}"))
    delimiter = _delimiter(lines)
    rows = []
    for number, line in enumerate(lines, 1):
        cells = [cell.strip() for cell in _cells(line, delimiter)]
        if cells and cells[-1] in ("...", "…"):
            cells.pop()
        if any(cells):
            rows.append(_Row(number, cells))
    has_closing_delimiters = len(rows) > 1 and all(len(cells) == 3 and cells[-1] == "" for _, cells in rows)
    if has_closing_delimiters and not is_list:
        rows = [_Row(number, cells[:-1]) for number, cells in rows]
    return rows, is_list


def _delimiter(lines: list[str]) -> str | None:
    first = next(filter(None, lines), "")
    last = next((line for line in reversed(lines) if re.search(r"\d", line)), "")
    for mark in ";\t,|":
        if mark in last or mark in first and " " not in last:
            return mark
    return None


def _cells(line: str, delimiter: str | None) -> list[str]:
    if delimiter is None:
        return [cell.strip('"') for cell in line.split()]
    if '"' in line:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return line.split(delimiter)


def _term(cell: str, line: int) -> fmpq:
    if match := _TERM.fullmatch(cell):
        return fmpq(fmpz(match[1].lstrip("+")), fmpz(match[2] or "1"))
    if re.fullmatch(r"[-+]?[\d.,]+[eE][-+]?\d+", cell):
        raise InputError(
            f"line {line} has {short_repr(cell)}, which a spreadsheet has rounded; save the terms as text"
        )
    raise InputError(
        f"line {line} has {short_repr(cell)}, which is not a term; "
        "give integers or fractions, without separators"
    )
