"""A sum over all the earlier terms, as further unknown sequences.

Let t_j(m) be the sum of w(m - 1 + c + j - k) a(k) over low <= k < m. Then t_j(m) = t_(j+1)(m - 1) +
w(c + j) a(m - 1), and the recurrence of the weights w ends that chain. The sum up to n - c is t_0(n - c + 1).
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from flint import fmpq

from ...notation.reading.texts.equations import Clause, Comparison
from ...notation.trees import (
    MARK,
    Iterated,
    Name,
    Negative,
    Numeral,
    Product,
    SequenceTerm,
    Sum,
    Tree,
    number,
    substituted,
)
from ..formulas import closure
from ..formulas.separated_letters import Separation
from ..formulas.term_formulas import TermFormula
from ..linear_forms import K, N, NotLinear, linear_form, linear_parts
from ..refusals import not_linear
from .early_terms import Initial
from .recurrence_rules import step_and_shift

_REMEDY = "give a sum of w(n-k) a(k) from a fixed k up to n plus an integer"


def is_a_history(node: Tree) -> bool:
    """Whether a node is a sum that holds terms of sequences."""
    return isinstance(node, Iterated) and node.name == "sum" and bool(node.body.sequence_terms())


class _History(NamedTuple):
    """The sum of weight(n - k) a(k) for k from ``low`` to n - ``gap``. The weight is a tree in n."""

    name: str
    sequence: str
    weight: Tree
    low: int
    gap: int


class Histories:
    """Takes the sums out of one equation in the letter of a ``formula``. It adds to ``initial``."""

    def __init__(self, formula: TermFormula, initial: dict[str, Initial]) -> None:
        self._formula = formula
        self._n = str(formula.letter)
        self._initial = initial
        self._found: list[_History] = []

    def rewritten(self, equation: Clause, stated: int | None, given: list[int]) -> Iterator[Clause]:
        """Yield the equation, and the rules of the new sequences. ``given`` has the initial indices."""
        main = replace(equation, sides=[side and self._without_sums(side) for side in equation.sides])
        if stated is None:
            stated = self._first_index(main, given)
            main = replace(main, conditions=(*main.conditions, self._from(stated)))
        yield main
        for history in self._found:
            yield from self._rules(history, min([stated, *given]))

    def _from(self, low: int) -> Comparison:
        return Comparison(Name(self._n), ">=", number(low))

    def _term(self, sequence: str, shift: int) -> Tree:
        return SequenceTerm(sequence, Sum((Name(self._n), number(shift))))

    def _first_index(self, main: Clause, given: list[int]) -> int:
        """A rule holds from where all that it reads is there. Its empty sums do not overrule a given term."""
        shifts = [step_and_shift(term, self._formula)[1] for term in main.terms() if MARK not in term.name]
        has_a_summand = min(history.low + history.gap for history in self._found)
        after_the_given = max(given, default=-1) + 1 - max(shifts, default=0)
        return max(min(has_a_summand, after_the_given), min(given, default=0) - min(shifts, default=0))

    def _without_sums(self, node: Tree) -> Tree:
        if not (isinstance(node, Iterated) and is_a_history(node)):
            return node.with_parts(list(map(self._without_sums, node.parts))) if node.parts else node
        try:
            parts = list(linear_parts(node.body, lambda part: isinstance(part, SequenceTerm)))
        except NotLinear as error:
            raise not_linear(self._formula.name, error.args[0]) from None
        summands = (
            self._summand(node, term, weight)
            if isinstance(term, SequenceTerm)
            else replace(node, body=weight)
            for term, weight in parts
        )
        return Sum(tuple(summands))

    def _summand(self, node: Iterated, term: SequenceTerm, weight: Tree) -> Tree:
        """Let k be the index of the term, which may be k + s or n - k + s."""
        formula, n, k = self._formula, self._n, node.letter.name
        index, low, high = (
            linear_form(tree, {n: N, k: K}, formula.number) for tree in (term.index, node.low, node.high)
        )
        if not (index and low and high) or index.divisor * low.divisor * high.divisor > 1:
            raise formula.refusal(node, "a sum of terms whose indices are not linear", _REMEDY)
        ends = (low, high) if index.of_k > 0 else (high, low)
        first, last = (index._replace(of_k=0).plus(end, index.of_k) for end in ends)
        if abs(index.of_k) != 1 or first.of_n != 0 or last.of_n != 1 or first.constant < 0:
            raise formula.refusal(node, "a sum that is not over all the earlier terms", _REMEDY)
        shift = index._replace(of_k=0).tree(n, k)
        weight = substituted(weight, {k: Product((number(index.of_k), Sum((Name(k), Negative(shift)))))})
        if not Separation(k, formula).depends_on_the_difference(weight):
            raise formula.refusal(node, f"a weight that does not depend on {n} less the index alone", _REMEDY)
        name = f"{term.name}{MARK}{len(self._initial)}{MARK}"
        self._initial[name] = Initial()
        history = _History(
            name, term.name, substituted(weight, {k: number(0)}), first.constant, -last.constant
        )
        self._found.append(history)
        return self._term(name, 1 - min(history.gap, 1))

    def _rules(self, history: _History, first: int) -> Iterator[Clause]:
        name, sequence, weight, low, gap = history
        weights = self._formula.in_letter(self._n, gap).sequence(weight)
        lead, *rule = weights.denominator.coeffs()
        c = min(gap, 1)  # a wider gap becomes weights that are 0, so that no index is negative
        count = max(max(weights.valid_from, gap) - c + len(rule), 1)
        closure.require_order(closure.COST_OF_A_PART * count)
        names = [name + MARK * j for j in range(count)]
        following = [self._term(later, -1) for later in names[1:]]
        earlier = (
            Product((Numeral(fmpq(-a, lead)), self._term(names[-lag], -1))) for lag, a in enumerate(rule, 1)
        )
        following.append(Sum((number(0), *earlier)))
        for j, (unknown, rest) in enumerate(zip(names, following)):
            value = weights.value(c + j) if c + j >= gap else fmpq(0)
            if not isinstance(value, fmpq):
                raise self._formula.refusal(weight, "a weight that is not rational", "give fractions")
            for index in range(min(low, first), low + 1):
                self._initial.setdefault(unknown, Initial()).give(index, fmpq(0))
            right = Sum((rest, Product((Numeral(value), self._term(sequence, -1)))))
            yield Clause([self._term(unknown, 0), right], (self._from(low + 1),))
