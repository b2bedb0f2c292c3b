"""One list of phrases, at every entry."""

import pytest

from qdec_algebra import BivariateGF, InputError, RationalGF, prove, rsolve
from qdec_algebra.notation.reading.parser import Parser
from qdec_algebra.notation.reading.texts.ranges import FORMS, read_conditions
from qdec_algebra.notation.reading.tokens import tokens_of

#: Each says that the statement {} holds for n >= 3, and some that c is 2.
FROM_3 = [
    "{} for n >= 3",
    "{} for every n > 2",
    "{} for all integers n with n >= 3",
    "{} whenever 3 <= n",
    "{}, n >= 3",
    "{} (n >= 3)",
    "{} for n = 3, 4, ...",
    "{} for n = 3..",
    "{} for n >= c + 1, where c = 2",
    "{} for n >= [c + 1], c = 2",
    r"{} \quad \forall n \ge 3",
    r"{} \text{{ for }} n \geq 3.",
    "For n >= 3, {}",
    "For each n > 2: {}",
    "If n >= 3, then {}",
    "For all n >= 3, we have {}",
]
ENTRIES = {
    "RationalGF": lambda phrase: RationalGF(phrase.format("a(n) = |n - 5|")),
    "solve": lambda phrase: RationalGF.solve(phrase.format("a(n) = |n - 5|")),
    "BivariateGF": lambda phrase: BivariateGF(phrase.format("a(n) = y |n - 5|")),
    "rsolve": lambda phrase: rsolve(phrase.format("a(n) = a(n-1) + |n - 5|")),
    "triangle": lambda phrase: BivariateGF(phrase.format("T(n,k) = k |n - 5|")),
    "prove": lambda phrase: str(prove(phrase.format("|n - 5| < 2^n"))),
}


@pytest.mark.parametrize("entry", ENTRIES.values(), ids=ENTRIES)
@pytest.mark.parametrize("phrase", FROM_3)
def test_a_phrase_means_the_same_everywhere(entry, phrase):
    assert entry(phrase) == entry("{} for n >= 3") != entry("{} for n >= 2")


@pytest.mark.parametrize("entry", ENTRIES.values(), ids=ENTRIES)
@pytest.mark.parametrize(
    ("phrase", "cause"),
    [
        ("{} for all integers n", "negative integers too"),
        ("{} for natural n", "0 or at 1"),
        ("{} for", "finish what 'for' begins"),
        ("{} for n >= 3, c = 2", "sets c"),
        ("{} for n = 3, 5, ...", "follow one another"),
    ],
)
def test_a_phrase_is_refused_everywhere(entry, phrase, cause):
    with pytest.raises(InputError, match=cause):
        entry(phrase)


@pytest.mark.parametrize(("adjective", "low"), [("positive", 1), ("nonnegative", 0)])
def test_an_adjective_gives_the_lower_end(adjective, low):
    assert RationalGF(f"a(n) = 1 for all {adjective} integers n") == RationalGF(f"a(n) = 1 for n >= {low}")


@pytest.mark.parametrize("form", FORMS, ids=[form.example for form in FORMS])
def test_each_form_reads_its_example_at_each_entry(form):
    def parser():
        made = Parser(form.example, tokens_of(f"for {form.example}"))
        while made.next.kind == "word":
            made.take()
        return made

    assert form.read(parser()) == read_conditions(parser())
    if "k" in form.example:
        assert BivariateGF(f"T(n,k) = 1 for {form.example}; otherwise T(n,k) = 0").row(1) == RationalGF(
            "x/(1-x)"
        )
        return
    is_stated = RationalGF(f"a(n) = 1 for {form.example}; otherwise a(n) = 0")
    assert is_stated[1] == 1
    assert prove(f"a(n) = 1 for {form.example}", a=is_stated)
    assert prove("a(n) = 1", a=is_stated).counterexample == (None if "every" in form.example else 0)
    triangle = f"T(n,k) = 1 for {form.example}; otherwise T(n,k) = 0"
    if is_stated[2]:
        assert BivariateGF(triangle).column(0) == is_stated
    else:
        with pytest.raises(InputError, match="made of inequalities"):
            BivariateGF(triangle)
