"""Plots of Phi, of the constants of a count, and of terms beside their estimate. Each returns a matplotlib figure."""

import math
from concurrent.futures import Executor
from functools import partial
from typing import TYPE_CHECKING, Any

from flint import arb, fmpq

from .. import limits
from ..algebra.rational import RationalGF
from ..algebra.terms import from_term
from ..arguments import integer
from ..arithmetic.balls import ends, flint_settings
from ..errors import InputError, shown
from ..notation.reading.floats import simplest_between
from ..notation.reading.values import read
from ..reals.exact import ExactReal
from ..words.counts import Count, phi
from ..words.formulas import count_name
from ..words.slope import Slope
from ..words.sweeps import sweep

if TYPE_CHECKING:
    from .canvas import Canvas

_BLUE, _ORANGE = "#1f5fa8", "#d9701a"


def plot_phi(
    low: Any = 0, high: Any = 3, points: int = 2000, *, executor: Executor | None = None
) -> "Canvas":
    """Plot Phi for q from ``low`` to ``high``. A jump runs from a filled dot at Phi(q) to an open one at Phi(q⁺).

    The range is cut into ``points`` cells. Each is sampled at its simplest fraction, where its largest jump lies.

    >>> plot_phi(1, 2, points=20).axes[0].get_xlabel()
    '$q$'
    """
    return _staircases(None, [r"$\Phi(q)$"], low, high, points, executor)


def plot_constants(
    what: str, low: Any = 0, high: Any = 3, points: int = 600, *, executor: Executor | None = None
) -> "Canvas":
    """Plot the growth rate and the leading constant of a count, as :func:`plot_phi` does Phi. It leaves out q = 0.

    >>> [axes.get_ylabel() for axes in plot_constants("intervals", 1, 2, points=5).axes]
    ['growth rate', 'constant']
    """
    name = count_name(what)
    figure = _staircases(name, ["growth rate", "constant"], low, high, points, executor)
    figure.axes[0].set_title(name)
    return figure


def _samples(low: Any, high: Any, points: int) -> list[fmpq]:
    """Return the ends, and between them the simplest fraction of each cell."""
    bounds: list[fmpq] = []
    for given in (low, high):
        real = ExactReal(read(given), f"the end {shown(given)}")
        bounds.append(ends(next(real.enclosures()))[not bounds] if real.rational is None else real.rational)
    if not 0 <= bounds[0] < bounds[1] < 10**300:
        raise InputError(
            f"the range of q is {shown(low)} to {shown(high)}; give two finite ends with 0 <= low < high"
        )
    limits.require_at_most(
        points := integer(points, "points", 2), "SWEEP_POINTS", "the number of points", "ask for fewer"
    )
    step = (bounds[1] - bounds[0]) / points
    return sorted(
        {
            *bounds,
            *(simplest_between(bounds[0] + k * step, bounds[0] + (k + 1) * step) for k in range(points)),
        }
    )


def _heights(name: str | None, q: fmpq) -> list[list[float]]:
    """Return the values to plot, at q and at q⁺."""
    found = []
    # The jump at c/d is about growth^-(c+d), which is below 1.5^-c: past c = 60 no picture could show it.
    for strict in (True, False) if q.p <= 60 else (True,):
        law = name and Count(name, Slope(q, strict)).asymptotics(8)
        found.append([float(law.growth), float(law.constant)] if law else [float(phi(q, 8, strict))])
    return [found[0], found[-1]]


