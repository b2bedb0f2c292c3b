"""An error at the command line names a command or a flag."""

import ast
import re
import shlex
from pathlib import Path

import pytest

import qdec_algebra
from qdec_algebra import limits
from qdec_algebra.cli.main import main
from qdec_algebra.cli.wording import REMEDIES


@pytest.mark.parametrize(
    ("line", "remedy"),
    [
        ("series 1/(1-x-y)", "qdec triangle"),
        ("series 'a(n) = a(n-1) + b(n-1), a(0) = 1'", "qdec solve"),
        ("series 'a(n) = t^n'", "qdec triangle"),
        ("triangle 1/(1-z-t)", "--variables"),
        ("triangle 1/(1-x-y)", "qdec gf --triangle"),
        ("limit-law 1/(1-x^2*y)", "qdec triangle"),
        ("closed-form 1/(2-x) --rounded", "--rounded"),
        ("gf intervals 1001/1000", "--limit CLOSED_FORM_DEGREE=N"),
        ("hasse 1 -n 30", "--limit HASSE_WORDS=N"),
        ("gf multichains(99) 1", "--limit CHAIN_LENGTH=N"),
        ("gf words 1 --limit SIZE=3", "NESTING"),
        ("gf words 1 --limit NESTING", "at least 1"),
    ],
)
def test_the_remedy(line, remedy, capsys):
    assert main(shlex.split(line)) == 2
    message = capsys.readouterr().err
    assert remedy in message and not re.search(r"GF|qdec_algebra|\(\)", message)


def test_each_replaced_remedy_is_still_given():
    paths = [path for path in Path(qdec_algebra.__file__).parent.rglob("*.py") if path.name != "wording.py"]
    nodes = [node for path in paths for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))]
    texts = "\n".join(node.value for node in nodes if isinstance(getattr(node, "value", None), str))
    assert [remedy for remedy in REMEDIES if remedy not in texts] == []


def test_a_limit_holds_for_one_run(capsys):
    before = limits.sizes()
    assert main(["gf", "intervals", "3/2", "--limit", "CLOSED_FORM_DEGREE=5"]) == 2
    assert (
        main(["table", "meet-irreducibles", "-q", "20", "5", "--jobs", "2", "--limit", "MEET_STATES=8"]) == 1
    )
    assert limits.sizes() == before
