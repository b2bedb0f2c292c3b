"""Linear circuits: a few series, each a sum of integer multiples of delayed series, with feedback.

A circuit is written in the notation of generating functions, and is only data until something runs it.

>>> circuit = Circuit()
>>> F = circuit.unknown()
>>> circuit.define(F, circuit.one + (x + x**2) * F)
>>> circuit.program(F, 10).assignments[-1].operands
[Operand(series=0, delay=0, coefficient=1), Operand(series=2, delay=1, coefficient=1), ...]
"""

import heapq
from collections.abc import Iterable
from typing import NamedTuple

#: The first two series of every circuit: the constant 1, and the terms that are fed in.
UNIT, SOURCE = 0, 1


class Signal:
    """A sum of terms c * x^delay * series, as a dict from (series, delay) to c."""

    __slots__ = ("terms",)

    def __init__(self, terms: dict[tuple[int, int], int]) -> None:
        self.terms = terms

    def __add__(self, other: "Signal") -> "Signal":
        return total((self, other))

    def __sub__(self, other: "Signal") -> "Signal":
        return total((self, other.times(-1, 0)))

    def times(self, coefficient: int, delay: int) -> "Signal":
        """Return coefficient * x^delay times the signal."""
        return Signal({(series, lag + delay): c * coefficient for (series, lag), c in self.terms.items()})


def total(signals: Iterable[Signal]) -> Signal:
    """Return the sum of any number of signals."""
    terms: dict[tuple[int, int], int] = {}
    for signal in signals:
        for key, coefficient in signal.terms.items():
            terms[key] = terms.get(key, 0) + coefficient
    return Signal({key: coefficient for key, coefficient in terms.items() if coefficient})


class SparsePolynomial:
    """A polynomial in x, as a dict from power to coefficient, that multiplies signals."""

    __slots__ = ("terms",)

    def __init__(self, terms: dict[int, int]) -> None:
        self.terms = terms

    def __add__(self, other: "SparsePolynomial") -> "SparsePolynomial":
        terms = dict(self.terms)
        for power, coefficient in other.terms.items():
            terms[power] = terms.get(power, 0) + coefficient
        return SparsePolynomial({power: coefficient for power, coefficient in terms.items() if coefficient})

    def __rsub__(self, constant: int) -> "SparsePolynomial":
        return SparsePolynomial({0: constant}) + SparsePolynomial(
            {power: -coefficient for power, coefficient in self.terms.items()}
        )

    def __pow__(self, exponent: int) -> "SparsePolynomial":
        ((power, coefficient),) = self.terms.items()
        return SparsePolynomial({power * exponent: coefficient**exponent})

    def times_one_minus(self, step: int) -> "SparsePolynomial":
        """Return the product with 1 - x^step."""
        return self + SparsePolynomial(
            {power + step: -coefficient for power, coefficient in self.terms.items()}
        )

    def __mul__(self, signal: Signal) -> Signal:
        return total(signal.times(coefficient, power) for power, coefficient in self.terms.items())


x = SparsePolynomial({1: 1})


class Operand(NamedTuple):
    """The summand coefficient * x^delay * series."""

    series: int
    delay: int
    coefficient: int


class Assignment(NamedTuple):
    """A series as a sum. It is 0 before ``start``, and 0 or of no use from ``stop`` on."""

    start: int
    stop: int
    operands: list[Operand]


class Program(NamedTuple):
    """Equations in an order in which each reads the present term of earlier ones only."""

    assignments: list[Assignment]
    output: int
    length: int

    def weight(self) -> int:
        """Return the largest sum of the sizes of the coefficients of an equation."""
        return max(
            sum(abs(operand.coefficient) for operand in assignment.operands)
            for assignment in self.assignments
        )

    def memory_of(self) -> list[int]:
        """Return how many of its terms each series must keep."""
        kept = [1] * len(self.assignments)
        for assignment in self.assignments:
            for series, delay, _ in assignment.operands:
                kept[series] = max(kept[series], delay + 1)
        return kept


