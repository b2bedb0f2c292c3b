"""Error bounds against exact terms, and the certificate against all the roots."""

import pickle
from fractions import Fraction

import pytest
from flint import arb, fmpq
from hypothesis import example, given, settings
from hypothesis import strategies as st
from strategies import with_tied_poles

from qdec_algebra import Count, LimitError, NotRationalError, QDecreasing, RationalGF, from_json, phi, to_json
from qdec_algebra.algebra.approximation import approximate_term
from qdec_algebra.arithmetic.balls import flint_settings
from qdec_algebra.asymptotics import leading_term
from qdec_algebra.words.counts import count as counts
from qdec_algebra.words.counts.formulas import COUNTS
from qdec_algebra.words.slope import Slope

NAMES = list(COUNTS)
SLOPES = [
    "0",
    "1/7",
    "1/2",
    "2/3+",
    "1",
    "1+",
    "3/2",
    "2",
    "5/2+",
    "22/7",
    "6",
    "99/70",
    "355/113+",
    "40",
    "sqrt(2)",
    "pi",
    "e",
    "pi/4",
    "1/e",
    "log(3)",
    "1/pi^2",
    "pi^2",
    "golden_ratio",
]
FACTORS = [
    "1-2x",
    "1+2x",
    "1-x+4x^2",
    "1+x^2",
    "1-x-x^2",
    "1-x",
    "3-x",
    "1000-2001x",
    "1+x+x^3",
    "5-6x+5x^2",
    "1-x-x^29",
]
functions = st.builds(
    lambda above, below: RationalGF([*above, 1], "*".join(f"({factor})" for factor in below)),
    st.lists(st.integers(-5, 5), max_size=6),
    st.lists(st.sampled_from(FACTORS), min_size=1, max_size=4),
)


def exactly(term):
    return fmpq(term.numerator, term.denominator)


def worst_ratio(sequence, moduli, length):
    """Check the bound up to that length, and return how near the error comes to it at a late term."""
    rough = sequence.expansion(moduli)
    spread = float(rough.terms[0].growth.ball) / (float(rough.error_growth) or 1) if rough.terms else 1
    digits = 40 + int(length * max(float(arb(spread).log()), 0) / 2.3)
    expansion = sequence.expansion(moduli, digits)
    assert (expansion.error_constant, expansion.error_growth) == (rough.error_constant, rough.error_growth)
    ratios = [0]
    with flint_settings(prec=4 * digits):
        for n, term in enumerate(sequence[:length]):
            if n >= expansion.start:
                error = abs(exactly(term) - expansion._sum(n)[0])
                bound = exactly(expansion.error_constant) * arb(exactly(expansion.error_growth)) ** n
                assert error < bound + arb(10) ** -15 * (bound + 1), n
                ball = rough.enclose(n)
                assert ball.overlaps(arb(exactly(term)))
                assert ball.rad() < 1.01 * bound + 1e-12 * (
                    1 + n**9 * rough.terms[0].growth.ball ** n if rough.terms else 1
                )
                ratios.append(float(error / bound) if n > 20 and expansion.error_constant else 0)
    return max(ratios)


@pytest.mark.slow
@pytest.mark.parametrize("q", SLOPES)
@pytest.mark.parametrize("name", NAMES)
def test_the_bound_holds_for_every_count(q, name):
    count = Count(name, Slope(q))
    worst_ratio(count, 1, 1001 if name == "words" or q == "sqrt(2)" else 120)
    first, law = count.expansion().terms[0], count.asymptotics()
    assert (first.power, str(first.growth), str(first.amplitude)) == (
        law.power,
        str(law.growth),
        str(law.constant),
    )


@given(functions, st.integers(1, 3))
def test_the_bound_holds_for_random_functions(f, moduli):
    worst_ratio(f, moduli, 300)


@pytest.mark.slow
@settings(max_examples=25)
@given(with_tied_poles, st.integers(1, 2))
@example(RationalGF("1/((1-2x)^2*(1+2x)*(1-x^30))"), 1)
def test_tied_poles_of_unequal_orders(f, moduli):
    worst_ratio(f, moduli, 100)
    law, terms = f.asymptotics(), f.expansion().terms
    assert (law.power, str(law.growth)) == (max(term.power for term in terms), str(terms[0].growth))


@pytest.mark.parametrize(
    "text", ["1/((1-2x)(1000+2001x))", "1/((1-x+4x^2)^2(1-x-x^29))", "1/((1+2x)^3(1-x-x^40))"]
)
def test_the_bound_holds_to_1000(text):
    assert worst_ratio(RationalGF(text), 1, 1001) > 1e-3


