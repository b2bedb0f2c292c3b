import pytest

from qdec_algebra.cli.grammar import EXAMPLES, GROUPS
from qdec_algebra.cli.main import main


def run(capsys, *words):
    try:
        code = main(list(words))
    except SystemExit as stop:
        code = stop.code
    return code, *capsys.readouterr()


def test_one_screen_has_every_command(capsys):
    code, text, _ = run(capsys)
    assert code == 0 and run(capsys, "help") == run(capsys, "--help") == (0, text, "")
    assert sorted(name for names in GROUPS.values() for name in names) == sorted(EXAMPLES)
    assert len(text.splitlines()) < 36 and all(f"  {name} " in text for name in EXAMPLES)
    assert run(capsys, "help", "gf") == run(capsys, "gf", "--help")


@pytest.mark.parametrize(
    ("line", "nearest", "usage"),
    [
        ("seris words 1", "series", "usage: qdec"),
        ("series coverngs 1", "coverings", "usage: qdec series"),
        ("table intervls --q 1", "intervals", "usage: qdec table"),
        ("triangle lower-cover 1", "lower-covers", "usage: qdec triangle"),
        ("gf words 1 --fromat latex", "--format", "usage: qdec gf"),
    ],
)
def test_a_slip_gets_the_nearest_word(line, nearest, usage, capsys):
    code, _, error = run(capsys, *line.split())
    assert code == 2 and f"the nearest is {nearest}" in error and usage in error


@pytest.mark.parametrize(
    "line", ["-x/(1-x) -n3", "-n 3 -x/(1-x)", "--n=3 -- -x/(1-x)", "--sh -1 -1/(1-x) -n=3"]
)
def test_values_may_begin_with_a_minus(line, capsys):
    assert run(capsys, "series", *line.split()) == (0, "0, -1, -1\n", "")
