"""The expression tree that text, SymPy and Sage are all read into.

:data:`Tree` is the union of the kinds of node. A ``match`` on one that ends in ``assert_never`` is checked
by mypy for missing cases.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, Self, TypeAlias, assert_never, cast

from flint import fmpq

from ..errors import short_repr
from ..support.pickling import pickled_by_name
from .functions import ANALYTIC_FUNCTIONS

#: The names that a :class:`Call` may have.
FUNCTIONS = frozenset(ANALYTIC_FUNCTIONS)
CONSTANTS = frozenset(["pi", "e", "golden_ratio", "euler_gamma", "catalan"])
#: The letters that are usually an index, and not the variable of a series.
INDEX_LETTERS = frozenset("ijkmnN")
#: The letters that are the root of -1, unless they have another role.
IMAGINARY_UNITS = frozenset("iI")
#: The name of a value in square brackets or braces. They group if it is an integer, and else are ambiguous.
MUST_BE_WHOLE = "must be whole"
#: This mark tells apart two letters that were typed alike. No text holds it, and no message shows it.
MARK = "\N{PRIME}"
#: The name of a sum over the roots of an equation.
OVER_ROOTS = "sum over roots"


@pickled_by_name
@dataclass(frozen=True)
class _Node:
    """What every node has. Its ``place`` in the text serves messages, and plays no part in comparisons."""

    place: int | None = field(default=None, kw_only=True, compare=False)

    @property
    def where(self) -> str:
        """The position in the text, for a message."""
        return "" if self.place is None else f" at character {self.place + 1}"

    @property
    def parts(self) -> tuple["Tree", ...]:
        """The nodes directly below this one."""
        return ()

    def with_parts(self, parts: Sequence["Tree"]) -> Self:
        """Return the same node over other parts."""
        names = [slot.name for slot in fields(self) if isinstance(getattr(self, slot.name), _Node)]
        return replace(self, **dict(zip(names, parts, strict=True)))  # type: ignore[arg-type]

    def walk(self) -> Iterator["Tree"]:
        """Yield this node and all those below it."""
        waiting = [cast(Tree, self)]
        while waiting:
            node = waiting.pop()
            yield node
            waiting += reversed(node.parts)

    def free_names(self) -> Iterator["Name"]:
        """Yield each name that no sum, product or coefficient binds where it stands."""
        waiting: list[tuple[Tree, tuple[str, ...]]] = [(cast(Tree, self), ())]
        while waiting:
            node, bound = waiting.pop()
            match node:
                case Name() if node.name not in bound:
                    yield node
                case Iterated():
                    inside = *bound, node.letter.name
                    at_the_ends = inside if node.name == OVER_ROOTS else bound
                    waiting += [(node.body, inside), (node.high, at_the_ends), (node.low, at_the_ends)]
                case IntegerCall((function, Name() as variable, index), "coefficient"):
                    waiting += [(function, (*bound, variable.name)), (index, bound)]
                case _:
                    waiting += [(part, bound) for part in reversed(node.parts)]

    def letters(self) -> set[str]:
        """Return the free names in the tree."""
        return set(self._letters)

    @cached_property
    def _letters(self) -> frozenset[str]:
        return frozenset(node.name for node in self.free_names())

    def sequence_terms(self) -> list["SequenceTerm"]:
        """Return the terms of the user's own sequences in the tree."""
        return [node for node in self.walk() if isinstance(node, SequenceTerm)]

    @cached_property
    def indices(self) -> tuple[frozenset[str], ...]:
        """The letters in the indices of each term, of a sequence or of an array, that no sum counts."""
        nodes = list(self.walk())
        counters = {node.letter.name for node in nodes if isinstance(node, Iterated)} - self._letters
        return tuple(node._letters - counters for node in nodes if isinstance(node, SequenceTerm | ArrayTerm))

    def __reduce__(self) -> tuple[object, ...]:
        return Node, stored_form(cast(Tree, self))


@dataclass(frozen=True)
class _Unary(_Node):
    operand: "Tree"

    @property
    def parts(self) -> tuple["Tree", ...]:
        return (self.operand,)


@dataclass(frozen=True)
class _Variadic(_Node):
    operands: tuple["Tree", ...]

    @property
    def parts(self) -> tuple["Tree", ...]:
        return self.operands

    def with_parts(self, parts: Sequence["Tree"]) -> Self:
        return replace(self, operands=tuple(parts))


@dataclass(frozen=True)
class Numeral(_Node):
    """A rational number."""

    value: fmpq


@dataclass(frozen=True)
class Name(_Node):
    """A letter, or one of :data:`CONSTANTS`."""

    name: str


@dataclass(frozen=True)
class Symbol(_Node):
    """A variable of Sage or SymPy. It may have any name, even that of a constant."""

    name: str


@dataclass(frozen=True)
class RealRoot(_Node):
    """The one root between ``low`` and ``high`` of a squarefree polynomial, given in rising powers."""

    coefficients: tuple[int, ...]
    low: fmpq
    high: fmpq


