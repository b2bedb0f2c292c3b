"""The terms before some rules hold throughout: those that are given, and those that the rules give."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from flint import fmpq

from ... import limits
from ..formulas import closure
from .coefficients import Coefficient
from .recurrence_rules import RecurrenceRule

#: The name of a sequence, and an index.
Place: TypeAlias = tuple[str, int]


@dataclass
class Initial:
    """The terms that are given one by one, and perhaps a formula for all those up to an index."""

    terms: dict[int, Coefficient] = field(default_factory=dict)
    #: The further values of terms that are given twice.
    repeats: list[tuple[int, Coefficient]] = field(default_factory=list)
    earlier: Callable[[int], Coefficient] | None = None
    earlier_end: int = 0

    def get(self, index: int) -> Coefficient | None:
        """Return the term, if it is given."""
        if index in self.terms:
            return self.terms[index]
        if self.earlier is not None and index <= self.earlier_end:
            return self.earlier(index)
        return None

    def give(self, index: int, value: Coefficient) -> None:
        """Note one value of a term."""
        known = self.get(index)
        self.terms[index] = value if known is None else known
        if known is not None:
            self.repeats.append((index, value))

    def indices(self) -> list[int]:
        """Return the indices of the single terms, and the two ends of the formula."""
        ends = [] if self.earlier is None else [min(0, self.earlier_end), self.earlier_end]
        return [*self.terms, *ends]


class RuleRanges:
    """Says at which indices each rule holds. One without a range holds from where all that it reads is there.

    With ``thereafter``, it holds only after the given terms of its sequence. The sequences start at the index
    ``first``, which is by default that of the first given term.
    """

    def __init__(
        self, rules: list[RecurrenceRule], initial: dict[str, Initial], thereafter: bool, first: int | None
    ) -> None:
        self._rules: dict[str, list[RecurrenceRule]] = defaultdict(list)
        for rule in rules:
            self._rules[rule.target].append(rule)
        self._initial = initial
        self._thereafter = thereafter
        self._last_given = {
            sequence: max(terms.indices(), default=None) for sequence, terms in initial.items()
        }
        given = [index for terms in initial.values() for index in terms.indices()]
        self.first = self._first_given = min(given or map(_first_read, rules)) if first is None else first
        #: For each sequence, the first term that a rule with a range reads or gives.
        self.first_stated: dict[str, int] = {}
        for rule in (rule for rule in rules if rule.stated is not None):
            for sequence, lag in rule.coefficients:
                index = max((rule.start or 0) - lag, 0)
                self.first_stated[sequence] = min(index, self.first_stated.get(sequence, index))
        formulas = [max(rule.start or 0, 0) for rule in rules if rule.is_explicit and not self._waits(rule)]
        #: No rule reads or gives a term before this index.
        self.origin = min([self.first, *formulas, *self.first_stated.values()])
        if all(rule.is_explicit for rule in rules):
            self.first = self.origin

    def _waits(self, rule: RecurrenceRule) -> bool:
        """Whether a rule holds only after the given terms."""
        is_thereafter = self._thereafter or self._initial[rule.target].earlier is not None
        return is_thereafter and rule.stated is None and self._last_given[rule.target] is not None

    def steady_from(self, rule: RecurrenceRule) -> int:
        """Return an index from which a rule holds without exception, and reads no term before the origin."""
        if rule.is_explicit and not rule.order:
            indices = [self.origin]
        elif rule.stated is not None:
            indices = [min(self._first_given, 0) + rule.order]
        else:
            indices = [self._first_given + rule.order]
        if rule.start is not None:
            indices.append(rule.start)
        last_given = self._last_given[rule.target]
        if last_given is not None and (rule.is_default or self._waits(rule)):
            indices.append(last_given + 1)
        return max(indices)

    def rules_at(self, sequence: str, index: int, is_given: bool) -> list[RecurrenceRule]:
        """Return the rules that hold where they give a term."""
        rules = [rule for rule in self._rules[sequence] if self._is_in_range(rule, index)]
        if is_given or any(not rule.is_default for rule in rules):
            rules = [rule for rule in rules if not rule.is_default]
        return [rule for rule in rules if self._reads_terms_that_are_there(rule, index, is_given)]

    def _is_in_range(self, rule: RecurrenceRule, index: int) -> bool:
        if not rule.is_on_class(index) or rule.start is not None and index < rule.start:
            return False
        return not self._waits(rule) or index > (self._last_given[rule.target] or 0)

    def _reads_terms_that_are_there(self, rule: RecurrenceRule, index: int, is_given: bool) -> bool:
        if rule.stated is not None:  # writers differ on the terms of negative index
            lowest = min(self.first, 0)
        elif index < self.first:
            return rule.is_explicit
        elif is_given:  # it is an initial term of each rule that would read before the first
            return index >= self._first_given + rule.order
        else:
            lowest = self.first
        reads = ((sequence, index - lag) for sequence, lag in rule.coefficients if index - lag < lowest)
        return all(self._has_a_formula(*place) for place in reads)

    def _has_a_formula(self, sequence: str, index: int) -> bool:
        if self._initial[sequence].get(index) is not None:
            return True
        formulas = (rule for rule in self._rules[sequence] if rule.is_explicit)
        return index >= self.origin and any(self._is_in_range(rule, index) for rule in formulas)


def _first_read(rule: RecurrenceRule) -> int:
    """Return the index of the first term that a rule reads or gives."""
    if rule.is_explicit:
        return max(rule.start or 0, 0)
    return 0 if rule.stated is None else max((rule.start or 0) - rule.order, 0)


class TwoValues(NamedTuple):
    """Two values of one term, which must be equal."""

    place: Place
    one: Coefficient
    other: Coefficient


class EarlyTerms:
    """Runs the rules from the origin to before the index ``end``. ``name`` stands for the text in messages.

    A term that nothing gives is *open*. It takes its value from ``chosen``, or else is 0.
    """

    def __init__(
        self,
        ranges: RuleRanges,
        initial: dict[str, Initial],
        end: int,
        chosen: Mapping[Place, Coefficient],
        name: str,
    ) -> None:
        self._ranges = ranges
        self._initial = initial
        self._end = end
        self._chosen = chosen
        self._name = name
        self._visited: set[Place] = set()
        self.values: dict[Place, Coefficient] = {}
        self.open_terms: list[Place] = []
        #: The terms that got a second value from a rule.
        self.doubles: list[TwoValues] = []
        closure.require_order(end - ranges.origin)
        for index in range(ranges.origin, end):
            for sequence in initial:
                self._term((sequence, index), 0)

    def _term(self, place: Place, depth: int) -> Coefficient:
        if place not in self._visited and depth <= limits.NESTING:
            self._visit(place, depth)
        # A term that is needed for its own value is open too, and its rule is then a condition on it.
        if place not in self.values:
            given = self._initial[place[0]].get(place[1])
            if given is None:
                self.open_terms.append(place)
            self.values[place] = self._chosen.get(place, fmpq(0)) if given is None else given
        return self.values[place]

    def _visit(self, place: Place, depth: int) -> None:
        """Work a term out by each rule that gives it."""
        self._visited.add(place)
        sequence, index = place
        given = self._initial[sequence].get(index)
        if given is not None:
            self.values[place] = given
        if index < self._ranges.origin:
            return
        for rule in self._ranges.rules_at(sequence, index, given is not None):
            if index - rule.lowest_lag >= self._end:  # it is steady there, and the series will show that
                continue
            found = self._by_rule(rule, index, depth)
            if place in self.values:
                self.doubles.append(TwoValues(place, self.values[place], found))
            else:
                self.values[place] = found

    def _by_rule(self, rule: RecurrenceRule, index: int, depth: int) -> Coefficient:
        total = rule.rest_at(index, self._name)
        for (sequence, lag), coefficient in rule.coefficients.items():
            if (sequence, lag) != (rule.target, 0):
                total += coefficient * self._term((sequence, index - lag), depth + 1)
        return -total / rule.coefficients[rule.target, 0]
