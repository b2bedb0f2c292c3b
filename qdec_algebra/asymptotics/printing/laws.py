"""What a leading term states."""

from typing import NamedTuple

from ...notation.trees import Sum, Symbol, Tree, number
from ...notation.writing import latex
from ...notation.writing.displays import ByResidue, Display, Relation, relation
from ...notation.writing.printed_nodes import FactorGap, Indexed, Label, scaled, without_a_unit
from ...reals.certified import CertifiedReal
from ..terms import Wave
from .constant_letters import Letters, Role
from .constants import constant_tree, readable_growth, scale

#: What tends to 0.
LITTLE_O = Label("o(1)", "o(1)")
_N = Symbol("n")


class LawWriter(NamedTuple):
    """The fields of a law."""

    growth: CertifiedReal
    power: int
    constants: tuple[CertifiedReal, ...]
    waves: tuple[Wave, ...]

    def display(self, name: str, prefers_a_ratio: bool = False, exact: bool = False) -> Display:
        """Return the law for the sequence ``name``.

        If it ``prefers_a_ratio``, a law with a period has ~ in place of o(1) wherever that is true.
        """
        term = Indexed(name, "n")
        if not self.growth:
            large = Relation([Label("all large n", r"n\gg 0")], [])
            return Display([relation(term, "=", number(0))], large)
        if len(self.constants) == 1 and not exact:
            growth = constant_tree(readable_growth(self.growth))
            law = self._times_the_scale(constant_tree(*self.constants), growth)
            return Display([relation(term, "asymptotic", law)])
        parts = [pair for wave in self.waves for pair in zip((Role.AMPLITUDE, Role.ANGLE, Role.PHASE), wave)]
        if len(self.constants) == 1:
            parts = [(Role.AMPLITUDE, self.constants[0])]
        letters = Letters([*parts, (Role.GROWTH, self.growth)], [latex.base_letter(name)], exact)
        if len(self.constants) > 1:
            return self._periodic(term, letters, prefers_a_ratio)
        if self.constants:
            sign, factor = "asymptotic", letters.of(Role.AMPLITUDE, *self.constants)
        else:
            sign, factor = "=", Sum((*(_wave(wave, letters) for wave in self.waves), LITTLE_O))
        law = self._times_the_scale(factor, letters.of(Role.GROWTH, self.growth))
        return Display([relation(term, sign, law)], values=letters.values())

    def _times_the_scale(self, factor: Tree, growth: Tree) -> Tree:
        return scaled(FactorGap.DOT, factor, *scale(_N, self.power, growth))

    def _periodic(self, term: Tree, letters: Letters, prefers_a_ratio: bool) -> Display:
        c, period = letters.letter(Role.AMPLITUDE), len(self.constants)
        constant = Label(f"{c.name}[n mod {period}]", rf"{c.latex}_{{n\bmod {period}}}")
        growth = letters.of(Role.GROWTH, self.growth)
        # Where a constant is 0 the ratio has no limit, so only the form with o(1) is true.
        if prefers_a_ratio and all(self.constants):
            law = relation(term, "asymptotic", self._times_the_scale(constant, growth))
        else:
            law = relation(term, "=", self._times_the_scale(Sum((constant, LITTLE_O)), growth))
        values = [
            letters.value(Label(f"{c.name}[{residue}]", f"{c.latex}_{{{residue}}}"), value)
            for residue, value in enumerate(self.constants)
        ]
        if any("root of" in value.signs for value in values):
            return Display([law], values=values + letters.values())
        return Display([law], by_residue=ByResidue(c, values), values=letters.values())


def _wave(wave: Wave, letters: Letters) -> Tree:
    amplitude = letters.of(Role.AMPLITUDE, wave.amplitude)
    if not wave.angle:
        return amplitude
    return without_a_unit(FactorGap.TIGHT, amplitude, letters.cosine(_N, wave.angle, wave.phase))
