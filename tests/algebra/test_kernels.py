"""The integer kernels against FLINT's own slower routes."""

import pytest
from flint import arb, fmpq, fmpz_poly
from hypothesis import example, given
from hypothesis import strategies as st

from qdec_algebra import CertifiedReal, RationalGF
from qdec_algebra.algebra import polynomials
from qdec_algebra.algebra.power_sums import root_powers
from qdec_algebra.algebra.quotients import common_factor
from qdec_algebra.algebra.rounding import certify

small = st.lists(st.integers(-3, 3), max_size=5).map(fmpz_poly)
denominators = st.builds(
    lambda lead, rest, k: fmpz_poly([lead, *rest.coeffs()]).inflate(k), st.integers(1, 4), small, st.integers(1, 3)
)
functions = st.builds(RationalGF, small, denominators)
LONG, PRIME = fmpz_poly([k * k % 11 + 1 for k in range(70)]), 2**31 - 1


@given(small, small, small)
@example(fmpz_poly([1, 1]), fmpz_poly([1 + PRIME, 1]), fmpz_poly([1]))
@example(fmpz_poly([1 + PRIME, 1]), fmpz_poly([1, 1]), fmpz_poly([1]))
@example(fmpz_poly([1, 1]), fmpz_poly([1, 2]), fmpz_poly([1, PRIME]))
@example(fmpz_poly([2, 2]), fmpz_poly([6]), fmpz_poly([1, 3]))
def test_common_factor(a, b, shared):
    a, b = a * shared, b * shared * LONG
    assert common_factor(a, b) == a.gcd(b)


@given(functions, functions, st.integers(1, 6), st.integers(1, 4))
@example(RationalGF("1/(1+x)"), RationalGF(0), 2, 1)
@example(RationalGF("1/(2-2x)"), RationalGF("1/(1-x^2)"), 2, 1)
def test_results_are_in_lowest_terms(f, g, c, d):
    moved = [h.section_transform(fmpq(c, d)) for h in (f, g)]
    for result in (f + g, f - g, f - f, f * g, f**2, *moved):
        assert result.numer().gcd(result.denom()) == 1 and result.denom()[0] > 0
    assert g.multisection(c, 1)[:8] == g[1 : 8 * c + 1 : c]


def test_a_denominator_in_powers_of_x():
    assert RationalGF("(1+x)/(1-3x^2)").section_transform(2)[:10] == [0, 1, 1, 0, 3, 3, 0, 9, 9, 0]


@pytest.mark.parametrize("texts", [("1/(1-x-x^2)", "1/(1-10^50x+x^2)"), ("1/(1-10^50x+x^2)", "1/(1-x-x^2)")])
def test_hadamard_of_unequal_heights(texts):
    f, g = map(RationalGF, texts)
    assert f.hadamard(g)[20] == f[20] * g[20]


@given(small, st.integers(-4, 4), st.sampled_from([1, -1]), st.integers(0, 90))
def test_second_order_terms(above, p, q, n):
    f = RationalGF(above.truncate(2), [1, p, q])
    assert f[n] == f.series(n + 1)[n]


@pytest.mark.parametrize("length", [1, 2, 33, 64, 100])
def test_inverse_with_split_products(length, monkeypatch):
    monkeypatch.setattr(polynomials, "_SPLIT_BITS", 400)
    assert polynomials.inverse(LONG, length).mul_low(LONG, length) == 1


@pytest.mark.parametrize("tie", [15, 25, 35, 45])
@pytest.mark.parametrize("side", [-1, 1])
def test_rounding_beside_a_tie(tie, side):
    (ball,), _ = certify(lambda _: ([arb(fmpq(tie, 100) + fmpq(side, 10**60))], None), 1)
    assert str(CertifiedReal(ball, 1)) == f"0.{(tie + 5 * side) // 10}"


def test_poles_that_nearly_tie():
    law = RationalGF("1/((1-100x-x^60)(1+100x))").asymptotics(5)
    assert repr(law) == "a(n) ~ 0.50000 * 100.00^n"


@given(denominators, st.integers(1, 6), st.integers(-3, 3))
def test_root_powers_against_a_resultant(poly, c, at):
    assert abs(root_powers(poly, c)(at)) == abs(poly.resultant(fmpz_poly([-at, 1]).inflate(c)))
