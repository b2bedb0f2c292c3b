"""Coupled recurrences, as linear equations between their generating functions."""

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq, fmpz_poly

from .. import limits
from ..arithmetic.number_fields import Scalar
from ..arithmetic.polynomials import terms_of
from ..errors import InputError
from ..notation.reading.equations import Equation
from ..notation.trees import (
    Inverse,
    Negative,
    Numeral,
    Power,
    Product,
    SequenceTerm,
    Sum,
    Symbol,
    Tree,
    number,
)
from .formulas import closure
from .formulas.operations import from_first_terms
from .formulas.term_formulas import TermFormula
from .linear_forms import NotLinear, linear_parts
from .recurrences import missing_terms
from .refusals import refusal
from .rules import constant_coefficient, parts_of_equation, step_and_shift

#: An equation: the coefficient of each unknown, and under None the rest. Their sum is 0.
LinearEquation = dict[str | None, list[Tree]]


class LinearSystem(NamedTuple):
    """Equations between functions, and the terms (name, index, value) that the solution must have."""

    names: list[str]
    rows: list[LinearEquation]
    known_terms: list[tuple[str, int, Tree]]

    def matrix(self) -> list[list[Tree]]:
        """Return the coefficients, with the right side last."""
        return [
            [*(_sum(row.get(name, [])) for name in self.names), Negative(_sum(row.get(None, [])))]
            for row in self.rows
        ]


def _sum(trees: list[Tree]) -> Tree:
    return Sum(tuple(trees)) if trees else number(0)


class _Rule(NamedTuple):
    """For n >= ``start``, the sum of coefficient * sequence(n + shift), plus the rest, is 0."""

    terms: list[tuple[str, int, Tree]]
    #: Pairs of a factor without n and a sequence in n.
    rest: list[tuple[Tree, closure.CFiniteSequence]]
    start: int


class CoupledRules:
    """Turns each rule into an equation between series, by summing it over its range."""

    def __init__(self, equations: list[Equation], names: list[str], name: str, x: Symbol) -> None:
        self.names = names
        self.name = name
        self.x = x
        self.given: list[tuple[str, int, Tree]] = []
        for equation in equations:
            if not equation.index_letters():
                self._read_values(equation)
        self.first = min((index for _, index, _ in self.given), default=0)
        self.values = {(sequence, index): value for sequence, index, value in self.given}
        self.rules = [
            self._rule(equation, *pair)
            for equation in equations
            if equation.index_letters()
            for pair in pairwise(equation.trees())
        ]

    def _read_values(self, equation: Equation) -> None:
        *terms, value = equation.trees()
        for own in terms:
            if not isinstance(own, SequenceTerm) or value.sequence_terms():
                raise refusal(
                    self.name, own, "an initial term that is not a value", "give one such as a(0) = 1"
                )
            index = TermFormula(self.name).integer(own.index)
            if index < 0:
                raise refusal(self.name, own, "a negative index", "start the system at 0")
            closure.require_order(index)
            self.given.append((own.name, index, value))

    def _rule(self, equation: Equation, left: Tree, right: Tree) -> _Rule:
        letter = min(equation.index_letters())
        formula = TermFormula(self.name, letter)
        terms, rest = [], []
        for own, coefficient in parts_of_equation(left, right, formula):
            if own is None:
                rest += self._split(coefficient, formula)
                continue
            step, shift = step_and_shift(own, formula)
            if step != 1:
                raise refusal(
                    self.name, own, f"an index that is not {letter} plus an integer", "give such indices"
                )
            closure.require_order(abs(shift))
            terms.append((own.name, shift, constant_coefficient(coefficient, formula)))
        if not terms:
            raise refusal(self.name, left, "an equation without a term", "remove it")
        lowest = min(shift for _, shift, _ in terms)
        start = (
            formula.integer(equation.span.low) if equation.span and equation.span.low else self.first - lowest
        )
        if start + lowest < 0:
            raise refusal(self.name, left, "a rule that reads a negative index", "start its range later")
        closure.require_order(start)
        return _Rule(terms, rest, start)

    def _split(self, tree: Tree, formula: TermFormula) -> list[tuple[Tree, closure.CFiniteSequence]]:
        """Return a summand as products of a factor without the index and a sequence in it."""
        try:
            parts = list(linear_parts(tree, lambda node: node.letters() - {"i", "pi"} == {formula.letter}))
        except NotLinear:
            return [(number(1), formula.sequence(tree))]
        return [(factor, formula.sequence(own or number(1))) for own, factor in parts]

    def as_functions(self) -> LinearSystem:
        """Return the equations, with every term that they take as known."""
        rows = list(map(self._summed, self.rules))
        zeros = [(name, index, number(0)) for name in self.names for index in range(self.first)]
        derived = [(name, index, value) for (name, index), value in self.values.items()]
        return LinearSystem(self.names, rows, [*self.given, *zeros, *derived])

    def _power(self, exponent: int) -> Tree:
        return Power(self.x, number(exponent))

    def _polynomial(self, poly: fmpz_poly) -> Tree:
        return _sum([Product((number(int(c)), self._power(k))) for k, c in terms_of(poly)])

    def _summed(self, rule: _Rule) -> LinearEquation:
        row: LinearEquation = defaultdict(list)
        for sequence, shift, coefficient in rule.terms:
            factor = Product((coefficient, self._power(-shift)))
            row[sequence].append(factor)
            for index in range(self.first, rule.start + shift):
                row[None].append(
                    Negative(Product((factor, self._value(sequence, index, ()), self._power(index))))
                )
        for multiplier, rest in rule.rest:
            tail = closure.composed(rest, closure.quasi_polynomial(lambda n: fmpq(n + rule.start), 1, 1))
            values = [
                self._rational(tail.value(n)) for n in range(tail.valid_from + tail.denominator.degree())
            ]
            numerator, denominator = map(self._polynomial, from_first_terms(values, tail.denominator))
            row[None].append(Product((multiplier, self._power(rule.start), numerator, Inverse(denominator))))
        return row

    def _rational(self, value: Scalar) -> fmpq:
        if not isinstance(value, fmpq):
            raise InputError(f"{self.name} has a root that does not cancel; give rules with rational terms")
        return value

    def _value(self, sequence: str, index: int, waiting: tuple[tuple[str, int], ...]) -> Tree:
        """Return an early term: one that is given, or that the rule which begins with its sequence gives."""
        key = sequence, index
        if index < self.first:
            return number(0)
        if key in self.values:
            return self.values[key]
        rule = next((rule for rule in self.rules if rule.terms[0][0] == sequence), None)
        if (
            rule is None
            or key in waiting
            or index - rule.terms[0][1] < rule.start
            or len(waiting) > limits.NESTING
        ):
            raise missing_terms(self.name, [f"{sequence}({index})"])
        (_, top, lead), *others = rule.terms
        n = index - top
        parts: list[Tree] = [
            Product((c, self._value(own, n + shift, (*waiting, key)))) for own, shift, c in others
        ]
        parts += [Product((factor, Numeral(self._rational(rest.value(n))))) for factor, rest in rule.rest]
        self.values[key] = _folded(Negative(Product((_sum(parts), Inverse(lead)))), self.name)
        return self.values[key]


def _folded(tree: Tree, name: str) -> Tree:
    """Return a tree without letters as one number, so that terms made of terms stay small."""
    return tree if tree.letters() else Numeral(TermFormula(name).number(tree))
