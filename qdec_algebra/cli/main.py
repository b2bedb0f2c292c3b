"""Running ``qdec``, and how it ends."""

import io
import os
import sys
from argparse import Namespace
from collections.abc import Iterable

from ..errors import QdecError
from ..support import files
from ..support.progress import show_progress
from . import formats
from .grammar import parser


def _print(pieces: Iterable[str | bytes]) -> None:
    out = sys.stdout
    if isinstance(out, io.TextIOWrapper):  # q may be typed in letters that the terminal lacks
        out.reconfigure(errors="backslashreplace")
    takes_bytes = (
        isinstance(out, io.TextIOWrapper) and os.linesep == "\n" and "0".encode(out.encoding) == b"0"
    )
    for piece in pieces:
        if isinstance(piece, str):
            out.write(piece)
        elif takes_bytes and len(piece) > io.DEFAULT_BUFFER_SIZE:
            out.flush()
            out.buffer.write(piece)
        else:
            out.write(piece.decode())
    out.flush()


def _answer(arguments: Namespace) -> None:
    if arguments.formats:
        formats.settle_format(arguments)
    pieces = arguments.run(arguments)
    if arguments.formats and formats.wants_pdf(arguments):
        pieces = formats.as_pdf(pieces)
    if arguments.output is None:
        _print(pieces)
    else:
        files.write(pieces, arguments.output)


def main(argv: list[str] | None = None) -> int:
    """Run the command.

    Return 0, or 1 for failed rows or a false statement, 2 for refused input, 130 after Ctrl-C.
    """
    arguments = parser().parse_args(argv)
    try:
        with show_progress(sys.stderr.isatty()):
            _answer(arguments)
    except QdecError as error:
        print(f"qdec: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the last flush would complain
    except (OSError, MemoryError) as error:
        print(
            f"qdec: stopped by {error!r}; free some room on the disk or in memory, or ask for less",
            file=sys.stderr,
        )
        return 2
    except KeyboardInterrupt:
        return 130
    if failed := getattr(arguments, "failed_rows", 0):
        print(
            f"qdec: the table holds an error in {failed} of its rows; the others are whole", file=sys.stderr
        )
        return 1
    return int(getattr(arguments, "is_refuted", False))
