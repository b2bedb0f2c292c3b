"""Fits modulo a prime: the kernel against FLINT's route, and both against the definition."""

import random

import pytest
from flint import fmpz_poly, nmod_poly

from qdec_algebra import NotRationalError, QdecError, RationalGF
from qdec_algebra.kernels.fitting import fits, guessing

PRIMES = [2, 3, 257, 998244353, 2**32 - 5, 2**61 - 1, 2**64 - 59]


def series_of(kind, count, prime):
    generator = random.Random(count)
    if kind == "random":
        return fmpz_poly([generator.randrange(prime) for _ in range(count)])
    order = count // generator.choice([2, 3, 7])
    weights = {"largest": [-1] * order, "dense": [generator.randrange(prime) for _ in range(order)]}
    weights["sparse"] = [int(generator.random() * order < 4) for _ in range(order)]
    inverse = nmod_poly([1, *weights[kind]], prime).inverse_series_trunc(count)
    return fmpz_poly(list(map(int, inverse.coeffs())))


@pytest.mark.parametrize("prime", PRIMES)
@pytest.mark.parametrize("kind", ["random", "dense", "sparse", "largest"])
def test_every_route_finds_the_same_fit(prime, kind, monkeypatch):
    for count in [2**k + step for k in (1, 3, 5, 7, 8, 10) for step in (-1, 0, 1)]:
        poly = series_of(kind, count, prime)
        series = [int(poly[n]) for n in range(count)]
        found = []
        for route in ("compiled", "baseline", "python"):
            monkeypatch.setenv("QDEC_KERNEL", route)
            halfway = fits.denominator_of_degree(series, prime, count // 3)
            found.append((fits.smallest_fit(series, prime), halfway))
        assert found[0] == found[1] == found[2]
        if fit := found[0][0]:
            numerator = nmod_poly(series, prime).mul_low(nmod_poly(fit.denominator, prime), count)
            assert numerator.degree() == fit.numerator_degree


def test_the_smallest_fit_by_brute_force(each_kernel):
    count = 7
    bits = [nmod_poly([n >> k & 1 for k in range(count)], 2) for n in range(2**count)]
    for series in bits[1:]:
        least = min(series.mul_low(t, count).degree() + len(t) for t in bits[1::2])
        assert fits.smallest_fit([int(series[n]) for n in range(count)], 2).unknowns == least


@pytest.mark.parametrize("count", [12, 200])
def test_a_guess_survives_terms_that_are_built_against_its_primes(count, each_kernel):
    prime = next(guessing._fixed_primes_first([1] * count))
    for f in (
        RationalGF(prime, [1, -1, -1]),
        RationalGF(1, [1, -1, -prime]),
        RationalGF(prime**count, [prime, -1, -1]),
        RationalGF(1, [1, -2]) + RationalGF(prime, [1, -3]),
    ):
        assert RationalGF.guess(f[:count]) == f
    with pytest.raises(NotRationalError, match=f"has {count} unknowns"):
        RationalGF.guess([2**n + prime * pow(3, n * n, 10**9 + 7) for n in range(count)])


@pytest.mark.parametrize("prime", [*PRIMES, 2**127 - 1])
@pytest.mark.parametrize("order", [1, 4, 150])
def test_a_guess_modulo_a_prime(prime, order, each_kernel):
    f = RationalGF([5, 1], [11, *(pow(7, k * k, 1009) for k in range(order))])
    count = 2 * order + 60
    guessed = RationalGF.guess(f.terms(count, prime), 30, mod=prime)
    assert guessed.series(3 * count, prime) == f.series(3 * count, prime)
    assert guessed == RationalGF.guess(f[:count], 30, mod=prime)
    assert 2 * max(map(abs, guessed.numerator() + guessed.denominator())) <= prime
    assert RationalGF.guess([prime] * 5, mod=prime) == 0


@pytest.mark.parametrize(
    ("terms", "mod", "cause"),
    [
        ([1] * 9, 10, "10 is not prime"),
        ([1] * 9, 1, "at least 2"),
        ([1] * 9, 7.0, "give an integer"),
        (["1/14"] * 9, 7, "1/14 has no value modulo 7"),
        ([1, 2], 7, "too few"),
        ([3, 1, 4, 1, 5, 9, 2, 6], 101, "no rational function"),
    ],
)
def test_a_guess_modulo_a_number_is_refused(terms, mod, cause):
    with pytest.raises(QdecError, match=cause):
        RationalGF.guess(terms, mod=mod)


def test_a_prime_that_hides_the_smallest_fit_is_not_trusted(each_kernel):
    """Modulo the prime the terms are 0, 0, 1, and their only fit is a polynomial."""
    prime = next(guessing._fixed_primes_first([1] * 3))
    assert RationalGF.guess([prime**2, prime, 1], spare=0) == RationalGF(prime**3, [prime, -1])


def test_a_fit_that_is_beaten_is_not_taken(each_kernel):
    """Modulo the prime the terms are 1, 0, 0, 0, 1, and the smallest function is x/x."""
    prime = next(guessing._fixed_primes_first([1] * 5))
    f = 1 + RationalGF(prime**5, [prime, -1])
    assert RationalGF.guess(f[:5], spare=0) == f
