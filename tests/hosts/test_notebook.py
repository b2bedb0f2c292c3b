from pathlib import Path

import nbformat
import pytest
import samples
from IPython.core.formatters import DisplayFormatter
from nbclient import NotebookClient

from qdec_algebra import Count, QDecreasing, RationalGF, phi

TUTORIAL = Path(__file__).parents[2] / "docs" / "tutorial.ipynb"


def results(notebook):
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    return [output.get("text") or (sorted(output.data), output.data.get("text/latex")) for output in outputs]


@pytest.mark.filterwarnings("ignore:Proactor event loop")  # ZeroMQ says this on Windows, and goes on
def test_tutorial_gives_the_stored_results(tmp_path):
    stored, run = nbformat.read(TUTORIAL, 4), nbformat.read(TUTORIAL, 4)
    NotebookClient(run, timeout=600, resources={"metadata": {"path": tmp_path}}).execute()
    assert results(run) == results(stored) != []


def test_every_type_is_typeset(pdflatex):
    shown = {name: DisplayFormatter().format(value)[0] for name, value in samples.everything().items()}
    assert all({"text/latex", "text/html", "image/svg+xml"} & set(forms) for forms in shown.values())
    page = r"\setlength{\hsize}{200cm}"
    assert pdflatex(page + "\n\n".join(forms.get("text/latex", "") for forms in shown.values()))


def test_huge_values_are_abridged():
    f = QDecreasing("22/7").intervals.gf()
    wide = RationalGF("1/(1-x-x^70)").closed_form()
    for value in (
        f,
        f.series(5000),
        f[10**5],
        f.recurrence(),
        wide,
        phi(1, 10**4),
        RationalGF("1/(1-2x^500)").asymptotics(),
    ):
        assert len(value._repr_latex_()) < 1500
    assert all(len(repr(value)) < 1500 for value in (f, f.series(5000), f.recurrence(), wide))


@pytest.mark.parametrize("q", ["355/113", "1e9", "1e-9", "pi"])
def test_showing_makes_no_large_closed_form(q, monkeypatch):
    degrees, gf = [], Count.gf
    monkeypatch.setattr(Count, "gf", lambda count: degrees.append(gf(count).denom().degree()) or gf(count))
    family = QDecreasing(q)
    for value in (family, family.intervals, family.meet_irreducibles, family.lattice(10**12)):
        assert value._repr_latex_().startswith("$")
    assert max(degrees, default=0) < 10
