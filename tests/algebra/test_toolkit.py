import pytest
import sympy

from qdec_algebra import NotRationalError, RationalGF


@pytest.mark.parametrize(
    "text", ["G.f.: 1/[1−t−t²].", "A(x) = x^-2/(x**-2 - 1/x - 1)", "0.5/(0.5-0.5x(1+x))"]
)
def test_spellings(text):
    assert RationalGF(text) == RationalGF([1], [1, -1, -1])


def test_trailing_zero_is_kept():
    assert list(RationalGF("x/(1-x^2)").series(5)) == [0, 1, 0, 1, 0]


def test_long_sum():
    x = RationalGF("x")
    parts = [x**k / (1 - 2 * x + x ** (k + 1)) ** 2 for k in range(60)]
    assert sum(parts).series(30000)[-1] == sum(part[29999] for part in parts)


@pytest.mark.parametrize(
    "text", ["x^5/(1-x-x^2)^2", "1/((2-x)^3(1+x^2))", "1/(1-x^4-x^5)", "1/(1-x-x^2-x^3)^2"]
)
def test_closed_form(text):
    f = RationalGF(text)
    expression, start = f.closed_form()
    numeric = expression.xreplace({root: root.eval_approx(30) for root in expression.atoms(sympy.CRootOf)})
    for n in (start, start + 7):
        assert abs(complex(numeric.subs("n", n)) - f[n]) < 1e-9


def test_guess_order_500_and_failures():
    f = RationalGF([0, 0, 10**40], [1, *(k * k % 7 - 3 for k in range(500))])
    assert RationalGF.guess(f.series(1010)) == f
    for terms in ([sympy.catalan(n) for n in range(40)], list(sympy.primerange(200))):
        with pytest.raises(NotRationalError, match="spare"):
            RationalGF.guess(terms)
