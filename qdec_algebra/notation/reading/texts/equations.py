"""What a text says: equations, the conditions under which they hold, and lists of terms."""

from dataclasses import dataclass, field

from ...trees import Name, SequenceTerm, Tree
from .conditions import Residue, Span


@dataclass
class Equation:
    """Sides that are all equal, where None stands for three dots; a formula alone has one side."""

    sides: list[Tree | None]
    span: Span | None = None
    residue: Residue | None = None
    #: Whether it holds only where nothing else gives the term, as "otherwise" says.
    is_default: bool = False

    def trees(self) -> list[Tree]:
        """Return the sides without the dots."""
        return [side for side in self.sides if side is not None]

    def terms(self) -> list[SequenceTerm]:
        """Return the terms of sequences in it."""
        return [term for side in self.trees() for term in side.sequence_terms()]

    def index_letters(self) -> set[str]:
        """Return the letters in the indices of terms."""
        return {letter for term in self.terms() for letter in term.letters()}

    def as_definition(self) -> tuple[SequenceTerm, Tree] | None:
        """Return both sides, if it has the form b(k) = ... with no condition."""
        if len(self.sides) != 2 or self.span or self.residue or self.is_default:
            return None
        left, right = self.sides
        if isinstance(left, SequenceTerm) and isinstance(left.index, Name) and right is not None:
            return left, right
        return None


@dataclass
class Statement:
    """All that a line says."""

    equations: list[Equation] = field(default_factory=list)
    #: Whether the first equation gives a generating function; if not, the equations give terms.
    is_function: bool = False
    #: The variable, where the line names it.
    variable: str | None = None
    #: The letters in a heading such as A(z, t).
    arguments: tuple[str, ...] = ()
    #: The values of letters, as in "for k=5".
    parameters: dict[str, Tree] = field(default_factory=dict)
    #: Initial terms that come as a list, without indices.
    listed: list[Tree] = field(default_factory=list)
    #: Whether the rule holds only after the terms given, as "thereafter" says.
    thereafter: bool = False

    def sequences(self) -> list[str]:
        """Return the names of the sequences in it, in their order."""
        return list(dict.fromkeys(term.name for equation in self.equations for term in equation.terms()))
