"""Every way out of a certified real: asked for d digits, it is right to d digits, or it raises."""

import copy
import decimal
import math
import pickle
from fractions import Fraction

import flint
import mpmath
import numpy
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from qdec_algebra import (
    CertifiedReal,
    InputError,
    QDecreasing,
    RationalGF,
    UndecidedError,
    from_json,
    phi,
    to_json,
)

TRUE = mpmath.MPContext()
TRUE.dps = 1300
# Each real, made with 4 digits, beside a value that does not come from the package.
REALS = {
    "phi": (lambda: phi(1, 4), TRUE.phi),
    "exact": (lambda: CertifiedReal.from_exact("-pi/7", 4), -TRUE.pi / 7),
    "fraction": (lambda: CertifiedReal.from_exact("22/7", 4), TRUE.mpf(22) / 7),
    "constant": (lambda: QDecreasing(1).words.asymptotics(4).constant, TRUE.phi**2 / TRUE.sqrt(5)),
    "angle": (lambda: RationalGF("1/(1-x+2x^2)").asymptotics(4).waves[0].angle, TRUE.atan(TRUE.sqrt(7))),
    "function": (lambda: CertifiedReal.evaluate(lambda g: g.log(), phi(1), digits=4), TRUE.log(TRUE.phi)),
    "expansion": (
        lambda: QDecreasing(1).words.expansion(2, 4).terms[1].amplitude,
        -1 / TRUE.phi**2 / TRUE.sqrt(5),
    ),
    "frequency": (lambda: QDecreasing(1).bit_frequency(4), (5 - TRUE.sqrt(5)) / 10),
    "block": (lambda: QDecreasing("pi").prime_factors.asymptotics(4).constant, TRUE.pi / (1 + TRUE.pi)),
    "value": (lambda: RationalGF("1/(1-x)").evaluate("1/e", 4), 1 / (1 - 1 / TRUE.e)),
}


def in_mpmath(exit):
    def at_that_precision(real, digits):
        with mpmath.workdps(digits):
            return exit(real)

    return at_that_precision


def in_its_own_context(real, digits):
    context = mpmath.MPContext()
    context.dps = digits
    return context.mpf(real)


EXITS = {
    "refined": lambda real, d: str(real.refined(d)),
    "latex": lambda real, d: real.refined(d).latex(),
    "ball": lambda real, d: real.refined(d).ball.mid().str(d + 5, radius=False),
    "format e": lambda real, d: f"{real:.{d - 1}e}",
    "format f": lambda real, d: f"{real:.{d}f}",
    "format g": lambda real, d: f"{real:.{d}g}",
    "round": lambda real, d: str(round(real, d)),
    "evaluate": lambda real, d: str(CertifiedReal.evaluate(lambda ball: ball, real, digits=d)),
    "from_exact": lambda real, d: str(CertifiedReal.from_exact(real, d)),
    "exp and log": lambda real, d: str(real.exp().log().refined(d)),
    "copy": lambda real, d: str(copy.deepcopy(real).refined(d)),
    "sympy.N": lambda real, d: str(sympy.N(real, d)),
    "sympy.Float": lambda real, d: str(sympy.Float(real, d)),
    "to_sympy": lambda real, d: str(sympy.N(real.to_sympy(), d)),
    "sympy sum": lambda real, d: str((sympy.sqrt(2) + real - sympy.sqrt(2)).evalf(d)),
    "sympy function": lambda real, d: str(sympy.N(sympy.exp(sympy.log(sympy.sympify(real) + 1)) - 1, d)),
    "mpf()": in_mpmath(mpmath.mpf),
    ".mpf": in_mpmath(lambda real: real.mpf),
    "mpmathify": in_mpmath(mpmath.mpmathify),
    "own context": in_its_own_context,
    "+": in_mpmath(lambda real: real + 0),
    "-": in_mpmath(lambda real: real - Fraction(0)),
    "*": in_mpmath(lambda real: 1 * real),
    "/": in_mpmath(lambda real: real / 1.0),
    "**": in_mpmath(lambda real: real**1),
    "mpf *": in_mpmath(lambda real: mpmath.mpf(1) * real),
    "unary": in_mpmath(lambda real: +real),
    "negative": in_mpmath(lambda real: -1 * -real),
}


@pytest.mark.parametrize("name", REALS)
@pytest.mark.parametrize("exit", EXITS)
def test_asked_for_d_digits(name, exit):
    make, true = REALS[name]
    for digits in (7, 90):
        assert (
            abs(TRUE.mpf(EXITS[exit](make(), digits)) - true) <= abs(true) * TRUE.mpf(10) ** (2 - digits) / 2
        )


@pytest.mark.parametrize("name", REALS)
def test_fixed_widths_are_correctly_rounded(name):
    make, true = REALS[name]
    assert float(make()) == numpy.float64(make()) == complex(make()).real == float(true)
    assert (math.floor(make()), math.ceil(make()), int(make())) == (
        TRUE.floor(true),
        TRUE.ceil(true),
        int(true),
    )
    assert round(make()) == TRUE.nint(true)


