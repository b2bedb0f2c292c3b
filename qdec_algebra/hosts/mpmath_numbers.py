"""mpmath's numbers, in both directions."""

from flint import arb, fmpq

from ..notation.reading.floats import require_modest_exponent, rounded
from ..notation.reading.parser import parse
from ..notation.trees import Tree
from .libraries import MpmathNumber


def exact_mpf(mantissa: int, exponent: int) -> MpmathNumber:
    """Return mantissa * 2^exponent, at any working precision. Pickles call this by name."""
    import mpmath

    return mpmath.mp.make_mpf(mpmath.libmp.from_man_exp(mantissa, exponent))


exact_mpf.__module__ = __name__.partition(".")[0]


def to_mpf(point: arb) -> MpmathNumber:
    """Return the midpoint of a ball as an mpmath number, with all its bits."""
    mantissa, exponent = point.mid().man_exp()
    return exact_mpf(int(mantissa), int(exponent))


def working_precision() -> int:
    """Return the bits that mpmath is set to."""
    import mpmath

    return int(mpmath.mp.prec)


_MPMATH_CONSTANTS = {
    "pi": "pi",
    "e = exp(1)": "e",
    "Golden ratio phi": "golden_ratio",
    "Euler's constant": "euler_gamma",
    "Catalan's constant": "catalan",
    "ln(2)": "log(2)",
    "ln(10)": "log(10)",
}


def read(value: MpmathNumber) -> Tree | None:
    """Return the tree of a finite real number or a constant of mpmath; anything else gives None."""
    if getattr(value, "name", None) in _MPMATH_CONSTANTS:
        return parse(_MPMATH_CONSTANTS[value.name])
    if callable(value) or not hasattr(value, "_mpf_"):
        return None
    sign, mantissa, exponent, bits = value._mpf_
    if bits < 0:  # an infinity or NaN
        return None
    require_modest_exponent(exponent)
    exact = fmpq((-1) ** sign * int(mantissa)) * fmpq(2) ** int(exponent)
    # An mpf does not record its precision: take a double's, or more if it holds more.
    return rounded(exact, max(bits, 53))
