import pytest

from qdec_algebra import RationalGF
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
