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

#: Two factors with roots of modulus 1/2, each to its own power, and a long one with roots further out.
_TIED = st.sampled_from(["1-2x", "1+2x", "1+4x^2", "1-x+4x^2", "1+2x+4x^2", "1-8x^3"])
with_tied_poles = st.builds(
    lambda a, i, b, j, far, degree: RationalGF(f"1/(({a})^{i} ({b})^{j} ({far.format(degree)}))"),
    _TIED,
    st.integers(1, 3),
    _TIED,
    st.integers(1, 3),
    st.sampled_from(["1-x^{}", "1-x-x^{}", "3-x^{}"]),
    st.integers(2, 90),
)
