"""A formula in two letters n and k, split into products f(k) g(n-k) h(n) and binomials in both letters."""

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


class LinearForm(NamedTuple):
    """The integer ``of_n`` n + ``of_k`` k + ``constant``."""

    of_n: int
    of_k: int
    constant: int

    def at(self, n: int, k: int) -> int:
        """Return its value."""
        return self.of_n * n + self.of_k * k + self.constant

    def less(self, other: "LinearForm") -> "LinearForm":
        """Return the difference."""
        return LinearForm(*map(operator.sub, self, other))


class Binomial(NamedTuple):
    """A binomial in both letters, with its node."""

    top: LinearForm
    bottom: LinearForm
    node: Tree


class Separated(NamedTuple):
    """The factors in k, those in n - k written in the letter n, those in n, and the binomials in both."""

    in_k: tuple[Tree, ...] = ()
    in_difference: tuple[Tree, ...] = ()
    in_n: tuple[Tree, ...] = ()
    binomials: tuple[Binomial, ...] = ()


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
        if self._is_binomial(tree) and not tree.parts[1].letters():
            return self._multiplied(self._falling_factors(*tree.parts))
        if self._is_binomial(tree) and (binomial := self._binomial(tree)):
            return [Separated(binomials=(binomial,))]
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

    def _is_binomial(self, tree: Tree) -> bool:
        is_binomial = isinstance(tree, IntegerCall) and tree.name == "binomial"
        return is_binomial and not self._depends_on_the_difference(tree)

    def _falling_factors(self, top: Tree, bottom: Tree) -> list[Tree]:
        """Return the factors of a binomial whose lower index is a number."""
        count = self._reader.integer(bottom)
        if count < 0:
            raise self._reader.refusal(bottom, "a binomial with a negative lower index", "leave it out")
        closure.require_order(count)
        return [Product((number(1, j + 1), Sum((top, number(-j))))) for j in range(count)]

    def _binomial(self, tree: Tree) -> Binomial | None:
        top, bottom = map(self.linear_form, tree.parts)
        return None if top is None or bottom is None else Binomial(top, bottom, tree)

    def linear_form(self, tree: Tree) -> LinearForm | None:
        """Return a tree that is linear in n and k, with integer coefficients; None for any other."""
        if (slopes := self._slopes(tree)) is None:
            return None
        at_zero = substituted(substituted(tree, self._k, number(0)), self._n, number(0))
        coefficients = slopes[1], slopes[0], self._reader.number(at_zero)
        if any(c.q != 1 for c in coefficients):
            return None
        return LinearForm(*(int(c.p) for c in coefficients))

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
