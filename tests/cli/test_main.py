import json
import subprocess
import sys

import pytest

from qdec_algebra.cli.main import main


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("series intervals --q 3/2 -n 10", "1, 3, 9, 22, 57, 136, 336, 811, 1966, 4721"),
        ("series words --q sqrt(2) -n 2 --format bfile", "0 1\n1 2"),
        ("term words --q 1 -n 10 --format csv", "n,a(n)\n10,144"),
        ("gf words --q 1 --format latex", r"\frac{1+x}{1-x-x^{2}}"),
        ("asymptotics words --q 1 --digits 4 --format latex", r"a_{n}\sim 1.171\cdot 1.618^{n}"),
        ("gf 1/(1-x) --compose 2x --multisection 2,1 --derivative", "8/(1 - 4*x)^2"),
        ("recurrence 1/(1-2x)", "a(n) = 2*a(n-1) for n >= 1, a(0) = 1"),
        ("closed-form 1/(1-2x)", "a(n) = 2^n for n >= 0"),
        ("partial-fractions 1/((1-x)(1-2x))", "-1/(1 - x) + 2/(1 - 2*x)"),
        ("asymptotics 1/(1-2x) --minpoly", "growth: -2 + x\nconstant 0: -1 + x"),
        ("phi --q sqrt(2) --digits 16", "1.812385095957410"),
    ],
)
def test_output(line, expected, capsys):
    assert main(line.split()) == 0
    assert capsys.readouterr().out == expected + "\n"


@pytest.mark.parametrize(
    "line",
    [
        "phi --q -1/2",
        "phi --q 1 --digits 0",
        "series words --q 1 -n -1",
        "gf 1/0",
        "gf words --q pi",
        "term 1/(1-2x) -n 1e15",
    ],
)
def test_refusal_keeps_the_old_file(line, tmp_path, capsys):
    (file := tmp_path / "old").write_text("kept")
    assert main([*line.split(), "-o", str(file)]) == 2
    assert capsys.readouterr().err.startswith("qdec: ")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["kept"]


def test_small_job_gives_json_without_sympy():
    command = [
        sys.executable,
        "-X",
        "importtime",
        "-m",
        "qdec_algebra",
        *["series", "words", "--q=1", "-n3", "--format=json"],
    ]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    assert json.loads(run.stdout)["terms"] == ["1", "2", "3"]
    assert " sympy\n" not in run.stderr


def test_guess_keeps_the_offset(tmp_path, capsys):
    (file := tmp_path / "b.txt").write_text("".join(f"{n} {2**n}\n" for n in range(1, 9)))
    assert main(["guess", str(file)]) == 0
    assert capsys.readouterr().out == "2*x/(1 - 2*x)\n"
