"""Files of factors and of equations, as people save them."""

import pytest

from qdec_algebra.cli.main import main


@pytest.fixture
def answer(tmp_path, capsys):
    def run(line, text):
        (tmp_path / "file").write_text(text)
        code = main([*line.split(), f"@{tmp_path / 'file'}"])
        printed = capsys.readouterr()
        return code, (printed.out or printed.err).strip()

    return run


@pytest.mark.parametrize("text", ["11\n010", "# factors\n11 # a run\n010\n", '"11","010"\r\n', "'11'; '010'"])
def test_factors(answer, text):
    assert answer("series -n 5 --avoiding", text) == (0, "1, 2, 3, 4, 4")


def test_a_letter_is_no_mark(answer):
    assert answer("series -n 4 --alphabet #a --avoiding", "##") == (0, "1, 2, 3, 5")


@pytest.mark.parametrize("text", ["# paths\nA = 1 + x B # start\nB = x A", '"A = 1 + x B"\n"B = x A"\n'])
def test_equations(answer, text):
    assert answer("series -n 4 --system", text) == (0, "1, 0, 1, 0")


@pytest.mark.parametrize("text", ["", "\n", "# none yet\n", ",,\n"])
@pytest.mark.parametrize("line", ["series --avoiding", "triangle --occurrences", "solve"])
def test_an_empty_file_is_refused(answer, line, text):
    code, message = answer(line, text)
    assert code == 2 and "holds no" in message


@pytest.mark.parametrize(
    ("text", "warns"), [("1,2\n2,1\n", True), ("1 2\n", True), ("1\n2\n", False), ("12,21", False)]
)
def test_a_row_of_single_letters_may_be_one_factor(text, warns, tmp_path, capsys):
    (tmp_path / "file").write_text(text)
    assert main(["series", "--alphabet", "123", "--avoiding", f"@{tmp_path / 'file'}"]) == 0
    assert ("write it as '12'" in capsys.readouterr().err) == warns
