import pytest

from qdec_algebra import Count, LimitError, QDecreasing, RationalGF, limits
from qdec_algebra.algebra.approximation import approximate_term


@pytest.mark.parametrize(
    ("text", "expected"),
    [("1/(1-4x^2)", ("0", None)), ("1/(1-4x^2)+7/(1-x)", ("7.0000", 1)), ("1/(1-3x^2+9x^4)", ("0", None))],
)
def test_a_residue_class_on_which_the_leading_terms_cancel(text, expected):
    assert approximate_term(RationalGF(text), 10**12 + 1, 5) == expected


def test_a_slower_class_has_its_own_digits():
    f = RationalGF("1/(1-9x^2) + 1/(1-2x)")
    assert approximate_term(f, 10**12 + 1, 9) == approximate_term(RationalGF("1/(1-2x)"), 10**12 + 1, 9)
    assert RationalGF("1/(1-4x^2)")[10**12 + 1] == 0


def test_a_short_term_needs_no_expansion(monkeypatch):
    monkeypatch.setattr(Count, "expansion", None)
    assert approximate_term(QDecreasing("1/10000").words, 1001, 15) == ("1002", 4)


def test_the_search_for_poles_stops_no_earlier_than_the_proof_would(monkeypatch):
    assert limits.SEARCH_TERMS > limits.CERTIFICATE_TERMS // 4 + 2
    monkeypatch.setattr(limits, "SEARCH_TERMS", 100_000)
    with pytest.raises(LimitError, match="SEARCH_TERMS"):
        QDecreasing("pi/40000").words.expansion()
