"""Small random polynomials and functions."""

from flint import fmpz_poly
from hypothesis import strategies as st

from qdec_algebra import RationalGF

small = st.lists(st.integers(-3, 3), max_size=5).map(fmpz_poly)
denominators = st.builds(
    lambda lead, rest, k: fmpz_poly([lead, *rest.coeffs()]).inflate(k),
    st.integers(1, 4),
    small,
    st.integers(1, 3),
)
functions = st.builds(RationalGF, small, denominators)


FIBONACCI = RationalGF("x/(1-x-x^2)")
