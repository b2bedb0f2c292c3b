"""Sized arithmetic against FLINT's own slower routes."""

import pytest
from flint import fmpz_poly
from hypothesis import example, given
from hypothesis import strategies as st
from strategies import denominators, small

from qdec_algebra.arithmetic import polynomials
from qdec_algebra.arithmetic.quotients import polynomial_gcd
from qdec_algebra.arithmetic.roots.power_sums import root_powers

LONG, PRIME = fmpz_poly([k * k % 11 + 1 for k in range(70)]), 2**31 - 1


@given(small, small, small)
@example(fmpz_poly([1, 1]), fmpz_poly([1 + PRIME, 1]), fmpz_poly([1]))
@example(fmpz_poly([1 + PRIME, 1]), fmpz_poly([1, 1]), fmpz_poly([1]))
@example(fmpz_poly([1, 1]), fmpz_poly([1, 2]), fmpz_poly([1, PRIME]))
@example(fmpz_poly([2, 2]), fmpz_poly([6]), fmpz_poly([1, 3]))
def test_common_factor(a, b, shared):
    a, b = a * shared, b * shared * LONG
    assert polynomial_gcd(a, b) == a.gcd(b)


@pytest.mark.parametrize("length", [1, 2, 33, 64, 100])
def test_inverse_with_split_products(length, monkeypatch):
    monkeypatch.setattr(polynomials, "_SPLIT_BITS", 400)
    assert polynomials.inverse(LONG, length).mul_low(LONG, length) == 1


@given(denominators, st.integers(1, 6), st.integers(-3, 3))
def test_root_powers_against_a_resultant(poly, c, at):
    assert abs(root_powers(poly, c)(at)) == abs(poly.resultant(fmpz_poly([-at, 1]).inflate(c)))
