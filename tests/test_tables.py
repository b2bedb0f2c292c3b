import csv
import io
import json
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from fractions import Fraction
from multiprocessing import get_context

import pytest
import sympy
from distributed import Client, LocalCluster

from qdec_algebra import InputError, LimitError, QDecreasing, Table
from qdec_algebra.cli.main import main

VALUES = [1, "3/2+", -1, sympy.sqrt(2), "sin(1)^2+cos(1)^2", Fraction(3, 2)]
GROWTH = ["1.978066813259474", "2.439915447318168", None, "2.375856566231461", None, "2.376001513435352"]
HOSTILE = ["=1+1", r"\input{x}$%#_^~&", "<b>x</b>", "é√\n"]


def growth(executor):
    rows = Table("intervals", VALUES, digits=16, executor=executor).rows
    assert all(bool(row.error) != bool(row.values) for row in rows)
    return [None if row.error else str(row.values[0]) for row in rows]


def test_a_bad_q_costs_its_own_row_alone():
    with ThreadPoolExecutor(3) as threads, ProcessPoolExecutor(2, get_context("spawn")) as processes:
        assert growth(None) == growth(threads) == growth(processes) == GROWTH
        rows = Table("words", [lambda: 1, 1], 3, executor=processes).rows
        assert rows[0].error and rows[1].values == (1, 2, 3)


def test_dask():
    options = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "n_workers": 2,
        "threads_per_worker": 2,
    }
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        assert growth(client.get_executor()) == GROWTH


def test_formats_agree_and_text_stays_text():
    found = Table("words", [1, *HOSTILE], 100)
    fibonacci = "573147844013817084101"
    rows = list(csv.reader(io.StringIO(found.csv())))
    assert (
        rows[1][100]
        == json.loads(found.json())["rows"][0]["values"][99]
        == found.text().splitlines()[1].split()[-1]
        == fibonacci
    )
    assert rows[2][0] == "'=1+1" and len(set(map(len, rows))) == 1
    assert "<b>" not in found._repr_html_()
    assert len(repr(found)) < 2000


def test_latex_fits_the_page(pdflatex):
    tables = [
        Table("words", ["pi/4", "3/2+", *HOSTILE], 40),
        Table("coverings", "1:3:1/25"),
        Table("words", "e,1", digits=200),
    ]
    assert r"\input{x}" in pdflatex("\n\n".join(found.latex() for found in tables), "amsmath")


@pytest.mark.parametrize(
    ("q", "error"), [("", InputError), ("2:1", InputError), ("1:2:0", InputError), ("0:1:1e-12", LimitError)]
)
def test_bad_range(q, error):
    with pytest.raises(error):
        Table("words", q)


def test_command_with_jobs(capsys):
    assert main(["table", "words", "--q", "0:1", "1/0", "-n", "3", "--jobs", "2", "--format", "csv"]) == 1
    assert capsys.readouterr().out.splitlines()[:3] == ["q,a(0),a(1),a(2),error", "0,1,2,3,", "1,1,2,3,"]


def test_wide_terms_run_down_the_page(pdflatex):
    source = Table("words, coverings, intervals", "3/2, sqrt(2), -1", 14).latex()
    assert source.count(r"\begin{tabular}") == 1 and "multicolumn" in source and pdflatex(source)
    families = QDecreasing("3/2"), QDecreasing("sqrt(2)")
    terms = [count[13] for family in families for count in (family.words, family.coverings, family.intervals)]
    assert " & ".join(f"${cell}$" for cell in [13, *terms]) in source


def test_the_constants_of_a_count_stay_together(pdflatex):
    source = Table("phi, coverings", "1, pi", digits=30).latex()
    law = QDecreasing("pi").coverings.asymptotics(30)
    last = source.split(r"\begin{tabular}")[-1]
    assert rf"$\gamma$ & ${law.growth}$" in last.split(r"q=\pi")[1] and rf"$c$ & ${law.constant}$" in last
    assert pdflatex(source) and " & \\\\" not in source
    for table in Table("words, coverings, intervals", "1:3:1/8", 5).latex().split(r"\begin{tabular}")[1:]:
        assert table.count("_{0}") == table.count("_{4}")


def test_groups_and_a_legend(pdflatex):
    constants = Table("words, coverings, intervals", "1, 5/2, sqrt(3)").latex()
    terms = Table("words, coverings, intervals", "1, 5/2, sqrt(3)", 9).latex()
    for source in (constants, terms):
        assert source.count("q=5/2") == 1 and "the coverings" in pdflatex(source)
    assert r"grows like $c\,n^{k}\gamma^{n}$" in constants
    assert pdflatex(Table("words, coverings, intervals", "1:3:1/10").latex())
