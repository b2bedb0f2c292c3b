"""A floor in LaTeX that stays on one line, since its long parts have letters and stand below."""

from ...arithmetic.roots.partial_fractions import ConjugateTerms
from ...notation.building import polynomial, total
from ...notation.trees import IntegerCall, Product, Tree, number
from ...notation.writing import latex
from ...notation.writing.lines import Piece, joined, width_of
from ...notation.writing.tree_latex import LatexWriter
from .formula_trees import FormulaBuilder

# What a line keeps free for a comma, in digits.
_MARGIN = 3


class FloorLayout:
    """Gathers the summands under the floor, for the sequence ``name`` and a line of some width."""

    def __init__(self, builder: FormulaBuilder, name: str, width: int) -> None:
        self._builder = builder
        self._taken = [latex.base_letter(name)]
        self._room = width - width_of(latex.term(name) + "=") - _MARGIN
        self.summands: list[Tree] = []
        #: The letters of the long parts, and the notes that define them.
        self.labels: dict[Tree, str] = {}
        self.notes: list[list[Piece]] = []

    def add_root(self, part: ConjugateTerms, place: int, digits: str) -> None:
        """Add the term of one real root: in radicals if those are short, and else as c r^n."""
        self.summands = self._builder.of_one_root(part, place)
        if part.minimal.degree() == 2 and self._fits([number(1, 2)]):
            return
        products = self._builder.weights_at_a_root(part)
        self.summands = [Product(factors) for factors in products]
        c = latex.free_symbol("cb", self._taken)
        for k, (weight, *_) in enumerate(products, 1):
            if weight.letters() and weight not in (self._builder.root, *self.labels):
                self._define(c if len(products) == 1 else f"{c}_{{{k}}}", weight)
        minimal = LatexWriter().pieces(polynomial(part.minimal, self._builder.root))
        self.notes.append(latex.enclosed(minimal, r"\quad ", "=0"))
        self.notes.append([rf"\quad {self._builder.root.name}\approx {latex.decimal(digits)}"])

    def add_exact_part(self, summands: list[Tree]) -> None:
        """Add the polynomial in n and the powers of integers."""
        if not self._fits(summands):
            summands = [total(summands)]
            self._define(latex.free_symbol("pf", self._taken) + "(n)", summands[0])
        self.summands += summands

    def _fits(self, further: list[Tree]) -> bool:
        floor = IntegerCall((total(self.summands + further),), "floor")
        return width_of(joined(LatexWriter(self.labels).pieces(floor))) <= self._room

    def _define(self, label: str, value: Tree) -> None:
        self.notes.append(latex.enclosed(LatexWriter().pieces(value), rf"\quad {label}=", ""))
        self.labels[value] = label
