"""LaTeX as a whole document, and as a PDF."""

import shutil
import subprocess
import tempfile
from pathlib import Path

from ...errors import QdecError


def document(body: str) -> str:
    """Return a document around text-mode LaTeX, with the packages that it needs."""
    packages = "amsmath,tikz" if "tikzpicture" in body else "amsmath"
    preamble = [
        r"\documentclass[11pt]{article}",
        rf"\usepackage{{{packages}}}",
        r"\setlength{\parindent}{0pt}",
        r"\setlength{\parskip}{0.5ex}",
        r"\setlength{\emergencystretch}{3em}",
    ]
    return "\n".join([*preamble, r"\begin{document}", body, r"\end{document}"])


def compiled(source: str) -> bytes:
    """Return the PDF that ``pdflatex`` makes of a document."""
    program = shutil.which("pdflatex")
    if program is None:
        raise QdecError(
            "a PDF needs pdflatex, which is not on the path; install TeX Live or MiKTeX, or save a .tex file"
        )
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "result.tex").write_text(source, encoding="utf-8")
        command = [program, "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", "result.tex"]
        run = subprocess.run(
            command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace"
        )
        result = Path(folder, "result.pdf")
        if run.returncode or not result.exists():
            cause = next(
                (line[2:] for line in run.stdout.splitlines() if line.startswith("! ")), "it made no page"
            )
            raise QdecError(
                f"pdflatex failed: {cause.rstrip('.')}; save a .tex file, and compile that to see more"
            )
        return result.read_bytes()
