"""The graphs of Sage and NetworkX, as adjacency matrices."""

from collections.abc import Hashable
from typing import Any, NamedTuple

from ..errors import InputError, short_repr
from .from_sage import is_sage
from .libraries import library_of


class Adjacency(NamedTuple):
    """The vertices, sorted if they can be, and for each pair of them the weights of its edges."""

    vertices: list[Hashable]
    weights: dict[tuple[int, int], list[object]]

    def state(self, given: object, name: str) -> object:
        """Return the index of a vertex. None, and a list of one number for each vertex, stay as they are."""
        if isinstance(given, Hashable) and given in self.vertices:
            return self.vertices.index(given)
        if given is None or hasattr(given, "__len__") and not isinstance(given, str):
            return given
        raise InputError(
            f"{name} is {short_repr(given)}, which is no vertex of the graph; give one, or a vector"
        )


def adjacency(graph: Any) -> Adjacency | None:
    """Return the edges of a graph. Anything else gives None."""
    if library_of(graph) == "networkx" and hasattr(graph, "is_multigraph"):
        edges = graph.edges(data="weight", default=1)
    elif is_sage(graph) and hasattr(graph, "adjacency_matrix"):
        edges = [(u, v, label if graph.weighted() else 1) for u, v, label in graph.edge_iterator()]
    else:
        return None
    try:
        vertices = sorted(graph)
    except TypeError:
        vertices = list(graph)
    place = {vertex: k for k, vertex in enumerate(vertices)}
    weights: dict[tuple[int, int], list[object]] = {}
    for u, v, weight in edges:
        for tail, head in {(u, v)} if graph.is_directed() else {(u, v), (v, u)}:
            weights.setdefault((place[tail], place[head]), []).append(weight)
    return Adjacency(vertices, weights)
