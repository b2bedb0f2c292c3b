"""One question asked at many values of q, here or on any executor."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from typing import TypeVar

from flint import fmpq

from .. import limits
from ..errors import InputError, QdecError, short_repr
from ..reals.exact import rational
from ..support.inputs import RealLike
from ..support.progress import show_progress, track

Item = TypeVar("Item")
Result = TypeVar("Result")


def values_of_q(given: RealLike | Iterable[RealLike]) -> list[RealLike]:
    """Return the values in an iterable, or in text such as ``"1, 2:3:1/4"``; a range includes its end.

    >>> values_of_q("pi, 1:2:0.5")
    ['pi', '1', '3/2', '2']
    """
    if isinstance(given, str):
        items: Iterable[RealLike] = (
            q for part in given.split(",") if part.strip() for q in _expanded(part.strip())
        )
    else:
        items = given if isinstance(given, Iterable) else [given]
    found = []
    for q in items:
        found.append(q)
        _require_few(len(found))
    if not found:
        raise InputError(f"{short_repr(given)} holds no value of q; give some, such as '1, 3/2' or '1:2:1/4'")
    return found


def _require_few(count: int) -> None:
    limits.require_at_most(count, "SWEEP_POINTS", "the number of values of q", "ask for fewer")


def _expanded(text: str) -> Iterable[str]:
    if ":" not in text:
        return [text]
    parts = [rational(part, "a part of the range") for part in text.split(":")]
    low, high = parts[:2]
    step = parts[2] if len(parts) > 2 else fmpq(1)
    if len(parts) > 3 or step <= 0 or high < low:
        raise InputError(f"the range is {short_repr(text)}; give LOW:HIGH:STEP with LOW <= HIGH and STEP > 0")
    count = int(((high - low) / step).floor()) + 1
    _require_few(count)
    return (str(low + k * step) for k in range(count))


def sweep(
    work: Callable[[Item], Result], items: list[Item], executor: Executor | None
) -> Iterator[tuple[Result | None, str | None]]:
    """Yield (result, None) or (None, message) for each item, in order. A failure costs its own item alone."""
    if executor is None:
        yield from track((_attempt(work, item) for item in items), len(items), "values of q")
        return
    if not callable(getattr(executor, "submit", None)):
        raise InputError(f"the executor is {short_repr(executor)}; give a concurrent.futures.Executor")
    futures: list[Future[tuple[Result | None, str | None]]] = []
    try:
        futures += (_submitted(executor, work, item) for item in items)
        for future in track(futures, len(futures), "values of q"):
            try:
                yield future.result()
            except Exception as error:  # a worker died, or the item did not pickle
                yield None, f"{type(error).__name__}: {error}"
    finally:
        for future in futures:
            if not future.done():
                future.cancel()


def _submitted(
    executor: Executor, work: Callable[[Item], Result], item: Item
) -> Future[tuple[Result | None, str | None]]:
    try:
        return executor.submit(_attempt, work, item)
    except Exception as error:
        failed: Future[tuple[Result | None, str | None]] = Future()
        failed.set_exception(error)
        return failed


def _attempt(work: Callable[[Item], Result], item: Item) -> tuple[Result | None, str | None]:
    try:
        with show_progress(False):
            return work(item), None
    except QdecError as error:
        return None, str(error)
