"""An expansion with its error bound, as text and LaTeX."""

import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from ...arithmetic.balls import as_fmpq
from ...notation.writing import latex, plain
from ...notation.writing.lines import Piece
from ...reals.certified import CertifiedReal, value_of
from ...reals.decimals import terminating_text
from ...reals.states import state_of
from ..terms import ExpansionTerm, is_alternating
from .constants import signed
from .letters import Letters, Role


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

    def _error_texts(self) -> tuple[str, str]:
        return terminating_text(as_fmpq(self.error_constant)), terminating_text(as_fmpq(self.error_growth))

    def constants(self) -> Iterator[tuple[Role, CertifiedReal]]:
        """Yield the numbers that may need a letter."""
        for term in self.terms:
            yield Role.AMPLITUDE, term.amplitude
            yield Role.GROWTH, term.growth
            if not is_alternating(term):
                yield Role.ANGLE, term.angle
                yield Role.PHASE, term.phase

    def text(self, name: str) -> str:
        """Return the statement for the sequence ``name`` as text."""
        letters = Letters(self.constants(), [latex.base_letter(name)], in_latex=False)
        return f"{self.relation_text(f'{name}(n)', 'n', letters)} for n >= {self.start}{letters.text_notes()}"

    def relation_text(self, term: str, n: str, letters: Letters) -> str:
        """Return the equation or the bound alone, for a term with the index ``n``."""
        summands = [_group_text(group, n, letters) for group in self._groups()]
        total = plain.joined_summands(summands)
        if not self.error_constant:
            return f"{term} = {total}"
        constant, growth = self._error_texts()
        if len(summands) > 1 or total.startswith("-"):
            total = f"({total})"
        scale = "" if growth == "1" else f" * ({growth})^{n}" if "e" in growth else f" * {growth}^{n}"
        return f"|{term} - {total}| <= {constant}{scale}"

    def latex(self, name: str) -> list[Piece]:
        """Return the pieces of the statement for the sequence ``name``."""
        letters = Letters(self.constants(), [latex.base_letter(name)], in_latex=True)
        statement = [*self.relation_latex(latex.term(name), "n", letters), rf"\quad(n\ge {self.start})"]
        values = letters.latex_values()
        return latex.with_values([statement] if values else statement, values)

    def relation_latex(self, term: str, n: str, letters: Letters) -> list[Piece]:
        """Return :meth:`relation_text` in LaTeX."""
        summands = [_group_latex(group, n, letters) for group in self._groups()]
        if not self.error_constant:
            return latex.enclosed(latex.without_plus(summands or ["0"]), term + "=", "")
        constant, growth = (latex.decimal(text) for text in self._error_texts())
        base = rf"({growth})" if "times" in growth else growth
        error = constant if growth == "1" else rf"{constant}\cdot {base}^{{{n}}}"
        difference = [rf"\bigl|{term}", *map(_negated, summands)]
        return [*latex.enclosed(difference, "", r"\bigr|"), rf"\le {error}"]


def _group_text(group: list[ExpansionTerm], n: str, letters: Letters) -> str:
    first = group[0]
    monomials = [
        " * ".join(filter(None, [letters.of(Role.AMPLITUDE, term.amplitude), plain.raised(n, term.power)]))
        for term in group
    ]
    factors = [monomials[0] if len(group) == 1 else f"({' + '.join(monomials)})"]
    base = letters.of(Role.GROWTH, first.growth)
    if is_alternating(first):
        factors.append(f"(-{base})^{n}")
    elif base != "1":
        factors.append(f"({base})^{n}" if "/" in base else f"{base}^{n}")
    if first.angle and not is_alternating(first):
        phase = f" + {letters.of(Role.PHASE, first.phase)}" if first.phase else ""
        factors.append(f"cos({letters.of(Role.ANGLE, first.angle)}*{n}{phase})")
    return re.sub(r"(?<![^(+ ])(-?)1 \* ", r"\1", " * ".join(factors))


def _group_latex(group: list[ExpansionTerm], n: str, letters: Letters) -> list[Piece]:
    """Return the terms of one pole, with a sign before them."""
    first = group[0]
    factors = []
    base = letters.of(Role.GROWTH, first.growth)
    if is_alternating(first):
        factors.append(f"(-{base})^{{{n}}}")
    elif base != "1":
        factors.append(rf"\bigl({base}\bigr)^{{{n}}}" if "frac" in base or "/" in base else f"{base}^{{{n}}}")
    if first.angle and not is_alternating(first):
        phase = signed(letters.of(Role.PHASE, first.phase)) if first.phase else ""
        angle = letters.of(Role.ANGLE, first.angle)
        factors.append(rf"\cos({angle} {n}{phase})")
    monomials = []
    for term in group:
        amplitude = letters.of(Role.AMPLITUDE, term.amplitude)
        if amplitude in ("1", "-1") and (term.power or factors and len(group) == 1):
            amplitude = amplitude.removesuffix("1")
        monomials.append(signed(amplitude + latex.raised(n, term.power)))
    pieces: list[Piece] = list(monomials)
    if len(group) > 1:
        pieces = latex.enclosed(latex.bracketed(latex.without_plus(monomials)), "+", "")
    tail = "".join(factors)
    if tail and pieces[-1] not in ("+", "-"):
        tail = (r"\cdot " if tail[0].isdigit() else r"\,") + tail
    return latex.enclosed(pieces, "", tail)


def _negated(summand: list[Piece]) -> list[Piece]:
    first = str(summand[0])
    return [("-" if first[0] == "+" else "+") + first[1:], *summand[1:]]
