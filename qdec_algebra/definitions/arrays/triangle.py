"""The entries that some rules give, straight from their equations. Those outside the triangle are 0."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq

from ...errors import InputError
from ...notation.trees import Tree, number, substituted
from ..formulas import closure
from ..formulas.term_formulas import TermFormula
from ..linear_forms import LinearForm
from ..recurrences.early_terms import disagreement
from .entry_rules import EntryRule, Point

# What one entry counts for, in the units of ``limits.FORMULA_SIZE``.
_COST_OF_AN_ENTRY = 10
#: The step along a column.
DOWN = (1, 0)


class Depths(NamedTuple):
    """A distance from the left edge, and one from the right edge."""

    left: int
    right: int

    def joined(self, other: "Depths") -> "Depths":
        """Return the larger of each."""
        return Depths(*map(max, self, other))


class Triangle:
    """The points between a column and a line, from some row on. For a square array, that line is a row.

    ``name`` stands for the text in messages.
    """

    def __init__(self, rules: list[EntryRule], letters: tuple[str, str], is_square: bool, name: str) -> None:
        self.letters = letters
        self.rules = rules
        self.name = name
        self.letter = rules[0].target.name
        #: The distance from each edge.
        self.left, self.right = LinearForm(0, 1, -_first_column(rules)), _right_edge(rules, is_square)
        #: The step along the right edge.
        self.along = (-self.right.of_k, self.right.of_n)
        self._entries: dict[Point, fmpq] = {}
        self._numbers: dict[Tree, fmpq] = {}
        self.first_row = 0
        #: Outside this corner, the same rules hold all along each line that follows an edge.
        self.corner = Depths(0, 0)
        #: Beyond these strips along the edges, and outside the corner, the same rules hold everywhere.
        self.strips = Depths(0, 0)
        for form in (form for rule in rules for form in rule.region):
            self._note(form)
        self._note(LinearForm(1, 0, 0))
        self.first_row = self._first_given_row()
        self._note(LinearForm(1, 0, -self.first_row))
        self._require_points_inside()

    def term(self, point: Point) -> str:
        """Return the name of an entry."""
        return f"{self.letter}({point[0]},{point[1]})"

    def depths(self, point: Point) -> Depths:
        """Return the distances of a point from the two edges."""
        return Depths(self.left.at(*point), self.right.at(*point))

    def __contains__(self, point: Point) -> bool:
        return point[0] >= self.first_row and min(self.depths(point)) >= 0

    def points_within(self, depths: Depths) -> Iterator[Point]:
        """Yield the points that are nearer to each edge than that."""
        p = self.right.of_n
        closure.require_order(_COST_OF_AN_ENTRY * depths.left * (depths.right // p + 1))
        for k in range(-self.left.constant, depths.left - self.left.constant):
            at_zero = self.right.at(0, k)
            rows = range(max(-(at_zero // p), self.first_row), -((at_zero - depths.right) // p))
            yield from ((n, k) for n in rows)

    def point_beyond(self, depths: Depths) -> Point:
        """Return a point that is at least so far from each edge."""
        k = depths.left - self.left.constant
        return max(-((self.right.at(0, k) - depths.right) // self.right.of_n), self.first_row), k

    def _note(self, form: LinearForm) -> None:
        """Widen the corner and the strips, so that beyond them an inequality keeps its truth."""
        per_right = Fraction(form.of_n, self.right.of_n)
        per_left = form.of_k - per_right * self.right.of_k
        at_the_apex = form.constant - per_left * self.left.constant - per_right * self.right.constant
        if per_left * per_right < 0:
            raise InputError(
                f"{self.name} has a range that divides the triangle along an inner line; "
                "only rules for its inside, and for the lines along its edges, can be solved"
            )
        settled = Depths(_settled_from(per_left, at_the_apex), _settled_from(per_right, at_the_apex))
        self.corner = self.corner.joined(settled)
        if not (per_left and per_right):
            self.strips = self.strips.joined(settled)

    def _first_given_row(self) -> int:
        p = self.right.of_n
        near = self.points_within(Depths(self.corner.left + p, self.corner.right + p))
        given = [point[0] for point in near if any(not rule.reads for rule in self._applying(point))]
        if not given:
            first = self.term(self.point_beyond(Depths(0, 0)))
            raise InputError(f"initial terms are missing from {self.name}; add one, as in {first} = 1")
        return min(given)

    def _require_points_inside(self) -> None:
        for rule in self.rules:
            if rule.is_zero:
                continue
            # A region that meets the triangle does so in the corner, or just beyond it.
            p = self.right.of_n
            near = self.points_within(Depths(self.corner.left + p, self.corner.right + p))
            if not any(map(rule.holds_at, near)):
                place = rule.target.where
                raise InputError(
                    f"{self.name} has an equation{place} that gives no entry of its triangle; "
                    "mend its range, or give the rule one such as 0 <= k <= 2n"
                )

    def _applying(self, point: Point) -> list[EntryRule]:
        rules = [rule for rule in self.rules if rule.holds_at(point)]
        best = min((rule.rank for rule in rules), default=None)
        return [rule for rule in rules if rule.rank == best]

    def rules_at(self, point: Point) -> list[EntryRule]:
        """Return the rules that give an entry. One that reads outside yields to one that does not."""
        rules = self._applying(point)
        if not rules:
            raise InputError(f"{self.name} has no rule for {self.term(point)}; add one, or widen a range")
        for rule in rules:
            for other in (read.at(point) for read in rule.reads):
                if other >= point:
                    raise InputError(
                        f"{self.name} gives {self.term(point)} by the later entry {self.term(other)}; "
                        "begin each equation with its latest entry"
                    )
        inner = [rule for rule in rules if all(read.at(point) in self for read in rule.reads)]
        return inner or rules

    def entry(self, point: Point) -> fmpq:
        """Return an entry, after those that it needs."""
        waiting = [point] if point in self else []
        while waiting:
            current = waiting[-1]
            if current not in self._entries:
                rules = self.rules_at(current)
                needed = [read.at(current) for rule in rules for read in rule.reads]
                if missing := [other for other in needed if other in self and other not in self._entries]:
                    waiting += missing
                    closure.require_order(len(waiting) + len(self._entries))
                    continue
                self._entries[current] = self._common_value(rules, current)
            waiting.pop()
        return self._entries.get(point, fmpq(0))

    def _common_value(self, rules: list[EntryRule], point: Point) -> fmpq:
        values = set()
        for rule in rules:
            reads = (read.coefficient * self._entries.get(read.at(point), 0) for read in rule.reads)
            values.add(sum(reads, self._rest_at(rule, point)))
        if len(values) > 1:
            raise disagreement(self.name, self.term(point))
        return values.pop()

    def _rest_at(self, rule: EntryRule, point: Point) -> fmpq:
        rest = substituted(rule.rest, dict(zip(self.letters, map(number, point))))
        if rest not in self._numbers:
            formula = TermFormula(self.name, self.letters[0])
            value = formula.sequence(rest).value(0)  # a sum is a sequence, even where its ends are numbers
            if not isinstance(value, fmpq):
                raise formula.refusal(rule.target, "a root that is not rational", "put a fraction there")
            self._numbers[rest] = value
        return self._numbers[rest]


def _settled_from(slope: Fraction, constant: Fraction) -> int:
    """Return the least t >= 0 from which slope * t + constant is always negative, or never."""
    if slope > 0:
        return max(-(constant // slope), 0)
    return max(constant // -slope + 1, 0) if slope else 0


def _first_column(rules: list[EntryRule]) -> int:
    """Return the least column that is given by itself, or at which a range starts."""
    starts = []
    for rule in rules:
        lower_ends = [-form.constant for form in rule.region if form[:2] == (0, 1)]
        if lower_ends and max(lower_ends) >= 0 and (rule.dimension < 2 or not rule.is_zero):
            starts.append((max(lower_ends), rule.dimension))
    # A rule for k >= 1 alone does not say that there is no column 0.
    return min(start for start, _ in starts) if any(dimension < 2 for _, dimension in starts) else 0


def _right_edge(rules: list[EntryRule], is_square: bool) -> LinearForm:
    """Return the outermost line that the text names; by default the diagonal k = n."""
    first_row = LinearForm(1, 0, 0)
    bounds, ends_of_zeros, given_rows = [], [], []
    for rule in (rule for rule in rules if rule.dimension):
        if rule.is_zero and rule.dimension == 2:
            complements = (LinearForm(0, 0, -1).less(form) for form in rule.region)
            ends_of_zeros += [form for form in complements if form.of_k < 0 < form.of_n]
        elif upper := [form for form in rule.region if form.of_k < 0 < form.of_n]:
            bounds.append(min(upper, key=_steepness))
        elif any(form.of_k == 0 for form in rule.equalities) and not any(f.of_k < 0 for f in rule.region):
            given_rows.append(rule)
    if any(not rule.is_zero for rule in given_rows) and not ends_of_zeros:
        return first_row
    if not (bounds or ends_of_zeros):
        return first_row if is_square or given_rows else LinearForm(1, -1, 0)
    edge = max(bounds, key=_steepness) if bounds else min(ends_of_zeros, key=_steepness)
    return edge._replace(constant=max(edge.constant, 0))


def _steepness(bound: LinearForm) -> tuple[Fraction, int]:
    return Fraction(bound.of_n, -bound.of_k), bound.constant
