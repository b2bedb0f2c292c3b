"""All that speaks to Sage. Sage is imported only when one of these functions runs."""

import importlib
from collections.abc import Callable, Sequence
from typing import Any

from flint import fmpq, fmpz

from ..errors import InputError, QdecError, shown
from .tree import Node, number


def _sage(module: str) -> Any:
    # Sage's modules load only after one of its top-level packages has set them up.
    for top in ("sage.all", "passagemath_symbolics"):
        try:
            importlib.import_module(top)
            return importlib.import_module(f"sage.{module}")
        except ImportError:
            continue
    raise QdecError(f"this needs Sage (sage.{module}); in the project's folder run: pip install '.[sage]'")


def read(value: Any, reader: Callable[[Any], Node], rounded: Callable[[fmpq, int], Node]) -> Node:
    """Return the tree of a Sage object; ``reader`` reads its parts and ``rounded`` its floats."""
    kinds = {kind.__name__ for kind in type(value).__mro__}
    if kinds & {"Integer", "Rational"}:
        return number(int(value.numerator()), int(value.denominator()))
    if "RealLiteral" in kinds and value.base == 10:
        return reader(value.literal.replace("_", ""))
    if kinds & {"RealNumber", "RealDoubleElement"} and not (value.is_NaN() or value.is_infinity()):
        exact = _sage("rings.real_mpfr").RealField(value.prec())(value).exact_rational()
        return rounded(reader(exact).value, int(value.prec()))
    if kinds & {"Expression", "Constant"}:
        return reader(value._sympy_())
    if kinds & {"AlgebraicNumber_base", "NumberFieldElement"}:
        return _algebraic(value, reader)
    if "CFiniteSequence" in kinds:
        return reader(value.ogf())
    if "Polynomial" in kinds:
        x = Node("name", value="x")
        terms = [Node("product", (reader(c), Node("power", (x, number(int(k)))))) for k, c in value.dict().items()]
        return Node("sum", (number(0), *terms))
    if "FractionFieldElement" in kinds:
        return Node("product", (reader(value.numerator()), Node("inverse", (reader(value.denominator()),))))
    raise InputError(
        f"the Sage object {shown(value)} is not an exact real number or a rational function of one variable over QQ; "
        "convert it to QQ, AA, SR or QQ['x'].fraction_field()"
    )


def _algebraic(value: Any, reader: Callable[[Any], Node]) -> Node:
    try:
        real = _sage("rings.qqbar").AA(value)
    except (TypeError, ValueError):
        raise InputError(f"{shown(value)} is not real; give an element of AA") from None
    poly = real.minpoly()
    if poly.degree() == 1:
        return reader(-poly[0])
    bits = 64
    # Where the derivative keeps its sign there is one root only.
    while poly.derivative()(interval := real.interval(_sage("rings.real_mpfi").RealIntervalField(bits))).contains_zero():
        bits *= 2
    low, high = (reader(end.exact_rational()).value for end in interval.endpoints())
    return Node("root", value=(tuple(int(c) for c in (poly * poly.denominator()).list()), low, high))


def truncated(value: Any) -> tuple[Any, int] | None:
    """Return the polynomial part of a power series of finite precision and its number of terms, if it is one."""
    if "PowerSeries" not in {kind.__name__ for kind in type(value).__mro__}:
        return None
    if value.prec() == float("inf"):
        raise InputError(f"the series {shown(value)} has no last term; cut it, as in .add_bigoh(100)")
    return value.polynomial(), int(value.prec())


def rational(value: fmpz | fmpq) -> Any:
    """Return an element of QQ."""
    return _sage("rings.rational_field").QQ((int(value.numerator), int(value.denominator)))


def polynomial(coefficients: Sequence[fmpz], variable: str = "x") -> Any:
    """Return an element of QQ[variable]."""
    return _sage("rings.rational_field").QQ[variable]([int(c) for c in coefficients])


def series(coefficients: Sequence[fmpz | fmpq], variable: str) -> Any:
    """Return an element of QQ[[variable]] of that many terms."""
    field = _sage("rings.rational_field").QQ
    terms = [field((int(c.numerator), int(c.denominator))) for c in coefficients]
    return field[[variable]](terms, len(terms))


def ball(middle: fmpq, radius: fmpq, bits: int) -> Any:
    """Return a real ball that holds the given one."""
    field = _sage("rings.real_arb").RealBallField(bits)
    return field(rational(middle)).add_error(field(rational(radius)))


def real_root(coefficients: Sequence[fmpz], index: int) -> Any:
    """Return the element of AA that is the real root of that index, from the left."""
    return sorted(polynomial(coefficients).roots(_sage("rings.qqbar").AA, multiplicities=False))[index]


def lattice(upper_covers: dict[str, list[str]]) -> Any:
    """Return the ``LatticePoset`` with these covers."""
    return _sage("combinat.posets.lattices").LatticePoset(upper_covers, cover_relations=True)
