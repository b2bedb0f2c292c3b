"""The kernel's polynomials against FLINT's, at the edges of each bound."""

import random
import signal

import pytest
from flint import fmpz, nmod_poly

from qdec_algebra import LimitError, show_progress
from qdec_algebra.kernels import compiled
from qdec_algebra.kernels.modular import residue_polynomials

pytestmark = pytest.mark.skipif(not compiled.IS_BUILT, reason="the kernel is not built")

# Its own prime, a composite that is 1 modulo a power of 2, and the edges of lanes, of primes and of words.
MODULI = [2, 12, 257, 998244353, 12289 * 40961, 2**30 - 35, 2**31 + 2**30, 2**32 - 1, 2**32, 2**61 - 1]
MODULI += [2**31 - 1, 2**31, 2**32 + 2**28, 2**62, 2**63 - 1, 2**63, 2**63 + 2**62, 2**64 - 1]
MODULI += [2**63 - 2**60 + 3**30]  # near a power of 2, the estimate of a quotient is better than its bound
LENGTHS = [2**k + step for k in range(1, 13) for step in (-1, 0, 1)]


@pytest.fixture(params=["compiled", "baseline"])
def lengths(request, monkeypatch):
    """Return the lengths to try. Without the transform, the kernel is never given the longest."""
    monkeypatch.setenv("QDEC_KERNEL", request.param)
    return LENGTHS if compiled.uses_vectors() else LENGTHS[:24]


def listed(poly, length):
    return [int(poly[n]) for n in range(length)]


def largest_and_random(length, modulus):
    generator = random.Random(length)
    return [modulus - 1] * length, [generator.randrange(modulus) for _ in range(length)]


