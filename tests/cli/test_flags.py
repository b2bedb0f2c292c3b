"""Each flag acts or warns, and the output suits every machine."""

import errno
import io
import os
import re
import subprocess
import sys

import pytest

from qdec_algebra.cli.main import main


def run(line, capsys):
    assert main(line.split()) == 0
    return capsys.readouterr()


@pytest.mark.parametrize(
    ("line", "start"),
    [
        ("recurrence words 1 --name W", "W(n) = W(n-1) + W(n-2) for n >= 2, W(0) = 1"),
        ("recurrence words --format latex 1 --name W", "W_{n}=W_{n-1}+"),
        ("closed-form 1/(1-2x) --name alpha --format latex", r"\alpha_{n}=2^{n}"),
        ("asymptotics words 1 --expansion --name W --format latex", r"\bigl|W_{n}-"),
        ("asymptotics words 1 --name W", "W(n) ~ "),
        ("gf words 1 --name W --variable t --format latex", r"W(t)=\frac{1+t}"),
        ("term words 1 -n 10 --name W --format latex", "W_{10}=144"),
        ("limit-law ones 1 --name Y --format latex", r"\operatorname{E}[Y_{n}]"),
        ("series words 1 --width 20 --format latex", r"\begin{aligned}"),
        ("prove W(n)>0 W=words --q 1 --format json", '{"version"'),
        ("prove n>=0 --part argument --display", "Let $d(n)$ be"),
        ("prove P(n)>=0 --format text P=x", "P(n) >= 0 holds"),
        ("table phi words --q 1 --digits 3", "q   phi  words growth  words power  words constant\n1  1.62"),
        ("table words,ones --q 1 -n 1 --format latex", "\\begin{tabular}{lrr}\n$q$ & $W_{0}$ & $U_{0}$"),
        (
            "table phi intervals --q 1 --digits 3 --format latex",
            "\\begin{tabular}{lllll}\n$q$ & $\\Phi(q)$ & $\\gamma_{I}$",
        ),
    ],
)
def test_flags_that_act(line, start, capsys):
    out, err = run(line, capsys)
    assert out.startswith(start) and not err


@pytest.mark.parametrize(
    "line",
    [
        "recurrence words 1 --format latex --variable w",
        "gf words 1 --width 30",
        "gf words 1 --format json --compact",
        "gf words 1 --format latex --lhs F --name W",
        "series words 1 --format csv --display",
        "term words 1 -n 5 --digits 30",
        "table words --q 1 -n 3 --digits 30",
        "closed-form words 1 --format latex --real",
    ],
)
def test_a_flag_without_effect_warns(line, capsys):
    flag = [word for word in line.split() if word.startswith("--")][-1]
    assert run(line, capsys).err.startswith(f"qdec: warning: {flag} has no effect")


@pytest.mark.parametrize(
    "line", ["gf words 1 --q 2", "gf 1/(1-x) 2", "recurrence words 1 --name n", "table phi --q 1 -n 3"]
)
def test_refusals(line):
    assert main(line.split()) == 2


def test_a_maple_file_ends_its_statement(tmp_path):
    for command in ("gf", "series"):
        assert main([command, "words", "1", "-o", str(file := tmp_path / "f.mpl")]) == 0
        assert file.read_text().endswith(");\n")


def test_redirected_output_is_utf8_with_plain_line_ends(monkeypatch):
    raw = io.BytesIO()
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(raw, encoding="cp1252", newline="\r\n"))
    assert main(["table", "words", "--q", "π", "-n", "1"]) == 0
    assert raw.getvalue().decode() == "q  a(0)\nπ     1\n"


