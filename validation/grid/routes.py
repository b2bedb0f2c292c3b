"""Time every route of a cell, and say how far the chosen one is from the best."""

import multiprocessing
import random
import time
import timeit
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

from qdec_algebra import BivariateGF, Count, QdecError, RationalGF
from qdec_algebra.kernels.division import FIRST_TERMS
from qdec_algebra.kernels.far.single_terms import ONE_RESIDUE, ONE_TERM
from qdec_algebra.kernels.fitting.guess_check import GUESS_CHECK
from qdec_algebra.kernels.quotient_terms import FIRST_FRACTIONS, FIRST_RESIDUES
from qdec_algebra.kernels.routes import Routes
from qdec_algebra.kernels.rows import FIRST_ROWS, ONE_ROW
from qdec_algebra.words.counts.formulas import FIVE_COUNTS
from qdec_algebra.words.rings.count_routes import COUNT_TERMS, ONE_COUNT_TERM

from .cells import GUESS, MANY, Cell, cells

TABLES: dict[str, Routes[Any, Any]] = {
    "first terms": FIRST_TERMS,
    "first fractions": FIRST_FRACTIONS,
    "first residues": FIRST_RESIDUES,
    "one term": ONE_TERM,
    "one residue": ONE_RESIDUE,
    "check of a guess": GUESS_CHECK,
    "first rows": FIRST_ROWS,
    "one row": ONE_ROW,
    "terms of a count": COUNT_TERMS,
    "one term of a count": ONE_COUNT_TERM,
}
_MILLISECOND = 1e-3
_ROUNDS = 7


class Trial(NamedTuple):
    """A job, and the table that chooses its route. ``prepare`` gives the work, on objects of its own."""

    label: str
    table: str
    prepare: Callable[[], Callable[[], object]]


def _work_of(cell: Cell, seed: int) -> Callable[[], object]:
    f = RationalGF(*cell.function(seed))
    f.denom()  # its lowest terms are no part of any route
    if cell.job == GUESS:
        return partial(RationalGF.guess, f[: cell.size])
    if cell.job == MANY and cell.ring == "fractions":  # each is reduced only when it is read
        return lambda: list(f.series(cell.size))
    return partial(f.series if cell.job == MANY else f.coefficient, cell.size, cell.modulus)


def _table_of(cell: Cell) -> str:
    if cell.job == GUESS:
        return "check of a guess"
    if cell.job != MANY:
        return "one term" if cell.modulus is None else "one residue"
    return {"exact": "first terms", "fractions": "first fractions"}.get(cell.ring, "first residues")


def _work_on_a_count(name: str, q: str, method: str, n: int) -> Callable[[], object]:
    return partial(getattr(Count(name, q), method), n)


def trials(seed: int) -> Iterator[Trial]:
    """Yield the cells of the grid, the five counts at random slopes and sizes, and some triangles."""
    for cell in cells():
        yield Trial(str(cell), _table_of(cell), partial(_work_of, cell, seed))
    for name, q, n in _counts(seed):
        for method, table in (("series", "terms of a count"), ("coefficient", "one term of a count")):
            label = f"{table}, {name} at {q}, n = {n:,}"
            yield Trial(label, table, partial(_work_on_a_count, name, q, method, n))
    yield from _trials_on_rows(seed)


def _counts(seed: int) -> Iterator[tuple[str, str, int]]:
    draw = random.Random(seed)
    for name in FIVE_COUNTS:
        slopes = [f"{draw.randint(1, most)}/{draw.randint(1, most)}" for most in (6, 40)]
        for q in (*slopes, f"sqrt({draw.choice((2, 3, 5, 7))})/{draw.randint(1, 3)}"):
            for n in (draw.randint(1000, 3000), draw.randint(8000, 15000)):
                yield name, q, n


