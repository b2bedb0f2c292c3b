import pytest
from flint import fmpz_poly
from hypothesis import given
from hypothesis import strategies as st
from strategies import small

from qdec_algebra import RationalGF
from qdec_algebra.arithmetic.polynomials import inverse
from qdec_algebra.kernels.far import powers
from qdec_algebra.kernels.far.single_terms import single_term


@given(small, st.integers(-4, 4), st.integers(-5, 5), st.integers(0, 90))
def test_second_order_terms(above, p, q, n):
    f = RationalGF(above.truncate(2), [1, p, q])
    assert f[n] == f.series(n + 1)[n]


@given(small, st.dictionaries(st.integers(3, 12), st.integers(-9, 9)), st.integers(0, 300))
def test_powers_of_x_over_long_lags(above, lags, n):
    q = fmpz_poly([1, *(lags.get(lag, 0) for lag in range(1, 12)), lags.get(12) or 5])
    assert powers.has_only_long_lags(q)
    assert powers.term_by_powers(above, q, n) == RationalGF(above, q).series(n + 1)[n]


@pytest.mark.parametrize("below", ["1 - 5x^3 + 7x^8 - x^11", "1 - 5x^2 + 7x^8 - x^11", "2 - 5x^4 - x^11"])
def test_far_terms_and_runs_over_long_lags(below):
    f, n, prime = RationalGF("1 - 3x^9", below), 100_001, 10**9 + 7
    wanted = list(f.terms(25, prime, start=n))
    found = [f[n], f[n + 1], *f.terms(23, start=n + 2)]
    assert [term.numerator * pow(term.denominator, -1, prime) % prime for term in found] == wanted


@pytest.mark.parametrize("below", [[1, -3, 7], [1, 2**700, -(3**900)], [1, -1, 1]])
def test_second_order_terms_that_outgrow_short_integers(below):
    f = RationalGF([2, 5], below)
    terms = f.series(700)
    assert [f.coefficient(n) for n in (699, 300, 50, 3)] == [terms[n] for n in (699, 300, 50, 3)]


def test_near_terms_over_long_lags():
    f = RationalGF("(1 + 5x^7 - x^1500)/(1 - 3x^61 + 10^9 x^62 - x^300)")
    terms = f.numer().mul_low(inverse(f.denom(), 1300), 1300)
    assert all(single_term(f.numer(), f.denom(), n) == (terms[n], 1) for n in range(0, 1300, 3))
