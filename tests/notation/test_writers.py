"""What is written reads back to the same values."""

from flint import fmpq
from formulas import formulas
from hypothesis import given, settings
from hypothesis import strategies as st

from qdec_algebra.definitions.witness import Inconclusive, Witness, sign_of
from qdec_algebra.notation.reading.texts.claims import read_claim
from qdec_algebra.notation.trees import (
    IntegerCall,
    Inverse,
    Iterated,
    Name,
    Negative,
    Numeral,
    Power,
    Product,
    SequenceTerm,
    Sum,
    number,
)
from qdec_algebra.notation.writing import tree_text
from qdec_algebra.notation.writing.lines import joined
from qdec_algebra.notation.writing.tree_latex import LatexWriter

n, k = Name("n"), Name("k")
numerals = st.builds(lambda p, q: Numeral(fmpq(p, q)), st.integers(-3, 12), st.integers(1, 3))


def larger(trees):
    several = st.lists(trees, min_size=2, max_size=3).map(tuple)
    return st.one_of(
        several.map(Sum),
        several.map(Product),
        trees.map(Negative),
        trees.map(Inverse),
        st.builds(
            Power, trees, st.sampled_from([number(2), number(-1), n, Negative(n), Power(n, number(2))])
        ),
        trees.map(lambda tree: IntegerCall((tree,), "floor")),
        st.builds(lambda a, b: IntegerCall((a, b), "mod"), trees, trees),
        trees.map(lambda tree: SequenceTerm("F", IntegerCall((tree,), "ceiling"))),
        st.builds(
            lambda name, tree: Iterated(name, Product((k, tree)), k, number(1), n),
            st.sampled_from(["sum", "product"]),
            trees,
        ),
    )


LONG_FRACTION = number(3**50, 7**30)
long_numerals = st.sampled_from([number(10**40), LONG_FRACTION, Numeral(-LONG_FRACTION.value)])
trees = st.recursive(numerals | st.just(n) | long_numerals, larger, max_leaves=8)


def read(text):
    return read_claim(f"{text} < 0", ["F"]).readings[0][0].left


def require_the_same_values(tree):
    witness = Witness(lambda name, index: fmpq(index**2 + 1))
    for text in (tree_text.text(tree), joined(LatexWriter().pieces(tree))):
        difference = Sum((tree, Negative(read(text))))
        for index in (1, 2, 3):
            try:
                witness.value(tree, {"n": fmpq(index)})
                assert not sign_of(witness.value(difference, {"n": fmpq(index)})), text
            except (Inconclusive, ZeroDivisionError):
                continue


@settings(max_examples=400)
@given(trees)
def test_random_trees(tree):
    require_the_same_values(tree)


def test_a_long_fraction_has_one_pair_of_brackets():
    for tree, ending in ((Power(LONG_FRACTION, n), "^{n}"), (Product((LONG_FRACTION, n)), r"\,n")):
        assert joined(LatexWriter().pieces(tree)) == f"({LONG_FRACTION.value}){ending}"


@settings(max_examples=150)
@given(formulas(counters="k"))
def test_formulas_from_the_whole_grammar(formula):
    require_the_same_values(read(formula))
