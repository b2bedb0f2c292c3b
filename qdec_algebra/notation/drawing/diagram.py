"""A layered graph of binary words as TikZ, SVG or Graphviz DOT."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from .layout import LABEL_HEIGHT, Layout, Point, label_width, layered

FILL, OUTLINE = "#ffd9a8", "#1f5fa8"
_MARGIN = 0.5
# The text of the standard classes is about this large, in em.
_PAGE = 32.0, 44.0


class Label(NamedTuple):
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
    """Words on levels, with edges that run upwards. The empty word shows as an epsilon."""

    def __init__(
        self, levels: Mapping[str, int], edges: Sequence[tuple[str, str]], filled: Mark, outlined: Mark
    ) -> None:
        self._levels, self._edges, self._filled, self._outlined = levels, edges, filled, outlined

    @cached_property
    def layout(self) -> Layout:
        """Where the words and the edges lie."""
        return layered(self._levels, self._edges)

    def labels(self) -> Iterator[Label]:
        """Yield the words, and then the legend below them."""
        for word, centre in self.layout.centres.items():
            yield Label(word, centre, word in self._filled.words, word in self._outlined.words)
        legend = [mark for mark in (self._filled, self._outlined) if mark.name]
        for k, mark in enumerate(legend):
            x = self.layout.width / 2 + (k - (len(legend) - 1) / 2) * (label_width(mark.name) + 1)
            yield Label(mark.name, (x, -2.0), mark is self._filled, mark is self._outlined)

    def frame(self) -> tuple[float, float, float, float]:
        """Return the left, the bottom, the width and the height of the picture."""
        left = min(0.0, *(label.centre[0] - label_width(label.text) / 2 for label in self.labels())) - _MARGIN
        bottom = min(label.centre[1] for label in self.labels()) - LABEL_HEIGHT / 2 - _MARGIN
        return left, bottom, self.layout.width - 2 * left, self.layout.height + _MARGIN - bottom

    def tikz(self) -> str:
        """Return a ``tikzpicture``, shrunk to fit a page if need be. It needs the package ``tikz`` alone."""
        scale = min(1.0, *(page / size for page, size in zip(_PAGE, self.frame()[2:])))
        lines = [
            rf"\begin{{tikzpicture}}[x={scale:.4f}em,y={scale:.4f}em,line width={0.4 * scale**0.5:.2f}pt,",
            rf"  every node/.style={{scale={scale:.4f},inner sep=0.3em,rounded corners={0.2 * scale:.4f}em}},",
            r"  filled/.style={fill=orange!35},outlined/.style={draw=blue!65!black}]",
        ]
        lines += [
            r"\draw " + " -- ".join(f"({x:.2f},{y:.2f})" for x, y in path) + ";" for path in self.layout.paths
        ]
        for text, (x, y), filled, outlined in self.labels():
            style = ",".join(["filled"] * filled + ["outlined"] * outlined)
            body = text if text.strip("01") else "$" + (text or r"\varepsilon") + "$"
            lines.append(rf"\node{f'[{style}]' * bool(style)} at ({x:.2f},{y:.2f}) {{{body}}};")
        return "\n".join([*lines, r"\end{tikzpicture}", ""])

    def svg(self) -> str:
        """Return an SVG picture on white."""
        left, bottom, width, height = self.frame()

        def at(x: float, y: float) -> tuple[str, str]:
            return f"{16 * (x - left):.1f}", f"{16 * (bottom + height - y):.1f}"

        size = f"{16 * width:.0f}", f"{16 * height:.0f}"
        lines = [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{size[0]}" height="{size[1]}" viewBox="0 0 {" ".join(size)}" '
            'font-family="Times New Roman, Liberation Serif, Times, serif" font-size="14" text-anchor="middle">',
            '<rect width="100%" height="100%" fill="white"/>',
        ]
        for path in self.layout.paths:
            lines.append(
                f'<polyline points="{" ".join(",".join(at(*point)) for point in path)}" fill="none" stroke="#333"/>'
            )
        for text, (x, y), filled, outlined in self.labels():
            if filled or outlined:
                corner = at(x - label_width(text) / 2, y + LABEL_HEIGHT / 2)
                lines.append(
                    f'<rect x="{corner[0]}" y="{corner[1]}" width="{16 * label_width(text):.1f}" height="{16 * LABEL_HEIGHT}" '
                    f'rx="3" fill="{FILL if filled else "none"}" stroke="{OUTLINE if outlined else "none"}"/>'
                )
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
            style = ['label="ε"'] * (not word) + [f'style=filled, fillcolor="{FILL}"'] * (
                word in self._filled.words
            )
            style += [f'penwidth=1, color="{OUTLINE}"'] * (word in self._outlined.words)
            lines.append(f'  "{word}"{" [" + ", ".join(style) + "]" if style else ""};')
        lines += [f'  "{v}" -> "{w}" [minlen={self._levels[w] - self._levels[v]}];' for v, w in self._edges]
        return "\n".join([*lines, "}", ""])