def _trials_on_rows(seed: int) -> Iterator[Trial]:
    draw = random.Random(seed)
    for lags, width, n in ((1, 2, 600), (3, 8, 150), (1, 300, 30), (8, 2, 150), (1, 2, 3000)):
        terms = (f"{draw.randint(1, 9)}*x^{i + 1}*y^{k}" for i in range(lags) for k in range(width))
        f = BivariateGF(1, " + ".join(["1", *terms]))
        for table, work in (("first rows", f.triangle), ("one row", f.row)):
            if table == "one row" or n < 1000:
                yield Trial(f"{table}, {lags} by {width}, n = {n:,}", table, partial(partial, work, n))
    f = BivariateGF(1, f"1 - x - {draw.getrandbits(40)}*x*y")
    yield Trial("first rows, 40-bit, n = 300", "first rows", partial(partial, f.triangle, 300))
    for order, n in ((10, 1500), (100, 1500)):
        terms = (f"x^{i}*y^{draw.randint(0, i)}" for i in (*draw.sample(range(1, order), 6), order))
        f = BivariateGF(1, " - ".join(["1", *terms]))
        yield Trial(f"one row, sparse of order {order}, n = {n:,}", "one row", partial(partial, f.row, n))


def _run(trial: Trial, forced: str | None, pipe: Connection) -> None:
    for _ in range(3):
        work = trial.prepare()
        start = time.perf_counter()
        with TABLES[trial.table].tried(forced) as taken:
            try:
                work()
            except QdecError:
                break
        if not taken or forced not in (None, taken[0]):
            break
        pipe.send((time.perf_counter() - start, taken[0]))
    pipe.send(None)


def _timed(trial: Trial, forced: str | None, patience: float) -> tuple[float, str] | None:
    """Return the best time and the route, or None if that does not apply or is too slow."""
    ours, theirs = multiprocessing.Pipe()
    worker = multiprocessing.get_context("fork").Process(target=_run, args=(trial, forced, theirs))
    worker.start()
    times = []
    while ours.poll(patience) and (timing := ours.recv()):
        times.append(timing)
    worker.kill()
    worker.join()
    return min(times, default=None)


def report(chosen: list[Trial], shown: int) -> None:
    """Print the jobs over a millisecond whose route is furthest from the best, and the lead of each route."""
    losses = []
    leads: dict[tuple[str, str], float] = defaultdict(float)
    for trial in chosen:
        start = time.perf_counter()
        own = _timed(trial, None, 60)
        patience = time.perf_counter() - start + 0.05
        if own is None or own[0] < _MILLISECOND:
            continue
        others = [route.name for route in TABLES[trial.table].rows if route.name != own[1]]
        timings = sorted([own, *filter(None, (_timed(trial, name, patience) for name in others))])
        (best, winner), (second, _) = [*timings, (float("inf"), "")][:2]
        leads[trial.table, winner] = max(leads[trial.table, winner], second / best)
        losses.append((own[0] / best, f"{trial.label}: {own[1]} {1000 * own[0]:.1f} ms, best {winner}"))
    for loss, line in sorted(losses, reverse=True)[:shown]:
        print(f"{loss:5.2f}  {line}")
    print(f"{sum(loss > 1.2 for loss, _ in losses)} of {len(losses)} jobs lose over a fifth")
    for table in dict.fromkeys(trial.table for trial in chosen):
        wins = (f"{route.name} {leads[table, route.name]:.1f}" for route in TABLES[table].rows)
        print(f"greatest leads in {table}: {', '.join(wins)}")


def report_single_terms(seed: int, shown: int) -> None:
    """Print where one term of a count takes longest, against the series up to it. The two take turns."""
    ratios = []
    for name, q, n in _counts(seed):
        works = (
            partial(_work_on_a_count, name, q, "coefficient", n),
            partial(_work_on_a_count, name, q, "series", n + 1),
        )
        rounds = [[timeit.timeit(prepare(), number=1) for prepare in works] for _ in range(_ROUNDS)]
        term, series = map(min, zip(*rounds))
        if term > _MILLISECOND:
            ratios.append((term / series, f"{name} at {q}, n = {n:,}: {1000 * term:.1f} ms"))
    for ratio, line in sorted(ratios, reverse=True)[:shown]:
        print(f"{ratio:5.2f}  one term over the series, {line}")
