"""The commands and arguments of ``qdec``."""

import argparse
from typing import Any

from ..notation.writing.plain import SYSTEMS
from ..pictures.hasse import FORMATS
from ..words.formulas import COUNTS
from ..words.lattice import HIGHLIGHTS
from . import commands, documents
from .subjects import OPERATIONS

_STYLE = argparse.RawDescriptionHelpFormatter
_BASIC = ("text", "latex", "json")
_TABULAR = (*_BASIC, "csv")
_Q = "a real number >= 0, such as 3/2, 3/2+ or 'sqrt(2)'"

EXAMPLES = {
    "report": "--q 3/2 -o report.tex",
    "series": "intervals --q 3/2 -n 10",
    "term": "words --q 5/2 -n 10^100 --mod 1000000007",
    "gf": "meet-irreducibles --q 5/2 --format latex",
    "asymptotics": "coverings --q pi/4 --digits 100",
    "phi": '--q "sqrt(2)" --digits 1000',
    "guess": "b000045.txt",
    "recurrence": '"x/(1-x-x^2)"',
    "closed-form": '"(1+5x^2)/((1-x)^2(1+2x))"',
    "partial-fractions": '"1/((1-x)(1-2x))"',
    "hasse": "--q 1 -n 5 --highlight -o hasse.svg",
    "plot": "phi --q 0:3 --points 200 -o phi.png",
    "table": 'intervals --q 1:2:1/4 "sqrt(2)" --digits 20 --format csv',
}


class _Operation(argparse.Action):
    """Records the operations on WHAT in the order typed."""

    def __call__(
        self, parser: Any, namespace: argparse.Namespace, values: Any, option_string: str | None = None
    ) -> None:
        namespace.operations = [*getattr(namespace, "operations", []), (self.dest, values)]


def parser() -> argparse.ArgumentParser:
    """Return the parser. Its result has ``run``, which yields the output piece by piece."""
    top = argparse.ArgumentParser(
        prog="qdec",
        description="Exact series, proved constants and LaTeX for q-decreasing words and rational functions.",
        epilog="examples:\n" + "\n".join(f"  qdec {name} {example}" for name, example in EXAMPLES.items()),
        formatter_class=_STYLE,
    )
    subparsers = top.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(run: Any, summary: str, formats: tuple[str, ...] = (), default: str | None = "text") -> Any:
        name = run.__name__.replace("_", "-")
        epilog = f"example:\n  qdec {name} {EXAMPLES[name]}"
        sub = subparsers.add_parser(
            name, help=summary, description=summary, epilog=epilog, formatter_class=_STYLE
        )
        sub.set_defaults(run=run)
        if formats:
            sub.add_argument("--format", choices=formats, default=default)
        if run.__module__ == commands.__name__:
            sub.add_argument(
                "--display", action="store_true", help="LaTeX as a whole display, broken to fit the page"
            )
            sub.add_argument("--variable", default="x", help="the variable's name in LaTeX (default x)")
        keeps = "write here; a failed run leaves the old file whole"
        sub.add_argument("-o", "--output", metavar="FILE", required=not formats, help=keeps)
        return sub.add_argument

    def on_sequence(run: Any, summary: str, formats: tuple[str, ...]) -> Any:
        add = command(run, summary, formats)
        add("what", metavar="WHAT", help=f"{', '.join(COUNTS)}, or a formula such as '1/(1-x-x^2)'")
        add("--q", help=_Q)
        for option, (metavar, meaning) in OPERATIONS.items():
            add(f"--{option}", metavar=metavar, help=meaning, nargs=None if metavar else 0, action=_Operation)
        return add

    report = command(
        documents.report, "all five counts at one q; a FILE.tex gets a whole document", _BASIC, None
    )
    series = on_sequence(commands.series, "the first N terms", (*_TABULAR, "bfile", *SYSTEMS))
    term = on_sequence(commands.term, "the term of index N", (*_TABULAR, "bfile"))
    gf = on_sequence(commands.gf, "the generating function", (*_TABULAR, *SYSTEMS))
    asymptotics = on_sequence(commands.asymptotics, "the growth rate and the leading constant", _TABULAR)
    phi = command(commands.phi, "the growth rate of the words", _TABULAR)
    guess = command(
        commands.guess, "the smallest rational function with the terms in FILE", (*_TABULAR, *SYSTEMS)
    )
    on_sequence(commands.recurrence, "the linear recurrence", _BASIC)
    on_sequence(commands.closed_form, "a formula for the term a(n)", _BASIC)
    on_sequence(commands.partial_fractions, "the partial fractions over Q", _BASIC)
    hasse = command(
        documents.hasse, "a Hasse diagram, in the format that FILE ends in (default TikZ)", FORMATS, None
    )
    plot = command(documents.plot, "a plot, as PNG, PDF or SVG")
    table = command(documents.table, "terms or constants at many values of q", _TABULAR)

    for add in (report, phi, hasse):
        add("--q", required=True, help=_Q)
    for add in (series, term, hasse):
        add("-n", required=True, help="an integer, such as 100 or 10^6")
    for add in (series, term):
        add("--mod", metavar="M", help="reduce modulo any M >= 1")
    for add in (report, asymptotics, phi, table):
        add("--digits", default="15", help="significant digits (default 15)")
    for add in (gf, guess):
        add("--expanded", action="store_true", help="do not factor the denominator")
    for add in (plot, table):
        add("--jobs", type=int, default=1, help="the number of processes (default 1)")
    report("-n", default="12", help="the number of terms (default 12)")
    asymptotics("--minpoly", action="store_true", help="give the minimal polynomials instead of the digits")
    guess("file", nargs="?", default="-", metavar="FILE", help="a b-file, a list or CSV (default: stdin)")
    guess("--column", type=int, help="the column that holds the terms, from 1")
    hasse(
        "--highlight",
        nargs="?",
        const="irreducibles",
        choices=HIGHLIGHTS,
        help="mark these words (default both kinds)",
    )
    plot(
        "what",
        metavar="WHAT",
        help="phi; or a count, for its growth rate and constant; or with -n a count or a formula",
    )
    plot("--q", help="a range LOW:HIGH (default 0:3), or with -n one value")
    plot("-n", help="plot this many terms beside their asymptotic estimate")
    plot("--points", help="values of q to sample (default 2000 for phi, else 600)")
    table("what", metavar="WHAT", help=", ".join(COUNTS))
    table("--q", required=True, nargs="+", help="values, or ranges LOW:HIGH:STEP, between spaces or commas")
    table("-n", help="give this many terms instead of the constants")
    return top
