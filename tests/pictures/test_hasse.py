import re
import subprocess
from itertools import combinations, pairwise
from xml.etree import ElementTree

import pytest

from qdec_algebra import Hasse, InputError, LimitError, QDecreasing
from qdec_algebra.pictures.drawing.layout import LABEL_HEIGHT, label_width
from qdec_algebra.pictures.hasse import diagram_of

FIGURE = QDecreasing(1).lattice(5)


def cross(a, b, c, d):
    def side(p, q, r):
        return (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])

    return side(a, b, c) * side(a, b, d) < -1e-9 and side(c, d, a) * side(c, d, b) < -1e-9


@pytest.mark.parametrize(
    ("q", "n"), [(1, 0), (0, 4), (1, 5), (1, 8), ("1/3", 11), ("3/2+", 6), ("e", 6), ("1/20", 25)]
)
def test_nothing_touches_a_label(q, n):
    lattice = QDecreasing(q).lattice(n)
    layout, across, up = diagram_of(lattice).layout, label_width("0" * n) / 2, LABEL_HEIGHT / 2 - 0.02
    for (x, y), (u, v) in combinations(layout.centres.values(), 2):
        assert abs(x - u) > 2 * across or abs(y - v) > 2 * up
    for path, ends in zip(layout.paths, lattice.cover_relations(), strict=True):
        for (x, y), word in zip((path[0], path[-1]), ends):
            assert (
                abs(x - layout.centres[word][0]) < across and abs(y - layout.centres[word][1]) < LABEL_HEIGHT
            )
        for x, y in layout.centres.values():
            diagonals = [((x - across, y - s * up), (x + across, y + s * up)) for s in (1, -1)]
            assert not any(cross(*segment, *diagonal) for segment in pairwise(path) for diagonal in diagonals)


def test_figure_1_has_straight_edges_and_three_crossings():
    paths = diagram_of(FIGURE).layout.paths
    assert all(len(path) == 2 for path in paths)
    assert sum(cross(*a, *b) for a, b in combinations(paths, 2)) <= 3


@pytest.mark.parametrize(
    ("highlight", "boxes"),
    [(None, 0), ("join-irreducibles", 6), ("meet-irreducibles", 8), ("irreducibles", 13)],
)
def test_svg_holds_the_words_and_the_marks(highlight, boxes):
    root = ElementTree.fromstring(Hasse(FIGURE, highlight).render("svg"))
    assert [text.text for text in root.findall("{*}text")][:13] == list(FIGURE)
    assert (len(root.findall("{*}polyline")), len(root.findall("{*}rect")) - 1) == (20, boxes)


def test_tikz_compiles_and_fits(pdflatex):
    pictures = [
        Hasse(QDecreasing(q).lattice(n), "irreducibles") for q, n in [(1, 5), (2, 8), (0, 30), (1, 0)]
    ]
    assert "10010" in pdflatex("\n\n".join(picture.render("tikz") for picture in pictures), "tikz")


def test_graphviz_reads_the_dot(program):
    plain = subprocess.check_output(
        [program("dot"), "-Tplain"], input=Hasse(FIGURE, "irreducibles").render("dot"), text=True
    )
    edges = [
        tuple(line.replace('"', "").split()[1:3]) for line in plain.splitlines() if line.startswith("edge")
    ]
    assert sorted(edges) == list(FIGURE.cover_relations())


@pytest.mark.parametrize(
    ("suffix", "start"), [("png", b"\x89PNG"), ("PDF", b"%PDF"), ("tex", b"\\begin{tikz"), ("gv", b"digraph")]
)
def test_the_name_chooses_the_format(suffix, start, tmp_path):
    Hasse(FIGURE, "irreducibles").save(file := tmp_path / f"a.{suffix}")
    assert file.read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("q", "n", "size"),
    [
        (1, 30, "2178309"),
        (1, 10**6, r"about 5.11e\+208987"),
        (0, 10**9, "1000000001"),
        (0, 1000, "1001 words"),
    ],
)
def test_refusal_gives_the_size(q, n, size):
    with pytest.raises(LimitError, match=size):
        Hasse(QDecreasing(q).lattice(n))


def test_bad_arguments(tmp_path):
    for call in (
        lambda: Hasse(5),
        lambda: Hasse(FIGURE, "all"),
        lambda: Hasse(FIGURE).save(tmp_path / "a.jpg"),
    ):
        with pytest.raises(InputError):
            call()
    assert not list(tmp_path.iterdir())


def test_only_a_small_lattice_draws_itself():
    assert FIGURE._repr_svg_() == Hasse(FIGURE).render("svg")
    assert QDecreasing(1).lattice(10**9)._repr_html_() is None


def test_no_word_is_flung_out():
    layout = diagram_of(QDecreasing("3/2").lattice(6)).layout
    first, second, *_, last_but_one, last = sorted(x for x, _ in layout.centres.values())
    assert max(second - first, last - last_but_one) < 0.12 * layout.width


@pytest.mark.parametrize("n", [5, 6, 7])
def test_tikz_words_can_be_read(n):
    source = Hasse(QDecreasing("3/2").lattice(n)).render("tikz")
    assert float(re.search(r"scale=([\d.]+)", source)[1]) > 0.6
