"""A circuit run on iterators over FLINT integers. No step of it runs in Python."""

import operator
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import accumulate, chain, islice, repeat, tee
from typing import NamedTuple

from flint import fmpz

from .linear_circuits import SOURCE, UNIT, Assignment, Operand, Program

_Stream = Iterator[fmpz]

_MOST_LAZY_SERIES = 300


class _Part(NamedTuple):
    """The stream sign * x^delay * terms."""

    sign: int
    delay: int
    terms: _Stream


def run(program: Program, source: Iterable[fmpz | int], modulus: int | None = None) -> _Stream:
    """Return the terms of a program. Each stream begins at the start of its series, and is read lazily."""
    assignments = program.assignments
    # Reading only the output could recurse through every series on the C stack. With many, read all in step.
    driven = range(len(assignments)) if len(assignments) > _MOST_LAZY_SERIES else [program.output]
    readers = [int(series in driven) for series in range(len(assignments))]
    for series, assignment in enumerate(assignments):
        for operand in assignment.operands:
            if not _is_running_sum(series, operand):
                readers[operand.series] += 1
    # A series may read those that come later, so each stream is looked up only when it is first read.
    streams: list[list[_Stream]] = [[] for _ in assignments]
    copies = [list(tee(chain.from_iterable(stream), count)) for stream, count in zip(streams, readers)]
    for series, count in enumerate(readers):
        if count == 1:
            copies[series] = [chain.from_iterable(streams[series])]
    streams[UNIT].append(chain([fmpz(1)], repeat(fmpz(0))))
    streams[SOURCE].append(chain(map(fmpz, source), repeat(fmpz(0))))
    for series in range(SOURCE + 1, len(assignments)):
        terms = _sum(series, assignments, copies)
        streams[series].append(terms if modulus is None else map(operator.mod, terms, repeat(fmpz(modulus))))
    wholes = [chain(repeat(fmpz(0), assignments[series].start), copies[series].pop()) for series in driven]
    if len(wholes) == 1:
        return islice(wholes[0], program.length)
    return islice(map(operator.itemgetter(program.output), zip(*wholes)), program.length)


def _is_running_sum(series: int, operand: Operand) -> bool:
    return operand == (series, 1, 1)


def _sum(series: int, assignments: list[Assignment], copies: list[list[_Stream]]) -> _Stream:
    """Return the right side of an equation. Operands of equal size share one multiplication."""
    assignment = assignments[series]
    endless: dict[int, list[_Part]] = defaultdict(list)
    finite: dict[int, list[_Part]] = defaultdict(list)
    end = 0
    for operand in assignment.operands:
        if _is_running_sum(series, operand):
            continue
        read = assignments[operand.series]
        delay = read.start + operand.delay - assignment.start
        part = _Part(1 if operand.coefficient > 0 else -1, delay, copies[operand.series].pop())
        if operand.series <= SOURCE and read.stop + operand.delay < assignment.stop:
            finite[abs(operand.coefficient)].append(part)
            end = max(end, delay + read.stop)
        else:
            endless[abs(operand.coefficient)].append(part)
    terms = _combination(endless)
    if finite:  # once they have ended, these cost nothing
        terms = chain(map(operator.add, islice(_combination(finite), end), terms), terms)
    if any(_is_running_sum(series, operand) for operand in assignment.operands):
        return accumulate(terms)
    return terms


def _combination(by_size: dict[int, list[_Part]]) -> _Stream:
    parts = by_size.get(1, [])
    for size, group in by_size.items():
        if size != 1:
            sign, delay, summed = _total(group)
            parts.append(_Part(1, delay, map(operator.mul, summed, repeat(fmpz(sign * size)))))
    if not parts:
        return repeat(fmpz(0))
    sign, delay, terms = _total(parts)
    if sign < 0:
        terms = map(operator.neg, terms)
    return chain(repeat(fmpz(0), delay), terms) if delay else terms


def _total(parts: list[_Part]) -> _Part:
    """Add from the latest part back: those are the small numbers, and cost nothing until they start."""
    total, *earlier = sorted(parts, key=lambda part: (-part.delay, part.sign))
    for sign, delay, terms in earlier:
        both: _Stream = map(operator.add if sign == total.sign else operator.sub, terms, total.terms)
        if total.delay > delay:
            both = chain(islice(terms, total.delay - delay), both)
        total = _Part(sign, delay, both)
    return total