class Circuit:
    """Equations for series. ``one`` is the constant 1, and ``source`` is a series given from outside."""

    def __init__(self) -> None:
        self.definitions = [Signal({}), Signal({})]
        self.one = Signal({(UNIT, 0): 1})
        self.source = Signal({(SOURCE, 0): 1})

    def unknown(self) -> Signal:
        """Return a new series, to be defined later."""
        self.definitions.append(Signal({}))
        return Signal({(len(self.definitions) - 1, 0): 1})

    def define(self, unknown: Signal, value: Signal) -> None:
        """Say what an unknown equals. Every loop among the equations must pass through a delay."""
        ((series, _),) = unknown.terms
        self.definitions[series] = value

    def named(self, value: Signal) -> Signal:
        """Return ``value`` as one series, which is added up once however often it is read."""
        if len(value.terms) <= 1:
            return value
        series = self.unknown()
        self.define(series, value)
        return series

    def over(self, value: Signal, denominator: SparsePolynomial) -> Signal:
        """Return ``value`` divided by a polynomial with constant term 1."""
        quotient = self.unknown()
        self.define(quotient, value + (1 - denominator) * quotient)
        return quotient

    def program(self, output: Signal, length: int, source_length: int | None = None) -> Program:
        """Return what it takes to compute ``length`` terms of ``output``, and no more."""
        source_length = length if source_length is None else source_length
        if list(output.terms.values()) == [1] and not any(delay for _, delay in output.terms):
            ((last, _),) = output.terms
        else:
            last = len(self.definitions)
            self.define(self.unknown(), output)
        reads = [list(definition.terms) for definition in self.definitions]
        readers: list[list[tuple[int, int]]] = [[] for _ in reads]
        for reader, sources in enumerate(reads):
            for series, delay in sources:
                readers[series].append((reader, delay))
        starts = _least_delays(readers, [UNIT, SOURCE] if source_length else [UNIT], length)
        stops = [length - lag for lag in _least_delays(reads, [last], length)]
        stops[UNIT] = min(stops[UNIT], 1)
        stops[SOURCE] = min(stops[SOURCE], source_length)
        order = _in_order(reads, [k for k in range(len(reads)) if starts[k] < stops[k] or k == last])
        place = {series: k for k, series in enumerate(order)}
        assignments = []
        for series in order:
            operands = [
                Operand(place[read], delay, coefficient)
                for (read, delay), coefficient in self.definitions[series].terms.items()
                if starts[read] + delay < stops[series] and read in place
            ]
            assignments.append(Assignment(starts[series], max(stops[series], starts[series]), operands))
        return Program(assignments, place[last], length)


def _least_delays(edges: list[list[tuple[int, int]]], origins: list[int], most: int) -> list[int]:
    """Return the least total delay from an origin to each series, up to ``most``, by Dijkstra's method."""
    least = [most] * len(edges)
    waiting = [(0, origin) for origin in origins]
    while waiting:
        distance, series = heapq.heappop(waiting)
        if distance >= least[series]:
            continue
        least[series] = distance
        for neighbour, delay in edges[series]:
            if distance + delay < least[neighbour]:
                heapq.heappush(waiting, (distance + delay, neighbour))
    return least


def _in_order(reads: list[list[tuple[int, int]]], live: list[int]) -> list[int]:
    """Return the two given series, then the live ones, each after those that it reads without delay."""
    awaited = {series: 0 for series in live if series > SOURCE}
    followers: dict[int, list[int]] = {series: [] for series in awaited}
    for series in awaited:
        for read, delay in reads[series]:
            if delay == 0 and read in awaited:
                awaited[series] += 1
                followers[read].append(series)
    order = [series for series, count in awaited.items() if count == 0]
    for series in order:  # the list grows as it is read
        for follower in followers[series]:
            awaited[follower] -= 1
            if awaited[follower] == 0:
                order.append(follower)
    if len(order) < len(awaited):
        raise ValueError("the circuit has a loop without a delay")
    return [UNIT, SOURCE, *order]
