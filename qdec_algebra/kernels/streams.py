"""Series as lazy streams of FLINT integers.

A stream is as long as it was asked to be, or endless, and a kernel holds only the terms that it will read again.
"""

import operator
from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate, chain, islice, repeat, tee
from typing import Any, NamedTuple, TypeVar

from flint import fmpq, fmpz, fmpz_poly

from .. import limits
from ..arithmetic.polynomials import terms_of
from ..errors import shown

Stream = Iterator[fmpz]
T = TypeVar("T", bound=fmpz | fmpq)

# The windows of all the kernels together keep fewer than this many copies of a term.
_COPIES = 100


def stream(poly: fmpz_poly) -> Stream:
    """Return the coefficients of a polynomial, then zeros for ever."""
    return chain(map(poly.__getitem__, range(len(poly))), repeat(fmpz(0)))


def watched(source: Iterator[T], length: int, kept: bool) -> Iterator[T]:
    """Return the first ``length`` terms, and stop with an error before they, or the kernels' windows, use up the memory.

    It looks at the free memory only as often as the size of the terms requires.
    """

    def stretches() -> Iterator[Iterable[T]]:
        done, step = 0, 1000
        while (step := min(step, length - done)) > 0:
            yield islice(source, max(step - 16, 0))
            last = list(islice(source, min(step, 16)))
            yield last
            done, size = done + step, 32 + max(term.height_bits() for term in last) // 8
            if done < length:
                limits.require_memory(
                    size * max(kept * (length - done), 16 * _COPIES), f"a series of {shown(length)} terms"
                )
                step = max(16, limits.affordable(done, _COPIES * size))

    return chain.from_iterable(stretches())


def delayed(source: Stream, steps: int) -> Stream:
    """Multiply by x^steps."""
    return chain(repeat(fmpz(0), steps), source) if steps else source


def plus(a: Stream, b: Stream) -> Stream:
    """Return a sum."""
    return map(operator.add, a, b)


def minus(a: Stream, b: Stream) -> Stream:
    """Return a difference."""
    return map(operator.sub, a, b)


def plus_finite(head: Iterable[Any], rest: Stream) -> Stream:
    """Return a sum whose first part may end; from there on it costs nothing."""
    return chain(map(operator.add, head, rest), rest)


class Part(NamedTuple):
    """The stream sign * x^delay * terms."""

    sign: int
    delay: int
    terms: Stream

    def whole(self) -> Stream:
        """Return it as a plain stream."""
        return delayed(self.terms if self.sign > 0 else map(operator.neg, self.terms), self.delay)


def total_of(parts: Iterable[Part]) -> Part:
    """Return a sum, from the latest part back: the late parts are the small numbers, and cost nothing until they start."""
    total, *earlier = sorted(parts, key=lambda part: (-part.delay, part.sign)) or [
        Part(1, 0, repeat(fmpz(0)))
    ]
    for sign, delay, terms in earlier:
        both = (plus if sign == total.sign else minus)(terms, total.terms)
        total = Part(
            sign, delay, chain(islice(terms, total.delay - delay), both) if total.delay > delay else both
        )
    return total


def times_polynomial(source: Stream, poly: fmpz_poly) -> Stream:
    """Multiply by a sparse polynomial."""
    terms = terms_of(poly)
    return combination((c, power, copy) for (power, c), copy in zip(terms, tee(source, len(terms))))


def combination(summands: Iterable[tuple[fmpz, int, Stream]]) -> Stream:
    """Return the sum of the streams c * x^delay * terms; those with equal coefficients share one multiplication."""
    groups = defaultdict(list)
    for c, delay, terms in summands:
        groups[abs(c)].append(Part(1 if c > 0 else -1, delay, terms))
    parts = groups.pop(fmpz(1), [])
    for size, group in groups.items():
        sign, delay, summed = total_of(group)
        parts.append(Part(1, delay, map(operator.mul, summed, repeat(sign * size))))
    return total_of(parts).whole()


def geometric(source: Stream, step: int) -> Stream:
    """Divide by 1 - x^step."""
    if step == 1:
        return accumulate(source)
    loop = Loop()
    return loop.closed(chain(islice(source, step), plus(source, loop.past)))


class Loop:
    """A stream that is defined by its own earlier terms. ``past`` reads them, and must be delayed by a step or more."""

    def __init__(self) -> None:
        self._window: deque[fmpz] = deque()
        self.past: Stream = map(deque.popleft, repeat(self._window))

    def closed(self, terms: Stream) -> Stream:
        """Yield the terms, and hand each to ``past``."""
        keep = self._window.append
        for term in terms:
            keep(term)
            yield term


def feed_back(source: Iterable[fmpz], operation: Callable[[Stream], Stream]) -> Stream:
    """Return f = source + operation(f), where the operation reads only earlier terms."""
    loop = Loop()
    return loop.closed(plus_finite(source, operation(loop.past)))
