"""The commands and arguments of ``qdec``."""

import argparse
import importlib
import sys
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from ..errors import short_repr
from ..kernels import compiled
from ..notation.writing.plain import SYSTEMS
from ..pictures import DIAGRAM_FORMATS
from ..support.arguments import nearest
from ..version import __version__
from ..words.counts.formulas import COUNT_NAMES
from ..words.counts.statistics import STATISTICS
from ..words.lattice.lattice import IRREDUCIBLES
from .flags import OPTIONAL_FLAGS
from .formats import Output
from .kinds import KINDS
from .plain_arguments import UnknownFlag, in_plain_form
from .subjects import OPERATIONS

_BASIC = ("text", "latex", "json")
_TABULAR = (*_BASIC, "csv")
_Q = 'a real number >= 0, such as 3/2, 3/2+ or "sqrt(2)"'
_COUNTS = ", ".join(COUNT_NAMES)
#: The commands, by their job.
GROUPS = {
    "Terms": ("series", "term", "period"),
    "Formulas": ("gf", "recurrence", "closed-form", "partial-fractions", "guess", "solve", "prove"),
    "Growth": ("asymptotics", "phi", "bit-frequency"),
    "Distributions": ("triangle", "limit-law"),
    "The q-decreasing words": ("list", "bijection", "forbidden-factors", "letters"),
    "Documents": ("report", "table", "plot", "hasse"),
}
EXAMPLES = {
    "report": "--q 3/2 -o report.tex",
    "series": "intervals --q 3/2 -n 10",
    "term": 'words --q 5/2 -n "10^100" --mod 1000000007',
    "gf": "meet-irreducibles --q 5/2 --compact --format latex",
    "asymptotics": "coverings --q pi/4 --digits 30 --expansion",
    "phi": '"sqrt(2)" --digits 1000',
    "bit-frequency": "2",
    "guess": "1,1,2,3,5,8,13",
    "solve": '"A = 1 + x A + x B, B = x A"',
    "recurrence": '"x/(1-x-x^2)" --format signature',
    "closed-form": '"u(n) = 2u(n-1) + 3n^2, u(0) = 1"',
    "partial-fractions": '"1/((1-x)(1-2x))"',
    "prove": '"2 coverings(n) <= n words(n)" --q "sqrt(2)"',
    "period": '"x/(1-x-x^2)" --mod 10',
    "triangle": "lower-covers --q 3/2 -n 7",
    "limit-law": '"1/(1-x-y*x^2)" --digits 20',
    "list": "--q 3/2 -n 5 --order gray",
    "bijection": "0011 1001 --q 3/2",
    "forbidden-factors": '"sqrt(2)" --max-length 20',
    "letters": "5/2",
    "hasse": "--q 1 -n 5 --highlight -o hasse.svg",
    "plot": "phi --q 0:3 --points 200 -o phi.png",
    "table": 'intervals --q 1:2:1/4 "sqrt(2)" --digits 20 --format csv',
}


class _Operation(argparse.Action):
    """Records the operations on WHAT in the order typed."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: object,
        flag: str | None = None,
    ) -> None:
        namespace.operations = [*getattr(namespace, "operations", []), (self.dest, values)]


class _Value(argparse.Action):
    """Stores a value. A repeated flag adds to its list if it takes one, and otherwise draws a warning."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: Any,
        flag: str | None = None,
    ) -> None:
        if flag is not None and self.dest in namespace.typed_flags:
            earlier = getattr(namespace, self.dest)
            if isinstance(values, list):
                values = earlier + values
            else:
                warning = f"{flag} is given more than once, so {short_repr(earlier)} is not used"
                print(f"qdec: warning: {warning}", file=sys.stderr)
        namespace.typed_flags = {*namespace.typed_flags, self.dest}
        setattr(namespace, self.dest, values)


