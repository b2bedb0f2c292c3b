from hypothesis import given
from hypothesis import strategies as st

from qdec_algebra.notation.writing.lines import Factor, broken, width_of

summands = st.builds("+{}x^{{{}}}".format, st.integers(2, 10**70), st.integers(2, 999))


@given(st.lists(summands, min_size=1, max_size=30), st.integers(30, 80))
def test_lines_fit_and_lose_nothing(pieces, width):
    lines = broken(pieces, width)
    assert all(line.startswith(r"\quad ") for line in lines[1:])
    assert "".join(lines).replace(r"\backslash", "").replace(r"\quad ", "") == "".join(pieces)
    assert max(map(width_of, lines)) <= width


def test_a_factor_that_opens_a_line_gets_its_sign():
    assert broken(["(1-x-x^{2})", Factor("(1-x-x^{3})")], 20) == ["(1-x-x^{2})", r"\quad \cdot (1-x-x^{3})"]
