"""The expression tree that text, SymPy and Sage are all read into."""

from typing import Any, NamedTuple

from flint import fmpq

from ..exports import exported


@exported
class Node(NamedTuple):
    """One operation of an expression.

    ``kind`` is ``number`` (``value`` is an ``fmpq``), ``name`` (a letter or a constant), ``symbol`` (a variable of Sage or SymPy), ``call`` (``value`` names the
    function), ``root`` (``value`` holds the coefficients of a squarefree polynomial and an interval that isolates a
    real root), or one of ``sum``, ``product``, ``negative``, ``inverse`` and ``power``.
    """

    kind: str
    parts: tuple["Node", ...] = ()
    value: Any = None
    place: int | None = None

    @property
    def where(self) -> str:
        """The position in the text, for a message."""
        return "" if self.place is None else f" at character {self.place + 1}"

    def unplaced(self) -> "Node":
        """Return the tree without its positions, so that it compares equal however it was spaced."""
        return Node(self.kind, tuple(part.unplaced() for part in self.parts), self.value)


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


def number(numerator: int, denominator: int = 1) -> Node:
    """Return the node of a rational number."""
    return Node("number", value=fmpq(numerator, denominator))


def symbol(name: str) -> Node:
    """Return the node of another system's variable, which may have any name, even that of a constant."""
    return Node("symbol", value=name)
