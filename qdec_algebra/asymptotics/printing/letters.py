"""Letters for the constants in a statement.

An equation or a bound is about the true constants, and would be false of their rounded digits. So it holds
letters, and their digits follow it.
"""

from collections.abc import Iterable
from enum import Enum

from ...notation.writing import latex
from ...reals.certified import CertifiedReal, short_fraction, value_of
from ...reals.states import state_of
from .constants import readable_growth


class Role(Enum):
    """What a constant is: its letter in text, in LaTeX, and in LaTeX where the sequence has that name."""

    AMPLITUDE = "c", "c", "b"
    GROWTH = "g", r"\gamma", r"\rho"
    ANGLE = "t", r"\theta", r"\omega"
    PHASE = "p", r"\varphi", r"\psi"


class Letters:
    """Names each constant that is not a short fraction, with an index where several share a role.

    With the LaTeX name of the ``sequence``, the names are LaTeX; else they are text.
    """

    def __init__(self, constants: Iterable[tuple[Role, CertifiedReal]], sequence: str | None = None) -> None:
        self._sequence = sequence
        self._reals: dict[Role, dict[tuple[int, ...], CertifiedReal]] = {}
        for role, real in constants:
            if short_fraction(real) is None:
                self._reals.setdefault(role, {})[state_of(value_of(real))] = real

    def of(self, role: Role, real: CertifiedReal) -> str:
        """Return the name of a constant, or the fraction that it is."""
        fraction = short_fraction(real)
        if fraction is None:
            return self._name(role, list(self._reals[role]).index(state_of(value_of(real))))
        return str(fraction) if self._sequence is None else latex.number(fraction)

    def letter(self, role: Role) -> str:
        """Return the letter of a role, without an index."""
        in_text, in_latex, spare = role.value
        if self._sequence is None:
            return in_text
        return spare if latex.letter(self._sequence).partition("_")[0] == in_latex else in_latex

    def _name(self, role: Role, index: int) -> str:
        if len(self._reals[role]) == 1:
            return self.letter(role)
        return self.letter(role) + (str(index + 1) if self._sequence is None else f"_{{{index + 1}}}")

    def _named(self) -> list[tuple[str, CertifiedReal]]:
        return [
            (self._name(role, index), readable_growth(real) if role is Role.GROWTH else real)
            for role, reals in self._reals.items()
            for index, real in enumerate(reals.values())
        ]

    def text_notes(self) -> str:
        """Return the clause that gives the digits of each letter, if there is any."""
        notes = ", ".join(f"{name} ~ {real}" for name, real in self._named())
        return f", where {notes}" if notes else ""

    def latex_notes(self) -> list[str]:
        """Return the digits of each letter, as pieces of LaTeX."""
        notes = [rf"\quad {name}\approx {real.latex()}," for name, real in self._named()]
        return [*notes[:-1], notes[-1].removesuffix(",")] if notes else []
