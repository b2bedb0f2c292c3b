"""Terms as the kernel writes them, and their way into Python's integers."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, chain, islice, pairwise
from typing import NamedTuple, TypeVar, overload

from flint import fmpz

from .compiled import IS_BUILT, writes_integers

if IS_BUILT:
    from . import _kernel

Whole = TypeVar("Whole", bound=int)

# Integers are made this many at a time. More would hold too much where each is long.
_AT_ONCE = 32


def instances(kind: type[Whole], values: Iterable[int | fmpz]) -> list[Whole]:
    """Return integers as instances of ``int``, or of a subclass that has no constructor and no attributes."""
    return _kernel.instances(kind, values) if writes_integers() else list(map(kind, values))


def instances_of(kind: type[Whole], values: Iterable[int | fmpz]) -> Iterator[Whole]:
    """Yield :func:`instances`, a few at a time."""
    if not writes_integers():
        return map(kind, values)
    rest = iter(values)
    return chain.from_iterable(iter(lambda: _kernel.instances(kind, islice(rest, _AT_ONCE)), []))


class Batch(NamedTuple):
    """Terms that lie one after another, and where each ends."""

    data: memoryview
    ends: memoryview

    def integers(self, kind: type[Whole], first: int, stop: int) -> list[Whole]:
        """Return some terms, which lie in two's complement with the lowest byte first."""
        start = self.ends[first - 1] if first else 0
        ends = self.ends[first:stop]
        if _kernel.WRITES_INTEGERS:  # only the kernel makes a batch
            return _kernel.unpack(kind, self.data, start, ends)
        parts = (self.data[low:high] for low, high in pairwise(chain([start], ends)))
        return [kind.from_bytes(part, "little", signed=True) for part in parts]


class PackedTerms(Sequence[int]):
    """Terms as the kernel wrote them. Each becomes a Python integer when it is asked for."""

    def __init__(self, batches: Iterable[Batch], are_words: bool) -> None:
        self.batches = list(batches)
        self._firsts = list(accumulate((len(batch.ends) for batch in self.batches), initial=0))
        self._are_words = are_words

    def __len__(self) -> int:
        return self._firsts[-1]

    def __iter__(self) -> Iterator[int]:
        return unpacked(self.batches, self._are_words)

    def instances(self, kind: type[Whole]) -> Iterator[Whole]:
        """Yield the terms as instances of a subclass of ``int``."""
        return instances_of(kind, self) if self._are_words else _long_terms(kind, self.batches)

    @overload
    def __getitem__(self, index: int) -> int: ...
    @overload
    def __getitem__(self, index: slice) -> list[int]: ...
    def __getitem__(self, index: int | slice) -> int | list[int]:
        if isinstance(index, slice):
            return [self[n] for n in range(len(self))[index]]
        if not 0 <= index < self._firsts[-1]:
            index = range(len(self))[index]
        number = bisect_right(self._firsts, index) - 1
        data, ends = self.batches[number]
        place = index - self._firsts[number]
        if self._are_words:
            return data.cast("q")[place]
        # For one short term, a call to the kernel would cost more than it saves.
        return int.from_bytes(data[ends[place - 1] if place else 0 : ends[place]], "little", signed=True)


def unpacked(batches: Iterable[Batch], are_words: bool) -> Iterator[int]:
    """Yield the terms of each batch."""
    if are_words:
        return chain.from_iterable(batch.data.cast("q") for batch in batches)
    return _long_terms(int, batches)


def _long_terms(kind: type[Whole], batches: Iterable[Batch]) -> Iterator[Whole]:
    return chain.from_iterable(
        batch.integers(kind, first, first + _AT_ONCE)
        for batch in batches
        for first in range(0, len(batch.ends), _AT_ONCE)
    )
