import pytest
from flint import acb, arb

from qdec_algebra.arithmetic.balls import flint_settings
from qdec_algebra.arithmetic.newton import Differentiable, isolated_root, tightened_root


def square_less(constant):
    return Differentiable(lambda x: x * x - constant, lambda x: (x * x - constant, 2 * x))


@pytest.mark.parametrize(("constant", "guess"), [(2, arb(1.4)), (-2, acb(0.1, 1.4))])
def test_a_root_is_enclosed_tightly(constant, guess):
    with flint_settings(prec=128):
        ball = isolated_root(square_less(constant), guess, arb(1), arb(2.0**-60))
    tight = tightened_root(square_less(constant), ball, 5000, 48)
    with flint_settings(prec=6000):
        assert tight.contains(type(guess)(constant).sqrt()) and tight.rel_accuracy_bits() > 4990


def test_a_step_from_a_wide_ball_keeps_the_root():
    with flint_settings(prec=300):
        assert tightened_root(square_less(2), arb(1.5, 0.2), 60, 48).contains(arb(2).sqrt())


@pytest.mark.parametrize("constant", [0, -1])
def test_a_double_root_or_none_is_not_isolated(constant):
    assert isolated_root(square_less(constant), arb(0.1), arb(99), arb(2.0**-60)) is None
