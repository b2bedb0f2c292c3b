"""The order of the nodes in each row of a layered graph, chosen so that few edges cross."""

import random
from bisect import bisect, insort
from statistics import fmean

Rows = list[list[int]]
#: For each node, its neighbours in the row on one side.
Neighbours = list[list[int]]

_MOST_STARTS = 20
_SWEEPS = 3


def ordered(rows: Rows, below: Neighbours, above: Neighbours) -> Rows:
    """Sort each row by the mean place of its neighbours, from as many random starts as the size allows."""
    order = _Order(rows, below, above)
    shuffle = random.Random(0).shuffle
    found = []
    for _ in range(max(1, min(_MOST_STARTS, 1000 // len(below)))):
        for side, sweep in [(below, rows[1:]), (above, rows[-2::-1])] * _SWEEPS:
            for row in sweep:
                order.sort(row, side)
            for row in rows * 2:
                order.swap_neighbours(row)
            found.append((order.crossings(), [list(row) for row in rows]))
        for row in rows:
            shuffle(row)
            order.record(row)
    return min(found, key=lambda attempt: attempt[0])[1]


class _Order:
    """Rows that are changed in place, with the place of each node in its row."""

    def __init__(self, rows: Rows, below: Neighbours, above: Neighbours) -> None:
        self._rows = rows
        self._below = below
        self._above = above
        self._place = [0] * len(below)
        for row in rows:
            self.record(row)

    def record(self, row: list[int]) -> None:
        for place, node in enumerate(row):
            self._place[node] = place

    def sort(self, row: list[int], side: Neighbours) -> None:
        row.sort(key=lambda node: fmean([self._place[other] for other in side[node]]))
        self.record(row)

    def swap_neighbours(self, row: list[int]) -> None:
        for k in range(len(row) - 1):
            left, right = row[k], row[k + 1]
            if self._crossings_saved(left, right) > 0:
                row[k], row[k + 1] = right, left
                self._place[left] = k + 1
                self._place[right] = k

    def _crossings_saved(self, left: int, right: int) -> int:
        place = self._place
        saved = 0
        for side in (self._below, self._above):
            for a in side[left]:
                for b in side[right]:
                    saved += (place[a] > place[b]) - (place[a] < place[b])
        return saved

    def crossings(self) -> int:
        """Count the pairs of edges whose upper ends are in the other order than their lower ends."""
        total = 0
        for row in self._rows:
            seen: list[int] = []
            for node in row:
                for target in sorted(self._place[other] for other in self._above[node]):
                    total += len(seen) - bisect(seen, target)
                    insort(seen, target)
        return total
