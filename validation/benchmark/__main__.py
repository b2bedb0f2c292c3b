"""Print the table, and stop if any two results differ. It needs Linux, gp, and the extra ``sage``."""

import argparse
import json
import os
import signal
import subprocess
import sys
from math import inf

from .peers import BY_HAND
from .rows import FLOOR, ROWS, US

_PEERS = ("PARI/GP", "python-flint", "Sage", "SymPy", BY_HAND)


def _cell(row: int, size: int, way: int, limit: float | None) -> tuple[float, float, int | None]:
    command = [sys.executable, "-m", "validation.benchmark.cell", *map(str, (row, size, way))]
    with subprocess.Popen(command, stdout=subprocess.PIPE, start_new_session=True) as child:
        try:
            printed = child.communicate(timeout=limit)[0]
        except subprocess.TimeoutExpired:
            return inf, 0, None
        finally:
            if child.poll() is None:
                os.killpg(child.pid, signal.SIGKILL)
    if child.returncode:
        raise SystemExit(f"{ROWS[row].label.format(ROWS[row].sizes[size])}: way {way} failed")
    return tuple(json.loads(printed))


def _shown(seconds: float | None) -> str:
    return (
        ""
        if seconds is None
        else "over"
        if seconds == inf
        else f"{seconds:.{4 if seconds < 0.01 else 3 if seconds < 10 else 1}f}"
    )


def _row(index: int, sizes: int, limit: float) -> None:
    row, hopeless = ROWS[index], set()
    for size in range(sizes):
        best, checksums, peak = dict[str, float](), set(), 0.0
        for way, (who, _) in enumerate(row.ways(row.sizes[size])):
            seconds, megabytes, checksum = (
                (inf, 0, None) if way in hopeless else _cell(index, size, way, limit if way else None)
            )
            best[who], peak = min(best.get(who, inf), seconds), peak or megabytes
            checksums.add(checksum)
            if way and 10 * seconds > limit:  # no work here grows more slowly than its size
                hopeless.add(way)
        label = row.label.format(row.sizes[size])
        if len(checksums - {None}) > 1:
            raise SystemExit(f"{label}: the results differ")
        fastest = min(best.get(peer, inf) for peer in _PEERS)
        times = [_shown(best.get(who)) for who in (US, FLOOR, *_PEERS)]
        print(
            "|",
            " | ".join([label, *times, "" if fastest == inf else f"{fastest / best[US]:.1f}", f"{peak:.0f}"]),
            "|",
            flush=True,
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m validation.benchmark", description=__doc__)
    parser.add_argument("only", nargs="?", default="", help="run the rows whose label holds this text")
    parser.add_argument(
        "--limit", type=float, default=40, help="seconds that a peer may take, setup included (default 40)"
    )
    parser.add_argument("--tenth", action="store_true", help="leave out the full sizes")
    options = parser.parse_args()
    print(
        f"| Work | {US} | Floor | {' | '.join(_PEERS)} | Fastest peer ÷ ours | Our peak MB |\n|---|"
        + "--:|" * 9
    )
    for number, each in enumerate(ROWS):
        if options.only in each.label.format(each.sizes[1]):
            _row(number, 2 - options.tenth, options.limit)
