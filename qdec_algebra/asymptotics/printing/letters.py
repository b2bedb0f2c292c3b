"""Letters for the constants in a statement.

An equation or a bound is about the true constants, and would be false of their rounded digits. So it holds
letters, and their digits follow it.
"""

from collections.abc import Collection, Iterable
from enum import Enum

from ...notation.writing import latex
from ...reals.certified import CertifiedReal, short_fraction, value_of
from ...reals.states import state_of
from .constants import readable_growth


class Role(Enum):
    """What a constant is: its letters in text and in LaTeX, in the order in which they are tried."""

    AMPLITUDE = "cbK", "cbK"
    GROWTH = "ghr", (r"\gamma", r"\rho", r"\lambda")
    ANGLE = "twT", (r"\theta", r"\omega")
    PHASE = "pfP", (r"\varphi", r"\psi")


class Letters:
    """Names each constant that is not a short fraction, with an index where several share a role.

    No name begins with a letter that is ``taken``.
    """

    def __init__(
        self, constants: Iterable[tuple[Role, CertifiedReal]], taken: Collection[str], in_latex: bool
    ) -> None:
        self._taken = taken
        self._in_latex = in_latex
        self._reals: dict[Role, dict[tuple[int, ...], CertifiedReal]] = {}
        for role, real in constants:
            if short_fraction(real) is None:
                self._reals.setdefault(role, {})[state_of(value_of(real))] = real

    def of(self, role: Role, real: CertifiedReal) -> str:
        """Return the name of a constant, or the fraction that it is."""
        fraction = short_fraction(real)
        if fraction is None:
            return self._name(role, list(self._reals[role]).index(state_of(value_of(real))))
        return latex.number(fraction) if self._in_latex else str(fraction)

    def letter(self, role: Role) -> str:
        """Return the letter of a role, without an index."""
        in_text, in_latex = role.value
        return latex.free_symbol(in_latex if self._in_latex else in_text, self._taken)

    def _name(self, role: Role, index: int) -> str:
        if len(self._reals[role]) == 1:
            return self.letter(role)
        return self.letter(role) + (f"_{{{index + 1}}}" if self._in_latex else str(index + 1))

    def named(self) -> list[tuple[str, CertifiedReal]]:
        """Return each name with its constant."""
        return [
            (self._name(role, index), readable_growth(real) if role is Role.GROWTH else real)
            for role, reals in self._reals.items()
            for index, real in enumerate(reals.values())
        ]

    def text_notes(self) -> str:
        """Return the clause that gives the digits of each letter, if there is any."""
        notes = ", ".join(f"{name} ~ {real}" for name, real in self.named())
        return f", where {notes}" if notes else ""

    def latex_values(self) -> list[str]:
        """Return the digits of each letter in LaTeX."""
        return [rf"{name}\approx {real.latex()}" for name, real in self.named()]
