import pytest
import sympy

from qdec_algebra import NotRationalError, RationalGF


def test_guess_order_500_and_failures():
    f = RationalGF([0, 0, 10**40], [1, *(k * k % 7 - 3 for k in range(500))])
    assert RationalGF.guess(f.series(1010)) == f
    for terms in ([sympy.catalan(n) for n in range(40)], list(sympy.primerange(200))):
        with pytest.raises(NotRationalError, match="spare"):
            RationalGF.guess(terms)
