import runpy
import sysconfig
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
