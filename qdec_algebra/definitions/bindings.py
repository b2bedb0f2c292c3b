"""Parameters, definitions and finite sums and products, written out."""

from flint import fmpq

from .. import limits
from ..errors import InputError
from ..notation.trees import (
    MARK,
    OVER_ROOTS,
    IntegerCall,
    Iterated,
    Name,
    Numeral,
    Product,
    SequenceTerm,
    Sum,
    Tree,
    number,
)
from .formulas.term_formulas import TermFormula


class Bindings:
    """The values of letters, and functions of one letter. ``name`` stands for the line in messages."""

    def __init__(self, name: str, parameters: dict[str, Tree]) -> None:
        self._constants = TermFormula(name)
        self._definitions: dict[str, tuple[str, Tree]] = {}
        self._written = 0
        self._used: set[str] = set()
        self._fresh_letters = 0
        self._parameters: dict[str, Tree] = {}
        for letter, tree in parameters.items():
            self._parameters[letter] = self.expanded(tree)

    def define(self, function: SequenceTerm, body: Tree) -> None:
        """Let a function of one letter stand for ``body``."""
        if function.name in self._definitions:
            raise self._constants.refusal(body, f"a second definition of {function.name}", "give one")
        (letter,) = function.letters()
        self._definitions[function.name] = letter, body

    def require_all_used(self) -> None:
        """Refuse a parameter or a definition that nothing has read."""
        for unused in sorted({*self._parameters, *self._definitions} - self._used):
            raise InputError(
                f"{self._constants.name} sets {unused}, which is not a parameter of it; leave that out"
            )

    def expanded(self, tree: Tree) -> Tree:
        """Return the tree with nothing left in it that is bound."""
        return self._expanded(tree, self._parameters, 0)

    def _expanded(self, node: Tree, values: dict[str, Tree], depth: int) -> Tree:
        if isinstance(node, Name):
            self._used.add(node.name)
            return values.get(node.name, node)
        if isinstance(node, Iterated):
            return self._range(node, values, depth)
        if not node.parts:
            return node
        parts = tuple([self._expanded(part, values, depth) for part in node.parts])
        if isinstance(node, SequenceTerm) and node.name in self._definitions:
            if depth > len(self._definitions):
                raise self._constants.refusal(
                    node, f"a definition of {node.name} by itself", "give it outright"
                )
            letter, body = self._definitions[node.name]
            self._used.add(node.name)
            self._count(1, body, parts[0])
            return self._expanded(body, self._parameters | {letter: parts[0]}, depth + 1)
        node = node.with_parts(parts)
        if isinstance(node, IntegerCall) and not any(
            isinstance(part, Name | SequenceTerm) for part in node.walk()
        ):
            value = self._constants.sequence(node).constant()
            if isinstance(value, fmpq):
                return Numeral(value, place=node.place)
        return node

    def _range(self, node: Iterated, values: dict[str, Tree], depth: int) -> Tree:
        body, letter = node.body, node.letter
        if node.name == OVER_ROOTS:
            return node.with_parts(
                [self._expanded(part, values | {letter.name: letter}, depth) for part in node.parts]
            )
        ends = [self._expanded(end, values, depth) for end in (node.low, node.high)]
        if any(end.letters() for end in ends):
            # A fresh letter cannot be mistaken for one in a parameter or an argument.
            self._fresh_letters += 1
            fresh = Name(letter.name + MARK * self._fresh_letters)
            return node.with_parts([self._expanded(body, values | {letter.name: fresh}, depth), fresh, *ends])
        low, high = map(self._constants.integer, ends)
        if high < low - 1:  # systems disagree on what that means
            raise self._constants.refusal(
                node, f"a {node.name} from {low} down to {high}", "give rising ends"
            )
        self._count(high - low + 1, body, letter)
        parts = [self._expanded(body, values | {letter.name: number(k)}, depth) for k in range(low, high + 1)]
        neutral = number(0 if node.name == "sum" else 1)
        return (Sum if node.name == "sum" else Product)((neutral, *parts), place=node.place)

    def _count(self, copies: int, body: Tree, argument: Tree) -> None:
        self._written += copies * sum(1 for _ in body.walk()) * sum(1 for _ in argument.walk())
        limits.require_at_most(
            self._written, "FORMULA_SIZE", "the size of the formula written out", "shorten it"
        )
