import pytest

from qdec_algebra import BivariateGF, NotRationalError, QDecreasing, RationalGF, limits, prove

W, C = QDecreasing("3/2").words, QDecreasing("3/2").coverings
g = RationalGF("1/(1-2x)")
USES = [
    lambda f: (f + g, g - f, 2 * f, f * C, 1 / f, f / 3, 1 - f, -f, f**2, f("2x"), g(f - 1)),
    lambda f: (f.hadamard(C), g.hadamard(f), f.shift(3), f.partial_sums(), f.period(7), f.multisection(2, 1)),
    lambda f: (RationalGF(f), RationalGF(1, f), BivariateGF("y") * f, f * BivariateGF("y")),
]


@pytest.mark.parametrize("use", USES)
def test_a_count_does_what_its_function_does(use):
    assert use(W) == use(W.gf())
    with pytest.raises(NotRationalError, match="pi is irrational"):
        use(QDecreasing("pi").words)


def test_equal_values_hash_alike():
    groups = [
        [W, W.gf(), QDecreasing("3/2").multichains(1), BivariateGF(W)],
        [QDecreasing("pi").join_irreducibles, QDecreasing(2).join_irreducibles, RationalGF("x/(1-x)^2")],
        [QDecreasing(0).prime_factors, RationalGF(0), 0],
        [QDecreasing("pi").words, QDecreasing("pi").words],
        [QDecreasing(100).coverings],
        [QDecreasing(101).coverings],
        [QDecreasing(10**9).words],
    ]
    for group in groups:
        assert len(set(group)) == 1
        assert all((a == b) == (group is other) for other in groups for a in group for b in other)
    assert prove("a(n) = b(n)", a=W, b=W.gf())


def test_a_hash_or_an_early_difference_makes_no_function():
    count = QDecreasing("355/113").intervals
    assert len({count, QDecreasing("22/7").intervals, g}) == 3 and count != g
    assert "_gf" not in vars(count)


def test_a_count_stays_in_a_set_when_a_limit_changes(monkeypatch):
    counts = {QDecreasing("3/2").intervals, QDecreasing("1001/1000").intervals}
    for degree in (5, 10**9):
        monkeypatch.setattr(limits, "CLOSED_FORM_DEGREE", degree)
        assert QDecreasing("3/2").intervals in counts and QDecreasing("1001/1000").intervals in counts


def test_a_count_called_at_an_integer_says_how_to_get_the_term():
    with pytest.warns(UserWarning, match=r"the term is \[10\]") as caught:
        assert str(QDecreasing("3/2").words(10)) == "-11111/110109"
    assert caught[0].filename == __file__


@pytest.mark.parametrize("name", ["coverings", "intervals", "meet_irreducibles"])
def test_a_count_starts_its_recurrence_by_its_own_route(name):
    count = getattr(QDecreasing("22/7"), name)
    assert count.recurrence() == count.gf().recurrence()
