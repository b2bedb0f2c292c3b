"""The commands that make a picture, a table or a report."""

from argparse import Namespace
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

from .. import files
from ..arguments import integer
from ..errors import InputError, shown
from ..pictures import FIGURE_FORMATS, plots
from ..pictures.hasse import SUFFIXES, Hasse
from ..report import Report, format_of
from ..tables import Table
from ..words.family import QDecreasing
from .subjects import subject, whole


@contextmanager
def _workers(jobs: int) -> Iterator[Executor | None]:
    if integer(jobs, "--jobs", 1) == 1:
        yield None
        return
    import multiprocessing
    import signal
    from concurrent.futures import ProcessPoolExecutor

    # The workers leave Ctrl-C to this process, which ends them.
    count, quiet = min(jobs, 4 * multiprocessing.cpu_count()), (signal.SIGINT, signal.SIG_IGN)
    with ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), signal.signal, quiet) as pool:
        try:
            yield pool
        except BaseException:
            for worker in multiprocessing.active_children():
                worker.terminate()
            raise


def hasse(arguments: Namespace) -> Iterator[str | bytes]:
    """Yield a Hasse diagram."""
    kind = arguments.format or (
        SUFFIXES[files.suffix(arguments.output, SUFFIXES)] if arguments.output else "tikz"
    )
    if kind in ("png", "pdf") and not arguments.output:
        raise InputError(f"the format {kind} is not text; name a file, as in -o hasse.{kind}")
    yield Hasse(QDecreasing(arguments.q).lattice(whole(arguments.n, "n")), arguments.highlight).render(kind)


def plot(arguments: Namespace) -> Iterator[bytes]:
    """Yield a plot: of terms if -n is given, else over a range of q."""
    kind = files.suffix(arguments.output, FIGURE_FORMATS)
    if arguments.n is not None:
        if arguments.what == "phi":
            raise InputError(
                f"phi has no terms for -n {arguments.n} to count; leave out -n, or plot the words"
            )
        yield plots.plot_terms(subject(arguments), whole(arguments.n, "n")).render(kind)
        return
    if len(ends := (arguments.q or "0:3").split(":")) != 2:
        raise InputError(
            f"--q is {shown(arguments.q)}; give a range such as 0:3, or add -n N to plot terms at one q"
        )
    points = {} if arguments.points is None else {"points": whole(arguments.points, "--points")}
    with _workers(arguments.jobs) as executor:
        if arguments.what == "phi":
            yield plots.plot_phi(ends[0], ends[1], executor=executor, **points).render(kind)
        else:
            yield plots.plot_constants(arguments.what, ends[0], ends[1], executor=executor, **points).render(
                kind
            )


def table(arguments: Namespace) -> Iterator[str]:
    """Yield a table, and note how many of its rows failed."""
    n, digits = whole(arguments.n, "n"), whole(arguments.digits, "digits")
    with _workers(arguments.jobs) as executor:
        found = Table(arguments.what, ",".join(arguments.q), n, digits=digits, executor=executor)
    arguments.failed_rows = sum(row.error is not None for row in found.rows)
    yield getattr(found, arguments.format)().removesuffix("\n") + "\n"


def report(arguments: Namespace) -> Iterator[str]:
    """Yield the report."""
    found = Report(arguments.q, whole(arguments.n, "n"), whole(arguments.digits, "digits"))
    yield getattr(found, arguments.format or format_of(arguments.output or ""))() + "\n"
