"""Exact terms from residues, against FLINT's division, and the bound on which they rest."""

import random

import pytest
from flint import fmpz_poly
from hypothesis import given
from hypothesis import strategies as st

from qdec_algebra import QDecreasing
from qdec_algebra.arithmetic.majorants import majorant
from qdec_algebra.arithmetic.polynomials import series_quotient
from qdec_algebra.kernels import compiled
from qdec_algebra.kernels.division import FIRST_TERMS
from qdec_algebra.kernels.modular import many_primes

needs_the_transform = pytest.mark.skipif(not compiled.uses_vectors(), reason="there is no transform")
coefficients = st.lists(st.integers(-(2**70), 2**70) | st.integers(-2, 2), max_size=90)


def by_flint(numerator, denominator, length):
    series = series_quotient(numerator, denominator, length)
    return [int(series[n]) for n in range(length)]


def by_many_primes(numerator, denominator, length):
    return list(
        many_primes.quotient(numerator, denominator, many_primes.plan(numerator, denominator, length))
    )


@given(coefficients, coefficients, st.sampled_from([0, 70]))
def test_the_majorant_bounds_every_term(above, below, gap):
    numerator, denominator = fmpz_poly([1, *above]), fmpz_poly([1, *[0] * gap, *below])
    bound = majorant(numerator, denominator)
    for n, term in enumerate(by_flint(numerator, denominator, 250)):
        assert term.bit_length() <= bound.bits(n)


def test_the_majorant_is_close_where_no_term_cancels():
    assert 694 <= majorant(fmpz_poly([1]), fmpz_poly([1, -1, -1])).bits(1000) <= 700


@needs_the_transform
@given(coefficients, coefficients, st.integers(1, 450))
def test_against_flint(above, below, length):
    numerator, denominator = fmpz_poly([1, *above]), fmpz_poly([1, *below])
    assert by_many_primes(numerator, denominator, length) == by_flint(numerator, denominator, length)


@needs_the_transform
@pytest.mark.parametrize("sign", [1, -1])
def test_terms_that_reach_the_bound(sign):
    for bits in range(1, 200):
        term = sign * (2**bits - 1)
        assert by_many_primes(fmpz_poly([term]), fmpz_poly([1]), 2) == [term, 0]


@needs_the_transform
def test_terms_and_coefficients_of_more_limbs_than_one_tile_adds_up():
    numerator, denominator = fmpz_poly([2**90_000 - 1, -(2**60_000), 0, 3**50_000]), fmpz_poly([1, -1, 5])
    assert by_many_primes(numerator, denominator, 70) == by_flint(numerator, denominator, 70)


@needs_the_transform
def test_a_long_denominator_on_both_cores():
    generator = random.Random(1)
    denominator = fmpz_poly([1, *(generator.randint(-(2 ** (n // 2)), 2 ** (n // 2)) for n in range(2500))])
    assert by_many_primes(fmpz_poly([3, 1]), denominator, 3000) == by_flint(
        fmpz_poly([3, 1]), denominator, 3000
    )


def test_there_is_no_plan_for_terms_that_would_need_too_many_primes():
    assert many_primes.plan(fmpz_poly([1]), fmpz_poly([1, -(2**100)]), 10**4) is None


@needs_the_transform
@pytest.mark.parametrize("name", ["intervals", "linear_intervals"])
@pytest.mark.parametrize("q", ["sqrt(2)", "1/pi"])
def test_counts_by_either_route(q, name):
    found = []
    for route in ("many primes", "Newton"):
        count = getattr(QDecreasing(q), name)
        with FIRST_TERMS.tried(route):
            found += [list(count.series(700)), list(count.terms(700))]
    assert all(terms == found[-1] for terms in found)
