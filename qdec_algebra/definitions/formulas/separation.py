"""A formula in two letters n and k, split into products f(k) g(n-k) h(n)."""

import operator
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple, Protocol

from flint import fmpq

from ...errors import InputError
from ...notation.trees import IntegerCall, Inverse, Name, Negative, Numeral, Power, Product, Sum, Tree, number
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


class Separated(NamedTuple):
    """The factors in k, those in n - k written in the letter n, and those in n."""

    in_k: tuple[Tree, ...] = ()
    in_difference: tuple[Tree, ...] = ()
    in_n: tuple[Tree, ...] = ()


def product_of(factors: tuple[Tree, ...]) -> Tree:
    """Return the product of any number of factors."""
    return Product((number(1), *factors))


class Separation:
    """Splits formulas in the letter ``k`` and in the letter of a reader."""

    def __init__(self, k: str, reader: Reader) -> None:
        self._reader = reader
        self._k = k
        self._n = str(reader.letter)

    def of(self, tree: Tree) -> list[Separated]:
        """Return products that add up to the tree."""
        if self._k not in tree.letters():
            return [Separated(in_n=(tree,))]
        if self._n not in tree.letters():
            return [Separated(in_k=(tree,))]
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
            return [Separated(in_k=(Power(tree.base, in_k),), in_n=(Power(tree.base, in_n),))]
        if self._depends_on_the_difference(tree):
            return [Separated(in_difference=(substituted(tree, self._k, number(0)),))]
        cause = f"a summand that mixes {self._n} with the letter that counts"
        raise self._reader.refusal(
            tree, cause, f"give products of formulas in {self._n}, in k and in {self._n}-k"
        )

    def _multiplied(self, factors: Sequence[Tree]) -> list[Separated]:
        found = [Separated()]
        for factor in factors:
            found = [Separated(*map(operator.add, a, b)) for a, b in product(found, self.of(factor))]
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
