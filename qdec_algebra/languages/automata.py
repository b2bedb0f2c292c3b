"""The words that a deterministic automaton accepts, counted."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping
from typing import NamedTuple

from flint import fmpq, fmpz_poly

from .. import limits
from ..arithmetic.quotients import PolyFraction, rescale_variable
from ..definitions.formulas import closure
from ..errors import InputError, short_repr
from ..kernels.circuits.linear_circuits import Circuit, Signal, total
from ..kernels.division import sparse
from ..kernels.fitting.guessing import of_bounded_degree
from ..kernels.pending_terms import CircuitTerms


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


class _Graph(NamedTuple):
    """The number of edges from each state by (kind, target), and the weights of a walk's two ends."""

    edges: list[Counter[tuple[int, int]]]
    starts: list[int]
    ends: list[int]

    def reversed(self) -> "_Graph":
        """Return the graph with every walk turned round."""
        edges: list[Counter[tuple[int, int]]] = [Counter() for _ in self.edges]
        for state, row in enumerate(self.edges):
            for (kind, target), count in row.items():
                edges[target][kind, state] = count
        return _Graph(edges, self.ends, self.starts)

    def _groups(self) -> list[int]:
        """Number the states so that those from which the walks have the same series share a number.

        It is Moore's refinement. A state is looked at again only when a target has changed its group.
        """
        incoming = self.reversed().edges
        group = [0] * len(self.edges)
        sizes = [len(self.edges)]
        waiting = set(range(len(self.edges)))
        while waiting:
            parts = defaultdict(list)
            for state in waiting:
                key = group[state], self.ends[state], frozenset(_merged(self.edges[state], group).items())
                parts[key].append(state)
            waiting = set()
            for part in sorted(parts.values(), key=len):
                old = group[part[0]]
                if len(part) == sizes[old]:  # the last part of a group keeps its number
                    continue
                sizes[old] -= len(part)
                for state in part:
                    group[state] = len(sizes)
                    waiting.update(source for _, source in incoming[state])
                sizes.append(len(part))
        return group

    def lumped(self) -> "_Graph":
        """Merge the states of each group. Letters play no part, so this merges more than minimising does."""
        group = self._groups()
        count = max(group) + 1
        members = {number: state for state, number in enumerate(group)}
        starts = [0] * count
        for number, weight in zip(group, self.starts):
            starts[number] += weight
        edges = [Counter(_merged(self.edges[members[number]], group)) for number in range(count)]
        return _Graph(edges, starts, [self.ends[members[number]] for number in range(count)])


def _merged(row: Counter[tuple[int, int]], group: list[int]) -> dict[tuple[int, int], int]:
    merged: dict[tuple[int, int], int] = {}
    for (kind, target), count in row.items():
        key = kind, group[target]
        merged[key] = merged.get(key, 0) + count
    return merged


def _smallest_graph(automaton: Automaton, weights: list[PolyFraction]) -> _Graph:
    """The kind of an edge is the first letter that has its weight."""
    firsts: dict[tuple[str, str], int] = {}
    kinds = [firsts.setdefault((str(p), str(q)), letter) for letter, (p, q) in enumerate(weights)]
    edges = [
        Counter((kind, target) for kind, target in zip(kinds, row) if target is not None)
        for row in automaton.moves
    ]
    starts = [1] + [0] * (len(edges) - 1)
    # The second pass merges the states that equally many words lead to.
    return _Graph(edges, starts, list(map(int, automaton.accepting))).lumped().reversed().lumped()


def weighted_series(automaton: Automaton, weights: list[PolyFraction]) -> PolyFraction:
    """Solve S = end + (sum over the edges of weight * next S), for the walks S from each state."""
    graph = _smallest_graph(automaton, weights)
    common = closure.least_common_multiple(q for _, q in weights)
    # With scale * x for x and the constant term divided out, all coefficients are integers.
    scale = common[0]

    def whole(poly: fmpz_poly) -> fmpz_poly:
        return poly(fmpz_poly([0, scale])) / scale

    numerators = [whole(p * (common / q)) for p, q in weights]
    denominator = whole(common)
    circuit = Circuit()
    walks = [circuit.unknown() for _ in graph.edges]
    degree = 0
    for series, row, end in zip(walks, graph.edges, graph.ends):
        by_state: dict[int, fmpz_poly] = defaultdict(fmpz_poly)
        for (kind, state), count in row.items():
            by_state[state] = by_state[state] + count * numerators[kind]
        longer: Signal = total(sparse(poly) * walks[state] for state, poly in by_state.items())
        circuit.define(
            series, sparse(denominator * end) * circuit.one + sparse(1 - denominator) * series + longer
        )
        # By Cramer's rule, the degrees of the solution are at most the sum of those of the rows.
        degree += max(poly.degree() for poly in (denominator, *by_state.values()))
    limits.require_at_most(
        degree, "SYSTEM_DEGREE", "the degree of the automaton's system", "give a smaller one"
    )
    output = total(series.times(start, 0) for series, start in zip(walks, graph.starts))

    def first_terms(count: int) -> list[fmpq]:
        return list(map(fmpq, CircuitTerms(circuit, output, count).integers()))

    numerator, denominator = rescale_variable(of_bounded_degree(first_terms, degree), scale)
    return numerator, denominator
