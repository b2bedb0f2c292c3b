"""The general solution of a recurrence, which is linear in its initial terms and in its part without terms.

So the text is split by its symbols. What multiplies each of them is a recurrence on fractions.
"""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple, TypeAlias, cast

from flint import fmpq, fmpq_mat, fmpz_poly

from ...arithmetic.fields import UnivariateFraction
from ...arithmetic.roots.number_fields import Algebraic
from ...errors import InputError, short_repr
from ...notation.reading.texts.equations import Clause, Statement
from ...notation.trees import (
    CONSTANTS,
    IMAGINARY_UNITS,
    MUST_BE_WHOLE,
    Call,
    IntegerCall,
    Negative,
    Numeral,
    Product,
    SequenceTerm,
    Sum,
    Tree,
    number,
)
from ...notation.writing import tree_text
from ..checks import SolutionCheck
from ..expressions import in_one_variable
from ..formulas import closure
from ..formulas.operations import from_first_terms, shift
from ..formulas.term_formulas import TermFormula
from ..linear_forms import NotLinear, linear_parts
from ..refusals import agreed, ambiguous_bracket
from ..witness import Inconclusive, Witness
from .coefficients import polynomial, terms_at
from .early_terms import EarlyTerms, Initial, MissingTerms
from .recurrence_rules import RecurrenceRule, without_index
from .solver import Solver
from .term_statements import TermStatement

#: A product of formulas without the index. The empty one is 1.
Factors: TypeAlias = tuple[Tree, ...]
_Problem: TypeAlias = TermStatement[UnivariateFraction]
_ONE = fmpz_poly([1])


class GeneralSolution(NamedTuple):
    """The sum of the ``multiples`` and of any combination of the ``free`` series.

    Any sequence that obeys the denominator ``homogeneous`` may be added. Each series starts
    with the term of the index ``origin``.
    """

    letter: str
    origin: int
    multiples: dict[Factors, UnivariateFraction]
    free: list[UnivariateFraction]
    homogeneous: fmpz_poly


def general_solution(statement: Statement, sequence: str, name: str) -> GeneralSolution:
    """Return every sequence that satisfies a statement. ``name`` stands for that in messages."""
    return agreed(statement, lambda reading: _solution_of_a_reading(reading, sequence, name), name)


def _solution_of_a_reading(statement: Statement, sequence: str, name: str) -> GeneralSolution:
    whole = TermStatement(statement, [sequence], in_one_variable(name))
    problems = _Symbols(whole).problems()
    letter = min((letter for rule in whole.clauses for letter in rule.index_letters()), default="n")
    try:
        series = {factors: problem.solve()[sequence] for factors, problem in problems.items()}
    except MissingTerms:
        origin = _origin(problems[()])
        if origin is None:
            raise
        solution = _with_constants(problems, letter, origin, name)
    else:
        origin = max(min(problems[()].initial[sequence].indices(), default=0), 0)
        multiples = {factors: UnivariateFraction(*shift(f.pair, origin)) for factors, f in series.items()}
        solution = GeneralSolution(letter, origin, multiples, [], _ONE)
        if problems[()] is whole:  # the witness has seen it
            return solution
    whole.bindings.require_all_used()
    _check(solution, whole, sequence)
    return solution


class _Symbols:
    """Splits a statement by the symbols in it."""

    def __init__(self, whole: _Problem) -> None:
        self._whole = whole
        self._spellings: dict[frozenset[Tree], Factors] = {}
        self._indices = {letter for equation in whole.clauses for letter in equation.index_letters()}
        self._listed = list(map(whole.bindings.expanded, whole.statement.listed))

    def problems(self) -> dict[Factors, _Problem]:
        """Return the statement on what multiplies each product of symbols."""
        whole = self._whole
        sides = [
            [None if side is None else self._split(side, equation) for side in equation.sides]
            for equation in whole.clauses
        ]
        listed = [self._split(value, Clause([value])) for value in self._listed]
        splits = [split for split in (*(side for row in sides for side in row), *listed) if split]
        products = dict.fromkeys([(), *(factors for split in splits for factors in split.rest)])
        if len(products) == 1:
            return {(): whole}
        problems = {}
        for factors in products:
            equations = [
                replace(equation, sides=[None if side is None else side.multiple_of(factors) for side in row])
                for equation, row in zip(whole.clauses, sides)
            ]
            values = [value.multiple_of(factors) for value in listed]
            statement = replace(whole.statement, clauses=equations, listed=values, parameters={})
            name = f"{whole.name}, in the multiples of {_shown(factors)}," if factors else whole.name
            problems[factors] = TermStatement(statement, list(whole.initial), in_one_variable(name))
        return problems

    def _split(self, side: Tree, equation: Clause) -> "_Side":
        formula = TermFormula(self._whole.name, min(equation.index_letters(), default=None))
        try:
            parts = list(linear_parts(side, lambda node: isinstance(node, SequenceTerm)))
        except NotLinear:  # the solver says so
            return _Side([side], {})
        found = _Side([], {})
        for term, coefficient in parts:
            if term is not None:
                self._require_no_symbol(coefficient, formula)
                found.with_terms.append(side if term is side else Product((coefficient, term)))
                continue
            if formula.letter is None and not self._indices.isdisjoint(coefficient.letters()):
                raise formula.refusal(coefficient, "the index in an initial term", "give it a value")
            has_factor = self._has_symbol if formula.letter else self._is_no_fraction
            for factors, rest in without_index(coefficient, formula, has_factor, self._is_factor):
                for node in Product(factors).walk():
                    if isinstance(node, IntegerCall) and node.name == MUST_BE_WHOLE:
                        raise ambiguous_bracket(formula.name, node)
                first_spelling = self._spellings.setdefault(frozenset(factors), factors)
                found.rest.setdefault(first_spelling, []).append(rest)
        return found

    def _has_symbol(self, tree: Tree) -> bool:
        return bool(tree.letters() - self._indices - CONSTANTS - IMAGINARY_UNITS)

    def _is_no_fraction(self, tree: Tree) -> bool:
        """In an initial term, a number such as sqrt(2) is as good as a symbol."""
        if tree.letters() or any(isinstance(node, Call) for node in tree.walk()):
            return True
        return isinstance(self._whole.constants.sequence(tree).constant(), Algebraic)

    def _is_factor(self, tree: Tree) -> bool:
        return self._indices.isdisjoint(tree.letters()) and not isinstance(tree, Sum | Negative | Product)

    def _require_no_symbol(self, coefficient: Tree, formula: TermFormula) -> None:
        for node in coefficient.free_names():
            if self._has_symbol(node):
                remedy = (
                    "give BivariateGF a linear recurrence in which it is a parameter, or try sympy.rsolve"
                )
                raise formula.refusal(node, f"the symbol {short_repr(node.name)} in a coefficient", remedy)


