"""The sequence that some rules and initial terms give. Every one of them is checked against the result."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NoReturn

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz_poly

from .. import limits
from ..arithmetic.polynomials import multiply, reverse
from ..arithmetic.power_sums import root_powers
from ..arithmetic.quotients import PolyFraction, lowest_terms
from ..errors import InputError, short_repr
from ..kernels.quotient_terms import term
from .formulas import closure, operations
from .rules import RecurrenceRule


@dataclass
class Initial:
    """The terms that are given one by one, and perhaps a formula for all those up to an index."""

    terms: dict[int, fmpq] = field(default_factory=dict)
    earlier: Callable[[int], fmpq] | None = None
    earlier_end: int = 0

    def get(self, index: int) -> fmpq | None:
        """Return the term, if it is given."""
        if index in self.terms:
            return self.terms[index]
        if self.earlier is not None and index <= self.earlier_end:
            return self.earlier(index)
        return None

    def indices(self) -> list[int]:
        """Return the indices of the single terms, and the two ends of the formula."""
        ends = [] if self.earlier is None else [min(0, self.earlier_end), self.earlier_end]
        return [*self.terms, *ends]


def missing_terms(name: str, missing: list[str]) -> InputError:
    """Return the error for initial terms that are not given."""
    listed = ", ".join(missing if len(missing) < 6 else [*missing[:3], "...", missing[-1]])
    return InputError(f"initial terms are missing from {name}: {listed}; add them, as in {missing[0]} = 1")


class Solver:
    """Runs rules from their initial terms. ``name`` stands for the text in messages, ``letter`` for the
    sequence.

    With ``thereafter``, a rule without a range holds only after all the given terms.
    """

    def __init__(
        self, rules: list[RecurrenceRule], initial: Initial, thereafter: bool, name: str, letter: str
    ) -> None:
        self.rules = sorted(rules, key=lambda rule: (rule.is_default, rule.order))
        self.initial = initial
        self.name = name
        self.letter = letter
        self.period = math.lcm(*(rule.step for rule in rules))
        self.order = max(rule.order for rule in rules)
        closure.require_order(self.period + self.order)
        #: The last index of a given term that may be an exception to a rule.
        self.last_exception: int | None = None
        if thereafter or initial.earlier is not None or any(rule.is_default for rule in rules):
            self.last_exception = max(initial.indices(), default=None)
        self.thereafter = thereafter or initial.earlier is not None
        self._run_backwards()
        self.first = self._first_index()

    def solve(self) -> PolyFraction:
        """Return the series."""
        inhomogeneous = closure.least_common_multiple(map(self._rest_denominator, self.rules))
        denominator = multiply(self._homogeneous_denominator(), inhomogeneous)
        end = self._steady_from() + inhomogeneous.degree()
        if len(self.rules) > 1:
            # What a second rule leaves over obeys the same recurrence, so this many zeros prove it 0.
            end += denominator.degree() + self.period * (self.order + 1)
        closure.require_order(end - self.first)
        series = lowest_terms(*operations.from_first_terms(self._terms(end), denominator))
        for index, given in self.initial.terms.items():
            if index >= end and (found := term(*series, index - self.first, None)) != given:
                self._contradiction(index, given, fmpq(found))
        return operations.shift(series, -self.first)

    def _run_backwards(self) -> None:
        """A rule that is stated for an index whose term is given fixes a term before the given ones."""
        rule, terms = self.rules[0], self.initial.terms
        if len(self.rules) > 1 or rule.step > 1 or rule.start is None or not rule.order or not terms:
            return
        closure.require_order(min(terms) - max(rule.start - rule.order, 0))
        for unknown in reversed(range(max(rule.start - rule.order, 0), min(terms))):
            index = unknown + rule.order
            lags = [lag for lag in rule.coefficients if lag < rule.order]
            if self.initial.earlier is not None or any(index - lag not in terms for lag in lags):
                return
            total = self._rest(rule, index) + sum(rule.coefficients[lag] * terms[index - lag] for lag in lags)
            terms[unknown] = -total / rule.coefficients[rule.order]

    def _first_index(self) -> int:
        given = self.initial.indices()
        if self.order == 0:
            starts = [
                max(rule.start or 0, 0)
                for rule in self.rules
                if rule.stated is not None or not (self.thereafter and given)
            ]
            return min([*starts, *given])
        starts = [
            max((rule.start or 0) - rule.order, 0) if rule.stated is not None else 0 for rule in self.rules
        ]
        return min(given or starts)

    def _steady_from(self) -> int:
        """Return an index from which every rule holds, and its other part obeys its own recurrence."""
        indices = [self.first + self.order]
        for rule in self.rules:
            indices += [rule.start or 0, rule.step * rule.rest.valid_from + rule.top]
        if self.last_exception is not None:
            indices.append(self.last_exception + 1)
        return max(indices)

    def _rest_denominator(self, rule: RecurrenceRule) -> fmpz_poly:
        return root_powers(rule.rest.denominator, self.period // rule.step).inflate(self.period)

    def _rule_of_class(self, residue: int) -> RecurrenceRule:
        rule = next((rule for rule in self.rules if rule.is_on_class(residue)), None)
        if rule is None:
            cases = (
                {0: "even n", 1: "odd n"}[residue] if self.period == 2 else f"n = {residue} mod {self.period}"
            )
            raise InputError(f"{self.name} has no rule for {self.letter}(n) at {cases}; add one")
        return rule

    def _homogeneous_denominator(self) -> fmpz_poly:
        """Over one period, the rules act on the last terms by a matrix.

        Return its characteristic polynomial.
        """
        rules = list(map(self._rule_of_class, range(self.period)))
        order = max(rule.order for rule in rules)
        if self.period == 1:
            return fmpq_poly([rules[0].coefficients.get(lag, 0) for lag in range(order + 1)]).numer()
        limits.require_at_most(
            order, "EXACT_DEGREE", "the order of a rule on a residue class", "use a lower one"
        )
        # Each term is a linear form in the first ``order`` terms, held as a polynomial.
        forms = [fmpq_poly([1]).left_shift(k) for k in range(order)]
        for rule in rules:
            total = sum((c * forms[-lag] for lag, c in rule.coefficients.items() if lag), fmpq_poly([]))
            forms.append(-total / rule.coefficients[0])
        matrix = fmpq_mat(order, order, [form[k] for form in forms[self.period :] for k in range(order)])
        # A zero eigenvalue only delays the recurrence, which the extra terms of several rules allow for.
        return reverse(matrix.charpoly().numer()).inflate(self.period)

    def _terms(self, end: int) -> list[fmpq]:
        values: dict[int, fmpq] = {}
        missing = []
        for index in range(self.first, end):
            given = self.initial.get(index)
            found = [self._by_rule(rule, index, values) for rule in self._rules_at(index, given is not None)]
            candidates = [value for value in (given, *found) if value is not None]
            if not candidates:
                missing.append(f"{self.letter}({index})")
            values[index] = candidates[0] if candidates else fmpq(0)
            other = next((value for value in candidates if value != values[index]), None)
            if other is None or missing:
                continue
            if given is not None:
                self._contradiction(index, given, other)
            raise InputError(
                f"the rules of {self.name} do not agree at {self.letter}({index}); "
                "give only the one that you mean"
            )
        if missing:
            raise missing_terms(self.name, missing)
        return list(values.values())

    def _rules_at(self, index: int, is_given: bool) -> list[RecurrenceRule]:
        is_early = self.thereafter and self.last_exception is not None and index <= self.last_exception
        rules = [
            rule
            for rule in self.rules
            if rule.is_on_class(index)
            and (rule.start is None or index >= rule.start)
            and not (is_early and rule.stated is None)
        ]
        if is_given or any(not rule.is_default for rule in rules):
            return [rule for rule in rules if not rule.is_default]
        return rules

    def _rest(self, rule: RecurrenceRule, index: int) -> fmpq:
        value = rule.rest.value((index - rule.top) // rule.step)
        if not isinstance(value, fmpq):
            raise InputError(
                f"{self.name} has a root that does not cancel, so {self.letter}({index}) is not rational; "
                "only a sequence of fractions can be read"
            )
        return value

    def _by_rule(self, rule: RecurrenceRule, index: int, values: dict[int, fmpq]) -> fmpq | None:
        """Return the term that a rule gives, or None if it reads one that is not there."""
        total = fmpq(0)
        for lag, coefficient in rule.coefficients.items():
            if lag == 0:
                continue
            earlier = values[index - lag] if index - lag >= self.first else self.initial.get(index - lag)
            # Within a stated range, a term before the first is 0. Writers differ on negative indices.
            if earlier is None and (rule.stated is None or index < lag):
                return None
            total += coefficient * (earlier or 0)
        return -(total + self._rest(rule, index)) / rule.coefficients[0]

    def _contradiction(self, index: int, given: fmpq, found: fmpq) -> NoReturn:
        raise InputError(
            f"{self.name} is contradictory: it gives {self.letter}({index}) = {short_repr(given)}, and its "
            "rule "
            f"gives {short_repr(found)}; "
            "mend one of them, or say from where the rule holds, as in 'for n >= 3'"
        )
