"""The series F of a triangle that a rule gives.

Let Q be the polynomial of the rule. Inside the triangle, Q F is the rule's inhomogeneous term. Along the
edges it is made of the lines that follow them, which are C-finite. So each of the two directions has a
denominator, and F times Q and those two is a polynomial. The entries near the apex give its coefficients.
"""

from contextlib import suppress
from typing import NamedTuple

from flint import fmpq, fmpz_poly

from ...arithmetic.bivariate import BivariateFraction, from_monomials, monomials
from ...arithmetic.fields import UnivariateFraction
from ...errors import InputError
from ...notation.reading.texts.equations import Statement
from ...notation.trees import Negative, Sum, Tree, substituted
from ..formulas import closure
from ..formulas.separated_letters import Separation, product_of
from ..formulas.term_formulas import TermFormula
from ..linear_forms import LinearForm
from ..recurrences.coefficients import Coefficient
from ..recurrences.early_terms import Initial
from ..recurrences.recurrence_rules import RecurrenceRule
from ..recurrences.solver import Solver
from ..refusals import agreed, ambiguous_bracket
from ..solution_checks import CHECKED_INDICES, failed_check
from ..systems import require_few
from ..witness import Inconclusive, Witness, sign_of
from .edges import edges_of
from .entries import entry_reader
from .entry_rules import EntryRule, Point, entry_rules
from .triangle import DOWN, Depths, Triangle

# An entry of a later row costs too much to be checked.
_FURTHEST_ROW = 200
_NOT_RATIONAL = (
    "such a triangle is seldom rational; if its rows are longer, give a range such as 0 <= k <= 2n, "
    "or a first row such as T(0,k) = 0 for k > 0"
)


def array_series(statement: Statement, name: str) -> BivariateFraction:
    """Return the series of a triangle. ``name`` stands for its statement in messages."""
    return agreed(statement, lambda reading: _series(reading, name), name)


class _Denominator(NamedTuple):
    """What makes the entries along one direction end, if they are at least so far from the other edge."""

    poly: fmpz_poly
    depth: int


def _series(statement: Statement, name: str) -> BivariateFraction:
    rules, letters = entry_rules(statement, name)
    triangle = Triangle(rules, letters, edges_of(rules, statement.shape), name)
    inside = triangle.point_beyond(triangle.corner)
    rule, *others = triangle.rules_at(inside)
    if any(other.sides != rule.sides for other in others):
        raise InputError(f"{name} has two rules for {triangle.term(inside)} and beyond; give one")
    lags = _lags(rule, triangle)
    triangle.require_nothing_stated_outside()
    denominator = BivariateFraction.polynomial({(0, 0): 1} | {lag: -c for lag, c in lags.items()})
    of_the_lines = _Lines(triangle).denominators()
    p = triangle.right.of_n
    reaches = []
    for step, corner in ((triangle.along, triangle.corner.left), (DOWN, triangle.corner.right)):
        parts = [*of_the_lines[step], *_denominators_of_the_rest(rule, step, triangle)]
        poly = closure.least_common_multiple(part.poly for part in parts)
        denominator *= BivariateFraction.polynomial(
            {(j * step[0], j * step[1]): c for j, c in enumerate(poly.coeffs())}
        )
        reaches.append(max([corner, *(part.depth for part in parts)]) + p * poly.degree())
    # From the strip along an edge, a lag that is longer than its width reads only zeros.
    moves = [Depths(j, triangle.right.at(i, j) - triangle.right.constant) for i, j in lags]
    widest = Depths(
        max((move.left for move in moves if move.right < triangle.strips.right), default=0),
        max((move.right for move in moves if move.left < triangle.strips.left), default=0),
    )
    box = Depths(reaches[0] + widest.left + 1, reaches[1] + widest.right + 1)
    first_entries = {point: triangle.entry(point) for point in sorted(triangle.points_within(box))}
    product = BivariateFraction.polynomial(first_entries) * denominator
    kept = {point: c for point, c in monomials(product.numerator).items() if point in first_entries}
    f = BivariateFraction(from_monomials(kept), product.denominator) / denominator
    if statement.brackets and f.denominator(0, 0) != 1:
        raise ambiguous_bracket(name, statement.brackets[0])
    _check(f, triangle, box, statement.parameters)
    return f