@pytest.mark.parametrize("name", ["words", "coverings", "intervals", "meet-irreducibles"])
def test_series_and_function_agree_on_further_circles(name, monkeypatch):
    count = Count(name, Slope("3/2"))
    moduli = 1 if name in ("words", "coverings") else 2
    exact = count.expansion(moduli, 30)
    monkeypatch.setattr(counts, "_SHORT_DEGREE", 0)
    monkeypatch.setattr(Count, "gf", None)
    assert repr(count.expansion(moduli, 30).terms) == repr(exact.terms)


def test_the_rate_is_close_to_the_next_pole():
    assert 0 < QDecreasing("sqrt(2)").intervals.expansion().error_growth - phi("sqrt(2)") < 0.01
    assert Fraction(618, 1000) < QDecreasing(1).words.expansion().error_growth <= Fraction(622, 1000)
    assert RationalGF("1/((1-x)(1-2x))").expansion().error_growth == 1
    assert worst_ratio(QDecreasing("sqrt(2)").intervals, 2, 200) > 0.05


def test_where_no_pole_remains_the_error_is_0():
    expansion = RationalGF("x^3/(1-2x)^2").expansion(5)
    assert (repr(expansion), expansion.error_constant) == ("a(n) = (1/8 * n - 1/4) * 2^n for n >= 2", 0)
    assert expansion.enclose(1) == 0 and expansion.enclose(10) == 1024
    assert repr(RationalGF("1+x").expansion()) == "a(n) = 0 for n >= 2"
    assert [term.power for term in RationalGF("2x/(1-2x)^2").expansion().terms] == [1]


def test_what_cannot_be_reached_says_why():
    with pytest.raises(LimitError, match="circles of poles lie within"):
        QDecreasing("sqrt(2)").words.expansion(30)
    with pytest.raises(LimitError, match="CERTIFICATE_TERMS"):
        QDecreasing("1e-9").words.expansion()
    with pytest.raises(NotRationalError, match="irrational"):
        QDecreasing("pi").prime_factors.expansion()


def test_huge_indices():
    n = 10**100
    with flint_settings(prec=500):
        binet = ((1 + arb(5).sqrt()) / 2) ** (n + 2) / arb(5).sqrt()
        ball = QDecreasing(1).words.expansion().enclose(n)
        assert ball.overlaps(binet) and ball.rel_accuracy_bits() > 50
        length = (binet.log() / arb(10).log()).floor().unique_fmpz() + 1
    text, found = approximate_term(QDecreasing(1).words, n, 10)
    assert found == length and text[:11] == binet.str(10, radius=False)[:11]
    assert approximate_term(RationalGF("1/(1-10x)"), 5000, 3) == ("1.00e+5000", 5001)
    assert approximate_term(RationalGF("a(n) = 10^n - 1"), 5000, 3) == ("1.00e+5000", 5000)
    assert approximate_term(RationalGF("1/(1-4x^2)"), 5001, 3) == ("0", None)
    assert approximate_term(RationalGF("1/(1-4x^2)"), 10**30 + 1, 3) == ("0", None)
    with pytest.raises(LimitError, match="the poles do not prove"):
        approximate_term(QDecreasing("pi/10^6").words, 10**30, 3)


def test_storage_keeps_the_proof():
    expansion = QDecreasing("sqrt(2)").coverings.expansion()
    for opened in (pickle.loads(pickle.dumps(expansion)), from_json(to_json(expansion))):
        assert opened == expansion and opened.enclose(10**20).str(12) == expansion.enclose(10**20).str(12)
        assert opened.terms[0].growth == phi("sqrt(2)")


@given(functions)
def test_both_routes_give_one_law(f):
    f /= RationalGF("1+x/3-x^30/7")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(leading_term, "_FEW_ROOTS", 10**6)
        expected = repr(f.asymptotics(20))
    assert repr(f.asymptotics(20)) == expected


def test_high_degrees_isolate_no_other_root(monkeypatch):
    monkeypatch.setattr(leading_term, "LeadingPoles", None)
    intervals = QDecreasing("22/7").intervals
    assert repr(intervals.gf().asymptotics(40)) == repr(intervals.asymptotics(40))
    assert repr(RationalGF("1/((1+2x)(1-x^6001/3))").asymptotics(3)).count("2^n") == 1
    assert RationalGF("(1+60x^59)/(1-x-x^60)").asymptotics().growth < 2
    assert RationalGF("(x+60x^60)/(1-x-x^60)").asymptotics().constant == 1
