"""The sequence that a line of text gives: as a generating function, a recurrence or a formula for a(n)."""

from flint import fmpq

from ...arithmetic.quotients import PolyFraction
from ...errors import InputError, short_repr
from ...notation.reading.statements import Equation, Span, Statement, read_statement
from ...notation.trees import Name, SequenceTerm, Tree
from . import closure
from .bindings import Bindings
from .expressions import Evaluator
from .rules import Initial, Solver, has_terms, linear_rule
from .term_formulas import TermFormula


def read_line(line: str, evaluator: Evaluator) -> PolyFraction:
    """Return the series of a line, in lowest terms."""
    statement = read_statement(line)
    bindings = Bindings(evaluator.name, statement.parameters)
    if statement.is_function:
        results = _functions(statement, bindings, evaluator)
    else:
        results = _Terms(statement, bindings, evaluator.name).solutions()
    if any(result != results[0] for result in results):
        raise InputError(f"the sides of {evaluator.name} do not agree; give only the one that you mean")
    return results[0]


def _functions(statement: Statement, bindings: Bindings, evaluator: Evaluator) -> list[PolyFraction]:
    """Return each side of the first equation. The others must define its functions."""
    chain, *definitions = statement.equations
    for definition in definitions:
        sides = definition.trees()
        if (
            len(definition.sides) != 2
            or len(sides) != 2
            or not isinstance(sides[0], SequenceTerm)
            or not isinstance(sides[0].index, Name)
        ):
            raise InputError(
                f"{evaluator.name} has a second statement{sides[0].where}; give one, "
                "followed at most by definitions such as 'for k=5' or 'where b(k) = 1-x^k'"
            )
        bindings.define(sides[0].name, sides[0].index.name, sides[1])
    if statement.listed or statement.rule_comes_last or None in chain.sides:
        raise InputError(f"{evaluator.name} has more than a generating function; give the function alone")
    if statement.variable is not None:
        evaluator.use_variable(Name(statement.variable))
    used = {
        letter for equation in statement.equations for side in equation.trees() for letter in side.letters()
    }
    for letter in statement.parameters:
        if letter not in used or used == {letter}:
            raise InputError(
                f"{evaluator.name} sets {letter}, which is not a parameter of it; leave that out"
            )
    return [evaluator.series(bindings.expanded(side)) for side in chain.trees()]


class _Terms:
    """Sorts the equations of a line into initial terms and rules."""

    def __init__(self, statement: Statement, bindings: Bindings, name: str) -> None:
        self.statement = statement
        self.bindings = bindings
        self.name = name
        self.constants = TermFormula(name)
        self.initial = Initial({}, None, 0)
        terms = [
            node
            for equation in statement.equations
            for side in equation.trees()
            for node in side.walk()
            if isinstance(node, SequenceTerm)
        ]
        self.letter = terms[0].name
        for node in terms:
            if node.name != self.letter:
                cause = (
                    f"{short_repr(node.name)}, which is neither its sequence {short_repr(self.letter)} nor "
                    "a known "
                    "function,"
                )
                raise self.constants.refusal(node, cause)

    def solutions(self) -> list[PolyFraction]:
        """Return the series that each rule gives."""
        rules = []
        for given in self.statement.equations:
            equation = Equation([side and self.bindings.expanded(side) for side in given.sides], given.span)
            if not equation.index_letters():
                self._read_values(equation)
            elif equation.span is not None and equation.span.high is not None:
                self._read_stretch(equation, equation.span, equation.span.high)
            else:
                rules.append(equation)
        if not rules:
            raise InputError(f"{self.name} has no rule for all later terms; add one, such as a(n) = 2*a(n-1)")
        return [self._solve(equation, right) for equation in rules for right in equation.sides[1:]]

    def _integer(self, tree: Tree) -> int:
        return self.constants.integer(self.bindings.expanded(tree))

    def _give(self, index: int, value: fmpq) -> None:
        known = self.initial.get(index)
        if known is not None and known != value:
            raise InputError(
                f"{self.name} is contradictory: it gives {self.letter}({index}) as {short_repr(known)} and "
                "as "
                f"{short_repr(value)}; give one value"
            )
        self.initial.terms[index] = value

    def _read_values(self, equation: Equation) -> None:
        """Read a(0) = 1, or a chain such as a(0) = ... = a(5) = 1."""
        place = equation.trees()[0]
        indices: list[int | None] = []
        values = set()
        for side in equation.sides:
            if side is None or isinstance(side, SequenceTerm):
                indices.append(None if side is None else self.constants.integer(side.index))
            elif has_terms(side):
                raise self.constants.refusal(side, "an initial term that is not a number", "give its value")
            else:
                values.add(self.constants.number(side))
        if len(values) != 1 or not indices or indices[0] is None or indices[-1] is None:
            cause = "a missing or contradictory initial term"
            raise self.constants.refusal(place, cause, "give it one value, as in a(0) = a(1) = 1")
        value = values.pop()
        for k, index in enumerate(indices):
            if index is not None:
                self._give(index, value)
                continue
            low, high = indices[k - 1], indices[k + 1]
            if low is None or high is None or low >= high:
                raise self.constants.refusal(place, "dots that stand for no terms", "give rising indices")
            closure.require_order(high - low)
            for between in range(low, high):
                self._give(between, value)

    def _read_stretch(self, equation: Equation, span: Span, end: Tree) -> None:
        """Read a(i) = i for i = 0..5, or a(n) = 0 for n < 2."""
        left, right = equation.trees()[0], equation.trees()[-1]
        is_plain = (
            isinstance(left, SequenceTerm) and isinstance(left.index, Name) and left.index.name == span.letter
        )
        if len(equation.sides) != 2 or not is_plain or has_terms(right):
            remedy = "give such terms outright, as in a(n) = 1 for n = 0..5"
            raise self.constants.refusal(left, "a rule for a range that ends", remedy)
        values = TermFormula(self.name, span.letter).sequence(right)
        high = self._integer(end)
        if span.low is not None:
            low = self._integer(span.low)
            closure.require_order(high - low)
            for index in range(low, high + 1):
                self._give(index, values.value(index))
            return
        if self.initial.earlier is not None:
            raise self.constants.refusal(left, "a second range with no lower end", "give it one")
        self.initial = Initial(self.initial.terms, values, high)
        for index in self.initial.terms:
            if index <= high:
                self._give(index, values.value(index))

    def _solve(self, equation: Equation, right: Tree | None) -> PolyFraction:
        left = equation.trees()[0]
        letters = equation.index_letters()
        if right is None or len(letters) > 1:
            raise self.constants.refusal(
                left, "a rule with dots or with two indices", "write it out in one letter"
            )
        rule = linear_rule(left, right, TermFormula(self.name, letters.pop()))
        stated = None
        if equation.span is not None and equation.span.low is not None:
            stated = self._integer(equation.span.low)
        listed = self.statement.listed
        if listed and stated is not None and stated + rule.top > len(listed):
            remedy = "give their indices, as in a(1) = 1"
            raise self.constants.refusal(
                listed[0], "a list of terms that ends before its rule begins", remedy
            )
        for index, tree in enumerate(listed):
            self._give(index, self.constants.number(self.bindings.expanded(tree)))
        return Solver(rule, self.initial, self.name, self.letter).solve(
            stated, self.statement.rule_comes_last
        )
