"""The letters of a proof, and its formulas in those letters."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from ..algebra.infinite import InfiniteSequence
from ..algebra.rational import RationalGF
from ..notation.reading.texts.claims import Chain, Claim
from ..notation.trees import Name, SequenceTerm, Sum, Tree
from ..notation.writing import latex
from ..notation.writing.displays import Relation
from ..notation.writing.tree_latex import LatexWriter
from .sentences import Formula, Sentence, enumeration, formula, stated

_CONGRUENCE_SIGNS = {"=": "congruent", "!=": "incongruent"}
_DIVISIBILITY_SIGNS = {"=": "divides", "!=": "does not divide"}
# A generating function is quoted up to this order, and this many characters.
_QUOTED_ORDER, _QUOTED_LENGTH = 30, 100


class Description(NamedTuple):
    """How a proof introduces a sequence that the reader may not know."""

    #: Its usual letter in LaTeX.
    letter: str
    #: The words that follow its term, given the index and the letter of the parameter.
    meaning: Callable[[str, str], Sentence]
    #: The value of the parameter.
    parameter: Formula


class Naming:
    """Writes the formulas of one proof, and gives it letters that its statement does not use."""

    def __init__(
        self,
        chain: Chain,
        index: str,
        sequences: Mapping[str, InfiniteSequence],
        descriptions: Mapping[str, Description],
    ) -> None:
        sides = Sum(tuple(side for claim in chain for side in (claim.left, claim.right)))
        self._sequences = {term.name: sequences[term.name] for term in sides.sequence_terms()}
        self._descriptions = {name: descriptions[name] for name in self._sequences if name in descriptions}
        #: Each letter that is in use. A name such as c_1 takes its letter.
        self.taken = {index, *sides.letters(), *(name.rstrip("_0123456789") for name in self._sequences)}
        self._writer = LatexWriter(letters=self._letters())
        self._parameter = self._new_letter("qps") if self._descriptions else "q"
        self.index = index
        self.difference = self._new_letter("dDeEuU")
        self.class_index = self._new_letter("mjklJK")
        self.coefficient = self._new_letter("uvwUV")

    def _letters(self) -> dict[str, str]:
        """A described sequence keeps a letter that the user gave it, or gets its own if that is free."""
        letters = {}
        for name, description in self._descriptions.items():
            if len(name) == 1:
                letters[name] = name
            elif description.letter[0] not in self.taken and description.letter not in letters.values():
                letters[name] = description.letter
        self.taken |= {letter[0] for letter in letters.values()}
        return letters

    def _new_letter(self, letters: str) -> str:
        letter = latex.free_symbol(letters, self.taken)
        self.taken.add(letter)
        return letter

    def setting(self) -> Formula | None:
        """Return the equation for the parameter, if the sequences agree on one."""
        values = {description.parameter for description in self._descriptions.values()}
        return self._equation(*values) if len(values) == 1 else None

    def _equation(self, value: Formula) -> Formula:
        q = self._parameter
        return formula(f"{q} = {value[0]}", *latex.equation(q, value[1]))

    def legend(self) -> list[Sentence]:
        """Return a sentence that says what the sequences are, unless there is nothing to say."""
        clauses: list[Sentence] = []
        for name, sequence in self._sequences.items():
            term = self.tree(SequenceTerm(name, Name(self.index)))
            if description := self._descriptions.get(name):
                clauses.append((term, " ", *description.meaning(self.index, self._parameter)))
                if self.setting() is None:
                    clauses[-1] += " at ", self._equation(description.parameter)
            elif isinstance(sequence, RationalGF) and (function := self._quoted(sequence)):
                clauses.append((term, " has the generating function ", function))
        return [("Here ", *enumeration(clauses, last=", and "), ".")] if clauses else []

    def _quoted(self, f: RationalGF) -> Formula | None:
        if max(f.numer().degree(), f.denom().degree()) > _QUOTED_ORDER or len(f.text()) > _QUOTED_LENGTH:
            return None
        x = latex.free_symbol("xzt", self.taken)
        return formula(f.text().replace("x", x), f.latex(x[0]))

    def tree(self, tree: Tree) -> Formula:
        """Return a formula."""
        return self.relation(Relation([tree], []))

    def relation(self, relation: Relation, is_display: bool = False) -> Formula:
        """Return a relation."""
        return stated(relation, self._writer, is_display)

    def statement(self, *chain: Claim) -> Formula:
        """Return the relations that are claimed, as they were understood."""
        claim = chain[0]
        sides = [claim.left, *(link.right for link in chain)]
        if claim.modulus is None:
            return self.relation(Relation(sides, [link.relation for link in chain]))
        if claim.is_divisibility:
            return self.relation(Relation([claim.modulus, claim.left], [_DIVISIBILITY_SIGNS[claim.relation]]))
        return self.relation(Relation(sides, [_CONGRUENCE_SIGNS[claim.relation]], claim.modulus))
