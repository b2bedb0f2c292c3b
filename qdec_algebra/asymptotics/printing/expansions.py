"""What an expansion and its error bound state."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from flint import fmpq

from ...arithmetic.balls import as_fmpq
from ...notation.building import power_factors, total
from ...notation.trees import Negative, Power, Symbol, Tree
from ...notation.writing import latex
from ...notation.writing.displays import Display, Relation, from_index, relation
from ...notation.writing.printed_nodes import Digits, FactorGap, Indexed, distance, scaled, without_a_unit
from ...reals.certified import CertifiedReal, value_of
from ...reals.decimals import terminating_text
from ...reals.states import state_of
from ..terms import ExpansionTerm, is_alternating
from .constant_letters import Letters, Role
from .constants import scale


class ExpansionWriter(NamedTuple):
    """The fields of an expansion."""

    terms: tuple[ExpansionTerm, ...]
    error_constant: Fraction
    error_growth: Fraction
    start: int

    def _groups(self) -> list[list[ExpansionTerm]]:
        """Return the terms of each real pole together, and those of a pair one by one."""
        groups = []
        for _, same in groupby(
            self.terms, key=lambda term: (state_of(value_of(term.growth)), state_of(value_of(term.angle)))
        ):
            terms = list(same)
            is_real = not terms[0].angle or is_alternating(terms[0])
            groups += [terms] if is_real else [[term] for term in terms]
        return groups

    def constants(self) -> Iterator[tuple[Role, CertifiedReal]]:
        """Yield the numbers that may need a letter."""
        for term in self.terms:
            yield Role.AMPLITUDE, term.amplitude
            yield Role.GROWTH, term.growth
            if not is_alternating(term):
                yield Role.ANGLE, term.angle
                yield Role.PHASE, term.phase

    def display(self, name: str) -> Display:
        """Return the statement for the sequence ``name``."""
        letters = Letters(self.constants(), [latex.base_letter(name)])
        bound = self.relation(Indexed(name, "n"), Symbol("n"), letters)
        return Display([bound], from_index(self.start), values=letters.values())

    def relation(self, term: Tree, n: Tree, letters: Letters) -> Relation:
        """Return the equation or the bound alone, for a term with the index ``n``."""
        estimate = total([_of_one_pole(group, n, letters) for group in self._groups()])
        if not self.error_constant:
            return relation(term, "=", estimate)
        error = [decimal(as_fmpq(self.error_constant))]
        if self.error_growth != 1:
            error.append(Power(decimal(as_fmpq(self.error_growth)), n))
        return relation(distance(term, estimate), "<=", scaled(FactorGap.DOT, *error))


def decimal(value: fmpq) -> Tree:
    """Return a positive number whose decimals end."""
    return Digits(terminating_text(value))


def _of_one_pole(group: list[ExpansionTerm], n: Tree, letters: Letters) -> Tree:
    first = group[0]
    growth = letters.of(Role.GROWTH, first.growth)
    factors = scale(n, 0, Negative(growth) if is_alternating(first) else growth)
    if first.angle and not is_alternating(first):
        factors.append(letters.cosine(n, first.angle, first.phase))
    monomials = [
        without_a_unit(
            FactorGap.SPACED, letters.of(Role.AMPLITUDE, term.amplitude), *power_factors(n, term.power)
        )
        for term in group
    ]
    return scaled(
        FactorGap.SPACED, without_a_unit(FactorGap.THIN, total(monomials), *factors[:1]), *factors[1:]
    )
