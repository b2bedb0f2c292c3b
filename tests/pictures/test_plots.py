import math
import subprocess
import sys

import pytest

from qdec_algebra import (
    BivariateGF,
    InputError,
    QDecreasing,
    RationalGF,
    phi,
    plot_constants,
    plot_distribution,
    plot_phi,
    plot_terms,
)
from qdec_algebra.pictures.rough_phi import plotted_growth
from qdec_algebra.words.slope import Slope


def test_jumps_run_from_phi_to_phi_plus():
    curve, at, after = plot_phi(0, "pi/2", 40).axes[0].lines
    assert dict(at.get_xydata().tolist())[1] == pytest.approx((1 + 5**0.5) / 2)
    assert dict(after.get_xydata().tolist())[1] == pytest.approx(2 * math.cos(math.pi / 7))
    points = curve.get_xydata().tolist()
    assert not any(a[0] <= 1 <= b[0] and a[1] < 1.7 < b[1] for a, b in zip(points, points[1:]))


def test_constants_at_the_ends():
    growth, constant = (
        axes.lines[0].get_ydata() for axes in plot_constants("meet_irreducibles", 1, "3/2", 6).axes
    )
    assert (growth[-2], constant[-2]) == pytest.approx((1.543444423162747, 1.260284904147975))


@pytest.mark.parametrize(
    "sequence", [QDecreasing("e").intervals, RationalGF("x/(1+10^300x^2)"), RationalGF("1+x")]
)
def test_terms_of_any_size(sequence, tmp_path):
    figure = plot_terms(sequence, 30)
    heights = [height for height in figure.axes[0].lines[1].get_ydata() if math.isfinite(height)]
    assert heights == pytest.approx([math.log10(abs(a)) for a in sequence[:30] if a])
    figure.save(tmp_path / "a.pdf")


@pytest.mark.parametrize("arguments", [(2, 1), (-1, 1), (0, 1, 1), ("x", 1)])
def test_bad_range(arguments):
    with pytest.raises(InputError):
        plot_phi(*arguments)


@pytest.mark.parametrize("line", ["plot phi -o a.png", "hasse --q 1 -n 3 -o a.pdf"])
def test_message_without_matplotlib(line, tmp_path):
    script = (
        "import sys; sys.modules['matplotlib'] = None; from qdec_algebra.cli.main import main; "
        "sys.exit(main())"
    )
    run = subprocess.run(
        [sys.executable, "-c", script, *line.split()], cwd=tmp_path, capture_output=True, text=True
    )
    assert run.returncode == 2 and 'pip install ".[plot]"' in run.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("q", ["0", "1/10000000", "1/1000", "2/3", "1", "1+", "355/113", "50"])
def test_the_plotted_phi_is_phi(q):
    assert plotted_growth(Slope(q)) == pytest.approx(float(phi(q)), rel=1e-11)


def test_a_distribution_beside_its_normal_curve():
    (axes,) = plot_distribution(BivariateGF("1/(1-x-x*y^2)"), 200).axes
    heights = {round(bar.get_center()[0]): bar.get_height() for bar in axes.patches}
    assert heights[200] == math.comb(200, 100) / 2**200 and 201 not in heights
    assert max(axes.lines[0].get_ydata()) == pytest.approx(heights[200], rel=0.01)
    assert not plot_distribution(BivariateGF("1/(1-x*y)"), 5).axes[0].lines
    with pytest.raises(InputError, match="negative"):
        plot_distribution(BivariateGF("1/(1-2x+x*y)"), 5)
