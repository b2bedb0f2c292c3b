import json
import os
import subprocess
import sys

import pytest

from qdec_algebra import RationalGF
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
        ("triangle ones 1 -n 3", "n\\k  0  1  2\n  0  1\n  1  1  1\n  2  1  1  1"),
        ("triangle factors --q 1 -n 4 --format flat", "1, 2, 3, 4, 1"),
        ("triangle x/(1-x*y)+1/(1-x^2*y^2) -n 4 --format flat", "1, 1, 0, 0, 1, 1, 0, 0, 1, 0"),
        ("triangle --occurrences 1 -n 2 --format bfile", "0 1\n1 1\n2 1"),
        ("triangle 1/(1-z*t) --variables z,t -n 2 --format csv", "n,0,1\n0,1,0\n1,0,1"),
        (
            "limit-law 1/(1-x-x*y) --digits 2 --format csv",
            "quantity,value\nmean_rate,0.50\nmean_offset,0\nvariance_rate,0.25\nvariance_offset,0",
        ),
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
        "triangle 1/(1-x-y)",
        "triangle ones",
        "triangle ones 1 --variables z,t",
        "triangle x*y --q 1",
        "limit-law words 1",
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


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("series words -q 1 --n 4", "1, 2, 3, 5"),
        ("series 1/(1-x)", ", ".join("1" * 20)),
        ("phi 3/2 --digits 5", "1.8124"),
        ("guess 1,1,2,3,5,8,13", "1/(1 - x - x^2)"),
        ("guess 1 1 2 3 5 8 13 --offset 1", "x/(1 - x - x^2)"),
        ("gf words -q 1 --display --lhs W(x)", r"\[W(x)=\frac{1+x}{1-x-x^{2}}\]"),
        ("gf 1/((1-x)(1-x^2)(1-x^5)) --compact", "1/((1 - x)*(1 - x^2)*(1 - x^5))"),
        ("term a(n)=n*(n+1)/2 -n 100", "5050"),
        ("term words -q 1 -n 1000 --approximate --digits 5", "1.1380e+209 (210 digits)"),
        ("series x/(1-x-x^2) -n 3 --offset 5 --format bfile", "5 5\n6 8\n7 13"),
        (
            "series x/(1-x)^2 -n 2 --offset 10^9 --format bfile",
            "1000000000 1000000000\n1000000001 1000000001",
        ),
        ("recurrence x/(1-2x-x^2) --format signature", "(2,1)"),
        ("period x/(1-x-x^2) --mod 10", "period 60 from n = 0"),
        ("series --avoiding 111 -n 6", "1, 2, 4, 7, 13, 24"),
        ("series --avoiding aa,bb,cc --alphabet abc -n 4", "1, 3, 6, 12"),
        ("gf --matrix 1,1;1,0 --start 0 --end 1", "x/(1 - x - x^2)"),
        ("series x/(1-x-x^2) --shift 3 --partial-sums -n 3", "2, 5, 10"),
        ("series multichains(3) -q 3/2 -n 5", "1, 4, 16, 50, 164"),
        ("series linear-intervals -q 3/2 -n 5", "1, 3, 8, 18, 40"),
        ("bit-frequency 2 --digits 9", "0.381580078"),
        ("list -q 1 -n 3", "000\n001\n100\n110\n111"),
        ("list -q 1 -n 3 --order gray", "000\n001\n110\n111\n100"),
        ("list -q 1 -n 3 --only join-irreducibles", "001\n100\n110"),
        (
            "asymptotics words -q 1 --expansion --digits 4",
            "|a(n) - c * g^n| <= 0.18 * 0.62^n for n >= 0, where c ~ 1.171, g ~ 1.618",
        ),
    ],
)
def test_usual_habits(line, expected, capsys):
    assert main(line.split()) == 0
    assert capsys.readouterr().out == expected + "\n"


@pytest.mark.parametrize(
    ("line", "ending", "start"),
    [
        ("gf words -q 1", "tex", r"\frac"),
        ("gf words -q 1 --format text", "tex", "(1 + x)"),
        ("table words -q 1 2", "tex", r"\begin{tabular}"),
        ("table words -q 1 2", "csv", "q,growth"),
        ("series words -q 1", "JSON", '{"version"'),
        ("series words -q 1", "gp", "Polrev"),
        ("series words -q 1", "txt", "1, 2, 3"),
    ],
)
def test_the_ending_chooses_the_format(line, ending, start, tmp_path):
    assert main([*line.split(), "-o", str(file := tmp_path / f"a.{ending}")]) == 0
    assert file.read_text().startswith(start)


@pytest.mark.parametrize(
    "line", ["report 1 --all", "gf intervals -q 3/2", "table words -q 1 2", "letters 5/2"]
)
def test_a_pdf_is_a_pdf(line, program, tmp_path):
    program("pdflatex")
    assert main([*line.split(), "-o", str(file := tmp_path / "a.pdf")]) == 0
    assert file.read_bytes().startswith(b"%PDF")


