from hypothesis import given
from hypothesis import strategies as st

from qdec_algebra.arithmetic.polynomials import from_terms, terms_of, weight_of


@given(st.dictionaries(st.integers(0, 900), st.integers(-9, 9).filter(bool), max_size=80))
def test_the_terms_of_a_sparse_polynomial(terms):
    poly = from_terms(terms.items(), 901)
    assert terms_of(poly) == sorted(terms.items())
    assert weight_of(poly) == len(terms)
