"""The size and the title of a plot."""

import re
from typing import TYPE_CHECKING, NamedTuple

from ..errors import InputError, short_repr
from ..notation.writing import latex

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from .canvas import Canvas

#: A width and a height in inches.
Size = tuple[float, float]
# At half the width of the text, the letters of such a figure keep about 7 points.
_WIDTH = 4.2
_DOTS_PER_INCH = 330
_LEAST_INCHES, _MOST_INCHES = 1.5, 50


class Frame(NamedTuple):
    """What a user has asked for. None leaves the choice to the plot, and an empty title is left out."""

    size: Size | None
    title: str | None

    def figure(self, panels: int) -> "Canvas":
        """Return an empty figure, for some panels one above another."""
        from .canvas import Canvas

        return Canvas(
            figsize=self.size or (_WIDTH, 1.4 + 1.5 * panels), dpi=_DOTS_PER_INCH, layout="constrained"
        )

    def set_title(self, axes: "Axes", default: str = "") -> None:
        """Put the title above a panel."""
        axes.set_title(default if self.title is None else self.title, fontsize="medium")


def frame_of(size: Size | None, title: str | None) -> Frame:
    """Return a size and a title, after checking them."""
    if size is not None:
        try:
            width, height = map(float, size)
        except (TypeError, ValueError, OverflowError):
            width = height = 0
        if isinstance(size, str) or not all(
            _LEAST_INCHES <= side <= _MOST_INCHES for side in (width, height)
        ):
            raise InputError(
                f"the size is {short_repr(size)}; "
                f"give a width and a height, each from {_LEAST_INCHES} to {_MOST_INCHES} inches"
            )
        size = width, height
    if title is not None and not _is_safe(title):
        raise InputError(
            f"the title is {short_repr(title)}; give plain words, and short formulas such as $q=3/2$"
        )
    return Frame(size, title)


def _is_safe(title: object) -> bool:
    """A .pgf file hands the title to TeX, so it may hold only commands that print a symbol."""
    if not isinstance(title, str) or title.count("$") % 2:
        return False
    parts = title.split("$")
    try:
        formulas = list(map(latex.left_side, parts[1::2]))
    except InputError:
        return False
    return all(map(fits_a_title, formulas)) and not re.search(r"[\\{}#&~^_%\x00-\x1f]", "".join(parts[::2]))


def fits_a_title(formula: str) -> bool:
    """Whether matplotlib can set the LaTeX on one line."""
    from matplotlib.mathtext import MathTextParser

    if len(formula) > 110 or "dots" in formula:
        return False
    try:
        MathTextParser("path").parse(f"${formula}$")
    except ValueError:
        return False
    return True
