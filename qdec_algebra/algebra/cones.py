"""Sums of cones, the form that D takes: their terms, and multiplying and dividing a stream by them."""

import operator
from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate, tee
from typing import NamedTuple

from .streams import Part, Stream, feed_back, geometric, total_of


class Cone(NamedTuple):
    """The series sign * x^shift / ((1 - x^s) (1 - x^t))."""

    sign: int
    shift: int
    s: int
    t: int


def times_cones(source: Stream, cones: Sequence[Cone]) -> Stream:
    """Multiply by a sum of cones, each sharing its ``t`` with the ``s`` of the next. It takes two additions a cone."""
    outer: dict[int, list[Part]] = defaultdict(list)
    pairs = [cones[max(k - 1, 0) : k + 1] for k in range(0, len(cones) + 1, 2)] if cones else []
    for pair, copy in zip(pairs, tee(source, len(pairs))):
        shared = pair[0].t if pair[0] is not cones[0] else pair[0].s
        for cone, inner in zip(pair, tee(geometric(copy, shared), len(pair))):
            outer[cone.s + cone.t - shared].append(Part(cone.sign, cone.shift, inner))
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