class _Completion(argparse.Action):
    """Prints the script with which a shell completes the commands and their flags."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: object,
        flag: str | None = None,
    ) -> None:
        from .completion import script

        commands: dict[str, _Command] = self.const
        print(script(parser, {name: command.arguments for name, command in commands.items()}, str(values)))
        parser.exit()


class _Command(argparse.ArgumentParser):
    """One command, with a method for each group of arguments that several commands share."""

    def __init__(self, **options: Any) -> None:
        self.arguments: list[argparse.Action] = []
        super().__init__(**options)

    def add_argument(self, *names: Any, group: Any = None, **options: Any) -> argparse.Action:
        """Add an argument, here or to a ``group``, and note it."""
        options.setdefault("action", _Value)
        add = super().add_argument if group is None else group.add_argument
        self.arguments.append(add(*names, **options))
        return self.arguments[-1]

    def parse_known_args(  # type: ignore[override]
        self, args: Sequence[str], namespace: argparse.Namespace | None = None
    ) -> tuple[argparse.Namespace, list[str]]:
        flags = {flag: action for action in self.arguments for flag in action.option_strings}
        try:
            words = in_plain_form(args, self.prog.split()[-1], flags)
        except UnknownFlag as error:
            self.error(str(error))
        arguments, unknown = super().parse_known_args(words, namespace)
        if unknown := [word for word in unknown if word != "--"]:
            self.error(f"unrecognized arguments: {' '.join(unknown)}")
        for action in self.arguments:  # argparse drops a value that is itself --, and leaves an empty list
            if action.nargs is None and isinstance(value := getattr(arguments, action.dest, None), list):
                is_repeatable = not isinstance(action, _Value)
                setattr(
                    arguments,
                    action.dest,
                    ["--" if item == [] else item for item in value] if is_repeatable else "--",
                )
        arguments.given_flags = [
            flag for flag in OPTIONAL_FLAGS if getattr(arguments, flag, None) != self.get_default(flag)
        ]
        return arguments, []

    def writes(self, formats: Sequence[str], follows_ending: bool = True) -> None:
        self.set_defaults(formats=formats if follows_ending else None)
        if formats:
            self.add_argument("--format", choices=formats, help="by default, the one that FILE ends in")
        keeps = "write here; a failed run leaves the old file whole"
        self.add_argument("-o", "--output", metavar="FILE", required=not formats, help=keeps)

    def takes_latex_options(self, lhs: bool = False) -> None:
        self.add_argument(
            "--display", action="store_true", help="LaTeX as a whole display, broken to fit the page"
        )
        self.add_argument(
            "--punctuation", choices=(".", ","), metavar="MARK", help="a display that ends in . or ,"
        )
        self.add_argument("--width", metavar="W", help="break lines of LaTeX at about this many digits")
        self.add_argument("--name", metavar="LETTER", help="the name of the sequence, such as W or alpha")
        self.add_argument("--variable", default="x", help="the variable's name in LaTeX (default x)")
        if lhs:
            self.add_argument("--lhs", help='a left-hand side in LaTeX, such as "W(x)"')

    def takes_q(self) -> None:
        self.add_argument("bare_q", nargs="?", metavar="Q", help=_Q)
        self.add_argument("-q", "--q", help="the same as Q")

    def takes_n(self, meaning: str, default: str | None = None, required: bool = False) -> None:
        meaning += f" (default {default})" if default else ""
        self.add_argument("-n", "--n", default=default, required=required, help=meaning)

    def takes_digits(self) -> None:
        self.add_argument("--digits", default="15", help="significant digits (default 15)")

    def takes_exact(self) -> None:
        self.add_argument(
            "--exact", action="store_true", help="constants in radicals, or with their polynomials"
        )

    def takes_modulus(self, required: bool = False) -> None:
        self.add_argument("--mod", metavar="M", required=required, help="reduce modulo any M >= 1")

    def takes_offset(self) -> None:
        self.add_argument("--offset", metavar="K", help="the index of the first term listed, as in the OEIS")

    def takes_jobs(self) -> None:
        self.add_argument("--jobs", type=int, default=1, help="the number of processes (default 1)")

    def takes_forms(self) -> None:
        self.add_argument("--expanded", action="store_true", help="do not factor the denominator")
        self.add_argument("--compact", action="store_true", help="the shortest form to read")

    def takes_variables(self) -> None:
        self.add_argument("--variables", metavar="NAMES", help='those of WHAT, the length first, as in "z t"')

    def takes_triangle(self) -> None:
        group = self.add_argument_group("the triangle")
        what = f'{", ".join(STATISTICS)}; or a function or a recurrence in y, such as "1/(1-x-x*y)"'
        self.add_argument("what", group=group, nargs="?", metavar="WHAT", help=what)
        self.takes_q()
        self.takes_variables()
        self.takes_matrix(group)
        self.add_argument(
            "--occurrences",
            group=group,
            metavar="FACTORS",
            action="append",
            help="words by these, as in 11,010 or @FILE",
        )
        self.add_argument("--alphabet", group=group, help="their letters (default 01)")

    def takes_matrix(self, group: object) -> None:
        self.add_argument(
            "--matrix", group=group, metavar="ROWS", help='walks by a matrix, as in "1,1;1,0" or FILE'
        )
        for flag in ("--start", "--end"):
            self.add_argument(
                flag, group=group, metavar="STATE", help="an index from 0, or a vector (default all ones)"
            )

    def takes_sequence(self) -> None:
        group = self.add_argument_group("the sequence")
        what = "; ".join(kind.help for kind in KINDS) + "; or any of those in @FILE, or - for standard input"
        self.add_argument("what", group=group, nargs="?", metavar="WHAT", help=what)
        self.takes_q()
        self.add_argument(
            "--avoiding",
            group=group,
            metavar="FACTORS",
            action="append",
            help="words without these, as in 111,010 or @FILE",
        )
        self.add_argument(
            "--regex", group=group, metavar="PATTERN", help='words that match, as in "(0|10)*1?"'
        )
        self.add_argument(
            "--syntax",
            group=group,
            choices=("python", "textbook"),
            help="of PATTERN: with textbook, + is the union",
        )
        self.add_argument("--alphabet", group=group, help="their letters (default 01, or those in PATTERN)")
        self.add_argument(
            "--system",
            group=group,
            metavar="EQUATIONS",
            action="append",
            help="an unknown of a linear system, or @FILE",
        )
        self.add_argument("--unknown", group=group, metavar="NAME", help="which one (default the first)")
        self.takes_matrix(group)
        for flag, (metavar, meaning) in OPERATIONS.items():
            self.add_argument(
                f"--{flag}",
                group=group,
                metavar=metavar,
                help=meaning,
                nargs=None if metavar else 0,
                action=_Operation,
            )


class _Top(argparse.ArgumentParser):
    """The choice of a command."""

    commands: Mapping[str, _Command]

    def format_help(self) -> str:
        lines = [
            "usage: qdec COMMAND ...",
            "Exact series, proved constants and LaTeX for q-decreasing words and rational functions.",
        ]
        for job, names in GROUPS.items():
            lines += [f"{job}:", *(f"  {name:19}{self.commands[name].description}" for name in names)]
        lines += [
            f"For example: qdec series {EXAMPLES['series']}",
            "For more, try qdec help COMMAND, qdec --version and qdec --completion SHELL.",
        ]
        return "\n".join(lines) + "\n"

    def parse_known_args(  # type: ignore[override]
        self, args: Sequence[str] | None, namespace: argparse.Namespace | None = None
    ) -> tuple[argparse.Namespace, list[str]]:
        words = list(sys.argv[1:] if args is None else args) or ["help"]
        if words[0] == "help":
            words = [*words[1:2], "--help"]
        if not words[0].startswith("-") and words[0] not in self.commands:
            self.error(
                f"there is no command {short_repr(words[0])}{nearest(words[0], self.commands)}; see qdec help"
            )
        return super().parse_known_args(words, namespace)


_Add = Callable[[str, str, str], _Command]


def _run(place: str, arguments: argparse.Namespace) -> Output:
    """Load a command only when it is run, since loading them all takes longer than most answers."""
    module, function = place.split(".")
    return getattr(importlib.import_module(f".{module}", __package__), function)(arguments)


def parser() -> argparse.ArgumentParser:
    """Return the parser. Its result has ``run``, which yields the output piece by piece."""
    style = argparse.RawDescriptionHelpFormatter
    top = _Top(prog="qdec")
    top.add_argument("--version", action="version", version=f"qdec {__version__} ({compiled.description()})")
    commands = top.add_subparsers(
        prog="qdec", dest="command", required=True, metavar="COMMAND", parser_class=_Command
    )
    top.commands = commands.choices
    top.add_argument(
        "--completion",
        choices=("bash", "zsh", "tcsh"),
        action=_Completion,
        const=commands.choices,
        help="print a script for shell completion",
    )

    def add(name: str, place: str, summary: str) -> _Command:
        epilog = f"example:\n  qdec {name} {EXAMPLES[name]}"
        command = commands.add_parser(
            name, help=summary, description=summary, epilog=epilog, formatter_class=style
        )
        command.set_defaults(run=partial(_run, place), typed_flags=set(), usage=command.format_usage)
        command.add_argument(
            "--limit", metavar="NAME=N", action="append", default=[], help="set a limit that an error names"
        )
        return command

    _add_terms(add)
    _add_words(add)
    _add_formulas(add)
    _add_constants(add)
    _add_distributions(add)
    _add_documents(add)
    return top


def _add_terms(add: _Add) -> None:
    series = add("series", "term_commands.series", "the first N terms")
    series.takes_sequence()
    series.takes_n("the number of terms", "20")
    series.takes_modulus()
    series.takes_offset()
    series.writes((*_TABULAR, "bfile", *SYSTEMS))
    series.takes_latex_options(lhs=True)

    term = add("term", "term_commands.term", "the term of index N")
    term.takes_sequence()
    term.takes_n('an integer, such as 100 or "10^6"', required=True)
    term.takes_modulus()
    term.add_argument(
        "--approximate", action="store_true", help="its proved leading digits and length, at any N"
    )
    term.takes_digits()
    term.writes((*_TABULAR, "bfile"))
    term.takes_latex_options(lhs=True)

    period = add("period", "term_commands.period", "the period of the terms modulo M")
    period.takes_sequence()
    period.takes_modulus(required=True)
    period.writes(("text", "json"))


def _add_words(add: _Add) -> None:
    words = add("list", "word_commands.list_words", "the words of length N, one a line")
    words.takes_q()
    words.takes_n("the length of the words", required=True)
    words.add_argument("--order", choices=("lexicographic", "gray"), help="default lexicographic")
    words.add_argument(
        "--distance", metavar="D", help="a Gray code whose neighbours differ in at most 3 letters, or 2, or 1"
    )
    words.add_argument("--only", choices=IRREDUCIBLES, help="list these words alone")
    words.writes(("text",))

    bijection = add(
        "bijection",
        "word_commands.bijection",
        "from q-decreasing words to words that avoid some factors, and back",
    )
    bijection.add_argument("words", nargs="*", metavar="WORD", help="default: standard input, one a line")
    bijection.add_argument("-q", "--q", required=True, help=_Q)
    bijection.add_argument("--inverse", action="store_true", help="go back to the q-decreasing words")
    bijection.writes(("text",))

    factors = add(
        "forbidden-factors",
        "word_commands.forbidden_factors",
        "the factors that the images of the bijection avoid",
    )
    factors.takes_q()
    factors.add_argument("--max-length", metavar="N", help="needed where there are infinitely many")
    factors.writes(("text",))


def _add_formulas(add: _Add) -> None:
    gf = add("gf", "formula_commands.gf", "the generating function")
    gf.takes_sequence()
    gf.add_argument("--triangle", action="store_true", help="read WHAT as the command triangle does")

    guess = add("guess", "formula_commands.guess", "the smallest rational function with the given terms")
    sources = "the terms, or a file: a b-file, a list, CSV or an OEIS entry (default: standard input)"
    guess.add_argument("file", nargs="*", metavar="TERMS", help=sources)
    guess.add_argument("--column", type=int, help="the column that holds the terms, from 1")
    guess.add_argument("--triangle", action="store_true", help="the terms are the rows of a triangle")
    guess.add_argument("--mod", metavar="P", help="the terms are residues modulo this prime")
    guess.add_argument("--shortest", action="store_true", help="the shortest recurrence, confirmed or not")
    guess.takes_offset()

    for command in (gf, guess):
        command.takes_forms()
        command.writes((*_TABULAR, *SYSTEMS))
        command.takes_latex_options(lhs=True)

    solve = add(
        "solve", "formula_commands.solve", "the functions of a linear system or of coupled recurrences"
    )
    solve.add_argument("equations", metavar="EQUATIONS", help="the equations between commas, or @FILE")
    solve.takes_forms()
    solve.writes(_BASIC)
    solve.takes_latex_options()

    recurrence = add("recurrence", "formula_commands.recurrence", "the linear recurrence")
    recurrence.takes_sequence()
    recurrence.takes_modulus()
    recurrence.takes_offset()
    recurrence.writes((*_BASIC, "signature", "mathematica"))
    recurrence.takes_latex_options()

    closed_form = add("closed-form", "formula_commands.closed_form", "a formula for the term a(n)")
    closed_form.takes_sequence()
    forms = closed_form.add_mutually_exclusive_group()
    closed_form.add_argument(
        "--real", group=forms, action="store_true", help="text with cosines and residue classes, like LaTeX"
    )
    closed_form.add_argument(
        "--rounded", group=forms, action="store_true", help="with one floor or one rounding"
    )
    closed_form.add_argument(
        "--using",
        group=forms,
        metavar="NAME",
        action="append",
        help="in Fibonacci numbers, say, or in W=words",
    )
    closed_form.writes(_BASIC)
    closed_form.takes_latex_options()

    fractions = add("partial-fractions", "formula_commands.partial_fractions", "the partial fractions over Q")
    fractions.takes_sequence()
    fractions.writes(_BASIC)
    fractions.takes_latex_options(lhs=True)

    prove = add("prove", "formula_commands.prove", "prove or refute an identity or an inequality")
    prove.add_argument("statement", metavar="STATEMENT", help='such as "2^n > n^10 for n >= 59"')
    prove.add_argument(
        "sequences",
        nargs="*",
        metavar="NAME=WHAT",
        help='a sequence in it, as in "P=x/(1-2x-x^2)" or W=words',
    )
    prove.add_argument("-q", "--q", help=f"for the counts in it: {_Q}")
    prove.add_argument(
        "--part", choices=("claim", "argument"), help="only that part, for a theorem or a proof environment"
    )
    prove.writes(_BASIC)
    prove.takes_latex_options()

    letters = add(
        "letters", "formula_commands.letters", "the letters and forbidden pairs of the meet-irreducibles"
    )
    letters.takes_q()
    letters.writes(("text", "latex"))
    letters.takes_latex_options()


def _add_constants(add: _Add) -> None:
    asymptotics = add(
        "asymptotics", "formula_commands.asymptotics", "the growth rate and the leading constant"
    )
    asymptotics.takes_sequence()
    asymptotics.takes_digits()
    asymptotics.takes_exact()
    asymptotics.add_argument(
        "--minpoly", action="store_true", help="the minimal polynomials instead of the digits"
    )
    circles = "all the terms from that many circles of poles (default 1), with a proved error bound"
    asymptotics.add_argument("--expansion", nargs="?", const="1", metavar="MODULI", help=circles)
    asymptotics.writes(_TABULAR)
    asymptotics.takes_latex_options()

    phi = add("phi", "formula_commands.phi", "the growth rate of the words")
    phi.add_argument("--minpoly", action="store_true", help="the minimal polynomial instead of the digits")
    frequency = add(
        "bit-frequency", "formula_commands.bit_frequency", "the limiting share of ones in the words"
    )
    for command in (phi, frequency):
        command.takes_q()
        command.takes_digits()
        command.writes(_TABULAR)
        command.takes_latex_options(lhs=True)


def _add_distributions(add: _Add) -> None:
    triangle = add("triangle", "distribution_commands.triangle", "the first N rows of a distribution")
    triangle.takes_triangle()
    triangle.takes_n("the number of rows", "10")
    shape = "for flat and bfile: fill each row n with zeros up to k = n, or not (default: by the function)"
    triangle.add_argument("--shape", choices=("triangular", "irregular"), help=shape)
    triangle.writes((*_TABULAR, "flat", "bfile"))

    law = add(
        "limit-law", "distribution_commands.limit_law", "the mean, the variance and the law in the limit"
    )
    law.takes_triangle()
    law.takes_digits()
    law.takes_exact()
    law.writes(_TABULAR)
    law.takes_latex_options()


def _add_documents(add: _Add) -> None:
    report = add("report", "documents.report", "a short note on the words and their lattice at one q")
    report.takes_q()
    report.takes_n("the number of terms", "12")
    report.takes_digits()
    report.add_argument(
        "--all", action="store_true", help="add the multichains, linear intervals, ones, flips and laws"
    )
    report.writes(_BASIC)

    table = add("table", "documents.table", "terms or constants at many values of q")
    table.add_argument("what", nargs="+", metavar="WHAT", help=f"one or more of phi, {_COUNTS}")
    table.add_argument("-q", "--q", required=True, nargs="+", help="values, or ranges LOW:HIGH:STEP")
    table.takes_n("give this many terms instead of the constants")
    table.takes_digits()
    table.takes_jobs()
    table.writes(_TABULAR)

    hasse = add("hasse", "documents.hasse", "a Hasse diagram, in the format that FILE ends in (default TikZ)")
    hasse.takes_q()
    hasse.takes_n("the length of the words", required=True)
    marks = "mark these words (default both kinds)"
    hasse.add_argument("--highlight", nargs="?", const="irreducibles", choices=IRREDUCIBLES, help=marks)
    hasse.writes(DIAGRAM_FORMATS, follows_ending=False)

    plot = add("plot", "documents.plot", "a plot, as PNG, PDF, SVG, EPS or PGF")
    what = "phi, bit-frequency, or a count for its growth rate and constant; with -n, a count or a formula"
    plot.add_argument("what", metavar="WHAT", help=what)
    plot.add_argument("bare_q", nargs="?", metavar="Q", help="the same as --q")
    plot.add_argument("-q", "--q", help="a range LOW:HIGH (default 0:3), or with -n one value")
    plot.takes_n("plot this many terms beside their asymptotic estimate")
    plot.add_argument("--points", help="values of q to sample (default 2000 for phi, else 600)")
    plot.add_argument("--row", metavar="N", help="plot this row of a distribution beside its normal curve")
    plot.add_argument("--size", metavar="WxH", help="in inches, such as 3.2x2.4")
    plot.add_argument("--title", help='words, and formulas between $; "" leaves it out')
    plot.takes_variables()
    plot.takes_jobs()
    plot.writes((), follows_ending=False)
