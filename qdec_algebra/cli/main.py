"""Running ``qdec``, and how it ends."""

import io
import os
import sys
from collections.abc import Iterable
from typing import Any

from .. import files
from ..errors import QdecError
from ..progress import show_progress
from .grammar import parser


def _write(pieces: Iterable[Any], output: str | None) -> None:
    if output is None:
        if isinstance(sys.stdout, io.TextIOWrapper):  # q may be typed in letters that the terminal lacks
            sys.stdout.reconfigure(errors="backslashreplace")
        sys.stdout.writelines(pieces)
        sys.stdout.flush()
    else:
        files.write(pieces, output)


def main(argv: list[str] | None = None) -> int:
    """Run the command and return 0, 1 for a table with failed rows, 2 for input that is refused, 130 after Ctrl-C."""
    words = sys.argv[1:] if argv is None else argv
    # A leading space keeps argparse from taking a value such as -1/2 or -x/(1-x) for an option.
    words = [" " + word if word[:1] == "-" and word[1:2] not in "-hno" else word for word in words]
    arguments = parser().parse_args(words)
    try:
        with show_progress(sys.stderr.isatty()):
            _write(arguments.run(arguments), arguments.output)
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
    return 0
