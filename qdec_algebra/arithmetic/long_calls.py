"""Long calls into FLINT, which hears no Ctrl-C. They borrow idle cores, and the longest run in a child."""

import os
import pickle
import signal
import sys
import threading
import warnings
from collections.abc import Callable
from contextlib import ExitStack, suppress
from typing import BinaryIO, TypeVar

from flint import acb, arb, ctx, fmpz_mod_poly, fmpz_mod_poly_ctx, fmpz_poly, nmod_poly

from .. import limits
from ..errors import LimitError, QdecError
from .balls import flint_settings

T = TypeVar("T")

# Work is counted in bits of a polynomial product, each about 2 ns. Threads pay from the first figure on.
_THREADED_WORK, _FORKED_WORK = 1 << 23, 1 << 31
_MOST_THREADS, _THREAD_BYTES = 4, 1 << 27


def long_call(work: int, function: Callable[..., T], *arguments: object) -> T:
    """Return ``function(*arguments)``, a FLINT call that takes about that much work."""
    # Only the main thread receives Ctrl-C. If the caller has set FLINT's threads, leave them alone.
    if work < _THREADED_WORK or ctx.threads != 1 or threading.current_thread() is not threading.main_thread():
        return function(*arguments)
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    threads = max(1, limits.affordable(min(cores, _MOST_THREADS), _THREAD_BYTES + work // 2))
    # On macOS, the system's own libraries do not survive a fork without exec.
    if work >= _FORKED_WORK and sys.platform == "linux":
        try:
            result, error = _in_child(threads, function, arguments)
        except OSError:  # no room for a child, so do the work here
            pass
        else:
            if error is not None:
                raise error
            return result
    with flint_settings(threads=threads):
        return function(*arguments)


def _in_child(
    threads: int, function: Callable[..., T], arguments: tuple[object, ...]
) -> tuple[T, Exception | None]:
    """Return the result of the call, and the exception if it raised one."""

    def work() -> None:
        lifeline_out.close()
        results_in.close()
        ctx.threads = threads
        pickler = pickle.Pickler(results_out)
        pickler.dispatch_table = _REDUCERS  # type: ignore[assignment]
        pickler.fast = True
        try:
            outcome = function(*arguments), None
        except Exception as error:
            outcome = None, error  # type: ignore[assignment]
        pickler.dump(outcome)
        results_out.flush()

    def watch() -> None:
        # The worker cannot notice that its parent has died. This read returns when that happens.
        lifeline_out.close()
        lifeline_in.read()
        os.kill(worker, signal.SIGKILL)

    # Another thread may have made FLINT's pool. A forked child would wait for its threads for ever, so empty
    # it first.
    ctx.threads = 1
    with ExitStack() as stack:
        results_in, results_out = _pipe(stack)
        lifeline_in, lifeline_out = _pipe(stack)
        worker = _fork(work, stack)
        results_out.close()
        _fork(watch, stack)
        try:
            result, error = pickle.load(results_in)
        except (EOFError, pickle.UnpicklingError):
            raise _early_end(worker) from None
    return result, error


def _early_end(child: int) -> QdecError:
    """Return the error for a child that gave no result. It is not reaped, so its number stays taken."""
    try:
        end = os.waitid(os.P_PID, child, os.WEXITED | os.WNOWAIT)
    except OSError:  # the caller ignores SIGCHLD
        end = None
    if end is None or end.si_code == os.CLD_EXITED:
        return LimitError("a long step ended early, with no result; ask for less")
    name = signal.strsignal(end.si_status)
    # The system kills a process that has no memory left, and FLINT aborts.
    if end.si_status in (signal.SIGKILL, signal.SIGABRT):
        return LimitError(
            f"a long step ended early ({name}), as when memory runs out; ask for less, or free some"
        )
    return QdecError(f"a long step ended early ({name}); try again, and report the input if it recurs")


def _pipe(stack: ExitStack) -> tuple[BinaryIO, BinaryIO]:
    reading, writing = os.pipe()
    return stack.enter_context(open(reading, "rb")), stack.enter_context(open(writing, "wb"))


def _fork(job: Callable[[], None], stack: ExitStack) -> int:
    """Run ``job`` in a child that is killed when ``stack`` closes, and return its process number."""
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # the child takes no lock
        child = os.fork()
    if child == 0:
        try:
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            signal.signal(signal.SIGABRT, signal.SIG_DFL)
            job()
        finally:
            os._exit(0)
    stack.callback(_end, child)
    return child


def _end(child: int) -> None:
    with suppress(OSError):
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)


def _modular(coefficients: list[int], modulus: int) -> fmpz_mod_poly:
    return fmpz_mod_poly_ctx(modulus)([*coefficients])


_REDUCERS: dict[type, Callable[..., tuple[object, ...]]] = {
    fmpz_poly: lambda poly: (fmpz_poly, (poly.coeffs(),)),
    nmod_poly: lambda poly: (nmod_poly, (list(map(int, poly.coeffs())), poly.modulus())),
    fmpz_mod_poly: lambda poly: (_modular, (list(map(int, poly.coeffs())), int(poly.modulus()))),
    arb: lambda ball: (arb, (ball.mid().man_exp(), ball.rad().man_exp())),
    acb: lambda ball: (acb, (ball.real, ball.imag)),
}
