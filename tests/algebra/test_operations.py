import pytest
from flint import fmpq
from hypothesis import example, given
from hypothesis import strategies as st
from strategies import functions

from qdec_algebra import RationalGF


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


@given(functions, st.integers(0, 20))
def test_shift_and_partial_sums(f, k):
    assert f.shift(k)[:20] == f[k : k + 20] and f.shift(-k)[: k + 5] == [0] * k + f[:5]
    assert f.shift(-k).shift(k) == f and f.partial_sums()[k] == sum(f[: k + 1])
