"""Series as lazy streams of FLINT integers, and the kernels that divide them.

A stream is endless, and a kernel holds only the window of terms that it will read again.
"""

import operator
from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate, chain, islice, repeat, tee
from typing import Any, NamedTuple, TypeVar

from flint import fmpq, fmpz, fmpz_poly

from .. import limits
from ..errors import shown
from .growth import growth_bits
from .polynomials import inverse, multiply, terms_of

Stream = Iterator[fmpz]
T = TypeVar("T", bound=fmpz | fmpq)

# Measured: one step of the block method costs about this many one-word steps of a recurrence.
_BLOCK_COST = 110
# The windows of all the kernels together keep fewer than this many copies of a term.
_COPIES = 100


class Cone(NamedTuple):
    """The series sign * x^shift / ((1 - x^s) (1 - x^t))."""

    sign: int
    shift: int
    s: int
    t: int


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
                limits.require_memory(size * max(kept * (length - done), 16 * _COPIES), f"a series of {shown(length)} terms")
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


class _Part(NamedTuple):
    """The stream sign * x^delay * terms."""

    sign: int
    delay: int
    terms: Stream

    def whole(self) -> Stream:
        return delayed(self.terms if self.sign > 0 else map(operator.neg, self.terms), self.delay)


def _total(parts: Iterable[_Part]) -> _Part:
    """Return a sum, from the latest part back: the late parts are the small numbers, and cost nothing until they start."""
    total, *earlier = sorted(parts, key=lambda part: -part.delay) or [_Part(1, 0, repeat(fmpz(0)))]
    for sign, delay, terms in earlier:
        both = (plus if sign == total.sign else minus)(terms, total.terms)
        total = _Part(sign, delay, chain(islice(terms, total.delay - delay), both))
    return total


def times_polynomial(source: Stream, poly: fmpz_poly) -> Stream:
    """Multiply by a sparse polynomial; terms with equal coefficients share one multiplication."""
    terms = terms_of(poly)
    groups = defaultdict(list)
    for (power, c), copy in zip(terms, tee(source, len(terms))):
        groups[abs(c)].append(_Part(1 if c > 0 else -1, power, copy))
    parts = groups.pop(fmpz(1), [])
    for size, group in groups.items():
        sign, delay, summed = _total(group)
        parts.append(_Part(1, delay, map(operator.mul, summed, repeat(sign * size))))
    return _total(parts).whole()


def geometric(source: Stream, step: int) -> Stream:
    """Divide by 1 - x^step."""
    if step == 1:
        return accumulate(source)
    loop = Loop()
    return loop.closed(chain(islice(source, step), plus(source, loop.past)))


def times_cones(source: Stream, cones: Sequence[Cone]) -> Stream:
    """Multiply by a sum of cones, each sharing its ``t`` with the ``s`` of the next. It takes two additions a cone."""
    outer: dict[int, list[_Part]] = defaultdict(list)
    pairs = [cones[max(k - 1, 0) : k + 1] for k in range(0, len(cones) + 1, 2)] if cones else []
    for pair, copy in zip(pairs, tee(source, len(pairs))):
        shared = pair[0].t if pair[0] is not cones[0] else pair[0].s
        for cone, inner in zip(pair, tee(geometric(copy, shared), len(pair))):
            outer[cone.s + cone.t - shared].append(_Part(cone.sign, cone.shift, inner))
    sums = ((_total(parts), step) for step, parts in outer.items())
    return _total(part._replace(terms=geometric(part.terms, step)) for part, step in sums).whole()


def cone_sum(cones: Sequence[Cone], length: int) -> list[int]:
    """Return the first terms of a sum of cones, a whole slice at a time."""
    total = [0] * length
    for sign, shift, s, t in cones:
        part = [0] * (length - shift)
        part[::t] = [sign] * len(part[::t])
        if s * s < len(part):
            for start in range(s):
                part[start::s] = accumulate(part[start::s])
        else:
            for start in range(s, len(part), s):
                part[start : start + s] = map(operator.add, part[start : start + s], part[start - s : start])
        total[shift:] = map(operator.add, total[shift:], part)
    return total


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


def _feed_back(source: Iterable[fmpz], operation: Callable[[Stream], Stream]) -> Stream:
    """Return f = source + operation(f), where the operation reads only earlier terms."""
    loop = Loop()
    return loop.closed(plus_finite(source, operation(loop.past)))


def over_cones(source: Stream, cones: Sequence[Cone]) -> Stream:
    """Divide by 1 minus a sum of cones, each with a positive shift."""
    return _feed_back(source, lambda past: times_cones(past, cones))


def over_polynomial(source: Iterable[fmpz], denominator: fmpz_poly) -> Stream:
    """Divide by a sparse polynomial with constant term 1, by its recurrence."""
    return _feed_back(source, lambda past: times_polynomial(past, 1 - denominator))


def recurrence_cost(poly: fmpz_poly) -> int:
    """Return the passes over a term that one step of the recurrence makes."""
    terms = terms_of(poly)
    return len(terms) + sum(1 + size.bit_length() // 64 for size in {abs(c) for _, c in terms} - {fmpz(1)})


def thinned(above: fmpz_poly, below: fmpz_poly) -> tuple[fmpz_poly, fmpz_poly]:
    """Return the quotient, with 1 - x above and below if that helps: it turns a run of equal coefficients into two terms."""
    thinner = below - below.left_shift(1)
    return (above - above.left_shift(1), thinner) if recurrence_cost(thinner) < recurrence_cost(below) else (above, below)


def is_sparse(poly: fmpz_poly) -> bool:
    """Whether a recurrence beats polynomial products as the way to divide by ``poly``."""
    return all(recurrence_cost(part) <= 2 * _BLOCK_COST for part in (poly.truncate(1000), poly))


def quotient(numerator: fmpz_poly, denominator: fmpz_poly, length: int) -> Stream:
    """Return a stream whose first ``length`` terms are those of numerator/denominator, where denominator(0) = 1.

    A sparse denominator runs as a recurrence, a dense one in blocks, and one as long as the series by Newton's method.
    """
    numerator, denominator = numerator.truncate(length), denominator.truncate(length)
    if is_sparse(denominator):
        above, below = thinned(numerator, denominator)
        return over_polynomial(islice(stream(above), len(above)), below)
    rate = growth_bits(denominator, length)
    if 6 * len(denominator) < length:
        limits.require_memory(4 * len(denominator) * length * rate, f"a series of {length} terms")
        return _in_blocks(numerator, denominator, length)
    limits.require_memory(length * length * rate, f"a series of {length} terms")
    expansion, differences = inverse(denominator, length), numerator
    terms = stream(expansion)
    for _ in range(4):  # Running sums do for a numerator such as 1/(1-x)^3 what would be one more long product.
        if is_sparse(differences):
            return times_polynomial(terms, differences)
        terms, differences = accumulate(terms), (differences - differences.left_shift(1)).truncate(length)
    return stream(multiply(numerator, expansion, length))


def _in_blocks(numerator: fmpz_poly, denominator: fmpz_poly, length: int) -> Stream:
    """With V = 1/Q mod x^B and QV = 1 - x^B R, the series is f = PV + x^B R f: one product gives B more terms."""
    block = 2 * len(denominator)
    head = inverse(denominator, block)
    step = -multiply(denominator, head).right_shift(block)
    pending = multiply(numerator, head, length)
    for left in range(length - block, -block, -block):
        done = pending.truncate(block)
        yield from islice(stream(done), block)
        pending = pending.right_shift(block) + multiply(step, done, max(left, 0))
