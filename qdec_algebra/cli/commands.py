"""What each command prints, piece by piece. JSON holds numbers as strings, which every reader keeps exact."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path
from typing import Any

from .. import storage
from ..algebra.rational import RationalGF
from ..algebra.terms import Integer, from_term
from ..errors import InputError, shown
from ..notation.reading.term_lists import read_terms
from ..notation.writing import latex, plain, to_sympy
from ..words import counts
from .subjects import closed, subject, whole


def _json(arguments: Namespace, **fields: Any) -> str:
    question = {key: value for key in ("what", "q", "n", "mod") if (value := getattr(arguments, key, None))}
    return storage.document(**{"type": arguments.command} | question | fields) + "\n"


def _rows(arguments: Namespace, rows: Any) -> Iterator[str]:
    separator = "," if arguments.format == "csv" else " "
    if arguments.format == "csv":
        yield "n,a(n)\n"
    yield from (f"{n}{separator}{value}\n" for n, value in rows)


def series(arguments: Namespace) -> Iterator[str]:
    """Yield the first terms as they are computed."""
    sequence, n, mod = subject(arguments), whole(arguments.n, "n"), whole(arguments.mod, "the modulus")
    if arguments.format == "latex":
        yield sequence.series(n, mod).latex(arguments.variable, display=arguments.display) + "\n"
        return
    terms = sequence.terms(n, mod)
    if arguments.format in ("csv", "bfile"):
        yield from _rows(arguments, enumerate(terms))
    elif arguments.format == "json":
        yield _json(arguments, terms=[]).removesuffix("]}\n")
        yield from plain.separated((f'"{term}"' for term in terms), ", ")
        yield "]}\n"
    else:
        text = arguments.format == "text"
        yield from (
            plain.separated(map(str, terms), ", ") if text else plain.series_for(arguments.format, terms, n)
        )
        yield "\n"


def term(arguments: Namespace) -> Iterator[str]:
    """Yield one term."""
    n = whole(arguments.n, "n")
    value = subject(arguments).coefficient(n, whole(arguments.mod, "the modulus"))
    if arguments.format in ("csv", "bfile"):
        yield from _rows(arguments, [(Integer(n), value)])
    elif arguments.format == "latex":
        yield latex.typeset([latex.number(from_term(value))], display=arguments.display) + "\n"
    else:
        yield _json(arguments, value=str(value)) if arguments.format == "json" else f"{value}\n"


def gf(arguments: Namespace) -> Iterator[str]:
    """Yield the closed form."""
    return _function(arguments, closed(subject(arguments)))


def guess(arguments: Namespace) -> Iterator[str]:
    """Yield the function whose term of index n is the one that the file lists under n."""
    try:
        data = sys.stdin.buffer.read() if arguments.file == "-" else Path(arguments.file).read_bytes()
    except OSError as error:
        raise InputError(
            f"cannot read {shown(arguments.file)}: {error.strerror}; name a file of terms"
        ) from None
    offset, terms = read_terms(data, arguments.column)
    if offset < 0:
        raise InputError(
            f"the first index is {offset}, and a power series starts at 0; use --column 2 to count from 0"
        )
    return _function(arguments, RationalGF.guess(terms) * RationalGF([0, 1]) ** offset)


def recurrence(arguments: Namespace) -> Iterator[str]:
    """Yield the recurrence."""
    rule = closed(subject(arguments)).recurrence()
    if arguments.format == "json":
        yield _json(arguments, **storage.record(rule))
    else:
        yield f"{rule.latex(display=arguments.display) if arguments.format == 'latex' else rule}\n"


def closed_form(arguments: Namespace) -> Iterator[str]:
    """Yield a formula for the terms."""
    form = closed(subject(arguments)).closed_form()
    if arguments.format == "json":
        yield _json(arguments, expression=to_sympy.text(form.expression), start=form.start)
    else:
        yield (form.latex(display=arguments.display) if arguments.format == "latex" else str(form)) + "\n"


def partial_fractions(arguments: Namespace) -> Iterator[str]:
    """Yield the sum of the partial fractions."""
    parts = closed(subject(arguments)).partial_fractions() or [RationalGF(0)]
    if arguments.format == "json":
        yield _json(arguments, parts=list(map(str, parts)))
    elif arguments.format == "latex":
        yield (latex.typeset(_summands(parts, arguments), display=arguments.display) + "\n")
    else:
        yield " + ".join(map(str, parts)).replace("+ -", "- ") + "\n"


def _summands(parts: list[RationalGF], arguments: Namespace) -> Iterator[str]:
    for k, part in enumerate(parts):
        pieces = latex.fraction(
            *part._parts(True), arguments.variable, latex.line_width(None, arguments.display)
        )
        yield from latex.enclosed(pieces, "+" * (k > 0), "")


def _function(arguments: Namespace, f: RationalGF) -> Iterator[str]:
    factored = not arguments.expanded
    if arguments.format == "json":
        yield _json(arguments, **storage.record(f))
    elif arguments.format == "csv":
        yield "power,numerator,denominator\n"
        yield from (
            f"{k},{a},{b}\n"
            for k, (a, b) in enumerate(zip_longest(f.numer().coeffs(), f.denom().coeffs(), fillvalue=0))
        )
    elif arguments.format == "latex":
        yield f.latex(arguments.variable, factored=factored, display=arguments.display) + "\n"
    else:
        yield f.text(None if arguments.format == "text" else arguments.format, factored=factored) + "\n"


def asymptotics(arguments: Namespace) -> Iterator[str]:
    """Yield the asymptotic law."""
    law = subject(arguments).asymptotics(whole(arguments.digits, "digits"))
    if arguments.minpoly:
        if arguments.format != "text":
            raise InputError(f"--minpoly has no {arguments.format} form; leave out --format")
        named = {"growth": law.growth} | {f"constant {r}": c for r, c in enumerate(law.constants)}
        yield from (
            f"{name}: {plain.polynomial(value.minpoly().coeffs())}\n" for name, value in named.items()
        )
        return
    if arguments.format == "json":
        yield _json(arguments, **storage.record(law))
    elif arguments.format == "csv":
        yield f"quantity,value\ngrowth,{law.growth}\npower,{law.power}\nperiod,{law.period or ''}\n"
        yield from (f"constant {r},{c}\n" for r, c in enumerate(law.constants))
        yield from (
            f"{name} {k},{value}\n"
            for k, wave in enumerate(law.waves)
            for name, value in wave._asdict().items()
        )
    else:
        yield (law.latex(display=arguments.display) if arguments.format == "latex" else repr(law)) + "\n"


def phi(arguments: Namespace) -> Iterator[str]:
    """Yield Phi(q)."""
    value = counts.phi(arguments.q.strip(), whole(arguments.digits, "digits"))
    if arguments.format == "latex":
        yield value.latex(display=arguments.display) + "\n"
    elif arguments.format == "json":
        yield _json(arguments, **storage.record(value))
    else:
        yield "phi\n" * (arguments.format == "csv") + f"{value}\n"
