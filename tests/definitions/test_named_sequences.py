import pytest

from qdec_algebra import InputError, RationalGF, prove


@pytest.mark.parametrize(
    ("formula", "function"),
    [
        ("Pell(n)", "x/(1-2x-x^2)"),
        ("Jacobsthal(n)", "x/(1-x-2x^2)"),
        ("Jacobsthal(-n)", "x/(2+x-x^2)"),
        ("ChebyshevT(n, 1/3)", "(1-x/3)/(1-(2/3)*x+x^2)"),
        ("ChebyshevU(2n+1, 0)", "0"),
        ("ChebyshevU(n-1, 1)", "x/(1-x)^2"),
    ],
)
def test_their_functions(formula, function):
    assert RationalGF(f"a(n) = {formula}") == RationalGF(function)


def test_a_name_that_the_user_defines_keeps_that_meaning():
    assert RationalGF("Pell(n) = 2 Pell(n-1), Pell(0) = 1") == RationalGF("1/(1-2x)")
    assert RationalGF("a(n) = pell(n) + 1, pell(k) = k") == RationalGF("1/(1-x)^2")
    assert prove("Pell(n) = 1", Pell="1/(1-x)")


def test_tribonacci_asks_for_a_definition():
    for entry in (RationalGF, lambda text: prove(text.replace("a(n)", "n"))):
        with pytest.raises(InputError, match="several offsets"):
            entry("a(n) = Tribonacci(n)")
