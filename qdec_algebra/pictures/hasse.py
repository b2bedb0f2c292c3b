"""Hasse diagrams, in every format."""

from .. import limits
from ..errors import InputError, short_repr
from ..support import files
from ..support.arguments import choice
from ..support.pickling import pickled_by_name
from ..words.lattice.lattice import IRREDUCIBLES, Lattice, require_small
from . import DIAGRAM_FORMATS, PAINTED_FORMATS
from .drawing.diagram import FILL, OUTLINE, Diagram, Mark
from .drawing.layout import LABEL_HEIGHT, label_width

SUFFIXES = {"tex": "tikz", "gv": "dot"} | {kind: kind for kind in DIAGRAM_FORMATS}


@pickled_by_name
class Hasse:
    r"""The Hasse diagram of a lattice, with each word on the level of its number of ones.

    ``highlight`` is ``"join-irreducibles"`` (filled), ``"meet-irreducibles"`` (outlined) or
    ``"irreducibles"`` (both). Labels never overlap, and no edge runs through one. A lattice above
    ``limits.HASSE_WORDS`` words is refused.

    >>> from qdec_algebra import QDecreasing
    >>> Hasse(QDecreasing(1).lattice(5)).render("tikz").count(r"\draw")
    20
    """

    def __init__(self, lattice: Lattice, highlight: str | None = None) -> None:
        if not isinstance(lattice, Lattice):
            raise InputError(
                f"{short_repr(lattice)} is not a lattice; give one, such as QDecreasing(1).lattice(5)"
            )
        self._lattice = lattice
        self._highlight = highlight
        self._diagram = diagram_of(lattice, highlight)

    def __reduce__(self) -> tuple[object, ...]:
        return Hasse, (self._lattice, self._highlight)

    def __repr__(self) -> str:
        return f"Hasse({self._lattice!r})"

    def render(self, format: str) -> str | bytes:
        """Return ``tikz``, ``dot`` or ``svg`` as text, or ``png``, ``pdf`` or ``eps`` as bytes.

        >>> Hasse(QDecreasing(1).lattice(2)).render("dot").splitlines()[0]
        'digraph hasse {'
        """
        if choice(format, "the format", DIAGRAM_FORMATS) in PAINTED_FORMATS:
            return _painted(self._diagram, format)
        return getattr(self._diagram, format)()

    def save(self, file: files.FileName) -> None:
        """Write a file in the format that its name ends in.

        That is ``.tex`` or ``.tikz``, ``.dot`` or ``.gv``, ``.svg``, ``.png``, ``.pdf`` or ``.eps``.

        >>> Hasse(QDecreasing(1).lattice(5)).save("lattice.svg")
        """
        files.write([self.render(SUFFIXES[files.suffix(file, SUFFIXES)])], file)

    def _repr_svg_(self) -> str:
        return self._diagram.svg()

    def _latex_(self) -> str:
        return self._diagram.tikz()


def _painted(diagram: Diagram, kind: str) -> bytes:
    from .canvas import Canvas  # first, for its message where matplotlib is missing

    # isort: split
    from matplotlib.collections import LineCollection
    from matplotlib.patches import FancyBboxPatch

    left, bottom, width, height = diagram.frame()
    points = min(11.0, 14000 / max(width, height))  # a PDF page ends at 14,400 points
    figure = Canvas(figsize=(width * points / 72, height * points / 72))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(left, left + width), ylim=(bottom, bottom + height))
    axes.set_axis_off()
    axes.add_collection(LineCollection(diagram.layout.paths, colors="#333", linewidths=0.6), autolim=False)
    for text, (x, y), filled, outlined in diagram.labels():
        if filled or outlined:
            corner = x - label_width(text) / 2, y - LABEL_HEIGHT / 2
            box = FancyBboxPatch(corner, label_width(text), LABEL_HEIGHT, "round,pad=0,rounding_size=0.2")
            box.set(facecolor=FILL if filled else "none", edgecolor=OUTLINE if outlined else "none")
            axes.add_artist(box)
        axes.text(x, y - 0.34, text or "ε", ha="center", family="STIXGeneral", size=points, color="black")
    return figure.render(kind)


def diagram_of(lattice: Lattice, highlight: str | None = None) -> Diagram:
    """Return the diagram of a lattice that is small enough to draw."""
    if highlight is not None:
        choice(highlight, "highlight", IRREDUCIBLES)
    require_small(lattice, "HASSE_WORDS", "for a diagram")
    what = f"the length of the {lattice.cardinality()} words to draw"
    limits.require_at_most(len(next(iter(lattice))), "HASSE_LENGTH", what, "lower n")
    joins = meets = Mark()
    if highlight in ("join-irreducibles", "irreducibles"):
        joins = Mark("join-irreducible", set(lattice.join_irreducibles()))
    if highlight in ("meet-irreducibles", "irreducibles"):
        meets = Mark("meet-irreducible", set(lattice.meet_irreducibles()))
    levels = {word: word.count("1") for word in lattice}
    return Diagram(levels, list(lattice.cover_relations()), filled=joins, outlined=meets)
