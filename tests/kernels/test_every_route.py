"""Each row of each table is forced, and compared with the schoolbook division."""

import random
from fractions import Fraction

import pytest

from qdec_algebra import BivariateGF, RationalGF
from qdec_algebra.kernels import compiled
from qdec_algebra.kernels.division import FIRST_TERMS
from qdec_algebra.kernels.far.far_runs import FAR_RUN, far_run
from qdec_algebra.kernels.far.single_terms import ONE_RESIDUE, ONE_TERM
from qdec_algebra.kernels.fitting.guess_check import GUESS_CHECK
from qdec_algebra.kernels.quotient_terms import FIRST_FRACTIONS, FIRST_RESIDUES
from qdec_algebra.kernels.rows import FIRST_ROWS, ONE_ROW

LENGTH = 260
MODULUS = 10**9 + 6


def schoolbook(numerator, denominator):
    terms = []
    for n in range(LENGTH):
        known = sum(c * terms[n - lag] for lag, c in enumerate(denominator[: n + 1]) if lag and c)
        terms.append(Fraction((numerator[n] if n < len(numerator) else 0) - known, denominator[0]))
    return terms


def functions(lead):
    r = random.Random(lead)
    for order, weight, bits in [
        (1, 1, 3),
        (2, 2, 2),
        (2, 2, 40),
        (9, 9, 4),
        (40, 2, 3),
        (40, 40, 20),
        (100, 5, 2),
    ]:
        denominator = [lead] + [0] * order
        for lag in [*r.sample(range(1, order), weight - 1), order]:
            denominator[lag] = r.choice((-1, 1)) * r.randint(1, 2**bits)
        for length in (order, order + 9):
            yield [r.randint(1, 99) for _ in range(length)], denominator


def first_terms(f, terms):
    assert list(f.series(LENGTH)) == list(f.terms(LENGTH)) == terms


def first_residues(f, terms):
    assert list(f.series(LENGTH, MODULUS)) == list(f.terms(LENGTH, MODULUS)) == [t % MODULUS for t in terms]


def one_term(f, terms):
    for n in (0, 1, 101, LENGTH - 1):
        assert RationalGF(f)[n] == terms[n]


def one_residue(f, terms):
    for n in (0, 1, 101, LENGTH - 1):
        assert RationalGF(f).coefficient(n, MODULUS) == terms[n] % MODULUS


def later_terms(f, terms):
    for modulus in (None, 35, 35**30):
        for start in (1, 120, LENGTH - 4):
            run = far_run((f.numer(), f.denom()), start, 4, modulus)
            found = f.series(start + 4, modulus)[start:] if run is None else list(run.numbers())
            for term, expected in zip(found, terms[start : start + 4], strict=True):
                difference = term.numerator * expected.denominator - expected.numerator * term.denominator
                assert difference == 0 or modulus and difference % modulus == 0


def guess(f, terms):
    assert RationalGF.guess(terms) == f


JOBS = [
    (FIRST_TERMS, first_terms, 1),
    (FIRST_FRACTIONS, first_terms, 6),
    (FIRST_RESIDUES, first_residues, 1),
    (ONE_TERM, one_term, 1),
    (ONE_RESIDUE, one_residue, 1),
    (FAR_RUN, later_terms, 1),
    (FAR_RUN, later_terms, 6),
    (GUESS_CHECK, guess, 1),
]
ROWS = [
    pytest.param(routes, check, lead, route.name, id=f"{check.__name__}-{lead}-{route.name}")
    for routes, check, lead in JOBS
    for route in routes.rows
]


@pytest.mark.parametrize(("routes", "check", "lead", "name"), ROWS)
def test_a_route(routes, check, lead, name):
    with routes.tried(name) as taken:
        for numerator, denominator in functions(lead):
            check(RationalGF(numerator, denominator), schoolbook(numerator, denominator))
    assert name in taken or name in ("kernel", "many primes") and not compiled.uses_vectors()


@pytest.mark.parametrize(
    ("routes", "name"), [(routes, route.name) for routes in (FIRST_ROWS, ONE_ROW) for route in routes.rows]
)
def test_a_route_to_rows(routes, name):
    r = random.Random(1)
    for bits in (1, 20, 70):
        above = [[r.randint(-(2**99), 2**99) for _ in range(4)] for _ in range(5)]
        below = [[1], *([r.randint(-(2**bits), 2**bits) for _ in range(3)] for _ in range(3))]
        rows = []
        for n in range(40):
            row = [*(above[n] if n < len(above) else []), *[0] * 90]
            for lag in range(1, min(n, 3) + 1):
                for shift, c in enumerate(below[lag]):
                    for k, entry in enumerate(rows[n - lag], shift):
                        row[k] -= c * entry
            rows.append(row[: max((k + 1 for k, entry in enumerate(row) if entry), default=0)])
        f = BivariateGF(above, below)
        with routes.tried(name) as taken:
            assert f.triangle(40) == rows
            assert [f.row_polynomial(n).coeffs() for n in (0, 3, 39)] == [rows[n] for n in (0, 3, 39)]
        assert name in taken or name == "kernel" and (bits == 70 or not compiled.writes_integers())


@pytest.mark.parametrize(
    ("denominator", "n", "route"),
    [
        ("1 - x^28 - x^37 - x^56*y^56 - x^61*y^61 - x^80 - x^94*y^94", 1500, "all the rows"),
        ("1 - x^7*y^3 - x^44*y^40", 1200, "all the rows"),
        (" - ".join(["1", *(f"x^{i}*(1 + y)^4" for i in range(1, 21))]), 100, "halving"),
        ("1 - x - x*y", 600, "halving"),
    ],
)
def test_one_row_is_halved_unless_the_denominator_is_long_and_sparse(denominator, n, route):
    f = BivariateGF(1, denominator)
    with ONE_ROW.tried() as taken:
        row = f.row_polynomial(n).coeffs()
    assert taken == [route]
    assert row == f.triangle(n + 1)[n]


def test_the_choice_of_a_route_takes_a_row_past_any_float():
    assert BivariateGF("y", "1 + x").row_polynomial(10**400 + 1).coeffs() == [0, -1]
