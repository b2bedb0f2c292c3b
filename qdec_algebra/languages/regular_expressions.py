"""A regular expression as a deterministic automaton.

Python's own parser reads it, so that it means what it means to ``re.fullmatch``. The libraries that go on to
an automaton cannot be stopped when it grows too large, so Glushkov's construction is done here.
"""

import re
from collections.abc import Hashable, Iterator
from re import _constants as codes  # type: ignore[attr-defined]
from re import _parser  # type: ignore[attr-defined]
from typing import Any, NamedTuple, TypeAlias

from flint import fmpz_poly

from .. import limits
from ..arithmetic.quotients import PolyFraction
from ..errors import InputError, short_repr
from ..support.arguments import choice
from ..support.cautions import caution
from .automata import Automaton, weighted_series
from .textbook_syntax import SYNTAXES, from_textbook, looks_like_a_textbook

#: A list of pairs (operation, argument), as Python's parser gives it.
_Pattern: TypeAlias = Any
_ONE_LETTER = (codes.LITERAL, codes.NOT_LITERAL, codes.ANY, codes.IN)
_CATEGORIES = {"DIGIT": r"\d", "WORD": r"\w", "SPACE": r"\s"}


class _Fragment(NamedTuple):
    """The positions at which a match may start and end, as bits, and whether it may be empty."""

    first: int
    last: int
    may_be_empty: bool


_EMPTY = _Fragment(0, 0, True)


def regex_series(pattern: object, alphabet: list[Hashable] | None, syntax: str) -> PolyFraction:
    """Return the series of the words that match, by length."""
    if choice(syntax, "the syntax", SYNTAXES) == "textbook":
        pattern = from_textbook(pattern, alphabet or ())
    elif looks_like_a_textbook(pattern):
        caution(
            f"the pattern {short_repr(pattern)} is read as in Python, where + repeats and | is the union; "
            "if it comes from a textbook, add syntax='textbook'"
        )
    expression = _Positions(pattern)
    letters = expression.named_letters() if alphabet is None else list(map(str, alphabet))
    if any(len(letter) != 1 for letter in letters):
        raise InputError(f"the alphabet is {short_repr(alphabet)}; give letters of one character each")
    if len(set(letters)) < len(letters):
        raise InputError(f"the alphabet {short_repr(alphabet)} spells one letter twice; give each once")
    weights = [(fmpz_poly([0, 1]), fmpz_poly([1]))] * len(letters)
    return weighted_series(expression.automaton(letters), weights)


