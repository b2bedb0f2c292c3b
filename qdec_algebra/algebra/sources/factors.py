"""The words that avoid a finite set of factors, counted by an automaton."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping

from flint import fmpq, fmpz_poly

from ... import limits
from ...arithmetic.polynomials import monomial
from ...arithmetic.quotients import PolyFraction, rescale_variable
from ...errors import InputError, short_repr
from ...kernels.circuits import Circuit, Signal, total
from ...kernels.division import sparse
from ...kernels.terms import CircuitTerms
from ...support.arguments import listed
from .closure import least_common_multiple
from .clusters import avoiding_by_clusters
from .guessing import of_bounded_degree

# Measured: k patterns with s letters in all are faster by clusters if k^3 is below this multiple of s.
_CLUSTER_RATIO = 30
_FEW_STATES = 60

#: For each state, the state after each letter, or None where a factor would end. State 0 is the start.
Automaton = list[list[int | None]]


def avoiding_series(patterns: object, weights: Mapping[Hashable, PolyFraction]) -> PolyFraction:
    """Return the total weight of the words that have none of the patterns as a factor."""
    for letter, (numerator, _) in weights.items():
        if numerator[0]:
            raise InputError(
                f"the weight of the letter {short_repr(letter)} has a constant term, so there would be "
                "infinitely many "
                "words of one size; give weights such as x or x^2"
            )
    spelled = _spelled(patterns, list(weights))
    if [] in spelled:
        return fmpz_poly([]), fmpz_poly([1])
    sizes = [
        numerator.degree()
        for numerator, denominator in weights.values()
        if numerator and denominator.is_one()
    ]
    are_powers = [numerator for numerator, _ in weights.values()] == list(map(monomial, sizes))
    states = sum(map(len, spelled))
    if are_powers and states > _FEW_STATES and len(spelled) ** 3 < _CLUSTER_RATIO * states:
        limits.require_memory(states * states * len(spelled) // 800, f"patterns of {states} letters")
        return avoiding_by_clusters(spelled, sizes)
    automaton = _minimised(_automaton(spelled, len(weights)))
    return _weighted_series(automaton, list(weights.values()))


def letters_of(alphabet: object) -> list[Hashable]:
    """Return the letters of an alphabet. In text, commas, semicolons and spaces only separate them."""
    given = alphabet
    if isinstance(alphabet, str) and len(parts := re.split(r"[\s,;]+", alphabet.strip())) > 1 and all(parts):
        if max(map(len, parts)) > 1:
            raise InputError(
                f"the alphabet {short_repr(alphabet)} has a letter of several characters; "
                "give one character for "
                "each, or in Python a list"
            )
        given = parts
    letters = listed(given, "the alphabet") if isinstance(given, Iterable) else [[]]
    if not all(isinstance(letter, Hashable) for letter in letters) or len(set(letters)) < len(letters):
        raise InputError(f"the alphabet is {short_repr(alphabet)}; give distinct letters, such as 'abc'")
    return letters


def _spelled(patterns: object, letters: list[Hashable]) -> list[list[int]]:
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
                    f"the pattern {short_repr(pattern)} holds {short_repr(letter)}, which is not in the "
                    "alphabet "
                    f"{short_repr(letters)}; add it there, or give a pattern of longer names as a list"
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
    return [[number.get(following) for following in moves[state]] for state in order]


def _minimised(automaton: Automaton) -> Automaton:
    """Merge the states that allow the same words, by Moore's refinement."""
    group = [0] * len(automaton)
    count = 1
    while True:
        rows = [tuple(None if state is None else group[state] for state in row) for row in automaton]
        numbers: dict[tuple[int, tuple[int | None, ...]], int] = {}
        group = [numbers.setdefault(key, len(numbers)) for key in zip(group, rows)]
        if len(numbers) == count:
            return [list(row) for _, row in numbers]
        count = len(numbers)


def _weighted_series(automaton: Automaton, weights: list[PolyFraction]) -> PolyFraction:
    """Solve S = 1 + (sum over the letters of weight * next S), for the words S that may follow each state."""
    common = least_common_multiple(q for _, q in weights)
    # With scale * x for x and the constant term divided out, all coefficients are integers.
    scale = common[0]

    def whole(poly: fmpz_poly) -> fmpz_poly:
        return poly(fmpz_poly([0, scale])) / scale

    numerators = [whole(p * (common / q)) for p, q in weights]
    denominator = whole(common)
    circuit = Circuit()
    words = [circuit.unknown() for _ in automaton]
    degree = 0
    for own, row in zip(words, automaton):
        by_state: dict[int, fmpz_poly] = defaultdict(fmpz_poly)
        for state, numerator in zip(row, numerators):
            if state is not None:
                by_state[state] = by_state[state] + numerator
        longer: Signal = total(sparse(poly) * words[state] for state, poly in by_state.items())
        circuit.define(own, sparse(denominator) * circuit.one + sparse(1 - denominator) * own + longer)
        # By Cramer's rule, the degrees of the solution are at most the sum of those of the rows.
        degree += max(poly.degree() for poly in (denominator, *by_state.values()))
    limits.require_at_most(
        degree, "SYSTEM_DEGREE", "the degree of the automaton's system", "give fewer patterns"
    )

    def first_terms(count: int) -> list[fmpq]:
        return list(map(fmpq, CircuitTerms(circuit, words[0], count).integers()))

    return rescale_variable(of_bounded_degree(first_terms, degree), scale)
