"""A layered graph of binary words as TikZ, SVG or Graphviz DOT."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from .layout import LABEL_HEIGHT, GraphLayout, Point, Spacing, label_width, layered

FILL, OUTLINE = "#ffd9a8", "#1f5fa8"
_MARGIN = 0.5
_PIXELS = 16  # to the em
# The text of the standard classes is about this large, in em.
_PAGE_WIDTH, _PAGE_HEIGHT = 32.0, 44.0
# Words that would have to shrink below this share of the text's size are turned, if that makes them larger.
_READABLE_SCALE = 0.65


class Caption(NamedTuple):
    """Text at a point, perhaps in a box that is filled, outlined or both."""

    text: str
    centre: Point
    filled: bool
    outlined: bool


class Mark(NamedTuple):
    """Words that stand out, and what the legend calls them."""

    name: str = ""
    words: Collection[str] = ()


class Diagram:
    """Words on levels, with edges that run upwards. ``turned`` words read from the bottom up."""

    def __init__(
        self,
        levels: Mapping[str, int],
        edges: Sequence[tuple[str, str]],
        filled: Mark,
        outlined: Mark,
        turned: bool = False,
    ) -> None:
        self._levels = levels
        self._edges = edges
        self._filled = filled
        self._outlined = outlined
        self._turned = turned

    @cached_property
    def layout(self) -> GraphLayout:
        """Where the words and the edges lie."""
        length = max(map(label_width, self._levels))
        if self._turned:
            return layered(self._levels, self._edges, Spacing(1.1, length, gap=0.35, slot=0.25))
        return layered(self._levels, self._edges, Spacing(length, LABEL_HEIGHT, gap=1.0, slot=0.6))

    def labels(self) -> Iterator[Caption]:
        """Yield the words, and then the legend below them."""
        for word, centre in self.layout.centres.items():
            yield Caption(word, centre, word in self._filled.words, word in self._outlined.words)
        legend = [mark for mark in (self._filled, self._outlined) if mark.name]
        for k, mark in enumerate(legend):
            x = self.layout.width / 2 + (k - (len(legend) - 1) / 2) * (label_width(mark.name) + 1)
            yield Caption(mark.name, (x, -2.0), mark is self._filled, mark is self._outlined)

    def frame(self) -> tuple[float, float, float, float]:
        """Return the left, the bottom, the width and the height of the picture."""
        legend = [label for label in self.labels() if label.text not in self._levels]
        left = min([0.0, *(label.centre[0] - label_width(label.text) / 2 for label in legend)]) - _MARGIN
        bottom = min([0.0, *(label.centre[1] - LABEL_HEIGHT / 2 for label in legend)]) - _MARGIN
        return left, bottom, self.layout.width - 2 * left, self.layout.height + _MARGIN - bottom

    def _scale(self) -> float:
        _, _, width, height = self.frame()
        return min(1.0, _PAGE_WIDTH / width, _PAGE_HEIGHT / height)

    def tikz(self) -> str:
        """Return a ``tikzpicture``, shrunk to fit a page if need be. It needs the package ``tikz`` alone."""
        scale = self._scale()
        if scale < _READABLE_SCALE and not self._turned:
            turned = Diagram(self._levels, self._edges, self._filled, self._outlined, turned=True)
            if turned._scale() > scale:
                return turned.tikz()
        corners = f"rounded corners={0.2 * scale:.4f}em"
        lines = [
            rf"\begin{{tikzpicture}}[x={scale:.4f}em,y={scale:.4f}em,line width={0.4 * scale**0.5:.2f}pt,",
            rf"  every node/.style={{scale={scale:.4f},inner sep=0.3em,{corners}}},",
            r"  filled/.style={fill=orange!35},outlined/.style={draw=blue!65!black}]",
        ]
        for path in self.layout.paths:
            lines.append(r"\draw " + " -- ".join(f"({x:.2f},{y:.2f})" for x, y in path) + ";")
        for text, (x, y), filled, outlined in self.labels():
            is_word = text in self._levels
            styles = {
                "filled": filled,
                "outlined": outlined,
                "rotate=90,inner ysep=0.2em": self._turned and is_word,
            }
            chosen = ",".join(style for style, applies in styles.items() if applies)
            options = f"[{chosen}]" if chosen else ""
            body = "$" + (text or r"\varepsilon") + "$" if is_word else text
            lines.append(rf"\node{options} at ({x:.2f},{y:.2f}) {{{body}}};")
        return "\n".join([*lines, r"\end{tikzpicture}", ""])

    def svg(self) -> str:
        """Return an SVG picture on white."""
        left, bottom, width, height = self.frame()

        def at(x: float, y: float) -> tuple[str, str]:
            return f"{_PIXELS * (x - left):.1f}", f"{_PIXELS * (bottom + height - y):.1f}"

        across = f"{_PIXELS * width:.0f}"
        down = f"{_PIXELS * height:.0f}"
        lines = [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{across}" height="{down}" '
            f'viewBox="0 0 {across} {down}" font-family="Times New Roman, Liberation Serif, Times, serif" '
            'font-size="14" text-anchor="middle">',
            '<rect width="100%" height="100%" fill="white"/>',
        ]
        for path in self.layout.paths:
            points = " ".join(",".join(at(*point)) for point in path)
            lines.append(f'<polyline points="{points}" fill="none" stroke="#333"/>')
        for text, (x, y), filled, outlined in self.labels():
            if filled or outlined:
                corner = at(x - label_width(text) / 2, y + LABEL_HEIGHT / 2)
                size = f'width="{_PIXELS * label_width(text):.1f}" height="{_PIXELS * LABEL_HEIGHT}"'
                colours = f'fill="{FILL if filled else "none"}" stroke="{OUTLINE if outlined else "none"}"'
                lines.append(f'<rect x="{corner[0]}" y="{corner[1]}" {size} rx="3" {colours}/>')
            base = at(x, y - 0.3)
            lines.append(f'<text x="{base[0]}" y="{base[1]}">{text or "&#949;"}</text>')
        return "\n".join([*lines, "</svg>", ""])

    def dot(self) -> str:
        """Return a graph for Graphviz, which makes a layout of its own on the same levels."""
        lines = [
            "digraph hasse {",
            "  rankdir=BT;",
            "  node [shape=box, penwidth=0, height=0.3];",
            "  edge [arrowhead=none];",
        ]
        for word in self._levels:
            styles = {
                'label="ε"': not word,
                f'style=filled, fillcolor="{FILL}"': word in self._filled.words,
                f'penwidth=1, color="{OUTLINE}"': word in self._outlined.words,
            }
            chosen = ", ".join(style for style, applies in styles.items() if applies)
            lines.append(f'  "{word}" [{chosen}];' if chosen else f'  "{word}";')
        for low, high in self._edges:
            lines.append(f'  "{low}" -> "{high}" [minlen={self._levels[high] - self._levels[low]}];')
        return "\n".join([*lines, "}", ""])
