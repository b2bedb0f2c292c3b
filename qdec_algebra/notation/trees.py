"""The expression tree that text, SymPy and Sage are all read into."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from flint import fmpq

from ..exports import exported


@exported
class Node(NamedTuple):
    """One operation of an expression. ``kind`` says what ``value`` and ``parts`` hold.

    - ``number``: an ``fmpq``.
    - ``name``: a letter or one of :data:`CONSTANTS`. ``symbol``: a variable of Sage or SymPy.
    - ``root``: the coefficients of a squarefree polynomial, and an interval that isolates a real root.
    - ``call``: one of :data:`FUNCTIONS`, of one part.
    - ``apply``: one of :data:`INTEGER_FUNCTIONS`, or the user's own name for a sequence, of its parts.
    - ``range``: ``sum`` or ``product``; the parts are the body, the letter and its two ends.
    - ``sum``, ``product``, ``negative``, ``inverse`` and ``power``: parts alone.
    """

    kind: str
    parts: tuple["Node", ...] = ()
    value: Any = None  # its type follows from the kind, and stored pickles fix this shape
    place: int | None = None

    @property
    def where(self) -> str:
        """The position in the text, for a message."""
        return "" if self.place is None else f" at character {self.place + 1}"

    def unplaced(self) -> "Node":
        """Return the tree without its positions, so that it compares equal however it was spaced."""
        return Node(self.kind, tuple(part.unplaced() for part in self.parts), self.value)

    def walk(self) -> Iterator["Node"]:
        """Yield this node and all those below it."""
        waiting = [self]
        while waiting:
            node = waiting.pop()
            yield node
            waiting += reversed(node.parts)

    def letters(self) -> set[str]:
        """Return the names in the tree."""
        return {node.value for node in self.walk() if node.kind == "name"}

    def is_term(self) -> bool:
        """Whether this is a term of the user's own sequence or function, such as a(n-1)."""
        return self.kind == "apply" and self.value not in INTEGER_FUNCTIONS


FUNCTIONS = frozenset(
    [
        "sqrt",
        "cbrt",
        "exp",
        "log",
        "sin",
        "cos",
        "tan",
        "asin",
        "acos",
        "atan",
        "sinh",
        "cosh",
        "tanh",
        "gamma",
    ]
)
CONSTANTS = frozenset(["pi", "e", "golden_ratio", "euler_gamma", "catalan"])
#: The functions that a formula for a(n) may hold, each with its number of arguments.
INTEGER_FUNCTIONS = {"floor": 1, "ceiling": 1, "mod": 2, "binomial": 2, "fibonacci": 1, "lucas": 1}


def number(numerator: int, denominator: int = 1) -> Node:
    """Return the node of a rational number."""
    return Node("number", value=fmpq(numerator, denominator))


def symbol(name: str) -> Node:
    """Return the node of another system's variable, which may have any name, even that of a constant."""
    return Node("symbol", value=name)
