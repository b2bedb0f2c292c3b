"""A circuit run by the C kernel, a batch at a time."""

from array import array
from collections import deque
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import accumulate, islice

from flint import fmpz

from ... import limits
from ...errors import short_repr
from ...support.progress import track_pieces
from ..background import Job
from ..compiled import IS_BUILT, LARGEST_WORD, call, is_in_use, uses_vectors
from ..packed_terms import Batch, PackedTerms
from .linear_circuits import SOURCE, Program
from .separators import Separators

if IS_BUILT:
    from .. import _kernel

BINARY, DECIMAL, RESIDUES = range(3)
#: The widths of a limb, in bits or digits, widest first, each with its base.
LIMBS = {BINARY: {56: 2**56, 48: 2**48, 40: 2**40}, DECIMAL: {16: 10**16, 12: 10**12}}
_FREE_BYTES = 1 << 24
_STREAM_BYTES = 1 << 20
_BUFFER_BYTES = 1 << 27
_MOST_TERMS = 1 << 16
# Each kept term takes two chunks of limbs at least, so very long delays are cheaper on iterators.
_MOST_SLOTS = 1 << 22


def headroom(base: int) -> int:
    """Return the largest weight of an assignment for which no sum of freshly carried limbs overflows."""
    carried = base // 2 + LARGEST_WORD // base + 1
    return (LARGEST_WORD - base) // carried


def limb_width(program: Program, system: int) -> int | None:
    """Return the widest limb in which the kernel can run a program, or None if it cannot."""
    if not is_in_use() or sum(program.memory_of()) > _MOST_SLOTS:
        return None
    weight = program.weight()
    return next((width for width, base in LIMBS[system].items() if weight <= headroom(base)), None)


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
        return self._tracked(batches)

    def last(self) -> int:
        """Return the last term. The others are written over one another."""
        batches = self._tracked(self._overwritten())
        return PackedTerms(deque(batches, maxlen=1), self._is_modular)[-1]

    def _tracked(self, batches: Iterator[Batch]) -> Iterator[Batch]:
        return track_pieces(batches, lambda batch: len(batch.ends), self._length, "terms")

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
