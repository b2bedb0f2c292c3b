"""The commands on a function of two variables, or on a statistic of the words."""

import re
from argparse import Namespace

from .. import storage
from ..algebra.rational import RationalGF
from ..algebra.terms import Integer, Term
from ..arithmetic.bivariate import monomials
from ..bivariate.function import BivariateGF
from ..bivariate.limit_law import NUMBERS
from ..errors import InputError
from ..notation.reading.files.term_lists import read_triangle
from ..notation.writing import grids
from ..notation.writing.grids import GridRow
from ..support.arguments import integer
from ..words.counts.distribution import Distribution
from ..words.counts.statistics import statistic_name
from .file_arguments import long_text, refuse_a_bare_file
from .flags import function_lhs, layout, sequence_name
from .formats import Output, json_line, statement_end
from .kinds import is_json
from .subjects import optional_integer, parse_integer, patterns_of, q_of, walks_of


def source(arguments: Namespace) -> Distribution | BivariateGF:
    """Return the triangle that the command line names."""
    options = vars(arguments)
    patterns, what = options.get("occurrences"), arguments.what
    has_a_matrix = options.get("matrix") is not None
    if (patterns is not None) + (what is not None) + has_a_matrix != 1:
        raise InputError("name one triangle: a statistic, a formula, --matrix or --occurrences")
    what = long_text(what or "", "one formula")
    is_statistic = patterns is None and re.fullmatch(r"[^\W\d]{3,}(?:[- ][^\W\d]+)*", what.strip())
    meant = ["alphabet"] if patterns is not None else ["q"] if is_statistic else ["variables"]
    if has_a_matrix:
        meant = ["start", "end"]
    for flag in ("alphabet", "q", "variables", "start", "end"):
        if options.get(flag) is not None and flag not in meant:
            raise InputError(f"--{flag} has no meaning for this triangle; leave it out")
    if patterns is not None:
        return BivariateGF.occurrences(patterns_of(patterns, arguments.alphabet), arguments.alphabet or "01")
    if is_statistic:
        return Distribution(statistic_name(what), q_of(arguments))
    if has_a_matrix:
        return BivariateGF.from_matrix(*walks_of(arguments))
    if is_json(what) and isinstance(stored := storage.from_json(what), Distribution | BivariateGF):
        return stored
    try:
        return BivariateGF(what, variables=options.get("variables"))
    except InputError:
        refuse_a_bare_file(what)
        raise


def gf(arguments: Namespace) -> Output:
    """Yield the function of a triangle."""
    options = vars(arguments)
    if any(options.get(name) for name in ("avoiding", "regex", "system", "operations")):
        raise InputError(
            "a function of two variables takes no other sequence and no operation; give WHAT alone"
        )
    subject = source(arguments)
    return _function(arguments, subject.gf() if isinstance(subject, Distribution) else subject)


def guess(arguments: Namespace, data: bytes) -> Output:
    """Yield the function whose first rows the input lists."""
    if arguments.column is not None:
        raise InputError("--column picks one sequence, and a triangle has whole rows; leave one of them out")
    if arguments.mod is not None:
        raise InputError("a triangle is guessed from exact entries; leave out --mod")
    first = integer(optional_integer(arguments.offset, "--offset") or 0, "--offset", 0)
    return _function(arguments, BivariateGF.guess(read_triangle(data)) * RationalGF(1).shift(-first))


def _function(arguments: Namespace, f: BivariateGF) -> Output:
    if arguments.format == "json":
        yield json_line(arguments, **storage.record(f))
    elif arguments.format == "csv":
        numerator, denominator = monomials(f.numer()), monomials(f.denom())
        yield "power of x,power of y,numerator,denominator\n"
        for i, j in sorted(numerator | denominator):
            yield f"{i},{j},{numerator.get((i, j), 0)},{denominator.get((i, j), 0)}\n"
    elif arguments.format == "latex":
        variables = arguments.variable, "z" if arguments.variable == "y" else "y"
        lhs = function_lhs(arguments, variables[1])
        yield f.latex(variables, factored=not arguments.expanded, **layout(arguments), lhs=lhs) + "\n"
    else:
        system = None if arguments.format == "text" else arguments.format
        yield f.text(system, factored=not arguments.expanded) + statement_end(arguments)


def triangle(arguments: Namespace) -> Output:
    """Yield the first rows."""
    subject = source(arguments)
    rows = subject.triangle(parse_integer(arguments.n, "n"))
    if arguments.format == "json":
        yield json_line(arguments, rows=[list(map(str, row)) for row in rows])
    elif arguments.format == "flat":
        yield ", ".join(map(str, _flat(subject, rows, arguments.shape))) + "\n"
    elif arguments.format == "bfile":
        yield from (f"{n} {term}\n" for n, term in enumerate(_flat(subject, rows, arguments.shape)))
    else:
        width = max([1, *map(len, rows)])
        columns = list(map(str, range(width)))
        lines = [GridRow([str(n), *map(str, row)]) for n, row in enumerate(rows)]
        if arguments.format == "csv":
            yield ",".join(["n", *columns]) + "\n"
            yield from (
                ",".join([*line.cells, *["0"] * (width + 1 - len(line.cells))]) + "\n" for line in lines
            )
        elif arguments.format == "latex":
            padded = [GridRow([*line.cells, *[""] * (width + 1 - len(line.cells))]) for line in lines]
            yield grids.tabulars([[r"n\backslash k", *columns]], padded).latex() + "\n"
        else:
            yield grids.text(["n\\k", *columns], lines) + "\n"


def _flat(subject: Distribution | BivariateGF, rows: list[list[Term]], shape: str | None) -> list[Term]:
    """Return the entries as the OEIS lists them.

    The shape comes from the function and not from these rows, so a shorter list is a prefix of a longer one.
    """
    is_triangular = subject._is_triangular_() if shape is None else shape == "triangular"
    entries = []
    for n, row in enumerate(rows):
        if is_triangular and len(row) > n + 1:
            raise InputError(
                f"the row {n} has {len(row)} entries, too many for a triangle; leave out --shape"
            )
        length = n + 1 if is_triangular else 1
        entries += row + [Integer(0)] * (length - len(row))
    return entries


def limit_law(arguments: Namespace) -> Output:
    """Yield the limit law."""
    law = source(arguments).limit_law(parse_integer(arguments.digits, "digits"))
    if arguments.format == "json":
        yield json_line(arguments, **storage.record(law))
    elif arguments.format == "csv":
        yield "quantity,value\n" + "".join(f"{name},{getattr(law, name)}\n" for name in NUMBERS)
    elif arguments.format == "latex":
        yield law.latex(sequence_name(arguments, "X"), **layout(arguments), exact=arguments.exact) + "\n"
    else:
        yield law._named_text_("X", arguments.exact) + "\n"
