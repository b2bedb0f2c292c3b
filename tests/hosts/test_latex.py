import re
import subprocess

import matplotlib
import pytest
import samples

from qdec_algebra import (
    BivariateGF,
    InputError,
    QDecreasing,
    RationalGF,
    Report,
    Table,
    phi,
    plot_distribution,
    plot_terms,
    prove,
)
from qdec_algebra.cli.main import main


@pytest.mark.parametrize("factored", [True, False])
@pytest.mark.parametrize("q", ["3/2", "22/7"])
def test_long_fractions_fit_and_read_back(q, factored, pdflatex):
    f = QDecreasing(q).intervals.gf()
    source = f.latex("z", factored=factored, display=True)
    assert RationalGF(source) == f
    assert pdflatex(source, "amsmath")


def test_long_numbers_keep_every_digit(pdflatex):
    for value in (QDecreasing(1).words[20000], phi("pi", 3000)):
        text = pdflatex(r"\pagestyle{empty}" + value.latex(display=True), "amsmath")
        assert re.sub(r"[^0-9.]", "", text) == str(value)


@pytest.mark.parametrize("size", ["[10pt]{article}", "[12pt]{amsart}"])
def test_everything_else_fits(size, pdflatex):
    formulas = [
        "x/(1-x-x^2)^3",
        "1/((1-x-x^7)(2+x^2)(1-x)^4)",
        "10^400/(3-10^70x)+1/(1-x)^2",
        "1/(1-x+2x^2)",
        "x/(1-2x^9)",
        "1+x",
    ]
    values = [QDecreasing("3/2").intervals.gf().recurrence(), QDecreasing("e").coverings.asymptotics(300)]
    for f in map(RationalGF, formulas):
        values += [f, f.series(12), f.recurrence(), f.closed_form(), f.asymptotics(70)]
    body = "\n".join(value.latex(display=True) for value in values)
    assert pdflatex(rf"\documentclass{size}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}")


def test_options():
    f = RationalGF("1/(1-x^2)")
    assert f.latex("xi_1", factored=False) == r"\frac{1}{1-\xi_{1}^{2}}"
    assert f.latex() == r"\frac{1}{(1-x)(1+x)}"
    assert f.recurrence().latex("u") == r"u_{n}=u_{n-2}\quad(n\ge 2),\quad u_{0}=1,\quad u_{1}=0"
    assert RationalGF("(2+x)/(1-3x)^2").closed_form().latex("c") == r"c_{n}=(7n+6)\cdot 3^{n-1}\quad(n\ge 0)"
    with pytest.raises(InputError):
        f.latex(r"\input{x}")


@pytest.mark.slow
@pytest.mark.parametrize(
    "q", ["3/2", "5/2+", "sqrt(2)", "π/4", "0", "355/113", "1e9", "1e-9", "1+sqrt(2)/10^100"]
)
def test_report_compiles_untouched(q, pdflatex, tmp_path):
    assert main(["report", "--q", q, "-o", str(file := tmp_path / "report.tex")]) == 0
    text = pdflatex(file.read_text())
    assert all(
        word in text for word in ("Words", "Coverings", "Intervals", "Join-irreducibles", "Meet-irreducibles")
    )


def test_report_says_what_it_leaves_out():
    assert Report("sqrt(2)").text().count("none, as q is irrational") == 4
    assert "denominator has degree 871" in Report("22/7").text()
    assert "qdec gf intervals 22/7" in " ".join(Report("22/7").text().split())
    assert "qdec gf intervals 22/7" in Report("22/7").latex() and "is irrational" in Report("pi").latex()
    assert "Its terms are exactly\n\\[J_{n}=n" in Report(1).latex()
    assert "MEET_STATES" in Report("1e9").text()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1/(1+x^2)", r"a_{n}=\cos \frac{\pi n}{2}"),
        ("x/(1-x-x^2)", r"\frac{1+\sqrt{5}}{2}"),
        ("1/((1-x)(1-x^2)(1-x^5))", r"c_{n\bmod 10}"),
    ],
)
def test_formulas_for_terms_read_as_by_hand(text, expected):
    assert expected in RationalGF(text).closed_form().latex()


def test_binet_stays_on_one_line():
    assert "aligned" not in RationalGF("x/(1-x-x^2)").closed_form().latex(display=True)


@pytest.mark.parametrize("q", ["1", "2/3", "3/2", "5/2+"])
@pytest.mark.parametrize("name", ["words", "coverings", "intervals", "meet_irreducibles"])
def test_the_compact_form_is_the_same_function(q, name):
    f = getattr(QDecreasing(q), name).gf()
    assert (
        RationalGF(f.latex(compact=True, display=True, lhs="F(x)")) == f == RationalGF(f.text(compact=True))
    )


def test_displays_use_no_command_that_katex_lacks():
    f = QDecreasing("3/2").intervals.gf()
    values = [f, f.recurrence(), f.closed_form(), f.series(400), f.expansion(2), phi(1, 3000)]
    environments = set(
        re.findall(r"\\begin\{(.*?)\}", "".join(value.latex(display=True) for value in values))
    )
    assert environments == {"aligned"}
    assert not any("displaybreak" in value.latex(display=True) for value in values)


