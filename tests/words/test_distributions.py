import pickle
from collections import Counter
from fractions import Fraction

import brute_force
import pytest
from slopes import SLOPES, elements, spelled

from qdec_algebra import InputError, LimitError, NotRationalError, QDecreasing
from qdec_algebra.words.counts import distribution

STATISTICS = ["ones", "factors", "lower-covers"]
NUMBERS = ["mean_rate", "mean_offset", "variance_rate", "variance_offset"]


def values(q, n, statistic):
    words = elements(q, n)
    if statistic != "lower-covers":
        return [spelled(w, n).count("1" if statistic == "ones" else "01") for w in words]
    under = {w: set(below) - {w} for w, below in brute_force.below(words).items()}
    return [len(under[w].difference(*(under[v] for v in under[w]))) for w in words]


@pytest.fixture
def without_functions(monkeypatch):
    """Take the routes of an irrational q."""
    return lambda: monkeypatch.setattr(distribution, "_SHORT_DEGREE", 0)


@pytest.mark.slow
@pytest.mark.parametrize("statistic", STATISTICS)
@pytest.mark.parametrize("q", SLOPES)
def test_against_brute_force(q, statistic, without_functions):
    found = QDecreasing(q).distribution(statistic)
    samples = [values(q, n, statistic) for n in range(10)]
    triangle = [[Counter(own)[k] for k in range(max(own) + 1)] for own in samples]
    assert found.triangle(10) == triangle
    if isinstance(QDecreasing(q).q, Fraction):
        assert found.gf().triangle(10) == triangle
    without_functions()
    assert found.triangle(10) == triangle and found.triangle(1) == [[1]]
    for n, own in enumerate(samples):
        mean = Fraction(sum(own), len(own))
        assert (found.mean(n), found.variance(n)) == (mean, sum((k - mean) ** 2 for k in own) / len(own))
        assert (
            found.row(n)[: n + 2]
            == [found[n, k] for k in range(n + 2)]
            == [own.count(k) for k in range(n + 2)]
        )


@pytest.mark.parametrize("statistic", STATISTICS)
@pytest.mark.parametrize("q", ["1/3", "3/2+", "2", "7/5"])
def test_the_series_and_the_function_agree_far_out(q, statistic, without_functions):
    found = QDecreasing(q).distribution(statistic)
    f = found.gf()
    without_functions()
    assert found.triangle(120) == f.triangle(120)
    assert found.variance(700) == f.variance(700)
    assert repr(found.limit_law(25)).partition(";")[0] == repr(f.limit_law(25)).partition(";")[0]


@pytest.mark.parametrize(
    ("q", "statistic", "digits"),
    [
        ("1", "ones", "0.276393202250 0.770820393250 0.0894427191000 1.99331262920"),
        ("3/2", "factors", "0.238009119895 -0.268291550213 0.0756027777106 0.0573664775784"),
        ("sqrt(2)", "lower-covers", "0.346274603854 0.309937713495 0.0870008176274 0.350185950558"),
    ],
)
def test_laws_found_by_implicit_differentiation(q, statistic, digits):
    law = QDecreasing(q).distribution(statistic).limit_law(12)
    assert [str(getattr(law, name)) for name in NUMBERS] == digits.split()
    assert law.is_normal and law.assumptions == ()


@pytest.mark.parametrize("statistic", STATISTICS)
@pytest.mark.parametrize("q", ["pi/4", "e", "10*pi"])
def test_a_law_at_an_irrational_q_against_exact_moments(q, statistic):
    found = QDecreasing(q).distribution(statistic)
    law = pickle.loads(pickle.dumps(found.limit_law(5)))
    a, b, c, d = (Fraction(str(getattr(law, name).refined(40))) for name in NUMBERS)
    assert abs(found.mean(800) - 800 * a - b) < 1e-35 and abs(found.variance(800) - 800 * c - d) < 1e-35


def test_the_counts_are_its_first_moments():
    family = QDecreasing("sqrt(2)")
    assert family.distribution("lower covers").mean(200) * family.words[200] == family.coverings[200]
    assert (
        family.bit_frequency() == family.distribution("ones").limit_law().mean_rate == family.bit_frequency()
    )
    assert str(family.distribution("ones").limit_law(30).mean_rate) == str(family.bit_frequency(30))


def test_refusals():
    with pytest.raises(InputError, match="ones, factors, lower-covers"):
        QDecreasing(1).distribution("zeros")
    with pytest.raises(InputError, match="several factors"):
        QDecreasing(0).distribution("ones").limit_law()
    with pytest.raises(NotRationalError, match="irrational"):
        QDecreasing("pi").distribution("ones").gf()
    with pytest.raises(LimitError, match="DISTRIBUTION_LENGTH"):
        QDecreasing("pi").distribution("factors").row(10**5)


@pytest.mark.parametrize("q", ["3/2", "sqrt(2)"])
def test_a_row_polynomial_is_of_the_kind_of_the_weight_polynomial(q):
    row, weights = (
        QDecreasing(q).distribution("ones").row_polynomial(9),
        QDecreasing(q).lattice(9).weight_polynomial(),
    )
    assert row == weights and type(row) is type(weights)
