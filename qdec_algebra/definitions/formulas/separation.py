"""A formula in two letters n and k, split into products f(k) g(n-k) h(n) and binomials in both letters."""

import operator
from collections import defaultdict
from typing import NamedTuple, Protocol

from flint import fmpq

from ...errors import InputError
from ...notation.trees import IntegerCall, Inverse, Name, Negative, Numeral, Power, Product, Sum, Tree, number
from ..linear_forms import NotLinear, linear_parts, substituted
from ..monomials import factors_of, multiplied_out
from . import closure
from .closure import CFiniteSequence


class Reader(Protocol):
    """What a sum needs of the reader of formulas."""

    letter: str | None
    first: int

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
        """Return products that add up to the tree. Those that differ only in their factors in n are one."""
        in_n: dict[Separated, list[Tree]] = defaultdict(list)
        for coefficient, powers in multiplied_out(tree, self._is_in_one_letter, self._as_a_product):
            with_k = [(base, exponent) for base, exponent in powers if self._k in base.letters()]
            without_k = factors_of(power for power in powers if power not in with_k)
            in_n[self._separated(with_k)].append(Product((Numeral(coefficient), *without_k)))
        return [product._replace(in_n=(Sum(tuple(summands)),)) for product, summands in in_n.items()]

    def _is_in_one_letter(self, tree: Tree) -> bool:
        return not {self._k, self._n} <= tree.letters()

    def _as_a_product(self, tree: Tree) -> Tree | None:
        """Split a power of a number, or a binomial whose lower index is a number."""
        match tree:
            case Inverse(Power(base, exponent)):
                return Power(base, Negative(exponent))
            case Power(base, exponent) if not base.letters() and base != number(0) and self._slopes(exponent):
                in_k = substituted(exponent, self._n, number(0))
                constant = substituted(in_k, self._k, number(0))
                in_n = Sum((substituted(exponent, self._k, number(0)), Negative(constant)))
                return Product((Power(base, in_k), Power(base, in_n)))
        if self._is_binomial(tree) and not tree.parts[1].letters():
            return Product(tuple(self._falling_factors(*tree.parts)))
        return None

    def _separated(self, powers: list[tuple[Tree, int]]) -> Separated:
        """Sort the factors that hold k."""
        in_k, in_difference, binomials = [], [], []
        for base, exponent in powers:
            if self._n not in base.letters():
                in_k.append((base, exponent))
            elif self._is_binomial(base) and (binomial := self._binomial(base)):
                binomials += [binomial] * exponent
            elif self._depends_on_the_difference(base):
                in_difference.append((substituted(base, self._k, number(0)), exponent))
            else:
                cause = f"a summand that mixes {self._n} with the letter that counts"
                remedy = f"give products of formulas in {self._n}, in k and in {self._n}-k"
                raise self._reader.refusal(base, cause, remedy)
        return Separated(factors_of(in_k), factors_of(in_difference), (), tuple(binomials))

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
