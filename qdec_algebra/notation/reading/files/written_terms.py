"""The files of terms that we write ourselves, turned into plain rows."""

import csv
import json
import re
import unicodedata
from typing import Any, NamedTuple

from ....errors import InputError, short_repr

_LIST = r"(?P<terms>[-0-9/,\s]*)"
# A series as input for Sage, PARI/GP, Maple and Mathematica. A long one for gp has a line before it.
_SERIES = (
    rf"QQ\[\['x'\]\]\(\[{_LIST}\], (?P<count>[0-9]+)\)",
    rf"(?:if\(default\(parisize\).*\n)?Polrev\(\[{_LIST}\]\) \+ O\(x\^(?P<count>[0-9]+)\)",
    rf"series\(PolynomialTools:-FromCoefficientList\(\[{_LIST}\], x\) \+ O\(x\^[0-9]+\), x, "
    r"(?P<count>[0-9]+)\);?",
    rf"SeriesData\[x, 0, \{{{_LIST}\}}, 0, (?P<count>[0-9]+), 1\]",
)
_TABULAR = re.compile(r"\\begin\{tabular\}\{[lr]+\}(.*?)\\hline(.*?)\\end\{tabular\}", re.DOTALL)
_AROUND_TABULARS = re.compile(r"(?:\s|\\medskip|\\small|\\setlength\{\\tabcolsep\}\{4pt\}|[{}])*")
_TEX_CELL = re.compile(r"\$(.*?)\$|(?<=&)\s(?=\s?[&\\])", re.DOTALL)
_BROKEN_NUMBER = re.compile(r"\\(?:begin|end)\{aligned\}|\\backslash\\\\|\\quad|[&\s]")
# The head of a column that holds one term, as a(3) and W_{3} are.
_TWO_HEADS = re.compile(r"^[^#=]*?[0-9][)}][\"\s,;]+[^\W\d][^=]*$")
_MOST_TITLES = 20
_TERM_HEAD = re.compile(r"(?:\S+ )?[A-Za-z]\S*?(?:\((?P<index>[0-9]+)\)|_\{(?P<lowered>[0-9]+)\})")


class PlainRows(NamedTuple):
    """Rows of cells between commas, and the modulus if the file says that they are residues."""

    text: str
    modulus: str | None = None


def plain_rows(text: str) -> PlainRows:
    """Return our JSON, LaTeX tables and input for other systems as CSV. Any other text stays as it is.

    >>> plain_rows("Polrev([1, 2, 4]) + O(x^3)").text
    '1, 2, 4'
    """
    bare = text.strip()
    if re.match(r'\{\s*"', bare):
        return _from_json(bare)
    for pattern in _SERIES:
        if (match := re.fullmatch(pattern, bare)) and match["terms"].count(",") + 1 == int(match["count"]):
            return PlainRows(" ".join(match["terms"].split()))
    if _TABULAR.search(bare) and _AROUND_TABULARS.fullmatch(_TABULAR.sub("", bare)):
        return PlainRows(_from_tabulars(bare))
    return PlainRows(text)


def _as_csv(rows: list[list[Any]]) -> str:
    return "\n".join(",".join(f'"{cell}"' if "," in str(cell) else str(cell) for cell in row) for row in rows)


def _from_json(text: str) -> PlainRows:
    try:
        record = json.loads(text, parse_int=str, parse_float=str)
        match record["type"]:
            case "series":
                return PlainRows(_as_csv([record["terms"]]), record.get("mod") and str(record["mod"]))
            case "table":
                rows = [[row["q"], *row["values"]] for row in record["rows"]]
                return PlainRows(_as_csv([["q", *record["columns"]], *rows]))
            case "triangle":
                rows = [[n, *row] for n, row in enumerate(record["rows"])]
                return PlainRows(_as_csv([["n", 0], *rows]))
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InputError("the input is damaged JSON, or not ours; give a list of terms") from None
    raise InputError(f"the input is JSON of the type {short_repr(record['type'])}; give a series or a table")


def _tex_rows(body: str) -> list[list[str]]:
    rows: list[list[str]] = [[]]
    end = 0
    for cell in _TEX_CELL.finditer(body):
        if rows[-1] and "\\\\" in body[end : cell.start()]:
            rows.append([])
        rows[-1].append(_BROKEN_NUMBER.sub("", cell[1] or ""))
        end = cell.end()
    return rows


def _from_tabulars(text: str) -> str:
    """Join the pages of a table, and its groups of columns. Each repeats the heads and the first column."""
    if r"\multicolumn" in text:
        raise InputError("the table holds an error in place of a row; write one without that value of q")
    columns: dict[tuple[str, ...], dict[str, str]] = {}
    labels: dict[str, None] = {}
    for top, body in _TABULAR.findall(text):
        corner, *heads = zip(*_tex_rows(top))
        for label, *cells in _tex_rows(body):
            labels[label] = None
            for head, cell in zip(heads, cells):
                columns.setdefault(head, {})[label] = cell
    first_head = corner[-1].replace(r"\backslash", "\\")
    rows = [[label, *(column.get(label, "") for column in columns.values())] for label in labels]
    return _as_csv([[first_head, *(head[-1] for head in columns)], *rows])


def terms_under_their_heads(text: str) -> tuple[int, list[str]] | None:
    """Return the first index and the cells under heads such as a(0), a(1), ..., if a table has those."""
    lines = text.splitlines()
    tops = [unicodedata.normalize("NFKC", line) for line in lines[:_MOST_TITLES]]
    place = next((k for k, line in enumerate(tops) if _TWO_HEADS.search(line)), None)
    if place is None:
        return None
    head, lines = tops[place], lines[place + 1 :]
    delimiter = next((mark for mark in ";\t," if mark in head), None)

    def cells(line: str) -> list[str]:
        if delimiter is None:  # our columns stand two spaces apart
            return re.split(r"\s{2,}" if "  " in head else r"\s+", line.strip())
        return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter), [])]

    matches = {
        place: match for place, cell in enumerate(cells(head)) if (match := _TERM_HEAD.fullmatch(cell))
    }
    indices = [int(match["index"] or match["lowered"]) for match in matches.values()]
    rows = [row for row in map(cells, lines) if any(row)]
    if len(indices) < 2 or not rows:
        return None
    if len(rows) > 1 or indices.count(indices[0]) > 1:
        raise InputError("the table holds several sequences; write one with a single count and a single q")
    first = min(indices)
    if sorted(indices) != list(range(first, first + len(indices))) or max(matches) >= len(rows[0]):
        raise InputError(f"the table under {short_repr(head)} lacks a term; give each index once")
    return first, [rows[0][place] for _, place in sorted(zip(indices, matches))]
