import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qdec_algebra import BivariateGF, InputError, RationalGF
from qdec_algebra.languages import factors


@pytest.mark.usefixtures("each_kernel")
def test_known_values():
    assert RationalGF.avoiding(["111"])[:6] == [1, 2, 4, 7, 13, 24]
    assert RationalGF.avoiding([]) == RationalGF("1/(1-2x)") and RationalGF.avoiding([""]) == 0
    assert RationalGF.avoiding("11") == RationalGF.avoiding([(1, 1)]) == RationalGF.avoiding(["11"], [0, 1])


@given(st.lists(st.text("abc", min_size=1, max_size=4), max_size=5))
def test_factors_against_brute_force(patterns):
    words = [["".join(word) for word in itertools.product("abc", repeat=n)] for n in range(7)]
    allowed = [[word for word in row if not any(pattern in word for pattern in patterns)] for row in words]
    assert RationalGF.avoiding(patterns, "abc")[:7] == list(map(len, allowed))
    weights = {"a": RationalGF("x/(2-x)"), "b": RationalGF("x^2-x/3"), "c": RationalGF("x/(1-x^2)")}
    series = {letter: weight.series(5) for letter, weight in weights.items()}
    total = 0 * series["a"]
    for word in itertools.chain(*allowed[:5]):
        product = total**0
        for letter in word:
            product *= series[letter]
        total += product
    assert RationalGF.avoiding(patterns, weights).series(5) == total


@pytest.mark.parametrize(
    "arguments", [(["2"],), ([5],), (5,), (["0"], "00"), ([], {"a": "1+x"}), ([], {"a": "x", "b": "y"})]
)
def test_bad_factors(arguments):
    with pytest.raises(InputError):
        RationalGF.avoiding(*arguments)


@given(st.lists(st.lists(st.integers(0, 1), min_size=1, max_size=7), min_size=1, max_size=4))
def test_clusters_agree_with_the_automaton(patterns):
    by_automaton = RationalGF.avoiding(patterns, {0: "x", 1: "x^2"})
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(factors, "_FEW_STATES", 0)
        patch.setattr(factors, "weighted_series", None)
        assert RationalGF.avoiding(patterns, {0: "x", 1: "x^2"}) == by_automaton


def test_one_long_pattern():
    assert RationalGF.avoiding(["0" * 10000]) == RationalGF("(1-x^10000)/(1-2x+x^10001)")


@pytest.mark.parametrize(
    ("alphabet", "run"),
    [("0-9", "0123456789"), ("0 - 2", "012"), ("0a–c", "abc"), ("[0-1]", "01"), ("0…3", "0123")],
)
@pytest.mark.parametrize("make", [RationalGF.avoiding, RationalGF.from_regex, BivariateGF.occurrences])
def test_a_range_of_letters_has_two_readings(make, alphabet, run):
    with pytest.raises(InputError, match=f"two readings; write '{run}' for the range"):
        make("00", alphabet)


def test_both_readings_of_a_range_can_be_written():
    assert RationalGF.avoiding("00", "0123456789")[:4] == [1, 10, 99, 981]
    for pattern, alphabet in [("00", "0,-,9"), ("00", "+-0"), ("--", "0-9")]:
        assert RationalGF.avoiding([pattern], alphabet)[:4] == [1, 3, 8, 22]


def test_brackets_around_an_alphabet_draw_a_warning():
    with pytest.warns(UserWarning, match="count as letters"):
        assert RationalGF.avoiding("00", "[01]")[1] == 4
