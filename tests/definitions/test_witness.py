"""The closure operations against the witness, and the witness against faults that are put in on purpose."""

import pytest
import sympy
from flint import fmpq
from formulas import formulas
from hypothesis import assume, given, settings

from qdec_algebra import BivariateGF, InputError, LimitError, QdecError, RationalGF, prove
from qdec_algebra.definitions.expressions import Evaluator
from qdec_algebra.definitions.formulas.named_sequences import NAMED_SEQUENCES, LucasSequence
from qdec_algebra.definitions.recurrences import solver
from qdec_algebra.definitions.witness import Inconclusive, Witness, sign_of
from qdec_algebra.notation.reading.texts.statements import read_statement


@pytest.mark.slow
@settings(max_examples=250)
@given(formulas(counters="k"))
def test_any_formula_has_the_values_of_its_definition(formula):
    text = f"a(n) = {formula}"
    try:
        terms = RationalGF(text)[:40]
    except (InputError, LimitError):
        assume(False)
    tree = read_statement(text).clauses[0].sides[1]
    for n in (0, 1, 2, 7, 12, 25, 39):
        try:
            value = Witness().value(tree, {"n": fmpq(n)})
        except Inconclusive:
            continue
        assert not sign_of(value - fmpq(terms[n].numerator, terms[n].denominator)), n


@pytest.mark.parametrize(
    "call",
    [
        lambda: RationalGF("a(n) = Fibonacci(n) + sqrt(2)^2"),
        lambda: RationalGF("a(n) = a(n-1) + F(n) for n >= 30, a(29) = 0, where F(k) = Fibonacci(k)"),
        lambda: RationalGF("a(n) = 1 if n is even, otherwise Fibonacci(n)"),
        lambda: RationalGF.solve("a(n) = b(n-1), b(n) = a(n-1) + Fibonacci(n), a(0) = b(0) = 0"),
        lambda: BivariateGF("p(n) = y p(n-1) + Fibonacci(n), p(0) = 1"),
        lambda: prove("Fibonacci(n) > 0"),
        lambda: prove("Fibonacci(n) < 9"),
    ],
)
def test_a_wrong_operation_is_caught(call, monkeypatch):
    call()
    monkeypatch.setitem(NAMED_SEQUENCES, "fibonacci", lambda: LucasSequence(1, -1, 1, 1))
    with pytest.raises(QdecError, match="does not agree with the definitions"):
        call()


def test_a_wrong_solution_is_caught(monkeypatch):
    monkeypatch.setattr(solver.Solver, "_shifted", lambda solver, f, origin: f)
    with pytest.raises(QdecError, match="an initial term"):
        RationalGF("a(1) = 1, a(n) = 2a(n-1)")


@pytest.mark.parametrize(
    "call",
    [
        lambda: RationalGF("1/(1 - x - x^2)"),
        lambda: RationalGF("G.f.: 1/b(2), where b(k) = 1 - c t^k, c = 3"),
        lambda: RationalGF(1 / (1 - sympy.Symbol("z") ** 2)),
        lambda: BivariateGF("1/(1 - x - x y^2)"),
        lambda: BivariateGF(1 / (1 - sympy.Symbol("x") * sympy.Symbol("y") ** 2)),
        lambda: RationalGF.solve("A = 1 + x A + x B, B = x^2 A"),
        lambda: BivariateGF.solve("A(z,t) = 1 + z t^2 A(z,t)"),
    ],
)
def test_a_misread_function_is_caught(call, monkeypatch):
    call()
    power = Evaluator._power_of_variable
    monkeypatch.setattr(
        Evaluator, "_power_of_variable", lambda self, node, k: power(self, node, k + (k == 2))
    )
    with pytest.raises(QdecError, match="does not agree with the definitions"):
        call()
