"""A row of a distribution beside its normal curve."""

import math
from fractions import Fraction
from typing import TYPE_CHECKING

from ..bivariate.function import BivariateGF
from ..errors import InputError, short_repr
from ..support.arguments import integer
from ..words.counts.distribution import Distribution, statistic_and_slope
from ..words.counts.formulas import title_of
from .frames import Size, fits_a_title, frame_of
from .plots import GRID, ORANGE, styled

if TYPE_CHECKING:
    from .canvas import Canvas

_PALE_BLUE = "#5787be"
_CURVE_POINTS = 400
# The ends of a row are left out where they stay below this share of its largest entry.
_INVISIBLE = 1e-4


@styled
def plot_distribution(
    source: Distribution | BivariateGF, n: int, *, size: Size | None = None, title: str | None = None
) -> "Canvas":
    """Plot the shares T(n, k) / (sum of the row) beside the normal curve with the same mean and variance.

    ``size`` and ``title`` are as in :func:`plot_phi`.

    >>> plot_distribution(QDecreasing("3/2").distribution("ones"), 40).axes[0].get_title()
    'Ones at $q=3/2$, $n=40$'
    """
    frame = frame_of(size, title)
    if not isinstance(source, Distribution | BivariateGF):
        raise InputError(f"{short_repr(source)} has no rows; give a distribution or a BivariateGF")
    n = integer(n, "the index n", 0)
    row = source.row(n)
    mean, variance = float(source.mean(n)), float(source.variance(n))
    entries = row.numerator()
    if min(entries) < 0:
        raise InputError(f"the row {n} has a negative term, so it is no distribution; choose another")
    total = sum(entries)
    shares = {k: float(Fraction(entry, total)) for k, entry in enumerate(entries) if entry}
    highest = max(shares.values())
    visible = [k for k, share in shares.items() if share > _INVISIBLE * highest]
    low, high = visible[0], visible[-1]
    places = [k for k in shares if low <= k <= high]
    # Where only every second k occurs, each holds the mass of two.
    step = math.gcd(*(k - low for k in shares)) or 1

    figure = frame.figure(1)
    axes = figure.subplots()
    width = step * (0.8 if len(places) < 80 else 1)
    axes.bar(places, [shares[k] for k in places], width, color=_PALE_BLUE, label="share of the row")
    if variance:
        across = [low - step + (high - low + 2 * step) * j / _CURVE_POINTS for j in range(_CURVE_POINTS + 1)]
        peak = step / math.sqrt(2 * math.pi * variance)
        curve = [peak * math.exp(-((k - mean) ** 2) / (2 * variance)) for k in across]
        axes.plot(across, curve, color=ORANGE, label="normal curve")
    axes.set(xlabel="$k$", ylabel="probability")
    frame.set_title(axes, _title(source, n))
    axes.locator_params(axis="x", integer=True)
    axes.grid(color=GRID)
    axes.margins(y=0.3)  # room for the legend
    axes.legend(loc="upper center", ncols=2, columnspacing=1, handlelength=1)
    return figure


def _title(source: Distribution | BivariateGF, n: int) -> str:
    if isinstance(source, Distribution):
        name, slope = statistic_and_slope(source)
        q = f"$q={slope.latex()}$, " if fits_a_title(slope.latex()) else ""
        return f"{title_of(name)} at {q}$n={n}$"
    formula = source._preview_()
    if "text" in formula or not fits_a_title(formula):
        return f"The row {n}"
    return f"The row {n} of $" + formula.replace(r"\frac", r"\dfrac") + "$"
