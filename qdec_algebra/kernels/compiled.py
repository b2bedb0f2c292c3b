"""A circuit run by the C kernel, a batch at a time. The kernel is optional; see :func:`description`."""

import importlib.util
from array import array
from bisect import bisect_right
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import accumulate, chain, islice, pairwise
from typing import NamedTuple, TypeVar, overload

from flint import fmpz

from .. import limits
from ..errors import LimitError, short_repr
from ..support.progress import track_pieces
from .background import Job
from .circuits import SOURCE, Program
from .separators import Separators

try:
    from . import _kernel
except ImportError as failure:
    IS_BUILT = False
    _is_there = importlib.util.find_spec(f"{__package__}._kernel") is not None
    _ABSENCE = f"did not load: {failure}" if _is_there else "is not built"
else:
    IS_BUILT = True

T = TypeVar("T")
Whole = TypeVar("Whole", bound=int)

BINARY, DECIMAL, RESIDUES = range(3)
#: The widths of a limb, in bits or digits, widest first, each with its base.
LIMBS = {BINARY: {56: 2**56, 48: 2**48, 40: 2**40}, DECIMAL: {16: 10**16, 12: 10**12}}
TURNED_OFF, BASELINE, AVX2 = range(3)
_WORD = 2**63 - 1
_FREE_BYTES = 1 << 24
_STREAM_BYTES = 1 << 20
_BUFFER_BYTES = 1 << 27
_MOST_TERMS = 1 << 16
# Integers are made this many at a time. More would hold too much where each is long.
_AT_ONCE = 32
# Each kept term takes two chunks of limbs at least, so very long delays are cheaper on iterators.
_MOST_SLOTS = 1 << 22


def is_in_use() -> bool:
    """Whether the kernel is built, and not turned off by ``QDEC_KERNEL=python``."""
    return IS_BUILT and _kernel.setting() != TURNED_OFF


def uses_vectors() -> bool:
    """Whether the kernel runs on AVX2. Only then does it have its transform."""
    return IS_BUILT and _kernel.setting() == AVX2


def description() -> str:
    """Say what runs the circuits."""
    if is_in_use():
        return f"compiled kernel, {'AVX2' if uses_vectors() else 'baseline'}"
    return "Python iterators" if IS_BUILT else f"Python iterators; the compiled kernel {_ABSENCE}"


def writes_integers() -> bool:
    """Whether the kernel is in use, and knows how this Python lays out its integers."""
    return is_in_use() and bool(_kernel.WRITES_INTEGERS)


def instances(kind: type[Whole], values: Iterable[int | fmpz]) -> list[Whole]:
    """Return integers as instances of ``int``, or of a subclass that has no constructor and no attributes."""
    return _kernel.instances(kind, values) if writes_integers() else list(map(kind, values))


def instances_of(kind: type[Whole], values: Iterable[int | fmpz]) -> Iterator[Whole]:
    """Yield :func:`instances`, a few at a time."""
    rest = iter(values)
    return chain.from_iterable(iter(lambda: instances(kind, islice(rest, _AT_ONCE)), []))


def headroom(base: int) -> int:
    """Return the largest weight of an assignment for which no sum of freshly carried limbs overflows."""
    carried = base // 2 + _WORD // base + 1
    return (_WORD - base) // carried


def limb_width(program: Program, system: int) -> int | None:
    """Return the widest limb in which the kernel can run a program, or None if it cannot."""
    if not is_in_use() or sum(program.memory_of()) > _MOST_SLOTS:
        return None
    weight = program.weight()
    return next((width for width, base in LIMBS[system].items() if weight <= headroom(base)), None)


def takes_modulus(modulus: int) -> bool:
    """Whether the kernel can run a circuit modulo that number."""
    return is_in_use() and modulus <= _WORD


