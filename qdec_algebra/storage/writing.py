"""Our values as JSON. Every number that may be large is a string, so that any reader keeps it exact."""

import json
from typing import Any, TypeAlias

from flint import fmpz, fmpz_mpoly

from ..algebra.rational import RationalGF, fraction_of
from ..algebra.recurrence import Recurrence
from ..algebra.series import Series, require_room
from ..algebra.terms import from_term
from ..arithmetic.bivariate import monomials
from ..asymptotics.expansion import Expansion, ExpansionSource, source_and_digits
from ..asymptotics.law import Asymptotics, subject_of
from ..asymptotics.terms import reals_of
from ..bivariate.function import BivariateGF
from ..bivariate.limit_law import NUMBERS, LimitLaw
from ..bivariate.row_recurrence import RowRecurrence
from ..errors import InputError, short_repr
from ..notation.trees import Numeral, RealRoot, Tree, stored_form
from ..reals.certified import CertifiedReal, value_of
from ..reals.operands import enclosure_of
from ..reals.origins import Expression
from ..reals.states import state_of
from ..words.counts.count import Count, name_and_slope
from ..words.counts.distribution import Distribution, statistic_and_slope
from ..words.counts.frequency import BitFrequency
from ..words.slope import Slope

VERSION = 1
#: What JSON holds has no type until it is checked.
Record: TypeAlias = dict[str, Any]
Storable: TypeAlias = (
    RationalGF
    | Count
    | Series
    | Recurrence
    | CertifiedReal
    | Asymptotics
    | Expansion
    | BivariateGF
    | Distribution
    | LimitLaw
    | RowRecurrence
)


def to_json(value: Storable) -> str:
    """Return a function, count, distribution, series, recurrence, certified real, law or expansion as JSON.

    A real keeps its enclosure and the sequence that it came from, so it can still be tightened or made exact.

    >>> to_json(RationalGF("1/(1-2x)"))
    '{"version": 1, "type": "gf", "numerator": ["1"], "denominator": ["1", "-2"]}'
    """
    return document(**record(value))


def document(**fields: object) -> str:
    """Return the fields under the format version."""
    return json.dumps({"version": VERSION, **fields})


def record(value: object) -> Record:
    """Return the fields that stand for a value."""
    match value:
        case RationalGF():
            numerator, denominator = (list(map(str, poly.coeffs())) for poly in fraction_of(value))
            return {"type": "gf", "numerator": numerator, "denominator": denominator}
        case Series():
            require_room(value, copies=8)  # decimal digits, in a list and then joined
            return {"type": "series", "terms": list(map(str, value))}
        case Recurrence():
            rule = [str(from_term(c)) for c in value.coefficients]
            initial = [str(from_term(term)) for term in value.initial]
            modulus = {} if value.modulus is None else {"modulus": str(from_term(value.modulus))}
            return {
                "type": "recurrence",
                "coefficients": rule,
                "initial": initial,
                "start": value.start,
                **modulus,
            }
        case Count():
            name, slope = name_and_slope(value)
            return {"type": "count", "what": name, **_slope(slope)}
        case CertifiedReal():
            return _real(value)
        case Asymptotics():
            return _law(value)
        case Expansion():
            return _expansion(value)
        case BivariateGF():
            top, bottom = _monomials(value.numer()), _monomials(value.denom())
            return {"type": "bivariate-gf", "numerator": top, "denominator": bottom}
        case RowRecurrence():
            rule_in_y, rows = list(map(record, value.coefficients)), list(map(record, value.initial))
            return {
                "type": "row-recurrence",
                "coefficients": rule_in_y,
                "initial": rows,
                "start": value.start,
            }
        case Distribution():
            name, slope = statistic_and_slope(value)
            return {"type": "distribution", "statistic": name, **_slope(slope)}
        case LimitLaw():
            reals = {name: _real(getattr(value, name)) for name in NUMBERS}
            return {"type": "limit-law", **reals, "assumptions": list(value.assumptions)}
    raise InputError(
        f"{short_repr(value)} has no JSON form; "
        "give a function, count, distribution, series, recurrence, real, law or expansion, or pickle it"
    )


def _monomials(poly: fmpz_mpoly) -> list[tuple[int, int, str]]:
    return [(i, j, str(c)) for (i, j), c in monomials(poly).items()]


def _slope(slope: Slope) -> Record:
    q, strict = slope.arguments()
    return {"q": q if isinstance(q, str) else _listed(q), "strict": strict}


def _real(value: CertifiedReal) -> Record:
    source, index = enclosure_of(value).lasting_origin() or (None, None)
    return {
        "type": "real",
        "value": str(value),
        "digits": value.digits,
        "enclosure": _enclosure(value),
        "origin": _source(source),
        "residue": index,
    }


def _source(source: object) -> object:
    match source:
        case None:
            return None
        case Expression():
            return _listed(source.tree)
        case BitFrequency():
            return {"type": "bit-frequency", **_slope(source.slope)}
        case ExpansionSource():
            return {"type": "expansion-of", "sequence": record(source.subject), "moduli": source.moduli}
    return record(source)


def _law(law: Asymptotics) -> Record:
    reals = [law.growth, *law.constants, *(part for wave in law.waves for part in wave)]
    return {
        "type": "asymptotics",
        "growth": str(law.growth),
        "power": law.power,
        "period": law.period,
        "constants": list(map(str, law.constants)),
        "waves": [{name: str(part) for name, part in wave._asdict().items()} for wave in law.waves],
        "digits": law.growth.digits,
        "enclosures": list(map(_enclosure, reals)),
        "origin": record(subject_of(law)),
    }


def _expansion(expansion: Expansion) -> Record:
    source, digits = source_and_digits(expansion)
    terms = [
        {
            **{name: part if isinstance(part, int) else str(part) for name, part in term._asdict().items()},
            "enclosures": list(map(_enclosure, reals_of(term))),
        }
        for term in expansion.terms
    ]
    return {
        "type": "expansion",
        "terms": terms,
        "error_constant": str(from_term(expansion.error_constant)),
        "error_growth": str(from_term(expansion.error_growth)),
        "start": expansion.start,
        "moduli": source.moduli,
        "digits": digits,
        "origin": record(source.subject),
    }


def _enclosure(value: CertifiedReal) -> list[str]:
    proving = value.refined(value.digits)
    return [str(fmpz(part)) for part in state_of(value_of(proving))]


def _listed(tree: Tree) -> list[object]:
    kind, parts, value = stored_form(tree)
    if isinstance(tree, RealRoot):
        value = [*(str(fmpz(c)) for c in tree.coefficients), str(tree.low), str(tree.high)]
    elif isinstance(tree, Numeral):
        value = str(value)
    return [kind, value, *map(_listed, parts)]
