import pytest
from hypothesis import given
from hypothesis import strategies as st

from qdec_algebra.arithmetic import bivariate

powers = st.tuples(st.integers(0, 2), st.integers(0, 2))
polys = st.dictionaries(powers, st.sampled_from([-2, -1, 1, 2]), min_size=1, max_size=3).map(
    bivariate.from_monomials
)


@given(polys, polys, polys, polys)
def test_the_shortcuts_agree_with_flints_gcd(a, b, c, d):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(bivariate, "_SMALL_AREA", 0)
        for left, right in ((a, b), (a * c, c), (a * c * d, b * c * d)):
            assert bivariate.common_divisor(left, right) in (left.gcd(right), -left.gcd(right))
