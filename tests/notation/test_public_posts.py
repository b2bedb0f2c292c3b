"""Each form of notation, and its other readings."""

import pytest

from qdec_algebra import BivariateGF, InputError, RationalGF, prove
from qdec_algebra.cli.main import main

FIBONACCI = RationalGF("x/(1-x-x^2)")
MATRIX = r"\begin{pmatrix} 1 & 1 \\ 1 & 0 \end{pmatrix}"


@pytest.mark.parametrize(
    "text",
    [
        r"\sum_{n\ge0} a_n x^n = \frac{x}{1-x-x^2}",
        r"$F(z) = \sum_{k=0}^\infty F_{k}z^{k} = \cfrac{z}{1-z-z^2}$",
        "Sum_{n>=0} a(n)*x^n = x/(1-x-x^2)",
        r"a_n = \sum^{n}_{k=1} {n-k \choose k-1}",
    ],
)
def test_a_sequence(text):
    assert RationalGF(text) == FIBONACCI


@pytest.mark.parametrize(
    "text",
    [
        r"\sum_{n\ge1} a_n x^n = 1/(1-x)",
        r"\sum_{n\ge0} a_n x^{n+1} = x/(1-x)",
        r"\sum_{n\ge0} a_n x^n/n! = 1/(1-x)",
        r"\sum_{n\ge0} a_n z^{-n} = z/(z-1)",
        r"\sum_{n\ge0} a_k x^n = 1/(1-x)",
        r"\sum_{n\ge0} a_n x^n = 1/(1-z)",
        r"\sum_{n\ge0} n a_n x^n = x/(1-x)",
        r"a_n = (n \choose 2)",
        r"a_n = \{n \choose 2\}",
        r"a_n = n \choose 2",
        r"a_n = {n \choose 2 \choose 1}",
        r"\cfrac[l]{1}{1-x}",
        r"a_n = \sum^n-1_{k=0} k",
        r"a_n = \sum^2n_{k=0} k",
    ],
)
def test_its_other_readings(text):
    with pytest.raises(InputError):
        RationalGF(text)


@pytest.mark.parametrize(
    ("statement", "holds"),
    [
        (r"\sum^n_{k=0} F_k^2 = F_nF_{n+1}", True),
        (r"F_mF_n + F_{m+1}F_{n+1} = F_{m+n+1}", True),
        ("F(5n) is a multiple of 5", True),
        ("F(5n+1) is not a multiple of 5", True),
        ("F(n) is a multiple of 5", False),
        ("2 does not divide F(3n+1)", True),
        ("2 does not divide F(n)", False),
    ],
)
def test_a_statement(statement, holds):
    assert bool(prove(statement, F=FIBONACCI)) == holds


@pytest.mark.parametrize(
    "statement",
    ["F_nn = 1", "F_nF = 1", "F_nG_n = 1", "n is a multiple of 2 or 3", "n is a multiple", "2 does divide n"],
)
def test_the_other_readings_of_a_statement(statement):
    with pytest.raises(InputError):
        prove(statement, F=FIBONACCI)


def test_a_matrix(capsys):
    assert RationalGF.from_matrix(MATRIX, 0, 1) == FIBONACCI
    assert BivariateGF.from_matrix(MATRIX.replace("& 1", "& y"), 0, 0) == BivariateGF("1/(1-x-x^2*y)")
    assert main(["gf", "--matrix", f"${MATRIX}$", "--start", "0", "--end", "1"]) == 0
    assert capsys.readouterr().out == f"{FIBONACCI}\n"


@pytest.mark.parametrize(
    "text", [MATRIX.replace("pm", "vm"), f"{MATRIX}^T", f"2{MATRIX}", MATRIX * 2, MATRIX.replace("& 0", "&")]
)
def test_the_other_readings_of_a_matrix(text):
    with pytest.raises(InputError, match="one whole matrix"):
        RationalGF.from_matrix(text)
