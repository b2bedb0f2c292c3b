"""The edges of a triangle, as its text names them. Where it names none, it is 0 <= k <= n."""

from fractions import Fraction
from typing import NamedTuple

from ...notation.reading.texts.equations import Shape
from ...notation.trees import number
from ..linear_forms import ONE, ZERO, K, LinearForm, N
from .entry_rules import EntryRule

_DIAGONAL = N.less(K)


class Edges(NamedTuple):
    """The distances from a column and from a line. For a square array, that line is the row 0."""

    left: LinearForm
    right: LinearForm
    #: No row above this one belongs to it.
    top: int = 0


def edges_of(rules: list[EntryRule], shape: Shape | None) -> Edges:
    """Return the edges for some rules, and for what a heading calls the array."""
    left = K.plus(ONE, -_first_column(rules))
    regions = [rule for rule in rules if rule.dimension == 2]
    rows = [rule for rule in rules if _is_a_whole_row(rule)]
    # A rule that reads beyond the diagonal needs longer rows, whatever the heading says.
    stays_inside = all(_DIAGONAL.at(*read.at((0, 0))) <= 0 for rule in regions for read in rule.reads)
    is_a_triangle = shape == "triangle" and stays_inside
    ends_of_zeros = [ZERO.less(ONE).less(form) for rule in regions if rule.is_zero for form in rule.region]
    ends_of_zeros = list(filter(_ends_the_rows, ends_of_zeros))
    ends_of_ranges = [end for rule in rules if (end := _end_of_its_rows(rule))]

    if any(not row.is_zero for row in rows) and not ends_of_zeros and not is_a_triangle:
        return Edges(left, N, _first_row(rules, rows))
    if ends_of_ranges:
        right = max(ends_of_ranges, key=_steepness)
        if not _is_whole_within(right, rules):
            right = _through_the_origin(right)
        return Edges(left, right)
    if ends_of_zeros:
        return Edges(left, _through_the_origin(min(ends_of_zeros, key=_steepness)))
    if shape == "square" or not is_a_triangle and (rows or any(map(_adds_to_endless_rows, regions))):
        return Edges(left, N, _first_row(rules, rows))
    # A row such as T(0,k) for k = 0..2 may reach past the diagonal.
    overhangs = [k - n for rule in rules if _is_in_one_row(rule) and not rule.is_zero for n, k in rule.ends()]
    return Edges(left, _DIAGONAL.plus(ONE, max([0, *overhangs])))


def _ends_the_rows(form: LinearForm) -> bool:
    return form.of_k < 0 < form.of_n


def _steepness(bound: LinearForm) -> tuple[Fraction, int]:
    return Fraction(bound.of_n, -bound.of_k), bound.constant


def _end_of_its_rows(rule: EntryRule) -> LinearForm | None:
    """Return the innermost line such as k = 2n up to which a rule gives entries."""
    if rule.dimension == 0 or rule.dimension == 2 and rule.is_zero:
        return None
    return min(filter(_ends_the_rows, rule.region), key=_steepness, default=None)


def _is_whole_within(right: LinearForm, rules: list[EntryRule]) -> bool:
    """Whether no rule reaches past an edge such as k = n - 1, or leaves it open where it starts."""
    for rule in rules:
        if rule.dimension == 2 and _end_of_its_rows(rule) is None:
            return False
        if rule.dimension < 2 and min((right.at(*end) for end in rule.ends()), default=-1) < 0:
            return False
    return True


def _through_the_origin(right: LinearForm) -> LinearForm:
    """A rule for k < n alone does not say that there is no diagonal."""
    return right._replace(constant=max(right.constant, 0))


def _is_in_one_row(rule: EntryRule) -> bool:
    return rule.dimension == 1 and all(form.of_k == 0 for form in rule.equalities)


def _is_a_whole_row(rule: EntryRule) -> bool:
    return _is_in_one_row(rule) and not any(form.of_k < 0 for form in rule.region)


def _adds_to_endless_rows(rule: EntryRule) -> bool:
    """Whether a rule with an inhomogeneous term is stated for all k from some column on."""
    slopes = [form.of_k for form in rule.region if form.of_k]
    return bool(slopes) and min(slopes) > 0 and not rule.is_zero and rule.rest != number(0)


def _first_column(rules: list[EntryRule]) -> int:
    """Return the least column that is given by itself, or at which a range starts."""
    starts = []
    is_named = False  # a rule for k >= 1 alone does not say that there is no column 0
    for rule in rules:
        start = max((-form.constant for form in rule.region if form[:2] == K[:2]), default=-1)
        if start >= 0 and (rule.dimension < 2 or not rule.is_zero):
            starts.append(start)
            is_named |= rule.dimension < 2
        if not rule.is_zero:
            starts += [k for _, k in rule.ends() if k >= 0]
    return min(starts) if is_named else 0


def _first_row(rules: list[EntryRule], rows: list[EntryRule]) -> int:
    """Return the least row of a square array that is given by itself, or in which a range starts."""
    if not rows or any(rule.dimension == 2 and not rule.reads and not rule.is_zero for rule in rules):
        return 0
    starts = [-row.equalities[-1].constant for row in rows]
    starts += [n for rule in rules for n, _ in rule.ends()]
    return max(min(starts), 0)
