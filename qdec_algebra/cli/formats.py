"""Which format a command writes: the one named, or the one that the file's ending asks for."""

import re
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from pathlib import Path

from ..errors import InputError, short_repr
from .subjects import description

Output = Iterator[str | bytes]

_ENDINGS = {
    "tex": "latex",
    "pdf": "latex",
    "json": "json",
    "csv": "csv",
    "bfile": "bfile",
    "sage": "sage",
    "gp": "pari",
    "mpl": "maple",
    "wl": "mathematica",
    # No command that prints text has these, so they are refused instead of filled with text.
    "png": "png",
    "svg": "svg",
    "eps": "eps",
    "pgf": "pgf",
}


def _ending(arguments: Namespace) -> str:
    return Path(arguments.output or "").suffix[1:].lower()


def settle_format(arguments: Namespace) -> None:
    """Fill in ``format`` where it was left out. A PDF is made from LaTeX, as a display."""
    if arguments.format is None:
        is_a_display = getattr(arguments, "display", False) or vars(arguments).get("punctuation")
        arguments.format = _ENDINGS.get(_ending(arguments), "latex" if is_a_display else "text")
        if "bfile" in arguments.formats and re.fullmatch(
            r"b[0-9]{6}\.txt", Path(arguments.output or "").name
        ):
            print(
                "qdec: warning: that is the name of a b-file; to write one, add --format bfile",
                file=sys.stderr,
            )
        if arguments.format not in arguments.formats:
            raise InputError(
                f"{arguments.command} has no form for {short_repr(arguments.output)}; choose another ending, "
                f"or add --format with one of {', '.join(arguments.formats)}"
            )
    if wants_pdf(arguments):
        arguments.display = True


def wants_pdf(arguments: Namespace) -> bool:
    """Whether the LaTeX is to be compiled."""
    return arguments.format == "latex" and _ending(arguments) == "pdf"


def as_pdf(pieces: Iterable[str | bytes]) -> Output:
    """Yield the PDF of a document, or of what is to stand in one."""
    from ..notation.writing import pdf

    source = "".join(map(str, pieces))
    yield pdf.compiled(source if source.startswith(r"\documentclass") else pdf.document(source))


def statement_end(arguments: Namespace) -> str:
    """Return what closes an expression. Maple reads a file only if its statement is ended."""
    return ";\n" if arguments.format == "maple" and arguments.output else "\n"


def json_line(arguments: Namespace, **fields: object) -> str:
    """Return the fields after the question that they answer."""
    from .. import storage

    given = {"what": description(arguments)} | {
        key: getattr(arguments, key, None) for key in ("q", "n", "mod", "offset")
    }
    question = {key: value for key, value in given.items() if value}
    return storage.document(**{"type": arguments.command} | question | fields) + "\n"
