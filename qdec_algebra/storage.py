"""Our values as JSON. Every number that may be large is a string, so that any reader keeps it exact."""

import json
import re
from typing import Any

from flint import fmpq, fmpz

from . import limits
from .algebra.rational import RationalGF
from .algebra.recurrence import Recurrence
from .algebra.series import Series
from .algebra.terms import to_term
from .arguments import choice, integer
from .asymptotics.law import Asymptotics, Wave
from .errors import InputError, shown
from .notation.tree import CONSTANTS, FUNCTIONS, Node
from .reals.certified import CertifiedReal, Expression
from .words.counts import FORMULAS, Count
from .words.slope import Slope

VERSION = 1
Record = dict[str, Any]


def to_json(value: Any) -> str:
    """Return a generating function, count, series, recurrence, certified real or asymptotic law as JSON.

    A real keeps its enclosure and the sequence that it came from, so it can still be tightened or made exact.

    >>> to_json(RationalGF("1/(1-2x)"))
    '{"version": 1, "type": "gf", "numerator": ["1"], "denominator": ["1", "-2"]}'
    """
    return document(**record(value))


def document(**fields: Any) -> str:
    """Return the fields under the format version."""
    return json.dumps({"version": VERSION, **fields})


def record(value: Any) -> Record:
    """Return the fields that stand for a value."""
    match value:
        case RationalGF():
            above, below = (list(map(str, poly.coeffs())) for poly in value._pair)
            return {"type": "gf", "numerator": above, "denominator": below}
        case Series():
            return {"type": "series", "terms": list(map(str, value))}
        case Recurrence():
            rule, initial = list(map(str, value.coefficients)), list(map(str, value.initial))
            return {"type": "recurrence", "coefficients": rule, "initial": initial, "start": value.start}
        case Count():
            q, strict = value._slope.arguments()
            return {
                "type": "count",
                "what": value._name,
                "q": q if isinstance(q, str) else _listed(q),
                "strict": strict,
            }
        case CertifiedReal():
            source, index = value._origin or (None, None)
            origin = (
                _listed(source.tree)
                if isinstance(source, Expression)
                else None
                if source is None
                else record(source)
            )
            fields = {"value": str(value), "digits": value.digits, "enclosure": _enclosure(value)}
            return {"type": "real", **fields, "origin": origin, "residue": index}
        case Asymptotics():
            reals = [value.growth, *value.constants, *(part for wave in value.waves for part in wave)]
            return {
                "type": "asymptotics",
                "growth": str(value.growth),
                "power": value.power,
                "period": value.period,
                "constants": list(map(str, value.constants)),
                "waves": [{name: str(part) for name, part in wave._asdict().items()} for wave in value.waves],
                "digits": value.growth.digits,
                "enclosures": list(map(_enclosure, reals)),
                "origin": record(value._subject),
            }
    raise InputError(
        f"{shown(value)} has no JSON form; give a RationalGF, count, series, recurrence, real or law, or pickle it"
    )


def _enclosure(value: CertifiedReal) -> list[str]:
    return [str(fmpz(part)) for part in value._state()]


def _listed(tree: Node) -> list[Any]:
    value = [str(fmpq(c)) for c in (*tree.value[0], *tree.value[1:])] if tree.kind == "root" else tree.value
    return [tree.kind, str(value) if tree.kind == "number" else value, *map(_listed, tree.parts)]


