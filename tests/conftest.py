import os
import re
import shutil
import subprocess

import pytest
from hypothesis import settings

from qdec_algebra.algebra.windows import Window
from qdec_algebra.kernels import compiled

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("QDEC_NO_SKIPS"):
        report.outcome = "failed"
    return report


def pytest_terminal_summary(terminalreporter, config):
    if config.option.markexpr == "not slow":
        terminalreporter.write_line("The long searches were left out; add -m slow to run those.")


@pytest.fixture
def program():
    """Return the path of an outside program, or skip."""
    return lambda name: shutil.which(name) or pytest.skip(f"{name} is not installed")


@pytest.fixture
def pdflatex(program, tmp_path):
    """Compile a body or a whole document, require that all of it fits the page, and return its text."""

    def run(source, packages="amsmath,tikz"):
        if r"\documentclass" not in source:
            source = (
                rf"\documentclass{{article}}\usepackage{{{packages}}}\begin{{document}}"
                + f"\n{source}\n\\end{{document}}"
            )
        (tmp_path / "paper.tex").write_text(source)
        command = [program("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "paper.tex"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
        assert done.returncode == 0, done.stdout[-2000:]
        assert not re.findall("Overfull.*", done.stdout)
        return subprocess.check_output([program("pdftotext"), "paper.pdf", "-"], cwd=tmp_path, text=True)

    return run


@pytest.fixture(params=["compiled", "python"])
def each_kernel(request, monkeypatch):
    """Run a test on the compiled kernel, and again on iterators."""
    if request.param == "compiled" and not compiled.IS_BUILT:
        pytest.skip("the kernel is not built")
    monkeypatch.setenv("QDEC_KERNEL", request.param)


@pytest.fixture
def single_terms(monkeypatch):
    """Compute each [n] alone, so that comparing a loop with a slice compares two methods."""
    monkeypatch.setattr(Window, "is_worth_moving", lambda window, n: False)
