"""What square brackets and braces mean. They may group, or stand for the floor or the fractional part."""

from collections.abc import Collection, Mapping
from operator import is_

from ..trees import (
    CONSTANTS,
    IMAGINARY_UNITS,
    INDEX_LETTERS,
    MUST_BE_WHOLE,
    OVER_ROOTS,
    ArrayTerm,
    Call,
    IntegerCall,
    Inverse,
    Iterated,
    Name,
    Numeral,
    Power,
    Product,
    SequenceTerm,
    Tree,
)

#: The names under which the parser leaves them in a tree.
SQUARE_BRACKETS, BRACES = "[ ]", "{ }"
_HAVE_WHOLE_VALUES = ("floor", "ceiling", "round", "gcd", "lcm", "fibonacci", "lucas", "pell")


class Brackets:
    """Reads the brackets of one text, given the letters that are its ``indices`` and its ``parameters``.

    >>> from qdec_algebra import RationalGF
    >>> RationalGF("a(n) = 2[n + 1] + [n/2]")[:4]
    [2, 4, 7, 9]
    """

    def __init__(self, indices: Collection[str], parameters: Mapping[str, Tree], is_function: bool) -> None:
        self._indices = set(indices)
        self._parameters = parameters
        self._is_function = is_function
        #: The brackets that were dropped around terms, which is right only if those are integers.
        self.around_terms: list[Tree] = []

    def read(self, tree: Tree, counters: tuple[str, ...] = ()) -> Tree:
        """Return a tree without them. The ``counters`` are those of the sums around it."""
        if not tree.parts:
            return tree
        if isinstance(tree, Iterated) and tree.name != OVER_ROOTS:
            counters = *counters, tree.letter.name
        parts = [self.read(part, counters) for part in tree.parts]
        if isinstance(tree, IntegerCall) and tree.name in (SQUARE_BRACKETS, BRACES):
            return self._meaning(tree, parts[0], {*self._indices, *counters})
        return tree if all(map(is_, parts, tree.parts)) else tree.with_parts(parts)

    def _meaning(self, brackets: IntegerCall, inside: Tree, indices: set[str]) -> Tree:
        letters = inside.letters() - set(self._parameters) - CONSTANTS
        # A function has no floor. But [n/2] may be a formula for the terms that lacks its heading.
        if self._is_function and not letters <= indices | INDEX_LETTERS:
            return inside
        if self._is_whole(inside, indices):
            if any(isinstance(node, SequenceTerm | ArrayTerm) for node in inside.walk()):
                self.around_terms.append(brackets)
            return inside
        # The quotient f(n)/d needs no brackets to group.
        is_a_quotient = isinstance(inside, Product) and isinstance(inside.parts[-1], Inverse)
        is_a_floor = brackets.name == SQUARE_BRACKETS and is_a_quotient and letters and letters <= indices
        return IntegerCall((inside,), "floor" if is_a_floor else MUST_BE_WHOLE, place=brackets.place)

    def _is_whole(self, tree: Tree, indices: set[str]) -> bool:
        """Whether a tree is made of integers, terms and symbols alone, with no division."""
        match tree:
            case Numeral():
                return bool(tree.value.q == 1)
            case Name() if tree.name in self._parameters:
                value = self._parameters[tree.name]
                return not value.letters() and self._is_whole(value, indices)
            case Name():
                return tree.name in indices or tree.name not in CONSTANTS | IMAGINARY_UNITS
            case Power():
                is_natural = isinstance(tree.exponent, Numeral) or tree.exponent in [*map(Name, indices)]
                return is_natural and all(self._is_whole(part, indices) for part in tree.parts)
            case Inverse() | Call():
                return False
            case Iterated() if tree.name == OVER_ROOTS:
                return False
            case IntegerCall() if tree.name in _HAVE_WHOLE_VALUES:
                return True
        return all(self._is_whole(part, indices) for part in tree.parts)
