"""Sage's numbers, expressions and series as trees."""

from typing import cast

from flint import fmpq

from ...arithmetic.precision import precisions
from ...errors import InputError, UndecidedError, short_repr
from ...notation.reading.floats import require_modest_exponent, rounded
from ...notation.reading.parser import parse
from ...notation.trees import Inverse, Numeral, Power, Product, RealRoot, Sum, Symbol, Tree, number
from ..libraries import SageObject, library_of, sage_module
from ..sympy import from_sympy


def _kinds(value: SageObject) -> set[str]:
    return {kind.__name__ for kind in type(value).__mro__}


def is_sage(value: object) -> bool:
    """Whether the value is one of Sage's."""
    return library_of(value) == "sage"


def is_function(value: object) -> bool:
    """Whether the value is an expression, a polynomial or a quotient of polynomials of Sage's."""
    return is_sage(value) and bool(
        _kinds(value) & {"Expression", "Polynomial", "MPolynomial", "FractionFieldElement"}
    )


def is_expression(value: object) -> bool:
    """Whether the value is a symbolic expression of Sage's."""
    return is_sage(value) and "Expression" in _kinds(value)


def has_variables(value: object) -> bool:
    """Whether the value is a symbolic expression of Sage's that is no constant."""
    return is_expression(value) and bool(cast(SageObject, value).variables())


def iterates_misleadingly(value: object) -> bool:
    """Whether the value is a series of Sage's that skips its leading zeros, or never ends."""
    return is_sage(value) and any(word in type(value).__name__ for word in ("Laurent", "CFinite"))


def _fraction(value: SageObject) -> fmpq:
    return fmpq(int(value.numerator()), int(value.denominator()))


def read(value: SageObject) -> Tree:
    """Return the tree of a Sage object."""
    kinds = _kinds(value)
    if kinds & {"Integer", "Rational"}:
        return Numeral(_fraction(value))
    if "RealLiteral" in kinds and value.base == 10:
        return parse(value.literal.replace("_", ""))
    if kinds & {"RealNumber", "RealDoubleElement"} and not (value.is_NaN() or value.is_infinity()):
        real = sage_module("rings.real_mpfr").RealField(value.prec())(value)
        require_modest_exponent(int(real.sign_mantissa_exponent()[2]))
        return rounded(_fraction(real.exact_rational()), int(value.prec()))
    if kinds & {"Expression", "Constant"}:
        return from_sympy.read(value._sympy_())
    if kinds & {"AlgebraicNumber_base", "NumberFieldElement"}:
        return _algebraic(value)
    if "CFiniteSequence" in kinds:
        return read(value.ogf())
    if kinds & {"Polynomial", "LaurentPolynomial_univariate"}:
        return _polynomial(value)
    if "MPolynomial" in kinds:
        return _multivariate(value)
    if "FractionFieldElement" in kinds:
        return Product((read(value.numerator()), Inverse(read(value.denominator()))))
    raise InputError(
        f"the Sage object {short_repr(value)} is not an exact real number or a rational function "
        "over QQ; convert it to QQ, AA, SR or QQ['x'].fraction_field()"
    )


def _polynomial(value: SageObject) -> Tree:
    variable = Symbol(str(value.parent().gen()))
    terms: list[Tree] = [number(0)]
    for exponent, coefficient in value.dict().items():
        if exponent == 0:
            terms.append(read(coefficient))
        else:
            power = Power(variable, number(int(exponent)))
            terms.append(Product((read(coefficient), power)))
    return Sum(tuple(terms))


def _multivariate(value: SageObject) -> Tree:
    variables = [Symbol(str(variable)) for variable in value.parent().gens()]
    terms: list[Tree] = [number(0)]
    for exponents, coefficient in value.dict().items():
        powers = [Power(variable, number(int(k))) for variable, k in zip(variables, exponents) if k]
        terms.append(Product((read(coefficient), *powers)))
    return Sum(tuple(terms))


def _algebraic(value: SageObject) -> Tree:
    try:
        real = sage_module("rings.qqbar").AA(value)
    except (TypeError, ValueError):
        raise InputError(f"{short_repr(value)} is not real; give an element of AA") from None
    poly = real.minpoly()
    if poly.degree() == 1:
        return read(-poly[0])
    for bits in precisions(0, 8 * int(poly.degree()) * len(str(poly))):
        interval = real.interval(sage_module("rings.real_mpfi").RealIntervalField(bits))
        # Where the derivative keeps its sign there is one root only.
        if not poly.derivative()(interval).contains_zero():
            break
    else:
        raise UndecidedError(f"{short_repr(value)} cannot be told from its conjugates; give a simpler number")
    low, high = (_fraction(end.exact_rational()) for end in interval.endpoints())
    coefficients = tuple(int(c) for c in (poly * poly.denominator()).list())
    return RealRoot(coefficients, low, high)


def truncated(value: SageObject) -> tuple[Tree, int] | None:
    """Return the polynomial part of a series and its number of terms. Anything but a series gives None.

    No series may be read by iterating over it: a Laurent series starts at its first term that is not 0.
    """
    kinds = _kinds(value)
    if not kinds & {"PowerSeries", "LaurentSeries", "PuiseuxSeries", "LazyModuleElement", "SymbolicSeries"}:
        return None
    if "SymbolicSeries" in kinds:
        return _symbolic_series(value)
    if "LazyModuleElement" in kinds or value.prec() == float("inf"):
        raise InputError(f"the series {short_repr(value)} has no last term; cut it, as in .add_bigoh(100)")
    try:
        if "PuiseuxSeries" in kinds:
            value = value.laurent_series()
        if "PowerSeries" not in kinds:
            value = value.power_series()
    except (ArithmeticError, TypeError, ValueError):
        raise InputError(
            f"the series {short_repr(value)} has a negative or fractional power; give a power series"
        ) from None
    # The order term joins the tree, so that coefficients in another variable are refused.
    order = Power(Symbol(str(value.parent().gen())), number(max(int(value.prec()), 1)))
    return Sum((read(value.polynomial()), order)), max(int(value.prec()), 0)


def _symbolic_series(value: SageObject) -> tuple[Tree, int]:
    variable = value.default_variable()
    last = value.operands()[-1]
    if last.operator() == sage_module("functions.other").Order:
        exponent = int(last.operands()[0].degree(variable))
        if (last.operands()[0] - variable**exponent).is_trivial_zero():
            return Sum((read(value.truncate()), read(last.operands()[0]))), exponent
    raise InputError(
        f"{short_repr(value)} is not a series at 0 that ends in an order term; give one, or a list"
    )
