import re
import warnings
from fractions import Fraction

import numpy
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from strategies import functions

from qdec_algebra import NotRationalError, RationalGF
from qdec_algebra.kernels.fitting import guessing


def test_guess_order_500_and_failures():
    f = RationalGF([0, 0, 10**40], [1, *(k * k % 7 - 3 for k in range(500))])
    assert RationalGF.guess(f.series(1010)) == f
    for terms in ([sympy.catalan(n) for n in range(40)], list(sympy.primerange(200))):
        with pytest.raises(NotRationalError, match="spare"):
            RationalGF.guess(terms)


@given(functions, st.sampled_from([3, 4, 40, 300]))
def test_a_function_is_found_from_its_terms(f, spare):
    unknowns = max(f.numer().degree(), 0) + f.denom().degree() + 1
    assert RationalGF.guess(f[: 2 * unknowns + spare]) == f


def test_a_late_change_is_not_missed():
    f = RationalGF("1/(1-x-x^2) + x^290")
    assert RationalGF.guess(f[:700]) == f


def test_a_long_list_of_small_numbers():
    f = RationalGF([k * k % 10 + k % 7 for k in range(3000)], "1 - x^2999")
    assert RationalGF.guess(f[:6100]) == f


@pytest.mark.parametrize("text", ["1/(1-99x-x^7+5x^20)", "(1+x)/(3-1000x-x^13)"])
def test_every_large_term_is_checked(text):
    f = RationalGF(text)
    terms = f[:400]
    assert RationalGF.guess(terms) == f
    with pytest.raises(NotRationalError):
        RationalGF.guess([*terms[:-1], terms[-1] + 1])


def test_fractions_of_numpys_integers_do_not_wrap():
    terms = [Fraction(numpy.int64(5**n), numpy.int64(3 ** (20 - n))) for n in range(20)]
    assert RationalGF.guess(terms) == RationalGF(1, [3**20, -15 * 3**20])


def test_a_last_term_that_is_wrong_by_our_first_prime_is_refused_after_few_primes(monkeypatch):
    terms = RationalGF("1/(1-2x-x^200)")[:500]
    terms[-1] += next(guessing._fixed_primes_first(terms))
    lifts = []
    lift = guessing.denominator_of_degree
    monkeypatch.setattr(guessing, "denominator_of_degree", lambda *given: lifts.append(1) or lift(*given))
    with pytest.raises(NotRationalError):
        RationalGF.guess(terms)
    assert len(lifts) < 10


FIBONACCI = RationalGF("x/(1-x-x^2)")[:100]


@pytest.mark.parametrize(
    ("terms", "doubt"),
    [
        (
            [(term + 2**31) % 2**32 - 2**31 for term in FIBONACCI],
            "first 47 terms are those of x/(1 - x - x^2), but the next is -1323752223 and not 2971215073",
        ),
        ([*FIBONACCI[:20], 6756, *FIBONACCI[21:35]], "the next is 6756 and not 6765"),
        ([2**n % 2**64 for n in range(100)], "first 64 terms are those of 1/(1 - 2*x), but the next is 0"),
        ([min(3**n, 2**31 - 1) for n in range(40)], "first 20 terms are those of 1/(1 - 3*x)"),
        ([int(float(term)) for term in FIBONACCI], "first 79 terms"),
    ],
)
def test_a_short_rule_that_the_terms_break_is_named(terms, doubt):
    with warnings.catch_warnings(), pytest.raises((UserWarning, NotRationalError), match=re.escape(doubt)):
        warnings.simplefilter("error")
        RationalGF.guess(terms)


@pytest.mark.parametrize("text", ["x^40/(1-x)", "1/(1-x-x^2-x^30)", "(1+x)^30", "1 + x^50"])
def test_a_function_that_is_merely_long_draws_no_warning(text):
    assert RationalGF.guess(RationalGF(text)[:100]) == RationalGF(text)