@pytest.mark.parametrize("modulus", MODULI)
def test_products_at_each_length_around_a_power_of_two(modulus, lengths):
    for length in lengths:
        for a in largest_and_random(length, modulus):
            for b in (a, a[:-1], a[: length // 3], [*a, 1]):
                wanted = listed(nmod_poly(a, modulus) * nmod_poly(b, modulus), 2 * length + 1)
                assert list(residue_polynomials.product(a, b, 2 * length + 1, modulus)) == wanted
            assert list(residue_polynomials.product(a, b, length, modulus)) == wanted[:length]


@pytest.mark.parametrize("bits", range(2, 65))
def test_the_primes_suffice_where_every_coefficient_is_largest(bits):
    """The coefficient n of the square counts the n + 1 products (-1)(-1)."""
    modulus = 2**bits - 1
    for length in (127, 255, 511, 1023, 2047, 4095):
        a = [modulus - 1] * length
        assert list(residue_polynomials.product(a, a, length, modulus)) == [
            (n + 1) % modulus for n in range(length)
        ]


def test_a_product_that_needs_every_prime_and_both_cores():
    length = 2**19 if compiled.uses_vectors() else 2**10
    a = [2**64 - 2] * length
    assert residue_polynomials.product(a, a, length, 2**64 - 1).tolist() == list(range(1, length + 1))


@pytest.mark.parametrize("modulus", MODULI)
def test_quotients_at_each_length_around_a_power_of_two(modulus, lengths):
    for order in [0, *lengths, 120, 121, 360, 361]:
        for tail in largest_and_random(order, modulus):
            p, q, length = tail[::-1] * 2, [-1, *tail], order + 520
            terms = residue_polynomials.quotient(p, q, [], length, modulus).tolist()
            back = nmod_poly(terms, modulus).mul_low(nmod_poly(q, modulus), length)
            assert back == nmod_poly(p[:length], modulus)
            for known in (order // 2, order + 9):
                earlier = terms[max(known - order, 0) : known]
                later = residue_polynomials.quotient(p[known:], q, earlier, length - known, modulus)
                assert later.tolist() == earlier + terms[known:]


def test_many_products_whose_values_are_all_largest():
    """Each block of the denominator, and of the quotient, is the constant -1."""
    prime = next(residue_polynomials.transform_primes(256))
    q = [1, *(-(n % 128 == 0) for n in range(1, 2048))]
    terms = [(prime - 1) * (n % 128 == 0) for n in range(6000)]
    p = listed(nmod_poly(terms, prime) * nmod_poly(q, prime), 6000)
    assert residue_polynomials.quotient(p, q, [], 6000, prime).tolist() == terms


@pytest.mark.parametrize("modulus", [7, 2**63 + 5, 2**64 - 1])
def test_coefficients_of_any_size_and_sign(modulus):
    given = [0, -1, 2**63 - 1, -(2**63), 2**63, 2**64, -(3**200), fmpz(-5), fmpz(7) ** 99, True]
    assert list(residue_polynomials.product(given, [1], 10, modulus)) == [int(c) % modulus for c in given]


def test_bad_arguments_raise():
    with pytest.raises(ValueError, match="no inverse"):
        residue_polynomials.quotient([1], [2, 1], [], 5, 6)
    with pytest.raises(TypeError):
        residue_polynomials.product([1, "2"], [1], 5, 6)


def test_memory_is_sized_first(monkeypatch):
    monkeypatch.setenv("QDEC_MEMORY_LIMIT", "50M")
    with pytest.raises(LimitError, match="would need"):
        residue_polynomials.quotient([1], [1, 1], [], 10**8, 6)


@pytest.mark.slow
@pytest.mark.parametrize("modulus", MODULI)
def test_far_terms_and_powers_at_each_length_around_a_power_of_two(modulus, lengths):
    for order in [*lengths[:27], 46, 47, 48, 190, 191, 192, 225, 226, 383]:
        for tail in largest_and_random(order, modulus):
            q, length = [1, *tail], 9 * order + 40
            inverse = nmod_poly(q, modulus).inverse_series_trunc(length)
            for p in ([1], tail, tail * 3):
                series = inverse.mul_low(nmod_poly(p, modulus), length)
                for n in (0, 1, order, length - 2, length - 1):
                    assert residue_polynomials.term(p, q, n, modulus) == series[n]
            for n in (0, order, length):
                power = nmod_poly([0, 1], modulus).pow_mod(n, nmod_poly(q[::-1], modulus))
                assert list(residue_polynomials.power_of_x(q, n, modulus)) == listed(power, order)[::-1]


@pytest.mark.parametrize("modulus", [998244353, 2**61 - 1])
def test_a_far_term_on_both_cores_with_a_bar(modulus):
    """The function is 1/(1 - 3x), with a long common factor."""
    factor = [1, *largest_and_random(20_000 if compiled.uses_vectors() else 200, modulus)[1]]
    q = [a - 3 * b for a, b in zip([*factor, 0], [0, *factor])]
    with show_progress():
        assert residue_polynomials.term(factor, q, 10**30, modulus) == pow(3, 10**30, modulus)


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="there is no timer")
def test_a_signal_ends_a_call_that_would_take_days():
    def interrupt(*_):
        raise KeyboardInterrupt

    q = [1, *range(30_000)]
    before = signal.signal(signal.SIGVTALRM, interrupt)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.2)
    try:
        with pytest.raises(KeyboardInterrupt):
            residue_polynomials.term([1], q, 1 << 10**8, 2**61 - 1)
    finally:
        signal.signal(signal.SIGVTALRM, before)
    assert residue_polynomials.term([1], [1, -2], 10, 1000) == 24


@pytest.mark.parametrize("modulus", [2**33 + 1, 2**61 - 1, 2**61 + 1, 2**62 - 57])
@pytest.mark.parametrize("order", [19, 20, 21, 62, 63, 64, 65, 84, 100, 101])
def test_paired_products_at_their_largest(order, modulus, lengths):
    """The coefficients of P and of Q(-x) are all -1. A near index cuts the order as it is halved."""
    q = [1, *((-1) ** (lag + 1) for lag in range(1, order + 1))]
    for length in (1, 2, order, order + 1, order + 2):
        p = [-1] * length
        terms = nmod_poly(p, modulus).mul_low(nmod_poly(q, modulus).inverse_series_trunc(1000), 1000)
        for n in (*range(order - 1, order + 2), 2 * order, 2 * order + 1, 998, 999):
            assert residue_polynomials.term(p, q, n, modulus) == int(terms[n])
