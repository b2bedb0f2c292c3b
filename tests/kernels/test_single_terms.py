from hypothesis import given
from hypothesis import strategies as st
from strategies import small

from qdec_algebra import RationalGF


@given(small, st.integers(-4, 4), st.integers(-5, 5), st.integers(0, 90))
def test_second_order_terms(above, p, q, n):
    f = RationalGF(above.truncate(2), [1, p, q])
    assert f[n] == f.series(n + 1)[n]
