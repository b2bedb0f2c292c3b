"""A clause of a triangle, as a rule for T(n, k) on the points that satisfy some linear inequalities."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from flint import fmpq

from ...errors import InputError
from ...notation.reading.texts.equations import Clause, Residue, Statement, letters_in
from ...notation.trees import (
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
from ..bindings import Bindings
from ..formulas.term_formulas import TermFormula
from ..linear_forms import ONE, ZERO, K, LinearForm, N, NotLinear, linear_form, linear_parts
from ..refusals import not_linear, refusal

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


@dataclass(frozen=True)
class EntryRule:
    """Where each form in ``region`` is at least 0, T(n, k) is the sum of the ``reads`` and the ``rest``."""

    region: frozenset[LinearForm]
    reads: list[Read]
    rest: Tree
    #: The two sides as typed, their first term, and the value of each of its letters.
    sides: tuple[Tree, Tree]
    target: ArrayTerm
    letters: Mapping[str, LinearForm]
    #: The letters that its range bounds.
    ranged: set[str]
    #: Whether it says "otherwise".
    is_default: bool

    def holds_at(self, point: Point) -> bool:
        """Whether a point is in its region."""
        return all(form.at(*point) >= 0 for form in self.region)

    @cached_property
    def equalities(self) -> list[LinearForm]:
        """The forms that are 0 throughout its region, each with both signs."""
        return sorted(form for form in self.region if ZERO.less(form) in self.region)

    @property
    def dimension(self) -> int:
        """It is 0 for one point, 1 for a line, and else 2."""
        return 2 - min(len(self.equalities) // 2, 2)

    @property
    def rank(self) -> tuple[int, bool, bool]:
        """Where several rules hold, those of least rank give the entry. They are the most specific."""
        return self.dimension, not self.ranged, self.is_default

    @property
    def is_binding(self) -> bool:
        """Whether a range for each of its letters says where it holds, so that it yields to no other rule."""
        return not self.is_default and self.ranged == set(self.letters)

    def ends(self) -> list[Point]:
        """Return the first and the last point of a line, as far as its range has them."""
        if not self.equalities or not any(self.equalities[-1][:2]):
            return []
        a, b, c, _ = self.equalities[-1]
        # The points with an + bk + c = 0 are (n, k) + t * step, with a step that does not go up.
        n = -c * pow(a, -1, abs(b)) if b else -c
        k = (-c - a * n) // b if b else 0
        step = (-b, a) if b <= 0 else (b, -a)
        lows, highs = [], []
        for form in self.region:
            slope = form.of_n * step[0] + form.of_k * step[1]
            if slope > 0:
                lows.append(-(form.at(n, k) // slope))
            elif slope < 0:
                highs.append(form.at(n, k) // -slope)
        places = [*sorted(lows)[-1:], *sorted(highs)[:1]]
        return [end for t in places if self.holds_at(end := (n + t * step[0], k + t * step[1]))]

    @property
    def is_zero(self) -> bool:
        """Whether it sets entries to 0."""
        return number(0) in self.sides and not self.reads


def entry_rules(statement: Statement, name: str) -> tuple[list[EntryRule], tuple[str, str]]:
    """Return the rules of a statement, and the two letters in which their rests are written."""
    if statement.listed:
        raise refusal(name, statement.listed[0], "a list of terms", "give each its place, as in T(0,0) = 1")
    bindings = Bindings(name, statement.parameters)
    readers = [
        _RuleReader(sides, clause, bindings, name)
        for clause in statement.clauses
        for sides in _links(clause, name)
    ]
    n, k = next((reader.typed_letters for reader in readers if len(reader.typed_letters) == 2), ["n", "k"])
    rules = [reader.rule(n, k) for reader in readers]
    bindings.require_all_used()
    return rules, (n, k)


def _links(clause: Clause, name: str) -> Iterator[tuple[Tree, Tree]]:
    """Yield the equations in a chain such as T(n,0) = T(n,n) = 1."""
    *firsts, last = clause.trees()
    is_chain = len(firsts) > 1
    if not firsts or None in clause.sides or is_chain and not all(isinstance(s, ArrayTerm) for s in firsts):
        remedy = "give one such as T(0,0) = 1; only single terms may stand before the last side of a chain"
        raise refusal(name, clause.trees()[0], "an equation that gives no term", remedy)
    for first in firsts:
        yield first, last


class _RuleReader:
    """Reads one equation. ``name`` stands for the text in messages."""

    def __init__(self, sides: tuple[Tree, Tree], clause: Clause, bindings: Bindings, name: str) -> None:
        self._sides = sides
        self._is_default = clause.is_default
        self._bindings = bindings
        self._constants = TermFormula(name)
        self._difference = bindings.expanded(Sum((sides[0], Negative(sides[1]))))
        terms = [node for node in self._difference.walk() if isinstance(node, ArrayTerm)]
        if not terms:
            raise refusal(name, sides[0], "an equation without a term", "remove it")
        self._target = terms[0]
        self.typed_letters = list(dict.fromkeys(node.name for node in self._target.free_names()))
        if any(isinstance(condition, Residue) for condition in clause.conditions):
            raise InputError(
                f"{name} has a residue class; a triangle's range is made of inequalities, "
                "so give one rule for all rows"
            )
        # In T(n,0) = T(0,k) = 1 for n > 0, the range is that of the first term alone.
        others = clause.index_letters() - set(self.typed_letters) if len(clause.sides) > 2 else set()
        self._comparisons = [bound for bound in clause.comparisons() if others.isdisjoint(letters_in(bound))]
        self._letters: dict[str, LinearForm] = {}

    def rule(self, n: str, k: str) -> EntryRule:
        """Return the rule, with its rest in two given letters."""
        region = {
            form.as_inequality() for zero in self._place_the_letters() for form in (zero, ZERO.less(zero))
        }
        for left, sign, right in self._comparisons:
            region.add(self._inequality(left, right, sign == ">"))
            if sign == "=":
                region.add(self._inequality(right, left, False))
        reads, rest = self._solved()
        rest = substituted(rest, {letter: form.tree(n, k) for letter, form in self._letters.items()})
        ranged = letters_in(*self._comparisons) & set(self._letters)
        return EntryRule(
            frozenset(region), reads, rest, self._sides, self._target, self._letters, ranged, self._is_default
        )

    def _place_the_letters(self) -> list[LinearForm]:
        """Express the letters by the point (n, k) of the first term. Return the forms that are 0 there."""
        letters = self.typed_letters
        row, column = (self._form(index, dict(zip(letters, (N, K)))) for index in self._target.parts)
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
        self._require_known_letters(tree, letters)
        form = linear_form(tree, letters, self._constants.number)
        if form is None:
            raise self._constants.refusal(
                tree, "an index or a range that is not linear", "give one such as n-1"
            )
        return form

    def _require_known_letters(self, tree: Tree, letters: Mapping[str, LinearForm]) -> None:
        for node in tree.free_names():
            if node.name not in (*letters, *CONSTANTS, *IMAGINARY_UNITS):
                cause = f"the letter {node_name(node)}, which is no index of the first term of its equation,"
                raise self._constants.refusal(node, cause, f"give it a value, as in {node.name} = 2")

    def _inequality(self, larger: Tree, smaller: Tree, is_strict: bool) -> LinearForm:
        """An integer is at most floor(x) just when it is at most x. The other roundings are like that."""
        larger, smaller = (self._bindings.expanded(side) for side in (larger, smaller))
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
        try:
            parts = list(linear_parts(self._difference, lambda node: isinstance(node, ArrayTerm)))
        except NotLinear as error:
            raise not_linear(self._constants.name, error.args[0]) from None
        for term, coefficient in parts:
            if not isinstance(term, ArrayTerm):
                self._require_known_letters(coefficient, self._letters)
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
        return reads, Product((Numeral(-1 / lead), Sum(tuple(rest)))) if rest else number(0)

    def _place(self, index: Tree) -> LinearForm:
        if self._form(index, dict(zip(self._letters, (N, K)))).divisor > 1:
            cause = "an index that is not always an integer"
            raise self._constants.refusal(index, cause, "give one such as n-1")
        return self._form(index, self._letters)
