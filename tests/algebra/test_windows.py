"""A loop over [n] keeps terms, within one budget."""

import gc
import pickle
import random
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest

from qdec_algebra import InputError, QDecreasing, RationalGF
from qdec_algebra.algebra import windows

MAKERS = [
    lambda: RationalGF("(1+x^7)/(1-x-x^2)"),
    lambda: RationalGF("1/(3-x-x^2)"),
    lambda: QDecreasing("sqrt(2)").intervals,
]


def kept_bytes(sequence):
    kept = [window.stretch.terms for window in getattr(sequence, "_windows", {}).values()]
    return sum(64 + int(term).bit_length() // 8 for terms in kept for term in terms)


def counting_single_terms(monkeypatch, sequence):
    asked = []
    single = type(sequence)._term
    monkeypatch.setattr(type(sequence), "_term", lambda f, n, mod: asked.append(n) or single(f, n, mod))
    return asked


@pytest.mark.parametrize("make", MAKERS)
@pytest.mark.parametrize(
    ("order", "most"),
    [
        (range(600), 2),
        (range(599, -1, -1), 2),
        # These look like scattered requests at first.
        (random.Random(1).sample(range(600), 600), 8),
        (range(0, 600, 20), 8),
    ],
)
def test_a_loop_in_any_order_needs_few_single_terms(monkeypatch, make, order, most):
    f, terms = make(), make()[:600]
    asked = counting_single_terms(monkeypatch, f)
    assert [f[n] for n in order] == [terms[n] for n in order]
    assert len([n for n in asked if n]) <= most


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
        assert kept_bytes(f) <= 50_000


def test_all_sequences_share_the_budget(monkeypatch):
    monkeypatch.setattr(windows, "MOST_BYTES", 500_000)
    functions = {k: RationalGF([1], [1, -k]) for k in range(2, 40)}
    for k, f in functions.items():
        assert [f[n] for n in range(500)] == [k**n for n in range(500)]
        assert 0 < sum(map(kept_bytes, functions.values())) <= 500_000


def test_sequences_that_do_not_fit_together_do_not_empty_one_another_at_each_step(monkeypatch):
    monkeypatch.setattr(windows, "MOST_BYTES", 100_000)
    moves = []
    move = windows.Window.move
    monkeypatch.setattr(windows.Window, "move", lambda *given: moves.append(1) or move(*given))
    functions = {k: RationalGF([1], [1, -k]) for k in range(2, 22)}
    assert all(f[n] == k**n for n in range(300) for k, f in functions.items())
    assert len(moves) < 20 * 300 // 20


@pytest.mark.parametrize(
    "indices", [(1000, 2000, 4000, 8000), (100, 200, 300, 400), (50, 50, 50), (9, 90, 900)]
)
def test_scattered_requests_keep_nothing(indices):
    f = RationalGF("1/(1-3x)")
    assert [f[n] for n in indices] == [3**n for n in indices]
    assert kept_bytes(f) == 0


def test_a_window_dies_with_its_sequence():
    f = RationalGF("1/(1-3x)")
    assert [f[n] for n in range(3)] == [1, 3, 9] and kept_bytes(f) > 0
    window = weakref.ref(f._windows[None])
    del f
    gc.collect()
    assert window() is None


@pytest.mark.parametrize("make", MAKERS)
def test_one_loop_may_ask_for_terms_and_residues_in_turn(monkeypatch, make):
    f, expected = make(), list(zip(make()[:300], make().series(300, 7), make().series(300, 10)))
    asked = counting_single_terms(monkeypatch, f)
    assert [(f[n], f.coefficient(n, 7), f.coefficient(n, 10)) for n in range(300)] == expected
    assert len(asked) <= 3


def test_far_terms_are_not_reached_in_a_row():
    f = RationalGF("1/(1-x)^2")
    assert [f[10**12 + k] for k in range(20)] == [10**12 + k + 1 for k in range(20)]
    assert kept_bytes(f) == 0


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


@pytest.mark.parametrize(
    ("make", "indices", "most"),
    [
        (lambda: QDecreasing("sqrt(2)").intervals, range(0, 3000, 300), 7),
        (lambda: RationalGF("1/(1-x-x^2-x^5)"), [i * 7919 % 20000 for i in range(300)], 12),
        (lambda: RationalGF("1/(1-x-x^2)"), range(15000, 0, -700), 8),
    ],
)
def test_requests_at_any_spacing_open_a_window(monkeypatch, make, indices, most):
    f, terms = make(), make().series(max(indices) + 1)
    asked = counting_single_terms(monkeypatch, f)
    assert [f[n] for n in indices] == [terms[n] for n in indices]
    assert len(asked) <= most


def test_sequences_that_fit_together_keep_their_windows(monkeypatch):
    functions = [RationalGF([1], [1, -k, -1]) for k in range(1, 30)]
    asked = counting_single_terms(monkeypatch, functions[0])
    assert all(f[n] > 0 for n in range(2000) for f in functions)
    assert len(asked) == len(functions)
