"""The general solution of a recurrence. It is linear in its initial terms and in its inhomogeneous term.

So the text is split by its symbols. What multiplies each of them is a recurrence on fractions.
"""

from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from flint import fmpq, fmpz_poly

from ...arithmetic.fields import UnivariateFraction
from ...arithmetic.roots.number_fields import Algebraic
from ...errors import InputError, short_repr
from ...hosts.sympy import to_sympy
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
from ..expressions import in_one_variable
from ..formulas.term_formulas import TermFormula
from ..linear_forms import NotLinear, linear_parts
from ..refusals import agreed, ambiguous_bracket, refusal
from ..solution_checks import SolutionCheck
from ..witness import Inconclusive, Witness, sign_of
from .coefficients import polynomial
from .histories import is_a_history
from .recurrence_rules import without_index
from .solver import Solver, Trial
from .term_statements import TermStatement

#: A product of formulas without the index. The empty one is 1.
Factors: TypeAlias = tuple[Tree, ...]
_Problem: TypeAlias = TermStatement[UnivariateFraction]
_ONE = fmpz_poly([1])


class SymbolicCoefficient(InputError):
    """A term of the rule has a symbol in its coefficient."""


class GeneralSolution(NamedTuple):
    """The sum of the ``multiples`` and of any combination of the ``free`` series.

    Any sequence that obeys the denominator ``homogeneous`` may be added. Each series starts
    with the term of the index ``origin``.
    """

    sequence: str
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
    _require_values(problems, name)
    main = problems[()]
    has_open_terms = bool(_solver(main, None).trial({}).open_terms)
    first = _first_index(main) if has_open_terms else None
    solvers = {factors: _solver(problem, first) for factors, problem in problems.items()}
    trials = {factors: solver.trial({}) for factors, solver in solvers.items()}
    at_zero = trials[()]
    free, homogeneous = [], _ONE
    if first is not None and not main.initial[sequence].terms:
        by_lag = {lag: coefficient for (_, lag), coefficient in main.rules[0].coefficients.items()}
        homogeneous = polynomial(UnivariateFraction, by_lag).numerator
    elif has_open_terms:
        fits = {factors: solvers[factors].fit(at_zero.open_terms, trial) for factors, trial in trials.items()}
        trials = {factors: solvers[factors].trial(fit.choice) for factors, fit in fits.items()}
        for direction in fits[()].free.values():
            free.append(solvers[()].trial(direction).series[sequence] - at_zero.series[sequence])
    if any(any(trial.faults) for factors, trial in trials.items() if factors):
        _require_that_the_faults_cancel(trials, name)
    else:
        solvers[()].require_no_fault(trials[()])
    multiples = {factors: trial.series[sequence] for factors, trial in trials.items()}
    solution = GeneralSolution(sequence, whole.letter(), solvers[()].origin, multiples, free, homogeneous)
    if not has_open_terms:
        whole.check_brackets(multiples.values())
    whole.bindings.require_all_used()
    _check(solution, whole, sequence)
    return solution


def _solver(problem: _Problem, first: int | None) -> Solver[UnivariateFraction]:
    rules = problem.rules
    if first is not None:
        rules = [rule._replace(order=rule.true_order) for rule in rules]
    return Solver(
        UnivariateFraction, rules, problem.initial, problem.name, problem.statement.thereafter, first
    )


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
            problems[factors] = TermStatement(statement, whole.sequences, in_one_variable(whole.name))
        return problems

    def _split(self, side: Tree, equation: Clause) -> "_Side":
        formula = TermFormula(self._whole.name, min(equation.index_letters(), default=None))
        try:
            parts = list(
                linear_parts(side, lambda node: isinstance(node, SequenceTerm) or is_a_history(node))
            )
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
        return bool(tree.letters() - self._indices - (CONSTANTS - {"e"}) - IMAGINARY_UNITS)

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
                remedy = "give BivariateGF a linear recurrence in which it is a parameter, or call rsolve"
                cause = f"the symbol {short_repr(node.name)} in a coefficient"
                raise SymbolicCoefficient(*formula.refusal(node, cause, remedy).args)


class _Side(NamedTuple):
    """One side of an equation: its summands with a term, and the others by their symbols."""

    with_terms: list[Tree]
    rest: dict[Factors, list[Tree]]

    def multiple_of(self, factors: Factors) -> Tree:
        summands = [*self.with_terms, *self.rest.get(factors, [])] or [number(0)]
        return summands[0] if len(summands) == 1 else Sum(tuple(summands))


def _first_index(problem: _Problem) -> int | None:
    """Return the first index that one plain rule reads. Anything else gives None."""
    rule, *others = problem.rules
    initial = problem.initial[rule.target]
    if others or rule.step > 1 or rule.is_default or problem.statement.thereafter or initial.earlier:
        return None
    if rule.start is None:
        return min([*initial.terms, max(rule.top - rule.true_order, 0)])
    first = rule.start - rule.true_order
    return first if min(initial.terms, default=first) >= first else None


def _samples(products: Iterable[Factors], offset: int = 0) -> dict[str, fmpq]:
    """Return a value for each symbol, which no text is likely to single out."""
    letters = {letter for factors in products for letter in Product(factors).letters()}
    symbols = sorted(letters - CONSTANTS - IMAGINARY_UNITS)
    return {letter: fmpq(1009 + offset + 30 * k * (k + 1), 997) for k, letter in enumerate(symbols)}


def _require_values(products: Collection[Factors], name: str) -> None:
    """Refuse a factor such as 1/(c - c)."""

    def has_a_value(factor: Tree, offset: int) -> bool:
        try:
            value = Witness().value(factor, _samples(products, offset))
        except ZeroDivisionError:
            return False
        except Inconclusive:
            return True
        return isinstance(value, fmpq) or value.is_finite()

    for factor in (factor for factors in products for factor in factors):
        if not has_a_value(factor, 0) and not has_a_value(factor, 4):
            raise refusal(
                name, factor, "a division by 0, or another pole,", "give something that has a value"
            )


def _require_that_the_faults_cancel(trials: dict[Factors, Trial[UnivariateFraction]], name: str) -> None:
    """The products need not be independent, as sqrt(2) and sqrt(8) show. So their faults may add up to 0."""
    for faults in zip(*(trial.faults for trial in trials.values())):
        polys = UnivariateFraction.without_denominators(faults)
        for power in range(max(map(len, polys))):
            summands = [
                Product((Numeral(fmpq(poly[power])), *factors))
                for poly, factors in zip(polys, trials)
                if poly[power]
            ]
            if not summands:
                continue
            total = Sum(tuple(summands))
            shown = short_repr(tree_text.text(total))
            with suppress(Inconclusive, ZeroDivisionError):
                if sign_of(Witness().value(total, _samples(trials))):
                    raise InputError(
                        f"{name} is contradictory: its terms need {shown} to be 0; mend one of them"
                    )
            if not to_sympy.is_zero(total):
                raise InputError(f"{name} has a solution only if {shown} is 0; write it so that this shows")


def _check(solution: GeneralSolution, whole: _Problem, sequence: str) -> None:
    """Give each symbol and each constant a value, and let the witness read the text as it was typed."""
    samples = _samples(solution.multiples)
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
        statement = replace(whole.statement, parameters=parameters)
        SolutionCheck(statement, {sequence: total}, None, solution.origin).run(whole.name)