def _staircases(
    name: str | None, labels: list[str], low: Any, high: Any, points: int, executor: Executor | None
) -> "Canvas":
    from .canvas import Canvas

    samples = [q for q in _samples(low, high, points) if q or name is None]
    heights = []
    for (found, error), q in zip(sweep(partial(_heights, name), samples, executor), samples):
        if error:
            raise InputError(f"the plot has no value at q = {shown(q)}: {error}")
        heights.append(found)
    figure, x, gap = (
        Canvas(figsize=(7, 2.2 + 2.2 * len(labels)), layout="constrained"),
        list(map(float, samples)),
        float("nan"),
    )
    for k, axes in enumerate(figure.subplots(len(labels), sharex=True, squeeze=False)[:, 0]):
        at, after = ([pair[side][k] for pair in heights] for side in (0, 1))
        span = max(at + after) - min(at + after)
        # The curve is cut at every sample, so that no line ever bridges a jump.
        steps = [
            point
            for j in range(len(x) - 1)
            for point in ((x[j], after[j]), (x[j + 1], at[j + 1]), (gap, gap))
        ]
        axes.plot(*zip(*steps), color=_BLUE, linewidth=1.3, solid_capstyle="round")
        jumps = [j for j in range(len(x)) if abs(after[j] - at[j]) > span / 80]
        places = [x[j] for j in jumps]
        axes.vlines(
            places,
            [at[j] for j in jumps],
            [after[j] for j in jumps],
            color="#888",
            linewidth=0.7,
            linestyle=":",
        )
        for values, face, label in ((at, _BLUE, "at $q$"), (after, "white", "at $q^+$")):
            axes.plot(
                places,
                [values[j] for j in jumps],
                "o",
                markersize=3.5,
                color=_BLUE,
                markerfacecolor=face,
                label=label,
            )
        axes.set_ylabel(labels[k])
        axes.grid(alpha=0.2)
        if k and min(at) > 0 and max(at) > 30 * min(at):
            axes.set_yscale("log")
    figure.axes[0].legend(loc="lower right")
    figure.axes[-1].set_xlabel("$q$")
    return figure


def plot_terms(sequence: Count | RationalGF, n: int = 40) -> "Canvas":
    """Plot the first ``n`` terms beside the asymptotic estimate, and below them the estimate's relative error.

    Both are drawn as logarithms, so terms of any size fit. A term that is 0 is left out.

    >>> len(plot_terms(RationalGF("1/(1-x-x^2)"), 20).axes)
    2
    """
    from .canvas import Canvas

    if not isinstance(sequence, Count | RationalGF):
        raise InputError(f"{shown(sequence)} is not a sequence; give a count or a RationalGF")
    terms, law = sequence.series(integer(n, "the number of terms", 1)), sequence.asymptotics(60)
    rows = []
    with flint_settings(prec=260):
        for k, term in enumerate(terms):
            exact, estimate = arb(from_term(term)), arb(law.estimate(k))
            error = abs(estimate / exact - 1)
            # Below this, the error is only that of the estimate's own digits.
            logs = [abs(exact), abs(estimate), error if error > fmpq(k + 1, 10**60) else arb(0)]
            rows.append([float(value.log() / arb(10).log()) for value in logs])
    figure, (exact_logs, estimate_logs, error_logs) = Canvas(figsize=(7, 6), layout="constrained"), zip(*rows)
    top, bottom = figure.subplots(2, sharex=True)
    top.plot(estimate_logs, "-" if law.period == 1 else "x", color=_ORANGE, label="asymptotic estimate")
    top.plot(exact_logs, "o", markersize=3, color=_BLUE, label="terms")
    top.set(ylabel=r"$\log_{10}|a_n|$", title=repr(sequence) if len(repr(sequence)) < 70 else "")
    top.legend()
    bottom.plot(error_logs, "o", markersize=3, color=_BLUE)
    bottom.set(xlabel="$n$", ylabel=r"$\log_{10}$ of the relative error")
    if not any(map(math.isfinite, error_logs)):
        bottom.text(
            0.5,
            0.5,
            "the estimate matches every term shown, to 60 digits",
            ha="center",
            transform=bottom.transAxes,
        )
    bottom.locator_params(axis="x", integer=True)
    for axes in (top, bottom):
        axes.grid(alpha=0.2)
    return figure
