"""What each command prints, piece by piece. JSON holds numbers as strings, which every reader keeps exact."""

import json
import sys
from argparse import Namespace
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path
from typing import Any

from ..algebra.exact import rational
from ..algebra.rational import RationalGF
from ..algebra.terms import from_term
from ..errors import InputError, shown
from ..notation import latex, plain, sympy_bridge
from ..notation.term_lists import read_terms
from ..words import counts
from ..words.slope import Slope

_JSON_VERSION = 1
OPERATIONS = {
    "multisection": ("M,R", "first keep the terms a(Mn+R)"),
    "hadamard": ("G", "first multiply term by term by the formula G"),
    "compose": ("G", "first put the formula G for the variable"),
    "section-transform": ("Q", "first apply the section transform of a rational Q"),
    "derivative": (None, "first differentiate"),
}


def _integer(text: str | None, name: str) -> Any:
    if text is None:
        return None
    value = rational(text.strip(), name)
    if value.q != 1:
        raise InputError(f"{name} is {shown(text)}; give an integer")
    return int(value.p)


def _closed(subject: counts.Count | RationalGF) -> RationalGF:
    return subject if isinstance(subject, RationalGF) else subject.gf()


def _subject(arguments: Namespace) -> counts.Count | RationalGF:
    subject = _named(arguments)
    for name, text in getattr(arguments, "operations", []):
        if name == "multisection":
            m, _, r = text.partition(",")
            subject = _closed(subject).multisection(_integer(m, "the step M"), _integer(r or "0", "the offset R"))
        elif name == "derivative":
            subject = _closed(subject).derivative()
        else:
            subject = getattr(_closed(subject), "__call__" if name == "compose" else name)(text)
    return subject


def _named(arguments: Namespace) -> counts.Count | RationalGF:
    name = arguments.what.strip().replace("_", "-")
    if name in counts.FORMULAS:
        if arguments.q is None:
            raise InputError(f"{name} needs a value of q; add one, as in --q 3/2")
        return counts.Count(name, Slope(arguments.q.strip()))
    if arguments.q is not None or len(name) > 3 and name.replace("-", "").isalpha():
        raise InputError(f"{shown(name)} is not a count; choose from {', '.join(counts.FORMULAS)}, or give a formula alone")
    return RationalGF(arguments.what.strip())


def _json(arguments: Namespace, **fields: Any) -> str:
    question = {key: value for key in ("what", "q", "n", "mod") if (value := getattr(arguments, key, None))}
    return json.dumps({"version": _JSON_VERSION, "type": arguments.command, **question, **fields}) + "\n"


def _rows(arguments: Namespace, rows: Any) -> Iterator[str]:
    separator = "," if arguments.format == "csv" else " "
    if arguments.format == "csv":
        yield "n,a(n)\n"
    yield from (f"{n}{separator}{value}\n" for n, value in rows)


def series(arguments: Namespace) -> Iterator[str]:
    """Yield the first terms as they are computed."""
    subject, n, mod = _subject(arguments), _integer(arguments.n, "n"), _integer(arguments.mod, "the modulus")
    if arguments.format == "latex":
        yield subject.series(n, mod).latex(display=arguments.display) + "\n"
        return
    terms = subject.terms(n, mod)
    if arguments.format in ("csv", "bfile"):
        yield from _rows(arguments, enumerate(terms))
    elif arguments.format == "json":
        yield _json(arguments, terms=[]).removesuffix("]}\n")
        yield from plain.separated((f'"{term}"' for term in terms), ", ")
        yield "]}\n"
    else:
        text = arguments.format == "text"
        yield from plain.separated(map(str, terms), ", ") if text else plain.series_for(arguments.format, terms, n)
        yield "\n"


def term(arguments: Namespace) -> Iterator[str]:
    """Yield one term."""
    n = _integer(arguments.n, "n")
    value = from_term(_subject(arguments).coefficient(n, _integer(arguments.mod, "the modulus")))
    if arguments.format in ("csv", "bfile"):
        yield from _rows(arguments, [(from_term(n), value)])
    elif arguments.format == "latex":
        yield latex.typeset([latex.number(value)], display=arguments.display) + "\n"
    else:
        yield _json(arguments, value=str(value)) if arguments.format == "json" else f"{value}\n"


def gf(arguments: Namespace) -> Iterator[str]:
    """Yield the closed form."""
    return _function(arguments, _closed(_subject(arguments)))


