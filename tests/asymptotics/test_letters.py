"""A printed equation or bound is true as printed."""

import re

import pytest

from qdec_algebra import QDecreasing, RationalGF, Report
from qdec_algebra.cli.main import main

FUNCTIONS = ["1/(1-x-x^2)^2", "1/(1-x+2x^2)", "(1+x)/(1-2x^2)", "x/(1-3x^2)", "1/(1+x-x^2)", "1/(1-x^2-x^4)"]


@pytest.mark.parametrize("text", FUNCTIONS)
def test_no_rounded_digits_stand_in_an_equation(text):
    f = RationalGF(text)
    for value in (f.expansion(2), f.asymptotics()):
        if not repr(value).startswith("a(n) ~"):
            assert not re.search(r"\d\.\d{5}", repr(value).partition("~")[0])
            assert not re.search(r"\d\.\d{5}", value.latex().partition(r"\approx")[0])
            assert not re.search(r"=-?\d\.\d{5}", value.latex())


def test_known_statements():
    assert repr(RationalGF("x/(1-3x^2)").asymptotics(4)) == (
        "a(n) = (c[n mod 2] + o(1)) * g^n, c ~ [0, 0.5774], where g ~ 1.732"
    )
    assert "|a(n) - c * g^n| <= 0.18 * 0.62^n" in Report(1).text()


def test_a_constant_does_not_take_the_name_of_the_sequence():
    expansion = QDecreasing(1).coverings.expansion(digits=3)
    assert r"c_{n}-(b_{1}n+b_{2})" in expansion.latex("c") and r"\rho^{n}" in expansion.latex("gamma")


@pytest.mark.parametrize("command", ["term", "series"])
def test_residues_are_congruent(command, capsys):
    main([command, "1/(1-2x)", "-n", "4", "--mod", "7", "--lhs", "A", "--format", "latex"])
    assert re.fullmatch(r"A\\equiv .*\\pmod\{7\}\n", capsys.readouterr().out)
