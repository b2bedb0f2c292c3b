"""An equation between terms, as a linear rule with constant coefficients on one residue class."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple, cast

from flint import fmpq

from ...arithmetic.roots.number_fields import Scalar
from ...errors import InputError
from ...notation.trees import (
    CONSTANTS,
    Name,
    Negative,
    Numeral,
    Product,
    SequenceTerm,
    Sum,
    Tree,
    number,
    substituted,
)
from ..formulas import closure
from ..formulas.term_formulas import TermFormula
from ..linear_forms import N, NotLinear, linear_form, linear_parts
from ..monomials import factors_of, multiplied_out
from ..refusals import not_linear
from .coefficients import Coefficient, coefficient_of


class RecurrenceRule(NamedTuple):
    """The equation: the sum of ``coefficients[u, lag]`` u(N - lag), plus the ``rest`` at n, is 0.

    Here N = ``step`` n + ``top``, and the rule gives the term N of the sequence ``target``.
    """

    target: str
    coefficients: dict[tuple[str, int], Coefficient]
    #: Pairs of a factor without n and a sequence in n.
    rest: list[tuple[Coefficient, closure.CFiniteSequence]]
    step: int
    top: int
    #: The greatest lag as typed, even where its coefficient is 0.
    order: int
    #: Whether no other term stands in it, so that it is a formula.
    is_explicit: bool
    #: The first n for which the text says that it holds, if it says so.
    stated: int | None = None
    #: Whether it holds only where nothing else gives the term, as "otherwise" says.
    is_default: bool = False

    @property
    def start(self) -> int | None:
        """The least N for which it may hold. In a(2n+1) = ..., n is not negative."""
        if self.stated is None and self.step == 1:
            return None
        return self.step * (self.stated or 0) + self.top

    @property
    def true_order(self) -> int:
        """The greatest lag whose coefficient is not 0."""
        return max(lag for _, lag in self.coefficients)

    @property
    def lowest_lag(self) -> int:
        """It is negative if the rule reads another sequence at a later index."""
        return min(lag for _, lag in self.coefficients)

    def is_on_class(self, index: int) -> bool:
        """Whether an index has the residue of the terms that it gives."""
        return (index - self.top) % self.step == 0

    def rest_at(self, index: int, name: str) -> Coefficient:
        """Return the rest, where the rule gives the term of that index. ``name`` stands for the text."""
        n = (index - self.top) // self.step
        total: Coefficient = fmpq(0)
        for factor, formula in self.rest:
            total += factor * self.rational(formula.value(n), index, name)
        return total

    def rational(self, value: Scalar, index: int, name: str) -> fmpq:
        """Return a value of the rest, which goes into the term of that index."""
        if not isinstance(value, fmpq):
            raise InputError(
                f"{name} has a root that does not cancel, so {self.target}({index}) is not rational; "
                "only a sequence of fractions can be read"
            )
        return value


def linear_rule(left: Tree, right: Tree, formula: TermFormula, parameter: str | None) -> RecurrenceRule:
    """Return an equation as a rule for the first sequence in it, or say why it is none."""
    by_shift: dict[tuple[str, int], Coefficient] = defaultdict(fmpq)
    steps = set()
    rest: list[Tree] = [number(0)]
    for term, factor in _parts_of_equation(left, right, formula):
        if term is None:
            rest.append(factor)
            continue
        step, shift = step_and_shift(term, formula)
        steps.add(step)
        if len(steps) > 1:
            cause = "an index that is not the first one plus an integer"
            raise formula.refusal(term, cause, "only a linear rule with constant shifts can be solved")
        by_shift[term.name, shift] += coefficient_of(
            _constant_coefficient(factor, formula), parameter, formula
        )
    present = [key for key, coefficient in by_shift.items() if coefficient]
    if not present:
        raise formula.refusal(left, "a rule from which every term cancels", "give one that fixes a term")
    target = present[0][0]
    top = max(shift for sequence, shift in present if sequence == target)
    return RecurrenceRule(
        target,
        {(sequence, top - shift): by_shift[sequence, shift] for sequence, shift in present},
        _rest(Sum(tuple(rest)), formula, parameter),
        steps.pop(),
        top,
        order=top - min(shift for _, shift in by_shift),
        is_explicit=len(present) == 1 and all(sequence == target for sequence, _ in by_shift),
    )


def _rest(
    tree: Tree, formula: TermFormula, parameter: str | None
) -> list[tuple[Coefficient, closure.CFiniteSequence]]:
    """The summands that share a factor stay together, since their roots may cancel."""
    summands = defaultdict(list)
    products = without_index(
        tree,
        formula,
        lambda node: parameter in node.letters(),
        lambda node: formula.letter not in node.letters(),
    )
    for factor, summand in products:
        summands[factor].append(summand)
    return [
        (
            coefficient_of(Product((number(1), *factor)), parameter, formula),
            formula.sequence(Sum(tuple(parts))),
        )
        for factor, parts in summands.items()
    ]


def without_index(
    tree: Tree, formula: TermFormula, has_factor: Callable[[Tree], bool], is_factor: Callable[[Tree], bool]
) -> list[tuple[tuple[Tree, ...], Tree]]:
    """Return a tree as a sum of products: of some factors, and a formula in the index.

    ``has_factor`` says whether a tree holds any such factor, and ``is_factor`` whether it then is one.
    """
    pairs: list[tuple[tuple[Tree, ...], Tree]] = []
    for coefficient, powers in multiplied_out(tree, lambda node: not has_factor(node) or is_factor(node)):
        of_factors = [(base, exponent) for base, exponent in powers if has_factor(base)]
        for base, _ in of_factors:
            if not is_factor(base):
                parameter = min(base.letters() - {formula.letter, *CONSTANTS}, default="e")
                cause = f"a formula in both {formula.letter} and the parameter {parameter}"
                raise formula.refusal(base, cause, "give sums of products of a formula in each")
        rest = factors_of(power for power in powers if power not in of_factors)
        pairs.append((factors_of(of_factors), Product((Numeral(coefficient), *rest))))
    return pairs


def on_class(tree: Tree, letter: str, modulus: int, residue: int) -> Tree:
    """Return the tree with modulus * n + residue in place of the letter n."""
    if modulus == 1:
        return tree
    return substituted(tree, {letter: Sum((Product((number(modulus), Name(letter))), number(residue)))})


def _parts_of_equation(
    left: Tree, right: Tree, formula: TermFormula
) -> Iterator[tuple[SequenceTerm | None, Tree]]:
    """Yield each term of left - right with its coefficient, and None with each summand that has no term."""
    try:
        for term, coefficient in linear_parts(
            Sum((left, Negative(right))), lambda node: isinstance(node, SequenceTerm)
        ):
            yield cast(SequenceTerm | None, term), coefficient
    except NotLinear as error:
        raise not_linear(formula.name, error.args[0]) from None


def _constant_coefficient(node: Tree, formula: TermFormula) -> Tree:
    """Return a coefficient, unless it depends on the index."""
    if formula.letter in node.letters():
        first = next(part for part in node.walk() if part == Name(str(formula.letter)))
        cause = f"a coefficient that depends on {formula.letter}"
        raise formula.refusal(
            first, cause, "only constant coefficients can be solved here, so try sympy.rsolve"
        )
    return node


def step_and_shift(term: SequenceTerm, formula: TermFormula) -> tuple[int, int]:
    """Return m and s for a term a(mn + s), with m >= 1."""
    if term.index.sequence_terms():
        raise formula.refusal(term, "a term in an index, so the rule is not linear,", "give a linear one")
    index = linear_form(term.index, {str(formula.letter): N}, formula.number)
    if index is not None and index.divisor == 1 and index.of_n > 0:
        return index.of_n, index.constant
    cause = f"an index that is not a multiple of {formula.letter} plus an integer"
    raise formula.refusal(term, cause, "only a linear rule with constant shifts can be solved")
