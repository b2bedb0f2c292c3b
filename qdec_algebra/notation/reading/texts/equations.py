"""What a text says: its clauses, each an equation with the conditions under which it is stated."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, TypeAlias

from ...trees import Name, Product, SequenceTerm, Tree


class Comparison(NamedTuple):
    """Two formulas with the sign ``>``, ``>=`` or ``=``. Before ``=`` stands a letter."""

    left: Tree
    sign: str
    right: Tree


class Residue(NamedTuple):
    """The values of a letter that leave ``remainder`` modulo ``modulus``."""

    letter: str
    modulus: int
    remainder: int


class Every(NamedTuple):
    """A letter that is only named, as in "for every n", or "for all integers n"."""

    letter: str
    says_integer: bool = False


Condition: TypeAlias = Comparison | Residue | Every
Shape: TypeAlias = Literal["triangle", "square"]


def with_trees(condition: Condition, change: Callable[[Tree], Tree]) -> Condition:
    """Return a condition with each of its formulas changed."""
    if isinstance(condition, Comparison):
        return Comparison(change(condition.left), condition.sign, change(condition.right))
    return condition


def letters_in(*conditions: Condition) -> set[str]:
    """Return the letters in some conditions."""
    letters = set()
    for condition in conditions:
        if isinstance(condition, Comparison):
            letters |= condition.left.letters() | condition.right.letters()
        else:
            letters.add(condition.letter)
    return letters


@dataclass
class Clause:
    """Sides that are all equal where all the conditions hold.

    None stands for three dots, and a formula alone has one side.
    """

    sides: list[Tree | None]
    conditions: tuple[Condition, ...] = ()
    #: Whether it holds only where nothing else gives the term, as "otherwise" says.
    is_default: bool = False

    def trees(self) -> list[Tree]:
        """Return the sides without the dots."""
        return [side for side in self.sides if side is not None]

    def terms(self) -> list[SequenceTerm]:
        """Return the terms of sequences in it."""
        return [term for side in self.trees() for term in side.sequence_terms()]

    def indices(self) -> Iterator[set[str]]:
        """Yield the letters in the indices of each term, of a sequence or of an array."""
        return (set(letters) for side in self.trees() for letters in side.indices)

    def index_letters(self) -> set[str]:
        """Return the letters in the indices of all terms."""
        return set().union(*self.indices())

    def comparisons(self) -> list[Comparison]:
        """Return the conditions that bound its range."""
        return [condition for condition in self.conditions if isinstance(condition, Comparison)]

    def is_a_case(self) -> bool:
        """Whether it gives the terms of one residue class, as a(2n+1) = ... does."""
        has_a_step = any(isinstance(node, Product) for term in self.terms()[:1] for node in term.index.walk())
        return has_a_step or any(isinstance(condition, Residue) for condition in self.conditions)

    def as_definition(self) -> tuple[SequenceTerm, Tree] | None:
        """Return both sides, if it has the form b(k) = ... for every k."""
        is_everywhere = all(isinstance(condition, Every) for condition in self.conditions)
        if len(self.sides) != 2 or not is_everywhere or self.is_default:
            return None
        left, right = self.sides
        if isinstance(left, SequenceTerm) and isinstance(left.index, Name) and right is not None:
            return left, right
        return None


@dataclass
class Statement:
    """All that a text says."""

    clauses: list[Clause] = field(default_factory=list)
    #: The same clauses with their ranges given to others, where the text leaves that open.
    other_readings: list[list[Clause]] = field(default_factory=list)
    #: Whether the first clause gives a generating function; if not, the clauses give terms.
    is_function: bool = False
    #: The variable, where the text names it.
    variable: str | None = None
    #: The letters in a heading such as A(z, t).
    arguments: tuple[str, ...] = ()
    #: The values of letters, as in "for k=5".
    parameters: dict[str, Tree] = field(default_factory=dict)
    #: Initial terms that come as a list, without indices.
    listed: list[Tree] = field(default_factory=list)
    #: Whether the rule holds only after the terms given, as "thereafter" says.
    thereafter: bool = False
    #: The brackets that were dropped around terms, which is right only if those are integers.
    brackets: list[Tree] = field(default_factory=list)
    #: What a heading calls an array.
    shape: Shape | None = None

    def sequences(self) -> list[str]:
        """Return the names of the sequences in it, in their order."""
        return list(dict.fromkeys(term.name for clause in self.clauses for term in clause.terms()))

    def index_letters(self) -> set[str]:
        """Return the letters in the indices of all terms."""
        return {letter for clause in self.clauses for letter in clause.index_letters()}

    def readings(self) -> list["Statement"]:
        """Return each reading as a statement that has no other."""
        return [
            replace(self, clauses=clauses, other_readings=[])
            for clauses in (self.clauses, *self.other_readings)
        ]
