r"""Breaking a formula into lines. Broken lines need ``amsmath``, and render in KaTeX and MathJax too.

A formula is a list of pieces, between which a line may break. A piece that is itself a list stays on one line
if it can, so the outermost sum breaks first.
"""

import math
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple, TypeAlias

from ...support.arguments import integer

#: The width of a line, counted in digits. It fits the standard classes and amsart at 10 to 12 points.
PAGE_WIDTH = 56
#: The same for a cell of a notebook.
CELL_WIDTH = 72
# A display of up to this many plain lines fits a page, and is never split.
_TALLEST_DISPLAY = 26
_MOST_BALANCED_LINES = 30
_INDENT = r"\quad "

#: Whether a formula is a display. The mark that is to end one also says so.
DisplayLike: TypeAlias = bool | Literal[".", ","]
Piece: TypeAlias = "str | Sequence[Piece]"

_GROUP = r"\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}"
_FRACTION = re.compile(rf"\\frac{_GROUP}{_GROUP}")
_SUM = re.compile(rf"\\sum_{_GROUP}")
_SCRIPT = re.compile(rf"[\^_]{_GROUP}")
_COMMAND_WIDTHS = {
    "quad": 2,
    "qquad": 4,
    "cdot": 1.5,
    "sqrt": 1.8,
    "cos": 3.2,
    "sin": 3,
    "arccos": 6,
    "bmod": 5,
    "text": 0,
}
_COMMAND_WIDTHS |= dict.fromkeys(["bigl", "bigr", "Bigl", "Bigr", "biggl", "biggr", "left", "right"], 0.4)
_COMMAND_WIDTHS |= dict.fromkeys(["mathtt", "mbox", "operatorname"], 0)
_COMMAND_WIDTHS |= dict.fromkeys(["mu", "nu", "sigma", "tau", "rho", "kappa"], 1.2)
_COMMAND_WIDTHS |= dict.fromkeys(["gamma", "varphi", "alpha", "pi", "theta", "backslash"], 1.3)


class Factor(str):
    """A piece that multiplies the one before it without a sign. At the start of a line it gets one."""


class Line(str):
    """A piece that is a whole line, and has been broken to fit already."""


class Notes(tuple[str, ...]):
    """Values such as c = 1 after a formula. They stay on one line, or else stand in even rows."""


class _Atom(NamedTuple):
    text: str
    width: float
    opens_a_line: bool


def line_width(width: int | None, display: DisplayLike) -> int | None:
    """Return the width at which lines break: the one given, else the page's in a display, else none."""
    if width is not None:
        return min(integer(width, "the width", 20), sys.maxsize)  # widths are added up as floats
    return PAGE_WIDTH if display else None


def joined(piece: Piece) -> str:
    """Return a piece on one line."""
    if isinstance(piece, str):
        return piece
    return "".join(map(joined, piece))


def typeset(pieces: Iterable[Piece], width: int | None = None, display: DisplayLike = False) -> str:
    """Join pieces into math-mode LaTeX, or with ``display`` into a display.

    A very long one comes in parts.
    """
    width = line_width(width, display)
    lines = [joined(list(pieces))] if width is None else broken(pieces, width)
    if not display:
        return stacked(lines)
    whole = "\n".join(rf"\[{stacked(shown_lines, len(lines) > 1)}\]" for shown_lines in _displays(lines))
    return punctuated(whole, display) if display in (".", ",") else whole


def punctuated(display: str, mark: str) -> str:
    """Return a display from :func:`typeset` with a mark after its last line."""
    ending = "\n\\end{aligned}\\]" if display.endswith("\n\\end{aligned}\\]") else "\\]"
    return display.removesuffix(ending) + mark + ending


def stacked(lines: list[str], always: bool = False) -> str:
    """Return lines one above another."""
    if len(lines) == 1 and not always:
        return lines[0]
    return "\\begin{aligned}\n&" + "\\\\\n&".join(lines) + "\n\\end{aligned}"


def _height(line: str) -> float:
    return 2 if "\\frac" in line or "\\sum" in line else 1


def _displays(lines: list[str]) -> Iterator[list[str]]:
    """A page may end between displays. No command that lets it end inside one is known to KaTeX."""
    if sum(map(_height, lines)) <= _TALLEST_DISPLAY:
        yield lines
        return
    shown_lines: list[str] = []
    for line in lines:
        if sum(map(_height, shown_lines)) >= _TALLEST_DISPLAY // 2:
            yield shown_lines
            shown_lines = []
        shown_lines.append(line)
    yield shown_lines


