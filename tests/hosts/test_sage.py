"""Every line here goes through Sage's preparser, and runs in Sage."""

import importlib.util
import re
from pathlib import Path

import pytest
import samples
from flint import fmpq

import qdec_algebra
from qdec_algebra import QDecreasing, use_sage
from qdec_algebra.cli.main import main

pytestmark = pytest.mark.skipif(
    not importlib.util.find_spec("passagemath_symbolics"), reason="Sage is not installed"
)

SETUP = """
from passagemath_graphs import *
from sage.rings.cfinite_sequence import CFiniteSequences
from sage.rings.lazy_series_ring import LazyPowerSeriesRing
from qdec_algebra import *
R.<t> = QQ[]
K = QQ['x'].fraction_field()
x = var('x')
f = RationalGF("x/(1-x-x^2)")
L = QDecreasing(1).lattice(5)
Z.<z> = LaurentSeriesRing(QQ)
A.<y> = QQ[]
B.<u> = A[]
g = phi(1, 3)
golden = RealField(2000)(golden_ratio)
moves = [('zero', 'zero', 0), ('zero', 'one', 1), ('one', 'zero', 0), ('one', 'dead', 1)]
no_11 = Automaton(moves, initial_states=['zero'], final_states=['zero', 'one'])
"""


@pytest.fixture(scope="module")
def sage():
    names = {}
    exec("from passagemath_symbolics import *\nfrom sage.repl.preparse import preparse, preparse_file", names)
    exec(names["preparse_file"](SETUP), names)
    return lambda line, **more: eval(names["preparse"](line), names | more)