@pytest.mark.parametrize(("code", "status"), [(errno.EINVAL, 0), (errno.EPIPE, 0), (errno.ENOSPC, 2)])
def test_a_closed_pipe_is_no_full_disk(code, status, monkeypatch, tmp_path):
    class Failing(io.StringIO):
        def write(self, text):
            raise OSError(code, os.strerror(code))

        def fileno(self):
            return file.fileno()

    with open(tmp_path / "out", "w") as file:
        monkeypatch.setattr(sys, "stdout", Failing())
        assert main(["phi", "1"]) == status


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("lim", "limit-law"),
        ("series cov", "coverings"),
        ("triangle lower-c", "lower-covers"),
        ("guess b0", "b000045.txt"),
        ("series words 1 -o b0", "b000045.txt"),
    ],
)
def test_shell_completion(typed, offered, program, capsys, tmp_path):
    (tmp_path / "b000045.txt").touch()
    with pytest.raises(SystemExit):
        main(["--completion", "bash"])
    script = capsys.readouterr().out + (
        f"COMP_WORDS=(qdec {typed}); COMP_CWORD={len(typed.split())}; _shtab_qdec\n"
        'echo "${COMPREPLY[@]}"; complete -p qdec'
    )
    reply, rule = subprocess.check_output(
        [program("bash")], input=script, cwd=tmp_path, text=True
    ).splitlines()
    assert reply == offered and "-o default" in rule


@pytest.mark.parametrize("shell", ["zsh", "tcsh"])
def test_other_shells_know_the_counts(shell, capsys):
    with pytest.raises(SystemExit):
        main(["--completion", shell])
    assert "meet-irreducibles" in capsys.readouterr().out


def test_a_guess_modulo_a_prime(capsys):
    line = "guess 1,1,2,3,5,1,6,0,6,6 --mod 7"
    assert run(line, capsys).out == "1/(1 - x - x^2)\n"
    assert '"mod": "7"' in run(f"{line} --format json", capsys).out
    assert run(f"{line} --format latex", capsys).out.startswith(r"\frac")
    for flags, cause in (("--format latex --name F", "congruent"), ("--triangle", "exact entries")):
        assert main(f"{line} {flags}".split()) != 0
        assert cause in capsys.readouterr().err


@pytest.mark.parametrize("style", ["text", "latex"])
@pytest.mark.parametrize(
    ("line", "names"),
    [
        ("asymptotics 1/(1-x+2x^2) --expansion", "c g t p gamma theta"),
        ("asymptotics 1/(1-x+2x^2)", "c g t p gamma theta"),
        ("asymptotics 1/(1-2x^2)", "c g gamma"),
        ("closed-form 1/((1-x-x^3)(1-x^5))", "r c P x alpha"),
        ("closed-form 1/(1-x-x^2-x^3) --rounded", "r c"),
        ("limit-law 1/(1-x-x^2y) --format latex", "mu sigma tau"),
    ],
)
def test_no_letter_of_ours_is_the_users(line, names, style, capsys):
    """A name stands just as often as one that we never choose."""

    def occurrences(name):
        out = run(f"{line} --name {name}" + ("" if "--format" in line else f" --format {style}"), capsys).out
        return len(re.findall(rf"(?<![a-zA-Z]){name}(?![a-zA-Z])", out))

    assert {occurrences(name) for name in names.split()} == {occurrences("Z")}


@pytest.mark.parametrize(
    ("repeated", "once"),
    [
        ("series -n 6 --avoiding 11 --avoiding 000", "series -n 6 --avoiding 11,000"),
        ("triangle --occurrences 11 --occurrences 010", "triangle --occurrences 11,010"),
        ("gf --system A=1+x*B --system B=x*A", "gf --system A=1+x*B,B=x*A"),
        ("table words -n 4 --q 1 2 -q 3", "table words -n 4 --q 1 2 3"),
    ],
)
def test_a_repeated_list_adds_up(repeated, once, capsys):
    assert run(repeated, capsys) == (run(once, capsys).out, "")


@pytest.mark.parametrize(
    ("line", "flag"),
    [
        ("series words -n 3 --q 2 -q 1", "-q"),
        ("series words 1 -n 20 --n 3", "--n"),
        ("series words 1 -n 3 --mod 2 --mod 7", "--mod"),
        ("series words 1 -n 3 --format csv --format text", "--format"),
    ],
)
def test_any_other_repeated_flag_warns(line, flag, capsys):
    printed = run(line, capsys)
    assert printed.out == "1, 2, 3\n"
    assert f"warning: {flag} is given more than once" in printed.err