def from_json(text: str | bytes) -> Any:
    """Return the value in JSON from :func:`to_json`, or from ``qdec`` with ``--format json``.

    Tables, reports and formulas for a term are for other programs, and are not read back.

    >>> from_json('{"version": 1, "type": "series", "terms": ["1", "1/2"]}')
    1 + 1/2*x + O(x^2)
    """
    try:
        data = json.loads(text.lstrip("\ufeff") if isinstance(text, str) else text)
        if data["version"] != VERSION:
            raise InputError(
                f"the JSON has format version {shown(data['version'])}; upgrade qdec_algebra, which reads {VERSION}"
            )
        return _value(data)
    except InputError:
        raise
    except (ArithmeticError, LookupError, RecursionError, TypeError, ValueError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else str(error)[:100]
        raise InputError(
            f"cannot read {shown(text)}: {cause}; give the text that to_json wrote, unchanged"
        ) from None


def _value(data: Record) -> Any:
    match choice(
        data["type"],
        "the type",
        ("gf", "series", "term", "recurrence", "partial-fractions", "count", "real", "asymptotics"),
    ):
        case "gf":
            return RationalGF(_numbers(data["numerator"]), _numbers(data["denominator"]))
        case "series":
            return Series(_numbers(data["terms"]))
        case "term":
            return to_term(*_numbers([data["value"]]))
        case "recurrence":
            rule, initial = (list(map(to_term, _numbers(data[key]))) for key in ("coefficients", "initial"))
            return Recurrence(rule, initial, integer(data["start"], "the start", 0))
        case "partial-fractions":
            return [RationalGF(part) for part in data["parts"]]
        case "count":
            q = data["q"] if isinstance(data["q"], str) else _tree(data["q"])
            return Count(choice(data["what"], "the count", FORMULAS), Slope(q, data["strict"]))
        case "real":
            source, residue = (
                data["origin"],
                None if data["residue"] is None else integer(data["residue"], "the residue", 0),
            )
            origin = source and (
                Expression(_tree(source)) if isinstance(source, list) else _sequence(source),
                residue,
            )
            return _real(data["value"], data["enclosure"], data["digits"], origin)
    sequence, period = _sequence(data["origin"]), len(data["constants"])
    texts = [
        data["growth"],
        *data["constants"],
        *(wave[name] for wave in data["waves"] for name in Wave._fields),
    ]
    origins = [(sequence, None), *((sequence, r) for r in range(period)), *[None] * (len(texts) - period - 1)]
    rows = zip(texts, data["enclosures"], origins, strict=True)
    growth, *rest = (_real(text, enclosure, data["digits"], origin) for text, enclosure, origin in rows)
    waves = tuple(Wave(*rest[k : k + 3]) for k in range(period, len(rest), 3))
    return Asymptotics(growth, integer(data["power"], "the power", 0), tuple(rest[:period]), waves, sequence)


def _numbers(texts: list[str]) -> list[fmpq]:
    found = []
    for text in texts if isinstance(texts, list) else [None]:
        # A bare JSON number may have been rounded by whoever saved it last.
        if not isinstance(text, str) or not (match := re.fullmatch(r"(-?[0-9]+)(?:/([0-9]+))?", text)):
            raise ValueError(f"{shown(text)} is not an integer or a fraction in quotes")
        found.append(fmpq(fmpz(match[1]), fmpz(match[2] or "1")))
    return found


def _sequence(data: Record) -> Count | RationalGF:
    choice(data["type"], "the type of the origin", ("gf", "count"))
    return _value(data)


def _real(text: str, enclosure: list[str], digits: int, origin: Any) -> CertifiedReal:
    state = tuple(int(part.p) for part in _numbers(enclosure))
    if len(state) not in (2, 4) or integer(digits, "digits", 1) > len(text) and text != "0":
        raise ValueError(f"{shown(text)} does not come with an enclosure of {shown(digits)} digits")
    limits.require_memory(max(map(abs, state[1::2])) if len(state) == 4 else 0, "the stored enclosure")
    real = CertifiedReal._from_state(state, digits, origin)
    if not real._is_proved() or str(real) != text:
        raise ValueError(f"the enclosure does not prove the digits {shown(text)}")
    return real


def _tree(data: list[Any], depth: int = 0) -> Node:
    limits.require_at_most(depth // 4, "NESTING", "the nesting of a stored expression", "simplify it")
    kind, value, *parts = data
    if kind == "number":
        return Node(kind, value=_numbers([value])[0])
    if kind == "root":
        *coefficients, low, high = _numbers(value)
        return Node(kind, value=(tuple(int(c.p) for c in coefficients), low, high))
    sizes = {"name": 0, "call": 1, "negative": 1, "inverse": 1, "power": 2} | dict.fromkeys(
        ("sum", "product"), len(parts) or 1
    )
    if sizes.get(kind) != len(parts) or value not in {"name": CONSTANTS, "call": FUNCTIONS}.get(kind, [None]):
        raise ValueError(f"{shown(data)} is not an expression")
    return Node(kind, tuple(_tree(part, depth + 1) for part in parts), value)
