from fractions import Fraction

import brute_force
import mpmath
import pytest

from qdec_algebra import CertifiedReal, Count, InputError, Lattice, NotRationalError, QDecreasing, phi
from qdec_algebra.words.constants import growth_rates

NAMES = ["words", "coverings", "intervals", "join_irreducibles", "meet_irreducibles"]
SMALL = [
    "0",
    "1",
    "2",
    "3",
    "4",
    "5",
    "7",
    "1/2",
    "1/3",
    "1/5",
    "2/3",
    "3/4",
    "3/2",
    "5/2",
    "5/3",
    "7/2",
    "7/3",
    "9/2",
]
LARGE = ["22/7", "355/113", "1e9", "1e-9", f"{10**30 + 7}/{7 * 10**29 + 1}"]
# Each irrational q with a fraction that no factor of these lengths tells from it.
IRRATIONAL = {
    "sqrt(2)": "1.41421356",
    "pi": "3.14159265",
    "pi/4": "0.78539816",
    "e": "2.71828182",
    "1/e": "0.36787944",
}
IRRATIONAL |= {"1+sqrt(2)/10^100": "1.000001", "1-sqrt(2)/10^100": "0.999999", "sqrt(30)": "5.47722557"}
RATIONAL = [q + plus for q in SMALL for plus in ("", "+")]


@pytest.mark.parametrize("q", [*RATIONAL, *LARGE, *IRRATIONAL])
def test_counts_match_the_definitions(q, single_terms):
    value = Fraction(IRRATIONAL.get(q, q.rstrip("+")))
    allowed = (lambda a, b: value * a >= b) if q.endswith("+") else (lambda a, b: value * a > b)
    expected = [brute_force.counts(n, allowed) for n in range(10)]
    for name in NAMES:
        count, terms = getattr(QDecreasing(q), name), [row[name] for row in expected]
        assert [count[n] for n in range(10)] == terms, name
        assert all(list(count.series(n)) == terms[:n] for n in range(11)), name
        assert q not in RATIONAL or count.gf()[:10] == terms, name


@pytest.mark.parametrize("q", ["0", "1", "1+", "2/3", "3/2+", "5/2", "9", "sqrt(2)", "1/pi"])
@pytest.mark.parametrize("name", NAMES)
def test_routes_agree(q, name):
    count = getattr(QDecreasing(q), name)
    terms = list(count.series(900))
    assert count[:40] == terms[:40]
    assert count[899] == terms[899]
    for m in (1, 12, 10**30):
        assert list(count.series(900, mod=m)) == [a % m for a in terms]
        assert count.coefficient(899, mod=m) == terms[899] % m
    assert "(" in q or "pi" in q or count.gf()[:900] == terms


@pytest.mark.parametrize(
    "q", ["1", "1+", "1/2", "2/3+", "3/2", "3", "4+", "7/2", "355/113", "sqrt(2)", "pi/4", "e"]
)
@pytest.mark.parametrize("name", ["words", "coverings", "intervals", "meet_irreducibles"])
def test_constants_match_exact_terms(q, name):
    count, n = getattr(QDecreasing(q), name), 4000
    law = count.asymptotics(40)
    with mpmath.workdps(60):
        scaled = [mpmath.mpf(count[k]) / law.growth.mpf**k for k in (n, n + 1)]
        found = scaled[1] - scaled[0] if law.power else scaled[0]
        assert abs(found / law.constant.mpf - 1) < 1e-35


@pytest.mark.parametrize("q", ["1", "1/3+", "5/2", "6"])
@pytest.mark.parametrize("name", NAMES)
def test_constants_match_the_closed_form(q, name):
    count = getattr(QDecreasing(q), name)
    ours, theirs = count.asymptotics(200), count.gf().asymptotics(200)
    assert repr(ours) == repr(theirs)
    assert ours.constant.ball.overlaps(theirs.constant.ball) and ours.constant.ball.rel_accuracy_bits() > 664


@pytest.mark.parametrize("q", ["1e-9", "1/1000", "1000", "1e9", "1+sqrt(2)/10^100"])
@pytest.mark.parametrize("name", ["words", "coverings", "intervals"])
def test_extreme_slopes_have_nested_enclosures(q, name):
    count = getattr(QDecreasing(q), name)
    coarse, fine = count.asymptotics(5), count.asymptotics(120)
    assert coarse.growth.ball.overlaps(fine.growth.ball)
    assert coarse.constant.ball.overlaps(fine.constant.ball)
    assert coarse.growth.ball.rel_accuracy_bits() > 16 < coarse.constant.ball.rel_accuracy_bits()
    assert fine.growth.ball.rel_accuracy_bits() > 398 < fine.constant.ball.rel_accuracy_bits()


def test_phi_is_correctly_rounded():
    with mpmath.workdps(1100):
        for digits in (2, 3, 17, 1000):
            assert str(phi(1, digits)) == mpmath.nstr(+mpmath.phi, digits, strip_zeros=False)
    assert str(phi(0, 3)) == "1.00"
    assert phi(2).minpoly().coeffs() == [-1, -1, -1, 1]
    assert str(phi("1+sqrt(2)/10^100", 50)) == str(phi(1, 50, strict=False))


@pytest.mark.slow
def test_residues_need_no_closed_form():
    count = QDecreasing(300).meet_irreducibles
    assert count.coefficient(200000, mod=97) == count.series(200001, mod=97 * 2**64)[-1] % 97


@pytest.mark.parametrize("name", ["prime_factors", "top_coverings", "prime_coverings"])
def test_blocks_have_a_law_at_an_irrational_q(name):
    count = getattr(QDecreasing("sqrt(2)"), name)
    assert count[20000] / count.asymptotics().estimate(20000) == pytest.approx(1, rel=1e-3)
    with pytest.raises(NotRationalError, match="neither settles nor repeats"):
        QDecreasing("sqrt(2)").prime_intervals.asymptotics()


@pytest.mark.slow
@pytest.mark.parametrize("q", ["sqrt(2)", "22/7", "1/3+"])
def test_streamed_weights_give_the_same_digits(q, monkeypatch):
    expected = repr(QDecreasing(q).intervals.asymptotics(1500))
    monkeypatch.setattr(growth_rates, "_KEPT_BYTES", 10000)
    assert repr(QDecreasing(q).intervals.asymptotics(1500)) == expected


def test_the_constructors_take_a_plain_q():
    assert (Lattice(1, 5).cardinality(), Count("meet_irreducibles", "1")[5], Count("words", 1)[3]) == (
        13,
        7,
        5,
    )
    for call in (lambda: Count("nothing", 1), lambda: Lattice(None, 3), lambda: CertifiedReal(1.5, 10)):
        with pytest.raises(InputError):
            call()
