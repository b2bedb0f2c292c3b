import itertools
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qdec_algebra import InputError, LimitError, RationalGF, limits
from qdec_algebra.cli.main import main

patterns = st.recursive(
    st.sampled_from(["a", "b", "1", ".", "[ab]", "[^a]", r"\d", r"[^\Wb]", "[a-c]", ""]),
    lambda inner: (
        st.builds("{}{}".format, inner, inner)
        | st.builds("(?:{}|{})".format, inner, inner)
        | st.builds(
            "({}){}".format,
            inner,
            st.sampled_from(["*", "+", "?", "*?", "{2}", "{0}", "{1,3}", "{2,}", "{,2}"]),
        )
    ),
    max_leaves=7,
)


@settings(max_examples=250)
@given(patterns, st.sampled_from(["{}", "^{}$"]))
def test_against_fullmatch(pattern, anchored):
    compiled = re.compile(anchored.format(pattern))
    counts = [
        sum(bool(compiled.fullmatch("".join(word))) for word in itertools.product("ab1", repeat=n))
        for n in range(6)
    ]
    assert RationalGF.from_regex(compiled.pattern, "ab1")[:6] == counts


def test_known_series():
    assert RationalGF.from_regex("(0|10)*1?") == RationalGF.avoiding(["11"])
    assert RationalGF.from_regex("(0|1)*1(0|1){9}") == RationalGF("512x^10/(1-2x)")
    assert RationalGF.from_regex(r"[a-c]\d") == RationalGF("30x^2") and RationalGF.from_regex("") == 1


@pytest.mark.parametrize(
    ("pattern", "alphabet", "cause"),
    [
        (r"(a*)b\1", None, "not regular"),
        ("(?!a).", "ab", "lookaround"),
        ("a*+", None, "possessive"),
        ("a^b", None, "anchor"),
        ("(a", None, "cannot read"),
        ("(?i)a", None, "flag"),
        (".*", None, "names no letter"),
        (r"a\w", None, "alphabet"),
        ("c", "ab", "not in the alphabet"),
    ],
)
def test_refusals(pattern, alphabet, cause):
    with pytest.raises(InputError, match=cause):
        RationalGF.from_regex(pattern, alphabet)


@pytest.mark.parametrize("pattern", ["(0|1)*1(0|1){40}", "((a{999}){999}){999}"])
def test_too_many_states_are_refused(pattern):
    with pytest.raises(LimitError, match="AUTOMATON_STATES"):
        RationalGF.from_regex(pattern)


def test_one_letter_in_two_spellings_is_refused():
    with pytest.raises(InputError, match="twice"):
        RationalGF.from_regex("0*", [0, "0"])


def test_states_that_equally_many_words_lead_to_are_merged(monkeypatch):
    monkeypatch.setattr(limits, "SYSTEM_DEGREE", 20)
    assert RationalGF.from_regex("(0|1)*1(0|1){11}") == RationalGF("2^11 x^12/(1-2x)")


@pytest.mark.parametrize(
    ("textbook", "python"),
    [
        ("(0+1)*", "(0|1)*"),
        ("(0 ∪ 10)∗(ε ∪ 1)", "(0|10)*1?"),
        (r"(a \cup b)^{*} a^2 b^+", "(a|b)*aab+"),
        ("(0+10)*(𝜀+1)", "(0|10)*1?"),
        ("(ɛ+a)(𝜆+b)", "a?b?"),
        ("(U D + U U D D)*", "(UD|UUDD)*"),
        ("0*+1**", "0*|1*"),
        ("(ab^{3})^*^+", "(abbb)*"),
    ],
)
def test_the_syntax_of_textbooks(textbook, python):
    assert RationalGF.from_regex(textbook, syntax="textbook") == RationalGF.from_regex(python)


@pytest.mark.parametrize("pattern", ["0+", "(+1)", "0?", "[01]", "(0", "0)", "Σ*", "0^12", "*0", "()"])
def test_a_textbook_has_no_other_signs(pattern):
    with pytest.raises(InputError, match="character"):
        RationalGF.from_regex(pattern, syntax="textbook")


@pytest.mark.parametrize("pattern", ["Ø+1", "∅", r"0\cdots 0", "(0 U 1)*", "a* u b", "eps+1", "aⁿ", "a₁+a₂"])
def test_what_may_be_a_sign_is_not_taken_for_a_letter(pattern):
    with pytest.raises(InputError, match="character"):
        RationalGF.from_regex(pattern, syntax="textbook")


def test_the_alphabet_says_that_a_doubtful_sign_is_a_letter():
    assert RationalGF.from_regex("(H U D)*", "UDH", "textbook") == RationalGF("1/(1-x^3)")


@pytest.mark.parametrize("pattern", ["(0+1)*", "(a + ba)*", "0∪1", "(ε|1)0", "0∗"])
def test_a_pattern_from_a_textbook_draws_a_warning(pattern):
    with pytest.warns(UserWarning, match="syntax='textbook'"):
        RationalGF.from_regex(pattern)


def test_a_textbook_pattern_at_the_command_line(capsys):
    assert main(["gf", "--regex", "(0+1)*", "--syntax", "textbook"]) == main(["gf", "--regex", "(0+1)*"]) == 0
    printed = capsys.readouterr()
    assert printed.out.splitlines()[0] == "1/(1 - 2*x)" and printed.err.count("--syntax textbook") == 1
