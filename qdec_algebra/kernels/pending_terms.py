"""The first terms of a series, not yet computed. Whoever takes them says in which form."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice, repeat
from typing import Literal, TypeVar, cast, overload

from flint import fmpz

from .. import limits
from ..arithmetic.numbers import Number
from ..errors import short_repr
from ..support.progress import track
from . import compiled
from .circuits import iterators
from .circuits.compiled_runs import BINARY, DECIMAL, RESIDUES, Run, limb_width
from .circuits.linear_circuits import Circuit, Signal
from .circuits.separators import Separators
from .packed_terms import PackedTerms, unpacked

# The windows of all the iterators together keep fewer than this many copies of a term.
_COPIES = 100
# The kernel and the iterators count in signed words.
_LONGEST = 2**61

Item = TypeVar("Item", bound=Number | int)
#: The ways to take terms: the methods of :class:`Terms`.
Form = Literal["numbers", "kept", "text"]


class Terms(ABC):
    """``length`` terms, which can be taken once."""

    length: int
    #: How many terms are kept to compute the later ones.
    held = 0

    @abstractmethod
    def numbers(self) -> Iterator[Number | int]:
        """Yield the terms, keeping only those that later ones need."""

    @abstractmethod
    def kept(self) -> Sequence[Number | int]:
        """Return all the terms."""

    def last(self) -> Number | int:
        """Return the last term."""
        return deque(self.numbers(), maxlen=1)[0]

    def integers(self) -> Iterator[fmpz | int]:
        """Yield terms that are known to be whole."""
        return cast(Iterator[fmpz | int], self.numbers())

    def text(self, layout: Separators) -> Iterator[bytes]:
        """Yield the terms in decimal, piece by piece."""
        for n, term in islice(enumerate(self.numbers()), layout.first, None):
            yield layout.entry(n, str(fmpz(term) if isinstance(term, int) else term)).encode()


class LazyTerms(Sequence[Item]):
    """Terms that stay in another form, such as a polynomial, until ``term(n)`` is asked for one."""

    def __init__(self, term: Callable[[int], Item], length: int) -> None:
        self._term = term
        self._length = length

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[Item]:
        return map(self._term, range(self._length))

    @overload
    def __getitem__(self, index: int) -> Item: ...
    @overload
    def __getitem__(self, index: slice) -> list[Item]: ...
    def __getitem__(self, index: int | slice) -> Item | list[Item]:
        if isinstance(index, slice):
            return list(map(self._term, range(self._length)[index]))
        return self._term(index if 0 <= index < self._length else range(self._length)[index])


class RoutedTerms(Terms):
    """Terms whose fastest route depends on the form in which they are taken."""

    def __init__(self, length: int, held: int, route: Callable[[Form], Terms]) -> None:
        self.length = length
        self.held = held
        self._route = route

    def numbers(self) -> Iterator[Number | int]:
        return self._route("numbers").numbers()

    def kept(self) -> Sequence[Number | int]:
        return self._route("kept").kept()

    def last(self) -> Number | int:
        return self._route("kept").last()

    def text(self, layout: Separators) -> Iterator[bytes]:
        return self._route("text").text(layout)


class ComputedTerms(Terms):
    """Terms that are all there already."""

    def __init__(self, terms: Sequence[Number | int]) -> None:
        self.length = self.held = len(terms)
        self._terms = terms

    def numbers(self) -> Iterator[Number | int]:
        return iter(self._terms)

    def kept(self) -> Sequence[Number | int]:
        return self._terms

    def last(self) -> Number | int:
        return self._terms[self.length - 1]


class IteratorTerms(Terms):
    """Terms from any iterator. Where it ends early, the rest are 0. The iterator keeps ``held`` terms."""

    def __init__(self, stream: Iterable[Number | int], length: int, held: int = 0) -> None:
        require_countable(length)
        self.held = held
        self._stream = chain(stream, repeat(fmpz(0)))
        self.length = length

    def numbers(self) -> Iterator[Number | int]:
        return iter(track(chain.from_iterable(self._stretches(kept=False)), self.length, "terms"))

    def kept(self) -> Sequence[Number | int]:
        return tuple(track(chain.from_iterable(self._stretches(kept=True)), self.length, "terms"))

    def _stretches(self, kept: bool) -> Iterator[Iterable[Number | int]]:
        """Yield the terms in batches, and check the memory between them."""
        done = 0
        step = 16
        while (step := min(step, self.length - done)) > 0:
            yield islice(self._stream, max(step - 16, 0))
            last = list(islice(self._stream, min(step, 16)))
            yield last
            done += step
            size = 32 + max(term.numerator.bit_length() + term.denominator.bit_length() for term in last) // 8
            ahead = self.length - done
            copies = max(ahead if kept else 0, min(max(16 * _COPIES, self.held), 2 * ahead))
            limits.require_memory(size * copies, f"a series of {short_repr(self.length)} terms")
            step = max(16, limits.affordable(max(done, 1000), _COPIES * size))


class CircuitTerms(Terms):
    """The terms of a circuit's ``output``, exact or modulo a number, from the kernel if it can run it."""

    def __init__(
        self,
        circuit: Circuit,
        output: Signal,
        length: int,
        modulus: int | None = None,
        source: Iterable[fmpz | int] = (),
    ) -> None:
        require_countable(length)
        self.length = length
        self._program = circuit.program(output, length, len(source) if isinstance(source, Sequence) else None)
        self.held = sum(self._program.memory_of())
        self._modulus = modulus
        self._source = source

    def _run(self, system: int) -> Run | None:
        if self._modulus is not None:
            if not compiled.takes_modulus(self._modulus):
                return None
            return Run(self._program, self._source, RESIDUES, self._modulus)
        width = limb_width(self._program, system)
        return None if width is None else Run(self._program, self._source, system, width)

    def _on_iterators(self) -> IteratorTerms:
        limits.require_memory(64 * self.held, f"a series of {short_repr(self.length)} terms")
        return IteratorTerms(
            iterators.run(self._program, self._source, self._modulus), self.length, self.held
        )

    def numbers(self) -> Iterator[Number | int]:
        if run := self._run(BINARY):
            return unpacked(run.batches(kept=False), are_words=self._modulus is not None)
        return self._on_iterators().numbers()

    def kept(self) -> Sequence[Number | int]:
        if run := self._run(BINARY):
            return PackedTerms(run.batches(kept=True), are_words=self._modulus is not None)
        return self._on_iterators().kept()

    def last(self) -> Number | int:
        if run := self._run(BINARY):
            return run.last()
        return self._on_iterators().last()

    def text(self, layout: Separators) -> Iterator[bytes]:
        # Decimal limbs make the cost linear in the text, but a long source would have to be converted first.
        source = self._source
        is_short = isinstance(source, Sequence) and all(term.bit_length() < 64 for term in source)
        is_short = is_short and not isinstance(source, PackedTerms)
        if (is_short or self._modulus is not None) and (run := self._run(DECIMAL)):
            return run.text(layout)
        return super().text(layout)


def require_countable(length: int) -> None:
    """Refuse a number of terms that no machine could go through."""
    if length > _LONGEST:
        limits.require_memory(length, f"a series of {short_repr(length)} terms")
