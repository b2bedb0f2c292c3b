"""The rational parts of an expression, worked out."""

import math

from flint import fmpq

from .. import limits
from ..errors import InputError, short_repr
from ..notation.trees import (
    CONSTANTS,
    IntegerCall,
    Inverse,
    Iterated,
    Name,
    Negative,
    Numeral,
    Power,
    Product,
    RealRoot,
    SequenceTerm,
    Sum,
    Symbol,
    Tree,
)

_GOLDEN_RATIO = RealRoot((-1, -1, 1), fmpq(3, 2), fmpq(2))


def fold_constants(tree: Tree, name: str) -> Tree:
    """Return the tree of a real number, with every rational part replaced by its value."""
    if isinstance(tree, Name | Symbol):
        constant = "e" if tree.name == "E" else tree.name
        if constant not in CONSTANTS or isinstance(tree, Symbol):
            raise InputError(
                f"{name} holds the free symbol {short_repr(tree.name)}{tree.where}; give a real number"
            )
        return _GOLDEN_RATIO if constant == "golden_ratio" else Name(constant, place=tree.place)
    if isinstance(tree, IntegerCall | SequenceTerm | Iterated):
        raise InputError(
            f"{name} holds {short_repr(tree.name)}{tree.where}, which is not known here; give a real number"
        )
    parts = [fold_constants(part, name) for part in tree.parts]
    if not parts:
        return tree
    values = [part.value for part in parts if isinstance(part, Numeral)]
    if len(values) == len(parts) and (value := _rational_value(tree, values, name)) is not None:
        return Numeral(value)
    return tree.with_parts(parts)


def _rational_value(tree: Tree, values: list[fmpq], name: str) -> fmpq | None:
    if values[0] == 0 and (isinstance(tree, Inverse) or isinstance(tree, Power) and values[1] < 0):
        raise InputError(f"{name} divides by zero{tree.where}; give a finite number")
    match tree:
        case Sum():
            return sum(values, fmpq(0))
        case Product():
            require_bits(sum(value.height_bits() for value in values), name)
            return math.prod(values, start=fmpq(1))
        case Negative():
            return -values[0]
        case Inverse():
            return 1 / values[0]
        case Power():
            return rational_power(values[0], values[1], name)
    return None


def rational_power(base: fmpq, exponent: fmpq, name: str) -> fmpq | None:
    """Return ``base^exponent`` where it is rational, else None."""
    if exponent.q > 1 and base not in (0, 1):
        if base < 0 or exponent.q > base.height_bits():
            return None
        degree = int(exponent.q)
        root = fmpq(base.p.root(degree), base.q.root(degree))
        if root**degree != base:
            return None
        base = root
    if base.height_bits() <= 1:  # 0, 1 or -1, for which only the parity of the exponent counts
        return base ** (2 - int(exponent.p % 2)) if exponent else fmpq(1)
    require_bits(int(abs(exponent.p)) * (base.height_bits() - 1), name)
    return base ** int(exponent.p)


def require_bits(bits: int, name: str) -> None:
    """Refuse an exact number of that many bits, if that is too many."""
    limits.require_at_most(
        bits, "REAL_BITS", f"the number of bits in a part of {name}", "use a smaller number"
    )
