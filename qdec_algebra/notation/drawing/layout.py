"""Places for the labels and edges of a layered graph, by Sugiyama's method. Lengths are in em, and y points up.

Each layer is a horizontal band. An edge crosses a band only through a slot of its own, or along a line that is checked
to miss every label, so no edge meets a label and no labels overlap.
"""

import random
from bisect import bisect, insort
from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from statistics import linear_regression
from typing import NamedTuple

Point = tuple[float, float]

LABEL_HEIGHT = 1.4
_CLEARANCE = 0.3


class Layout(NamedTuple):
    """The centre of each label, and the points of each edge from its lower end. Everything lies within the size."""

    centres: dict[str, Point]
    paths: list[list[Point]]
    width: float
    height: float


def label_width(label: str) -> float:
    """Return the width of the box around a label."""
    return 0.55 * max(len(label), 1) + 0.6


def layered(levels: Mapping[str, int], edges: Sequence[tuple[str, str]]) -> Layout:
    """Lay out labels on the levels 0, 1, ..., with edges that run upwards."""
    number = {label: k for k, label in enumerate(levels)}
    level, chains = list(levels.values()), []
    for low, high in edges:
        slots = range(len(level), len(level) + levels[high] - levels[low] - 1)
        level += range(levels[low] + 1, levels[high])
        chains.append([number[low], *slots, number[high]])
    below: list[list[int]] = [[] for _ in level]
    above: list[list[int]] = [[] for _ in level]
    for low_node, high_node in (step for chain in chains for step in pairwise(chain)):
        above[low_node].append(high_node)
        below[high_node].append(low_node)
    rows = _ordered(
        [[v for v, at in enumerate(level) if at == k] for k in range(max(level) + 1)], below, above
    )
    box = max(map(label_width, levels))
    room, x = [box + 1.6 if v < len(levels) else 1.0 for v in range(len(level))], [0.0] * len(level)
    for row in (rows + rows[::-1]) * 12:  # short edges
        _place(row, [[x[u] for u in below[v] + above[v] or [v]] for v in row], room, x)
    for _ in range(min(60, 3000 // len(level))):  # straight edges
        wishes = _in_line(chains, x)
        for row in rows:
            _place(row, [wishes[v] or [x[v]] for v in row], room, x)
    left, width = min(x) - box / 2, max(x) - min(x) + box
    pitch = max(4.2, 0.65 * width / len(rows)) if width > box else 3.0
    points = [(at - left, LABEL_HEIGHT / 2 + pitch * k) for at, k in zip(x, level)]
    labelled = [[points[v] for v in row if v < len(levels)] for row in rows]
    paths = [
        _routed([points[v] for v in chain], labelled[level[chain[0]] + 1 : level[chain[-1]]], box)
        for chain in chains
    ]
    return Layout(dict(zip(levels, points)), paths, width, LABEL_HEIGHT + pitch * (len(rows) - 1))


def _ordered(rows: list[list[int]], below: list[list[int]], above: list[list[int]]) -> list[list[int]]:
    """Sort each row by the mean place of its neighbours, up and down, from as many starts as the size allows."""
    place, shuffle, best = [0] * len(below), random.Random(0).shuffle, None

    def record(row: list[int]) -> None:
        for k, v in enumerate(row):
            place[v] = k

    def inversions(u: int, v: int) -> int:
        return sum(
            (place[a] > place[b]) - (place[a] < place[b])
            for side in (below, above)
            for a in side[u]
            for b in side[v]
        )

    for _ in range(max(1, min(20, 1000 // len(place)))):
        for row in rows:
            record(row)
        for side, sweep in [(below, rows[1:]), (above, rows[-2::-1])] * 3:
            for row in sweep:
                row.sort(key=lambda v: sum(place[u] for u in side[v]) / len(side[v]))  # noqa: B023
                record(row)
            for row in rows * 2:
                for k in range(len(row) - 1):
                    if inversions(u := row[k], v := row[k + 1]) > 0:
                        row[k], row[k + 1], place[u], place[v] = v, u, k + 1, k
            found = sum(_crossings([sorted(place[u] for u in above[v]) for v in row]) for row in rows)
            if best is None or found < best[0]:
                best = found, [list(row) for row in rows]
        for row in rows:
            shuffle(row)
    return best[1] if best else rows


def _crossings(targets: list[list[int]]) -> int:
    seen, total = list[int](), 0
    for target in (target for group in targets for target in group):
        total += len(seen) - bisect(seen, target)
        insort(seen, target)
    return total


def _place(row: list[int], wishes: list[list[float]], room: list[float], x: list[float]) -> None:
    """Put a row as near its wishes as its order allows, in least squares, by pooling neighbours that come too close."""
    offsets = [end - room[v] / 2 for v, end in zip(row, accumulate(room[v] for v in row))]
    pools = list[tuple[float, int, int]]()
    for wish, offset in zip(wishes, offsets):
        total, weight, size = sum(wish) - offset * len(wish), len(wish), 1
        while pools and pools[-1][0] * weight > total * pools[-1][1]:
            last = pools.pop()
            total, weight, size = total + last[0], weight + last[1], size + last[2]
        pools.append((total, weight, size))
    for v, offset, start in zip(
        row, offsets, (total / weight for total, weight, size in pools for _ in range(size))
    ):
        x[v] = start + offset


def _in_line(chains: list[list[int]], x: list[float]) -> list[list[float]]:
    """Return, for each node, its places on the lines that best fit its long edges."""
    wishes: list[list[float]] = [[] for _ in x]
    for chain in chains:
        if len(chain) > 2:
            slope, start = linear_regression(range(len(chain)), [x[v] for v in chain])
            for k, v in enumerate(chain):
                wishes[v].append(start + slope * k)
    return wishes


def _routed(chain: list[Point], obstacles: list[list[Point]], box: float) -> list[Point]:
    """Return the path through the slots of a chain, with every corner cut that can be."""
    half = LABEL_HEIGHT / 2

    def port(centre: Point, towards: Point) -> Point:
        shift = (towards[0] - centre[0]) * half / abs(towards[1] - centre[1])
        return centre[0] + max(-0.4 * box, min(0.4 * box, shift)), centre[1] + (
            half if towards[1] > centre[1] else -half
        )

    def segment(i: int, j: int) -> tuple[Point, Point]:
        return port(stops[i], stops[j]) if i == 0 else stops[i], port(
            stops[j], stops[i]
        ) if j == last else stops[j]

    def is_clear(a: Point, b: Point) -> bool:
        for row in obstacles:
            low, high = max(a[1], row[0][1] - half - 0.01), min(b[1], row[0][1] + half + 0.01)
            if high - low > 0.02:
                left, right = sorted(a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1]) for y in (low, high))
                if any(left - _CLEARANCE - box / 2 < at < right + _CLEARANCE + box / 2 for at, _ in row):
                    return False
        return True

    stops = [chain[0], *((x, y + side) for x, y in chain[1:-1] for side in (-half, half)), chain[-1]]
    path, i, last = list[Point](), 0, len(stops) - 1
    while i < last:
        j = next((j for j in range(last, i + 1, -1) if is_clear(*segment(i, j))), i + 1)
        path += segment(i, j)[bool(path) :]
        i = j
    return path
