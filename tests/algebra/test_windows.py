"""A loop over [n] keeps terms. Elsewhere the tests turn that off, so that [n] checks the single terms."""

import pickle
import random
from concurrent.futures import ThreadPoolExecutor

import pytest

from qdec_algebra import InputError, QDecreasing, RationalGF
from qdec_algebra.algebra import windows

pytestmark = pytest.mark.windows
MAKERS = [
    lambda: RationalGF("(1+x^7)/(1-x-x^2)"),
    lambda: RationalGF("1/(3-x-x^2)"),
    lambda: QDecreasing("sqrt(2)").intervals,
]


def counting_single_terms(monkeypatch, sequence):
    asked = []
    single = type(sequence)._term
    monkeypatch.setattr(type(sequence), "_term", lambda f, n, mod: asked.append(n) or single(f, n, mod))
    return asked


@pytest.mark.parametrize("make", MAKERS)
@pytest.mark.parametrize("order", [range(600), range(599, -1, -1), random.Random(1).sample(range(600), 600)])
def test_a_loop_in_any_order_needs_few_single_terms(monkeypatch, make, order):
    f, terms = make(), make()[:600]
    asked = counting_single_terms(monkeypatch, f)
    assert [f[n] for n in order] == [terms[n] for n in order]
    assert len([n for n in asked if n]) <= 2


@pytest.mark.parametrize("make", MAKERS)
def test_moduli_do_not_share_their_terms(make):
    f = make()
    for mod in (None, 7, 10, None):
        assert [f.coefficient(n, mod) for n in range(50)] == list(make().series(50, mod))


@pytest.mark.parametrize("order", [range(2000), range(1999, -1, -1)])
def test_what_is_kept_is_bounded(monkeypatch, order):
    monkeypatch.setattr(windows, "MOST_BYTES", 50_000)
    f = RationalGF("1/(1-2x)")
    for n in order:
        assert f[n] == 2**n
        assert len(f._window.terms) * (64 + f._window.stop // 8) <= 50_000


def test_far_terms_are_not_reached_in_a_row():
    f = RationalGF("1/(1-x)^2")
    assert [f[10**12 + k] for k in range(20)] == [10**12 + k + 1 for k in range(20)]
    assert not f._window.terms


def test_a_later_term_without_a_residue_does_not_spoil_earlier_ones():
    f = RationalGF("1/(1-x) + x^9/2")
    assert [f.coefficient(n, 4) for n in range(9)] == [1] * 9
    with pytest.raises(InputError, match="no value modulo 4"):
        f.coefficient(9, 4)


@pytest.mark.parametrize("make", MAKERS)
def test_threads_share_one_sequence(make):
    f, terms = make(), make()[:400]

    def loop(seed):
        return all(f[n] == terms[n] for n in random.Random(seed).sample(range(400), 400))

    with ThreadPoolExecutor(6) as pool:
        assert all(pool.map(loop, range(12)))


@pytest.mark.parametrize("make", MAKERS)
def test_a_pickle_holds_no_terms(make):
    f = make()
    before = pickle.dumps(f)
    assert [f[n] for n in range(100)] == f[:100]
    assert pickle.dumps(f) == before