class Batch(NamedTuple):
    """Terms that lie one after another, and where each ends."""

    data: memoryview
    ends: memoryview

    def integers(self, kind: type[Whole], first: int, stop: int) -> list[Whole]:
        """Return some terms, which lie in two's complement with the lowest byte first."""
        start = self.ends[first - 1] if first else 0
        ends = self.ends[first:stop]
        if writes_integers():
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
        batch = self.batches[number]
        place = index - self._firsts[number]
        if self._are_words:
            return batch.data.cast("q")[place]
        return batch.integers(int, place, place + 1)[0]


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


class _Feed:
    """The source in the kernel's form, a batch at a time.

    The terms from ``first`` up to ``end`` are at hand.
    """

    def __init__(self, source: Iterable[fmpz | int], program: Program, modulus: int | None) -> None:
        self._rest = islice(source, program.assignments[SOURCE].stop)
        self._packed = iter(source.batches) if isinstance(source, PackedTerms) else None
        self._length = program.length
        self._modulus = modulus
        self._batch = 256
        self.first = self.end = 0
        self.data: bytes | memoryview | array[int] = b""
        self.ends: memoryview | array[int] = array("q")

    def advance(self) -> None:
        if self._packed is not None:  # exact terms that the kernel wrote, as many as the run has
            self.data, self.ends = next(self._packed)
            self.first, self.end = self.end, self.end + len(self.ends)
            return
        terms = list(islice(self._rest, self._batch))
        self.first = self.end
        self.end = self.first + len(terms) if len(terms) == self._batch else self._length
        self.ends = array("q")
        try:
            self.data = array("q", terms)  # type: ignore[arg-type]
        except OverflowError:
            self._take_long_terms(list(map(int, terms)))
        if len(self.data) < _STREAM_BYTES:
            self._batch = min(2 * self._batch, _MOST_TERMS)

    def _take_long_terms(self, terms: list[int]) -> None:
        if self._modulus is not None:
            self.data = array("q", [term % self._modulus for term in terms])
            return
        parts = [term.to_bytes(term.bit_length() // 8 + 1, "little", signed=True) for term in terms]
        self.data = b"".join(parts)
        self.ends = array("q", accumulate(map(len, parts)))


class Run:
    """One run of a program. ``size`` is the width of a limb, or for residues the modulus."""

    def __init__(self, program: Program, source: Iterable[fmpz | int], system: int, size: int) -> None:
        self._length = program.length
        self._what = f"a series of {short_repr(program.length)} terms"
        modulus = size if system == RESIDUES else None
        limits.require_memory(16 * sum(program.memory_of()), self._what)
        self._is_modular = modulus is not None
        width = 0 if modulus else size
        words = _words(program, modulus)
        self._machine = _kernel.create(
            words, len(program.assignments), program.output, system, width, modulus or 0
        )
        self._feed = _Feed(source, program, modulus)
        self._ends = _kernel.blank(8 * min(program.length, _MOST_TERMS))
        self._done = 0
        self._allowance = _FREE_BYTES

    def batches(self, kept: bool, layout: Separators | None = None) -> Iterator[Batch]:
        """Yield the terms, or their text. Unless ``kept``, a batch lasts only until the next is asked for."""
        batches = self._kept() if kept else self._streamed(layout)
        return track_pieces(batches, lambda batch: len(batch.ends), self._length, "terms")

    def last(self) -> int:
        """Return the last term. The others are written over one another."""
        batches = track_pieces(self._overwritten(), lambda batch: len(batch.ends), self._length, "terms")
        return PackedTerms(deque(batches, maxlen=1), self._is_modular)[-1]

    def text(self, layout: Separators) -> Iterator[bytes]:
        """Yield the text of the terms, from the layout's first index on."""
        skipped = layout.first
        for data, ends in self.batches(kept=False, layout=layout):
            start = 0
            if layout.first and 0 <= skipped < len(ends):
                start = len(layout.between) + (ends[skipped - 1] if skipped else 0)
            if skipped < len(ends):
                yield bytes(data[start:])
            skipped -= len(ends)

    def _call(self, out: memoryview, layout: Separators | None) -> partial[tuple[int, int, int, int]]:
        """Return the next call to the kernel, which any thread may make."""
        feed = self._feed
        if self._done >= feed.end:
            feed.advance()
        end = min(self._length, feed.end, self._done + _MOST_TERMS)
        text = (layout.middle, layout.between) if layout else (None, None)
        given = feed.first, feed.data, feed.ends
        return partial(
            call,
            _kernel.run,
            self._machine,
            end,
            *given,
            out,
            self._ends,
            *text,
            self._allowance,
            uses_vectors(),
        )

    def _accept(self, out: memoryview, outcome: tuple[int, int, int, int]) -> tuple[Batch, int]:
        """Return what a call wrote, and the room that the next term needs if it did not fit."""
        count, used, wanted_room, wanted_memory = outcome
        self._done += count
        limits.require_memory(wanted_memory, self._what)
        self._allowance = _FREE_BYTES + wanted_memory
        return Batch(out[:used], memoryview(self._ends[: 8 * count]).cast("q")), wanted_room

    def _blank(self, size: int) -> memoryview:
        limits.require_memory(size, self._what)
        return memoryview(_kernel.blank(size))

    def _kept(self) -> Iterator[Batch]:
        out = self._blank(min(64 * self._length + 256, _STREAM_BYTES))
        while self._done < self._length:
            batch, wanted_room = self._accept(out, self._call(out, None)())
            out = out[len(batch.data) :]
            if wanted_room:
                out = self._blank(max(min(self._likely_bytes(batch), _BUFFER_BYTES), 2 * wanted_room))
                if len(out) > _FREE_BYTES:  # clearing new pages takes a third of the time
                    Job(partial(_kernel.populate, out))
            if batch.ends:
                yield batch

    def _overwritten(self) -> Iterator[Batch]:
        out = self._blank(min(64 * self._length + 256, _STREAM_BYTES))
        while self._done < self._length:
            batch, wanted_room = self._accept(out, self._call(out, None)())
            yield batch
            if 2 * wanted_room > len(out):
                out = self._blank(4 * wanted_room)

    def _likely_bytes(self, batch: Batch) -> int:
        """Estimate the size of all the terms to come. They mostly grow in proportion to their index."""
        ends = [0, 0, *batch.ends[-2:]]
        last = ends[-1] - ends[-2]
        left = self._length - self._done
        if self._is_modular:
            return 8 * left + 256
        return (last + 8) * left * (self._length + self._done) // (2 * self._done + 1) + _STREAM_BYTES

    def _streamed(self, layout: Separators | None) -> Iterator[Batch]:
        """While the caller works on one batch of a long run, another thread computes the next."""
        size = min(64 * self._length + 256, _STREAM_BYTES >> 4)
        out, spare = self._blank(size), self._blank(size)
        outcome = self._call(out, layout)()
        while True:
            batch, wanted_room = self._accept(out, outcome)
            if self._done == self._length:
                yield batch
                return
            size = max(min(2 * size, _STREAM_BYTES), size, 2 * wanted_room)
            if len(spare) < size:
                spare = self._blank(size)
            out, spare = spare, out
            next_call = self._call(out, layout)
            finish = Job(next_call).result if size >= _STREAM_BYTES else next_call
            yield batch
            outcome = finish()


def call(function: Callable[..., T], *arguments: object) -> T:
    """Call the kernel, and report a lack of memory as a limit."""
    try:
        return function(*arguments)
    except MemoryError:
        raise LimitError("the memory ran out while terms were computed; ask for less, or free some") from None


def _words(program: Program, modulus: int | None) -> "array[int]":
    """Return a program as the kernel reads it."""
    words = array("q")
    for start, stop, operands in program.assignments:
        words.extend((start, stop, len(operands)))
    for assignment in program.assignments:
        for series, delay, coefficient in assignment.operands:
            scaled = 0
            if modulus is not None and abs(coefficient) != 1:
                coefficient %= modulus
                scaled = (coefficient << 64) // modulus
                scaled -= scaled >> 63 << 64  # the same 64 bits, with a sign
            words.extend((series, delay, coefficient, scaled))
    return words
