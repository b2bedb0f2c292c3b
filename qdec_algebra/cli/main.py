"""The arguments of ``qdec``, and how it ends."""

import argparse
import os
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ..errors import InputError, QdecError, shown
from ..notation.plain import SYSTEMS
from ..progress import show_progress
from ..words.formulas import COUNTS
from . import commands

_ALWAYS = ("text", "latex", "json", "csv")
_COMMANDS = {
    "series": ("the first N terms", (*_ALWAYS, "bfile", *SYSTEMS), "intervals --q 3/2 -n 10"),
    "term": ("the term of index N", (*_ALWAYS, "bfile"), "words --q 5/2 -n 10^100 --mod 1000000007"),
    "gf": ("the generating function", (*_ALWAYS, *SYSTEMS), "meet-irreducibles --q 5/2 --format latex"),
    "asymptotics": ("the growth rate and the leading constant", _ALWAYS, "coverings --q pi/4 --digits 100"),
    "phi": ("the growth rate of the words", _ALWAYS, '--q "sqrt(2)" --digits 1000'),
    "guess": ("the smallest rational function with the terms in FILE", (*_ALWAYS, *SYSTEMS), "b000045.txt"),
    "recurrence": ("the linear recurrence", _ALWAYS[:3], '"x/(1-x-x^2)"'),
    "closed-form": ("a formula for the term a(n)", _ALWAYS[:3], '"(1+5x^2)/((1-x)^2(1+2x))"'),
    "partial-fractions": ("the partial fractions over Q", _ALWAYS[:3], '"1/((1-x)(1-2x))"'),
}


class _Operation(argparse.Action):
    """Records the operations on WHAT in the order typed."""

    def __call__(self, parser: Any, namespace: argparse.Namespace, values: Any, option_string: str | None = None) -> None:
        namespace.operations = [*getattr(namespace, "operations", []), (self.dest, values)]


def _parser() -> argparse.ArgumentParser:
    examples = {name: f"  qdec {name} {example}" for name, (_, _, example) in _COMMANDS.items()}
    style = argparse.RawDescriptionHelpFormatter
    parser = argparse.ArgumentParser(
        prog="qdec",
        description="Exact series, proved constants and LaTeX for q-decreasing words and rational functions.",
        epilog="examples:\n" + "\n".join(examples.values()),
        formatter_class=style,
    )
    subparsers = parser.add_subparsers(dest="command", required=True)
    for name, (summary, formats, _) in _COMMANDS.items():
        epilog = "example:\n" + examples[name]
        sub = subparsers.add_parser(name, help=summary, description=summary, epilog=epilog, formatter_class=style)
        if name == "guess":
            sub.add_argument("file", nargs="?", default="-", metavar="FILE", help="a b-file, a list or CSV (default: stdin)")
            sub.add_argument("--column", type=int, help="the column that holds the terms, from 1")
        elif name != "phi":
            sub.add_argument("what", metavar="WHAT", help=f"{', '.join(COUNTS)}, or a formula such as '1/(1-x-x^2)'")
            for option, (metavar, meaning) in commands.OPERATIONS.items():
                sub.add_argument(f"--{option}", metavar=metavar, help=meaning, nargs=None if metavar else 0, action=_Operation)
        if name != "guess":
            sub.add_argument("--q", required=name == "phi", help="a real number >= 0, such as 3/2, 3/2+ or 'sqrt(2)'")
        if name == "asymptotics":
            sub.add_argument("--minpoly", action="store_true", help="give the minimal polynomials instead of the digits")
        if name in ("series", "term"):
            sub.add_argument("-n", required=True, help="an integer, such as 100 or 10^6")
            sub.add_argument("--mod", metavar="M", help="reduce modulo any M >= 1")
        if name in ("asymptotics", "phi"):
            sub.add_argument("--digits", default="15", help="significant digits (default 15)")
        if name in ("gf", "guess"):
            sub.add_argument("--expanded", action="store_true", help="do not factor the denominator")
        sub.add_argument("--format", choices=formats, default="text")
        sub.add_argument("--display", action="store_true", help="LaTeX as a whole display, broken to fit the page")
        sub.add_argument("-o", "--output", metavar="FILE", help="write here; a failed run leaves the old file whole")
    return parser


def _write(pieces: Iterable[str], output: str | None) -> None:
    if output is None:
        sys.stdout.writelines(pieces)
        sys.stdout.flush()
        return
    target = Path(output).resolve()
    # A device or a pipe cannot be replaced, and has nothing to lose.
    draft = target if target.exists() and not target.is_file() else target.with_name(f".{target.name}.{os.getpid()}")
    try:
        with draft.open("w", encoding="utf-8") as file:
            file.writelines(pieces)
        if draft != target:
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
    except OSError as error:
        raise InputError(f"cannot write {shown(output)}: {error.strerror}; choose another file") from None
    finally:
        if draft != target and draft.exists():
            draft.unlink()


def main(argv: list[str] | None = None) -> int:
    """Run the command and return its exit code: 0, 2 for input that is refused, 130 after Ctrl-C."""
    words = sys.argv[1:] if argv is None else argv
    # A leading space keeps argparse from taking a value such as -1/2 or -x/(1-x) for an option.
    words = [" " + word if word[:1] == "-" and word[1:2] not in "-hno" else word for word in words]
    arguments = _parser().parse_args(words)
    try:
        with show_progress(sys.stderr.isatty()):
            _write(getattr(commands, arguments.command.replace("-", "_"))(arguments), arguments.output)
    except QdecError as error:
        print(f"qdec: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the last flush would complain
    except KeyboardInterrupt:
        return 130
    return 0