class _Positions:
    """Each position is one occurrence of a letter or a class in the pattern. Position 0 stands before all."""

    def __init__(self, pattern: object) -> None:
        self._name = f"the pattern {short_repr(pattern)}"
        flags = 0
        if isinstance(pattern, re.Pattern):
            flags = pattern.flags
            pattern = pattern.pattern
        if not isinstance(pattern, str):
            raise InputError(f"{self._name} is not text; give a regular expression such as '(0|10)*1?'")
        self._classes: list[_Pattern] = [None]
        self._follow = [0]
        try:
            parsed = _parser.parse(pattern, flags)
            self._require_plain(parsed.state.flags)
            whole = self._concatenated(_Fragment(1, 1, False), self._sequence(parsed, True, True))
        except (re.error, OverflowError, RecursionError) as error:
            raise InputError(
                f"cannot read {self._name}: {error}; give it in the syntax of Python's re"
            ) from None
        self._last = whole.last

    def named_letters(self) -> list[str]:
        """Return the letters that the pattern names, alone, in a range or as a digit."""
        found: set[str] = set()
        for operation, argument in self._classes[1:]:
            for kind, value in argument if operation is codes.IN else [(operation, argument)]:
                if kind in (codes.LITERAL, codes.NOT_LITERAL):
                    found.add(chr(value))
                elif kind is codes.RANGE:
                    found.update(map(chr, range(value[0], value[1] + 1)))
                elif value is codes.CATEGORY_DIGIT:
                    found.update("0123456789")
                elif kind is codes.CATEGORY:
                    raise InputError(f"{self._name} has a class that names no letters; give the alphabet too")
        if not found and len(self._classes) > 1:
            raise InputError(f"{self._name} names no letter; give the alphabet too")
        return sorted(found)

    def automaton(self, letters: list[str]) -> Automaton:
        """Return the automaton whose states are the sets of positions at which the word so far may end."""
        for operation, argument in self._classes[1:]:
            if operation is codes.LITERAL and chr(argument) not in letters:
                raise InputError(
                    f"{self._name} holds {chr(argument)!r}, which is not in the alphabet "
                    f"{short_repr(letters)}; add it there"
                )
        limits.require_memory(
            100 * len(letters) * limits.AUTOMATON_STATES, f"an automaton on {len(letters)} letters"
        )
        matching = [
            sum(
                1 << k
                for k, letters_there in enumerate(self._classes)
                if k and _matches(letters_there, letter)
            )
            for letter in letters
        ]
        states = [1]
        numbers = {1: 0}
        moves = []
        for state in states:  # the list grows as it is read
            following = 0
            for position in _members(state):
                following |= self._follow[position]
            targets = [following & positions for positions in matching]
            for target in filter(None, targets):
                if numbers.setdefault(target, len(states)) == len(states):
                    states.append(target)
            self._require_few(len(states))
            moves.append(list(map(numbers.get, targets)))
        return Automaton(moves, [bool(state & self._last) for state in states])

    def _require_few(self, states: int) -> None:
        limits.require_at_most(
            states, "AUTOMATON_STATES", f"the number of states so far for {self._name}", "use a simpler one"
        )

    def _require_plain(self, flags: int) -> None:
        if flags & ~(re.UNICODE | re.VERBOSE):
            raise InputError(f"{self._name} has a flag; write out what it stands for")

    def _link(self, last: int, first: int) -> None:
        for position in _members(last):
            self._follow[position] |= first

    def _concatenated(self, a: _Fragment, b: _Fragment) -> _Fragment:
        self._link(a.last, b.first)
        first = a.first | (b.first if a.may_be_empty else 0)
        return _Fragment(first, b.last | (a.last if b.may_be_empty else 0), a.may_be_empty and b.may_be_empty)

    def _sequence(self, items: _Pattern, opens: bool, closes: bool) -> _Fragment:
        """``opens`` and ``closes`` say whether it starts and ends the pattern, as ^ and $ must."""
        result = _EMPTY
        for k, (operation, argument) in enumerate(items):
            fragment = self._item(operation, argument, opens and k == 0, closes and k == len(items) - 1)
            result = self._concatenated(result, fragment)
        return result

    def _item(self, operation: object, argument: _Pattern, opens: bool, closes: bool) -> _Fragment:
        if operation in _ONE_LETTER:
            position = 1 << len(self._classes)
            self._classes.append((operation, argument))
            self._follow.append(0)
            self._require_few(len(self._classes) // 4)
            return _Fragment(position, position, False)
        if operation is codes.SUBPATTERN:
            self._require_plain(argument[1] | argument[2])
            return self._sequence(argument[3], opens, closes)
        if operation is codes.BRANCH:
            options = [self._sequence(option, opens, closes) for option in argument[1]]
            first, last, empty = map(sum, zip(*options))  # their positions are disjoint
            return _Fragment(first, last, bool(empty))
        if operation in (codes.MAX_REPEAT, codes.MIN_REPEAT):
            return self._repeated(*argument)
        if opens and argument in (codes.AT_BEGINNING, codes.AT_BEGINNING_STRING) and operation is codes.AT:
            return _EMPTY
        if closes and argument in (codes.AT_END, codes.AT_END_STRING) and operation is codes.AT:
            return _EMPTY
        if operation in (codes.GROUPREF, codes.GROUPREF_EXISTS):
            raise InputError(
                f"{self._name} refers back to a group, and so is not regular; write it without that"
            )
        raise InputError(
            f"{self._name} has a lookaround, an inner anchor or a possessive part; "
            f"write it with | * + ? and {{m,n}}"
        )

    def _repeated(self, least: int, most: int, items: _Pattern) -> _Fragment:
        is_open = most is codes.MAXREPEAT
        copies = max(least, 1) if is_open else most
        self._require_few(copies // 4)
        result = _EMPTY
        for k in range(copies):
            copy = self._sequence(items, False, False)
            if is_open and k == 0:
                self._link(copy.last, copy.first)
            # From the right: each copy past the least number is optional, with all that follows it.
            result = self._concatenated(copy, result)
            if copies - k > least:
                result = result._replace(may_be_empty=True)
        return result


def _members(positions: int) -> Iterator[int]:
    while positions:
        position = positions.bit_length() - 1
        yield position
        positions ^= 1 << position


def _matches(item: _Pattern, letter: str) -> bool:
    operation, argument = item
    if operation is codes.ANY:
        return letter != "\n"
    if operation in (codes.LITERAL, codes.NOT_LITERAL):
        return bool(ord(letter) == argument) == (operation is codes.LITERAL)
    if operation is codes.RANGE:
        return bool(argument[0] <= ord(letter) <= argument[1])
    if operation is codes.CATEGORY:
        *words, kind = str(argument).split("_")
        return bool(re.fullmatch(_CATEGORIES[kind], letter)) != ("NOT" in words)
    is_negated = argument[0][0] is codes.NEGATE
    return any(_matches(item, letter) for item in argument[is_negated:]) != is_negated
