"""The letters of a proof, and its formulas in those letters."""

from ..notation.reading.claims import Chain, Claim
from ..notation.trees import Sum, Tree
from ..notation.writing import latex, tree_text
from ..notation.writing.lines import joined
from ..notation.writing.precedence import SIDE, as_meant
from ..notation.writing.tree_latex import LatexWriter
from .sentences import LATEX_SIGNS, Formula, formula

_CONGRUENCE_SIGNS = {"=": ("≡", r"\equiv "), "!=": ("≢", r"\not\equiv ")}
_DIVISIBILITY_SIGNS = {"=": ("|", r"\mid "), "!=": ("∤", r"\nmid ")}


class Naming:
    """Writes the formulas of one proof, and gives it letters that its statement does not use."""

    def __init__(self, chain: Chain, index: str) -> None:
        sides = Sum(tuple(claim.difference() for claim in chain))
        names = {term.name for term in sides.sequence_terms()}
        #: Each letter of the statement. A name such as c_1 takes its letter.
        self.taken = {index, *sides.letters(), *(name.rstrip("_0123456789") for name in names)}
        self._writer = LatexWriter()
        self.index = index
        self.difference = self._new_letter("dDeEuU")
        self.class_index = self._new_letter("mjklJK")
        self.coefficient = self._new_letter("uvwUV")

    def _new_letter(self, letters: str) -> str:
        letter = latex.free_symbol(letters, self.taken)
        self.taken.add(letter)
        return letter

    def tree(self, tree: Tree) -> Formula:
        """Return a formula."""
        return formula(tree_text.text(tree), *self._writer.pieces(tree))

    def statement(self, *chain: Claim) -> Formula:
        """Return the relations that are claimed, as they were understood."""
        claim = chain[0]
        sides = [claim.left, *(link.right for link in chain)]
        signs = [(link.relation, LATEX_SIGNS.get(link.relation, link.relation)) for link in chain]
        ending, typeset_ending = "", []
        if claim.modulus is not None and claim.is_divisibility:
            sides, signs = [claim.modulus, claim.left], [_DIVISIBILITY_SIGNS[claim.relation]]
        elif claim.modulus is not None:
            modulus = as_meant(claim.modulus)
            signs = [_CONGRUENCE_SIGNS[claim.relation]]
            ending = f" (mod {tree_text.text(modulus, SIDE)})"
            typeset_ending = [rf"\pmod{{{joined(self._writer.pieces(modulus, SIDE))}}}"]
        first, *later = map(as_meant, sides)
        text, pieces = tree_text.text(first, SIDE), self._writer.pieces(first, SIDE)
        for (sign, typeset_sign), side in zip(signs, later):
            text += f" {sign} {tree_text.text(side, SIDE)}"
            pieces += latex.enclosed(self._writer.pieces(side, SIDE), typeset_sign, "")
        return formula(text + ending, *map(joined, pieces), *typeset_ending)
