"""The entries that some rules give, straight from their equations. Those outside the triangle are 0."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq

from ...errors import InputError, short_repr
from ...notation.trees import Tree, number, substituted
from ..formulas import closure
from ..formulas.term_formulas import TermFormula
from ..linear_forms import LinearForm
from ..recurrences.solver import disagreement
from .edges import Edges
from .entry_rules import EntryRule, Point

# What one entry counts for, in the units of ``limits.FORMULA_SIZE``.
_COST_OF_AN_ENTRY = 10
# The rows in which the points beside an edge are looked at.
_ROWS_BESIDE = 8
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

    def __init__(self, rules: list[EntryRule], letters: tuple[str, str], edges: Edges, name: str) -> None:
        self.letters = letters
        self.rules = rules
        self._binding = [rule for rule in rules if rule.is_binding]
        self.name = name
        self.letter = rules[0].target.name
        #: The distance from each edge.
        self.left, self.right = edges.left, edges.right
        #: The step along the right edge.
        self.along = (-self.right.of_k, self.right.of_n)
        self._entries: dict[Point, fmpq] = {}
        self._numbers: dict[Tree, fmpq] = {}
        self.first_row = edges.top
        #: Outside this corner, the same rules hold all along each line that follows an edge.
        self.corner = Depths(0, 0)
        #: Beyond these strips along the edges, and outside the corner, the same rules hold everywhere.
        self.strips = Depths(0, 0)
        for form in (form for rule in rules for form in rule.region):
            self._note(form)
        self._note(LinearForm(1, 0, -self.first_row))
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

    def require_nothing_stated_outside(self) -> None:
        """Refuse a rule whose range passes an edge, unless it gives 0 there."""
        beside = list(self._points_beside_the_edges())
        for rule in self.rules:
            points = rule.ends() if rule.dimension < 2 else [p for p in beside if self._is_stated_at(rule, p)]
            for point in points:
                if point not in self and (value := self._value_by(rule, point)):
                    raise InputError(
                        f"{self.name} gives {self.term(point)} = {short_repr(value)}, outside its triangle; "
                        "narrow the range of that equation, or give the other entries of that row and column"
                    )

    def _points_beside_the_edges(self) -> Iterator[Point]:
        """Yield some points just outside, near the apex and beyond the corner."""
        far, _ = self.point_beyond(self.corner)
        first_column = -self.left.constant
        for n in sorted({start + j for start in (self.first_row - 2, far) for j in range(_ROWS_BESIDE)}):
            columns = [*range(first_column - 2, first_column + (_ROWS_BESIDE if n < self.first_row else 0))]
            if self.right.of_k:
                last = self.right.at(n, 0) // -self.right.of_k
                columns += [last + 1, last + 2]
            yield from ((n, k) for k in columns)

    def _is_stated_at(self, rule: EntryRule, point: Point) -> bool:
        """Whether a range holds a point. Where it has no bound on one side, the edge there ends it."""
        left, right = self.depths(point)
        if left < 0 and not any(form.of_k > 0 for form in rule.region):
            return False
        if right < 0 and self.right.of_k and not any(form.of_k < 0 for form in rule.region):
            return False
        if point[0] < self.first_row and not any(form.of_n > 0 for form in rule.region):
            return False
        return rule.holds_at(point)

    def _value_by(self, rule: EntryRule, point: Point) -> fmpq:
        reads = (read.coefficient * self.entry(read.at(point)) for read in rule.reads)
        return sum(reads, self._rest_at(rule, point))

    def _applying(self, point: Point) -> list[EntryRule]:
        rules = [rule for rule in self.rules if rule.holds_at(point)]
        best = min((rule.rank for rule in rules), default=None)
        return [rule for rule in rules if rule.rank == best]

    def rules_at(self, point: Point) -> list[EntryRule]:
        """Return the rules that give an entry: the most specific, and all that are binding.

        One that reads outside yields to one that does not.
        """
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
        inner = [rule for rule in rules if self._reads_inside(rule, point)] or rules
        binding = [rule for rule in self._binding if rule.holds_at(point) and self._reads_inside(rule, point)]
        return inner + [rule for rule in binding if rule.rank != rules[0].rank]

    def _reads_inside(self, rule: EntryRule, point: Point) -> bool:
        return all(read.at(point) in self and read.at(point) < point for read in rule.reads)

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
        values = {self._value_by(rule, point) for rule in rules}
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
