import gc
import math
import pickle
from collections import Counter
from fractions import Fraction
from itertools import product

import pytest
import sympy
from flint import fmpz_mpoly_ctx
from hypothesis import assume, given
from hypothesis import strategies as st

from qdec_algebra import BivariateGF, InputError, LimitError, NotRationalError, RationalGF

B = BivariateGF
PASCAL = B("1/(1-x-x*y)")
rows = st.lists(st.lists(st.integers(-3, 3), max_size=3), max_size=3)
leads = st.sampled_from([[1], [1], [2], [1, -1], [3, 0, 1]])
quotients = st.tuples(rows, st.builds(lambda lead, rest: [lead, *rest], leads, rows))
functions = quotients.map(lambda pair: B(*pair))
triangles = st.builds(lambda top, rest: B(top, [[1], *rest]), rows, rows)


def by_definition(top, bottom, size):
    """Solve Q F = N entry by entry."""
    given = {(n, k): c for n, row in enumerate(top) for k, c in enumerate(row)}
    terms = {}
    for n, k in product(range(size), repeat=2):
        known = sum(
            c * terms.get((n - i, k - j), 0) for i, row in enumerate(bottom) for j, c in enumerate(row)
        )
        terms[n, k] = Fraction(given.get((n, k), 0) - known, bottom[0][0])
    return terms


@given(quotients)
def test_terms_rows_and_columns_against_the_definition(pair):
    f, terms = B(*pair), by_definition(*pair, 7)
    assert {index: f[index] for index in terms} == terms
    assert [f.row(n)[:7] for n in range(7)] == [[terms[n, k] for k in range(7)] for n in range(7)]
    assert [f.column(k)[:7] for k in range(7)] == [[terms[n, k] for n in range(7)] for k in range(7)]


@given(rows, rows, st.sampled_from([1, 2]))
def test_far_rows_agree_with_the_triangle(top, rest, lead):
    f = B(top, [[lead], *rest])
    triangle = f.triangle(161)
    assert all(not row or row[-1] for row in triangle)
    assert f.row(160) == RationalGF(triangle[160])
    assert [f[159, k] for k in (0, 5, 100)] == [RationalGF(triangle[159])[k] for k in (0, 5, 100)]
    assert f.subs(2)[160] == sum(c * 2**k for k, c in enumerate(triangle[160]))


def test_far_entries():
    assert PASCAL[10**12, 3] == math.comb(10**12, 3) == B("1/(1-x-y)")[3, 10**12 - 3]
    assert PASCAL[3, 10**12] == 0
    assert PASCAL.row(2000)[700] == math.comb(2000, 700)


@given(functions, functions, functions)
def test_ring_laws(f, g, h):
    assert (f + g) * h == f * h + g * h and f - f == 0 and -f + g == g - f
    assert f**2 == f * f and hash(f + g - g) == hash(f)
    assume(g[0, 0])
    assert f / g * g == f and g**-2 * g == 1 / g


def test_a_function_of_x_alone_is_the_same_value_in_both_types():
    f = RationalGF("1/(1-x)")
    assert B(f) == f and f == B(f) and hash(B(f)) == hash(f) and hash(B(3)) == hash(3)
    assert f * B("y") == B("y/(1-x)")


@given(functions)
def test_what_is_printed_reads_back(f):
    assert B(f.text()) == B(f.text(factored=False)) == B(f.latex()) == B(f.to_sympy()) == f
    assert B(f.latex("z t", lhs="A(z,t)")) == B(f.to_sympy("u v"), variables="u v") == f
    assert B(str(f.recurrence())) == f
    assert pickle.loads(pickle.dumps(f)) == f
    assert pickle.loads(pickle.dumps(f.recurrence())) == f.recurrence()