class _Side(NamedTuple):
    """One side of an equation: its summands with a term, and the others by their symbols."""

    with_terms: list[Tree]
    rest: dict[Factors, list[Tree]]

    def multiple_of(self, factors: Factors) -> Tree:
        summands = [*self.with_terms, *self.rest.get(factors, [])] or [number(0)]
        return summands[0] if len(summands) == 1 else Sum(tuple(summands))


def _shown(factors: Factors) -> str:
    return short_repr(tree_text.text(Product(factors)))


def _origin(problem: _Problem) -> int | None:
    """Return the first index of the solutions of one plain rule. Anything else gives None."""
    rule, *others = problem.rules
    initial = problem.initial[rule.target]
    if others or rule.step > 1 or rule.is_default or problem.statement.thereafter or initial.earlier:
        return None
    if rule.start is None:
        return min([*initial.terms, max(rule.top - rule.true_order, 0)])
    origin = rule.start - rule.true_order
    return origin if min(initial.terms, default=origin) >= origin else None


def _with_constants(
    problems: dict[Factors, _Problem], letter: str, origin: int, name: str
) -> GeneralSolution:
    """Solve from initial terms that are 0. Then fit solutions of the homogeneous rule to the given ones."""
    closure.require_order(abs(origin))
    rule = problems[()].rules[0]
    order = rule.true_order
    by_lag = {lag: coefficient for (_, lag), coefficient in rule.coefficients.items()}
    denominator = polynomial(UnivariateFraction, by_lag).numerator
    multiples = {
        factors: _from_zeros(problem.rules[0], origin, name) for factors, problem in problems.items()
    }
    places = [index - origin for index in problems[()].initial[rule.target].terms]
    if not places:
        return GeneralSolution(letter, origin, multiples, [], denominator)

    def starting_with(terms: list[fmpq]) -> UnivariateFraction:
        return UnivariateFraction(*from_first_terms(terms, denominator))

    units = [[fmpq(int(i == j)) for j in range(order)] for i in range(order)]
    columns = [list(terms_at(starting_with(unit), places).values()) for unit in units]
    for factors, f in multiples.items():
        given = problems[factors].initial[rule.target].terms
        columns.append([given[place + origin] - value for place, value in terms_at(f, places).items()])
    reduced, rank = fmpq_mat(cast(list[list[fmpq]], columns)).transpose().rref()
    rows = {next(j for j, entry in enumerate(row) if entry): row for row in reduced.tolist()[:rank]}
    if max(rows, default=0) >= order:
        raise InputError(f"{name} is contradictory: no solution has all its initial terms; mend one of them")

    def column(j: int) -> list[fmpq]:
        return [rows[i][j] if i in rows else fmpq(0) for i in range(order)]

    for j, factors in enumerate(multiples, order):
        multiples[factors] += starting_with(column(j))
    free = [starting_with(units[j]) - starting_with(column(j)) for j in range(order) if j not in rows]
    return GeneralSolution(letter, origin, multiples, free, _ONE)


def _from_zeros(rule: RecurrenceRule, origin: int, name: str) -> UnivariateFraction:
    moved = rule._replace(top=rule.top - origin, order=rule.true_order, stated=None)
    zeros = Initial(dict.fromkeys(range(moved.order), fmpq(0)))
    early = EarlyTerms([moved], {rule.target: zeros}, False, name)
    return Solver(UnivariateFraction, [rule.target], [moved], early, name).solve()[rule.target]


def _check(solution: GeneralSolution, whole: _Problem, sequence: str) -> None:
    """Give each symbol and each constant a value, and let the witness read the text as it was typed."""
    trees = [factor for factors in solution.multiples for factor in factors]
    letters = sorted({letter for tree in trees for letter in tree.letters()} - CONSTANTS - IMAGINARY_UNITS)
    samples = {letter: fmpq(1009 + 30 * k, 997) for k, letter in enumerate(letters)}
    total = UnivariateFraction(solution.homogeneous.derivative(), solution.homogeneous)
    for k, f in enumerate(solution.free):
        total += f * (k + 2)
    with suppress(Inconclusive, ZeroDivisionError):
        for factors, f in solution.multiples.items():
            value = Witness().value(Product(factors), samples)
            if not isinstance(value, fmpq):
                raise Inconclusive
            total += f * value
        parameters = {
            letter: Numeral(value) for letter, value in samples.items()
        } | whole.statement.parameters
        series = UnivariateFraction(*shift(total.pair, -solution.origin))
        SolutionCheck(replace(whole.statement, parameters=parameters), {sequence: series}, None).run(
            whole.name
        )
