"""An expression that is linear in some unknowns, taken apart."""

from collections.abc import Callable, Iterator

from ..notation.trees import BRACKETS, IntegerCall, Iterated, Name, Negative, Product, Sum, Tree, number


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
    elif isinstance(tree, Sum) or isinstance(tree, IntegerCall) and tree.name in BRACKETS:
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


def substituted(tree: Tree, letter: str, value: Tree) -> Tree:
    """Return the tree with ``value`` in place of a letter, wherever that is free."""
    if tree == Name(letter):
        return value
    if not tree.parts or isinstance(tree, Iterated | IntegerCall) and letter not in tree.letters():
        return tree
    return tree.with_parts([substituted(part, letter, value) for part in tree.parts])
