"""How tightly each kind of node binds, and where that calls for brackets. Text and LaTeX both go by it."""

from enum import IntEnum

from ..trees import (
    MUST_BE_WHOLE,
    OVER_ROOTS,
    IntegerCall,
    Inverse,
    Iterated,
    Negative,
    Numeral,
    Power,
    Product,
    Sum,
    Tree,
    number,
)
from .printed_nodes import Combination, Digits


class Level(IntEnum):
    """A node needs brackets in a place that asks for a higher level than its own."""

    #: A remainder, on whose reach writers disagree.
    REMAINDER = 0
    #: A sum or product sign, or [x^n]. Each takes in what follows.
    OPEN = 1
    SUM = 2
    #: Anything that starts with a minus.
    SIGNED = 3
    #: A sum over roots, whose term always ends in r^n.
    ROOT_SUM = 4
    PRODUCT = 5
    POWER = 6
    ATOM = 7


# The least level that each place takes.
#: A side of a relation.
SIDE = Level.OPEN
SUMMAND = Level.SIGNED
NEGATED = Level.ROOT_SUM
#: What follows a sum sign or [x^n], and what follows a product sign.
SUMMED = Level.PRODUCT
MULTIPLIED = Level.POWER
#: The two sides of a remainder. A divisor also follows a slash.
DIVIDEND = Level.PRODUCT
DIVISOR = Level.POWER
BASE = Level.ATOM
#: An exponent that no braces enclose.
EXPONENT = Level.ATOM


def level(tree: Tree) -> Level:
    """Return how tightly a tree holds together, as it is written."""
    match tree:
        case Numeral():
            if tree.value < 0:
                return Level.SIGNED
            return Level.ATOM if tree.value.q == 1 else Level.PRODUCT
        case Digits() if "e" in tree.name:
            return Level.PRODUCT
        case Sum() | Combination():
            return Level.SUM
        case Negative():
            return Level.SIGNED
        case Product():
            if level(tree.parts[0]) == Level.SIGNED:
                return Level.SIGNED
            return Level.ROOT_SUM if level(tree.parts[-1]) == Level.ROOT_SUM else Level.PRODUCT
        case Inverse():
            return Level.PRODUCT
        case Power():
            return Level.ATOM if is_square_root(tree) else Level.POWER
        case Iterated():
            return Level.ROOT_SUM if tree.name == OVER_ROOTS else Level.OPEN
        case IntegerCall() if tree.name == MUST_BE_WHOLE:
            return level(tree.parts[0])
        case IntegerCall() if tree.name == "mod":
            return Level.REMAINDER
        case IntegerCall() if tree.name == "coefficient":
            return Level.OPEN
    return Level.ATOM


def needs_brackets_as_factor(factor: Tree, is_first: bool, is_last: bool) -> bool:
    """Whether a factor needs brackets. The first may bring its sign or its own factors."""
    if level(factor) == Level.ROOT_SUM:
        return not is_last
    return level(factor) < (Level.SIGNED if is_first else Level.POWER)


def is_square_root(tree: Power) -> bool:
    """Whether a power is written with a root sign."""
    return tree.exponent == number(1, 2)
