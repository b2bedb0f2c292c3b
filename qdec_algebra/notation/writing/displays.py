"""Relations between trees, and the statements that results make of them, as text and as LaTeX."""

from collections.abc import Sequence
from typing import NamedTuple

from ..trees import Symbol, Tree
from . import latex, tree_text
from .lines import Piece, joined
from .precedence import SIDE
from .tree_latex import LatexWriter

#: The spellings of each sign, in text and in LaTeX.
SIGNS = {
    "=": ("=", "="),
    "<": ("<", "<"),
    ">": (">", ">"),
    "!=": ("!=", r"\ne "),
    "<=": ("<=", r"\le "),
    ">=": (">=", r"\ge "),
}


class Relation(NamedTuple):
    """Some sides, with one of the :data:`SIGNS` between each two."""

    sides: Sequence[Tree]
    signs: Sequence[str]

    def text(self) -> str:
        """Return it as text."""
        first, *later = (tree_text.text(side, SIDE) for side in self.sides)
        return first + "".join(f" {SIGNS[sign][0]} {side}" for sign, side in zip(self.signs, later))

    def pieces(self, writer: LatexWriter | None = None) -> list[Piece]:
        """Return it as LaTeX. A line may break before a sign, unless one symbol would be left alone."""
        writer = writer or LatexWriter()
        pieces, *later = (writer.pieces(side, SIDE) for side in self.sides)
        for before, sign, side in zip(self.sides, self.signs, later):
            lead = joined([pieces.pop()]) if isinstance(before, Symbol) else ""
            pieces += latex.enclosed(side, lead + SIGNS[sign][1], "")
        return pieces


def relation(left: Tree, sign: str, right: Tree) -> Relation:
    """Return a relation with two sides."""
    return Relation((left, right), (sign,))


class Display(NamedTuple):
    """A relation that holds for n >= ``start``, and the initial terms that go with it.

    >>> from qdec_algebra.notation.writing.printed_nodes import Indexed
    >>> rule = Display(relation(Indexed("a", "n"), "=", Indexed("a", "n-1")), 1)
    >>> print(rule.text(), joined(rule.pieces()))
    a(n) = a(n-1) for n >= 1 a_{n}=a_{n-1}\\quad(n\\ge 1)
    """

    rule: Relation
    start: int
    initial: Sequence[Relation] = ()

    def text(self) -> str:
        """Return it as text."""
        return ", ".join([f"{self.rule.text()} for n >= {self.start}", *map(Relation.text, self.initial)])

    def pieces(self) -> list[Piece]:
        """Return it as LaTeX."""
        pieces = [*self.rule.pieces(), rf"\quad(n\ge {self.start})"]
        if not self.initial:
            return pieces
        return [latex.enclosed(pieces, "", ","), _listed([term.pieces() for term in self.initial])]


def _listed(clauses: Sequence[Sequence[Piece]]) -> list[Piece]:
    """Return clauses with commas between them, and a space before each."""
    ends = [","] * (len(clauses) - 1) + [""]
    return [latex.enclosed(clause, r"\quad ", end) for clause, end in zip(clauses, ends)]
