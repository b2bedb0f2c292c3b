"""Running ``qdec``, and how it ends."""

import errno
import io
import os
import sys
import warnings
from collections.abc import Iterable

from ..errors import QdecError
from ..support import files
from ..support.arguments import UnknownName
from ..support.progress import show_progress
from . import formats
from .flags import WatchedArguments, changed_limits
from .grammar import parser
from .subjects import q_of
from .wording import for_the_command_line


def _print(pieces: Iterable[str | bytes]) -> None:
    out = sys.stdout
    takes_bytes = False
    if isinstance(out, io.TextIOWrapper):
        takes_bytes = not out.isatty()
        if takes_bytes:  # Windows would write its code page and CRLF
            out.reconfigure(encoding="utf-8", newline="\n")
        out.reconfigure(errors="backslashreplace")  # q may be typed in letters that the terminal lacks
    for piece in pieces:
        if isinstance(piece, str):
            out.write(piece)
        elif takes_bytes and len(piece) > io.DEFAULT_BUFFER_SIZE:
            out.flush()
            out.buffer.write(piece)
        else:
            out.write(piece.decode())
    out.flush()


def _answer(arguments: WatchedArguments) -> None:
    if getattr(arguments, "bare_q", None) is not None:
        q_of(arguments)  # from here on, it is as if given by its flag
    if arguments.formats:
        formats.settle_format(arguments)
    pieces = arguments.run(arguments)
    if arguments.formats and formats.wants_pdf(arguments):
        pieces = formats.as_pdf(pieces)
    if arguments.output is None:
        _print(pieces)
    else:
        files.write(pieces, arguments.output)
    arguments.warn_of_unread_flags()


def _show_warning(message: Warning | str, *place: object, **options: object) -> None:
    print(f"qdec: warning: {for_the_command_line(str(message))}", file=sys.stderr)


def _is_closed_pipe(error: Exception) -> bool:
    """Windows reports a closed pipe as an invalid argument."""
    return isinstance(error, BrokenPipeError) or getattr(error, "errno", None) == errno.EINVAL


def main(argv: list[str] | None = None) -> int:
    """Run the command.

    Return 0, or 1 for failed rows or a false statement, 2 for refused input, 130 after Ctrl-C.
    """
    arguments = WatchedArguments(parser().parse_args(argv))
    try:
        with show_progress(sys.stderr.isatty()), changed_limits(arguments.limit), warnings.catch_warnings():
            warnings.simplefilter("default", UserWarning)
            warnings.showwarning = _show_warning
            _answer(arguments)
    except QdecError as error:
        print(f"qdec: {for_the_command_line(str(error))}", file=sys.stderr)
        if isinstance(error, UnknownName):
            print(arguments.usage(), end="", file=sys.stderr)
        return 2
    except (OSError, MemoryError) as error:
        if not _is_closed_pipe(error):
            remedy = "free some room on the disk or in memory, or ask for less"
            print(f"qdec: stopped by {error!r}; {remedy}", file=sys.stderr)
            return 2
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the last flush would complain
    except KeyboardInterrupt:
        return 130
    if failed := getattr(arguments, "failed_rows", 0):
        print(
            f"qdec: the table holds an error in {failed} of its rows; the others are whole", file=sys.stderr
        )
        return 1
    return int(getattr(arguments, "is_refuted", False))
