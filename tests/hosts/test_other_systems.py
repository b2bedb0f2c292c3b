import subprocess

import pytest
import sympy
from sympy.parsing.mathematica import parse_mathematica

from qdec_algebra import QDecreasing
from qdec_algebra.cli.main import main


def printed(line, capsys):
    assert main(line.split()) == 0
    return capsys.readouterr().out.strip()


@pytest.mark.parametrize("what", ["intervals --q 3/2", "intervals --q 22/7", "(3-x)/(2-x)^2"])
def test_gp_reads_the_text(what, program, capsys):
    f, s = (printed(f"{command} {what} --format pari", capsys) for command in ("gf", "series -n 300"))
    script = f"f={f};\ns={s};\nprint(f+O(x^300)==s && serprec(s,x)==300);print(polcoef(s,299))\n"
    out = subprocess.check_output([program("gp"), "-q", "-f"], input=script, text=True).split()
    assert out == ["1", printed(f"term {what} -n 299", capsys)]


@pytest.mark.parametrize("system", ["maple", "mathematica"])
def test_another_parser_reads_the_same_function(system):
    f = QDecreasing("5/2").coverings.gf()
    parse = parse_mathematica if system == "mathematica" else sympy.sympify  # Maple's infix is SymPy's
    assert parse(f.text(system)).subs("x", sympy.Rational(1, 7)) == f.evaluate("1/7")


def test_series_for_maple_and_mathematica(capsys):
    assert (
        printed("series 1/(2-x) -n 2 --format mathematica", capsys) == "SeriesData[x, 0, {1/2, 1/4}, 0, 2, 1]"
    )
    assert "FromCoefficientList([1/2, 1/4], x) + O(x^2)" in printed(
        "series 1/(2-x) -n 2 --format maple", capsys
    )


@pytest.mark.parametrize("script", ["\\r s.gp\nf=%;", 'read("s.gp");\nf=read("s.gp");'])
def test_a_long_series_fits_gp(script, program, tmp_path, capsys):
    line = "series intervals -q 3/2 -n 10000 --format pari"
    assert main([*line.split(), "-o", str(tmp_path / "s.gp")]) == 0
    script += "\nprint();print(polcoef(f,9999))\n"
    out = subprocess.check_output([program("gp"), "-q", "-f"], input=script, text=True, cwd=tmp_path)
    assert out.split()[-1] == str(QDecreasing("3/2").intervals[9999])
    assert main(line.split()) == 0
    piped = capsys.readouterr()
    assert piped.out.startswith("Polrev") and "parisizemax" in piped.err


def test_mathics_runs_the_mathematica_output(program, capsys):
    rule, f, s = (
        printed(f"{command} intervals 3/2 --format mathematica", capsys)
        for command in ("recurrence", "gf", "series -n 6")
    )
    code = f"Print[Last[{rule}]]; Print[InputForm[({f}) /. x -> 1/7]]; Print[Normal[{s}] /. x -> 1]"
    out = subprocess.check_output([program("mathics"), "--quiet", "--no-readline", "-c", code], text=True)
    count = QDecreasing("3/2").intervals
    last = 2 * count.recurrence().start - 1
    assert out.replace(" ", "").split()[:3] == [
        str(count[last]),
        str(count.evaluate("1/7")),
        str(sum(count[:6])),
    ]
