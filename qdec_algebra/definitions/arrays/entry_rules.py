"""An equation of a triangle, as a rule for T(n, k) on the points that satisfy some linear inequalities."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from flint import fmpq

from ...notation.reading.texts.arrays import ArrayEquation, Inequality
from ...notation.trees import (
    BRACKETS,
    CONSTANTS,
    IMAGINARY_UNITS,
    ArrayTerm,
    IntegerCall,
    Name,
    Negative,
    Numeral,
    Product,
    Sum,
    Tree,
    node_name,
    number,
    substituted,
)
from ...notation.writing.precedence import as_meant
from ..bindings import Bindings
from ..formulas.term_formulas import TermFormula
from ..linear_forms import ONE, ZERO, K, LinearForm, N, NotLinear, linear_form, linear_parts
from ..refusals import ambiguous_bracket

Point = tuple[int, int]
_CONSTANT = "only a linear rule with constant coefficients can be solved"


class Read(NamedTuple):
    """A multiple of the entry in some row and column."""

    coefficient: fmpq
    row: LinearForm
    column: LinearForm

    def at(self, point: Point) -> Point:
        """Return the point that it reads."""
        return self.row.at(*point), self.column.at(*point)


class Clause(NamedTuple):
    """Where each form in ``region`` is at least 0, T(n, k) is the sum of the ``reads`` and the ``rest``."""

    region: frozenset[LinearForm]
    reads: list[Read]
    rest: Tree
    #: The equation as typed, and the value of each of its letters.
    equation: ArrayEquation
    letters: Mapping[str, LinearForm]

    def holds_at(self, point: Point) -> bool:
        """Whether a point is in its region."""
        return all(form.at(*point) >= 0 for form in self.region)

    def equalities(self) -> list[LinearForm]:
        """Return the forms that are 0 throughout its region, each with both signs."""
        return [form for form in self.region if ZERO.less(form) in self.region]

    @property
    def dimension(self) -> int:
        """It is 0 for one point, 1 for a line, and else 2."""
        return 2 - min(len(self.equalities()) // 2, 2)

    @property
    def rank(self) -> tuple[int, bool]:
        """Where several clauses hold, those of least rank give the entry. They are the most specific."""
        return self.dimension, self.equation.alternatives == [[]]

    @property
    def is_zero(self) -> bool:
        """Whether it sets entries to 0."""
        return self.equation.right == number(0) and not self.reads


class ClauseReader:
    """Reads one equation. ``name`` stands for the text in messages."""

    def __init__(self, equation: ArrayEquation, name: str) -> None:
        self._equation = equation
        self._constants = TermFormula(name)
        self._difference = Bindings(name, {}).expanded(Sum((equation.left, Negative(equation.right))))
        self._target = next(node for node in self._difference.walk() if isinstance(node, ArrayTerm))
        self._letters: dict[str, LinearForm] = {}

    def clauses(self) -> Iterator[Clause]:
        """Yield one clause for each alternative of its range."""
        equalities = self._place_the_letters()
        shared = [form.as_inequality() for zero in equalities for form in (zero, ZERO.less(zero))]
        reads, rest = self._solved()
        for inequalities in self._equation.alternatives:
            region = frozenset([*shared, *map(self._inequality, inequalities)])
            yield Clause(region, reads, rest, self._equation, self._letters)

    def _place_the_letters(self) -> list[LinearForm]:
        """Express the letters by the point (n, k) of the first term. Return the forms that are 0 there."""
        indices = self._target.parts
        letters = list(dict.fromkeys(node.name for index in indices for node in index.free_names()))
        row, column = (self._form(index, dict(zip(letters, (N, K)))) for index in indices)
        from_row, from_column = N.plus(ONE, -row.constant), K.plus(ONE, -column.constant)
        if row.divisor == column.divisor == 1:
            if not letters:
                return [from_row, from_column]
            if (row[:2], column[:2]) == (N[:2], K[:2]):
                self._letters = dict(zip(letters, (from_row, from_column)))
                return []
            q, p = row.of_n, column.of_n
            if len(letters) == 1 and min(q, p) >= 0 and math.gcd(q, p) == 1:
                self._letters = {letters[0]: ZERO.plus(from_row, fmpq(1, q)) if q else from_column}
                return [ZERO.plus(from_row, p).plus(from_column, -q)]
        remedy = "begin it with a term such as T(n,k), T(n,0), T(n,n-1) or T(0,0)"
        cause = "an equation whose first term skips entries or runs back"
        raise self._constants.refusal(self._target, cause, remedy)

    def _form(self, tree: Tree, letters: Mapping[str, LinearForm]) -> LinearForm:
        for node in tree.free_names():
            self._letter(node, letters)
        form = linear_form(tree, letters, self._constants.number)
        if form is None:
            raise self._constants.refusal(
                tree, "an index or a range that is not linear", "give one such as n-1"
            )
        return form

    def _letter(self, node: Tree, letters: Mapping[str, LinearForm]) -> LinearForm:
        if not (isinstance(node, Name) and node.name in letters):
            cause = f"the letter {node_name(node)}, which is no index of the first term of its equation,"
            raise self._constants.refusal(node, cause, "put a number for it")
        return letters[node.name]

    def _inequality(self, inequality: Inequality) -> LinearForm:
        """An integer is at most floor(x) just when it is at most x. The other roundings are like that."""
        larger, smaller = as_meant(inequality.larger), as_meant(inequality.smaller)
        is_strict = inequality.is_strict
        match larger, smaller:
            case (IntegerCall((inside,), "floor" | "ceiling" as name), Name()):
                larger = inside
                # floor(x) > k is x >= k + 1, and ceiling(x) >= k is x > k - 1.
                if is_strict == (name == "floor"):
                    smaller, is_strict = Sum((smaller, number(1 if is_strict else -1))), not is_strict
            case (Name(), IntegerCall((inside,), "floor" | "ceiling" as name)):
                smaller = inside
                if is_strict == (name == "ceiling"):
                    larger, is_strict = Sum((larger, number(-1 if is_strict else 1))), not is_strict
        return self._form(Sum((larger, Negative(smaller))), self._letters).as_inequality(is_strict)

    def _solved(self) -> tuple[list[Read], Tree]:
        """Return the other terms and the rest, divided by minus the coefficient of the first term."""
        coefficients: dict[tuple[LinearForm, LinearForm], fmpq] = {}
        rest: list[Tree] = []
        for node in self._difference.walk():
            if isinstance(node, IntegerCall) and node.name in BRACKETS and _has_term(node):
                raise ambiguous_bracket(self._constants.name, node)
        try:
            parts = list(linear_parts(self._difference, lambda node: isinstance(node, ArrayTerm)))
        except NotLinear as error:
            raise self._constants.refusal(
                error.args[0], "a rule that is not linear in the terms", _CONSTANT
            ) from None
        for term, coefficient in parts:
            if not isinstance(term, ArrayTerm):
                rest.append(coefficient)
                continue
            if not coefficient.letters() <= CONSTANTS:
                raise self._constants.refusal(term, "a coefficient that is not a number", _CONSTANT)
            point = self._place(term.row), self._place(term.column)
            coefficients[point] = coefficients.get(point, fmpq(0)) + self._constants.number(coefficient)
        lead = coefficients.pop((self._place(self._target.row), self._place(self._target.column)))
        if not lead:
            raise self._constants.refusal(self._target, "a rule from which the first term cancels", "mend it")
        reads = [Read(-c / lead, *point) for point, c in coefficients.items() if c]
        return reads, Product((Numeral(-1 / lead), self._in_n_and_k(Sum((number(0), *rest)))))

    def _place(self, index: Tree) -> LinearForm:
        is_whole = self._form(index, dict(zip(self._letters, (N, K)))).divisor == 1
        if not is_whole or any(isinstance(node, IntegerCall) for node in index.walk()):
            cause = "an index that is not always an integer"
            raise self._constants.refusal(index, cause, "give one such as n-1")
        return self._form(index, self._letters)

    def _in_n_and_k(self, tree: Tree) -> Tree:
        for node in tree.free_names():
            if node.name not in CONSTANTS | IMAGINARY_UNITS:
                self._letter(node, self._letters)
        return substituted(tree, {letter: form.tree("n", "k") for letter, form in self._letters.items()})


def _has_term(tree: Tree) -> bool:
    return any(isinstance(node, ArrayTerm) for node in tree.walk())
