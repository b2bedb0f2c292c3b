"""Parameters, definitions and finite sums and products, written out."""

from ... import limits
from ...notation.trees import IntegerCall, Iterated, Name, Numeral, Product, SequenceTerm, Sum, Tree, number
from .term_formulas import TermFormula


class Bindings:
    """The values of letters, and functions of one letter. ``name`` stands for the line in messages."""

    def __init__(self, name: str, parameters: dict[str, Tree]) -> None:
        self._constants = TermFormula(name)
        self._definitions: dict[str, tuple[str, Tree]] = {}
        self._written = 0
        self._parameters: dict[str, Tree] = {}
        for letter, tree in parameters.items():
            self._parameters[letter] = self.expanded(tree)

    def define(self, function: str, letter: str, body: Tree) -> None:
        """Let ``function(letter)`` stand for ``body``."""
        if function in self._definitions:
            raise self._constants.refusal(body, f"a second definition of {function}", "give one")
        self._definitions[function] = letter, body

    def expanded(self, tree: Tree) -> Tree:
        """Return the tree with nothing left in it that is bound."""
        return self._expanded(tree, self._parameters, 0)

    def _expanded(self, node: Tree, values: dict[str, Tree], depth: int) -> Tree:
        if isinstance(node, Name):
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
            self._count(1, body, parts[0])
            return self._expanded(body, self._parameters | {letter: parts[0]}, depth + 1)
        node = node.with_parts(parts)
        if isinstance(node, IntegerCall) and not any(
            isinstance(part, Name | SequenceTerm) for part in node.walk()
        ):
            return Numeral(self._constants.number(node), place=node.place)
        return node

    def _range(self, node: Iterated, values: dict[str, Tree], depth: int) -> Tree:
        body, letter = node.body, node.letter
        ends = [self._expanded(end, values, depth) for end in (node.low, node.high)]
        if any(end.letters() for end in ends):
            raise self._constants.refusal(
                node, f"a {node.name} whose ends are not numbers", "give a finite one"
            )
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
