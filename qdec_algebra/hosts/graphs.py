"""The graphs of Sage and NetworkX, and the automata of Sage, as adjacency matrices."""

from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

from ..errors import InputError, short_repr
from .libraries import library_of
from .sage.from_sage import is_sage


class Adjacency(NamedTuple):
    """The vertices, sorted if they can be, and for each pair of them the weights of its edges."""

    vertices: list[Hashable]
    weights: dict[tuple[int, int], list[object]]
    #: The vectors that an automaton has for ``start`` and for ``end``.
    ends: dict[str, list[int]] = {}

    def state(self, given: object, name: str) -> object:
        """Return the index of a vertex. A list of one number for each vertex stays as it is."""
        if given is None:
            return self.ends.get(name)
        if isinstance(given, Hashable) and given in self.vertices:
            return self.vertices.index(given)
        if hasattr(given, "__len__") and not isinstance(given, str):
            return given
        raise InputError(
            f"{name} is {short_repr(given)}, which is no vertex of the graph; give one, or a vector"
        )


def adjacency(graph: Any) -> Adjacency | None:
    """Return the edges of a graph. Anything else gives None."""
    if library_of(graph) == "networkx" and hasattr(graph, "is_multigraph"):
        edges = graph.edges(data="weight", default=1)
    elif is_sage(graph) and hasattr(graph, "transitions"):
        return _of_automaton(graph)
    elif is_sage(graph) and hasattr(graph, "edge_iterator"):
        edges = [(u, v, label if graph.weighted() else 1) for u, v, label in graph.edge_iterator()]
    else:
        return None
    vertices = _in_order(graph)
    place = {vertex: k for k, vertex in enumerate(vertices)}
    weights: dict[tuple[int, int], list[object]] = {}
    for u, v, weight in edges:
        for tail, head in {(u, v)} if graph.is_directed() else {(u, v), (v, u)}:
            weights.setdefault((place[tail], place[head]), []).append(weight)
    return Adjacency(vertices, weights)


def _in_order(vertices: Iterable[Any]) -> list[Hashable]:
    try:
        return sorted(vertices)
    except TypeError:
        return list(vertices)


def _of_automaton(automaton: Any) -> Adjacency:
    labels = _in_order([state.label() for state in automaton.states()])
    place = {label: k for k, label in enumerate(labels)}
    weights: dict[tuple[int, int], list[object]] = {}
    for transition in automaton.transitions():
        if len(transition.word_in) != 1:
            raise InputError(
                f"the automaton has the {short_repr(transition)}, which does not read exactly one letter; "
                "split or remove it first, as split_transitions() and determinisation() do"
            )
        edge = place[transition.from_state.label()], place[transition.to_state.label()]
        weights.setdefault(edge, []).append(1)
    states = list(map(automaton.state, labels))
    start = [int(state.is_initial) for state in states]
    end = [int(state.is_final) for state in states]
    return Adjacency(labels, weights, {"start": start, "end": end})
