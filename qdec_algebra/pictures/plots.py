"""Plots over q, and of terms beside their estimate. Each returns a matplotlib figure."""

import math
from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial, wraps
from typing import TYPE_CHECKING, NamedTuple, ParamSpec

from flint import arb, fmpq

from .. import limits
from ..algebra.rational import RationalGF
from ..algebra.terms import from_term
from ..arithmetic.balls import endpoints, flint_settings
from ..arithmetic.numbers import simplest_between
from ..errors import InputError, short_repr
from ..hosts.values import read
from ..reals.exact import ExactReal
from ..reals.origins import Origin
from ..support.arguments import integer
from ..support.inputs import RealLike
from ..words.counts.count import Count, name_and_slope
from ..words.counts.formulas import count_name, title_of
from ..words.counts.frequency import BitFrequency
from ..words.slope import Slope
from ..words.sweeps import sweep
from .frames import Frame, Size, fits_a_title, frame_of
from .rough_phi import plotted_growth

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from .canvas import Canvas

BLUE, ORANGE = "#1f5fa8", "#d9701a"
# EPS has no transparency, so the grid is pale instead.
GRID = "#e8e8e8"
_DIGITS = 8
_ESTIMATE_DIGITS = 60

_Arguments = ParamSpec("_Arguments")
#: Gives the height of each curve at one slope.
_Measure = Callable[[Slope], list[float]]