@pytest.mark.parametrize("name", REALS)
def test_what_is_stored_can_be_tightened_or_says_so(name):
    make, true = REALS[name]
    for opened in (pickle.loads(pickle.dumps(make())), from_json(to_json(make()))):
        if name == "function":
            for exit in ("refined", "format f", "sympy.N", "mpf()"):
                with pytest.raises(UndecidedError):
                    EXITS[exit](opened, 90)
        else:
            assert opened == make() and str(opened.refined(60)) == TRUE.nstr(true, 60, strip_zeros=False)


@pytest.mark.parametrize(
    "exit", [flint.arb, flint.acb, Fraction, decimal.Decimal, mpmath.iv.mpf, QDecreasing]
)
def test_exits_that_would_take_it_for_exact_raise(exit):
    with pytest.raises((TypeError, ValueError, NotImplementedError)):
        exit(phi(1))


@given(
    st.integers(-(10**7), 10**7),
    st.integers(0, 12),
    st.sampled_from(["", "+", " ", ">14", "*^15", "<9", "012"]),
)
def test_formats_are_those_of_a_float(numerator, shift, padding):
    value = Fraction(numerator, 2**shift)
    real = CertifiedReal.from_exact(value)
    for tail in ("f", ".0f", ".3f", ".2%", ".12e", ".14g"):
        assert format(real, padding + tail) == format(float(value), padding + tail)
    assert f"{real:,.2f}" == f"{float(value):,.2f}" and round(real, 2) == round(float(value), 2)


def test_known_values():
    assert str(sympy.N(phi(1), 40)) == "1.618033988749894848204586834365638117720"
    assert (f"{phi(1):.5f}", f"{phi(1, 3):>6}", round(phi(1), 3)) == ("1.61803", "  1.62", 1.618)
    assert math.floor(phi(1000)) == int(phi(10**12)) == 1
    assert -mpmath.inf < phi(1) < mpmath.inf and phi(1) < math.inf and phi(1) < sympy.oo
    assert sympy.lambdify([], 2 * sympy.sympify(phi(1)))() == 2 * float(phi(1))
    assert pickle.loads(pickle.dumps(sympy.sympify(phi("e")))) == sympy.sympify(phi("e"))


def test_cancellation_is_made_up_for():
    for difference in (phi(1000) - 2, -(2 - phi(1000)), -(mpmath.mpf(2) - phi(1000))):
        assert mpmath.almosteq(difference, -mpmath.ldexp(1, -1001), abs_eps=0, rel_eps=1e-15)
    assert phi(1) - phi(1, 30) == 0 == phi(1) + CertifiedReal.from_exact("-golden_ratio")
    with pytest.raises(ZeroDivisionError):
        phi(1) / 0


def test_equal_numbers():
    golden = [
        phi(1),
        phi(1, digits=30),
        RationalGF("1/(1-x-x^2)").asymptotics().growth,
        RationalGF("1/((1+x-x^2)(1-x-x^301))").asymptotics(3).growth,
        QDecreasing(1).coverings.asymptotics(2).growth,
        CertifiedReal.from_exact("(1+sqrt(5))/2", 1),
    ]
    assert all(a == b and a <= b and not a < b for a in golden for b in golden)
    assert len(set(golden)) == 1 and phi(1) == sympy.GoldenRatio and phi(1) == mpmath.phi
    assert QDecreasing("pi").coverings.asymptotics().growth == phi("pi", 3) and phi("2pi") == phi("pi+pi")
    assert hash(phi(0)) == hash(1) and phi(1) != float(phi(1)) and phi(1) != "1.6" and phi(1) != 1j


def test_close_numbers():
    assert phi("pi") < phi("355/113") < phi("355/113+") and phi("pi") != phi("355/113") != phi("355/113+")
    below, above = (QDecreasing(q).words.asymptotics().constant for q in ("355/113", "355/113+"))
    assert below > above
    assert 1 < phi(10**12) < 2 and from_json(to_json(phi(10**12))) == phi(10**12)


def test_what_cannot_be_proved_raises():
    one = CertifiedReal.evaluate(lambda g: g * g - g, phi(1))
    assert str(one) == "1.00000000000000"
    for question in (lambda: one == 1, lambda: one < 1, lambda: math.floor(one)):
        with pytest.raises(UndecidedError):
            question()
    with pytest.raises(InputError, match="proves nothing"):
        CertifiedReal.evaluate(math.log, phi(1))
    assert "+/-" in str(CertifiedReal(flint.arb(1.5, 0.01), 15))


@pytest.mark.parametrize("degree", [40, 400])
def test_a_carry_is_not_a_proof(degree):
    assert str(RationalGF(f"1/(1-19x/2+x^{degree})").asymptotics(1).growth) == "9"
    assert str(RationalGF(f"1/(1-19x/2-x^{degree})").asymptotics(1).growth) == "1e+1"


def test_a_growth_rate_does_not_read_as_1():
    assert repr(QDecreasing("1/2").words.asymptotics(1)) == "a(n) ~ 1 * 1.5^n"
    assert QDecreasing("1e-13").words.asymptotics(5).latex().endswith("1.000000000003^{n}")
    assert repr(RationalGF("1/(1-x+x^2/10^9)").asymptotics(3)).endswith("0.999999999^n")
