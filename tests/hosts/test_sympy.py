import mpmath
import numpy
import pytest
import samples
import sympy

from qdec_algebra import CertifiedReal, InputError, NotRationalError, QDecreasing, RationalGF, Series, phi

x, t = sympy.symbols("x t")


def test_functions_both_ways():
    f = QDecreasing("3/2").intervals.gf()
    assert RationalGF(f.to_sympy(t)) == RationalGF(sympy.factor(sympy.sympify(f))) == f
    assert RationalGF(sympy.Poly(1 + t), 1 - t / 2)[:3] == [1, 1.5, 0.75]


def test_series_both_ways():
    ours, theirs = RationalGF("x/(2-x^2)").series(7), sympy.series(x / (2 - x**2), x, 0, 7)
    assert ours.to_sympy() == theirs and Series(theirs) == ours
    assert Series(sympy.O(t**3)) == [0, 0, 0] and Series(Series([]).to_sympy()) == []
    long = QDecreasing("e").words.series(200)
    assert Series(long.to_sympy()) == long


@pytest.mark.parametrize(
    "value", [1 + x, 1 / x + sympy.O(x), sympy.series(1 / x, x, 1, 3), sympy.pi * x + sympy.O(x**2), 5, "12"]
)
def test_not_a_series(value):
    with pytest.raises(InputError):
        Series(value)


def test_algebraic_constants_both_ways():
    root = sympy.CRootOf(x**3 - x**2 - x - 1, 0)
    assert phi(2).to_sympy() == root == CertifiedReal.from_exact(root).to_sympy()
    assert str(CertifiedReal.from_exact(root, 300)) == str(phi(2, 300))
    assert CertifiedReal.from_exact("sqrt(2)-sqrt(3)").minpoly().coeffs() == [1, 0, -10, 0, 1]
    with pytest.raises(NotRationalError):
        CertifiedReal.from_exact("pi").minpoly()


def test_sympify_answers_for_every_type():
    converted = set()
    huge = {"long series": QDecreasing(1).words.series(10**4), "long gf": RationalGF("1/(1-x^100000)")}
    for name, value in (samples.everything() | huge).items():
        try:
            sympy.sympify(value)
            converted.add(name)
        except sympy.SympifyError:
            assert name not in ("gf", "series", "real", "integer", "fraction")
    assert not converted & {"count", "family", "lattice", *huge}


def test_mpmath_gets_every_digit():
    value = phi(1, 200)
    with mpmath.workdps(200):
        assert abs(mpmath.log(value) - mpmath.asinh(0.5)) < 1e-199
        assert abs(value * value - value - 1) < 1e-199


def test_numpy_integers_as_indices():
    words, n = QDecreasing(numpy.int64(1)).words, numpy.int8(100)
    assert words[n] == words[n : n + 1][0] == words.series(n + 1)[n] == 927372692193078999176


@pytest.mark.parametrize("text", ["2**n", "floor(n**2/4)", "fibonacci(n)"])
def test_a_formula_for_the_terms_is_pointed_to_its_heading(text):
    with pytest.raises(InputError, match=r"a\(n\) =") as refusal:
        RationalGF(sympy.sympify(text))
    assert ",;" not in str(refusal.value) and "tanh" not in str(refusal.value)
