"""Letters for the constants in a statement.

An equation or a bound is about the true constants, and would be false of their rounded digits. So it holds
letters, and their digits follow it.
"""

from collections.abc import Collection, Iterable
from enum import Enum

from ...notation.trees import Call, Sum, Tree
from ...notation.writing import latex
from ...notation.writing.displays import Relation
from ...notation.writing.printed_nodes import Gap, Label, scaled
from ...reals.certified import CertifiedReal, short_fraction, value_of
from ...reals.states import state_of
from .constants import constant_tree, readable_growth, value_of_letter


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

    def __init__(self, constants: Iterable[tuple[Role, CertifiedReal]], taken: Collection[str]) -> None:
        self._taken = taken
        self._reals: dict[Role, dict[tuple[int, ...], CertifiedReal]] = {}
        for role, real in constants:
            if short_fraction(real) is None:
                self._reals.setdefault(role, {})[state_of(value_of(real))] = real

    def of(self, role: Role, real: CertifiedReal) -> Tree:
        """Return the name of a constant, or the fraction that it is."""
        if short_fraction(real) is not None:
            return constant_tree(real)
        return self._name(role, list(self._reals[role]).index(state_of(value_of(real))))

    def letter(self, role: Role) -> Label:
        """Return the letter of a role, without an index."""
        in_text, in_latex = role.value
        return Label(latex.free_symbol(in_text, self._taken), latex.free_symbol(in_latex, self._taken))

    def _name(self, role: Role, index: int) -> Label:
        letter = self.letter(role)
        if len(self._reals[role]) == 1:
            return letter
        return Label(f"{letter.name}{index + 1}", f"{letter.latex}_{{{index + 1}}}")

    def values(self) -> list[Relation]:
        """Return the digits of each letter."""
        return [
            value_of_letter(self._name(role, index), readable_growth(real) if role is Role.GROWTH else real)
            for role, reals in self._reals.items()
            for index, real in enumerate(reals.values())
        ]

    def cosine(self, n: Tree, angle: CertifiedReal, phase: CertifiedReal) -> Tree:
        """Return cos(angle * n + phase)."""
        turned = scaled(Gap.TIGHT, self.of(Role.ANGLE, angle), n)
        return Call(Sum((turned, self.of(Role.PHASE, phase))) if phase else turned, "cos")
