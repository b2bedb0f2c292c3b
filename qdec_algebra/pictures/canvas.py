"""The matplotlib figure that every picture is drawn on.

Importing this module imports matplotlib, but not pyplot.
"""

from io import BytesIO

from ..errors import QdecError
from ..support import files
from . import FIGURE_FORMATS

try:
    from matplotlib.figure import Figure
except ImportError:
    raise QdecError(
        "this picture needs matplotlib; in the project's folder run: pip install '.[plot]'"
    ) from None


class Canvas(Figure):
    """A matplotlib ``Figure`` that shows itself in a notebook and is saved without risk to an older file."""

    def render(self, kind: str) -> bytes:
        """Return the picture as ``png``, ``pdf`` or ``svg``."""
        data = BytesIO()
        self.savefig(data, format=kind, dpi=min(200, 8000 / max(self.get_size_inches())))
        return data.getvalue()

    def save(self, file: files.FileName) -> None:
        """Write a ``.png``, ``.pdf`` or ``.svg`` file."""
        files.write([self.render(files.suffix(file, FIGURE_FORMATS))], file)

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return self.render("png"), {"width": int(100 * self.get_figwidth())}
