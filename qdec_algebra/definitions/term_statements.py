"""The equations of a text, sorted into initial terms and rules."""

import math
from collections.abc import Iterator
from dataclasses import replace

from flint import fmpq

from ..arithmetic.quotients import PolyFraction
from ..errors import InputError, short_repr
from ..notation.reading.conditions import Span
from ..notation.reading.equations import Equation, Statement
from ..notation.trees import BRACKETS, IntegerCall, Name, SequenceTerm, Tree, node_name
from .bindings import Bindings
from .formulas import closure
from .formulas.term_formulas import TermFormula  # In the units of limits.FORMULA_SIZE.
from .recurrences import Initial, Solver
from .refusals import ambiguous_bracket
from .rules import RecurrenceRule, linear_rule, on_class, step_and_shift

_COST_OF_A_CLASS = 200


class TermStatement:
    """What a text says of the terms of one sequence. ``name`` stands for the text in messages."""

    def __init__(self, statement: Statement, bindings: Bindings, name: str) -> None:
        self.statement = statement
        self.bindings = bindings
        self.name = name
        self.constants = TermFormula(name)
        self.initial = Initial()
        self.letter = next(terms[0].name for equation in statement.equations if (terms := equation.terms()))

    def series(self) -> PolyFraction:
        """Return the one series that satisfies every equation."""
        equations = []
        for equation in self._expanded_equations():
            if not equation.index_letters():
                self._read_values(equation)
            elif equation.span is not None and equation.span.high is not None:
                self._read_stretch(equation, equation.span, equation.span.high)
            else:
                equations.append(equation)
        rules = [
            rule for equation in equations if not equation.is_default for rule in self._rules(equation, [])
        ]
        rules += [
            rule for equation in equations if equation.is_default for rule in self._rules(equation, rules)
        ]
        if not rules:
            raise InputError(f"{self.name} has no rule for all later terms; add one, such as a(n) = 2*a(n-1)")
        self._read_list(rules)
        series = Solver(rules, self.initial, self.statement.thereafter, self.name, self.letter).solve()
        self._check_brackets(equations, series)
        return series

    def _expanded_equations(self) -> list[Equation]:
        """Return the equations on the sequence, with parameters and other sequences written out."""
        own = []
        for equation in self.statement.equations:
            definition = equation.as_definition()
            if definition is None or definition[0].name == self.letter:
                own.append(equation)
            else:
                self.bindings.define(*definition)
        expanded = [
            replace(equation, sides=[side and self.bindings.expanded(side) for side in equation.sides])
            for equation in own
        ]
        for equation in expanded:
            if not equation.terms():
                raise self.constants.refusal(equation.trees()[0], "an equation without a term", "remove it")
            for term in equation.terms():
                if term.name != self.letter:
                    cause = (
                        f"{node_name(term)}, which is neither its sequence {self.letter!r} nor a function,"
                    )
                    remedy = "define it, as in 'where F(n) = Fibonacci(n)', or use RationalGF.solve"
                    raise self.constants.refusal(term, cause, remedy)
        return expanded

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
            elif side.sequence_terms():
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
        if len(equation.sides) != 2 or not is_plain or equation.residue or right.sequence_terms():
            remedy = "give such terms outright, as in a(n) = 1 for n = 0..5"
            raise self.constants.refusal(left, "a rule for a range that ends", remedy)
        formula = TermFormula(self.name, span.letter).sequence(right)

        def value(index: int) -> fmpq:
            found = formula.value(index)
            if not isinstance(found, fmpq):
                raise self.constants.refusal(right, "a root that is not rational", "put a fraction there")
            return found

        high = self._integer(end)
        if span.low is not None:
            low = self._integer(span.low)
            closure.require_order(high - low)
            for index in range(low, high + 1):
                self._give(index, value(index))
            return
        if self.initial.earlier is not None:
            raise self.constants.refusal(left, "a second range with no lower end", "give it one")
        self.initial = Initial(self.initial.terms, value, high)
        for index in self.initial.terms:
            if index <= high:
                self._give(index, value(index))

    def _rules(self, equation: Equation, others: list[RecurrenceRule]) -> Iterator[RecurrenceRule]:
        """Yield the rules of a chain of equalities, on each residue class where it holds."""
        sides = equation.trees()
        letters = equation.index_letters()
        if len(sides) < len(equation.sides) or len(letters) > 1:
            raise self.constants.refusal(
                sides[0], "a rule with dots or with two indices", "write it out in one letter"
            )
        letter = letters.pop()
        formula = TermFormula(self.name, letter)
        if all(isinstance(side, SequenceTerm) for side in sides[:-1]) and not sides[-1].sequence_terms():
            pairs = [(side, sides[-1]) for side in sides[:-1]]
        else:
            pairs = [(sides[0], side) for side in sides[1:]]
        low = self._integer(equation.span.low) if equation.span and equation.span.low else None
        for modulus, residue in self._classes(equation, others, formula):
            stated = None if low is None else -((residue - low) // modulus)
            for pair in pairs:
                left, right = (on_class(side, letter, modulus, residue) for side in pair)
                yield linear_rule(left, right, formula)._replace(
                    stated=stated, is_default=equation.is_default
                )

    def _classes(
        self, equation: Equation, others: list[RecurrenceRule], formula: TermFormula
    ) -> list[tuple[int, int]]:
        """Return the pairs (modulus, residue) of the letter for which an equation is meant."""
        if equation.residue is not None:
            return [(equation.residue.modulus, equation.residue.remainder)]
        period = math.lcm(*(rule.step for rule in others))
        closure.require_order(_COST_OF_A_CLASS * period)
        step, shift = step_and_shift(equation.terms()[0], formula)
        # Its formula need not make sense on a class that another rule takes whole.
        whole = [rule for rule in others if rule.stated is None and rule.order == 0]
        return [
            (period, r)
            for r in range(period)
            if not any(rule.is_on_class(step * r + shift) for rule in whole)
        ]

    def _read_list(self, rules: list[RecurrenceRule]) -> None:
        """Read the initial terms that come as a list, from the index 0."""
        listed = self.statement.listed
        if listed and any(rule.stated is not None and (rule.start or 0) > len(listed) for rule in rules):
            cause = "a list of terms that ends before its rule begins"
            raise self.constants.refusal(listed[0], cause, "give their indices, as in a(1) = 1")
        for index, tree in enumerate(listed):
            self._give(index, self.constants.number(self.bindings.expanded(tree)))

    def _check_brackets(self, equations: list[Equation], series: PolyFraction) -> None:
        """Brackets around terms were taken to group, which is safe only if the terms are integers."""
        nodes = (node for equation in equations for side in equation.trees() for node in side.walk())
        for node in nodes if series[1][0] != 1 else ():
            if isinstance(node, IntegerCall) and node.name in BRACKETS and node.sequence_terms():
                raise ambiguous_bracket(self.name, node)
