"""The series that some rules and initial terms give. One recurrence is a system of one.

With m the common period of the rules, each residue class of each sequence has an unknown series. A rule,
summed over one class from where it is steady, is a linear equation between those.
"""

import math
from collections import defaultdict
from typing import Generic, NamedTuple

from flint import fmpq

from ...arithmetic.fields import Q
from ...errors import InputError
from ..formulas import closure
from ..formulas.operations import from_first_terms
from ..systems import require_power_series, solved, wrong_count
from .coefficients import Coefficient, polynomial, terms_at
from .early_terms import EarlyTerms, contradiction, disagreement
from .recurrence_rules import RecurrenceRule


class _Case(NamedTuple):
    """A rule for the indices ``start``, ``start`` + m, ``start`` + 2m, and so on."""

    rule: RecurrenceRule
    start: int


class Solver(Generic[Q]):
    """Solves rules for some ``sequences``. ``name`` stands for the text in messages."""

    def __init__(
        self, field: type[Q], sequences: list[str], rules: list[RecurrenceRule], early: EarlyTerms, name: str
    ) -> None:
        self._field = field
        self._sequences = sequences
        self._numbers = {sequence: k for k, sequence in enumerate(sequences)}
        self._rules = sorted(rules, key=lambda rule: (rule.is_default, rule.order))
        self._early = early
        self._name = name
        self._period = math.lcm(*(rule.step for rule in rules))
        closure.require_order(self._period + max(rule.order for rule in rules))

    def solve(self) -> dict[str, Q]:
        """Return the series of each sequence, checked against every rule and every given term."""
        period, origin = self._period, self._early.origin
        chosen, further = self._cases()
        lowest_lags = [(case, min(lag for _, lag in case.rule.coefficients)) for case in chosen + further]
        self._early.run(max(case.start - lag for case, lag in lowest_lags))
        equations = list(map(self._equation, chosen))
        labels = [sequence for sequence in self._sequences for _ in range(period)]
        numerators, denominator = solved(self._field, equations, labels, self._name, may_fill=period == 1)
        for case in further:
            self._require_satisfied(case, numerators, denominator)

        solution = {}
        for sequence, k in self._numbers.items():
            classes = numerators[k * period : (k + 1) * period]
            interlaced = [part.inflated(period) * self._field.x_power(r) for r, part in enumerate(classes)]
            solution[sequence] = self._field.total(interlaced) / denominator.inflated(period)
        require_power_series(solution, self._name)
        self._require_known_terms(solution)
        return {sequence: self._shifted(f, origin) for sequence, f in solution.items()}

    def _cases(self) -> tuple[list[_Case], list[_Case]]:
        """Return one case for each class of each sequence, and the other cases that must hold too."""
        chosen, further = [], []
        for residue in range(self._period):
            rules = [rule for rule in self._rules if rule.is_on_class(residue)]
            ruled = {rule.target for rule in rules if not rule.is_default}
            taken = set()
            spare = []
            for rule in rules:
                if rule.is_default and rule.target in ruled:
                    continue
                start = self._early.steady_from(rule)
                case = _Case(rule, start + (residue - start) % self._period)
                if rule.target in taken:
                    spare.append(case)
                else:
                    chosen.append(case)
                    taken.add(rule.target)
            # A sequence may stand first in no rule, as in a(n) + b(n) = 1, a(n) - b(n) = n.
            lacking = [sequence for sequence in self._sequences if sequence not in taken]
            if len(spare) < len(lacking):
                raise self._no_rule(lacking[0], residue)
            chosen += spare[: len(lacking)]
            further += spare[len(lacking) :]
        return chosen, further

    def _no_rule(self, sequence: str, residue: int) -> InputError:
        if self._period == 1:
            return wrong_count(self._name, len(self._rules), self._sequences)
        where = f"n = {residue} mod {self._period}"
        if self._period == 2:
            where = "odd n" if residue else "even n"
        return InputError(f"{self._name} has no rule for {sequence}(n) at {where}; add one")

    def _depth(self, case: _Case) -> int:
        """Return the highest place in its class of a term that the case reads at its start."""
        lowest_lag = min(lag for _, lag in case.rule.coefficients)
        return (case.start - lowest_lag - self._early.origin) // self._period

    def _equation(self, case: _Case) -> dict[int, Q]:
        """Multiply the kth instance of the rule by x^(depth + k), and add them all up."""
        field, period, origin = self._field, self._period, self._early.origin
        depth = self._depth(case)
        multipliers: dict[tuple[str, int], dict[int, Coefficient]] = defaultdict(dict)
        for (sequence, lag), coefficient in case.rule.coefficients.items():
            place, residue = divmod(case.start - lag - origin, period)
            multipliers[sequence, residue][depth - place] = coefficient
        # The sum misses the first terms of each class, so they come back on the right side.
        firsts = {
            (sequence, residue): [
                (sequence, origin + residue + period * k) for k in range(depth - min(powers))
            ]
            for (sequence, residue), powers in multipliers.items()
        }
        self._early.needed([key for keys in firsts.values() for key in keys])
        equation = {}
        right_side = [-self._rest(case) * field.x_power(depth)]
        for (sequence, residue), powers in multipliers.items():
            multiplier = polynomial(field, powers)
            head = polynomial(field, dict(enumerate(self._early.needed(firsts[sequence, residue]))))
            equation[self._numbers[sequence] * period + residue] = multiplier
            right_side.append((multiplier * head).truncated(depth))
        equation[len(self._sequences) * period] = field.total(right_side)
        return equation

    def _rest(self, case: _Case) -> Q:
        """Return the series of the part of the rule that has no term."""
        rule = case.rule
        first = (case.start - rule.top) // rule.step
        index = closure.quasi_polynomial(lambda k: fmpq(first + self._period // rule.step * k), 1, 1)
        parts = []
        for factor, formula in rule.rest:
            section = closure.composed(formula, index)
            count = section.valid_from + section.denominator.degree()
            closure.require_order(count)
            values = [
                rule.rational(section.value(k), case.start + self._period * k, self._name)
                for k in range(count)
            ]
            parts.append(self._field.in_x(from_first_terms(values, section.denominator)) * factor)
        return self._field.total(parts)

    def _require_satisfied(self, case: _Case, numerators: list[Q], denominator: Q) -> None:
        values = [*numerators, -denominator]
        residual = self._field.total([entry * values[j] for j, entry in self._equation(case).items()])
        if residual:
            instance = (residual / denominator).valuation() - self._depth(case)
            raise disagreement(self._name, f"{case.rule.target}({case.start + self._period * instance})")

    def _require_known_terms(self, solution: dict[str, Q]) -> None:
        known: dict[str, dict[int, Coefficient]] = defaultdict(dict)
        for sequence, index, value in self._early.known():
            known[sequence][index - self._early.origin] = value
        for sequence, values in known.items():
            for place, found in terms_at(solution[sequence], sorted(values)).items():
                if found != values[place]:
                    term = f"{sequence}({place + self._early.origin})"
                    raise contradiction(self._name, term, values[place], found)

    def _shifted(self, f: Q, origin: int) -> Q:
        """Return the series from the index 0 on, for one that starts at the origin."""
        if origin >= 0:
            return f * self._field.x_power(origin)
        head = polynomial(self._field, terms_at(f, range(-origin)))
        return (f - head) / self._field.x_power(-origin)
