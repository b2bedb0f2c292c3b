"""Every part handles every row of the table of functions."""

import pytest
import sympy
from flint import fmpq

from qdec_algebra import InputError, RationalGF, prove
from qdec_algebra.definitions.formulas.term_formulas import TermFormula
from qdec_algebra.definitions.witness import Witness, sign_of
from qdec_algebra.hosts.recurrence_objects import EquationReader
from qdec_algebra.hosts.sympy import to_sympy
from qdec_algebra.notation.functions import ALL_FUNCTIONS, INTEGER_FUNCTIONS
from qdec_algebra.notation.reading.parser import parse
from qdec_algebra.notation.trees import IntegerCall, Name, Negative, Sum
from qdec_algebra.notation.writing import tree_text
from qdec_algebra.notation.writing.lines import joined
from qdec_algebra.notation.writing.tree_latex import LatexWriter

rows = pytest.mark.parametrize("row", ALL_FUNCTIONS.values(), ids=ALL_FUNCTIONS)


def call(row, spelling=None):
    argument = (
        "n/7" if row.name in ("floor", "ceiling", "round") or row.name not in INTEGER_FUNCTIONS else "n+1"
    )
    return f"{spelling or row.name}({argument}{', 4' * (row.arity - 1)})"


def have_the_same_value(one, other):
    difference = Witness().value(Sum((one, Negative(other))), {"n": fmpq(5)})
    return not sign_of(difference)


@rows
def test_each_spelling_is_read(row):
    assert {parse(call(row, spelling)) for spelling in (row.name, *row.spellings.split())} == {
        parse(call(row))
    }


@rows
def test_both_writers_print_what_reads_back(row):
    tree = parse(call(row))
    latex = joined(LatexWriter().pieces(tree))
    assert have_the_same_value(tree, parse(tree_text.text(tree)))
    if row.name in INTEGER_FUNCTIONS:
        assert prove(f"{latex} = {call(row)}")
    else:
        assert have_the_same_value(
            tree, parse(latex.replace(r"\operatorname", "").replace(f"{{{row.name}}}", row.name))
        )


@rows
def test_sympy_has_the_same_function_or_none(row):
    tree = parse(call(row))
    if row.sympy is None:
        with pytest.raises(InputError, match="no form in SymPy"):
            to_sympy.expression(tree)
        return
    expression = to_sympy.expression(tree)
    assert have_the_same_value(tree, EquationReader().tree(expression))
    assert have_the_same_value(tree, EquationReader().tree(expression.subs(sympy.Symbol("n"), 5)))


@rows
def test_the_closure_operations_agree_with_the_witness_or_refuse(row):
    if row.name not in INTEGER_FUNCTIONS:
        with pytest.raises(InputError):
            RationalGF(f"a(n) = {call(row)}")
        return
    terms = RationalGF(f"a(n) = {call(row)}")[:30]
    assert terms == [int(Witness().value(parse(call(row)), {"n": fmpq(n)}).p) for n in range(30)]


def test_a_function_without_code_is_taken_for_no_other():
    unknown = IntegerCall((Name("n"), Name("n")), "totient")
    with pytest.raises(NotImplementedError):
        TermFormula("the formula", "n").sequence(unknown)
    with pytest.raises(NotImplementedError):
        Witness().value(unknown, {"n": fmpq(1)})


def test_a_common_divisor_or_multiple_with_0():
    assert RationalGF("a(n) = Sum_{k=0..3} gcd(k,4)*n")[:3] == [0, 8, 16]
    assert RationalGF("a(n) = gcd(n - 2, 0) + lcm(0, n)")[:4] == [2, 1, 0, 1]


@pytest.mark.parametrize("side", ["{F(n-1)}^2", "[F(n-1)]^2", "gcd(F(n-1), 2)", "round(F(n-1)/3)"])
def test_a_function_is_not_worked_out_before_the_range(side):
    assert prove(f"{side} >= 0 for n >= 1", F="x/(1-x-x^2)")
