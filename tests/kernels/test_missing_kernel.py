import shutil
import subprocess
import sys
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from types import SimpleNamespace

import pytest

import qdec_algebra
from qdec_algebra import BivariateGF, QDecreasing, RationalGF
from qdec_algebra.cli.main import main
from qdec_algebra.kernels import compiled, missing_kernel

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


@pytest.fixture
def warnings_given(monkeypatch):
    """The kernel is missing, and every job is too long."""
    given = []
    monkeypatch.setattr(compiled, "IS_BUILT", False)
    monkeypatch.setattr(compiled, "ABSENCE", "is not built", raising=False)
    monkeypatch.setattr(missing_kernel, "_PATIENCE_SECONDS", -1)
    monkeypatch.setattr(missing_kernel, "_warn", lambda: given.append(None))
    return given


@pytest.mark.parametrize(
    "job",
    [
        lambda f: f.series(9, 10),
        lambda f: list(f.terms(9)),
        lambda f: f[3:9],
        lambda f: f.coefficient(10**18, 10),
        lambda f: RationalGF.guess([1, 1, 2, 3, 5, 8, 13, 21]),
        lambda f: QDecreasing("pi").intervals[900],
        lambda f: BivariateGF("1/(1-x-x*y)").triangle(9),
        lambda f: main(["series", "words", "2"]),
    ],
)
def test_each_kind_of_job_warns(job, warnings_given):
    job(RationalGF([1], [1, -1, -1]))
    assert warnings_given


def test_work_that_the_kernel_would_not_do_is_silent(warnings_given):
    f = RationalGF([1], [1, -1, -1])
    assert f[90] == f.coefficient(90, 2**80) == f.series(91, 2**80)[90] == list(f.terms(91, 2**80))[90]
    assert not warnings_given


def test_a_stream_counts_only_its_own_time_and_loses_no_item(warnings_given, monkeypatch):
    clock = SimpleNamespace(now=0)
    monkeypatch.setattr(missing_kernel, "time", SimpleNamespace(monotonic=lambda: clock.now))
    monkeypatch.setattr(missing_kernel, "_PATIENCE_SECONDS", 4)

    def made_in_a_second(item):
        clock.now += 1
        return item

    seen = []
    for item in missing_kernel.Stopwatch().each(map(made_in_a_second, range(7))):
        clock.now += 100
        seen.append((item, len(warnings_given)))
    assert seen == [(0, 0), (1, 0), (2, 0), (3, 0), (4, 1), (5, 1), (6, 1)]
