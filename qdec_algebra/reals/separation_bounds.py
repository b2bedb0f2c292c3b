"""Bounds for an expression in radicals: how far from 0 it must be, and how simple a fraction it can be.

Write it as U/L, with algebraic integers whose conjugates are at most 2^upper and 2^lower in size, in a field
of degree at most D. The rules are those of Burnikel, Funke, Mehlhorn, Schirra and Schmitt.
"""

import math
from typing import NamedTuple

from flint import fmpz

from ..notation.trees import Call, Inverse, Name, Negative, Numeral, Power, Product, RealRoot, Sum, Tree


class _Sizes(NamedTuple):
    upper: int
    lower: int


def is_algebraic(tree: Tree) -> bool:
    """Whether a folded tree is built from fractions, roots of polynomials and radicals."""
    if isinstance(tree, Name | Call):
        return False
    if isinstance(tree, Power) and not isinstance(tree.exponent, Numeral):
        return False
    return all(map(is_algebraic, tree.parts))


def separation(tree: Tree) -> int:
    """Return s such that an algebraic tree is 0 or at least 2^-s in size.

    The norm of a non-zero U is at least 1, and its other conjugates are at most 2^upper each.
    """
    degrees: dict[object, int] = {}
    upper, lower = _sizes(tree, degrees)
    return (math.prod(degrees.values()) - 1) * upper + lower


def denominator_bits(tree: Tree) -> int:
    """Return s such that an algebraic tree, if it is a fraction, has a denominator of at most 2^s.

    If U/L = a/b in lowest terms, then b^D divides the norm of L, which is at most 2^(D lower).
    """
    return _sizes(tree, {}).lower


def _bits(value: fmpz | int) -> int:
    """Return the least e with |value| <= 2^e."""
    return max(abs(int(value)) - 1, 0).bit_length()


def _sizes(node: Tree, degrees: dict[object, int]) -> _Sizes:
    """Return the bounds of a node, and note in ``degrees`` the degree of each distinct root that it holds."""
    if isinstance(node, Numeral):
        return _Sizes(_bits(node.value.p), _bits(node.value.q))
    if isinstance(node, RealRoot):
        coefficients = node.coefficients
        degrees[node] = len(coefficients) - 1
        # The leading coefficient times a root is integral, and Cauchy's bound holds it below twice the
        # height.
        return _Sizes(max(map(_bits, coefficients)) + 1, _bits(coefficients[-1]))
    parts = [_sizes(part, degrees) for part in node.parts]
    common = sum(part.lower for part in parts)
    if isinstance(node, Sum):
        largest = max(part.upper + common - part.lower for part in parts)
        return _Sizes(largest + _bits(len(parts)), common)
    if isinstance(node, Product):
        return _Sizes(sum(part.upper for part in parts), common)
    upper, lower = parts[0]
    if isinstance(node, Negative):
        return _Sizes(upper, lower)
    if isinstance(node, Inverse):
        return _Sizes(lower, upper)
    assert isinstance(node, Power) and isinstance(node.exponent, Numeral), "the tree is not algebraic"
    p, q = int(node.exponent.value.p), int(node.exponent.value.q)
    degrees[node.base, q] = q
    upper = -(-(upper + (q - 1) * lower) // q)  # (U/L)^(1/q) = (U L^(q-1))^(1/q) / L
    if p < 0:
        return _Sizes(lower * -p, upper * -p)
    return _Sizes(upper * p, lower * p)
