"""Each cell of the manual's table of conversions, in a process of its own, since a fault may abort Sage."""

import importlib.util
import re
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(
    not importlib.util.find_spec("passagemath_symbolics"), reason="Sage is not installed"
)

SETUP = """
from passagemath_graphs import *
from sage.rings.cfinite_sequence import CFiniteSequences
from sage.rings.lazy_series_ring import LazyPowerSeriesRing
from qdec_algebra import *
x, y, n = var('x y n')
t = polygen(QQ, 't')
X, Y = QQ['x,y'].gens()
f = RationalGF("x/(1-x-x^2)")
b = BivariateGF("1/(1-x-x*y)")
s = f.series(6)
g = phi(1, 3)
golden = RealField(500)(golden_ratio)
"""
#: For each row and column of the table, a calculation with each thing that the cell names.
CELLS = {
    ("RationalGF", 1): [
        "(RationalGF(1 + t)^2)[1] == 2 and (2 * RationalGF(t/(1-t-t^2)))[10] == 110",
        "RationalGF(x/(1-x-x^2)) + RationalGF(CFiniteSequences(QQ)(f)) == 2 * f",
    ],
    ("RationalGF", 2): ["(f.to_sage()^2)(1/3) == 9/25"],
    ("RationalGF", 3): [
        "diff(SR(f), x).subs(x=0) == 1 and SR(f).subs(x=1/3) > 1/2",
        "(CFiniteSequences(QQ)(f) * 2)[10] == 110",
        "(LazyPowerSeriesRing(QQ, 'x')(f)^2)[30] == (f^2)[30]",
    ],
    ("BivariateGF", 1): [
        "BivariateGF(1/(1-X-X*Y)) * BivariateGF(1-X-X*Y) == 1 and BivariateGF(1/(1-x-x*y)) == b"
    ],
    ("BivariateGF", 2): ["(b.to_sage()^2)(1/4, 1) == 4"],
    ("BivariateGF", 3): ["diff(SR(b), y).subs(x=1/4, y=1) == 1"],
    ("Series", 1): ["Series(QQ[['t']](t/(1-t-t^2), 6))^2 == s^2"],
    ("Series", 2): ["(s.to_sage()^2).list() == (f^2)[:7] and (s.to_sage()^2).prec() == 7"],
    ("Series", 3): ["(QQ[['x']](s, len(s))^2).list() == (f^2)[:7]"],
    ("CertifiedReal", 1): ["CertifiedReal.from_exact(AA(2).sqrt()) < CertifiedReal.from_exact(pi/2) < g"],
    ("CertifiedReal", 2): ["(g.to_sage()^2 - g.to_sage()).contains_exact(1)"],
    ("CertifiedReal", 3): [
        "abs(RealField(300)(g)^2 - golden^2) < 1e-88",
        "(RealBallField(300)(g)^2 - RealBallField(300)(g) - 1).above_abs().mid() < 1e-88",
        "golden^2 in RIF(g)^2 and AA(g)^2 - AA(g) == 1",
        "sqrt(g) > 1 and RR(SR(g)) == RR(golden) and abs((g * n * g^n).subs(n=1).n(300) - golden^2) < 1e-88",
    ],
    ("ClosedForm", 2): ["f.closed_form().to_sage().subs(n=10).expand() == 55"],
    ("ClosedForm", 3): [
        "abs((SR(RationalGF('1/(1-x-x^3)').closed_form())^2).subs(n=10).n(99) - 784) < 1e-20"
    ],
    ("Lattice", 2): ["QDecreasing(1).lattice(5).to_sage().relations_number() == 56"],
}


def in_sage(code):
    script = f"""from passagemath_symbolics import *
from sage.repl.preparse import preparse_file
exec(preparse_file({SETUP + code!r}))"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-2000:]
    return done.stdout.strip()


def test_every_cell_of_the_table_is_here():
    page = (Path(__file__).parents[2] / "docs/sage-and-sympy.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `([A-Z]\w+)` \|(.*)\|(.*)\|(.*)\|$", page, re.MULTILINE)
    assert {(row[0], k) for row in rows for k in (1, 2, 3) if row[k].strip()} == set(CELLS)


@pytest.mark.slow
@pytest.mark.parametrize(("row", "column"), CELLS)
def test_cell(row, column):
    lines = CELLS[row, column]
    assert in_sage("\n".join(f"print(bool({line}))" for line in lines)).split() == ["True"] * len(lines)


@pytest.mark.slow
def test_a_saved_constant_opens_in_a_new_process(tmp_path):
    path = str(tmp_path / "square.sobj")
    in_sage(f"save(SR(g)^2, {path!r})")
    assert in_sage(f"c = load({path!r}); print(c, bool(c > 2), abs(c.n(300) - golden^2) < 1e-88)") == (
        "1.62^2 True True"
    )
