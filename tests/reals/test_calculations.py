import copy
import pickle

import flint
import mpmath
import pytest

from qdec_algebra import CertifiedReal, phi

TRUE = mpmath.MPContext()
TRUE.dps = 200


def test_precision_follows_the_operands_through_a_chain():
    above, below = (TRUE.mpf(str(phi(q, 150))) for q in ("41/29+", "41/29"))
    for digits in (15, 60):
        gap = phi("41/29+", digits) / phi("41/29", digits) - 1
        assert abs(TRUE.mpf(gap) / (above / below - 1) - 1) < TRUE.mpf(10) ** -digits
    assert abs(TRUE.mpf(abs(-((2 / phi(1, 90)) ** 2))) - 4 / TRUE.phi**2) < 1e-89


def test_a_result_is_an_mpf_and_prints_at_mpmaths_precision():
    result = 1 / phi(1, 50)
    assert isinstance(result, mpmath.mpf) and str(result) == "0.618033988749895"
    assert pickle.loads(pickle.dumps(result)) == copy.deepcopy(result) == result
    with mpmath.workdps(70):
        assert str(result) == TRUE.nstr(1 / TRUE.phi, 70)


def test_a_chain_may_cancel_to_0_and_may_be_long():
    golden = phi(1, 30)
    assert golden * golden - golden - 1 == 0
    total = sum(golden**-k for k in range(1500))
    assert abs(TRUE.mpf(total) - TRUE.phi**2) < 1e-29


def test_with_a_ball_the_result_is_a_ball():
    wide = flint.arb(2, 0.5) * phi(1)
    assert isinstance(wide, flint.arb) and wide.contains(flint.arb(4))
    for ball in (flint.arb(2) * phi(1), phi(1) * flint.arb(2), (2 * phi(1)) * flint.arb(1)):
        assert ball.contains(CertifiedReal.from_exact("1+sqrt(5)", 100).ball) and 0 < ball.rad() < 1e-14


@pytest.mark.parametrize("q", ["sqrt(2)", "1", "pi", "5/2", "1/7"])
@pytest.mark.parametrize("precision", [15, 40, 5000])
def test_every_digit_of_a_repr_is_right(q, precision):
    with mpmath.workdps(precision):
        result = 1 / phi(q, digits=50)
        shown = repr(result).split("'")[1], str(result)
        counts = mpmath.libmp.repr_dps(mpmath.mp.prec), precision
    for text, count in zip(shown, counts):
        assert text == str(CertifiedReal.evaluate(lambda g: 1 / g, phi(q), digits=count)).rstrip("0")
