"""Anything that a user may hand over as a number or a formula, as an expression tree."""

import math
import numbers
import operator
from decimal import Decimal
from typing import cast

from flint import fmpq, fmpz

from ..errors import InputError, short_repr
from ..notation.reading.floats import rounded
from ..notation.reading.parser import parse
from ..notation.trees import Numeral, Tree, number
from . import mpmath_numbers
from .libraries import library_of
from .sage import from_sage
from .sympy import from_sympy


def read(value: object) -> Tree:
    """Return the tree of text, of a number of any library, or of a SymPy or Sage expression."""
    if isinstance(value, Tree):
        return value
    if isinstance(value, str):
        return parse(value)
    if hasattr(value, "_exact_tree_") and (tree := value._exact_tree_()) is not None:  # a certified real
        return cast(Tree, tree)
    if isinstance(value, fmpq | fmpz):
        return Numeral(fmpq(value))
    library = library_of(value)
    if library == "sage":
        return from_sage.read(value)
    if library == "sympy":
        return from_sympy.read(value)
    if library == "mpmath":
        if (tree := mpmath_numbers.read(value)) is None:
            raise _refusal(value)
        return tree
    if isinstance(value, numbers.Rational):
        return number(operator.index(value.numerator), operator.index(value.denominator))
    if isinstance(value, Decimal) and value.is_finite():
        return parse(str(value))
    if isinstance(value, numbers.Real) and hasattr(value, "as_integer_ratio") and math.isfinite(value):
        return rounded(fmpq(*value.as_integer_ratio()), _precision(type(value)))
    raise _refusal(value)


def _refusal(value: object) -> InputError:
    return InputError(
        f"{short_repr(value)} is not a finite real number or a formula; "
        "give one, such as 3, '3/2' or 'sqrt(2)'"
    )


def _precision(kind: type) -> int:
    """Return the bits of a binary float type: the first k at which 2^k + 1 loses its last bit."""
    bits = 2
    while int(kind(2**bits + 1)) % 2:
        bits += 1
    return bits


def read_series(value: object) -> tuple[Tree, int] | None:
    """Return the polynomial and the number of terms of a SymPy or Sage series; anything else gives None."""
    if library_of(value) == "sympy":
        return from_sympy.truncated(value)
    if library_of(value) == "sage":
        return from_sage.truncated(value)
    return None


def infinite_sign(value: object) -> int:
    """Return 1 or -1 for an infinity of any library, and 0 for anything else."""
    if isinstance(value, float):
        is_infinite = math.isinf(value)
    elif (
        library_of(value) in ("mpmath", "sympy", "sage", "numpy", "decimal")
        and type(value).__name__ != "Integer"
    ):
        is_infinite = _is_infinity(value)
    else:
        is_infinite = False
    if not is_infinite:
        return 0
    return 1 if value > 0 else -1  # type: ignore[operator]


def _is_infinity(value: object) -> bool:
    try:
        return math.isinf(value) and str(value).lstrip("+-").lower() in ("inf", "infinity", "oo")  # type: ignore[arg-type]
    except (TypeError, ValueError, OverflowError):
        return False
