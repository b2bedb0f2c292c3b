"""Time each cell, stop if two results differ, and print the worst cells first."""

import argparse
import statistics
from collections import defaultdict
from typing import NamedTuple

from qdec_algebra import RationalGF

from .cells import Cell, cells
from .ways import PEERS, ours

# A cell is behind if it takes a tenth longer than its fastest peer, and this many seconds more.
_ALLOWANCE = 50e-6


class Result(NamedTuple):
    """Our time in a cell, and that of the fastest peer."""

    cell: Cell
    seconds: float
    peer: str
    peer_seconds: float
    #: The time of the fastest peer other than NTL, which is C++ and cannot be called from a notebook.
    nearer_seconds: float

    @property
    def lead(self) -> float:
        """The peer's time over ours."""
        return self.peer_seconds / self.seconds

    @property
    def is_behind(self) -> bool:
        return self.is_slower_than(self.peer_seconds)

    def is_slower_than(self, seconds: float) -> bool:
        return self.seconds > 1.1 * seconds + _ALLOWANCE


def measure(cell: Cell, seed: int, peers: list[str]) -> Result:
    """Return the times of one cell."""
    f = RationalGF(*cell.function(seed))
    own = ours(cell, f)
    times = {}
    for name in peers:
        timing = PEERS[name](cell, f, 0.15 + 2 * own.seconds)
        if timing is not None and timing.checksum != own.checksum:
            raise SystemExit(f"{cell}: our result differs from that of {name}")
        if timing is not None:
            times[name] = timing.seconds
    fastest = min(times, key=times.__getitem__)
    nearer = min(seconds for name, seconds in times.items() if name != "NTL")
    return Result(cell, own.seconds, fastest, times[fastest], nearer)


def report(results: list[Result], shown: int) -> None:
    """Print the worst cells, and then one line for each job and ring."""
    for result in sorted(results, key=lambda result: (not result.is_behind, result.lead))[:shown]:
        times = f"{1000 * result.seconds:.3f} ms, {result.peer} {1000 * result.peer_seconds:.3f} ms"
        print(f"{result.lead:5.2f}{' behind' if result.is_behind else ''}  {result.cell}: {times}")
    groups = defaultdict(list)
    for result in results:
        groups[result.cell.job, result.cell.ring].append(result)
    print(
        "\n| Job | Ring | Cells | Behind | Without NTL | 2 times ahead | Median lead | Worst of "
        "those behind |\n|---|---|" + "--:|" * 6
    )
    for (job, ring), group in groups.items():
        behind = [result for result in group if result.is_behind]
        worst = min(behind, key=lambda result: result.lead, default=None)
        columns = [job, ring, len(group), len(behind)]
        columns += [sum(result.is_slower_than(result.nearer_seconds) for result in group)]
        columns += [sum(result.lead >= 2 for result in group)]
        columns += [
            f"{statistics.median(result.lead for result in group):.1f}",
            f"{worst.lead:.2f}, {worst.peer}" if worst else "",
        ]
        print(f"| {' | '.join(map(str, columns))} |")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m validation.grid", description=__doc__)
    parser.add_argument("only", nargs="*", help="run the cells whose description holds all of these texts")
    parser.add_argument("--seed", type=int, default=1, help="draws the functions (default 1)")
    parser.add_argument(
        "--without", nargs="+", default=[], choices=["gp", "NTL"], help="leave out these peers"
    )
    parser.add_argument("--show", type=int, default=25, help="the number of cells to print (default 25)")
    options = parser.parse_args()
    chosen = [cell for cell in cells() if all(text in str(cell) for text in options.only)]
    peers = [name for name in PEERS if name not in options.without]
    report([measure(cell, options.seed, peers) for cell in chosen], options.show)
