"""The prime factors in a series of terms: division by 1 - D, and the section transform."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice, repeat
from typing import TypeVar

from ...kernels import compiled, costs
from ...kernels.circuits.cones import Cone, times_cones
from ...kernels.circuits.linear_circuits import Circuit, Signal, SparsePolynomial, x
from ..slope import RationalSlope, Slope

T = TypeVar("T")


# Up to this c, it is worth trying one recurrence in place of the cones.
_LONGEST_PERIOD = 100


def over_one_minus_D(circuit: Circuit, signal: Signal, slope: Slope, sums: int = 0) -> Signal:
    """Divide by (1 - D)(1 - x)^sums, by the cones or by one recurrence, whichever adds less."""
    cones = list(slope.cones())
    if slope.value and slope.value.p <= _LONGEST_PERIOD:
        steps, recurrence = _one_recurrence(slope, cones)
        if costs.is_one_recurrence_cheaper(len(recurrence.terms), len(cones), compiled.is_in_use()):
            for step in steps:
                if step == 1 and sums:
                    sums -= 1
                else:
                    signal = (1 - x**step) * signal
            for _ in range(sums):
                signal = partial_sums(circuit, signal)
            return circuit.over(signal, recurrence)
    for _ in range(sums):
        signal = partial_sums(circuit, signal)
    quotient = circuit.unknown()
    circuit.define(quotient, signal + times_cones(circuit, quotient, cones))
    return quotient


def _one_recurrence(slope: Slope, cones: list[Cone]) -> tuple[list[int], SparsePolynomial]:
    """Return steps k, and the sparse polynomial that is 1 - D times the product of the 1 - x^k.

    With s = c + d, (1 - D)(1 - x)(1 - x^s) is (1 - x)(1 - x^s) less the sum of x^(b + z(b)) over b <= c.
    That sum has runs with the steps of the cones, and 1 - x^k turns such a run into two terms.
    """
    line = slope.line
    steps = [1, slope.size]
    recurrence = (1 - x).times_one_minus(slope.size) + SparsePolynomial(
        dict.fromkeys(map(line.position, range(1, line.c + 1)), -1)
    )
    for step in sorted({cone.s for cone in cones}):
        thinner = recurrence.times_one_minus(step)
        if len(thinner.terms) + 1 < len(recurrence.terms):
            steps.append(step)
            recurrence = thinner
    return steps, recurrence


def partial_sums(circuit: Circuit, signal: Signal) -> Signal:
    """Divide by 1 - x."""
    return circuit.over(signal, 1 - x)


def section_coefficients(weights: Iterable[T], line: RationalSlope, length: int) -> Iterator[T | int]:
    """Yield the sum of g_b x^(b + z(b)) over b >= 1. It may end early, where only zeros are left."""
    # Each rise takes the next weight, and any other length a 0. No step of this runs in Python.
    sources: list[Iterator[T | int]] = [repeat(0), chain([0], islice(weights, 1, None))]
    return map(next, map(sources.__getitem__, islice(line.rises(), length)))