def width_of(piece: str) -> float:
    """Estimate the width in digits, from above, for Computer Modern."""
    if "\\begin" in piece:  # it was broken to fit already
        return 0
    width = 0.0
    for numerator, denominator in _FRACTION.findall(piece):
        width += max(width_of(numerator), width_of(denominator)) + 0.6
    rest = _FRACTION.sub("", piece)
    for condition in _SUM.findall(rest):
        width += max(3, 0.75 * width_of(condition)) + 0.7
    rest = _SUM.sub("", rest)
    for script in _SCRIPT.findall(rest):
        width += 0.85 * len(re.sub(r"\\[a-zA-Z]+", "xxx", script)) + 0.25 * sum(map(script.count, "+-n"))
    rest = _SCRIPT.sub("", rest)
    width += sum(_COMMAND_WIDTHS.get(name, 2.8) for name in re.findall(r"\\([a-zA-Z]+)", rest))
    rest = re.sub(r"\\[a-zA-Z]+|[{}\\ ]", "", rest)
    operators = sum(map(rest.count, "+-="))
    brackets = sum(map(rest.count, "(),"))
    letters = sum(map(str.isalpha, rest))
    capitals = sum(map(str.isupper, rest))
    return width + len(rest) + 1.5 * operators - 0.2 * brackets + 0.2 * letters + 0.6 * capitals


def broken(pieces: Iterable[Piece], width: float, indent: str = _INDENT) -> list[str]:
    """Return the fewest lines of that width, and even ones, so that no short term is left alone.

    A line that goes on with a formula begins with ``indent``. One that opens a new clause does not.
    """
    atoms = list(_atoms(pieces, width))
    lines = _filled(atoms, width, indent)
    if 1 < len(lines) <= _MOST_BALANCED_LINES:
        narrower = width - 1
        while narrower > width / 2 and len(trial := _filled(atoms, narrower, indent)) == len(lines):
            lines = trial
            narrower -= 1
    return lines


def _filled(atoms: list[_Atom], width: float, indent: str) -> list[str]:
    lines = [""]
    room = width
    for text, size, opens_a_line in atoms:
        if lines[-1] and (size > room or opens_a_line):
            is_continued = not isinstance(text, Line) and not text.startswith(r"\quad")
            lines.append((indent if is_continued else "") + (r"\cdot " if isinstance(text, Factor) else ""))
            room = width - width_of(lines[-1])
            text = text.removeprefix(r"\quad ")
        lines[-1] += text
        room -= size
    return lines


def _first(piece: Piece) -> str:
    return piece if isinstance(piece, str) else _first(piece[0])


def _atoms(pieces: Iterable[Piece], width: float) -> Iterator[_Atom]:
    """Yield the units that are never broken. A group too wide for a line has its lines to itself."""
    after_a_wide_group = False
    line_has_room = True
    for piece in pieces:
        text = joined(piece)
        size = width_of(text)
        if isinstance(piece, Line):
            yield _Atom(piece, width, True)
        elif isinstance(piece, Notes) and max(map(width_of, piece)) <= width:
            rows = _even_rows(piece, width)
            yield from (_Atom(row, width_of(row), len(rows) > 1 or after_a_wide_group) for row in rows)
        elif size <= width - 2:
            whole = Factor(text) if isinstance(_first(piece), Factor) else text
            yield _Atom(whole, size, after_a_wide_group and size > width / 4)
            after_a_wide_group = False
        elif isinstance(piece, str):
            for index, part in enumerate(_split(piece, width)):
                yield _Atom(part, width_of(part), index > 0)
            after_a_wide_group = False
        else:
            first, *rest = _atoms(piece, width)
            yield first._replace(opens_a_line=not line_has_room)
            yield from rest
            after_a_wide_group = True
        line_has_room = line_has_room and size < width / 6


def _even_rows(notes: Notes, width: float) -> list[str]:
    room = width + _COMMAND_WIDTHS["quad"]  # a line drops the space before its first note
    if width_of(joined(notes)) <= room:
        return [joined(notes)]
    rows = math.ceil(len(notes) / (room // max(map(width_of, notes))))
    length = math.ceil(len(notes) / rows)
    return [joined(notes[k : k + length]) for k in range(0, len(notes), length)]


def _split(piece: str, width: float) -> Iterator[str]:
    """Cut a piece inside its long numbers; a backslash at the end of a line says that the number goes on."""
    start = 0
    step = max(int(width) - 14, 6)
    for run in re.finditer(r"(?<![{0-9])[0-9]{2,}", piece):
        if piece.count("{", 0, run.start()) > piece.count("}", 0, run.start()):
            continue
        while (cut := max(start + step, run.start() + 1)) < run.end():
            part = piece[start:cut] + r"\backslash"
            yield Factor(part) if start == 0 and isinstance(piece, Factor) else part
            start = cut
    yield piece[start:] if start else piece
