import runpy
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path

import pytest
import setuptools


@pytest.mark.parametrize("is_free_threaded", [0, 1])
def test_free_threaded_python_gets_no_kernel(is_free_threaded, monkeypatch):
    """setuptools refuses the limited API there, even for an optional extension."""
    calls = []
    monkeypatch.setitem(sysconfig.get_config_vars(), "Py_GIL_DISABLED", is_free_threaded)
    monkeypatch.setattr(setuptools, "setup", lambda **options: calls.append(options))
    runpy.run_path(str(Path(__file__).parents[1] / "setup.py"))
    assert [bool(options) for options in calls] == [not is_free_threaded]


def test_a_wheel_without_the_kernel_is_tagged_as_pure(tmp_path):
    sources = tmp_path / "qdec_algebra" / "kernels" / "c"
    sources.mkdir(parents=True)
    (sources / "module.c").write_text("#error no compiler takes this\n")
    for name in (
        "setup.py",
        "pyproject.toml",
        "README.md",
        "qdec_algebra/__init__.py",
        "qdec_algebra/version.py",
    ):
        shutil.copy(Path(__file__).parents[1] / name, tmp_path / name)
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation"]
    subprocess.run(build, cwd=tmp_path, capture_output=True, check=True)
    (wheel,) = tmp_path.glob("dist/*.whl")
    assert wheel.name.endswith("-py3-none-any.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert "qdec_algebra/version.py" in archive.namelist()
