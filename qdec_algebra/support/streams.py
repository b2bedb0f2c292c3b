"""Iterators that never skip an item, and that refuse to become a list which would not fit."""

from collections import deque
from collections.abc import Callable, Generator, Iterable
from itertools import chain, islice
from typing import Any, TypeVar

from ..errors import QdecError, short_repr

T = TypeVar("T")
_SHOWN = 5


class _Peeked(Exception):
    """Tells a stream that its next items have been taken out to be shown."""


class Stream(chain[T]):
    """The items of an iterable. After an exception, such as Ctrl-C, every further ``next`` raises.

    An exception can leave nested iterators out of step with one another, so none may be read again.
    ``require_room`` is called when the stream is about to become a list.
    """

    _require_room: Callable[[], None] | None
    _what: str
    _peek: Callable[[int], list[T]]

    def __new__(
        cls, items: Iterable[T], require_room: Callable[[], None] | None = None, what: str = "terms"
    ) -> "Stream[T]":
        is_complete = False
        source = chain.from_iterable([items])
        peeked: deque[T] = deque()

        def all_items() -> Generator[Any, None, None]:
            nonlocal is_complete
            was_peeked = False
            while not is_complete:
                try:
                    if was_peeked:
                        yield None  # this goes to ``peek``, and is no item
                    while peeked:
                        yield peeked.popleft()
                    yield from source
                    is_complete = True
                except _Peeked:
                    was_peeked = True

        generator = all_items()

        def peek(count: int) -> list[T]:
            if getattr(generator, "gi_frame", None) is None:
                return []
            try:
                peeked.extend(islice(source, max(count - len(peeked), 0)))
            except BaseException:
                generator.close()
                raise
            if getattr(generator, "gi_suspended", False):
                generator.throw(_Peeked())
            return list(peeked)

        def check_the_end() -> None:
            if not is_complete:
                raise QdecError(
                    "this iterator was stopped by an exception, and has lost its place; make it again, "
                    "and skip what you have with itertools.islice"
                )

        # A generator ends at its first exception, so every later call reaches the check.
        stream = super().__new__(cls, generator, iter(check_the_end, None))
        stream._require_room = require_room
        stream._what = what
        stream._peek = peek
        return stream

    def __repr__(self) -> str:
        """Show the next items, and keep them for whoever reads on."""
        items = list(map(short_repr, self._peek(_SHOWN + 1)))
        shown = [*items[:_SHOWN], "..."] if len(items) > _SHOWN else items
        return f"<an iterator of {self._what}: {', '.join(shown) or 'none is left'}>"

    @property
    def what(self) -> str:
        """What its items are."""
        return self._what

    def __length_hint__(self) -> int:
        """``list``, ``tuple`` and ``sorted`` call this first."""
        if self._require_room is not None:
            self._require_room()
        return 0
