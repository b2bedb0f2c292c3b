"""Which equations each range of a text belongs to.

A range belongs to the equation before it in its sentence, and else to one after it. Where a reader could
take it either way, there are several readings.
"""

from dataclasses import dataclass, field, replace
from itertools import product
from typing import NoReturn

from ....errors import InputError, short_repr
from ...trees import Name
from ..tokens import Token
from .equations import Clause, Comparison, Condition, Every, letters_in

#: The joints that stand for a line break, and for a wide space.
NEW_LINE, WIDE_SPACE = "\n", "&"
#: The words that say "where nothing else gives the term".
DEFAULT_WORDS = {"otherwise", "else"}


@dataclass
class Item:
    """An equation, or else a range, with the signs and words before it."""

    start: Token
    joints: set[str]
    clause: Clause | None = None
    #: The conditions of each phrase in a range, and the joints between those.
    phrases: list[list[Condition]] = field(default_factory=list)
    links: set[str] = field(default_factory=set)

    @property
    def opens_a_sentence(self) -> bool:
        if self.joints & {";", ".", *DEFAULT_WORDS}:
            return True
        return NEW_LINE in self.joints and not self.joints & {",", ":"}

    def alternatives(self) -> list[list[Condition]]:
        """Return lists of conditions. The range is where all those of one list hold."""
        if "or" in self.links:
            return self.phrases
        return [[condition for phrase in self.phrases for condition in phrase]]

    def letters(self) -> set[str]:
        return {letter for phrase in self.phrases for letter in letters_in(*phrase)}


class Scopes:
    """Gives each range among the ``items`` of a ``text`` to its equations."""

    def __init__(self, items: list[Item], text: str) -> None:
        self._items = items
        self._text = text
        self._clauses = {place: item.clause for place, item in enumerate(items) if item.clause}
        self._ranges = [place for place in range(len(items)) if place not in self._clauses]
        self._indices = {
            place: clause.index_letters() for place, clause in self._clauses.items() if self._ranges
        }
        self._all_indices = set().union(*self._indices.values())

    def readings(self) -> list[list[Clause]]:
        """Return the clauses in each reading, the likeliest first."""
        choices = []
        for looks_ahead, reaches_far in product((False, True), repeat=2):
            owners = {place: self._owners(place, looks_ahead, reaches_far) for place in self._ranges}
            if owners not in choices:
                choices.append(owners)
        return [_with_a_shared_range(self._with_ranges(owners)) for owners in choices]

    def _letters(self, place: int) -> set[str]:
        """Any letter of a range that is in no index is a parameter."""
        return self._items[place].letters() & self._all_indices

    def _owners(self, place: int, looks_ahead: bool, reaches_far: bool) -> list[int]:
        """Return the places of the equations that have a range.

        One that could end an equation or open the next does the second if it ``looks_ahead``. One that opens
        an equation holds for the rest of the sentence too if it ``reaches_far``.
        """
        letters = self._letters(place)
        fitting = [k for k, indices in self._indices.items() if letters and letters <= indices]
        sentence = self._sentence(place)
        previous = [k for k in self._clauses if sentence.start <= k < place][-1:]
        later = [k for k in fitting if place < k < sentence.stop]
        if (
            previous
            and previous[0] in fitting
            and not (later and self._leads(place, looks_ahead and later[0] == place + 1))
        ):
            return previous
        if later:
            return later if reaches_far else later[:1]
        # It stands in a sentence without its equation, as after a semicolon or on a line of its own.
        before = max((k for k in self._clauses if k < place), default=None)
        neighbours = [k for k in fitting if k in (before, place + 1)]
        if looks_ahead and len(neighbours) == 2 and not self._has_its_own_range(place + 1):
            return [place + 1]
        if neighbours or len(fitting) == 1:
            return (neighbours or fitting)[:1]
        refuse_range(self._items[place], self._text)

    def _sentence(self, place: int) -> range:
        starts = [k for k, item in enumerate(self._items) if k == 0 or item.opens_a_sentence]
        return range(
            max(k for k in starts if k <= place), min([k for k in starts if k > place] + [len(self._items)])
        )

    def _leads(self, place: int, looks_ahead: bool) -> bool:
        """Whether a range opens what follows it. Between two commas, it may or may not."""
        before, after = self._items[place].joints, self._items[place + 1].joints
        if not after or after & {":", "then", "have"}:
            return True
        is_between_commas = "," in before and after == {","}
        return looks_ahead and is_between_commas and not self._has_its_own_range(place + 1)

    def _has_its_own_range(self, place: int) -> bool:
        """Whether the equation after a range has "otherwise", or another range of those letters."""
        if self._clauses[place].is_default:
            return True
        return place + 1 in self._ranges and self._letters(place + 1) == self._letters(place - 1)

    def _with_ranges(self, owners: dict[int, list[int]]) -> list[Clause]:
        """Return each equation once for each alternative of its range."""
        clauses = []
        for place, clause in self._clauses.items():
            ranges = [self._items[k].alternatives() for k in self._ranges if place in owners[k]]
            for chosen in product(*ranges):
                conditions = tuple(condition for part in chosen for condition in part)
                require_a_lower_end(conditions, self._text)
                clauses.append(replace(clause, conditions=conditions))
        return clauses


def refuse_range(item: Item, text: str) -> NoReturn:
    """Raise the error for a range that has no equation."""
    raise InputError(
        f"cannot tell what the range at character {item.start.start + 1} of {short_repr(text)} belongs to; "
        "put each range straight after an equation that has its letters, and none after a generating function"
    )


def require_a_lower_end(conditions: tuple[Condition, ...], text: str) -> None:
    """Refuse "for all integers n" alone."""
    bounded = [condition.left for condition in conditions if isinstance(condition, Comparison)]
    for condition in conditions:
        if isinstance(condition, Every) and condition.says_integer and Name(condition.letter) not in bounded:
            raise InputError(
                f"the range in {short_repr(text)} takes in the negative integers too; "
                f"add a lower end such as {condition.letter} >= 0"
            )


def _with_a_shared_range(clauses: list[Clause]) -> list[Clause]:
    """In "a(n) = ... if n is odd, ... if n is even, for n > 1", the lower end is that of every case."""
    ranges = {tuple(clause.comparisons()) for clause in clauses} - {()}
    if len(ranges) != 1 or not any(clause.is_a_case() and clause.comparisons() for clause in clauses):
        return clauses
    bound, *others = ranges.pop()
    if others or bound.sign == "=" or not isinstance(bound.left, Name):
        return clauses
    shared = []
    for clause in clauses:
        takes_it = (clause.is_a_case() or clause.is_default) and bound.left.name in clause.index_letters()
        if takes_it and not clause.comparisons():
            clause = replace(clause, conditions=(*clause.conditions, bound))
        shared.append(clause)
    return shared
