from qdec_algebra import RationalGF
from validation.paper import all_statements, report
from validation.paper.statement import Statement


def test_the_paper():
    assert report(all_statements()) == 0


def test_a_mismatch_fails(capsys):
    assert report([Statement("wrong", RationalGF("x"), RationalGF("2x"))]) == 1
    assert report([Statement("an erratum that is none", 1, 1, erratum=True)]) == 1
    assert capsys.readouterr().out.count("MISMATCH") == 2
