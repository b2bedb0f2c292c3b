"""What each command prints, piece by piece. JSON holds numbers as strings, which every reader keeps exact."""

import json
from argparse import Namespace
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from ..algebra.exact import rational
from ..algebra.rational import RationalGF
from ..algebra.terms import from_term
from ..errors import InputError, shown
from ..notation import latex, plain
from ..words import counts
from ..words.slope import Slope

_JSON_VERSION = 1


def _integer(text: str | None, name: str) -> Any:
    if text is None:
        return None
    value = rational(text.strip(), name)
    if value.q != 1:
        raise InputError(f"{name} is {shown(text)}; give an integer")
    return int(value.p)


def _subject(arguments: Namespace) -> counts.Count | RationalGF:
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
    terms = map(from_term, subject.terms(n, mod))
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
    subject, factored = _subject(arguments), not arguments.expanded
    f = subject if isinstance(subject, RationalGF) else subject.gf()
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
