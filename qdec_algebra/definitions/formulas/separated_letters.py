"""A formula in two letters n and k, split into products f(k) g(n-k) h(n) and binomials in both letters."""

from collections import defaultdict
from typing import NamedTuple, Protocol

from flint import fmpq

from ...errors import InputError
from ...notation.trees import (
    IntegerCall,
    Inverse,
    Negative,
    Numeral,
    Power,
    Product,
    Sum,
    Tree,
    number,
    substituted,
)
from ..linear_forms import K, LinearForm, N, linear_form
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
            case Power(base, exponent) if not base.letters() and base != number(0):
                form = self._linear_form(exponent)
                if form is None:
                    return None
                in_k, in_n = (
                    part.tree(self._n, self._k)
                    for part in (form._replace(of_n=0), form._replace(of_k=0, constant=0))
                )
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
            elif self.depends_on_the_difference(base):
                in_difference.append((substituted(base, {self._k: number(0)}), exponent))
            else:
                cause = f"a summand that mixes {self._n} with the letter that counts"
                remedy = f"give products of formulas in {self._n}, in {self._k} and in {self._n}-{self._k}"
                raise self._reader.refusal(base, cause, remedy)
        return Separated(factors_of(in_k), factors_of(in_difference), (), tuple(binomials))

    def _is_binomial(self, tree: Tree) -> bool:
        is_binomial = isinstance(tree, IntegerCall) and tree.name == "binomial"
        return is_binomial and not self.depends_on_the_difference(tree)

    def _falling_factors(self, top: Tree, bottom: Tree) -> list[Tree]:
        """Return the factors of a binomial whose lower index is a number."""
        count = self._reader.integer(bottom)
        if count < 0:
            raise self._reader.refusal(bottom, "a binomial with a negative lower index", "leave it out")
        closure.require_order(count)
        return [Product((number(1, j + 1), Sum((top, number(-j))))) for j in range(count)]

    def _binomial(self, tree: Tree) -> Binomial | None:
        top, bottom = map(self._linear_form, tree.parts)
        if top is None or bottom is None or top.divisor * bottom.divisor > 1:
            return None
        return Binomial(top, bottom, tree)

    def _linear_form(self, tree: Tree) -> LinearForm | None:
        if not tree.letters() <= {self._n, self._k}:
            return None
        return linear_form(tree, {self._n: N, self._k: K}, self._reader.number)

    def depends_on_the_difference(self, tree: Tree) -> bool:
        """Whether the two letters stand in a tree only as n - k."""
        if tree.letters().isdisjoint((self._n, self._k)):
            return True
        if form := self._linear_form(tree):
            return form.of_n + form.of_k == 0
        return all(map(self.depends_on_the_difference, tree.parts))
