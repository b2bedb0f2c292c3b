"""General solutions, put back into their recurrences."""

import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from sympy import Eq, Rational, sqrt

from qdec_algebra import InputError, RationalGF, rsolve
from qdec_algebra.cli.main import main

n, k, a, b, C0, C1, C2 = sympy.symbols("n k a b C0 C1 C2")
y, z = sympy.symbols("y z", cls=sympy.Function)
RESTS = [0, 1, n**2, 2**n * n, a * (-1) ** n + b * n, (a + 1) * sympy.fibonacci(n), sympy.floor(n / 2)]


def at(formula, index):
    """Return a value to 40 digits. Each symbol but the index has a value of its own."""
    values = {symbol: Rational(sum(map(ord, symbol.name)) ** 2, 1009) for symbol in formula.free_symbols}
    return formula.subs(values | {n: index}).evalf(40)


@pytest.mark.slow
@settings(max_examples=80)
@given(
    st.lists(
        st.sampled_from([[1, -1], [1, 1], [2, -1], [1, -2], [1, -1, -1], [1, 0, 1]]), min_size=1, max_size=3
    ),
    st.integers(-3, 2),
    st.sampled_from(RESTS),
    st.dictionaries(st.integers(-2, 6), st.sampled_from([0, 1, a, a - 2 * b, sqrt(2)]), max_size=3),
)
def test_the_solution_is_general_and_fits(factors, top, rest, initial):
    coefficients = sympy.prod(sympy.Poly(factor, k) for factor in factors).all_coeffs()
    order = len(coefficients) - 1
    equation = sum(c * y(n + top - lag) for lag, c in enumerate(coefficients)) - rest
    try:
        found = rsolve(equation, y(n), initial)
    except InputError as refusal:
        assert "contradictory" in str(refusal) and len(initial) > 1
        return
    for index in (7, 8, 9, 20):
        left = sum(c * at(found, index + top - lag) for lag, c in enumerate(coefficients))
        assert abs(left - at(sympy.sympify(rest), index)) < 1e-20
    for index, value in initial.items():
        assert abs(at(found, index) - at(sympy.sympify(value), index)) < 1e-20
    constants = sorted(found.free_symbols - {n, a, b}, key=str)
    assert order - len(initial) <= len(constants) <= order - bool(initial)
    assert constants == list(sympy.symbols(f"C:{len(constants)}"))
    weights = sympy.Matrix([[at(found.diff(c), j) for c in constants] for j in range(7, 7 + order)])
    assert not constants or abs((weights.H * weights).det().evalf()) > 1e-20


@pytest.mark.parametrize(
    ("arguments", "wanted"),
    [
        ((y(n + 3) - y(n + 2) - y(n + 1) + y(n),), C0 + C1 * n + C2 * (-1) ** n),
        ((Eq(y(n + 1), 2 * y(n) + n**2 + 1), y(n), {y(1): 0}), 7 * 2**n / 2 - n**2 - 2 * n - 4),
        ((y(n) - 2 * y(n - 1) - 2**n, y, []), C0 * 2**n + n * 2**n),
        ((y(k + 2) - y(k), y(k), {0: 0, 5: 2}), 1 - (-1) ** k),
        ((y(n + 2) - 3 * y(n + 1) + 2 * y(n), y(n), [0]), C0 * (2**n - 1)),
        ((y(n + 1) - y(n) - C0, y(n)), C0 * n + C1),
        ((y(n + 1) - 2 * y(n), y(n), {0: a, 1: 2 * a}), a * 2**n),
        (("y(n+1) - 3y(n)", "y(n)", ["a"]), a * 3**n),
        (("a(n) = a(n-1) + b, a(0) = sqrt(2) + i",), b * n + sqrt(2) + sympy.I),
        (("a(0) = 5, a(1) = 2, a(n) = 2a(n-1) for n >= 2",), 2**n + 4 * sympy.KroneckerDelta(n, 0)),
        (("a(n) = 2a(n-1) for n >= 4",), C0 * 2**n),
        (("a(n) = a(n-1) + b if n is even, otherwise a(n-1), a(0) = 0",), b * (2 * n - 1 + (-1) ** n) / 4),
        (("y(n) = 2y(n-1), y(0) = a*b, y(1) = 2*b*a",), a * b * 2**n),
        (("y(n) = 2y(n-1), y(0) = sqrt(2), y(1) = sqrt(8)",), sqrt(2) * 2**n),
        (("y(n) = 2y(n-1), y(0) = (a+1)^2, y(1) = 2a^2 + 4a + 2",), (a + 1) ** 2 * 2**n),
        (("y(n) = 4y(n-2) for n >= 2, y(1) = 1",), (2 * C0 + 1) * 2**n / 4 + (2 * C0 - 1) * (-2) ** n / 4),
        (("y(n) = y(n-1) + e, y(0) = 0",), sympy.E * n),
        (("y(i) = 3 for i = 0..1, y(n) = y(n-2)",), 3),
        (("y(i) = 3^i for i = 0..1, y(n) = 9y(n-2)",), 3**n),
        (
            ("y(n) = 1 if n is odd, y(n) = y(n-1) if n is even, y(-1) = 2, y(0) = 2",),
            1 + sympy.KroneckerDelta(n, 0) + sympy.KroneckerDelta(n, -1),
        ),
        (("rsolve(y(n+1) - y(n) - 1, y(n))",), C0 + n),
    ],
    ids=range(21),
)
def test_solutions(arguments, wanted):
    assert sympy.expand(rsolve(*arguments) - wanted) == 0


