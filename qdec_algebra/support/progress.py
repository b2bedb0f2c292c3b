"""Progress bars for long work. They are off unless asked for, and tqdm is imported only then."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")

_enabled: ContextVar[bool] = ContextVar("progress")


class Default:
    """Whether bars are drawn outside any :func:`show_progress` block."""

    is_enabled = False


@contextmanager
def show_progress(enabled: bool = True) -> Iterator[None]:
    """Draw a bar on standard error for each step inside the block that lasts over half a second.

    >>> from qdec_algebra import QDecreasing
    >>> with show_progress():
    ...     QDecreasing(1).words[10]
    144
    """
    token = _enabled.set(enabled)
    try:
        yield
    finally:
        _enabled.reset(token)


def track(items: Iterable[T], total: int, label: str) -> Iterable[T]:
    """Return ``items``, behind a bar if progress is on."""
    if not _enabled.get(Default.is_enabled):
        return items
    from tqdm import tqdm

    return tqdm(items, desc=label, total=total, delay=0.5, leave=False, unit="")


def track_pieces(pieces: Iterator[T], size: Callable[[T], int], total: int, label: str) -> Iterator[T]:
    """Return ``pieces``, behind a bar that each of them moves on by its size."""
    if not _enabled.get(Default.is_enabled):
        return pieces
    return _counted(pieces, size, total, label)


def _counted(pieces: Iterator[T], size: Callable[[T], int], total: int, label: str) -> Iterator[T]:
    from tqdm import tqdm

    with tqdm(desc=label, total=total, delay=0.5, leave=False, unit="") as bar:
        for piece in pieces:
            bar.update(size(piece))
            yield piece
