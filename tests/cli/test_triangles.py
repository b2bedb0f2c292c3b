"""The commands on functions of two variables."""

import shlex

import pytest

from qdec_algebra.cli.main import main


def run(line, capsys):
    assert main(shlex.split(line)) == 0
    return capsys.readouterr().out.strip()


@pytest.mark.parametrize(
    "what", ["lower-covers 3/2", "lower-covers 4", "factors 1", "ones pi", "(1+x*y)/(1-x)", "1/(1-x-x^3*y^3)"]
)
def test_a_shorter_list_is_a_prefix_of_a_longer_one(what, capsys):
    lists = [run(f"triangle {what} -n {n} --format bfile", capsys).splitlines() for n in range(1, 11)]
    assert all(lists[-1][: len(lines)] == lines for lines in lists)


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("1/(1-x-x^2*y^2)", "1, 1, 0, 1, 0, 1"),
        ("1/(1-x-x^2*y^2) --shape irregular", "1, 1, 1, 0, 1"),
        ("1/(1-x-x^2*y)", "1, 1, 1, 1"),
        ("1/(1-x-x^2*y) --shape triangular", "1, 1, 0, 1, 1, 0"),
        ("1/(1-x-x^2*y^2-x^9*y^10)", "1, 1, 1, 0, 1"),
    ],
)
def test_the_shape_comes_from_the_function_or_the_flag(words, expected, capsys):
    assert run(f"triangle {words} -n 3 --format flat", capsys) == expected


def test_a_long_row_does_not_fit_a_triangle(capsys):
    assert main(["triangle", "1/(1-x*y^2)", "--shape", "triangular", "--format", "flat"]) == 2
    assert "row 1 has 3 entries" in capsys.readouterr().err
