"""The matplotlib figure that every picture is drawn on.

Importing this module imports matplotlib, but not pyplot.
"""

import logging
import shutil
from contextlib import AbstractContextManager
from io import BytesIO
from typing import Any

from ..errors import QdecError
from ..support import files
from . import FIGURE_FORMATS

try:
    from matplotlib import rc_context
    from matplotlib.figure import Figure
except ImportError:
    raise QdecError(
        'this picture needs matplotlib; in the folder of the project run: pip install ".[plot]"'
    ) from None


# Computer Modern, which comes with matplotlib, embedded as TrueType. Publishers refuse Type 3 fonts.
_STYLE: dict[Any, Any] = {
    "font.family": ["cmr10", "STIXGeneral"],
    "font.size": 11,
    "mathtext.fontset": "cm",
    "axes.formatter.use_mathtext": True,
    "legend.framealpha": 1,
    "axes.axisbelow": True,
    "pdf.fonttype": 42,
    "ps.fonttype": 42,
    "pgf.texsystem": "pdflatex",
    "pgf.rcfonts": False,
    "pgf.preamble": r"\usepackage{amsmath}",
}


def style() -> AbstractContextManager[None]:
    """Return the block in which a figure is made or drawn. The caller's own settings come back after it."""
    return rc_context(_STYLE)


def _is_an_error(record: logging.LogRecord) -> bool:
    return record.levelno >= logging.ERROR


class Canvas(Figure):
    """A matplotlib ``Figure`` that shows itself in a notebook and is saved without risk to an older file."""

    def savefig(self, *arguments: Any, **options: Any) -> None:
        # fontTools would warn of the old dates in the fonts, each time that it embeds one.
        logger = logging.getLogger("fontTools.ttLib.tables._h_e_a_d")
        logger.addFilter(_is_an_error)
        try:
            with style():
                super().savefig(*arguments, **options)
        finally:
            logger.removeFilter(_is_an_error)

    @property
    def _fine_dpi(self) -> float:
        return max(200, self.dpi)

    def render(self, kind: str) -> bytes:
        """Return the picture as ``png``, ``pdf``, ``svg``, ``eps``, or with pdflatex ``pgf``."""
        if kind == "pgf" and not shutil.which("pdflatex"):
            raise QdecError("a .pgf file needs pdflatex to measure its text; install TeX, or write a .pdf")
        data = BytesIO()
        if kind == "pgf":  # matplotlib uses this command, and leaves it to the document to define
            data.write(b"\\providecommand{\\mathdefault}[1]{#1}%\n")
        self.savefig(data, format=kind, dpi=min(self._fine_dpi, 8000 / max(self.get_size_inches())))
        return data.getvalue()

    def save(self, file: files.FileName) -> None:
        """Write a ``.png``, ``.pdf``, ``.svg``, ``.eps`` or ``.pgf`` file."""
        files.write([self.render(files.suffix(file, FIGURE_FORMATS))], file)

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return self.render("png"), {"width": int(self._fine_dpi / 2 * self.get_figwidth())}