@pytest.mark.parametrize(
    "line",
    [
        "QDecreasing(3/2) == QDecreasing(1.5) == QDecreasing('3/2') == QDecreasing(RDF(1.5)) == "
        "QDecreasing(SR(3/2))",
        "QDecreasing(1.1) == QDecreasing('11/10') and QDecreasing(RR(5/3)) == QDecreasing(5.0/3) == "
        "QDecreasing('5/3')",
        "BivariateGF(1/(1-x-x*var('y')))[5, 2] == 10 == BivariateGF(1/(1-u-u*y), variables=(u, y))[5, 2]",
        "BivariateGF(BivariateGF('1/(3-x-x*y^2)').to_sage('a b'), variables='a b') == "
        "1/BivariateGF('3-x-x*y^2')",
        "bool(SR(BivariateGF('y/(1-x)')) == SR('y')/(1-x)) and "
        "BivariateGF('1/(1-x*y)').subs(y=1/2)[3] == 1/8",
        "RationalGF('1/((1-x)(1-x^2)(1-x^5))').closed_form().to_sage().subs(n=7).pyobject() == 6",
        "all(h.rounded_form().to_sage().subs(n=20) == h[20] for h in (f, f(-x), RationalGF('1/(1-x-x^3)')))",
        "prove('a(n) >= n', 3/2, a=x/(1-x)^3).start == 0",
        "L.weight_polynomial()(1) == 13 and L.zeta_polynomial()(3) == 56 and g.minpoly()(t) == t^2 - t - 1",
        "QQ['y'](g.minpoly()) == y^2 - y - 1 and bool(SR(f.denom()) == 1 - x - x^2) and "
        "ZZ['t'](f.numer()) == t",
        "str(latex(g.minpoly())) == 'x^{2}-x-1' and A(L.zeta_polynomial())(2) == 13",
        "vector([0, 0, 1, 0, 0]) in L and vector([0, 1, 0, 0, 0]) not in L and matrix([[0] * 5]) not in L",
        "RationalGF.from_matrix(graphs.CycleGraph(4), 0, 0) == RationalGF('(1-2x^2)/(1-4x^2)')",
        "RationalGF.from_matrix(DiGraph([(5, 7, 1/2), (7, 5, 3)], weighted=True), 5, 7)[3] == 3/4",
        "2 * QDecreasing(1).words - 1/2 == 2 * QDecreasing(1).words.gf() - 1/2",
        "QDecreasing(1.00000000000000000001) == QDecreasing('1+1/10^20')",
        "QDecreasing(sqrt(2)) == QDecreasing('sqrt(2)') and QDecreasing(AA(4).sqrt()) == QDecreasing(2)",
        "str(phi(AA(2).sqrt(), 200)) == str(phi(QuadraticField(2).gen(), 200)) == str(phi('sqrt(2)', 200))",
        "all(str(phi(q, 99)) == str(phi(s, 99)) for q, s in [(pi/4, 'pi/4'), (e, 'e'), (golden_ratio, "
        "'(1+sqrt(5))/2')])",
        "QDecreasing(1 + AA(2).sqrt()/10^100).words[:30] == QDecreasing('1+').words[:30]",
        "QDecreasing(1 + AA(2).sqrt()/10^100) != QDecreasing(1 - AA(2).sqrt()/10^100)",
        "loads(dumps(QDecreasing(AA(2).sqrt()))).words[50] == QDecreasing('sqrt(2)').words[50]",
        "f[10] == 55 and 55 == f[10] and f[2:9:3] == [1, 5, "
        "21] and f.series(11)[-1] == 55 and f.series(6)[1:3] == [1, 1]",
        "f.coefficient(10^100, mod=10^6) == 546875 and f.series(7, mod=5) == [0, 1, 1, 2, 3, 0, 3]",
        "f[10]/f[9] > 1.6 and ZZ(f[300]) == fibonacci(300) and f[300] + 1 == fibonacci(300) + 1 and "
        "factor(f[12]).value() == 144",
        "QQ(RationalGF(1/(2-x))[3]) == 1/16 == RationalGF(1/(2-x))[3] == 1/16 and 0 < "
        "RationalGF(1/(2-x))[3] < 1/15",
        "RationalGF(1/(2-x))[3] + 1/2 == 9/16 == 9*RationalGF(1/(2-x))[3] and f[5]/2 == 5/2",
        "L.unrank(3) == '00011' and L.random_element(seed=1) in L and [0, 0, 0, 1, 1] in L",
        "f.multisection(2, 1)[3] == 13 and f.section_transform(3/2) == f.section_transform('3/2') and "
        "floor_gf(3, 5, 2)[7] == 4",
        "Table('words', [1, 3/2, sqrt(2)], 6).rows[1].values[5] == 23",
        "f == RationalGF(t/(1-t-t^2)) == RationalGF(x/(1-x-x^2)) == RationalGF(t, "
        "1-t-t^2) == RationalGF([0, 1], [1, -1, -1])",
        "f == RationalGF(CFiniteSequences(QQ)(f)) == RationalGF.guess([fibonacci(n) for n in range(12)])",
        "f == RationalGF.from_recurrence([1, 1], [0, 1]) and RationalGF(t/2 + 1/3)[:2] == [1/3, 1/2]",
        "[2*f, f*2, 1-f, 1/(1+f), 1/2*f, f^2, f/2, 1+f] == [f+f, f+f, -(f-int(1)), (f+int(1))^-1, "
        "f/int(2), f*f, f/int(2), f+1]",
        "all(type(g) is RationalGF for g in (2*f, 1-f, 1/(1+f), 1/2*f, 1/2-f, f^2, 2+f))",
        "bool(SR(f) == x/(1-x-x^2)) and K(f) == f.to_sage() == K.gen()/(1-K.gen()-K.gen()^2) and "
        "f.to_sage().parent() is K",
        "CFiniteSequences(QQ)(f)[100] == fibonacci(100) and LazyPowerSeriesRing(QQ, 'x')(f)[12] == 144",
        "K(QDecreasing(1).words.gf()) == QDecreasing(1).words.to_sage() and K(RationalGF(0)) == 0",
        "f.series(5).to_sage().prec() == 5 and f.series(5).to_sage().list() == [0, 1, 1, 2, "
        "3] == QQ[['x']](f.series(5), 5).list() == QQ['x'](f.series(5)).list()",
        "Series(RationalGF('x/(2-x^2)').series(5).to_sage()) == [0, 1/2, 0, 1/4, 0]",
        "phi(1, 100).to_sage().contains_exact(RealBallField(2000)(golden_ratio)) and phi(1, "
        "100).to_sage().rad() < 1e-100",
        "AA(phi(1)) == AA(golden_ratio) and abs(RealField(300)(phi(1, "
        "100)) - RealField(300)(golden_ratio)) < 1e-88",
        "all(RealField(200, rnd=mode)(g) == RealField(200, rnd=mode)(golden) for mode in ('RNDN', 'RNDD', "
        "'RNDU'))",
        "RealField(200)(phi(sqrt(2))) == RealField(200)(str(phi(sqrt(2), 90))) and RDF(g) == RDF(golden)",
        "RealBallField(300)(g).contains_exact(golden.exact_rational()) and RealBallField(300)(g).rad() < "
        "1e-88",
        "golden in RealIntervalField(300)(g) and RealIntervalField(300)(g).absolute_diameter() < 1e-88",
        "golden in ComplexIntervalField(300)(g).real() and ComplexField(300)(g).real() == golden.n(300)",
        "ComplexBallField(300)(g).real().contains_exact(golden.exact_rational())",
        "all(abs(v - golden) < 1e-85 for v in (N(g, 300), g.n(digits=90), SR(g).n(300), (sqrt(g)^2).n(300)))",
        "abs(log(g).n(300) - log(golden)) < 1e-88 and str(log(phi(3/2))) == '0.594653930756569' != "
        "str(exp(g))",
        "g == golden_ratio and g == AA(golden_ratio) and g != pi and -oo < g < oo and floor(g) == 1",
        "Series(z^2 + z^3 + O(z^4)) == [0, 0, 1, 1] == Series((x^2/(1-x)).series(x, 4))",
        "Series(CFiniteSequences(QQ)(f).series(9))[:9] == f[:9] and RationalGF.guess(z^2/(1-z) + "
        "O(z^14))[:3] == [0, 0, 1]",
        "QDecreasing(3/2).words[10]/2 == 453/2 and (f[2000]/2).parent() is QQ and 2/ZZ(f[10]) == "
        "2*f[10]^-1 == 2/55",
        "(f[10]^-1).parent() is QQ is (RationalGF(1/(2-x))[3]^2).parent() is (f.series(11)[10]/2).parent()",
        "f == x/(1-x-x^2) and f == t/(1-t-t^2) and f != x and f != sin(x) and f != x*var('w')",
        "[x*f, f/(1-x), t + f, f - 1/(1-t)] == [f.shift(-1), f.partial_sums(), f + RationalGF('x'), "
        "f - RationalGF('1/(1-x)')]",
        "diff(f, x) == f.derivative() and diff(f, x, 2) == diff(f, x, x) == f.derivative().derivative()",
        "RationalGF.from_matrix(matrix([[1, 1], [1, 0]]), 0, vector([0, 1])) == f and f.evaluate(1/3) == 3/5",
        "(f.series(9) * (1/2) + 1)[0] == 1 and (2 * f.series(9))^2 == (4*f^2).series(9) and f.period(10) "
        "== (0, 60)",
        "bool(f.closed_form().to_sage()(n=10).expand() == 55) and f.closed_form()(10) == 55",
        "abs(SR(RationalGF('1/(1-x-x^3)').closed_form())(n=10).n(100) - 28) < 1e-20",
        "RealField(53, rnd='RNDD')(phi(10^5)) < 2 == RealField(53, rnd='RNDU')(phi(10^5)) == RR(phi(10^5))",
        "abs(RealField(200)(1/phi(1, digits=50)) - 1/golden) < 1e-59",
        "abs(RealField(200)(3 - 2*(1/phi(1, digits=50))^2/5) - (3 - 2/golden^2/5)) < 1e-49",
        "bool(sqrt(g) > 1) and not sqrt(g) < 1 and RR(SR(g)) == RR(golden) and bool(SR(g) < SR(phi(2)))",
        "RealBallField(300)(SR(g)^2).overlaps(RealBallField(2000)(golden_ratio)^2)",
        "RealBallField(300)(SR(g)^2).rad() < 1e-80 and golden^2 in RealIntervalField(300)(SR(g)^2)",
        "abs(sqrt(BivariateGF('1/(1-x-x^2*y)').limit_law().variance_rate).n(200)^4 - 1/125) < 1e-58",
        "all(abs(e.subs(x=3).n(200) - 3*golden^4) < 1e-50 for e in (g*x*g^x, x*g^(x+1), 2*g/2*x/g^-x))",
        "str(latex(SR(g) * SR(phi(2, 3)))).count('(') == 2 and str(SR(phi(1).log(1/2))^2)[:2] == '(-'",
        "bool(SR(loads(dumps(g.log()))) < 1/2) and str(SR(g)._sympy_().evalf(20)) == '1.6180339887498948482'",
        "QQ(f(1/3)) == 3/5 and ZZ(f(1/2)) == 2 and RealField(200)(f(1/3)) == RealField(200)(3/5)",
        "1/2 < f(1/3) <= 3/5 and not f(1/3) > 2 and f(1/2) >= f(1/3) and f(1/2) > g and f(1/3) < 0.7",
        "3/5 in RIF(f(1/3)) and RBF(f(1/3)).contains_exact(3/5) and AA(f(1/3)) == 3/5",
        "RationalGF.from_matrix(no_11) == f.shift(2) == BivariateGF.from_matrix(no_11).column(0)",
        "RationalGF.from_matrix(no_11, 'zero', 'one') == f",
        "1 < phi(1) < 2 and phi(1) > 8/5 and abs(SR(phi(1, 50)) - golden_ratio).n(200) < 1e-49",
    ],
)
def test_holds_in_sage(sage, line):
    assert sage(line) is True


