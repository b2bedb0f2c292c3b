"""JSON back into values. All that it holds is checked, and none of it is run."""

import json
import re
from collections.abc import Callable
from typing import Any

from flint import fmpq, fmpz, fmpz_mpoly

from .. import limits
from ..algebra.rational import RationalGF
from ..algebra.recurrence import Recurrence
from ..algebra.series import Series
from ..algebra.terms import Term, to_term
from ..arithmetic.balls import GUARD_BITS, flint_settings
from ..arithmetic.bivariate import from_monomials
from ..asymptotics.dominant import Bound
from ..asymptotics.expanding import RawExpansion, RawTerm
from ..asymptotics.expansion import Expansion, ExpansionSource, make_expansion
from ..asymptotics.law import Asymptotics, oscillating_law, periodic_law
from ..asymptotics.terms import Wave
from ..bivariate.function import BivariateGF
from ..bivariate.limit_law import NO_NEGATIVE_TERM, NUMBERS, LimitLaw
from ..bivariate.row_recurrence import RowRecurrence
from ..errors import InputError, short_repr
from ..hosts.sage.sage_exit import with_sage_results
from ..notation.trees import CONSTANTS, FUNCTIONS, Numeral, RealRoot, Tree, from_stored_form
from ..reals.certified import CertifiedReal
from ..reals.decimals import decimal_text
from ..reals.origins import Expression, Origin, Source
from ..reals.rounding import BallOrRational, is_tight, rounds_one_way
from ..reals.states import from_state
from ..support.arguments import choice, integer
from ..words.counts.count import Count
from ..words.counts.distribution import Distribution
from ..words.counts.frequency import BitFrequency
from ..words.slope import Slope
from .writing import VERSION, Record, Storable

_Opened = Storable | Term | list[RationalGF] | dict[str, RationalGF] | list[list[Term]]
_PARTS = {"name": 0, "call": 1, "negative": 1, "inverse": 1, "power": 2}


