"""Letters for the constants in a statement.

An equation or a bound is about the true constants, and would be false of their rounded digits. So it holds
letters, and their digits follow it.
"""

from collections.abc import Collection, Iterable
from enum import Enum

from ...notation.trees import Call, Sum, Tree
from ...notation.writing import latex
from ...notation.writing.displays import Relation
from ...notation.writing.printed_nodes import FactorGap, Label, scaled
from ...reals.certified import CertifiedReal, short_fraction, value_of
from ...reals.states import state_of
from .constants import constant_tree, readable_growth, value_of_letter
from .exact_constants import exact_value

_Key = tuple[int, ...]


def _key(real: CertifiedReal) -> _Key:
    return state_of(value_of(real))


class Role(Enum):
    """What a constant is: its letters in text and in LaTeX, in the order in which they are tried."""

    AMPLITUDE = "cbK", "cbK"
    GROWTH = "ghr", (r"\gamma", r"\rho", r"\lambda")
    ANGLE = "twT", (r"\theta", r"\omega")
    PHASE = "pfP", (r"\varphi", r"\psi")


class Letters:
    """Names each constant that is not a short fraction, with an index where several share a role.

    No name begins with a letter that is ``taken``. With ``exact``, radicals need no name either.
    """

    def __init__(
        self, constants: Iterable[tuple[Role, CertifiedReal]], taken: Collection[str], exact: bool = False
    ) -> None:
        self._taken = taken
        self._exact = exact
        self._radicals: dict[_Key, Tree] = {}
        self._named: dict[Role, dict[_Key, Relation]] = {}
        for role, real in constants:
            key = _key(real)
            if short_fraction(real) is not None or key in self._named.get(role, ()):
                continue
            letter = self.letter(role)
            if role in (Role.ANGLE, Role.PHASE):  # no polynomial is known for those
                value = value_of_letter(letter, real)
            else:
                value = self.value(letter, readable_growth(real) if role is Role.GROWTH else real)
            if value.signs[0] == "=":
                self._radicals[key] = value.sides[1]
            else:
                self._named.setdefault(role, {})[key] = value

    def value(self, letter: Tree, real: CertifiedReal) -> Relation:
        """Return what is said of a letter that stands for a constant."""
        return exact_value(letter, real, self._taken) if self._exact else value_of_letter(letter, real)

    def of(self, role: Role, real: CertifiedReal) -> Tree:
        """Return the name of a constant, or the fraction or the radicals that it is."""
        if short_fraction(real) is not None:
            return constant_tree(real)
        return self._radicals.get(_key(real)) or self._name(role, list(self._named[role]).index(_key(real)))

    def letter(self, role: Role) -> Label:
        """Return the letter of a role, without an index."""
        in_text, in_latex = role.value
        return Label(latex.free_symbol(in_text, self._taken), latex.free_symbol(in_latex, self._taken))

    def _name(self, role: Role, index: int) -> Label:
        letter = self.letter(role)
        if len(self._named[role]) == 1:
            return letter
        return Label(f"{letter.name}{index + 1}", f"{letter.latex}_{{{index + 1}}}")

    def values(self) -> list[Relation]:
        """Return the digits of each letter."""
        return [
            value._replace(sides=[self._name(role, index), *value.sides[1:]])
            for role, values in self._named.items()
            for index, value in enumerate(values.values())
        ]

    def cosine(self, n: Tree, angle: CertifiedReal, phase: CertifiedReal) -> Tree:
        """Return cos(angle * n + phase)."""
        turned = scaled(FactorGap.TIGHT, self.of(Role.ANGLE, angle), n)
        return Call(Sum((turned, self.of(Role.PHASE, phase))) if phase else turned, "cos")
