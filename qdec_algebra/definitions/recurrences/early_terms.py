"""The terms before some rules hold throughout: those that are given, and those that the rules give."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from flint import fmpq

from ... import limits
from ...errors import InputError, short_repr
from ..formulas import closure
from .coefficients import Coefficient
from .recurrence_rules import RecurrenceRule


class MissingTerms(InputError):
    """The initial terms do not fix the sequence."""


@dataclass
class Initial:
    """The terms that are given one by one, and perhaps a formula for all those up to an index."""

    terms: dict[int, Coefficient] = field(default_factory=dict)
    earlier: Callable[[int], Coefficient] | None = None
    earlier_end: int = 0

    def get(self, index: int) -> Coefficient | None:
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


def contradiction(name: str, term: str, given: Coefficient, found: Coefficient) -> InputError:
    """Return the error for a term that its rule does not give."""
    return InputError(
        f"{name} is contradictory: it gives {term} = {short_repr(given)}, "
        f"and its rule gives {short_repr(found)}; "
        "mend one of them, or say from where the rule holds, as in 'for n >= 3'"
    )


def disagreement(name: str, term: str) -> InputError:
    """Return the error for two rules that give one term."""
    return InputError(f"the rules of {name} do not agree at {term}; give only the one that you mean")


class EarlyTerms:
    """Runs rules from their initial terms. ``name`` stands for the text in messages.

    With ``thereafter``, a rule without a range holds only after all the given terms of its sequence.
    """

    def __init__(
        self, rules: list[RecurrenceRule], initial: dict[str, Initial], thereafter: bool, name: str
    ) -> None:
        self._rules: dict[str, list[RecurrenceRule]] = defaultdict(list)
        for rule in rules:
            self._rules[rule.target].append(rule)
        self._initial = initial
        self._thereafter = thereafter
        self._name = name
        self._last_given = {
            sequence: max(terms.indices(), default=None) for sequence, terms in initial.items()
        }
        self._values: dict[tuple[str, int], Coefficient | None] = {}
        self._after_a_gap: set[tuple[str, int]] = set()
        if len(rules) == 1:
            self._run_backwards(rules[0])
        given = [index for terms in initial.values() for index in terms.indices()]
        formulas = [max(rule.start or 0, 0) for rule in rules if rule.is_explicit and not self._waits(rule)]
        #: Before this index, a term is 0 unless a formula gives it.
        self.first = self._first_given = min(given or map(_first_read, rules))
        #: Before this one, every term is 0.
        self.origin = min([self.first, *formulas])
        if all(rule.is_explicit for rule in rules):
            self.first = self.origin

    def _waits(self, rule: RecurrenceRule) -> bool:
        """Whether a rule holds only after the given terms."""
        is_thereafter = self._thereafter or self._initial[rule.target].earlier is not None
        return is_thereafter and rule.stated is None and self._last_given[rule.target] is not None

    def steady_from(self, rule: RecurrenceRule) -> int:
        """Return an index from which a rule holds without exception, and reads no term before the origin."""
        indices = [self.origin if rule.is_explicit and not rule.order else self._first_given + rule.order]
        if rule.start is not None:
            indices.append(rule.start)
        last_given = self._last_given[rule.target]
        if last_given is not None and (rule.is_default or self._waits(rule)):
            indices.append(last_given + 1)
        return max(indices)

    def run(self, end: int) -> None:
        """Work out the terms before an index, and check each against every rule that gives it."""
        closure.require_order(end - self.origin)
        for index in range(self.origin, end):
            for sequence in self._initial:
                self._term(sequence, index, 0)

    def needed(self, wanted: list[tuple[str, int]]) -> list[Coefficient]:
        """Return terms that have been run, or say which of them the text must give."""
        gaps = [key for key in dict.fromkeys(wanted) if self._values[key] is None and key[1] >= self.first]
        if gaps:
            causes = [key for key in gaps if key not in self._after_a_gap] or gaps
            missing = [f"{sequence}({index})" for sequence, index in sorted(causes)]
            listed = ", ".join(missing if len(missing) < 6 else [*missing[:3], "...", missing[-1]])
            raise MissingTerms(
                f"initial terms are missing from {self._name}: {listed}; add them, as in {missing[0]} = 1"
            )
        return [self._values[key] or fmpq(0) for key in wanted]

    def known(self) -> Iterator[tuple[str, int, Coefficient]]:
        """Yield each term that the solution must have."""
        for (sequence, index), value in self._values.items():
            if value is not None or index < self.first:
                yield sequence, index, value or fmpq(0)
        for sequence, initial in self._initial.items():
            yield from ((sequence, index, value) for index, value in initial.terms.items())

    def _run_backwards(self, rule: RecurrenceRule) -> None:
        """A rule that is stated for an index whose term is given fixes a term before the given ones."""
        initial = self._initial[rule.target]
        terms = initial.terms
        order = rule.true_order
        if rule.step > 1 or rule.start is None or not order or not terms or initial.earlier is not None:
            return
        lowest = max(rule.start - order, 0)
        closure.require_order(min(terms) - lowest)
        for unknown in reversed(range(lowest, min(terms))):
            index = unknown + order
            total = rule.rest_at(index, self._name)
            for (_, lag), coefficient in rule.coefficients.items():
                if lag < order:
                    if index - lag not in terms:
                        return
                    total += coefficient * terms[index - lag]
            terms[unknown] = -total / rule.coefficients[rule.target, order]

    def _term(self, sequence: str, index: int, depth: int) -> Coefficient | None:
        """Return a term, or None if nothing gives it."""
        key = sequence, index
        if key in self._values:
            return self._values[key]
        given = self._initial[sequence].get(index)
        if index < self.origin or depth > limits.NESTING:
            return given
        self._values[key] = given  # this ends a circle of rules
        rules = self._rules_at(sequence, index, given is not None)
        for found in [self._by_rule(rule, index, depth) for rule in rules]:
            value = self._values[key]
            if value is None:
                self._values[key] = found
            elif found is not None and found != value:
                term = f"{sequence}({index})"
                if given is None:
                    raise disagreement(self._name, term)
                raise contradiction(self._name, term, given, found)
        return self._values[key]

    def _rules_at(self, sequence: str, index: int, is_given: bool) -> list[RecurrenceRule]:
        rules = [rule for rule in self._rules[sequence] if self._is_in_range(rule, index)]
        if is_given or any(not rule.is_default for rule in rules):
            rules = [rule for rule in rules if not rule.is_default]
        if index < self.first:
            return [rule for rule in rules if rule.is_explicit]
        if is_given:  # it is an initial term of each rule that would read before the first
            return [
                rule for rule in rules if rule.stated is not None or index >= self._first_given + rule.order
            ]
        return rules

    def _is_in_range(self, rule: RecurrenceRule, index: int) -> bool:
        if not rule.is_on_class(index) or rule.start is not None and index < rule.start:
            return False
        return not self._waits(rule) or index > (self._last_given[rule.target] or 0)

    def _by_rule(self, rule: RecurrenceRule, index: int, depth: int) -> Coefficient | None:
        """Return the term that a rule gives, or None if it reads one that is not there."""
        total: Coefficient = fmpq(0)
        has_gap = False
        for (sequence, lag), coefficient in rule.coefficients.items():
            if (sequence, lag) == (rule.target, 0):
                continue
            value = self._term(sequence, index - lag, depth + 1)
            if value is not None:
                total += coefficient * value
            elif index - lag >= self.first:
                has_gap = True
            # Within a stated range, a term before the first is 0. Writers differ on negative indices.
            elif rule.stated is None or index < lag:
                return None
        if has_gap:
            self._after_a_gap.add((rule.target, index))
            return None
        return -(total + rule.rest_at(index, self._name)) / rule.coefficients[rule.target, 0]


def _first_read(rule: RecurrenceRule) -> int:
    """Return the index of the first term that a rule reads or gives."""
    if rule.is_explicit:
        return max(rule.start or 0, 0)
    return 0 if rule.stated is None else max((rule.start or 0) - rule.order, 0)
