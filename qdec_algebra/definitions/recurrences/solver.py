"""The series that some rules and initial terms give. One recurrence is a system of one.

With m the common period of the rules, each residue class of each sequence has an unknown series. A rule,
summed over one class from where it is steady, is a linear equation between those.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Generic, NamedTuple

from flint import fmpq

from ...arithmetic.fields import Q
from ...errors import InputError, short_repr
from ..formulas import closure
from ..formulas.operations import from_first_terms
from ..systems import require_power_series, solved, wrong_count
from .coefficients import Coefficient, polynomial, terms_at
from .early_terms import EarlyTerms, Initial, Place, RuleRanges, TwoValues
from .open_terms import Choice, OpenValues, fit
from .recurrence_rules import RecurrenceRule


class MissingTerms(InputError):
    """The initial terms do not fix the sequence."""


def disagreement(name: str, term: str) -> InputError:
    """Return the error for two rules that give one term."""
    return InputError(f"the rules of {name} do not agree at {term}; give only the one that you mean")


class _Case(NamedTuple):
    """A rule for the indices ``start``, ``start`` + m, ``start`` + 2m, and so on."""

    rule: RecurrenceRule
    start: int


class Trial(NamedTuple, Generic[Q]):
    """The series from the origin on, for one choice of the open terms."""

    series: dict[str, Q]
    open_terms: list[Place]
    doubles: list[TwoValues]
    #: What must be 0: the differences of the ``doubles`` as one polynomial, and the residual of each rule
    #: that the series were not built from.
    faults: list[Q]


class Solver(Generic[Q]):
    """Solves rules for the sequences in ``initial``. ``name`` stands for the text in messages.

    :class:`RuleRanges` explains ``thereafter`` and ``first``.
    """

    def __init__(
        self,
        field: type[Q],
        rules: list[RecurrenceRule],
        initial: dict[str, Initial],
        name: str,
        thereafter: bool = False,
        first: int | None = None,
        term_name: Callable[[str, int], str] = "{}({})".format,
    ) -> None:
        self._field = field
        self._initial = initial
        self._sequences = list(initial)
        self._numbers = {sequence: k for k, sequence in enumerate(initial)}
        self._rules = sorted(rules, key=lambda rule: (rule.is_default, rule.order))
        self._name = name
        self._term_name = term_name
        self._period = math.lcm(*(rule.step for rule in rules))
        closure.require_order(self._period + max(rule.order for rule in rules))
        self._ranges = RuleRanges(rules, initial, thereafter, first)
        self.origin = self._ranges.origin
        self._chosen, self._further = self._cases()
        self._end = max(case.start - case.rule.lowest_lag for case in self._chosen + self._further)
        self._rests = list(map(self._rest, self._chosen + self._further))

    def solve(self) -> dict[str, Q]:
        """Return the one series of each sequence that satisfies every rule and has every given term.

        By convention, a term before the first given one is 0 if nothing else fixes it.
        """
        first, first_stated = self._ranges.first, self._ranges.first_stated
        trial = self.trial({})
        later = [place for place in trial.open_terms if place[1] >= first]
        earlier = [(s, index) for s, index in trial.open_terms if first_stated.get(s, first) <= index < first]
        if later or earlier and any(trial.faults):
            choice, free = self.fit(later + earlier, trial)
            trial = self.trial(choice)
            self.require_no_fault(trial)
            not_fixed = {place for direction in free.values() for place, value in direction.items() if value}
            if any(place[1] >= first or choice.get(place) for place in not_fixed):
                raise self._missing(list(free))
        self.require_no_fault(trial)
        return {sequence: self._shifted(f, self.origin) for sequence, f in trial.series.items()}

    def fit(self, open_terms: list[Place], at_zero: Trial[Q]) -> OpenValues:
        """Solve for some open terms. ``at_zero`` is the trial in which all are 0."""
        # One rule sets no condition on its own initial terms, if nothing else is known.
        if len(self._rules) == self._period == 1 and len(at_zero.doubles) == self._end - self.origin:
            return OpenValues({}, {place: {place: fmpq(1)} for place in open_terms})
        closure.require_order(len(open_terms) * len(at_zero.doubles))
        return fit(open_terms, lambda choice: self.trial(choice).faults if choice else at_zero.faults)

    def trial(self, choice: Choice) -> Trial[Q]:
        """Return the series that the rules give from some values of the open terms."""
        field, period = self._field, self._period
        early = EarlyTerms(self._ranges, self._initial, self._end, choice, self._name)
        cases = self._chosen + self._further
        equations = [self._equation(case, rest, early) for case, rest in zip(cases, self._rests)]
        labels = [sequence for sequence in self._sequences for _ in range(period)]
        numerators, denominator = solved(field, equations[: len(labels)], labels, self._name, period == 1)
        series = {}
        for sequence, k in self._numbers.items():
            classes = numerators[k * period : (k + 1) * period]
            interlaced = [part.inflated(period) * field.x_power(r) for r, part in enumerate(classes)]
            series[sequence] = field.total(interlaced) / denominator.inflated(period)
        if early.open_terms and any(f.has_pole_at_zero() for f in series.values()):
            raise self._missing(early.open_terms)
        require_power_series(series, self._name)

        doubles = [*self._repeats(), *early.doubles, *self._against_the_series(series, early)]
        differences = {k: other - one for k, (_, one, other) in enumerate(doubles) if one != other}
        faults = [polynomial(field, differences)]
        values = [*numerators, -denominator]
        for equation in equations[len(labels) :]:
            faults.append(field.total([entry * values[j] for j, entry in equation.items()]) / denominator)
        return Trial(series, sorted(early.open_terms, key=lambda place: place[1]), doubles, faults)

    def _repeats(self) -> Iterator[TwoValues]:
        for sequence, initial in self._initial.items():
            for index, value in initial.repeats:
                yield TwoValues((sequence, index), initial.terms[index], value)

    def _against_the_series(self, series: dict[str, Q], early: EarlyTerms) -> Iterator[TwoValues]:
        """Yield each term that is known, beside the one in its series."""
        known = {sequence: dict(initial.terms) for sequence, initial in self._initial.items()}
        for (sequence, index), value in early.values.items():
            if index >= self.origin:
                known[sequence][index] = value
        for sequence, values in known.items():
            found = terms_at(series[sequence], [index - self.origin for index in values])
            for index in sorted(values):
                yield TwoValues((sequence, index), values[index], found[index - self.origin])

    def require_no_fault(self, trial: Trial[Q]) -> None:
        """Say where the rules and the given terms contradict one another, if they do."""
        for k, ((sequence, index), one, other) in enumerate(trial.doubles):
            if one == other:
                continue
            term = self._term_name(sequence, index)
            if k < len(list(self._repeats())):
                cause = f"{term} as {short_repr(one)} and as {short_repr(other)}; give one value"
            elif self._initial[sequence].get(index) is None:
                raise disagreement(self._name, term)
            else:
                cause = (
                    f"{term} = {short_repr(one)}, and its rule gives {short_repr(other)}; "
                    "mend one of them, or say from where the rule holds, as in 'for n >= 3'"
                )
            raise InputError(f"{self._name} is contradictory: it gives {cause}")
        for case, residual in zip(self._further, trial.faults[1:]):
            if residual:
                index = case.start + self._period * (residual.valuation() - self._depth(case))
                raise disagreement(self._name, self._term_name(case.rule.target, index))

    def _missing(self, places: list[Place]) -> MissingTerms:
        terms = [self._term_name(*place) for place in sorted(places)]
        listed = ", ".join(terms if len(terms) < 6 else [*terms[:3], "...", terms[-1]])
        return MissingTerms(
            f"initial terms are missing from {self._name}: {listed}; add them, as in {terms[0]} = 1"
        )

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
                start = self._ranges.steady_from(rule)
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
        return (case.start - case.rule.lowest_lag - self.origin) // self._period

    def _equation(self, case: _Case, rest: Q, early: EarlyTerms) -> dict[int, Q]:
        """Multiply the kth instance of the rule by x^(depth + k), and add them all up."""
        field, period, origin = self._field, self._period, self.origin
        depth = self._depth(case)
        multipliers: dict[tuple[str, int], dict[int, Coefficient]] = defaultdict(dict)
        for (sequence, lag), coefficient in case.rule.coefficients.items():
            place, residue = divmod(case.start - lag - origin, period)
            multipliers[sequence, residue][depth - place] = coefficient
        equation = {}
        right_side = [-rest * field.x_power(depth)]
        for (sequence, residue), powers in multipliers.items():
            multiplier = polynomial(field, powers)
            # The sum misses the first terms of each class, so they come back on the right side.
            places = range(depth - min(powers))
            head = polynomial(
                field, {k: early.values[sequence, origin + residue + period * k] for k in places}
            )
            equation[self._numbers[sequence] * period + residue] = multiplier
            right_side.append((multiplier * head).truncated(depth))
        equation[len(self._sequences) * period] = field.total(right_side)
        return equation

    def _rest(self, case: _Case) -> Q:
        """Return the series of the inhomogeneous term."""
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

    def _shifted(self, f: Q, origin: int) -> Q:
        """Return the series from the index 0 on, for one that starts at the origin."""
        if origin >= 0:
            return f * self._field.x_power(origin)
        head = polynomial(self._field, terms_at(f, range(-origin)))
        return (f - head) / self._field.x_power(-origin)
