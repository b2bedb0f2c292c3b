"""Iterators that never skip an item, and that refuse to become a list which would not fit."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import TypeVar

from ..errors import QdecError

T = TypeVar("T")


class Stream(chain[T]):
    """The items of an iterable. After an exception, such as Ctrl-C, every further ``next`` raises.

    An exception can leave nested iterators out of step with one another, so none may be read again.
    ``require_room`` is called when the stream is about to become a list.
    """

    _require_room: Callable[[], None] | None

    def __new__(cls, items: Iterable[T], require_room: Callable[[], None] | None = None) -> "Stream[T]":
        is_complete = False

        def all_items() -> Iterator[T]:
            nonlocal is_complete
            yield from items
            is_complete = True

        def check_the_end() -> None:
            if not is_complete:
                raise QdecError(
                    "this iterator was stopped by an exception, and has lost its place; make it again, "
                    "and skip what you have with itertools.islice"
                )

        # A generator ends at its first exception, so every later call reaches the check.
        stream = super().__new__(cls, all_items(), iter(check_the_end, None))
        stream._require_room = require_room
        return stream

    def __length_hint__(self) -> int:
        """``list``, ``tuple`` and ``sorted`` call this first."""
        if self._require_room is not None:
            self._require_room()
        return 0
