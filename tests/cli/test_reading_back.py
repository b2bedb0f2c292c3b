"""Each file of terms that a command writes gives its function back."""

import shlex

import pytest

from qdec_algebra.cli.main import main

SERIES_FORMATS = ["text", "latex", "json", "csv", "bfile", "sage", "pari", "maple", "mathematica"]
TABLE_FORMATS = ["text", "latex", "json", "csv"]


@pytest.fixture
def guessed(tmp_path, capsys):
    def run(line, *flags):
        assert main([*shlex.split(line), "-o", str(tmp_path / "terms")]) == 0
        code = main(["guess", str(tmp_path / "terms"), *flags])
        printed = capsys.readouterr()
        return (printed.err if code else printed.out).strip()

    return run


@pytest.mark.parametrize("form", [*SERIES_FORMATS, "latex --display --name W --variable t"])
@pytest.mark.parametrize("function", ["-x^2/(3 - x - x^2)", f"1/(1 - {10**30}*x)", "1/(1 + x^4)"])
def test_a_series(guessed, function, form):
    assert guessed(f"series '{function}' -n 12 --format {form}") == function


@pytest.mark.parametrize("form", TABLE_FORMATS)
@pytest.mark.parametrize("length", [9, 14, 400])
@pytest.mark.parametrize("q", ["2", "'sqrt(2) + 2 - sqrt(2)'"])
def test_a_table(guessed, q, length, form):
    assert guessed(f"table words --q {q} -n {length} --format {form}") == "(1 + x + x^2)/(1 - x - x^2 - x^3)"


@pytest.mark.parametrize("form", TABLE_FORMATS)
@pytest.mark.parametrize("what", ["words --q 1 2", "words ones --q 1"])
def test_a_table_of_several_sequences_is_not_taken_for_one(guessed, what, form):
    message = guessed(f"table {what} -n 9 --format {form}")
    assert "several sequences" in message or "name one with --column" in message


@pytest.mark.parametrize("form", [*TABLE_FORMATS, "flat", "bfile"])
@pytest.mark.parametrize("rows", [6, 22])
def test_a_triangle(guessed, rows, form):
    assert guessed(f"triangle 1/(1-x-2x*y) -n {rows} --format {form}", "--triangle") == "1/(1 - x - 2*x*y)"


@pytest.mark.parametrize("form", ["json", "latex --name F"])
def test_a_modulus_in_the_file_is_used(guessed, form):
    line = f"series x/(1-x-x^2) -n 30 --mod 101 --format {form}"
    assert guessed(line) == "x/(1 - x - x^2)"
    assert "residues modulo 101" in guessed(line, "--mod", "7")


def test_other_json_is_refused(guessed):
    assert "JSON of the type 'gf'" in guessed("gf words 1 --format json")


def test_an_order_term_that_is_a_factor_ends_no_series(tmp_path):
    (tmp_path / "series").write_text("1 + x + x^2 + x^3 + x^4 + x^5 + x^6*O(x^6)")
    assert main(["guess", str(tmp_path / "series")]) == 2


@pytest.mark.parametrize("title", ["", "sep=,\n", "Words, by length\n\n"])
def test_the_heads_may_follow_a_title_and_stand_in_any_order(title, tmp_path, capsys):
    (tmp_path / "table").write_text(title + "a(5),a(4),q,a(3),a(2),a(1)\n32,16,7,8,4,2\n")
    assert main(["guess", str(tmp_path / "table")]) == 0
    assert capsys.readouterr().out == "2*x/(1 - 2*x)\n"