@pytest.mark.parametrize("q", ["I", "-1/2", "x", "oo", "QQbar(-1).sqrt()", "NaN", "GF(5)(2)", "CC(1, 1)"])
def test_refused(sage, q):
    with pytest.raises(sage("InputError")):
        sage(f"QDecreasing({q})")


@pytest.mark.parametrize(
    "call",
    [
        "RationalGF(1/(1-u-y*u^2))",
        "RationalGF(x, 1-y)",
        "RationalGF(t, 1-y)",
        "Series(1/z + O(z^3))",
        "Series(CFiniteSequences(QQ)(f))",
        "Series((1/(2-x)).series(x == 1, 4))",
        "Series(A[['v']]([1, y], 2))",
        "Series(A[['v']]([y], 2))",
        "diff(f, x, var('w'))",
        "RationalGF.from_matrix(Automaton([(0, 0, [1, 1])]))",
    ],
)
def test_nothing_is_merged_or_lost(sage, call):
    with pytest.raises(sage("InputError")):
        sage(call)


@pytest.mark.parametrize("ring", ["QQ[['x']]", "ZZ[['t']]", "Z"])
def test_a_ring_that_drops_the_precision_draws_a_warning(sage, ring):
    with pytest.warns(UserWarning, match=r"drops its O\(x\^6\)") as caught:
        assert sage(f"{ring}(f.series(6))[5]") == 5
    assert caught[0].filename == "<string>"


