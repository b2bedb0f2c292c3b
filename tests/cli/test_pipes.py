import subprocess
import sys

import pytest

from qdec_algebra.cli.main import main

F = "x/(1 - x - x^2)"
SYSTEMS = ["sage", "pari", "maple", "mathematica"]
WRITERS = {
    ("series", F): ["text", "latex", "json", "csv", "bfile", *SYSTEMS],
    ("gf", F): ["text", "latex", "json", *SYSTEMS],
    ("guess", "0,1,1,2,3,5,8,13"): ["text", "latex", "json", *SYSTEMS],
    ("recurrence", F): ["text", "latex", "json", "mathematica"],
    ("closed-form", F): ["text", "latex"],
    ("partial-fractions", F): ["text", "latex"],
    ("solve", "A = x + x A + x^2 A"): ["text", "latex"],
}


@pytest.mark.parametrize(
    ("line", "kind"), [(line, kind) for line, kinds in WRITERS.items() for kind in kinds]
)
def test_a_result_passes_through_a_pipe(line, kind):
    qdec = [sys.executable, "-m", "qdec_algebra"]
    with subprocess.Popen([*qdec, *line, "--format", kind], stdout=subprocess.PIPE) as writer:
        done = subprocess.run([*qdec, "gf", "-"], stdin=writer.stdout, capture_output=True, text=True)
    assert done.stdout == F + "\n", done.stderr
    assert ("conjecture" in done.stderr) == (line[0] == "series")


@pytest.fixture
def qdec(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *words: (main(list(words)), *capsys.readouterr())


@pytest.mark.parametrize("what", ["1,2,4,8,16", "[1, 2, 4, 8, 16]", "1 + 2x + 4x^2 + 8x^3 + 16x^4 + O(x^5)"])
def test_first_terms_are_a_conjecture(what, qdec):
    code, out, error = qdec("closed-form", what)
    assert (code, out) == (0, "a(n) = 2^n for n >= 0\n") and "5 terms, of which 3 confirm" in error
    assert qdec("guess", what)[1] == "1/(1 - 2*x)\n"
    code, _, error = qdec("prove", "a(n) > 0", f"a={what}")
    assert code == 2 and "a guess proves nothing" in error


@pytest.mark.parametrize(
    ("text", "function"),
    [
        ("1\n-2\n4\n-8\n16\n", "1/(1 + 2*x)"),
        ("n,1,2,3,4,5\na(n),1,2,4,8,16\n", "x/(1 - 2*x)"),
        ("# a b-file\n1 1\n2 2\n3 4\n4 8\n5 16\n", "x/(1 - 2*x)"),
        ("a(n) = 2 a(n-1)  # doubling\na(0) = 1\n", "1/(1 - 2*x)"),
        ("a(n),1,2,4,8,16\n", "1/(1 - 2*x)"),
        ("words 1", "(1 + x)/(1 - x - x^2)"),
    ],
)
def test_a_file(text, function, qdec, tmp_path):
    (tmp_path / "data.txt").write_text(text)
    assert qdec("gf", "@data.txt")[:2] == (0, function + "\n")
    assert "write '@data.txt'" in qdec("gf", "data.txt")[2]


@pytest.mark.parametrize(
    "words",
    [
        ["guess", "@1,1,2,3,5,8,13"],
        ["gf", "--matrix", "@1,1;1,0"],
        ["gf", "--matrix", "@1,y;1,0"],
        ["gf", "--regex", "@(0|10)*"],
        ["gf", "words", "1", "--hadamard", "@1/(1-2x)"],
        ["prove", "@2^n > n"],
        ["triangle", "@1/(1-x-x*y)"],
        ["closed-form", "@a(n) = 2a(n-1)"],
        ["phi", "@3/2"],
    ],
)
def test_a_long_argument_may_be_in_a_file(words, qdec, tmp_path):
    (tmp_path / "long").write_text(words[-1][1:] + "\n")
    typed = qdec(*words[:-1], words[-1][1:])
    assert qdec(*words[:-1], "@long") == typed and typed[0] == 0


def test_named_sequences(qdec):
    assert qdec("prove", "I(n) <= J(n)", "I=intervals 3/2", "J=intervals 5/2")[0] == 0
    assert qdec("prove", "F(n) = Fibonacci(n)", "F(n) = F(n-1) + F(n-2), F(0) = 0, F(1) = 1")[0] == 0


def test_a_matrix_in_two_variables(qdec):
    walks = "--matrix", "1,y;1,0", "--start", "0", "--end", "0"
    for command in ("triangle", "limit-law"):
        assert qdec(command, *walks) == qdec(command, "1/(1-x-y*x^2)")
    assert qdec("gf", *walks)[1] == "1/(1 - x - x^2*y)\n"


def test_the_name_of_a_b_file(qdec, tmp_path):
    assert "--format bfile" in qdec("series", F, "-n", "3", "-o", "b399999.txt")[2]
    assert (tmp_path / "b399999.txt").read_text() == "0, 1, 1\n"


def test_two_bare_rows_are_not_taken_to_run_across(qdec, tmp_path):
    (tmp_path / "data.csv").write_text("1,2,3,4,5,6\n7,8,9,10,11,12\n")
    assert qdec("gf", "@data.csv")[:2] == (2, "")
