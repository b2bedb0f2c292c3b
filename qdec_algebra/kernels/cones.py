"""Sums of cones, the form that D takes: their terms, and multiplying and dividing a stream by them."""

import operator
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, tee
from typing import NamedTuple

from .streams import Part, Stream, feed_back, geometric, total_of


class Cone(NamedTuple):
    """The series sign * x^shift / ((1 - x^s) (1 - x^t))."""

    sign: int
    shift: int
    s: int
    t: int


class _Merged(NamedTuple):
    """A cone with a sum of powers of x above."""

    sign: int
    shifts: range
    s: int
    t: int


def _merged(cones: Sequence[Cone]) -> Iterator[_Merged]:
    """Join neighbours where that saves additions.

    With u = s + at, cone(s, t) - cone(t, u) is x^(s+t) (1 + x^t + ... + x^((a-1)t)) / ((1 - x^s) (1 - x^u)).
    """
    k = 0
    while k < len(cones):
        sign, shift, s, t = cones[k]
        joins = k + 1 < len(cones) and cones[k + 1].t - s <= 2 * t
        u = cones[k + 1].t if joins else t
        yield _Merged(sign, range(shift, shift + (u - s if joins else 1), t), s, u)
        k += 1 + joins


def times_cones(source: Stream, cones: Sequence[Cone]) -> Stream:
    """Multiply by alternating cones, each sharing its ``t`` with the ``s`` of the next, in two additions a cone or fewer."""
    merged, outer = list(_merged(cones)), defaultdict(list)
    pairs = [merged[max(k - 1, 0) : k + 1] for k in range(0, len(merged) + 1, 2)] if merged else []
    for pair, copy in zip(pairs, tee(source, len(pairs))):
        shared = pair[0].t if pair[0] is not merged[0] else pair[0].s
        readers = [(cone, shift) for cone in pair for shift in cone.shifts]
        for (cone, shift), inner in zip(readers, tee(geometric(copy, shared), len(readers))):
            outer[cone.s + cone.t - shared].append(Part(cone.sign, shift, inner))
    sums = ((total_of(parts), step) for step, parts in outer.items())
    return total_of(part._replace(terms=geometric(part.terms, step)) for part, step in sums).whole()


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


def over_cones(source: Stream, cones: Sequence[Cone]) -> Stream:
    """Divide by 1 minus a sum of cones, each with a positive shift."""
    return feed_back(source, lambda past: times_cones(past, cones))
