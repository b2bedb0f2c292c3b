import pytest
import sympy

from qdec_algebra import QdecError, QDecreasing, RationalGF, prove
from qdec_algebra.support.streams import Stream


def test_an_iterator_shows_its_next_items_and_keeps_them():
    terms = RationalGF("1/(1-2x)").terms(8)
    assert repr(terms) == repr(terms) == "<an iterator of terms: 1, 2, 4, 8, 16, ...>"
    assert [next(terms) for _ in range(4)] == [1, 2, 4, 8] and repr(terms).endswith(": 16, 32, 64, 128>")
    assert repr(terms) == repr(terms) and next(terms) == 16 and repr(terms).endswith(": 32, 64, 128>")
    assert list(terms) == [32, 64, 128] and "none is left" in repr(terms)
    terms = RationalGF("1/(1-2x)").terms(9)
    assert next(terms) == 1 and ": 2, 4, " in repr(terms) and list(terms) == [2**n for n in range(1, 9)]
    lattice = QDecreasing(1).lattice(4)
    pairs = lattice.cover_relations()
    assert repr(pairs).startswith("<an iterator of coverings: ('0000', ")
    assert list(pairs) == list(lattice.cover_relations())


def test_an_exception_while_it_is_shown_stops_it():
    stream = Stream(1 // k for k in (1, 0, 1))
    with pytest.raises(ZeroDivisionError):
        repr(stream)
    with pytest.raises(QdecError, match="lost its place"):
        next(stream)


def test_len_points_to_cardinality():
    lattice = QDecreasing(1).lattice(3)
    with pytest.raises(TypeError, match="cardinality"):
        len(lattice)
    assert lattice and len(list(lattice)) == len(tuple(lattice)) == len(sorted(lattice)) == 5


def test_the_objects_of_sympy():
    n, m = sympy.symbols("n m")
    assert prove(2**n > n**3).start == 10 and prove(sympy.Eq((n + m) ** 2, n**2 + 2 * n * m + m**2))
    formula = RationalGF("1/((1-x)(1-2x))").closed_form()
    assert formula(m + 1) == 2 * 2 ** (m + 1) - 1 and formula(sympy.Integer(3)) == 15