def _lags(rule: EntryRule, triangle: Triangle) -> dict[Point, fmpq]:
    """Return the coefficient of each T(n - i, k - j) in the rule for the inside, under the key (i, j)."""
    n, k = triangle.letters
    lags = {}
    for read in rule.reads:
        if (read.row[:2], read.column[:2]) != ((1, 0), (0, 1)):
            raise InputError(
                f"{triangle.name} has a term whose indices are not {n} and {k} less a number; "
                "only a rule with constant shifts can be solved"
            )
        i, j = (-index for index in read.at((0, 0)))
        if j < 0 or triangle.right.at(i, j) < triangle.right.constant:
            term = f"{triangle.letter}({n}{-i:+},{k}{-j:+})".replace("+0", "")
            raise InputError(
                f"{triangle.name} has the term {term}, which lies further from an edge "
                f"than the entry that it gives; {_NOT_RATIONAL}"
            )
        lags[i, j] = read.coefficient
    return lags


def _denominators_of_the_rest(rule: EntryRule, step: Point, triangle: Triangle) -> list[_Denominator]:
    """Return those of the rule's inhomogeneous term, along each line in one direction."""
    n, k = triangle.letters
    formula = TermFormula(triangle.name, n)
    found = []
    for in_k, in_difference, in_n, binomials in Separation(k, formula).of(rule.rest):
        if binomials or in_difference and triangle.along[0] < triangle.along[1]:
            cause = "a formula that mixes its two indices"
            raise formula.refusal(rule.sides[1], cause, f"give products of a formula in {n} and one in {k}")
        factors = [
            (formula.sequence(product_of(in_n)), step[0]),
            (formula.in_letter(k, 0).sequence(product_of(in_k)), step[1]),
            (formula.sequence(product_of(in_difference)), max(step[0] - step[1], 0)),
        ]
        along = [
            closure.composed(f, closure.quasi_polynomial(fmpq(size).__mul__, 1, 1)) for f, size in factors
        ]
        depth = triangle.right.of_n * max(f.valid_from for f, _ in factors) + triangle.right.constant
        found.append(_Denominator(closure.product(along).denominator, depth))
    return found


class _Line(NamedTuple):
    """The points of the triangle from ``start`` on, by some ``step`` along an edge."""

    start: Point
    step: Point

    def at(self, m: int) -> Point:
        return self.start[0] + m * self.step[0], self.start[1] + m * self.step[1]

    @property
    def name(self) -> str:
        return f"the line from {self.start} by {self.step}"


