from pathlib import Path

import pytest

from qdec_algebra import RationalGF
from validation.grid.__main__ import measure
from validation.grid.cells import FAR, GUESS, MANY, Cell, cells
from validation.mutation import MUTANTS, path_of
from validation.paper import all_statements, report
from validation.paper.statement import Statement


def test_the_paper():
    assert report(all_statements()) == 0


def test_a_mismatch_fails(capsys):
    assert report([Statement("wrong", RationalGF("x"), RationalGF("2x"))]) == 1
    assert report([Statement("an erratum that is none", 1, 1, erratum=True)]) == 1
    assert capsys.readouterr().out.count("MISMATCH") == 2


def test_every_public_name_is_tried_with_huge_sizes():
    sizes = pytest.importorskip("validation.sizes.__main__")
    assert sizes.unlisted_names() == []
    assert "ZeroDivisionError" in sizes.fault(lambda: 1 / 0)


def test_each_mutant_has_its_one_place():
    project = Path(__file__).parents[1]
    sources = {module: (project / path_of(module)).read_text(encoding="utf-8") for module in MUTANTS}
    assert [
        (name, old) for name in MUTANTS for old, _ in MUTANTS[name] if sources[name].count(old) != 1
    ] == []


@pytest.mark.parametrize("job", [MANY, FAR, GUESS])
def test_the_grid_compares_results(job):
    chosen = [cell for cell in cells() if cell.job == job and cell.order == 10 and cell.size < 400]
    chosen = chosen or [Cell(job, "61 bits", 10, True, 30, 10**18)]
    assert measure(chosen[0], 1, ["python-flint"]).peer == "python-flint"
