"""Read anything that a user may hand over as a number or a formula into an expression tree."""

import math
import numbers
import operator
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from flint import fmpq, fmpz

from .. import limits
from ..errors import InputError, shown
from . import sage_bridge, sympy_bridge
from .parser import parse
from .tree import Node, number

_MPMATH_CONSTANTS = {
    "pi": "pi",
    "e = exp(1)": "e",
    "Golden ratio phi": "golden_ratio",
    "Euler's constant": "euler_gamma",
    "Catalan's constant": "catalan",
    "ln(2)": "log(2)",
    "ln(10)": "log(10)",
}


def read(value: Any) -> Node:
    """Return the tree of text, of a number of any library, or of a SymPy or Sage expression."""
    library = type(value).__module__.partition(".")[0]
    if isinstance(value, Node):
        return value
    if isinstance(value, str):
        return parse(value)
    if library == "sage":
        return sage_bridge.read(value, read, rounded)
    if library == "sympy":
        return sympy_bridge.read(value, rounded)
    if isinstance(value, fmpq | fmpz):
        return Node("number", value=fmpq(value))
    if isinstance(value, numbers.Rational):
        return number(operator.index(value.numerator), operator.index(value.denominator))
    if isinstance(value, Decimal) and value.is_finite():
        return parse(str(value))
    if library == "mpmath" and getattr(value, "name", None) in _MPMATH_CONSTANTS:
        return parse(_MPMATH_CONSTANTS[value.name])
    if library == "mpmath" and hasattr(value, "_mpf_") and not callable(value):
        sign, mantissa, exponent, bits = value._mpf_
        if bits >= 0:  # infinities and NaN have negative bit counts
            limits.require_at_most(abs(exponent), "REAL_BITS", "the binary exponent of a float", "use a smaller one")
            # An mpf does not record its precision: take a double's, or more if it holds more.
            return rounded(fmpq((-1) ** sign * int(mantissa)) * fmpq(2) ** int(exponent), max(bits, 53))
    elif isinstance(value, numbers.Real) and hasattr(value, "as_integer_ratio") and -math.inf < float(value) < math.inf:
        return rounded(fmpq(*value.as_integer_ratio()), _precision(type(value)))
    raise InputError(f"{shown(value)} is not a finite real number or a formula; give one, such as 3, '3/2' or 'sqrt(2)'")


def _precision(kind: Callable[[int], Any]) -> int:
    bits = 2
    while int(kind(2**bits + 1)) % 2:
        bits += 1
    return bits


def rounded(value: fmpq, bits: int) -> Node:
    """Return the simplest fraction that rounds to ``value`` in a binary float of ``bits`` bits."""
    if value.q == 1:
        return Node("number", value=value)
    size = abs(value)
    half_step = fmpq(2) ** (size.p.bit_length() - size.q.bit_length() - bits)
    below = half_step / 2 if size.p == 1 else half_step  # floats lie twice as close under a power of two
    simplest = simplest_between(size - below, size + half_step)
    return Node("number", value=simplest if value > 0 else -simplest)


def simplest_between(low: fmpq, high: fmpq) -> fmpq:
    """Return the fraction of least denominator in [low, high].

    >>> simplest_between(fmpq(314, 100), fmpq(315, 100))
    22/7
    """
    if low <= 0 <= high:
        return fmpq(0)
    if high < 0:
        return -simplest_between(-high, -low)
    a, b, c, d = low.p, low.q, high.p, high.q
    p, q, p_before, q_before = fmpz(1), fmpz(0), fmpz(0), fmpz(1)
    while True:
        quotient, rest = divmod(a, b)
        if rest == 0:
            return fmpq(quotient * p + p_before, quotient * q + q_before)
        if (quotient + 1) * d <= c:
            return fmpq((quotient + 1) * p + p_before, (quotient + 1) * q + q_before)
        p, q, p_before, q_before = quotient * p + p_before, quotient * q + q_before, p, q
        a, b, c, d = d, c - quotient * d, b, rest


def read_series(value: Any) -> tuple[Node, int] | None:
    """Return the polynomial and the number of terms of a SymPy or Sage series; anything else gives None."""
    bridge = {"sympy": sympy_bridge, "sage": sage_bridge}.get(type(value).__module__.partition(".")[0])
    found = bridge and bridge.truncated(value)
    return (read(found[0]), found[1]) if found else None
