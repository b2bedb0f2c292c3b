"""Terms from a far index, against the series and against single terms."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import small

from qdec_algebra import InputError, LimitError, QDecreasing, RationalGF
from qdec_algebra.cli.main import main

FUNCTIONS = [
    "x/(1-x-x^2)",
    "(1+x^40)/(1-3x)",
    "(5-x^7)/(3-x+2x^3)",
    "1/(7-7x-14x^5)",
    "1/(1-x^6)^2",
    "1/(1-x-10x^2)",
    "1/(1-10x)",
    "1+x^11990",
    "x^12005/(1-x-x^3)",
    "1+x",
    "0",
]


@pytest.mark.parametrize("text", FUNCTIONS)
@pytest.mark.parametrize("mod", [None, 1, 10, 998244353, 2**64 - 59, 10**30])
def test_against_the_series(text, mod, each_kernel):
    f = RationalGF(text)
    series = f.series(12_030, mod)
    for start, n in [(0, 5), (7, 5), (11_985, 0), (11_989, 2), (11_985, 45), (12_000, 30)]:
        assert list(f.terms(n, mod, start)) == [series[k] for k in range(start, start + n)]


@given(small, small, st.sampled_from([2, 12, 2**61 - 1, 3**50]), st.integers(0, 10**30))
def test_against_single_residues(above, below, mod, start):
    f = RationalGF(above, 1 + below.left_shift(1))
    assert list(f.terms(6, mod, start)) == [f.coefficient(start + k, mod) for k in range(6)]


def test_a_long_denominator(each_kernel):
    f = RationalGF([1, 2], [1, *(k * k for k in range(1500))])
    run = list(f.terms(4000, 10**9 + 7, start=10**6))
    assert [run[0], run[-1]] == [f.coefficient(n, 10**9 + 7) for n in (10**6, 10**6 + 3999)]


def test_a_modulus_that_shares_a_factor_with_the_constant_term():
    f = RationalGF("1/(1-x-x^2) + 1/2")
    assert list(f.terms(5, 10, start=9000)) == [term % 10 for term in f[9000:9005]]


@pytest.mark.parametrize("q", ["3/2", "sqrt(2)"])
@pytest.mark.parametrize("mod", [None, 1000])
def test_a_count(q, mod):
    count = QDecreasing(q).coverings
    series = count.series(20_020, mod)
    for n in (2, 20):
        assert list(count.terms(n, mod, start=20_000)) == [series[20_000 + k] for k in range(n)]


def test_slices_shifts_and_the_command(capsys):
    f = RationalGF("1/(2-x-x^3)")
    assert f[9000:9010] == f.shift(9000)[:10] == list(f.series(9010))[9000:] == f[9009:8999:-1][::-1]
    assert main(f"series x/(1-x-x^2) -n 5 --mod 1000 --offset {10**18} --format bfile".split()) == 0
    assert capsys.readouterr().out.split()[1::2] == ["875", "501", "376", "877", "253"]


def test_a_start_that_is_refused():
    with pytest.raises(InputError, match="the first index is -1"):
        RationalGF("1/(1-x)").terms(3, start=-1)
    with pytest.raises(LimitError, match="would need"):
        RationalGF("1/(1-x-x^2)").terms(30, start=10**18)


def test_a_long_run_begins_at_once():
    f = RationalGF("x/(1-x-x^2)")
    assert next(f.terms(10**15, 1001, start=10**14)) == f.coefficient(10**14, 1001)


@pytest.mark.parametrize("text", ["1/(2-x)", "1/(6-x-x^2)", "1/(2-2x)"])
@pytest.mark.parametrize("length", [1, 50])
def test_a_far_term_without_a_residue_is_refused_for_that_reason(text, length):
    with pytest.raises(InputError, match="no value modulo 4"):
        list(RationalGF(text).terms(length, mod=4, start=10**18))


@pytest.mark.parametrize("text", ["x/(6(1-x-x^2))", "1/(4-4x-8x^2)", "8/(2-x^700)", "1/(2-2x-x^2) + x^3/3"])
@pytest.mark.parametrize("mod", [4, 9, 10])
@pytest.mark.usefixtures("single_terms")
def test_a_residue_exists_just_where_the_fraction_has_one(text, mod):
    f = RationalGF(text)
    for n in range(1395, 1410):
        if math.gcd(f[n].denominator, mod) == 1:
            assert (f.coefficient(n, mod) * f[n].denominator - f[n].numerator) % mod == 0
        else:
            with pytest.raises(InputError, match="no value modulo"):
                f.coefficient(n, mod)