@pytest.mark.parametrize(
    ("text", "variables"),
    [
        ("A(z,t) = 1/(1-z-z*t)", None),
        ("G.f.: A(y, x) = 1/(1 - y(1+x)).", None),
        ("1/(1-x-xy)", None),
        ("1/(1-t-tu)", "t u"),
        ("p(n) = p(n-1) + yp(n-1), p(0) = 1", None),
        ("A(z) = 1/(1-z-z*t)", None),
        ("1/(1-t-t*u)", "t, u"),
        ("1/(1-t-t*u)", sympy.symbols("t u")),
        ("1/(1-x-k*x*y) for k = 1", None),
        ("p(n) = (1+x) p(n-1), p(0) = 1", None),
        ("p(n) = (1+t) p(n-1), p(0) = 1, p(2) = 1 + 2t + t^2", None),
    ],
)
def test_ways_to_name_the_variables(text, variables):
    assert B(text, variables=variables) == PASCAL


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: B("1/(1-z-z*t)"), "which variable is the length"),
        (lambda: B("1/(1-x-x*t)"), "which variable is the length"),
        (lambda: B("1/(1-z-x*y)"), "third variable, 'z'"),
        (lambda: B("A(z,t) = 1/(1-z-x*t)"), "third variable, 'x'"),
        (lambda: B("A(z,t) = 1/(1-z-z*t)", variables="u v"), "same variables"),
        (lambda: B("x", "A(y,x) = 1-y"), "same variables"),
        (lambda: B("p(n) = y p(n-1) + t p(n-2), p(0) = 0, p(1) = 1"), "third variable, 't'"),
        (lambda: B("p(n) = y p(n-1) for n >= 1, p(0) = 1, p(2) = y"), "contradictory"),
        (lambda: B("T(n,k) = T(n-1,k) + T(n-1,k-1)"), "initial terms are missing"),
        (lambda: B("1/(x+y)"), "no power series"),
        (lambda: B("sqrt(1-x*y)"), "not an integer"),
        (lambda: B("x", variables="x x"), "two different names"),
        (lambda: B(1, 0), "denominator is 0"),
        (lambda: B("1/(1-x-y)").triangle(3), "endless"),
        (lambda: B("1/(1-x-y)").mean(3), "endless"),
        (lambda: B("1/(1-x-y)").subs(1), "pole at x = 0"),
        (lambda: B("x*y").mean(0), "sums to 0"),
        (lambda: PASCAL[3], "give two"),
        (lambda: PASCAL[3, -1], "at least 0"),
        (lambda: B.guess([1, 1, 1]), "list of rows"),
        (lambda: B.from_matrix([["x"]]), "in y alone"),
        (lambda: B.occurrences([""]), "empty"),
        (lambda: RationalGF("1/(1-x-x*y)"), "BivariateGF"),
        (lambda: RationalGF("p(n) = y p(n-1), p(0) = 1"), "BivariateGF"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_endless_or_huge_work_is_refused():
    for call in (lambda: list(PASCAL), lambda: PASCAL.triangle(10**7), lambda: B("(1+x+y)^1000000")):
        with pytest.raises(LimitError):
            call()


@given(st.lists(st.text("ab", min_size=1, max_size=4), max_size=4))
def test_occurrences_against_brute_force(patterns):
    f = B.occurrences(patterns, "ab")
    assert f.column(0) == RationalGF.avoiding(patterns, "ab")
    for n, row in enumerate(f.triangle(8)):
        words = map("".join, product("ab", repeat=n))
        counts = Counter(sum(w.startswith(p, k) for p in set(patterns) for k in range(n)) for w in words)
        assert row == [counts[k] for k in range(max(counts) + 1)]


def test_occurrences_of_weighted_letters():
    weights = {"a": "x", "b": "x^2/(1-x)"}
    f = B.occurrences(["aba", "b"], weights)
    assert f.column(0) == RationalGF.avoiding(["aba", "b"], weights) and f.subs(1) == RationalGF.avoiding(
        [], weights
    )


def test_matrices_and_systems():
    matrix = [[1, "y", 0], ["1/2", 0, "y^2"], [RationalGF("1+x"), 1, -1]]
    f = B.from_matrix(matrix, start=[1, "y", 0], end=2)
    assert f.subs(3) == RationalGF.from_matrix([[1, 3, 0], ["1/2", 0, 9], [4, 1, -1]], [1, 3, 0], 2)
    assert B.solve("A(z,t) = 1 + z A(z,t) + z B(z,t), B(z,t) = z t A(z,t)")["A"] == B("1/(1-x-x^2*y)")
    assert B.solve("A = 1 + xA + xyA") == {"A": PASCAL}
    coupled = B.solve("a(n) = a(n-1) + b(n-1), b(n) = y a(n-1), a(0) = 1, b(0) = 0")
    assert coupled == {"a": B("1/(1-x-x^2*y)"), "b": B("x*y/(1-x-x^2*y)")}


@given(triangles)
def test_a_guess_finds_the_function(f):
    assert B.guess(f.triangle(14)) == f


@given(triangles, st.integers(1, 8), st.integers(0, 3))
def test_a_guess_has_every_given_entry(f, count, spare):
    try:
        found = B.guess(f.triangle(count), spare)
    except NotRationalError:
        assume(False)
    assert found.triangle(count) == f.triangle(count)


def test_a_guess_needs_few_rows():
    assert B.guess(PASCAL.triangle(3)) == PASCAL
    f = B("1/(2-x-x*y-3x^2*y^2+x^3*y)")
    assert B.guess(f.triangle(5)) == f


@pytest.mark.parametrize(
    "entry",
    [
        lambda n, k: math.comb(n, k) * math.comb(n + 1, k) // (k + 1),
        lambda n, k: math.comb(n, k) * math.factorial(n),
        lambda n, k: (
            sum((-1) ** j * math.comb(k, j) * (k - j) ** n for j in range(k + 1)) // math.factorial(k)
        ),
        lambda n, k: math.comb(n, k) + ((n, k) == (11, 4)),
    ],
)
def test_no_guess_for_a_triangle_that_is_not_rational(entry):
    with pytest.raises(NotRationalError):
        B.guess([[entry(n, k) for k in range(n + 1)] for n in range(12)])


@given(triangles, st.integers(0, 12))
def test_moments_against_the_row(f, n):
    row = f.triangle(n + 1)[n]
    assume(sum(row))
    mean = Fraction(sum(k * c for k, c in enumerate(row)), sum(row))
    assert (f.mean(n), f.variance(n)) == (
        mean,
        sum((k - mean) ** 2 * c for k, c in enumerate(row)) / sum(row),
    )


def test_a_triangle_leaves_the_collector_running():
    with pytest.raises(InputError):
        B("1/(1-x-y)").triangle(3)
    assert PASCAL.triangle(2) == [[1], [1, 1]] and gc.isenabled()


def test_the_triangle_of_a_long_recurrence():
    assert (PASCAL**4).triangle(30)[29] == [math.comb(32, 3) * math.comb(29, k) for k in range(30)]


@pytest.mark.parametrize(
    ("names", "variables", "length"),
    [("xy", None, 0), ("yx", None, 1), ("zt", None, 0), ("tz", "z t", 1), ("zt", "z t", 0), ("xy", "y x", 1)],
)
def test_a_flint_polynomial_is_read_by_its_names(names, variables, length):
    generators = fmpz_mpoly_ctx.get(tuple(names), "lex").gens()
    x, y = generators[length], generators[1 - length]
    assert BivariateGF(1, 1 - x - x**2 * y, variables) == BivariateGF("1/(1-x-x^2*y)")


def test_named_variables_win_over_a_heading():
    expected = BivariateGF("1/(1-x-x^2*y)")
    assert BivariateGF("G(t,z) = 1/(1-z-z^2*t)", variables="z t") == expected
    assert BivariateGF.solve("A(t,z) = 1 + z A(t,z) + z^2 t A(t,z)", "z t")["A"] == expected


def test_a_row_as_a_polynomial():
    y = sympy.Symbol("y")
    row = PASCAL.row_polynomial(6)
    assert (str(row), row.coeffs()) == (repr(row), PASCAL.triangle(7)[6]) and "x" not in str(row)
    assert sympy.sympify(row) == sympy.expand((1 + y) ** 6) and sympy.latex(row).startswith("y^{6}+6y^{5}")
    assert row.real_roots() == [(-1, 6)] and [k for _, k in row.factor()[1]] == [6]
    assert B("1/(1-x-x*y-x*y^2)").row_polynomial(3).real_roots() == []
    assert str(B("1/(2-x-x*y)").row_polynomial(1)) == "1/4*y + 1/4"
    assert B("x").row_polynomial(2).degree() == -1 and B("x").row_polynomial(2).real_roots() == []
    with pytest.raises(InputError, match="no polynomial"):
        B("1/(1-x-y)").row_polynomial(2)


def test_the_factors_of_a_row_polynomial_are_in_y():
    assert str(BivariateGF("1/(1-x-x*y)").row_polynomial(3).factor()) == "(1, [(y + 1, 3)])"
