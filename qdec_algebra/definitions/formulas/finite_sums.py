"""A sum over k up to an end that depends on n.

Its summand is split into products f(k) g(n-k) h(n). Each is a convolution times h, and so is C-finite.
"""

import operator
from collections.abc import Sequence
from functools import cache, reduce
from itertools import product
from typing import NamedTuple, Protocol

from flint import fmpq, fmpz_poly

from ...arithmetic.number_fields import Scalar
from ...errors import InputError
from ...notation.trees import (
    IntegerCall,
    Inverse,
    Iterated,
    Name,
    Negative,
    Numeral,
    Power,
    Product,
    Sum,
    Tree,
    number,
)
from ..linear_forms import NotLinear, linear_parts, substituted
from . import closure
from .closure import CFiniteSequence


class Reader(Protocol):
    """What a sum needs of the reader of formulas."""

    letter: str | None

    def in_letter(self, letter: str, first: int) -> "Reader": ...
    def refusal(self, node: Tree, cause: str, remedy: str) -> InputError: ...
    def sequence(self, node: Tree) -> CFiniteSequence: ...
    def rising_index(self, node: Tree) -> CFiniteSequence: ...
    def number(self, node: Tree) -> fmpq: ...
    def integer(self, node: Tree) -> int: ...


class _Separated(NamedTuple):
    """The factors in k, those in n - k written in the letter n, and those in n."""

    in_k: tuple[Tree, ...] = ()
    in_difference: tuple[Tree, ...] = ()
    in_n: tuple[Tree, ...] = ()


def summed(node: Iterated, reader: Reader) -> CFiniteSequence:
    """Return the sum. Where its upper end is below the lower one, it is 0."""
    if node.name != "sum" or node.low.letters() or reader.letter is None:
        cause = f"a {node.name} whose ends are not numbers"
        raise reader.refusal(node, cause, "only the upper end of a sum may depend on the index")
    low = reader.integer(node.low)
    high = reader.rising_index(node.high)
    parts = []
    for in_k, in_difference, in_n in _Separation(node, reader).of(node.body):
        f = reader.in_letter(node.letter.name, low).sequence(_product(in_k))
        if in_difference:
            overhang = reader.integer(Sum((node.high, Negative(Name(reader.letter))), place=node.place))
            g = reader.in_letter(reader.letter, -overhang).sequence(_product(in_difference))
            over_k = _convolution(f, g, low, overhang)
        else:
            over_k = closure.composed(_partial_sums(f, low), high)
        parts.append(closure.product([over_k, reader.sequence(_product(in_n))]))
    return closure.total(parts)


def _product(factors: tuple[Tree, ...]) -> Tree:
    return Product((number(1), *factors))


def _partial_sums(f: CFiniteSequence, low: int) -> CFiniteSequence:
    sums: list[Scalar] = [fmpq(0)]

    def value(high: int) -> Scalar:
        closure.require_order(high - low)
        while len(sums) <= high - low + 1:
            sums.append(sums[-1] + f.value(low + len(sums) - 1))
        return sums[max(high - low + 1, 0)]

    return CFiniteSequence(value, f.denominator * fmpz_poly([1, -1]), None, max(f.valid_from, low))


def _convolution(f: CFiniteSequence, g: CFiniteSequence, low: int, overhang: int) -> CFiniteSequence:
    """Return the sum of f(k) g(n-k) for k from ``low`` to n + ``overhang``."""
    f_value, g_value = cache(f.value), cache(g.value)

    def value(n: int) -> Scalar:
        closure.require_order(n + overhang - low)
        products = (f_value(k) * g_value(n - k) for k in range(low, n + overhang + 1))
        return reduce(operator.add, products, fmpq(0))

    valid_from = max(f.valid_from, low) + max(g.valid_from, -overhang)
    return closure.by_its_recurrence(CFiniteSequence(value, f.denominator * g.denominator, None, valid_from))


class _Separation:
    """Splits the summand of one sum."""

    def __init__(self, node: Iterated, reader: Reader) -> None:
        self._reader = reader
        self._k = node.letter.name
        self._n = str(reader.letter)

    def of(self, tree: Tree) -> list[_Separated]:
        """Return products that add up to the tree."""
        if self._k not in tree.letters():
            return [_Separated(in_n=(tree,))]
        if self._n not in tree.letters():
            return [_Separated(in_k=(tree,))]
        if isinstance(tree, Sum):
            return [separated for part in tree.parts for separated in self.of(part)]
        if isinstance(tree, Negative):
            return self._multiplied([number(-1), tree.operand])
        if isinstance(tree, Product):
            return self._multiplied(tree.parts)
        if isinstance(tree, Inverse) and isinstance(tree.operand, Power):
            return self.of(Power(tree.operand.base, Negative(tree.operand.exponent)))
        if isinstance(tree, Power) and isinstance(tree.exponent, Numeral) and tree.exponent.value >= 0:
            exponent = self._reader.integer(tree.exponent)
            closure.require_order(exponent)
            return self._multiplied([tree.base] * exponent)
        if (
            isinstance(tree, Power)
            and not tree.base.letters()
            and tree.base != number(0)
            and self._slopes(tree.exponent)
        ):
            in_k = substituted(tree.exponent, self._n, number(0))
            in_n = Sum(
                (
                    substituted(tree.exponent, self._k, number(0)),
                    Negative(substituted(in_k, self._k, number(0))),
                )
            )
            return [_Separated(in_k=(Power(tree.base, in_k),), in_n=(Power(tree.base, in_n),))]
        if self._depends_on_the_difference(tree):
            return [_Separated(in_difference=(substituted(tree, self._k, number(0)),))]
        cause = f"a summand that mixes {self._n} with the letter that counts"
        raise self._reader.refusal(
            tree, cause, f"give products of formulas in {self._n}, in k and in {self._n}-k"
        )

    def _multiplied(self, factors: Sequence[Tree]) -> list[_Separated]:
        found = [_Separated()]
        for factor in factors:
            found = [_Separated(*map(operator.add, a, b)) for a, b in product(found, self.of(factor))]
            closure.require_order(closure.COST_OF_A_PART * len(found))
        return found

    def _slopes(self, tree: Tree) -> tuple[fmpq, fmpq] | None:
        """Return the coefficients of k and of n, if the tree is linear in them."""
        letters = Name(self._k), Name(self._n)
        try:
            parts = list(linear_parts(tree, lambda node: node in letters))
        except NotLinear:
            return None
        if any(coefficient.letters() for _, coefficient in parts) or any(
            isinstance(node, IntegerCall) for node in tree.walk()
        ):
            return None
        of_k, of_n = (
            sum((self._reader.number(c) for unknown, c in parts if unknown == letter), fmpq(0))
            for letter in letters
        )
        return of_k, of_n

    def _depends_on_the_difference(self, tree: Tree) -> bool:
        if slopes := self._slopes(tree):
            return sum(slopes) == 0
        return all(map(self._depends_on_the_difference, tree.parts))