def test_a_pdf_names_the_missing_program(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("PATH", "")
    (file := tmp_path / "old.pdf").write_text("kept")
    assert main(["report", "1", "-o", str(file)]) == 2
    assert "pdflatex" in capsys.readouterr().err and file.read_text() == "kept"


@pytest.mark.parametrize(
    ("line", "warning"),
    [
        ("1/(2-x) -n 3", "a fraction"),
        ("1/(1-10x) -n 1001", "a(1000) has over 1,000"),
        ("1/(1-10x) -n 1000", ""),
    ],
)
def test_what_the_oeis_does_not_take(line, warning, capsys):
    assert main(["series", *line.split(), "--format", "bfile"]) == 0
    message = capsys.readouterr().err
    assert warning in message and message.count("warning") == bool(warning)


def test_the_mathematica_recurrence_reads_back(capsys):
    assert main(["recurrence", "(1+x^4)/(1-2x-x^2)", "--format", "mathematica"]) == 0
    assert RationalGF(capsys.readouterr().out) == RationalGF("(1+x^4)/(1-2x-x^2)")


def test_the_version_names_the_kernel(each_kernel, capsys):
    with pytest.raises(SystemExit):
        main(["--version"])
    assert ("iterators" in capsys.readouterr().out) == (os.environ["QDEC_KERNEL"] == "python")


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("series --avoiding ++ --alphabet -+ -n 4", "1, 2, 3, 5"),
        ("series --avoiding -- --alphabet=-+ -n 4", "1, 2, 3, 5"),
        ("series --avoiding --+,-n --alphabet -n+ -n 3", "1, 3, 8"),
        ("series --avoiding aa --alphabet a,b -n 4", "1, 2, 3, 5"),
        ("series -1/(1-x) --shift -1 --hadamard -1/(1+x) -n 3", "0, -1, 1"),
        ("guess -1 -2 -4 -8 -16 -32", "-1/(1 - 2*x)"),
    ],
)
def test_a_value_may_start_with_a_minus(line, expected, capsys):
    assert main(line.split()) == 0
    assert capsys.readouterr().out == expected + "\n"


def test_a_file_may_start_with_a_minus(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["phi", "1", "-o", "-a.txt"]) == 0
    assert [path.name for path in tmp_path.iterdir()] == ["-a.txt"]


@pytest.mark.parametrize(("row", "column"), [("{0} {1}", "2"), ("{0},7,{1}", "3")])
def test_a_column_keeps_the_offset(row, column, tmp_path, capsys):
    (file := tmp_path / "b.txt").write_text("\n".join(row.format(n, 2**n) for n in range(3, 12)))
    assert main(["guess", str(file), "--column", column]) == 0
    assert capsys.readouterr().out == "8*x^3/(1 - 2*x)\n"


def test_json_names_the_operations(capsys):
    main(["series", "words", "-q", "1", "--multisection", "2,1", "--partial-sums", "--format", "json"])
    assert json.loads(capsys.readouterr().out)["what"] == "words --multisection 2,1 --partial-sums"


@pytest.mark.skipif(sys.platform == "win32", reason="there is no /dev/stdout")
@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1"])
def test_a_log_behind_standard_output_is_kept(name, tmp_path):
    (log := tmp_path / "log").write_text("kept\n")
    with log.open("a") as out:
        subprocess.run([sys.executable, "-m", "qdec_algebra", "phi", "1", "-o", name], stdout=out, check=True)
    assert log.read_text() == "kept\n1.61803398874989\n"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("series 1/(1-10x) -n 10^9 -o terms", "e+17 bytes, and its disk"),
        ("list 1 -n 100 -o words", "its disk"),
        ("series coverings --q e -n 400000000", "memory"),
    ],
)
def test_what_cannot_fit_is_refused_before_it_is_begun(line, cause, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(line.split()) == 2
    out, error = capsys.readouterr()
    assert cause in error and not out and not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (["series", "--regex", "(0|10)*1?", "-n", "5"], "1, 2, 3, 5, 8"),
        (["gf", "--system", "A = 1 + xA + xB, B = xA", "--unknown", "B"], "x/(1 - x - x^2)"),
        (["solve", "A = 1 + xB, B = xA"], "A = 1/((1 - x)*(1 + x))\nB = x/((1 - x)*(1 + x))"),
        (["solve", "S1 = 1 + xS1", "--format", "latex"], r"S_{1}(x)=\frac{1}{1-x}"),
    ],
)
def test_systems_and_languages(words, expected, capsys):
    assert main(words) == 0
    assert capsys.readouterr().out == expected + "\n"


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("1/(1-x)", ""),
        ("a(n) = 2^n", "read as 1/(1 - 2*x), whose terms"),
        ("288n - 1", "begin with 'a(n) ='"),
    ],
)
def test_a_terminal_is_told_how_the_text_was_read(text, note, monkeypatch, capsys):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert main(["series", text, "-n", "2"]) == 0
    error = capsys.readouterr().err
    assert note in error and bool(error) == bool(note)