def styled(plot: Callable[_Arguments, "Canvas"]) -> Callable[_Arguments, "Canvas"]:
    """Let a function make its figure in our style."""

    @wraps(plot)
    def in_style(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> "Canvas":
        from .canvas import style

        with style():
            return plot(*arguments, **options)

    return in_style


class _Sample(NamedTuple):
    at: list[float]
    after: list[float]


def plot_phi(
    low: RealLike = 0,
    high: RealLike = 3,
    points: int = 2000,
    *,
    executor: Executor | None = None,
    size: Size | None = None,
    title: str | None = None,
) -> "Canvas":
    """Plot Phi for q from ``low`` to ``high``.

    A jump runs from a filled dot at Phi(q) to an open one at Phi(q⁺).

    The range is cut into ``points`` cells. Each is sampled at its simplest fraction, where its largest jump
    lies. ``size`` is a width and a height in inches. ``title`` may hold formulas, and ``""`` leaves it out.

    >>> plot_phi(1, 2, points=20).axes[0].get_xlabel()
    '$q$'
    """
    return _staircases(_phi, [r"$\Phi(q)$"], _samples(low, high, points), executor, frame_of(size, title))


def plot_constants(
    what: str,
    low: RealLike = 0,
    high: RealLike = 3,
    points: int = 600,
    *,
    executor: Executor | None = None,
    size: Size | None = None,
    title: str | None = None,
) -> "Canvas":
    """Plot the growth rate and the leading constant of a count, as :func:`plot_phi` does Phi.

    It leaves out q = 0.

    >>> [axes.get_ylabel() for axes in plot_constants("intervals", 1, 2, points=5).axes]
    ['growth rate', 'constant']
    """
    name = count_name(what)
    samples = list(filter(None, _samples(low, high, points)))
    labels = ["growth rate", "constant"]
    return _staircases(partial(_law, name), labels, samples, executor, frame_of(size, title), title_of(name))


def plot_bit_frequency(
    low: RealLike = 0,
    high: RealLike = 3,
    points: int = 600,
    *,
    executor: Executor | None = None,
    size: Size | None = None,
    title: str | None = None,
) -> "Canvas":
    """Plot the limiting share of ones, as :func:`plot_phi` does Phi. It leaves out q = 0.

    >>> plot_bit_frequency(1, 2, points=5).axes[0].get_ylabel()
    'share of ones'
    """
    samples = list(filter(None, _samples(low, high, points)))
    return _staircases(_frequency, ["share of ones"], samples, executor, frame_of(size, title))


def _phi(slope: Slope) -> list[float]:
    return [plotted_growth(slope)]


def _law(name: str, slope: Slope) -> list[float]:
    law = Count(name, slope).asymptotics(_DIGITS)
    return [float(law.growth.ball), float(law.constant.ball)]


def _frequency(slope: Slope) -> list[float]:
    return [float(Origin(BitFrequency(slope)).value(_DIGITS))]


def _end(given: RealLike) -> tuple[fmpq, fmpq]:
    real = ExactReal(read(given), f"the end {short_repr(given)}")
    if real.rational is not None:
        return real.rational, real.rational
    return endpoints(next(real.enclosures()))


def _samples(low: RealLike, high: RealLike, points: int) -> list[fmpq]:
    """Return the ends, and between them the simplest fraction of each cell."""
    _, first = _end(low)
    last, _ = _end(high)
    if not 0 <= first < last < 10**300:
        raise InputError(
            f"the range of q is {short_repr(low)} to {short_repr(high)}; "
            "give two finite ends with 0 <= low < high"
        )
    points = integer(points, "points", 2)
    limits.require_at_most(points, "SWEEP_POINTS", "the number of points", "ask for fewer")
    step = (last - first) / points
    inner = (simplest_between(first + k * step, first + (k + 1) * step) for k in range(points))
    return sorted({first, last, *inner})


def _measured(measure: _Measure, q: fmpq) -> _Sample:
    at = measure(Slope(q))
    # The jump at c/d is about growth^-(c+d), which is below 1.5^-c: past c = 60 no picture could show it.
    return _Sample(at, measure(Slope(q, strict=False)) if q.p <= 60 else at)


@styled
def _staircases(
    measure: _Measure,
    labels: list[str],
    slopes: list[fmpq],
    executor: Executor | None,
    frame: Frame,
    title: str = "",
) -> "Canvas":
    samples = []
    for (sample, error), q in zip(sweep(partial(_measured, measure), slopes, executor), slopes):
        if sample is None:
            raise InputError(f"the plot has no value at q = {short_repr(q)}: {error}")
        samples.append(sample)
    figure = frame.figure(len(labels))
    places = list(map(float, slopes))
    for k, axes in enumerate(figure.subplots(len(labels), sharex=True, squeeze=False)[:, 0]):
        at = [sample.at[k] for sample in samples]
        _staircase(axes, places, at, [sample.after[k] for sample in samples])
        axes.set_ylabel(labels[k])
        if k and min(at) > 0 and max(at) > 30 * min(at):
            axes.set_yscale("log")
    frame.set_title(figure.axes[0], title)
    figure.axes[0].legend(loc="lower right")
    figure.axes[-1].set_xlabel("$q$")
    return figure


def _staircase(axes: "Axes", places: list[float], at: list[float], after: list[float]) -> None:
    # The curve is cut at every sample, so that no line ever bridges a jump.
    across: list[float] = []
    up: list[float] = []
    for j in range(len(places) - 1):
        across += [places[j], places[j + 1], math.nan]
        up += [after[j], at[j + 1], math.nan]
    axes.plot(across, up, color=BLUE, linewidth=1.3, solid_capstyle="round")
    span = max(at + after) - min(at + after)
    jumps = [j for j in range(len(places)) if abs(after[j] - at[j]) > span / 80]
    where, bottoms, tops = ([values[j] for j in jumps] for values in (places, at, after))
    axes.vlines(where, bottoms, tops, color="#888", linewidth=0.7, linestyle=":")
    axes.plot(where, bottoms, "o", markersize=3.5, color=BLUE, label="at $q$")
    axes.plot(where, tops, "o", markersize=3.5, color=BLUE, markerfacecolor="white", label="at $q^+$")
    axes.grid(color=GRID)


@styled
def plot_terms(
    sequence: Count | RationalGF, n: int = 40, *, size: Size | None = None, title: str | None = None
) -> "Canvas":
    """Plot the first ``n`` terms beside the asymptotic estimate, and its relative error below.

    Both are drawn as logarithms, so terms of any size fit. A term that is 0 is left out.
    ``size`` and ``title`` are as in :func:`plot_phi`.

    >>> plot_terms(QDecreasing("3/2").intervals, 20).axes[0].get_title()
    'Intervals at $q=3/2$'
    """
    frame = frame_of(size, title)
    if not isinstance(sequence, Count | RationalGF):
        raise InputError(f"{short_repr(sequence)} is not a sequence; give a count or a RationalGF")
    terms = sequence.series(integer(n, "the number of terms", 1))
    law = sequence.asymptotics(_ESTIMATE_DIGITS)
    exact_logs = []
    estimate_logs = []
    error_logs = []
    with flint_settings(prec=260):
        for k, term in enumerate(terms):
            exact = arb(from_term(term))
            estimate = arb(law.estimate(k))
            error = abs(estimate / exact - 1)
            exact_logs.append(_log10(exact))
            estimate_logs.append(_log10(estimate))
            # Below this, the error is only that of the estimate's own digits.
            error_logs.append(_log10(error) if error > fmpq(k + 1, 10**_ESTIMATE_DIGITS) else math.nan)
    figure = frame.figure(2)
    top, bottom = figure.subplots(2, sharex=True)
    top.plot(estimate_logs, "-" if law.period == 1 else "x", color=ORANGE, label="asymptotic estimate")
    top.plot(exact_logs, "o", markersize=3, color=BLUE, label="terms")
    top.set(ylabel=r"$\log_{10}|a_n|$")
    frame.set_title(top, _title(sequence))
    top.legend()
    bottom.plot(error_logs, "o", markersize=3, color=BLUE)
    bottom.set(xlabel="$n$", ylabel=r"$\log_{10}$ relative error")
    if not any(map(math.isfinite, error_logs)):
        remark = f"the estimate matches every term\nshown, to {_ESTIMATE_DIGITS} digits"
        bottom.text(0.5, 0.5, remark, ha="center", transform=bottom.transAxes)
    bottom.locator_params(axis="x", integer=True)
    for axes in (top, bottom):
        axes.grid(color=GRID)
    return figure


def _log10(value: arb) -> float:
    return float(abs(value).log() / arb(10).log())


def _title(sequence: Count | RationalGF) -> str:
    """Name a sequence in words and mathematics, as far as matplotlib can set it on a line."""
    if isinstance(sequence, Count):
        name, slope = name_and_slope(sequence)
        q = slope.latex()
        return f"{title_of(name)} at $q={q}$" if fits_a_title(q) else title_of(name)
    formula = sequence._preview_()
    if not fits_a_title(formula):
        return "The terms of a rational function"
    return "The terms of $" + formula.replace(r"\frac", r"\dfrac") + "$"
