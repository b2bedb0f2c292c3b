"""The commands and the figures in the manual. pytest runs its Python examples as doctests."""

import json
import re
import shlex
from pathlib import Path

import pytest

import qdec_algebra
from qdec_algebra import limits
from qdec_algebra.cli.grammar import EXAMPLES
from qdec_algebra.cli.main import main
from qdec_algebra.words.counts.formulas import BLOCKS, COUNTS

PROJECT = Path(__file__).parents[1]
PAGES = {
    path: path.read_text(encoding="utf-8")
    for path in [PROJECT / "README.md", *sorted(PROJECT.glob("docs/**/*.md"))]
}
CELLS = json.loads((PROJECT / "docs/tutorial.ipynb").read_text(encoding="utf-8"))["cells"]
MANUAL = "\n".join([*PAGES.values(), *("".join(cell["source"]) for cell in CELLS)])


@pytest.mark.parametrize(
    ("line", "printed"),
    re.findall(r"^\$ (?:\.venv/bin/)?qdec (.*)\n((?:[^$`\n].*\n)*)", MANUAL, re.MULTILINE),
)
def test_commands_print_what_the_manual_shows(line, printed, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(shlex.split(line)) == 0
    assert capsys.readouterr().out == printed
    assert printed or next(tmp_path.iterdir()).stat().st_size


def test_the_first_command_of_the_readme(capsys):
    assert main(shlex.split(re.search(r"\.venv/bin/qdec (.*)", MANUAL)[1])) == 0
    assert "Meet-irreducibles" in capsys.readouterr().out


@pytest.mark.parametrize("name", EXAMPLES)
def test_examples_in_the_help(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("b000045.txt").write_text("0 0\n1 1\n2 1\n3 2\n4 3\n5 5\n6 8\n7 13\n")
    assert main([name, *shlex.split(EXAMPLES[name])]) == 0


def test_the_table_of_limits_is_current():
    stated = {
        name: int(value.replace(",", ""))
        for name, value in re.findall(r"^\| `([A-Z_]+)` \| ([\d,]+) \|", MANUAL, re.MULTILINE)
    }
    assert stated == {
        name: value for name, value in vars(limits).items() if name.isupper() and name[0] != "_"
    }


def test_the_reference_has_every_name():
    assert [name for name in qdec_algebra.__all__ if name not in PAGES[PROJECT / "docs/reference.md"]] == []


def test_links_lead_somewhere():
    links = [
        (path.parent / link)
        for path, text in PAGES.items()
        for link in re.findall(r'(?:\]\(|src=")([\w./-]+\.\w+)', text)
    ]
    assert links and [link for link in links if not link.exists()] == []


def test_every_caret_in_a_command_is_quoted():
    lines = [*re.findall(r"^\$ .*", MANUAL, re.MULTILINE), *EXAMPLES.values()]
    assert [line for line in lines if "^" in re.sub(r'"[^"]*"', "", line)] == []


def test_the_citation_has_the_version():
    assert f"\nversion: {qdec_algebra.__version__}\n" in (PROJECT / "CITATION.cff").read_text(
        encoding="utf-8"
    )


def test_every_count_is_in_the_list_of_the_command():
    assert [name for name in (*COUNTS, *BLOCKS) if name not in PAGES[PROJECT / "docs/command.md"]] == []
