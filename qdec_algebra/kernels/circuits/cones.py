"""Sums of cones, the form that D takes, as part of a circuit."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .linear_circuits import Circuit, Signal, total, x


class Cone(NamedTuple):
    """The series sign * x^shift / ((1 - x^s) (1 - x^t))."""

    sign: int
    shift: int
    s: int
    t: int


class _Merged(NamedTuple):
    """A cone with a sum of powers of x as its numerator."""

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
        if k + 1 < len(cones) and cones[k + 1].t <= s + 2 * t:
            u = cones[k + 1].t
            yield _Merged(sign, range(shift, shift + u - s, t), s, u)
            k += 2
        else:
            yield _Merged(sign, range(shift, shift + 1), s, t)
            k += 1


def times_cones(circuit: Circuit, signal: Signal, cones: Sequence[Cone]) -> Signal:
    """Multiply by alternating cones, each of which shares its ``t`` with the ``s`` of the next.

    Neighbouring cones share a factor 1 - x^s, and the circuit divides by each factor only once.
    """
    signal = circuit.named(signal)
    inner: dict[int, Signal] = {}
    outer: dict[int, list[Signal]] = defaultdict(list)
    for k, (sign, shifts, s, t) in enumerate(_merged(cones)):
        first, second = (t, s) if k % 2 else (s, t)
        if first not in inner:
            inner[first] = circuit.over(signal, 1 - x**first)
        outer[second] += [inner[first].times(sign, shift) for shift in shifts]
    parts = []
    for step, summands in outer.items():
        numerator = total(summands)
        # The division stores ``step`` terms in any case, so a delay of up to ``step`` after it needs no
        # memory.
        late = min([step, *(delay for _, delay in numerator.terms)])
        parts.append(x**late * circuit.over(numerator.times(1, -late), 1 - x**step))
    return total(parts)
