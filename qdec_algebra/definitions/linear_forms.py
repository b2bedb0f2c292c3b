"""An expression that is linear in some unknowns, or in two indices, taken apart."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from flint import fmpq

from ..notation.trees import Name, Negative, Product, Sum, Tree, number


class NotLinear(Exception):
    """The argument is the node in which unknowns are multiplied, divided by or rounded."""


def linear_parts(tree: Tree, is_unknown: Callable[[Tree], bool]) -> Iterator[tuple[Tree | None, Tree]]:
    """Yield pairs (unknown, coefficient) whose products add up to the tree. None stands for 1."""

    def has_unknown(node: Tree) -> bool:
        return any(map(is_unknown, node.walk()))

    if not has_unknown(tree):
        yield None, tree
    elif is_unknown(tree):
        yield tree, number(1)
    elif isinstance(tree, Sum):
        for part in tree.parts:
            yield from linear_parts(part, is_unknown)
    elif isinstance(tree, Negative):
        for unknown, coefficient in linear_parts(tree.operand, is_unknown):
            yield unknown, Negative(coefficient)
    elif isinstance(tree, Product) and sum(map(has_unknown, tree.parts)) == 1:
        factors = [part for part in tree.parts if not has_unknown(part)]
        for unknown, coefficient in linear_parts(next(filter(has_unknown, tree.parts)), is_unknown):
            yield unknown, Product((*factors, coefficient))
    else:
        raise NotLinear(tree)


class LinearForm(NamedTuple):
    """The fraction (``of_n`` n + ``of_k`` k + ``constant``)/``divisor``, in lowest terms."""

    of_n: int = 0
    of_k: int = 0
    constant: int = 0
    divisor: int = 1

    def at(self, n: int, k: int) -> int:
        """Return the floor of its value."""
        return (self.of_n * n + self.of_k * k + self.constant) // self.divisor

    def plus(self, other: "LinearForm", factor: fmpq | int = 1) -> "LinearForm":
        """Return the sum with a multiple of another."""
        mine, theirs = other.divisor * int(factor.denominator), self.divisor * int(factor.numerator)
        fields = [*(mine * a + theirs * b for a, b in zip(self[:3], other[:3])), mine * self.divisor]
        common = math.gcd(*fields)
        return LinearForm(*(field // common for field in fields))

    def less(self, other: "LinearForm") -> "LinearForm":
        """Return the difference."""
        return self.plus(other, -1)

    def as_inequality(self, is_strict: bool = False) -> "LinearForm":
        """Return a form with coprime slopes that is >= 0 just where this is >= 0, or if strict is > 0."""
        common = math.gcd(self.of_n, self.of_k) or 1
        return LinearForm(self.of_n // common, self.of_k // common, (self.constant - is_strict) // common)

    def tree(self, n: str, k: str) -> Tree:
        """Return it as a formula in two letters."""
        multiples = [Product((number(c, self.divisor), Name(x))) for c, x in zip(self, (n, k)) if c]
        return Sum((*multiples, number(self.constant, self.divisor)))


ZERO, N, K, ONE = LinearForm(), LinearForm(of_n=1), LinearForm(of_k=1), LinearForm(constant=1)


def linear_form(
    tree: Tree, letters: Mapping[str, LinearForm], value: Callable[[Tree], fmpq]
) -> LinearForm | None:
    """Return a tree in which some letters stand for forms, or None if it is not linear in those.

    ``value`` works out each coefficient.
    """
    try:
        parts = list(linear_parts(tree, lambda node: isinstance(node, Name) and node.name in letters))
    except NotLinear:
        return None
    total = ZERO
    for letter, coefficient in parts:
        total = total.plus(letters[letter.name] if isinstance(letter, Name) else ONE, value(coefficient))
    return total
