"""Print the table, and stop if any two results differ. It needs Linux, gp, and the extra ``sage``."""

import argparse
import json
import os
import signal
import subprocess
import sys
from contextlib import suppress
from math import inf
from typing import NamedTuple

from .peers import BY_HAND
from .problems import FLOOR, FROM_Q, US
from .rows import ROWS, Row

_PEERS = ("PARI/GP", "python-flint", "Sage", "SymPy", BY_HAND)
_BASELINE = "baseline"
# A peer this many times slower than another at the smaller size is not run at the larger.
_HOPELESS = 3.5
# Seconds that a process may take to start and to set its problem up.
_SETUP = 6


class Cell(NamedTuple):
    """One way of doing one row."""

    seconds: float = inf
    megabytes: float = 0
    checksum: int | None = None


def _cell(row: int, size: int, way: int, limit: float | None = None, checkout: str | None = None) -> Cell:
    command = [sys.executable, "-m", "validation.benchmark.cell", *map(str, (row, size, way))]
    environment = os.environ | ({"QDEC_BASELINE": checkout} if checkout else {})
    with subprocess.Popen(command, stdout=subprocess.PIPE, start_new_session=True, env=environment) as child:
        try:
            printed, _ = child.communicate(timeout=limit)
        except subprocess.TimeoutExpired:
            return Cell()
        finally:
            if child.poll() is None:
                os.killpg(child.pid, signal.SIGKILL)
    if child.returncode:
        raise SystemExit(f"{ROWS[row].label.format(ROWS[row].sizes[size])}: way {way} failed")
    return Cell(*json.loads(printed))


def _shown(seconds: float | None) -> str:
    if seconds is None:
        return ""
    if seconds == inf:
        return "slow"
    return f"{seconds:.{4 if seconds < 0.01 else 3 if seconds < 10 else 1}f}"


def _measure(index: int, size: int, before: dict[int, Cell], options: argparse.Namespace) -> dict[int, Cell]:
    """Run each way, the quickest at the size before first, so that the rest need not be waited for."""
    names = [who for who, _ in ROWS[index].ways(ROWS[index].sizes[size])]
    quickest_before = min((before[way].seconds for way in before if names[way] in _PEERS), default=inf)
    quickest = inf
    cells = {}
    for way in sorted(range(len(names)), key=lambda way: before.get(way, Cell()).seconds):
        if names[way] not in _PEERS:
            cells[way] = _cell(index, size, way)
        elif options.patient or way not in before or before[way].seconds <= _HOPELESS * quickest_before < inf:
            limit = options.limit if options.patient else min(options.limit, _SETUP + 2 * quickest)
            cells[way] = _cell(index, size, way, limit)
            quickest = min(quickest, cells[way].seconds)
        else:
            cells[way] = Cell()
    return cells


def _line(row: Row, size: int, cells: dict[int, Cell], baseline: Cell | None) -> str:
    label = row.label.format(row.sizes[size])
    if len({cell.checksum for cell in (*cells.values(), baseline or Cell())} - {None}) > 1:
        raise SystemExit(f"{label}: the results differ")
    best: dict[str, float] = {}
    for way, (who, _) in enumerate(row.ways(row.sizes[size])):
        best[who] = min(best.get(who, inf), cells[way].seconds)
    fastest = min(best.get(peer, inf) for peer in _PEERS)
    columns = [label, *(_shown(best.get(who)) for who in (US, FROM_Q, FLOOR, *_PEERS))]
    columns += ["" if fastest == inf else f"{fastest / best[US]:.1f}", f"{cells[0].megabytes:.0f}"]
    if baseline:
        columns.append(
            f"{_shown(baseline.seconds)} ({baseline.seconds / best.get(FROM_Q, best[US]):.1f} times)"
        )
    return f"| {' | '.join(columns)} |"


def _row(index: int, options: argparse.Namespace) -> None:
    row = ROWS[index]
    cells: dict[int, Cell] = {}
    for size in range(len(row.sizes) - (row.is_long and not options.long)):
        cells = _measure(index, size, cells, options)
        baseline = None
        if options.baseline:
            names = [who for who, _ in row.ways(row.sizes[size])]
            way = names.index(FROM_Q) if FROM_Q in names else 0
            with suppress(SystemExit):  # an older checkout may lack the call
                baseline = _cell(index, size, way, None, options.baseline)
        print(_line(row, size, cells, baseline), flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m validation.benchmark", description=__doc__)
    parser.add_argument(
        "only", nargs="*", default=[""], help="run the rows whose label holds one of these texts"
    )
    parser.add_argument("--limit", type=float, default=30, help="seconds that a peer may take (default 30)")
    parser.add_argument("--long", action="store_true", help="add the sizes that take ten seconds or more")
    parser.add_argument("--patient", action="store_true", help="wait for every peer, up to the limit")
    parser.add_argument("--baseline", metavar="CHECKOUT", help="also time our rows in another checkout")
    arguments = parser.parse_args()
    head = ["Work", US, FROM_Q, FLOOR, *_PEERS, "Fastest peer ÷ ours", "Our peak MB"]
    head += [_BASELINE] if arguments.baseline else []
    print(f"| {' | '.join(head)} |\n|---|" + "--:|" * (len(head) - 1))
    for number, each in enumerate(ROWS):
        if any(text in each.label.format(each.sizes[-1]) for text in arguments.only):
            _row(number, arguments)
