"""Each tuned kernel against the plain formula, run here with schoolbook division."""

from fractions import Fraction
from itertools import islice

import pytest
from flint import fmpz_poly

from qdec_algebra import Count, LimitError, QDecreasing
from qdec_algebra.kernels import costs
from qdec_algebra.words.counts import circuits
from qdec_algebra.words.counts.formulas import COUNTS, MEET_IRREDUCIBLES, formula_of
from qdec_algebra.words.rings.count_routes import COUNT_TERMS, ONE_COUNT_TERM
from qdec_algebra.words.rings.ring import Ring
from qdec_algebra.words.slope import Slope

N = 260


class Plain:
    def __init__(self, poly):
        self.poly = fmpz_poly(getattr(poly, "poly", poly)).truncate(N)

    def __add__(self, other):
        return Plain(self.poly + Plain(other).poly)

    __radd__ = __add__

    def __sub__(self, other):
        return Plain(self.poly - Plain(other).poly)

    def __rsub__(self, other):
        return Plain(other) - self

    def __mul__(self, other):
        return Plain(self.poly * other.poly)

    def __pow__(self, k):
        return Plain(self.poly.pow_trunc(k, N))

    def __truediv__(self, other):
        below, terms = other.poly.coeffs()[1:], []
        for n in range(N):
            terms.append(self.poly[n] - sum(a * b for a, b in zip(below, reversed(terms))))
        return Plain(terms)

    def __rtruediv__(self, other):
        return Plain(other) / self


class PlainRing(Ring):
    def __init__(self, slope):
        super().__init__(slope, Plain([0, 1]))

    def cones(self, first, lowered):
        x, cones = self.x, [cone for cone in islice(self.slope.cones(first, lowered), 20) if cone.shift < N]
        return sum(
            (Plain(sign) * x**shift / (1 - x**s) / (1 - x**t) for sign, shift, s, t in cones), Plain(0)
        )

    def section(self, weights):
        moved = {b + self.slope.zeros(b): c for b, c in enumerate(self.value(weights).poly.coeffs()) if b}
        return Plain([moved.get(n, 0) for n in range(N)])


def plain_terms(formula, q):
    poly = PlainRing(Slope(q)).value(formula).poly
    return [poly[n] for n in range(N)]


@pytest.mark.slow
@pytest.mark.parametrize(
    "q", ["1/7", "2/5+", "1", "3/2", "2+", "22/7", "13/8+", "6", "sqrt(2)", "1/e", "pi^2", "230"]
)
@pytest.mark.parametrize("name", [*COUNTS, "multichains(4)"])
@pytest.mark.usefixtures("each_kernel")
def test_every_route(q, name):
    count, expected = Count(name, Slope(q)), plain_terms(formula_of(name), q)
    assert count[:N] == expected and count[N - 1] == expected[-1]
    for modulus in (2**64, 2**63 - 1, 12):
        assert list(count.series(N, mod=modulus)) == [a % modulus for a in expected]


@pytest.mark.parametrize("plus", ["", "+"])
@pytest.mark.usefixtures("each_kernel")
def test_letter_system_at_small_fractions(plus, monkeypatch):
    monkeypatch.setattr(costs, "are_states_few", lambda *sizes: True)
    for q in {f"{Fraction(c, d)}{plus}" for c in range(1, 10) for d in range(1, 4)}:
        assert list(circuits.meet_irreducibles(Slope(q), N, None).numbers()) == plain_terms(
            MEET_IRREDUCIBLES, q
        ), q


@pytest.mark.parametrize("q", ["22/7", "12/5+", "8/3", "4", "6/7+", "1/9", "10/3"])
@pytest.mark.parametrize(
    "name", ["coverings", "intervals", "meet_irreducibles", "prime_coverings", "prime_intervals"]
)
def test_closed_forms_are_reduced_and_long_series_agree(q, name):
    count = getattr(QDecreasing(q), name)
    f = count.gf()
    assert f.numer().gcd(f.denom()) == 1
    assert count.series(6000)[-1] == f[5999]
    assert f.coefficient(500, mod=10**9) == count.series(501, mod=10**9)[-1]


@pytest.mark.parametrize("routes", [COUNT_TERMS, ONE_COUNT_TERM], ids=["terms", "one"])
@pytest.mark.parametrize("row", range(3))
def test_each_row_of_the_tables(routes, row):
    assert len(routes.rows) == 3
    with routes.tried(routes.rows[row].name) as taken:
        for name in COUNTS:
            for q in ("1/2", "5/3+", "2"):
                expected = PlainRing(Slope(q)).value(formula_of(name)).poly
                terms = [expected[n] for n in range(N)]
                assert list(Count(name, q).series(N)) == terms
                assert list(Count(name, q).series(N, 1000)) == [term % 1000 for term in terms]
                assert [Count(name, q)[n] for n in (0, 1, 77, N - 1)] == [terms[n] for n in (0, 1, 77, N - 1)]
                assert [Count(name, q).coefficient(n, 1000) for n in (0, 77)] == [terms[0], terms[77] % 1000]
    assert routes.rows[row].name in taken


@pytest.mark.parametrize("modulus", [2**64, 2**127 - 1])
@pytest.mark.parametrize(
    ("name", "q"), [("words", "4/3"), ("intervals", "1/3"), ("meet-irreducibles", "5/2")]
)
def test_a_long_residue_comes_from_a_short_function(name, q, modulus):
    with ONE_COUNT_TERM.tried() as taken:
        residue = Count(name, q).coefficient(5000, modulus)
    assert taken == ["function"]
    assert residue == Count(name, q).series(5001)[-1] % modulus


@pytest.mark.parametrize(("name", "q"), [("words", "999999937/1000000007"), ("intervals", "1/30000")])
@pytest.mark.parametrize("modulus", [None, 97])
def test_a_far_term_without_a_function_is_refused_at_once(name, q, modulus):
    with pytest.raises(LimitError, match="would need"):
        Count(name, q).coefficient(10**17, modulus)


def test_halving_needs_no_room_for_all_the_terms(monkeypatch):
    count = Count("meet-irreducibles", "sqrt(2)")
    residue = count.coefficient(30_000, 10**9)
    monkeypatch.setenv("QDEC_MEMORY_LIMIT", "100M")
    assert count[30_000] % 10**9 == residue


@pytest.mark.parametrize("plus", ["", "+"])
def test_the_rises_are_the_positions(plus):
    for q in {Fraction(c, d) for c in range(1, 22) for d in range(1, 22)}:
        line = Slope(f"{q}{plus}").line
        positions = {line.position(ones) for ones in range(100)}
        assert list(islice(line.rises(), 100)) == [n in positions for n in range(100)]
        for first in (0, 1, 30):
            assert line.max_ones_in_lengths(range(first, 99)) == list(
                map(line.max_ones_in_length, range(first, 99))
            )
