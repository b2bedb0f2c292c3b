"""The equations of a text, sorted into initial terms and rules."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import Generic

from ...arithmetic.bivariate import BivariateFraction
from ...arithmetic.fields import Q, Quotient, UnivariateFraction
from ...errors import InputError
from ...notation.functions import TRIBONACCI_REMEDY
from ...notation.reading.texts.equations import Clause, Statement
from ...notation.trees import Name, SequenceTerm, Tree, node_name
from ..bindings import Bindings
from ..expressions import Evaluator
from ..formulas import closure
from ..formulas.term_formulas import TermFormula
from ..refusals import ambiguous_bracket
from ..roles import parameter_of
from ..solution_checks import SolutionCheck
from ..spans import Span, span_of
from ..systems import require_few
from .coefficients import Coefficient, coefficient_of
from .early_terms import Initial
from .histories import Histories, is_a_history
from .recurrence_rules import RecurrenceRule, linear_rule, on_class, step_and_shift
from .solver import Solver


class TermStatement(Generic[Q]):
    """What a text says of the terms of some unknown ``sequences``. Any other must be defined outright."""

    def __init__(self, statement: Statement, sequences: list[str], evaluator: Evaluator[Q]) -> None:
        require_few(sequences)
        self.statement = statement
        self.evaluator = evaluator
        self.name = evaluator.name
        self.bindings = Bindings(self.name, statement.parameters)
        self.constants = TermFormula(self.name)
        self.sequences = sequences
        self.initial = {sequence: Initial() for sequence in sequences}
        self.clauses = self._expanded_equations()
        self.parameter = parameter_of(self.clauses, evaluator.variables, self.name)

    def solve(self) -> dict[str, Q]:
        """Return the one series of each sequence that satisfies every equation."""
        field: type[Quotient] = UnivariateFraction if self.parameter is None else BivariateFraction
        solution = Solver(field, self.rules, self.initial, self.name, self.statement.thereafter).solve()
        solution = {sequence: solution[sequence] for sequence in self.sequences}
        if self.parameter is None:
            self.check_brackets(solution.values())
        self.bindings.require_all_used()
        SolutionCheck(self.statement, solution, self.parameter).run(self.name)
        return {sequence: self.evaluator.field.of(f) for sequence, f in solution.items()}

    @cached_property
    def rules(self) -> list[RecurrenceRule]:
        """The rules. Reading them also fills in the ``initial`` terms."""
        rules = self._all_rules()
        self._read_list(rules)
        return rules

    def letter(self) -> str:
        """Return the index of its first rule."""
        endless = (
            clause for clause in self.clauses if clause.index_letters() and self._span(clause).high is None
        )
        return next(map(self._letter, endless), "n")

    def _all_rules(self) -> list[RecurrenceRule]:
        """Return the rules, and take the other equations as initial terms."""
        equations = []
        for equation in self.clauses:
            if not equation.index_letters():
                self._read_values(equation)
            elif (span := self._span(equation)).high is not None:
                self._read_stretch(equation, span, span.high)
            else:
                equations.append(equation)
        equations = [part for equation in equations for part in self._without_histories(equation)]
        rules = [
            rule for equation in equations if not equation.is_default for rule in self._rules(equation, [])
        ]
        rules += [
            rule for equation in equations if equation.is_default for rule in self._rules(equation, rules)
        ]
        if not rules:
            raise InputError(f"{self.name} has no rule for all later terms; add one, such as a(n) = 2*a(n-1)")
        return rules

    def _without_histories(self, equation: Clause) -> Iterable[Clause]:
        if not any(is_a_history(node) for side in equation.trees() for node in side.walk()):
            return [equation]
        given = [index for sequence in self.sequences for index in self.initial[sequence].terms]
        histories = Histories(TermFormula(self.name, self._letter(equation)), self.initial)
        return histories.rewritten(
            equation, self._span(equation).low, [*given, *range(len(self.statement.listed))]
        )

    def _expanded_equations(self) -> list[Clause]:
        """Return the equations on the unknowns, with the values of letters and other sequences put in."""
        equations = []
        for equation in self.statement.clauses:
            definition = equation.as_definition()
            if definition is None or definition[0].name in self.initial:
                equations.append(equation)
            else:
                self.bindings.define(*definition)
        expanded = [
            replace(equation, sides=[side and self.bindings.expanded(side) for side in equation.sides])
            for equation in equations
        ]
        for equation in expanded:
            if not equation.terms():
                raise self.constants.refusal(equation.trees()[0], "an equation without a term", "remove it")
            for term in equation.terms():
                if term.name not in self.initial:
                    raise self._unknown_sequence(term)
        return expanded

    def _unknown_sequence(self, term: SequenceTerm) -> InputError:
        if term.name.lower() == "tribonacci":
            return self.constants.refusal(term, node_name(term), TRIBONACCI_REMEDY)
        cause = (
            f"{node_name(term)}, which is neither its sequence {next(iter(self.initial))!r} nor a function,"
        )
        solver = (
            "use RationalGF.solve" if self.evaluator.variables.count == 1 else "give it to BivariateGF.solve"
        )
        return self.constants.refusal(
            term, cause, f"define it, as in 'where F(n) = Fibonacci(n)', or {solver}"
        )

    def _value(self, tree: Tree) -> Coefficient:
        return coefficient_of(tree, self.parameter, self.constants)

    def _integer(self, tree: Tree) -> int:
        return self.constants.integer(self.bindings.expanded(tree))

    def _letter(self, clause: Clause) -> str:
        letter, *others = clause.index_letters()
        if others:
            raise self.constants.refusal(
                clause.trees()[0], "a rule with two indices", "write it in one letter"
            )
        return letter

    def _span(self, clause: Clause) -> Span:
        return span_of(clause.conditions, self._letter(clause), self._integer, self.name)

    def _read_values(self, equation: Clause) -> None:
        """Read a(0) = 1, or a chain such as a(0) = ... = a(5) = 1."""
        place = equation.trees()[0]
        terms: list[tuple[str, int] | None] = []
        values = []
        for side in equation.sides:
            if side is None:
                terms.append(None)
            elif isinstance(side, SequenceTerm):
                terms.append((side.name, self.constants.integer(side.index)))
            elif side.sequence_terms():
                raise self.constants.refusal(side, "an initial term that is not a number", "give its value")
            else:
                values.append(self._value(side))
        if not values or not terms or terms[0] is None or terms[-1] is None:
            cause = "an initial term without a value"
            raise self.constants.refusal(place, cause, "give it one, as in a(0) = a(1) = 1")
        for k, term in enumerate(terms):
            if term is not None:
                for value in values:
                    self.initial[term[0]].give(term[1], value)
                continue
            low, high = terms[k - 1], terms[k + 1]
            if low is None or high is None or low[0] != high[0] or low >= high:
                raise self.constants.refusal(place, "dots that stand for no terms", "give rising indices")
            closure.require_order(high[1] - low[1])
            for between in range(low[1] + 1, high[1]):
                self.initial[low[0]].give(between, values[0])

    def _read_stretch(self, equation: Clause, span: Span, high: int) -> None:
        """Read a(i) = i for i = 0..5, or a(n) = 0 for n < 2."""
        left, right = equation.trees()[0], equation.trees()[-1]
        letter, low = self._letter(equation), span.low
        is_plain = len(equation.sides) == 2 and span.modulus == 1 and not right.sequence_terms()
        if not (is_plain and isinstance(left, SequenceTerm) and left.index == Name(letter)):
            remedy = "give such terms outright, as in a(n) = 1 for n = 0..5"
            raise self.constants.refusal(left, "a rule for a range that ends", remedy)
        rule = linear_rule(left, right, TermFormula(self.name, letter, first=low or 0), self.parameter)

        def value(index: int) -> Coefficient:
            return -rule.rest_at(index, self.name)

        initial = self.initial[left.name]
        if low is not None:
            closure.require_order(high - low)
            for index in range(low, high + 1):
                initial.give(index, value(index))
            return
        if initial.earlier is not None:
            raise self.constants.refusal(left, "a second range with no lower end", "give it one")
        initial.earlier = value
        initial.earlier_end = high
        for index in initial.terms:
            if index <= high:
                initial.give(index, value(index))

    def _rules(self, equation: Clause, others: list[RecurrenceRule]) -> Iterator[RecurrenceRule]:
        """Yield the rules of a chain of equalities, on each residue class where it holds."""
        sides = equation.trees()
        if len(sides) < len(equation.sides):
            raise self.constants.refusal(sides[0], "a rule with dots", "write it out")
        letter, span = self._letter(equation), self._span(equation)
        formula = TermFormula(self.name, letter)
        names = [side.name for side in sides[:-1] if isinstance(side, SequenceTerm)]
        if len(names) == len(sides) - 1 and (len(set(names)) == len(names) or not sides[-1].sequence_terms()):
            pairs = [(side, sides[-1]) for side in sides[:-1]]
        else:
            pairs = [(sides[0], side) for side in sides[1:]]
        classes = (
            [(span.modulus, span.remainder)] if span.modulus > 1 else self._classes(equation, others, formula)
        )
        for modulus, residue in classes:
            stated = None if span.low is None else -((residue - span.low) // modulus)
            for pair in pairs:
                left, right = (on_class(side, letter, modulus, residue) for side in pair)
                rule = linear_rule(left, right, formula.in_letter(letter, stated or 0), self.parameter)
                yield rule._replace(stated=stated, is_default=equation.is_default)

    def _classes(
        self, equation: Clause, others: list[RecurrenceRule], formula: TermFormula
    ) -> list[tuple[int, int]]:
        """Return the pairs (modulus, residue) of the letter for an equation that names no class."""
        period = math.lcm(*(rule.step for rule in others))
        closure.require_order(closure.COST_OF_A_PART * period)
        term = equation.terms()[0]
        step, shift = step_and_shift(term, formula)
        # Its formula need not make sense on a class that another rule takes whole.
        whole = [
            rule for rule in others if rule.target == term.name and rule.stated is None and rule.is_explicit
        ]
        return [
            (period, r)
            for r in range(period)
            if not any(rule.is_on_class(step * r + shift) for rule in whole)
        ]

    def _read_list(self, rules: list[RecurrenceRule]) -> None:
        """Read the initial terms that come as a list, from the index 0."""
        listed = self.statement.listed
        if not listed:
            return
        remedy = "give their indices, as in a(1) = 1"
        if len(self.sequences) > 1:
            raise self.constants.refusal(listed[0], "one list of terms for several sequences", remedy)
        if any(rule.stated is not None and (rule.start or 0) > len(listed) for rule in rules):
            raise self.constants.refusal(
                listed[0], "a list of terms that ends before its rule begins", remedy
            )
        for index, tree in enumerate(listed):
            self.initial[rules[0].target].give(index, self._value(self.bindings.expanded(tree)))

    def check_brackets(self, solution: Iterable[Quotient]) -> None:
        """Brackets around terms were taken to group, which is safe only if the terms are integers."""
        for bracket in self.statement.brackets:
            if any(f.denominator[0] != 1 for f in solution):
                raise ambiguous_bracket(self.name, bracket)
