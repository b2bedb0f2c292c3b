import pytest

from qdec_algebra import BivariateGF, QDecreasing, phi
from qdec_algebra.cli.main import main

WORDS = QDecreasing("5/2").words
TILINGS = BivariateGF("1/(1-x-y*x^2)")
RESULTS = [
    *(WORDS, WORDS.gf(), WORDS.series(40), WORDS[300], WORDS.recurrence(), WORDS.closed_form()),
    *(WORDS.asymptotics(), WORDS.expansion(), phi(2), TILINGS, TILINGS.recurrence(), TILINGS.limit_law()),
]


@pytest.mark.parametrize("mark", ".,")
@pytest.mark.parametrize("result", RESULTS, ids=lambda result: type(result).__name__)
def test_the_mark_ends_the_last_line(result, mark):
    plain = result.latex(display=True)
    end = len(plain.removesuffix(r"\]").removesuffix("\n\\end{aligned}"))
    assert result.latex(display=mark) == plain[:end] + mark + plain[end:]


def test_several_displays_make_one_sentence(capsys):
    assert main(["solve", "A = 1 + x A + x B, B = x A", "--punctuation", "."]) == 0
    printed = capsys.readouterr()
    assert [line[-3:] for line in printed.out.splitlines()] == [r",\]", r".\]"] and not printed.err