class _Lines:
    """The lines in the strips along the edges, and those that they read, as a system of recurrences."""

    def __init__(self, triangle: Triangle) -> None:
        self._triangle = triangle
        strips = [(DOWN, triangle.strips.left), (triangle.along, triangle.strips.right)]
        require_few(range(sum(triangle.strips)))
        self._lines = [
            line for step, width in strips for depth in range(width) if (line := self._line(step, depth))
        ]

    def _line(self, step: Point, depth: int) -> _Line | None:
        """Return the line at that distance from the edge that it follows, or None if it lies outside."""
        triangle = self._triangle
        if depth < 0:
            return None
        if step == DOWN:
            return _Line(triangle.point_beyond(Depths(depth, 0)), step)
        (q, p), offset, first = step, triangle.right.constant, -triangle.left.constant
        for k in range(first, first + p * (triangle.first_row + abs(offset) + 2) if q else first + 1):
            n, rest = divmod(depth - offset + q * k, p)
            if not rest and (n, k) in triangle:
                return _Line((n, k), step)
        return None

    def denominators(self) -> dict[Point, list[_Denominator]]:
        """Return those of the lines in each direction."""
        triangle = self._triangle
        found: dict[Point, list[_Denominator]] = {DOWN: [], triangle.along: []}
        if not self._lines:
            return found
        far = 0
        rules = []
        for line in self._lines:  # the list grows as it is read
            require_few(self._lines)
            far = max(far, max(triangle.corner) + self._longest_reach(line))
            rules += [self._rule(line, rule) for rule in triangle.rules_at(line.at(far))]
        lags = [lag for rule in rules for _, lag in rule.coefficients]
        steady = max(far, max(triangle.corner) + max(lags))
        closure.require_order(len(self._lines) * (steady - min(lags)))
        initial = {
            line.name: Initial({m: triangle.entry(line.at(m)) for m in range(steady - min(lags))})
            for line in self._lines
        }
        rules = [rule._replace(stated=steady) for rule in rules]
        lines = {line.name: line for line in self._lines}
        solver = Solver(
            UnivariateFraction,
            rules,
            initial,
            triangle.name,
            term_name=lambda name, m: triangle.term(lines[name].at(m)),
        )
        series = solver.solve()
        for line in self._lines:
            f = series[line.name]
            depths = triangle.depths(line.at(len(f.numerator)))
            found[line.step].append(
                _Denominator(f.denominator, depths.right if line.step == DOWN else depths.left)
            )
        return found

    def _longest_reach(self, line: _Line) -> int:
        """Return a number of steps after which a line reads inside the triangle, if it ever does."""
        reach = 0
        for read in (read for rule in self._triangle.rules for read in rule.reads):
            first, second = (self._triangle.depths(read.at(line.at(m))) for m in (0, 1))
            if not any(later <= earlier < 0 for earlier, later in zip(first, second)):
                reach = max(reach, abs(read.row.constant) + abs(read.column.constant))
        return reach

    def _rule(self, line: _Line, rule: EntryRule) -> RecurrenceRule:
        triangle = self._triangle
        coefficients: dict[tuple[str, int], Coefficient] = {(line.name, 0): fmpq(1)}
        for read in rule.reads:
            first, second = read.at(line.at(0)), read.at(line.at(1))
            step = second[0] - first[0], second[1] - first[1]
            if step not in (DOWN, triangle.along):
                place = rule.target.where
                raise InputError(
                    f"{triangle.name} has an equation{place} with a term that follows no edge; "
                    "only a rule with constant shifts can be solved"
                )
            depths = triangle.depths(first)
            other = self._line(step, depths.left if step == DOWN else depths.right)
            if other is None:
                continue
            if other not in self._lines:
                self._lines.append(other)
            axis = 0 if step[0] else 1
            key = other.name, (other.start[axis] - first[axis]) // step[axis]
            coefficients[key] = coefficients.get(key, fmpq(0)) - read.coefficient
        row, column = (
            LinearForm(size, 0, start).tree(*triangle.letters) for size, start in zip(line.step, line.start)
        )
        rest = substituted(rule.rest, dict(zip(triangle.letters, (row, column))))
        formula = TermFormula(triangle.name, triangle.letters[0]).sequence(rest)
        order = max(lag for _, lag in coefficients)
        return RecurrenceRule(
            line.name, coefficients, [(fmpq(-1), formula)], 1, 0, order, len(coefficients) == 1
        )


def _check(f: BivariateFraction, triangle: Triangle, box: Depths, parameters: dict[str, Tree]) -> None:
    """Let the witness read the equations as typed, near the apex and beyond the entries that were used."""
    entry = entry_reader(f)
    witness = Witness(entry=entry)
    depths = [Depths(left, right) for left in (0, 1, box.left) for right in (0, 1, box.right)]
    near = triangle.points_within(Depths(CHECKED_INDICES, CHECKED_INDICES))
    for point in (*near, *map(triangle.point_beyond, depths)):
        for rule in triangle.rules_at(point) if max(point) <= _FURTHEST_ROW else []:
            letters = {letter: fmpq(form.at(*point)) for letter, form in rule.letters.items()}
            difference = Sum((rule.sides[0], Negative(rule.sides[1])))
            with suppress(Inconclusive):
                if sign_of(witness.value(difference, witness.with_parameters(letters, parameters))):
                    raise failed_check(triangle.name, triangle.term(point))
