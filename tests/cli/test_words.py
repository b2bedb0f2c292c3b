"""The commands that print words."""

import io

import pytest

from qdec_algebra import QDecreasing
from qdec_algebra.cli.main import main


def printed(line, capsys):
    assert main(line.split()) == 0
    return capsys.readouterr().out


@pytest.mark.parametrize(("q", "distance"), [("1", 1), ("3/2+", 2), ("e", 3)])
def test_gray_codes(q, distance, capsys):
    words = printed(f"list {q} -n 8 --distance {distance}", capsys).split()
    assert words == list(QDecreasing(q).lattice(8).gray_code(distance))


def test_the_bijection_in_a_pipe(capsys, monkeypatch):
    def through(text, flags):
        data = text.replace("\n", "\r\n").encode("utf-8-sig")
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
        return printed(f"bijection --q 3/2 {flags}", capsys)

    words = printed("list 3/2 -n 7", capsys)
    images = through(words, "")
    assert printed("forbidden-factors 3/2", capsys) == "111\n11011\n"
    assert "111" not in images and "11011" not in images and through(images, "--inverse") == words


@pytest.mark.parametrize(
    ("line", "remedy"),
    [
        ("list 3/2 -n 7 --distance 1", "proves that there is none; use --distance 2"),
        ("list 1 -n 7 --distance 2 --order lexicographic", "leave out --order"),
        ("list 1 -n 7 --distance 2 --only irreducibles", "--distance"),
        ("forbidden-factors pi", "give --max-length"),
        ("bijection 0111 --q 3/2 --inverse", "qdec forbidden-factors"),
    ],
)
def test_refusals(line, remedy, capsys):
    assert main(line.split()) == 2 and remedy in capsys.readouterr().err
