"""The words that a deterministic automaton accepts, counted."""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from typing import NamedTuple

from flint import fmpq, fmpz_poly

from ... import limits
from ...arithmetic.quotients import PolyFraction, rescale_variable
from ...errors import InputError, short_repr
from ...kernels.circuits import Circuit, Signal, total
from ...kernels.division import sparse
from ...kernels.terms import CircuitTerms
from . import closure
from .guessing import of_bounded_degree


class Automaton(NamedTuple):
    """For each state, the state after each letter or None, and whether it accepts. State 0 is the start."""

    moves: list[list[int | None]]
    accepting: list[bool]


def require_sizes(weights: Mapping[Hashable, PolyFraction]) -> None:
    """Refuse a letter of size 0."""
    for letter, (numerator, _) in weights.items():
        if numerator[0]:
            raise InputError(
                f"the weight of the letter {short_repr(letter)} has a constant term, so there would be "
                "infinitely many words of one size; give weights such as x or x^2"
            )


def minimised(automaton: Automaton) -> Automaton:
    """Merge the states that accept the same words, by Moore's refinement."""
    group = list(map(int, automaton.accepting))
    count = 0
    while True:
        rows = [tuple(None if state is None else group[state] for state in row) for row in automaton.moves]
        numbers: dict[tuple[int, tuple[int | None, ...]], int] = {}
        refined = [numbers.setdefault(key, len(numbers)) for key in zip(group, rows)]
        if len(numbers) == count:
            accepting = dict(zip(refined, automaton.accepting))
            return Automaton([list(row) for _, row in numbers], list(accepting.values()))
        group = refined
        count = len(numbers)


def weighted_series(automaton: Automaton, weights: list[PolyFraction]) -> PolyFraction:
    """Solve S = [it accepts] + (sum over the letters of weight * next S), for the words S from each state."""
    common = closure.least_common_multiple(q for _, q in weights)
    # With scale * x for x and the constant term divided out, all coefficients are integers.
    scale = common[0]

    def whole(poly: fmpz_poly) -> fmpz_poly:
        return poly(fmpz_poly([0, scale])) / scale

    numerators = [whole(p * (common / q)) for p, q in weights]
    denominator = whole(common)
    circuit = Circuit()
    words = [circuit.unknown() for _ in automaton.moves]
    degree = 0
    for own, row, accepts in zip(words, *automaton):
        by_state: dict[int, fmpz_poly] = defaultdict(fmpz_poly)
        for state, numerator in zip(row, numerators):
            if state is not None:
                by_state[state] = by_state[state] + numerator
        longer: Signal = total(sparse(poly) * words[state] for state, poly in by_state.items())
        circuit.define(
            own, sparse(denominator * int(accepts)) * circuit.one + sparse(1 - denominator) * own + longer
        )
        # By Cramer's rule, the degrees of the solution are at most the sum of those of the rows.
        degree += max(poly.degree() for poly in (denominator, *by_state.values()))
    limits.require_at_most(
        degree, "SYSTEM_DEGREE", "the degree of the automaton's system", "give a smaller one"
    )

    def first_terms(count: int) -> list[fmpq]:
        return list(map(fmpq, CircuitTerms(circuit, words[0], count).integers()))

    return rescale_variable(of_bounded_degree(first_terms, degree), scale)