@pytest.mark.parametrize(
    ("lhs", "quotient"),
    [
        (None, r"\frac{N(x)}{Q(x)}"),
        ("I(x)", r"\frac{N_{I}(x)}{Q_{I}(x)}"),
        ("N", r"\frac{U_{N}(x)}{Q_{N}(x)}"),
        ("I_{5/2}(x)", r"\frac{N_{I_{5/2}}(x)}{Q_{I_{5/2}}(x)}"),
        (r"\Phi(x)", r"\frac{N_{\Phi}(x)}{Q_{\Phi}(x)}"),
        (r"\mathcal{Q}(x)", r"\frac{N_{\mathcal{Q}}(x)}{V_{\mathcal{Q}}(x)}"),
    ],
)
def test_a_long_fraction_names_its_two_parts(lhs, quotient, pdflatex):
    f = QDecreasing("5/2").intervals.gf()
    source = f.latex(display=True, lhs=lhs)
    assert quotient in source
    assert RationalGF(source) == f
    assert pdflatex(rf"\documentclass[12pt]{{amsart}}\begin{{document}}{source}\end{{document}}")


def test_distributions_proofs_and_tables_fit(pdflatex):
    covers = QDecreasing("5/2").distribution("lower-covers")
    assert BivariateGF(covers.latex(display=True)) == covers.gf()
    assert BivariateGF(covers.latex(display=True, lhs="F(x,y)")) == covers.gf()
    values = [covers, covers.gf().recurrence(), covers.limit_law(100), QDecreasing("22/7").letter_system()]
    values += [value for name, value in samples.everything().items() if name in ("proof", "rounded form")]
    values += [prove("n^2 >= 10^100 n"), prove("top_coverings(n) (n mod 3) <= ceiling(n^3/2)", 2)]
    table = Table("intervals", "1, 3/2, 5/2, sqrt(2)", 10).latex()
    assert table.count(r"\begin{tabular}") == 1
    body = "\n\n".join([*(value.latex(display=True) for value in values), r"\noindent" + table])
    assert pdflatex(rf"\documentclass[12pt]{{amsart}}\raggedright\begin{{document}}{body}\end{{document}}")


def test_plots_have_no_type_3_fonts(program, pdflatex, tmp_path):
    before = dict(matplotlib.rcParams)
    pictures = [plot_terms(RationalGF("1/(1-x+2x^2)"), 9), plot_distribution(BivariateGF("1/(1-x-x*y)"), 9)]
    for picture in (*pictures, QDecreasing(1).lattice(3).plot()):
        picture.save(tmp_path / "a.pdf")
        picture.save(tmp_path / "a.eps")
        fonts = subprocess.check_output([program("pdffonts"), tmp_path / "a.pdf"], text=True)
        assert "TrueType" in fonts and "Type 3" not in fonts and "DejaVu" not in fonts
        assert b"/FontType 3" not in (tmp_path / "a.eps").read_bytes()
    assert dict(matplotlib.rcParams) == before
    program("pdflatex")
    pictures[0].save(tmp_path / "a.pgf")
    assert "relative" in pdflatex(r"\noindent\resizebox{\textwidth}{!}{\input{a.pgf}}", "amsmath,pgf")


@pytest.mark.parametrize(
    ("value", "rows"),
    [
        (lambda: QDecreasing(1).distribution("ones").limit_law(4), [4]),
        (lambda: QDecreasing(1).distribution("ones").limit_law(12), [2, 2]),
        (lambda: QDecreasing("sqrt(2)").coverings.expansion(digits=6), [3]),
        (lambda: QDecreasing("sqrt(2)").coverings.expansion(digits=15), [2, 1]),
        (lambda: RationalGF("1/(1-x+2x^2)").asymptotics(5), [4]),
    ],
)
def test_constants_stand_in_even_rows(value, rows):
    lines = value().latex(display=True).splitlines()
    assert [line.count(r"\approx") for line in lines if r"\approx" in line] == rows


@pytest.mark.parametrize(
    "text",
    [
        "(1+x+x^2+x^3+x^4)/(1-x-x^2-x^4-x^5)",
        "(1-5x)/(1-x-x^2-x^3)^2",
        "(3^60+7^30x)/(1-x-x^2)",
        "x/((1-x)(1-x^2))+1/(1-x)^4+5/(1-2x)^2+7/(1-3x)^3+1/(1-x-x^2)",
        "x/((1-x)(1-x^2))+(1+7x^3)/(1-x)^11",
    ],
)
def test_no_line_breaks_inside_a_floor(text, pdflatex):
    source = RationalGF(text).rounded_form().latex(display=True)
    (line,) = (line for line in source.splitlines() if "floor" in line)
    assert "\n&(" not in source and r"(n\,r" not in line
    assert r"\lfloor -" not in line and pdflatex(source)


@pytest.mark.parametrize("digits", [15, 40])
def test_the_report_reads_as_a_paper(digits, pdflatex, monkeypatch):
    labels = []
    monkeypatch.setattr(
        "qdec_algebra.report.track", lambda items, total, label: labels.append(label) or items
    )
    report = Report("3/2", digits=digits, all=True)
    source = report.latex()
    assert labels == ["counts", "limit laws"] and pdflatex(source)
    assert {*re.findall(r"(.)(?:\n\\end\{aligned\})?\\\]", source)} == {".", ","}
    assert source.count(r"\mathcal{N}") == report.text().count("o(1);") == 1
    law = QDecreasing("3/2").distribution("factors").limit_law(digits)
    assert str(law.mean_offset) in source and str(law.mean_offset) in report.text()
    assert all(
        ("gamma" in table) == ("$c" in table)
        for table in re.findall(r"(?s)begin\{tabular.*?end\{tabular", source)
    )
