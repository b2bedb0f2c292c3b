"""A tree multiplied out, with its like terms collected."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from functools import reduce
from typing import NamedTuple, TypeAlias

from flint import fmpq

from ..notation.trees import Negative, Numeral, Power, Product, Sum, Tree, number
from .formulas import closure

#: Different factors, each with its exponent.
Powers: TypeAlias = tuple[tuple[Tree, int], ...]
# The same, with a number for each factor, since trees are slow to compare.
_Polynomial: TypeAlias = dict[tuple[tuple[int, int], ...], fmpq]


class Monomial(NamedTuple):
    """A fraction times some powers."""

    coefficient: fmpq
    powers: Powers


def factors_of(powers: Iterable[tuple[Tree, int]]) -> tuple[Tree, ...]:
    """Return each power as a tree."""
    return tuple(base if exponent == 1 else Power(base, number(exponent)) for base, exponent in powers)


def multiplied_out(
    tree: Tree, stays_whole: Callable[[Tree], bool], rewritten: Callable[[Tree], Tree | None] = lambda _: None
) -> list[Monomial]:
    """Return monomials that add up to a tree.

    Sums, products and whole powers are opened, unless ``stays_whole`` says otherwise. Any other node is a
    factor, unless it is ``rewritten``. A monomial that cancels is kept, so that a fault in it still shows.

    >>> from qdec_algebra.notation.reading.parser import parse
    >>> [monomial.coefficient for monomial in multiplied_out(parse("(x - y)^3"), lambda node: False)]
    [1, -3, 3, -1]
    """
    numbers: dict[Tree, int] = {}

    def factor(node: Tree) -> _Polynomial:
        return {((numbers.setdefault(node, len(numbers)), 1),): fmpq(1)}

    def polynomial(node: Tree) -> _Polynomial:
        if isinstance(node, Numeral):
            return {(): node.value}
        if stays_whole(node):
            return factor(node)
        match node:
            case Sum():
                return _total(map(polynomial, node.parts))
            case Negative():
                return {powers: -c for powers, c in polynomial(node.operand).items()}
            case Product():
                return reduce(_product, map(polynomial, node.parts), {(): fmpq(1)})
            case Power(base, Numeral(exponent)) if exponent.q == 1 and exponent >= 0:
                closure.require_order(int(exponent.p))
                return reduce(_product, [polynomial(base)] * int(exponent.p), {(): fmpq(1)})
        other = rewritten(node)
        return factor(node) if other is None else polynomial(other)

    found = polynomial(tree)
    factors = list(numbers)
    return [Monomial(c, tuple((factors[k], e) for k, e in powers)) for powers, c in found.items()]


def _total(parts: Iterable[_Polynomial]) -> _Polynomial:
    total: _Polynomial = defaultdict(fmpq)
    for part in parts:
        for powers, coefficient in part.items():
            total[powers] += coefficient
    return total


def _product(left: _Polynomial, right: _Polynomial) -> _Polynomial:
    closure.require_order(len(left) * len(right))
    product: _Polynomial = defaultdict(fmpq)
    for left_powers, a in left.items():
        for right_powers, b in right.items():
            exponents = Counter(dict(left_powers)) + Counter(dict(right_powers))
            product[tuple(sorted(exponents.items()))] += a * b
    closure.require_order(closure.COST_OF_A_PART * len(product))
    return product
