"""Relations between trees, and the statements that results make of them, as text and as LaTeX."""

from collections.abc import Sequence
from typing import NamedTuple

from ...arithmetic.numbers import Number
from ..trees import Symbol, Tree, number
from . import latex, tree_text
from .lines import Notes, Piece, joined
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
    "about": ("~", r"\approx "),
    "asymptotic": ("~", r"\sim "),
    "tends in law": ("->", r"\xrightarrow{d}"),
    "root of": ("is a root of", r"\text{ is a root of }"),
    "congruent": ("≡", r"\equiv "),
    "incongruent": ("≢", r"\not\equiv "),
    "divides": ("|", r"\mid "),
    "does not divide": ("∤", r"\nmid "),
}


class Relation(NamedTuple):
    """Some sides, with one of the :data:`SIGNS` between each two."""

    sides: Sequence[Tree]
    signs: Sequence[str]
    modulus: Tree | None = None

    def text(self) -> str:
        """Return it as text."""
        first, *later = (tree_text.text(side, SIDE) for side in self.sides)
        text = first + "".join(f" {SIGNS[sign][0]} {side}" for sign, side in zip(self.signs, later))
        return text if self.modulus is None else f"{text} (mod {tree_text.text(self.modulus, SIDE)})"

    def pieces(self, writer: LatexWriter | None = None) -> list[Piece]:
        """Return it as LaTeX. A line may break before a sign, unless one symbol would be left alone."""
        writer = writer or LatexWriter()
        pieces, *later = (writer.pieces(side, SIDE) for side in self.sides)
        for before, sign, side in zip(self.sides, self.signs, later):
            lead = joined([pieces.pop()]) if isinstance(before, Symbol) else ""
            pieces += latex.enclosed(side, lead + SIGNS[sign][1], "")
        if self.modulus is not None:
            pieces.append(rf"\pmod{{{joined(writer.pieces(self.modulus, SIDE))}}}")
        return pieces


def relation(left: Tree, sign: str, right: Tree) -> Relation:
    """Return a relation with two sides."""
    return Relation((left, right), (sign,))


def from_index(start: int) -> Relation:
    """Return the range n >= ``start``."""
    return relation(Symbol("n"), ">=", number(start))


class ByResidue(NamedTuple):
    """The values of c[0], c[1], and so on. Text gives them as one list."""

    letter: Tree
    values: Sequence[Relation]

    def text(self) -> str:
        """Return it as text."""
        sign = "=" if all(value.signs[0] == "=" for value in self.values) else "about"
        entries = ", ".join(tree_text.text(value.sides[1]) for value in self.values)
        return f"{tree_text.text(self.letter)} {SIGNS[sign][0]} [{entries}]"


class InitialTerms(NamedTuple):
    """The terms of a sequence from the index 0 on. Numbers need no tree, and there may be very many."""

    name: str
    values: Sequence[Tree | Number]
    sign: str = "="

    def text(self) -> str:
        """Return them as text."""
        sign = SIGNS[self.sign][0]
        values = (str(a) if isinstance(a, Number) else tree_text.text(a, SIDE) for a in self.values)
        return ", ".join(f"{self.name}({n}) {sign} {value}" for n, value in enumerate(values))

    def clauses(self) -> list[list[Piece]]:
        """Return each as LaTeX."""
        letter, sign, writer = latex.sequence_letter(self.name), SIGNS[self.sign][1], LatexWriter()
        values = ([latex.number(a)] if isinstance(a, Number) else writer.pieces(a, SIDE) for a in self.values)
        return [latex.enclosed(value, f"{letter}_{{{n}}}{sign}", "") for n, value in enumerate(values)]


class Display(NamedTuple):
    r"""What a result states: some relations, where they hold, and what their letters stand for.

    >>> from qdec_algebra.notation.writing.printed_nodes import Indexed
    >>> rule = Display([relation(Indexed("a", "n"), "=", Indexed("a", "n-1"))], from_index(1))
    >>> print(rule.text(), joined(rule.pieces()))
    a(n) = a(n-1) for n >= 1 a_{n}=a_{n-1}\quad(n\ge 1)
    """

    relations: Sequence[Relation]
    range: Relation | None = None
    initial: InitialTerms | None = None
    by_residue: ByResidue | None = None
    values: Sequence[Relation] = ()
    #: The words for what the last relation takes on trust.
    assumptions: Sequence[str] = ()

    def text(self) -> str:
        """Return it as text."""
        text = " if ".join([", ".join(map(Relation.text, self.relations)), *self.assumptions])
        if self.range:
            text += f" for {self.range.text()}"
        if self.initial:
            text += f", {self.initial.text()}"
        if self.by_residue:
            text += f", {self.by_residue.text()}"
        if self.values:
            text += ", where " + ", ".join(map(Relation.text, self.values))
        return text

    def pieces(self) -> list[Piece]:
        """Return it as LaTeX."""
        clauses = [relation.pieces() for relation in self.relations]
        if self.range:
            clauses[-1].append(rf"\quad({joined(self.range.pieces())})")
        clauses[-1] += (rf"\quad \text{{if {assumption}}}" for assumption in self.assumptions)
        pieces, *later = clauses
        for clause in later:
            pieces = [latex.enclosed(pieces, "", ","), _listed([clause])]
        if self.initial:
            pieces = [latex.enclosed(pieces, "", ","), _listed(self.initial.clauses())]
        relations = [*(self.by_residue.values if self.by_residue else ()), *self.values]
        values = [value.pieces() for value in relations]
        if not values:
            return pieces
        notes = _listed(values)
        is_even = all(len(value) == 1 for value in values)
        return [
            latex.enclosed(pieces, "", ","),
            *([Notes(joined([note]) for note in notes)] if is_even else notes),
        ]


def _listed(clauses: Sequence[Sequence[Piece]]) -> list[Piece]:
    """Return clauses with commas between them, and a space before each."""
    ends = [","] * (len(clauses) - 1) + [""]
    return [latex.enclosed(clause, r"\quad ", end) for clause, end in zip(clauses, ends)]