def test_latex_of_every_type(sage):
    for name, value in samples.everything().items():
        assert str(sage("latex(value)", value=value)) == value._latex_(), name


@pytest.mark.parametrize(("q", "n"), [("1", 5), ("0", 3), ("1", 0), ("2/3+", 8), ("sqrt(2)", 6), ("5/2", 6)])
def test_sage_judges_the_lattice(sage, q, n):
    family = QDecreasing(q)
    ours = family.lattice(n)
    theirs = sage("LatticePoset((list(L), lambda v, w: all(a <= b for a, b in zip(v, w))))", L=ours)
    assert sorted(ours.to_sage().cover_relations()) == sorted(theirs.cover_relations())
    assert all(theirs.moebius_function(v, w) == ours.moebius_function(v, w) for v in ours for w in ours)
    assert [fmpq(str(c)) for c in theirs.zeta_polynomial().list()] == ours.zeta_polynomial().coeffs()
    assert len(theirs.maximal_chains()) == ours.maximal_chain_count()
    assert sum(theirs.linear_intervals_count()) == family.linear_intervals[n]
    assert theirs.relations_number() == family.intervals[n]
    assert sorted(theirs.meet_irreducibles()) == sorted(ours.meet_irreducibles())
    assert sorted(theirs.join_irreducibles()) == list(ours.join_irreducibles())
    assert all(
        (theirs.meet(v, w), theirs.join(v, w)) == (ours.meet(v, w), ours.join(v, w))
        for v in ours
        for w in ours
    )


@pytest.mark.parametrize("q", ["3/2", "22/7"])
def test_pasted_text(sage, q, capsys):
    count = QDecreasing(q).intervals
    main(["gf", "intervals", "--q", q, "--format", "sage"])
    assert sage(f"K({capsys.readouterr().out.strip()})") == count.to_sage()
    main(["series", "intervals", "--q", q, "-n", "300", "--format", "sage"])
    assert sage(capsys.readouterr().out.strip()).list() == count[:300]


ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


@pytest.mark.parametrize(
    "path",
    [path for path in PAGES if "\nsage: " in path.read_text(encoding="utf-8")],
    ids=lambda path: path.stem,
)
def test_the_manual(sage, path):
    page, names = path.read_text(encoding="utf-8"), {}
    examples = re.findall(r"^sage: (?!from )(?:(\w+) = )?(.*)\n((?!sage:).*)?", page, re.MULTILINE)
    assert len(examples) + 1 == page.count("\nsage: ")
    with use_sage(False):  # the page turns it on
        for name, line, printed in examples:
            names[name] = sage(line, **names)
            assert name or repr(names[name]) == printed


@pytest.mark.parametrize("text", ["x/(1-x-x^2)^2", "1/(2+x+3x^2)", "1/((1-x)(1-x-x^3))", "1/(3-x)"])
def test_a_closed_form_in_sage(sage, text):
    value = f"ComplexField(200)(SR(RationalGF({text!r}).closed_form()).subs(n=12))"
    assert sage(f"abs({value} - QQ(str(RationalGF({text!r})[12]))) < 1e-40") is True


def test_at_a_prompt(sage):
    assert sage("prove(2^var('n') > var('n')^3).start") == 10
    assert sage("bool(RationalGF('1/(1-2x)').closed_form()(var('m')) == 2^var('m'))")
    for function in ("x/(1-x-x^2)", "(1+3x)/(1-2x^2)", "1/(1-x+2x^2)"):
        assert sage(
            "abs(SR(g.asymptotics())(n=31).n() / g[31] - 1) < 1e-9", g=qdec_algebra.RationalGF(function)
        )
    with qdec_algebra.use_sage():
        assert sage("bool(rsolve('a(n) = 2a(n-1), a(0) = 3') == 3*2^var('n'))")
    with pytest.warns(UserWarning, match=r"to_sage\('t'\)"):
        sage("RationalGF('1/(1-t-t^2)').to_sage()")