def guess(arguments: Namespace) -> Iterator[str]:
    """Yield the function whose term of index n is the one that the file lists under n."""
    try:
        data = sys.stdin.buffer.read() if arguments.file == "-" else Path(arguments.file).read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {shown(arguments.file)}: {error.strerror}; name a file of terms") from None
    offset, terms = read_terms(data, arguments.column)
    if offset < 0:
        raise InputError(f"the first index is {offset}, and a power series starts at 0; use --column 2 to count from 0")
    return _function(arguments, RationalGF.guess(terms) * RationalGF([0, 1]) ** offset)


def recurrence(arguments: Namespace) -> Iterator[str]:
    """Yield the recurrence."""
    rule = _closed(_subject(arguments)).recurrence()
    if arguments.format == "json":
        coefficients, initial = list(map(str, rule.coefficients)), list(map(str, rule.initial))
        yield _json(arguments, coefficients=coefficients, initial=initial, start=rule.start)
    else:
        yield f"{rule.latex(display=arguments.display) if arguments.format == 'latex' else rule}\n"


def closed_form(arguments: Namespace) -> Iterator[str]:
    """Yield a formula for the terms."""
    form = _closed(_subject(arguments)).closed_form()
    if arguments.format == "json":
        yield _json(arguments, expression=sympy_bridge.text(form.expression), start=form.start)
    else:
        yield (latex.typeset([form.latex()], display=arguments.display) if arguments.format == "latex" else str(form)) + "\n"


def partial_fractions(arguments: Namespace) -> Iterator[str]:
    """Yield the sum of the partial fractions."""
    parts = _closed(_subject(arguments)).partial_fractions() or [RationalGF(0)]
    if arguments.format == "json":
        yield _json(arguments, parts=list(map(str, parts)))
    elif arguments.format == "latex":
        yield latex.typeset(plain.separated((part.latex() for part in parts), "+"), display=arguments.display) + "\n"
    else:
        yield " + ".join(map(str, parts)).replace("+ -", "- ") + "\n"


def _function(arguments: Namespace, f: RationalGF) -> Iterator[str]:
    factored = not arguments.expanded
    if arguments.format in ("json", "csv"):
        above, below = ([str(c) for c in poly.coeffs()] for poly in (f.numer(), f.denom()))
        if arguments.format == "json":
            yield _json(arguments, numerator=above, denominator=below)
        else:
            yield "power,numerator,denominator\n"
            yield from (f"{k},{a},{b}\n" for k, (a, b) in enumerate(zip_longest(above, below, fillvalue="0")))
    elif arguments.format == "latex":
        yield f.latex(factored=factored, display=arguments.display) + "\n"
    else:
        yield f.text(None if arguments.format == "text" else arguments.format, factored=factored) + "\n"


def asymptotics(arguments: Namespace) -> Iterator[str]:
    """Yield the asymptotic law."""
    law = _subject(arguments).asymptotics(_integer(arguments.digits, "digits"))
    if arguments.minpoly:
        if arguments.format != "text":
            raise InputError(f"--minpoly has no {arguments.format} form; leave out --format")
        named = {"growth": law.growth} | {f"constant {r}": c for r, c in enumerate(law.constants)}
        yield from (f"{name}: {plain.polynomial(value.minpoly().coeffs())}\n" for name, value in named.items())
        return
    waves = [{name: str(value) for name, value in wave._asdict().items()} for wave in law.waves]
    if arguments.format == "json":
        constants = [str(c) for c in law.constants]
        yield _json(arguments, growth=str(law.growth), power=law.power, period=law.period, constants=constants, waves=waves)
    elif arguments.format == "csv":
        yield f"quantity,value\ngrowth,{law.growth}\npower,{law.power}\nperiod,{law.period or ''}\n"
        yield from (f"constant {r},{c}\n" for r, c in enumerate(law.constants))
        yield from (f"{name} {k},{value}\n" for k, wave in enumerate(waves) for name, value in wave.items())
    else:
        yield (law.latex(display=arguments.display) if arguments.format == "latex" else repr(law)) + "\n"


def phi(arguments: Namespace) -> Iterator[str]:
    """Yield Phi(q)."""
    value = counts.phi(arguments.q.strip(), _integer(arguments.digits, "digits"))
    if arguments.format == "latex":
        yield value.latex(display=arguments.display) + "\n"
    elif arguments.format == "json":
        yield _json(arguments, digits=value.digits, value=str(value))
    else:
        yield "phi\n" * (arguments.format == "csv") + f"{value}\n"