class Sum(_Variadic):
    """The sum of the operands."""


class Product(_Variadic):
    """The product of the operands."""


class Negative(_Unary):
    """Minus the operand."""


class Inverse(_Unary):
    """One over the operand."""


@dataclass(frozen=True)
class Power(_Node):
    """A power. A root has a fraction as its exponent."""

    base: "Tree"
    exponent: "Tree"

    @property
    def parts(self) -> tuple["Tree", ...]:
        return self.base, self.exponent


@dataclass(frozen=True)
class Call(_Unary):
    """One of :data:`FUNCTIONS`."""

    name: str


@dataclass(frozen=True)
class IntegerCall(_Variadic):
    """One of :data:`.functions.INTEGER_FUNCTIONS`, or :data:`MUST_BE_WHOLE`.

    It may also be the ``coefficient`` (function, variable, index), or the ``entry`` (index, *list).
    """

    name: str


@dataclass(frozen=True)
class SequenceTerm(_Node):
    """A term of the user's own sequence or function, such as a(n-1)."""

    name: str
    index: "Tree"

    @property
    def parts(self) -> tuple["Tree", ...]:
        return (self.index,)


@dataclass(frozen=True)
class ArrayTerm(_Node):
    """A term of the user's own triangle or array, such as T(n-1, k)."""

    name: str
    row: "Tree"
    column: "Tree"

    @property
    def parts(self) -> tuple["Tree", ...]:
        return self.row, self.column


@dataclass(frozen=True)
class Iterated(_Node):
    """The ``sum`` or ``product``, as ``name`` says, of the body for ``letter`` from ``low`` to ``high``.

    In a sum :data:`OVER_ROOTS`, the letter runs over the solutions of ``low`` = ``high``.
    """

    name: str
    body: "Tree"
    letter: Name
    low: "Tree"
    high: "Tree"

    @property
    def parts(self) -> tuple["Tree", ...]:
        return self.body, self.letter, self.low, self.high


Tree: TypeAlias = (
    Numeral
    | Name
    | Symbol
    | RealRoot
    | Sum
    | Product
    | Negative
    | Inverse
    | Power
    | Call
    | IntegerCall
    | SequenceTerm
    | ArrayTerm
    | Iterated
)


def number(numerator: int, denominator: int = 1) -> Numeral:
    """Return the node of a rational number."""
    return Numeral(fmpq(numerator, denominator))


def substituted(tree: Tree, values: Mapping[str, Tree]) -> Tree:
    """Return the tree with values in place of some letters, all at once, wherever those are free."""
    if isinstance(tree, Name):
        return values.get(tree.name, tree)
    if isinstance(tree, Iterated | IntegerCall):
        values = {letter: values[letter] for letter in tree.letters() & values.keys()}
    if not tree.parts or not values:
        return tree
    return tree.with_parts([substituted(part, values) for part in tree.parts])


def stored_form(tree: Tree) -> tuple[str, tuple[Tree, ...], object]:
    """Return the kind, the parts and the value by which files store the tree of a real number."""
    match tree:
        case Numeral():
            return "number", (), tree.value
        case Name():
            return "name", (), tree.name
        case RealRoot():
            return "root", (), (tree.coefficients, tree.low, tree.high)
        case Call():
            return "call", tree.parts, tree.name
        case Sum() | Product() | Negative() | Inverse() | Power():
            return type(tree).__name__.lower(), tree.parts, None
        case Symbol() | IntegerCall() | SequenceTerm() | ArrayTerm() | Iterated():
            raise TypeError(f"{tree} is not a real number")
        case _:
            assert_never(tree)


def from_stored_form(kind: str, parts: tuple[Tree, ...], value: Any) -> Tree:
    """Return the tree with that :func:`stored_form`."""
    if kind == "call" and value in ("sqrt", "cbrt"):
        return Power(parts[0], number(1, 2 if value == "sqrt" else 3))
    makers: dict[str, Callable[[], Tree]] = {
        "number": lambda: Numeral(value),
        "name": lambda: Name(value),
        "root": lambda: RealRoot(*value),
        "call": lambda: Call(parts[0], value),
        "sum": lambda: Sum(parts),
        "product": lambda: Product(parts),
        "negative": lambda: Negative(*parts),
        "inverse": lambda: Inverse(*parts),
        "power": lambda: Power(*parts),
    }
    return makers[kind]()


class Node:
    """The class that a pickle names for a node of any kind."""

    def __new__(cls, kind: str, parts: tuple[Tree, ...], value: object, place: object = None) -> Tree:  # type: ignore[misc]
        return from_stored_form(kind, parts, value)


def node_name(tree: Tree) -> str:
    """Return what a message calls a node that may not stand where it does."""
    return short_repr(tree.name) if hasattr(tree, "name") else "an algebraic number"


#: What a message adds where a formula for the terms may have been taken for a generating function.
TERMS_REMEDY = "if it is a formula for the terms, give it as text that begins with 'a(n) ='"
