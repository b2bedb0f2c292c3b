"""The commands that make a picture, a table or a report."""

import re
import signal
from argparse import Namespace
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from .. import limits
from ..errors import InputError, short_repr
from ..pictures import FIGURE_FORMATS, PAINTED_FORMATS, plots
from ..pictures.frames import Size
from ..pictures.hasse import SUFFIXES, Hasse
from ..pictures.histogram import plot_distribution
from ..report import Report
from ..support import files
from ..support.arguments import integer
from ..tables import Table
from ..words.family import QDecreasing
from .distribution_commands import source
from .flags import set_limits
from .formats import Output
from .subjects import optional_integer, parse_integer, q_of, subject

if TYPE_CHECKING:
    from ..pictures.canvas import Canvas

# Windows cannot wait for more workers than this.
_MOST_JOBS = 61


def _start_worker(sizes: dict[str, int]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the command hears Ctrl-C, and ends its workers
    set_limits(sizes)


@contextmanager
def _workers(jobs: int) -> Iterator[Executor | None]:
    if integer(jobs, "--jobs", 1) == 1:
        yield None
        return
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    context = multiprocessing.get_context("spawn")
    count = min(jobs, 4 * multiprocessing.cpu_count(), _MOST_JOBS)
    with ProcessPoolExecutor(count, context, _start_worker, (limits.sizes(),)) as pool:
        try:
            yield pool
        except BaseException:
            for worker in multiprocessing.active_children():
                worker.terminate()
            raise


def hasse(arguments: Namespace) -> Output:
    """Yield a Hasse diagram."""
    kind = arguments.format
    if kind is None:
        kind = SUFFIXES[files.suffix(arguments.output, SUFFIXES)] if arguments.output else "tikz"
    if kind in PAINTED_FORMATS and not arguments.output:
        raise InputError(f"the format {kind} is not text; name a file, as in -o hasse.{kind}")
    lattice = QDecreasing(q_of(arguments)).lattice(parse_integer(arguments.n, "n"))
    yield Hasse(lattice, arguments.highlight).render(kind)


def _size(given: str | None) -> Size | None:
    if given is None:
        return None
    match = re.fullmatch(r"\s*([0-9]+\.?[0-9]*)\s*[x,]\s*([0-9]+\.?[0-9]*)\s*", given)
    if not match:
        raise InputError(
            f"--size is {short_repr(given)}; give a width and a height in inches, such as 3.2x2.4"
        )
    return float(match[1]), float(match[2])


def plot(arguments: Namespace) -> Output:
    """Yield a plot: of terms if -n is given, else over a range of q."""
    kind = files.suffix(arguments.output, FIGURE_FORMATS)
    yield _canvas(arguments).render(kind)


def _canvas(arguments: Namespace) -> "Canvas":
    of_q = {"phi": plots.plot_phi, "bit-frequency": plots.plot_bit_frequency}.get(
        arguments.what.replace("_", "-")
    )
    frame: dict[str, Any] = {"size": _size(arguments.size), "title": arguments.title}
    if arguments.row is not None:
        if arguments.n is not None or arguments.points is not None:
            raise InputError("--row plots one row of a distribution; leave out -n and --points")
        return plot_distribution(source(arguments), parse_integer(arguments.row, "--row"), **frame)
    if arguments.variables is not None:
        raise InputError("--variables belongs to a distribution; add --row N, or leave it out")
    if arguments.n is not None:
        if of_q:
            raise InputError(
                f"{arguments.what} has no terms for -n {arguments.n}; leave out -n, or plot the words"
            )
        return plots.plot_terms(subject(arguments), parse_integer(arguments.n, "n"), **frame)
    ends = (arguments.q or "0:3").split(":")
    if len(ends) != 2:
        raise InputError(
            f"--q is {short_repr(arguments.q)}; give a range such as 0:3, or add -n N to plot terms at one q"
        )
    low, high = ends
    points = [] if arguments.points is None else [parse_integer(arguments.points, "--points")]
    with _workers(arguments.jobs) as executor:
        if of_q:
            return of_q(low, high, *points, executor=executor, **frame)
        return plots.plot_constants(arguments.what, low, high, *points, executor=executor, **frame)


def table(arguments: Namespace) -> Output:
    """Yield a table, and note how many of its rows failed."""
    n = optional_integer(arguments.n, "n")
    digits = parse_integer(arguments.digits, "digits") if n is None else 15
    with _workers(arguments.jobs) as executor:
        found = Table(",".join(arguments.what), ",".join(arguments.q), n, digits=digits, executor=executor)
    arguments.failed_rows = sum(row.error is not None for row in found.rows)
    yield getattr(found, arguments.format)().removesuffix("\n") + "\n"


def report(arguments: Namespace) -> Output:
    """Yield the report."""
    found = Report(
        q_of(arguments),
        parse_integer(arguments.n, "n"),
        parse_integer(arguments.digits, "digits"),
        all=arguments.all,
    )
    yield getattr(found, arguments.format)() + "\n"
