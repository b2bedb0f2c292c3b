"""Time each cell, stop if two results differ, and print the worst cells first."""

import argparse
import statistics
import sys
from collections import defaultdict
from typing import NamedTuple

from qdec_algebra import RationalGF

from . import routes
from .cells import Cell, cells
from .ways import PEERS, ours

_MILLISECOND = 1e-3


class Result(NamedTuple):
    """Our time in a cell, and that of the fastest peer."""

    cell: Cell
    seconds: float
    peer: str
    peer_seconds: float
    #: The time of the fastest peer other than NTL, which is C++ and cannot be called from a notebook.
    nearer_seconds: float

    def __str__(self) -> str:
        times = f"{1000 * self.seconds:.3f} ms, {self.peer} {1000 * self.peer_seconds:.3f} ms"
        return f"{self.lead:5.2f}  {self.cell}: {times}"

    @property
    def lead(self) -> float:
        """The peer's time over ours."""
        return self.peer_seconds / self.seconds

    @property
    def is_behind(self) -> bool:
        """Whether we take a tenth longer than the fastest peer."""
        return self.seconds > 1.1 * self.peer_seconds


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
    for result in sorted(results, key=lambda result: result.lead)[:shown]:
        print(result)
    groups = defaultdict(list)
    for result in results:
        groups[result.cell.job, result.cell.ring].append(result)
    print("\n| Job | Ring | Cells | Behind | Median lead | Least, over 1 ms | Least, under 1 ms |")
    print("|---|---|" + "--:|" * 5)
    for (job, ring), group in groups.items():
        long = [result.lead for result in group if result.seconds > _MILLISECOND]
        short = [result.nearer_seconds / result.seconds for result in group if result.seconds <= _MILLISECOND]
        columns = [job, ring, len(group), sum(result.is_behind for result in group)]
        columns.append(f"{statistics.median(result.lead for result in group):.1f}")
        columns += [f"{min(leads):.2f}" if leads else "" for leads in (long, short)]
        print(f"| {' | '.join(map(str, columns))} |")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m validation.grid", description=__doc__)
    parser.add_argument("only", nargs="*", help="run the cells whose description holds all of these texts")
    parser.add_argument("--seed", type=int, default=1, help="draws the functions (default 1)")
    parser.add_argument(
        "--without", nargs="+", default=[], choices=["gp", "NTL"], help="leave out these peers"
    )
    parser.add_argument("--show", type=int, default=25, help="the number of cells to print (default 25)")
    parser.add_argument("--routes", action="store_true", help="time each of our routes, and no peer")
    options = parser.parse_args()
    if options.routes:
        trials = [
            trial
            for trial in routes.trials(options.seed)
            if all(text in trial.label for text in options.only)
        ]
        routes.report(trials, options.show)
        if not options.only:
            routes.report_single_terms(options.seed, shown=3)
        sys.exit()
    chosen = [cell for cell in cells() if all(text in str(cell) for text in options.only)]
    peers = [name for name in PEERS if name not in options.without]
    results = []
    for cell in chosen:
        results.append(measure(cell, options.seed, peers))
        print(f"{len(results):3}/{len(chosen)}  {results[-1]}", file=sys.stderr, flush=True)
    report(results, options.show)
