"""Values for the open terms of a recurrence, under which nothing is left of its faults.

A *fault* is a series that must be 0. Each is an affine function of the open terms. So one trial with all of
them at 0, and one with each at 1, give a linear system, which Gauss's elimination solves column by column.
"""

from collections.abc import Callable, Mapping
from typing import Generic, NamedTuple, TypeAlias

from flint import fmpq

from ...arithmetic.fields import Q
from .coefficients import Coefficient, terms_at
from .early_terms import Place

#: The values of the open terms. Those that are missing are 0.
Choice: TypeAlias = Mapping[Place, Coefficient]


class OpenValues(NamedTuple):
    """A choice that leaves no fault if any does, and what may be added for each term that stays free."""

    choice: Choice
    free: dict[Place, Choice]


class _Column(NamedTuple, Generic[Q]):
    """A choice, and what it adds to the faults."""

    choice: Choice
    faults: list[Q]

    def entry(self, fault: int, power: int) -> Coefficient:
        return terms_at(self.faults[fault], [power])[power]

    def plus(self, other: "_Column[Q]", factor: Coefficient) -> "_Column[Q]":
        choice = dict(self.choice)
        for place, value in other.choice.items():
            choice[place] = choice.get(place, fmpq(0)) + factor * value
        return _Column(choice, [mine + theirs * factor for mine, theirs in zip(self.faults, other.faults)])


def fit(open_terms: list[Place], faults_of: Callable[[Choice], list[Q]]) -> OpenValues:
    """Solve for as many of the open terms as the faults fix, the earlier ones in the list first."""
    at_zero = faults_of({})
    pivots: list[tuple[int, int, _Column[Q]]] = []

    def reduced(column: _Column[Q]) -> _Column[Q]:
        for fault, power, pivot in pivots:
            if entry := column.entry(fault, power):
                column = column.plus(pivot, -entry / pivot.entry(fault, power))
        return column

    free = {}
    for place in open_terms:
        unit: Choice = {place: fmpq(1)}
        column = reduced(_Column(unit, [new - old for new, old in zip(faults_of(unit), at_zero)]))
        fault = next((k for k, series in enumerate(column.faults) if series), None)
        if fault is None:
            free[place] = column.choice
        else:
            pivots.append((fault, column.faults[fault].valuation(), column))
    return OpenValues(reduced(_Column({}, at_zero)).choice, free)
