"""The commands on functions of two variables."""

import shlex

import pytest

from qdec_algebra import BivariateGF, QDecreasing, from_json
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


@pytest.mark.parametrize("what", ["lower-covers", "factors", "ones --triangle"])
def test_the_function_of_a_statistic(what, capsys):
    expected = QDecreasing("3/2").distribution(what.split()[0]).gf()
    assert BivariateGF(run(f"gf {what} --q 3/2", capsys)) == expected
    assert from_json(run(f"gf {what} --q 3/2 --format json", capsys)) == expected


def test_a_function_of_two_variables_in_other_formats(capsys):
    assert run("gf 1/(1-x*y) --triangle --format latex --name T", capsys) == r"T(x,y)=\frac{1}{1-xy}"
    assert run("gf 1/(1-x*y) --triangle --format csv", capsys).splitlines()[1:] == ["0,0,1,1", "1,1,0,-1"]


@pytest.mark.parametrize(
    "words",
    [
        "[[1],[1,1],[1,3,1],[1,5,5,1],[1,7,13,7,1]]",
        "'1; 1,1; 1,3,1; 1,5,5,1; 1,7,13,7,1'",
        "--triangle 1,1,1,1,3,1,1,5,5,1",
    ],
)
def test_a_guess_from_typed_rows(words, capsys):
    assert run(f"guess {words}", capsys) == "1/(1 - x - x*y - x^2*y)"


@pytest.mark.parametrize(
    ("kind", "flag"), [("text", ""), *((kind, "--triangle") for kind in ("csv", "bfile", "flat"))]
)
def test_our_own_triangles_guess_back(kind, flag, tmp_path, capsys):
    run(f"triangle 1/(1-x-2*x*y-x^2*y) --format {kind} -o {tmp_path / 'rows'}", capsys)
    assert run(f"guess {tmp_path / 'rows'} {flag}", capsys) == "1/(1 - x - 2*x*y - x^2*y)"


def test_half_a_row_is_refused(capsys):
    assert main(["guess", "--triangle", "1,1,1,1,2"]) == 2
    assert "2 terms into the row 2" in capsys.readouterr().err
