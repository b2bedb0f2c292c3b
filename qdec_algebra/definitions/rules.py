"""An equation between terms, as a linear rule with constant coefficients on one residue class."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple, cast

from flint import fmpq

from ..notation.trees import (
    BRACKETS,
    Call,
    IntegerCall,
    Inverse,
    Name,
    Negative,
    Numeral,
    Power,
    Product,
    SequenceTerm,
    Sum,
    Tree,
    number,
)
from .formulas import closure
from .formulas.term_formulas import TermFormula
from .linear_forms import NotLinear, linear_parts, substituted
from .refusals import ambiguous_bracket


class RecurrenceRule(NamedTuple):
    """The equation: the sum of ``coefficients[lag]`` a(N - lag), plus ``rest`` at n, is 0.

    Here N = ``step`` n + ``top`` is the index of the term that the rule gives.
    """

    coefficients: dict[int, fmpq]
    rest: closure.CFiniteSequence
    step: int
    top: int
    #: The first n for which the text says that it holds, if it says so.
    stated: int | None = None
    #: Whether it holds only where nothing else gives the term, as "otherwise" says.
    is_default: bool = False

    @property
    def order(self) -> int:
        """How far back it reads."""
        return max(self.coefficients)

    @property
    def start(self) -> int | None:
        """The least N for which it may hold. In a(2n+1) = ..., n is not negative."""
        if self.stated is None and self.step == 1:
            return None
        return self.step * (self.stated or 0) + self.top

    def is_on_class(self, index: int) -> bool:
        """Whether an index has the residue of the terms that it gives."""
        return (index - self.top) % self.step == 0


def linear_rule(left: Tree, right: Tree, formula: TermFormula) -> RecurrenceRule:
    """Return an equation as a rule, or say why it is none."""
    by_shift: dict[int, fmpq] = defaultdict(fmpq)
    steps = set()
    rest: list[Tree] = [number(0)]
    for term, coefficient in parts_of_equation(left, right, formula):
        if term is None:
            rest.append(coefficient)
            continue
        step, shift = step_and_shift(term, formula)
        steps.add(step)
        if len(steps) > 1:
            cause = "an index that is not the first one plus an integer"
            raise formula.refusal(term, cause, "only a linear rule with constant shifts can be solved")
        by_shift[shift] += formula.number(constant_coefficient(coefficient, formula))
    shifts = [shift for shift, coefficient in by_shift.items() if coefficient]
    if not shifts:
        raise formula.refusal(left, "a rule from which every term cancels", "give one that fixes a term")
    top = max(shifts)
    coefficients = {top - shift: by_shift[shift] for shift in shifts}
    return RecurrenceRule(coefficients, formula.sequence(Sum(tuple(rest))), steps.pop(), top)


def on_class(tree: Tree, letter: str, modulus: int, residue: int) -> Tree:
    """Return the tree with modulus * n + residue in place of the letter n."""
    if modulus == 1:
        return tree
    return substituted(tree, letter, Sum((Product((number(modulus), Name(letter))), number(residue))))


def parts_of_equation(
    left: Tree, right: Tree, formula: TermFormula
) -> Iterator[tuple[SequenceTerm | None, Tree]]:
    """Yield each term of left - right with its coefficient, and None with each summand that has no term."""
    for node in Sum((left, right)).walk():
        is_bracket = isinstance(node, IntegerCall) and node.name in BRACKETS
        if is_bracket and node.sequence_terms() and not all(map(_keeps_integers, node.walk())):
            raise ambiguous_bracket(formula.name, cast(IntegerCall, node))
    try:
        for term, coefficient in linear_parts(
            Sum((left, Negative(right))), lambda node: isinstance(node, SequenceTerm)
        ):
            yield cast(SequenceTerm | None, term), coefficient
    except NotLinear as error:
        cause = "a rule that is not linear in the terms"
        raise formula.refusal(error.args[0], cause, "only a linear one can be solved") from None


def _keeps_integers(node: Tree) -> bool:
    if isinstance(node, Power):
        return (
            isinstance(node.exponent, Name)
            or isinstance(node.exponent, Numeral)
            and node.exponent.value.q == 1
        )
    return not isinstance(node, Inverse | Call) and not (isinstance(node, Numeral) and node.value.q != 1)


def constant_coefficient(node: Tree, formula: TermFormula) -> Tree:
    """Return a coefficient, unless it depends on the index."""
    if formula.letter in node.letters():
        first = next(part for part in node.walk() if part == Name(str(formula.letter)))
        cause = f"a coefficient that depends on {formula.letter}"
        raise formula.refusal(first, cause, "only a rule with constant coefficients can be solved")
    return node


def step_and_shift(term: SequenceTerm, formula: TermFormula) -> tuple[int, int]:
    """Return m and s for a term a(mn + s), with m >= 1."""
    if term.index.sequence_terms():
        raise formula.refusal(term, "a term in an index, so the rule is not linear,", "give a linear one")
    index = formula.sequence(term.index)
    if closure.is_linear(index):
        shift, following, *later = (closure.rational_value(index, n) for n in range(len(index.samples()) + 2))
        step = following - shift
        if step > 0 and all(value == shift + step * n for n, value in enumerate(later, 2)):
            return int(step.p), int(shift.p)
    cause = f"an index that is not a multiple of {formula.letter} plus an integer"
    raise formula.refusal(term, cause, "only a linear rule with constant shifts can be solved")
