import shutil
import subprocess
import sys
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

import pytest

import qdec_algebra
from qdec_algebra.kernels import compiled

JOB = """
from qdec_algebra import QDecreasing
from qdec_algebra.kernels import missing_kernel
QDecreasing(1).words.series(9)
print("a short job is silent", flush=True, file=__import__("sys").stderr)
missing_kernel._PATIENCE_SECONDS = -1
QDecreasing(1).words.series(9)
QDecreasing(2).words.series(9)
"""


@pytest.mark.parametrize(("damaged", "cause"), [(False, "is not built"), (True, "did not load")])
def test_one_warning_gives_the_cause(damaged, cause, tmp_path):
    package = tmp_path / "qdec_algebra"
    skipped = shutil.ignore_patterns("*.so", "*.pyd", "c")
    shutil.copytree(Path(qdec_algebra.__file__).parent, package, ignore=skipped)
    if damaged:
        (package / "kernels" / ("_kernel" + EXTENSION_SUFFIXES[-1])).write_text("no library")
    done = subprocess.run(
        [sys.executable, "-c", JOB], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert done.stderr.startswith("a short job is silent") and done.stderr.count(cause) == 1


@pytest.mark.skipif(not compiled.IS_BUILT, reason="the kernel is not built")
def test_the_setting_is_read_as_python_changes_it(monkeypatch):
    """On Windows, the C library of a kernel may keep a copy of the environment from the start."""
    for setting, description in (("baseline", "compiled kernel, baseline"), ("python", "Python iterators")):
        monkeypatch.setenv("QDEC_KERNEL", setting)
        assert compiled.description() == description and not compiled.uses_vectors()
