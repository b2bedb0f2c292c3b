"""Places for the labels and edges of a layered graph, by Sugiyama's method.

Lengths are in em, and y points up. Each layer is a horizontal band. An edge crosses a band only through a
slot of its own, or along a line that is checked to miss every label. So no edge meets a label.
"""

from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from statistics import linear_regression
from typing import NamedTuple

from .ordering import Neighbours, Rows, ordered

Point = tuple[float, float]

LABEL_HEIGHT = 1.4
_CLEARANCE = 0.3
# The share of a label's room by which a row may stick out, to straighten an edge.
_SPARE = 0.25


class GraphLayout(NamedTuple):
    """The centre of each label, and the points of each edge from its lower end, all within the size."""

    centres: dict[str, Point]
    paths: list[list[Point]]
    width: float
    height: float


class Spacing(NamedTuple):
    """The box of a label, the gap between two labels, and the room for an edge that passes between them."""

    box_width: float
    box_height: float
    gap: float
    slot: float


class _Pool(NamedTuple):
    """Neighbours in a row that move as one. Their best place is ``total`` over ``weight``."""

    total: float
    weight: int
    size: int


def label_width(label: str) -> float:
    """Return the width of the box around a label."""
    return 0.55 * max(len(label), 1) + 0.6


def layered(levels: Mapping[str, int], edges: Sequence[tuple[str, str]], spacing: Spacing) -> GraphLayout:
    """Lay out labels on the levels 0, 1, ..., with edges that run upwards."""
    # The nodes are the labels, and then a slot wherever an edge passes a level.
    node_of = {label: node for node, label in enumerate(levels)}
    level_of = list(levels.values())
    chains = []
    for low, high in edges:
        first_slot = len(level_of)
        level_of += range(levels[low] + 1, levels[high])
        chains.append([node_of[low], *range(first_slot, len(level_of)), node_of[high]])
    below: Neighbours = [[] for _ in level_of]
    above: Neighbours = [[] for _ in level_of]
    for chain in chains:
        for lower, upper in pairwise(chain):
            above[lower].append(upper)
            below[upper].append(lower)
    rows: Rows = [[] for _ in range(max(level_of) + 1)]
    for node, level in enumerate(level_of):
        rows[level].append(node)
    rows = ordered(rows, below, above)

    room = [spacing.box_width + spacing.gap] * len(levels) + [spacing.slot] * (len(level_of) - len(levels))
    neighbours = [lower + upper for lower, upper in zip(below, above)]
    x = _abscissas(rows, neighbours, chains, room)
    left = min(x) - spacing.box_width / 2
    width = max(x) - min(x) + spacing.box_width
    pitch = spacing.box_height + 1.6
    if width > spacing.box_width:
        pitch = max(spacing.box_height + 2.8, 0.65 * width / len(rows))
    points = [(at - left, spacing.box_height / 2 + pitch * level) for at, level in zip(x, level_of)]

    labelled = [[points[node] for node in row if node < len(levels)] for row in rows]
    paths = []
    for chain in chains:
        passed = labelled[level_of[chain[0]] + 1 : level_of[chain[-1]]]
        paths.append(_routed([points[node] for node in chain], passed, spacing))
    return GraphLayout(dict(zip(levels, points)), paths, width, spacing.box_height + pitch * (len(rows) - 1))


def _abscissas(rows: Rows, neighbours: Neighbours, chains: list[list[int]], room: list[float]) -> list[float]:
    """Make the edges short, and then straight. No row may reach further out than the fullest one must."""
    x = [0.0] * len(room)
    reach = max(sum(room[node] for node in row) for row in rows) / 2
    for row in (rows + rows[::-1]) * 12:
        wishes = [[x[other] for other in neighbours[node] or [node]] for node in row]
        _place(row, wishes, room, reach, x)
    for _ in range(min(60, 3000 // len(x))):
        in_line = _in_line(chains, x)
        for row in rows:
            _place(row, [in_line[node] or [x[node]] for node in row], room, reach + _SPARE * max(room), x)
    return x


def _place(
    row: list[int], wishes: list[list[float]], room: list[float], reach: float, x: list[float]
) -> None:
    """Put a row as near its wishes as its order allows, in least squares, by pooling close neighbours."""
    ends = list(accumulate(room[node] for node in row))
    offsets = [end - room[node] / 2 for node, end in zip(row, ends)]
    pools: list[_Pool] = []
    for wish, offset in zip(wishes, offsets):
        pool = _Pool(sum(wish) - offset * len(wish), len(wish), 1)
        while pools and pools[-1].total * pool.weight > pool.total * pools[-1].weight:
            last = pools.pop()
            pool = _Pool(pool.total + last.total, pool.weight + last.weight, pool.size + last.size)
        pools.append(pool)
    starts = [pool.total / pool.weight for pool in pools for _ in range(pool.size)]
    for node, offset, start in zip(row, offsets, starts):
        x[node] = max(-reach, min(start, reach - ends[-1])) + offset


def _in_line(chains: list[list[int]], x: list[float]) -> list[list[float]]:
    """Return, for each node, its places on the lines that best fit its long edges."""
    wishes: list[list[float]] = [[] for _ in x]
    for chain in chains:
        if len(chain) > 2:
            slope, start = linear_regression(range(len(chain)), [x[node] for node in chain])
            for k, node in enumerate(chain):
                wishes[node].append(start + slope * k)
    return wishes


def _port(centre: Point, towards: Point, spacing: Spacing) -> Point:
    """Return where an edge leaves the box of a label."""
    half = spacing.box_height / 2
    shift = (towards[0] - centre[0]) * half / abs(towards[1] - centre[1])
    most = 0.4 * spacing.box_width
    rise = half if towards[1] > centre[1] else -half
    return centre[0] + max(-most, min(most, shift)), centre[1] + rise


def _is_clear(a: Point, b: Point, obstacles: list[list[Point]], spacing: Spacing) -> bool:
    """Whether the segment from a up to b misses the labels in those rows."""
    half = spacing.box_height / 2 + 0.01
    margin = _CLEARANCE + spacing.box_width / 2
    for row in obstacles:
        low = max(a[1], row[0][1] - half)
        high = min(b[1], row[0][1] + half)
        if high - low > 0.02:
            left, right = sorted(a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1]) for y in (low, high))
            if any(left - margin < at < right + margin for at, _ in row):
                return False
    return True


def _routed(chain: list[Point], obstacles: list[list[Point]], spacing: Spacing) -> list[Point]:
    """Return the path through the slots of a chain, with every corner cut that can be."""
    half = spacing.box_height / 2
    stops = [chain[0], *((x, y + side) for x, y in chain[1:-1] for side in (-half, half)), chain[-1]]
    last = len(stops) - 1

    def segment(i: int, j: int) -> tuple[Point, Point]:
        start = _port(stops[i], stops[j], spacing) if i == 0 else stops[i]
        end = _port(stops[j], stops[i], spacing) if j == last else stops[j]
        return start, end

    path: list[Point] = []
    here = 0
    while here < last:
        furthest = last
        while furthest > here + 1 and not _is_clear(*segment(here, furthest), obstacles, spacing):
            furthest -= 1
        start, end = segment(here, furthest)
        path += [end] if path else [start, end]
        here = furthest
    return path
