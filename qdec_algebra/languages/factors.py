"""The words that avoid a finite set of factors, and all words by the occurrences of those."""

import re
from collections.abc import Collection, Hashable, Iterable, Mapping

from flint import fmpz_poly

from .. import limits
from ..arithmetic.bivariate import BivariateFraction, Y
from ..arithmetic.fields import UnivariateFraction
from ..arithmetic.quotients import PolyFraction
from ..errors import InputError, short_repr
from ..support.arguments import listed
from ..support.cautions import caution
from .automata import Automaton, require_sizes, weighted_series
from .clusters import cluster_series, sizes_of

# Measured: k patterns with s letters in all are faster by clusters if k^3 is below this multiple of s.
_CLUSTER_RATIO = 30
_FEW_STATES = 60
_RANGE = re.compile(r"(\w) *([-–—−…]) *(?=(\w))")


def avoiding_series(patterns: object, weights: Mapping[Hashable, PolyFraction]) -> PolyFraction:
    """Return the total weight of the words that have none of the patterns as a factor."""
    require_sizes(weights)
    spelled = spelled_patterns(patterns, list(weights))
    if [] in spelled:
        return fmpz_poly([]), fmpz_poly([1])
    states = sum(map(len, spelled))
    has_few_patterns = states > _FEW_STATES and len(spelled) ** 3 < _CLUSTER_RATIO * states
    if has_few_patterns and sizes_of(list(weights.values())) is not None:
        limits.require_memory(states * states * len(spelled) // 800, f"patterns of {states} letters")
        words = _as_words(spelled)
        minimal = [word for word in words if not any(other in word for other in words if other != word)]
        return cluster_series(minimal, list(weights.values()), UnivariateFraction.of(0)).pair
    automaton = _automaton(spelled, len(weights))
    return weighted_series(automaton, list(weights.values()))


def occurrence_series(patterns: object, weights: Mapping[Hashable, PolyFraction]) -> BivariateFraction:
    """Return the total weight of all words, with a factor y for each occurrence."""
    require_sizes(weights)
    words = _as_words(spelled_patterns(patterns, list(weights)))
    if "" in words:
        raise InputError("a pattern is empty, and would occur between any two letters; leave it out")
    limits.require_at_most(len(words), "SYSTEM_SIZE", "the number of patterns", "give fewer")
    limits.require_at_most(sum(map(len, words)), "BIVARIATE_DEGREE", "the patterns' length", "shorten them")
    return cluster_series(words, list(weights.values()), Y)


def _as_words(spelled: list[list[int]]) -> list[str]:
    return sorted({"".join(map(chr, pattern)) for pattern in spelled})


def letters_of(alphabet: object, patterns: object = ()) -> list[Hashable]:
    """Return the letters of an alphabet. In text, commas, semicolons and spaces only separate them.

    A sign that stands in one of the ``patterns`` is known to be a letter.
    """
    given = alphabet
    if isinstance(alphabet, str):
        words = patterns if isinstance(patterns, Collection) else ()
        _require_one_reading(alphabet, "".join(word for word in words if isinstance(word, str)))
    if isinstance(alphabet, str) and len(parts := re.split(r"[\s,;]+", alphabet.strip())) > 1 and all(parts):
        if max(map(len, parts)) > 1:
            raise InputError(
                f"the alphabet {short_repr(alphabet)} has a letter of several characters; "
                "give one character for each, or in Python a list"
            )
        given = parts
    letters = listed(given, "the alphabet") if isinstance(given, Iterable) else [[]]
    if not all(isinstance(letter, Hashable) for letter in letters) or len(set(letters)) < len(letters):
        raise InputError(f"the alphabet is {short_repr(alphabet)}; give distinct letters, such as 'abc'")
    return letters


def _require_one_reading(alphabet: str, known_letters: str) -> None:
    """Refuse a range such as 0-9, and warn of brackets as in [01]."""
    for match in _RANGE.finditer(alphabet):
        first, dash, last = match.groups()
        is_of_one_kind = (first.isdigit(), first.isupper()) == (last.isdigit(), last.isupper())
        if first < last and is_of_one_kind and dash not in known_letters:
            run = "".join(map(chr, range(ord(first), ord(last) + 1)))
            raise InputError(
                f"the alphabet {short_repr(alphabet)} has two readings; write {short_repr(run)} for the "
                f"range, or {short_repr(','.join(match.groups()))} for the three letters"
            )
    if re.fullmatch(r"\[\w{2,}\]|\{\w{2,}\}", alphabet) and alphabet[0] not in known_letters:
        caution(f"the brackets in the alphabet {short_repr(alphabet)} count as letters; else leave them out")


def spelled_patterns(patterns: object, letters: list[Hashable]) -> list[list[int]]:
    """Return each pattern as the numbers of its letters."""
    numbers = {letter: k for k, letter in enumerate(letters)}
    numbers = {str(letter): k for letter, k in numbers.items()} | numbers
    if isinstance(patterns, str):
        patterns = [patterns]
    if not isinstance(patterns, Iterable):
        raise InputError(
            f"the patterns are {short_repr(patterns)}; give a list of words, such as ['111', '010']"
        )
    spelled = []
    for pattern in patterns:
        if not isinstance(pattern, Iterable):
            raise InputError(
                f"the pattern {short_repr(pattern)} is not a word; give text such as '010', or a list"
            )
        word = []
        for letter in pattern:
            key = letter if isinstance(letter, Hashable) and letter in numbers else str(letter)
            if key not in numbers:
                raise InputError(
                    f"the pattern {short_repr(pattern)} holds {short_repr(letter)}, "
                    f"which is not in the alphabet {short_repr(letters)}; "
                    "add it there, or give a pattern of longer names as a list"
                )
            word.append(numbers[key])
        spelled.append(word)
    return spelled


def _automaton(patterns: list[list[int]], letters: int) -> Automaton:
    """Return the Aho-Corasick automaton: a state is the longest end of the word that begins a pattern."""
    limits.require_memory(
        100 * letters * sum(map(len, patterns)), f"an automaton for {len(patterns)} patterns"
    )
    children: list[dict[int, int]] = [{}]
    forbidden = set()
    for pattern in patterns:
        state = 0
        for letter in pattern:
            if letter not in children[state]:
                children[state][letter] = len(children)
                children.append({})
            state = children[state][letter]
        forbidden.add(state)
    moves: dict[int, list[int]] = {}
    waiting = [(0, 0)]
    for state, shorter in waiting:  # by rising length; ``shorter`` is the longest proper end that is a state
        fallback = moves[shorter] if state else [0] * letters
        moves[state] = [children[state].get(letter, fallback[letter]) for letter in range(letters)]
        for letter, child in children[state].items():
            if fallback[letter] in forbidden:
                forbidden.add(child)
            waiting.append((child, fallback[letter]))
    order = [0]
    number = {0: 0}
    for state in order:
        for following in moves[state]:
            if following not in forbidden and following not in number:
                number[following] = len(order)
                order.append(following)
    return Automaton(
        [[number.get(following) for following in moves[state]] for state in order], [True] * len(order)
    )
