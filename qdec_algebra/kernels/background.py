"""One short job at a time on a second core."""

import os
import threading
from collections import deque
from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

from ..support.memory import address_room
from ..support.progress import track

T = TypeVar("T")

# A thread reserves a stack and a heap of its own, which a capped address space may not spare.
_ROOM_FOR_A_THREAD = 1 << 28

_running: set[threading.Thread] = set()
_may_start = threading.RLock()


class Job(Generic[T]):
    """A call on a thread that ends with it. Where no thread can start, as at exit, the call is made here."""

    def __init__(self, call: Callable[[], T]) -> None:
        self._call = call
        self._error: BaseException | None = None
        self._thread: threading.Thread | None = None
        if address_room() > _ROOM_FOR_A_THREAD:
            self._start()
        if self._thread is None:
            self._run()

    def _start(self) -> None:
        with _may_start:
            thread = threading.Thread(target=self._run)
            _running.add(thread)
            try:
                thread.start()
                self._thread = thread
            except RuntimeError:
                _running.discard(thread)

    def _run(self) -> None:
        try:
            self._result = self._call()
        except BaseException as error:
            self._error = error
        finally:
            _running.discard(threading.current_thread())

    def result(self) -> T:
        """Wait for the call, and return or raise what it did."""
        if self._thread is not None:
            self._thread.join()
        if self._error is not None:
            raise self._error
        return self._result


def on_two_cores(calls: Sequence[Callable[[], T]], label: str) -> list[T]:
    """Return the results of calls that give up the GIL. This thread takes every one that a job does not."""
    waiting = deque(enumerate(calls))
    results: dict[int, T] = {}

    def make_one() -> None:
        try:
            number, call = waiting.popleft()
        except IndexError:
            return
        results[number] = call()

    def make_the_rest() -> None:
        while waiting:
            make_one()

    job = Job(make_the_rest)
    try:
        for number in track(range(len(calls)), len(calls), label):
            while waiting and len(results) <= number:
                make_one()
    finally:
        waiting.clear()
    job.result()
    return [results[number] for number in range(len(calls))]


def _finish_all() -> None:
    """A forked child inherits no thread, so each job must be complete before a fork."""
    _may_start.acquire()
    for thread in list(_running):
        if thread.is_alive():
            thread.join()


def _renew_the_lock() -> None:
    global _may_start
    _may_start = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_finish_all, after_in_parent=lambda: _may_start.release(), after_in_child=_renew_the_lock
    )
