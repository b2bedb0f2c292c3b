"""Anything that a user may hand over as a number or a formula, as an expression tree."""

import math
import numbers
import operator
from decimal import Decimal
from typing import cast

from flint import fmpq, fmpz

from ...errors import InputError, shown
from ..hosts import MpmathNumber, library_of
from ..tree import Node, number
from . import from_sage, from_sympy
from .floats import require_modest_exponent, rounded
from .parser import parse

_MPMATH_CONSTANTS = {
    "pi": "pi",
    "e = exp(1)": "e",
    "Golden ratio phi": "golden_ratio",
    "Euler's constant": "euler_gamma",
    "Catalan's constant": "catalan",
    "ln(2)": "log(2)",
    "ln(10)": "log(10)",
}


def read(value: object) -> Node:
    """Return the tree of text, of a number of any library, or of a SymPy or Sage expression."""
    if isinstance(value, Node):
        return value
    if isinstance(value, str):
        return parse(value)
    if hasattr(value, "_exact_tree") and (tree := value._exact_tree()) is not None:  # a certified real
        return cast(Node, tree)
    if isinstance(value, fmpq | fmpz):
        return Node("number", value=fmpq(value))
    library = library_of(value)
    if library == "sage":
        return from_sage.read(value)
    if library == "sympy":
        return from_sympy.read(value)
    if library == "mpmath":
        return _from_mpmath(value)
    if isinstance(value, numbers.Rational):
        return number(operator.index(value.numerator), operator.index(value.denominator))
    if isinstance(value, Decimal) and value.is_finite():
        return parse(str(value))
    if isinstance(value, numbers.Real) and hasattr(value, "as_integer_ratio") and math.isfinite(value):
        return rounded(fmpq(*value.as_integer_ratio()), _precision(type(value)))
    raise _refusal(value)


def _refusal(value: object) -> InputError:
    return InputError(
        f"{shown(value)} is not a finite real number or a formula; give one, such as 3, '3/2' or 'sqrt(2)'"
    )


def _from_mpmath(value: MpmathNumber) -> Node:
    if getattr(value, "name", None) in _MPMATH_CONSTANTS:
        return parse(_MPMATH_CONSTANTS[value.name])
    if callable(value) or not hasattr(value, "_mpf_"):
        raise _refusal(value)
    sign, mantissa, exponent, bits = value._mpf_
    if bits < 0:  # an infinity or NaN
        raise _refusal(value)
    require_modest_exponent(exponent)
    exact = fmpq((-1) ** sign * int(mantissa)) * fmpq(2) ** int(exponent)
    # An mpf does not record its precision: take a double's, or more if it holds more.
    return rounded(exact, max(bits, 53))


def _precision(kind: type) -> int:
    """Return the bits of a binary float type: the first k at which 2^k + 1 loses its last bit."""
    bits = 2
    while int(kind(2**bits + 1)) % 2:
        bits += 1
    return bits


def read_series(value: object) -> tuple[Node, int] | None:
    """Return the polynomial and the number of terms of a SymPy or Sage series; anything else gives None."""
    if library_of(value) == "sympy":
        return from_sympy.truncated(value)
    if library_of(value) == "sage":
        return from_sage.truncated(value)
    return None
