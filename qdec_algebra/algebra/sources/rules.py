"""A linear recurrence with constant coefficients, or a formula for a(n), solved from its initial terms."""

from collections import defaultdict
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from ...arithmetic.polynomials import multiply
from ...arithmetic.quotients import PolyFraction, lowest_terms
from ...errors import InputError, short_repr
from ...kernels.quotient_terms import term
from ...notation.trees import Name, Negative, Numeral, Product, SequenceTerm, Sum, Tree, number
from .. import operations
from . import closure
from .term_formulas import TermFormula


class RecurrenceRule(NamedTuple):
    """The equation: the sum of ``coefficients[s]`` a(n + s), plus ``rest`` at n, is 0."""

    coefficients: dict[int, fmpq]
    rest: closure.CFiniteSequence

    @property
    def top(self) -> int:
        """The shift of the term that the rule gives."""
        return max(self.coefficients)

    @property
    def order(self) -> int:
        """How far back it reads."""
        return self.top - min(self.coefficients)


class Initial(NamedTuple):
    """The terms that are given one by one, and perhaps a formula for all those up to an index."""

    terms: dict[int, fmpq]
    earlier: closure.CFiniteSequence | None
    earlier_end: int

    def get(self, index: int) -> fmpq | None:
        """Return the term, if it is given."""
        if index in self.terms:
            return self.terms[index]
        if self.earlier is not None and index <= self.earlier_end:
            return self.earlier.value(index)
        return None


def has_terms(tree: Tree) -> bool:
    """Whether a tree holds a term of the sequence."""
    return any(isinstance(node, SequenceTerm) for node in tree.walk())


def linear_rule(left: Tree, right: Tree, formula: TermFormula) -> RecurrenceRule:
    """Return an equation as a rule, or say why it is none."""
    coefficients: dict[int, fmpq] = defaultdict(fmpq)
    rest: list[Tree] = [number(0)]

    def gather(node: Tree, scale: fmpq) -> None:
        if not has_terms(node):
            rest.append(Product((Numeral(scale), node)))
        elif isinstance(node, SequenceTerm):
            coefficients[_shift(node, formula)] += scale
        elif isinstance(node, Sum):
            for part in node.parts:
                gather(part, scale)
        elif isinstance(node, Negative):
            gather(node.parts[0], -scale)
        elif isinstance(node, Product) and sum(map(has_terms, node.parts)) == 1:
            for part in node.parts:
                if not has_terms(part):
                    scale *= _coefficient(part, formula)
            gather(next(filter(has_terms, node.parts)), scale)
        else:
            raise formula.refusal(
                node, "a rule that is not linear in the terms", "only a linear one can be solved"
            )

    gather(left, fmpq(1))
    gather(right, fmpq(-1))
    if not any(coefficients.values()):
        raise formula.refusal(left, "a rule from which every term cancels", "give one that fixes a term")
    return RecurrenceRule({s: c for s, c in coefficients.items() if c}, formula.sequence(Sum(tuple(rest))))


def _coefficient(node: Tree, formula: TermFormula) -> fmpq:
    if formula.letter in node.letters():
        cause = f"a coefficient that depends on {formula.letter}"
        raise formula.refusal(node, cause, "only a rule with constant coefficients can be solved")
    return formula.number(node)


def _shift(node: Tree, formula: TermFormula) -> int:
    index = node.parts[0]
    if has_terms(index):
        raise formula.refusal(node, "a term in an index, so the rule is not linear,", "give a linear one")
    letter = Name(str(formula.letter))
    shift = formula.sequence(Sum((index, Negative(letter)))).constant()
    if shift is None or shift.q != 1:
        cause = f"an index that is not {formula.letter} plus an integer"
        raise formula.refusal(node, cause, "only a linear rule with constant shifts can be solved")
    return int(shift.p)


class Solver:
    """Runs a rule from its initial terms.

    ``name`` stands for the line in messages, ``letter`` for the sequence.
    """

    def __init__(self, rule: RecurrenceRule, initial: Initial, name: str, letter: str) -> None:
        self.rule = rule
        self.initial = initial
        self.name = name
        self.letter = letter

    def solve(self, stated: int | None, comes_last: bool) -> PolyFraction:
        """Return the series. The rule holds for n >= ``stated``, or else as soon as it has its terms."""
        first, start = self._first_and_start(stated, comes_last)
        closure.require_order(start - first + self.rule.order)
        self._require_given(range(first, start))
        values = {index: self.initial.get(index) or fmpq(0) for index in range(first, start)}
        # From here on, the terms obey the rule's own recurrence times that of its other part.
        valid_from = max(start, first + self.rule.order, self.rule.rest.valid_from + self.rule.top)
        end = valid_from + self.rule.rest.denominator.degree()
        closure.require_order(end - first)
        for index in range(start, end):
            values[index] = self._next(index, values, first, stated is not None)
        own = fmpq_poly(
            [self.rule.coefficients.get(self.rule.top - k, 0) for k in range(self.rule.order + 1)]
        )
        denominator = multiply(own.numer(), self.rule.rest.denominator)
        series = lowest_terms(*operations.from_first_terms(list(values.values()), denominator))
        for index, given in self.initial.terms.items():
            if index >= start and (found := term(*series, index - first, None)) != given:
                raise InputError(
                    f"{self.name} is contradictory: it gives {self.letter}({index}) = {short_repr(given)}, "
                    "and "
                    f"its rule gives {short_repr(found)}; "
                    "mend one of them, or say from where the rule holds, as "
                    "in 'for n >= 3'"
                )
        return operations.shift(series, -first)

    def _first_and_start(self, stated: int | None, comes_last: bool) -> tuple[int, int]:
        """Return the first index of the sequence, and the first that the rule gives."""
        given = list(self.initial.terms)
        if self.initial.earlier is not None:
            given += [min(0, self.initial.earlier_end), self.initial.earlier_end]
            comes_last = True
        if stated is not None and self.rule.order == 0:
            start = max(stated + self.rule.top, 0)
            return min([start, *given]), start
        if stated is not None:
            first = min(given, default=max(stated + self.rule.top - self.rule.order, 0))
            return first, max(stated + self.rule.top, first + 1)
        first = min(given, default=0)
        if comes_last and given:
            return first, max(given) + 1
        return first, first + self.rule.order

    def _require_given(self, indices: range) -> None:
        missing = [f"{self.letter}({index})" for index in indices if self.initial.get(index) is None]
        if missing:
            listed = ", ".join(missing if len(missing) < 6 else [*missing[:3], "...", missing[-1]])
            raise InputError(
                f"initial terms are missing from {self.name}: {listed}; add them, as in {missing[0]} = 1"
            )

    def _next(self, index: int, values: dict[int, fmpq], first: int, is_stated: bool) -> fmpq:
        n = index - self.rule.top
        total = self.rule.rest.value(n)
        for shift, coefficient in self.rule.coefficients.items():
            if shift == self.rule.top:
                continue
            earlier = values[n + shift] if n + shift >= first else self.initial.get(n + shift)
            # Terms below the first given one are 0. Writers differ on negative indices, so those are not
            # assumed.
            if earlier is None and not (is_stated and n + shift >= 0):
                self._require_given(range(index, index + 1))
                return self.initial.terms[index]
            total += coefficient * (earlier or 0)
        return -total / self.rule.coefficients[self.rule.top]
