"""The closure operations against the witness, and the witness against faults that are put in on purpose."""

import pytest
from flint import fmpq
from formulas import formulas
from hypothesis import assume, given, settings

from qdec_algebra import BivariateGF, InputError, LimitError, QdecError, RationalGF, prove
from qdec_algebra.definitions.formulas import closure
from qdec_algebra.definitions.recurrences import solver
from qdec_algebra.definitions.witness import Inconclusive, Witness, sign_of
from qdec_algebra.notation.reading.texts.statements import read_statement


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
    fibonacci = closure.fibonacci
    monkeypatch.setattr(closure, "fibonacci", lambda k: fibonacci(k + 1))
    with pytest.raises(QdecError, match="does not agree with the definitions"):
        call()


def test_a_wrong_solution_is_caught(monkeypatch):
    monkeypatch.setattr(solver.Solver, "_shifted", lambda solver, f, origin: f)
    with pytest.raises(QdecError, match="an initial term"):
        RationalGF("a(1) = 1, a(n) = 2a(n-1)")