@with_sage_results
def from_json(text: str | bytes) -> _Opened:
    """Return the value in JSON from :func:`to_json`, or from ``qdec`` with ``--format json``.

    Tables, reports, periods, approximations and formulas for a term are for other programs, and are not read.

    >>> from_json('{"version": 1, "type": "series", "terms": ["1", "1/2"]}')
    1 + 1/2*x + O(x^2)
    """
    try:
        data = json.loads(text.lstrip("\ufeff") if isinstance(text, str) else text)
        if data["version"] != VERSION:
            raise InputError(
                f"the JSON has format version {short_repr(data['version'])}; upgrade qdec_algebra, "
                f"which reads {VERSION}"
            )
        return _READERS[choice(data["type"], "the type", _READERS)](data)
    except InputError:
        raise
    except (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else str(error)[:100]
        raise InputError(
            f"cannot read {short_repr(text)}: {cause}; give the text that to_json wrote, unchanged"
        ) from None


def _numbers(texts: object) -> list[fmpq]:
    found = []
    for text in texts if isinstance(texts, list) else [None]:
        # A bare JSON number may have been rounded by whoever saved it last.
        match = re.fullmatch(r"(-?[0-9]+)(?:/([0-9]+))?", text) if isinstance(text, str) else None
        if match is None:
            raise ValueError(f"{short_repr(text)} is not an integer or a fraction in quotes")
        found.append(fmpq(fmpz(match[1]), fmpz(match[2] or "1")))
    return found


def _function(data: Record) -> RationalGF:
    return RationalGF(_numbers(data["numerator"]), _numbers(data["denominator"]))


def _recurrence(data: Record) -> Recurrence:
    rule = list(map(to_term, _numbers(data["coefficients"])))
    initial = list(map(to_term, _numbers(data["initial"])))
    made = Recurrence(rule, initial, integer(data["start"], "the start", 0))
    if "modulus" in data:
        made.modulus = integer(to_term(*_numbers([data["modulus"]])), "the modulus", 1)
    return made


def _slope(data: Record) -> Slope:
    return Slope(data["q"] if isinstance(data["q"], str) else _tree(data["q"]), data["strict"])


def _count(data: Record) -> Count:
    return Count(data["what"], _slope(data))


def _sequence(data: Record) -> Count | RationalGF:
    if choice(data["type"], "the type of the origin", ("gf", "count")) == "gf":
        return _function(data)
    return _count(data)


def _bivariate_function(data: Record) -> BivariateGF:
    def polynomial(terms: list[list[object]]) -> fmpz_mpoly:
        found = {(integer(i, "a power", 0), integer(j, "a power", 0)): _numbers([c])[0] for i, j, c in terms}
        if len(found) < len(terms) or any(c.q != 1 for c in found.values()):
            raise ValueError("a polynomial needs one integer for each pair of powers")
        return from_monomials({powers: c.p for powers, c in found.items()})

    return BivariateGF(polynomial(data["numerator"]), polynomial(data["denominator"]))


def _row_recurrence(data: Record) -> RowRecurrence:
    rule, rows = list(map(_function, data["coefficients"])), list(map(_function, data["initial"]))
    return RowRecurrence(rule, rows, integer(data["start"], "the start", 0))


def _distribution(data: Record) -> Distribution:
    return Distribution(data["statistic"], _slope(data))


def _limit_law(data: Record) -> LimitLaw:
    a, b, c, d = (_real(data[name]) for name in NUMBERS)
    assumptions = tuple(choice(text, "an assumption", [NO_NEGATIVE_TERM]) for text in data["assumptions"])
    return LimitLaw(a, b, c, d, assumptions)


def _source(data: Record | list[object]) -> Source:
    if isinstance(data, list):
        return Expression(_tree(data))
    if data["type"] == "bivariate-gf":
        return _bivariate_function(data)
    if data["type"] == "distribution":
        return _distribution(data)
    if data["type"] == "bit-frequency":
        return BitFrequency(_slope(data))
    if data["type"] == "expansion-of":
        return ExpansionSource(_sequence(data["sequence"]), integer(data["moduli"], "the circles", 1))
    return _sequence(data)


def _real(data: Record) -> CertifiedReal:
    value = _enclosure(data["value"], data["enclosure"], data["digits"])
    if data["origin"] is None:
        return CertifiedReal(value, data["digits"])
    index = None if data["residue"] is None else integer(data["residue"], "the residue", 0)
    return CertifiedReal(value, data["digits"], Origin(_source(data["origin"]), index))


def _law(data: Record) -> Asymptotics:
    parts = [wave[name] for wave in data["waves"] for name in Wave._fields]
    if bool(parts) == bool(data["constants"]):
        raise ValueError("a law has either constants or waves")
    pairs = zip([data["growth"], *data["constants"], *parts], data["enclosures"], strict=True)
    growth, *values = (_enclosure(text, enclosure, data["digits"]) for text, enclosure in pairs)
    law = oscillating_law if parts else periodic_law
    return law(
        _sequence(data["origin"]), data["digits"], growth, integer(data["power"], "the power", 0), values
    )


def _expansion(data: Record) -> Expansion:
    digits = integer(data["digits"], "digits", 1)
    terms = []
    growths: list[object] = []
    for term in data["terms"]:
        texts = [term[name] for name in ("amplitude", "growth", "angle", "phase")]
        values = [
            _enclosure(text, state, digits) for text, state in zip(texts, term["enclosures"], strict=True)
        ]
        if term["enclosures"][1] not in growths:  # the terms of one circle share this enclosure
            growths.append(term["enclosures"][1])
        terms.append(RawTerm(len(growths) - 1, integer(term["power"], "the power", 0), *values))
    constant, growth = _numbers([data["error_constant"], data["error_growth"]])
    if constant < 0 or growth < 0:
        raise ValueError("the error bound is negative")
    raw = RawExpansion(terms, Bound(constant, growth, integer(data["start"], "the start", 0)))
    return make_expansion(_sequence(data["origin"]), integer(data["moduli"], "the circles", 1), digits, raw)


def _enclosure(text: str, enclosure: list[str], digits: int) -> BallOrRational:
    state = tuple(int(part.p) for part in _numbers(enclosure))
    if len(state) not in (2, 4) or integer(digits, "digits", 1) > len(text) and text != "0":
        raise ValueError(f"{short_repr(text)} does not come with an enclosure of {short_repr(digits)} digits")
    value = from_state(state)
    if not _rounds_to(value, digits, text):
        raise ValueError(f"the enclosure does not prove the digits {short_repr(text)}")
    return value


def _rounds_to(value: BallOrRational, digits: int, text: str) -> bool:
    """Whether an enclosure has these digits.

    One that holds a tie was stored with the digits of either side.
    """
    if not is_tight(value, digits):
        return False
    if isinstance(value, fmpq):
        # Earlier releases rounded an exact tie away from 0. This step is too small to pass any other tie.
        step = fmpq(1, fmpz(10) ** (digits + 2) * abs(value.p) * value.q + 1)
        return text in (decimal_text(value, digits), decimal_text(value * (1 + step), digits))
    if rounds_one_way(value, digits):
        return decimal_text(value, digits) == text
    with flint_settings(prec=value.bits() + GUARD_BITS):
        sides = value.lower(), value.upper()
    return text in (decimal_text(side, digits) for side in sides)


def _tree(data: list[Any], depth: int = 0) -> Tree:
    limits.require_at_most(depth // 4, "NESTING", "the nesting of a stored expression", "simplify it")
    kind, value, *parts = data
    if kind == "number":
        return Numeral(_numbers([value])[0])
    if kind == "root":
        *coefficients, low, high = _numbers(value)
        return RealRoot(tuple(int(c.p) for c in coefficients), low, high)
    has_its_parts = bool(parts) if kind in ("sum", "product") else _PARTS.get(kind) == len(parts)
    if not has_its_parts or value not in {"name": CONSTANTS, "call": FUNCTIONS}.get(kind, [None]):
        raise ValueError(f"{short_repr(data)} is not an expression")
    return from_stored_form(kind, tuple(_tree(part, depth + 1) for part in parts), value)


_READERS: dict[str, Callable[[Record], _Opened]] = {
    "gf": _function,
    "series": lambda data: Series(_numbers(data["terms"])),
    "term": lambda data: to_term(*_numbers([data["value"]])),
    "recurrence": _recurrence,
    "partial-fractions": lambda data: [RationalGF(part) for part in data["parts"]],
    "solve": lambda data: {name: _function(record) for name, record in data["functions"].items()},
    "count": _count,
    "real": _real,
    "asymptotics": _law,
    "expansion": _expansion,
    "bivariate-gf": _bivariate_function,
    "row-recurrence": _row_recurrence,
    "distribution": _distribution,
    "limit-law": _limit_law,
    "triangle": lambda data: [list(map(to_term, _numbers(row))) for row in data["rows"]],
}
