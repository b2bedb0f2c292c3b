"""A leading term as text and LaTeX."""

from collections.abc import Sequence
from typing import NamedTuple

from ...notation.writing import latex
from ...notation.writing.lines import Piece
from ...reals.certified import CertifiedReal, short_fraction
from ..terms import Wave
from .constants import constant_latex, constant_text, readable_growth, scale_latex, scale_text, signed
from .letters import Letters, Role


class LawWriter(NamedTuple):
    """The fields of a law."""

    growth: CertifiedReal
    power: int
    constants: tuple[CertifiedReal, ...]
    waves: tuple[Wave, ...]

    def text(self, name: str) -> str:
        """Return the law for the sequence ``name`` as text."""
        if not self.growth:
            return f"{name}(n) = 0 for all large n"
        if len(self.constants) == 1:
            scale = scale_text(self.power, constant_text(readable_growth(self.growth)))
            return f"{name}(n) ~ " + " * ".join([constant_text(self.constants[0]), *scale])
        letters = self._letters(name, in_latex=False)
        scale = scale_text(self.power, letters.of(Role.GROWTH, self.growth))
        if self.constants:
            c = letters.letter(Role.AMPLITUDE)
            product = " * ".join([f"({c}[n mod {len(self.constants)}] + o(1))", *scale])
            relation = "~" if any(short_fraction(value) is None for value in self.constants) else "="
            constants = ", ".join(map(constant_text, self.constants))
            return f"{name}(n) = {product}, {c} {relation} [{constants}]{letters.text_notes()}"
        cosines = [
            f"{letters.of(Role.AMPLITUDE, amplitude)}*"
            f"cos({letters.of(Role.ANGLE, angle)}*n + {letters.of(Role.PHASE, phase)})"
            for amplitude, angle, phase in self.waves
        ]
        bracket = f"({' + '.join(cosines)} + o(1))".replace("+ -", "- ")
        return f"{name}(n) = " + " * ".join([bracket, *scale]) + letters.text_notes()

    def latex(self, name: str) -> Sequence[Piece]:
        """Return the pieces of the law for the sequence ``name``."""
        term = latex.term(name)
        if not self.growth:
            return [term + r"=0\quad(n\gg 0)"]
        if len(self.constants) == 1:
            return self._plain_pieces(term)
        letters = self._letters(name, in_latex=True)
        if self.constants:
            return self._periodic_pieces(term, letters)
        return self._wave_pieces(term, letters)

    def _letters(self, name: str, in_latex: bool) -> Letters:
        roles = Role.AMPLITUDE, Role.ANGLE, Role.PHASE
        parts = [pair for wave in self.waves for pair in zip(roles, wave)]
        return Letters([*parts, (Role.GROWTH, self.growth)], [latex.base_letter(name)], in_latex)

    def _scale_pieces(self, base: str) -> list[str]:
        return [r"\cdot " + factor for factor in scale_latex(self.power, base)]

    def _plain_pieces(self, term: str) -> list[str]:
        scale = self._scale_pieces(constant_latex(readable_growth(self.growth)))
        if scale and short_fraction(self.constants[0]) == 1:
            return [term + r"\sim ", scale[0].removeprefix(r"\cdot "), *scale[1:]]
        return [term + r"\sim ", constant_latex(self.constants[0]), *scale]

    def _periodic_pieces(self, term: str, letters: Letters) -> list[Piece]:
        letter = letters.letter(Role.AMPLITUDE)
        constant = rf"{letter}_{{n\bmod {len(self.constants)}}}"
        # Where a constant is 0 the ratio has no limit, so only the form with o(1) is true.
        lead = rf"\sim {constant}" if all(self.constants) else rf"=\bigl({constant}+o(1)\bigr)"
        pieces = [term, lead, *self._scale_pieces(letters.of(Role.GROWTH, self.growth))]
        values = []
        for residue, value in enumerate(self.constants):
            relation = r"\approx " if short_fraction(value) is None else "="
            values.append(f"{letter}_{{{residue}}}{relation}{constant_latex(value)}")
        return latex.with_values(pieces, values + letters.latex_values())

    def _wave_pieces(self, term: str, letters: Letters) -> list[Piece]:
        pieces = [term + r"=\bigl("]
        for amplitude, angle, phase in self.waves:
            size = letters.of(Role.AMPLITUDE, amplitude)
            pieces.append(size if len(pieces) == 1 else signed(size))
            if angle:
                pieces.append(rf"\cos({letters.of(Role.ANGLE, angle)} n")
                pieces.append(signed(letters.of(Role.PHASE, phase)) + ")" if phase else ")")
        pieces += [r"+o(1)\bigr)", *self._scale_pieces(letters.of(Role.GROWTH, self.growth))]
        return latex.with_values(pieces, letters.latex_values())