def test_the_index_is_the_callers_own_symbol_and_roots_may_have_any_degree():
    m = sympy.Symbol("m", integer=True)
    found = rsolve(y(m + 3) - y(m + 1) - y(m), y(m), [3, 0, 2])
    assert found.free_symbols == {m} and round(found.subs(m, 20).evalf(chop=True)) == 277
    assert (
        found.subs(m, n) == RationalGF("a(n) = a(n-2) + a(n-3), a(0..2) = 3, 0, 2").closed_form().expression
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((y(n + 1) - n * y(n), y(n)), "depends on n.*sympy.rsolve"),
        ((y(n + 1) - y(n) - a**n, y(n)), "both n and the parameter a"),
        ((y(n + 1) - y(n) ** 2, y(n)), "not linear"),
        ((y(n) - y(k + 1), y(n)), "two indices"),
        ((y(n) - y(n + 1), z(n)), "not a term"),
        ((y(n) - y(n + 1), y(k)), "not a term"),
        ((y(n) - z(n + 1), y(n)), "neither its sequence"),
        ((y(n) - y(n + 1), y(n), {z(0): 0}), "neither its sequence"),
        ((y(n) - y(n + 1), y(n), {0: n}), "index in an initial term"),
        ((y(n) - y(n + 1), y(n), 5), "initial terms are 5"),
        ((y(n) - y(n - 1) - 2, y(n), [0, 1]), "contradictory"),
        ((y(n) - y(n - 1), y(n), [a, b]), "contradictory"),
        ((y(n) - y(n - 2), y(n), {0: 0, 4: 1}), "contradictory"),
        ((y(n) == y(n - 1),), r"Eq\(left, right\)"),
        (("1/(1-x)",), "no recurrence"),
        (("a(n) = 2a(n-1), a(0) = 1/(c-c)",), "division by 0"),
        (("a(n) = 2a(n-1) + 0*c/(d-d)",), "division by 0"),
        (("a(n) = 2a(n-1), a(0) = sqrt(2), a(1) = sqrt(7)",), "contradictory"),
    ],
    ids=range(18),
)
def test_refusals(arguments, cause):
    with pytest.raises(InputError, match=cause):
        rsolve(*arguments)


@pytest.mark.parametrize(
    ("recurrence", "printed"),
    [
        ("a(n) = a(n-1) + a(n-2)", "a(n) = C0*((1 + sqrt(5))/2)^n + C1*((1 - sqrt(5))/2)^n for n >= 0"),
        ("u(n+2) = 4u(n+1) - 4u(n) + 2^n", "u(n) = (C0 + C1*n)*2^n + n^2*2^(n - 3) for n >= 0"),
        ("a(n) = -4a(n-2)", "a(n) = C0*2^n*cos(Pi*n/2) + C1*2^n*sin(Pi*n/2) for n >= 0"),
        (
            "a(n) = a(n-1) + a(n-3) + r",
            "a(n) = Sum_{s: s^3 - s^2 - 1 = 0} (C0 + C1*s + C2*s^2) * s^n - r for n >= 0",
        ),
        ("y(n) = 2y(n-1) + 1, y(0) = a", "y(n) = 2^n - 1 + a*2^n for n >= 0"),
        ("a(n) = a(n-1) + d, a(1) = a", "a(n) = d*(n - 1) + a for n >= 1"),
        ("C(n) = 3C(n-1) - 2C(n-2), C(0) = 0", "C(n) = K0*(2^n - 1) for n >= 0"),
    ],
)
def test_the_command_prints_the_general_solution(recurrence, printed, capsys):
    assert main(["closed-form", recurrence]) == 0
    assert capsys.readouterr().out == printed + "\n"


def test_the_general_solution_in_a_paper(capsys, pdflatex):
    assert (
        main(["closed-form", r"a(n) = a(n-1) + a(n-3) + \alpha + c*(n mod 5) + \lambda 2^n", "--display"])
        == 0
    )
    display = capsys.readouterr().out
    assert all(part in display for part in ("C_{2}", r"\lambda", r"P(\beta)", r"d_{n\bmod 5}"))
    assert "C0" in pdflatex(display).replace(" ", "")


@pytest.mark.parametrize("flags", [["--rounded"], ["--shift", "1"], ["--q", "2"], ["--name", "b"]])
def test_the_command_refuses_what_needs_the_terms(flags, capsys):
    assert main(["closed-form", "a(n) = 2a(n-1) + b", *flags]) == 2 and capsys.readouterr().out == ""


@given(st.integers(1, 12), st.integers(-30, 30), st.integers(-30, 30))
def test_quadratic_roots_are_spelled_as_sympy_spells_them(first, second, third):
    poly = sympy.Poly([first, second, third], k)
    assume(poly.is_irreducible)
    lower, upper = poly.all_roots()
    assert rsolve(first * y(n + 2) + second * y(n + 1) + third * y(n)) == C0 * lower**n + C1 * upper**n


def test_the_initial_terms_may_go_by_sympys_name():
    assert rsolve("a(n) = 2a(n-1)", init=[3]) == 3 * 2 ** sympy.Symbol("n")
    with pytest.raises(InputError, match="once"):
        rsolve("a(n) = 2a(n-1)", initial=[1], init=[3])


def test_a_solution_holds_from_its_first_given_index():
    found = rsolve("a(n) = a(n-1) + abs(n), a(-2) = 0")
    assert [found.subs(n, index) for index in range(-2, 3)] == [0, 1, 1, 2, 4]


def test_rules_on_residue_classes_leave_a_constant_too():
    found = rsolve("a(2n) = a(2n-1), a(2n+1) = 2a(2n)")
    assert [sympy.expand(found.subs(n, index)) for index in range(5)] == [C0, 2 * C0, 2 * C0, 4 * C0, 4 * C0]
