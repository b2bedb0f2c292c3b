"""Build a wheel with the whole kernel for each platform, install it, and run the main job and the tests.

It needs x86-64 Debian, the extra dev, and the programs that it names if they are missing. Downloads are
kept in the user's cache, and the wheels are left in dist.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path
from subprocess import PIPE

from .arm import ARM
from .machine import Machine, run
from .windows import WINDOWS

_PROJECT = Path(__file__).resolve().parents[2]
# It lies outside the project, or setuptools would follow Wine's drives in search of packages.
_CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "qdec_algebra", "platforms")
_PLATFORMS = {"windows": WINDOWS, "arm": ARM}
_KERNELS = Path("qdec_algebra", "kernels")
_MAIN_JOB = ("report", "--q", "3/2")
# A test may take this many seconds. An emulator is ten to twenty times slower than its host.
_PATIENCE = 3000


def _native_wheel() -> Path:
    with tempfile.TemporaryDirectory() as scratch:
        run(sys.executable, "-m", "build", "--outdir", scratch, _PROJECT)
        (wheel,) = Path(scratch).glob("*.whl")
        (_PROJECT / "dist").mkdir(exist_ok=True)
        return Path(shutil.copy(wheel, _PROJECT / "dist"))


def _wheel_for(machine: Machine, native: Path) -> Path:
    """Return the native wheel with another kernel in it, and another tag."""
    wheel = [sys.executable, "-m", "wheel"]
    with tempfile.TemporaryDirectory() as scratch:
        run(*wheel, "unpack", "-d", scratch, native)
        (unpacked,) = Path(scratch).iterdir()
        (unpacked / _KERNELS / "_kernel.abi3.so").unlink()
        sources = sorted((_PROJECT / _KERNELS).rglob("*.c"))
        output = unpacked / _KERNELS / machine.kernel_name
        run(
            *machine.compiler,
            "-std=c11",
            "-O3",
            "-Wall",
            "-Werror",
            "-shared",
            *sources,
            *machine.libraries,
            "-o",
            output,
        )
        run(*wheel, "pack", "-d", scratch, unpacked)
        name = run(*wheel, "tags", f"--platform-tag={machine.tag}", Path(scratch, native.name)).strip()
        return Path(shutil.copy(Path(scratch, name), native.parent))


def _check_the_commands(machine: Machine, folder: Path) -> None:
    version = run(*machine.qdec, "--version", folder=folder, environment=machine.environment)
    print(version.strip())
    if "(compiled kernel" not in version:
        sys.exit("the kernel is not in use")
    theirs = run(*machine.qdec, *_MAIN_JOB, folder=folder, environment=machine.environment)
    ours = run(sys.executable, "-m", "qdec_algebra", *_MAIN_JOB, folder=_PROJECT)
    if theirs != ours:
        sys.exit(f"{theirs}\nthis report differs from the one on this machine")


def _long_products_agree(machine: Machine, folder: Path) -> bool:
    script = Path(__file__).with_name("long_products.py").read_text()
    theirs = run(*machine.python, "-c", script, folder=folder, environment=machine.environment).splitlines()
    ours = run(sys.executable, "-c", script, folder=_PROJECT).splitlines()
    for line, expected in zip(theirs, ours, strict=True):
        print("agrees " if line == expected else "DIFFERS", line.partition(":")[0])
    return theirs == ours


def _tests_pass(machine: Machine, wheel: Path, folder: Path, options: list[str]) -> bool:
    """The tests read the project's files, so they run in a copy that has the wheel's package in it."""
    for name in run("git", "ls-files", "-z", folder=_PROJECT).split("\0")[:-1]:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(_PROJECT / name, folder / name)
    zipfile.ZipFile(wheel).extract((_KERNELS / machine.kernel_name).as_posix(), folder)
    pytest = [*machine.python, "-m", "pytest", "-q", "-n", "auto", f"--timeout={_PATIENCE}", *options]
    for test, reason in machine.left_out.items():
        print(f"left out: {test}, since {reason}")
        pytest.append(f"--deselect={test}")
    with subprocess.Popen(
        pytest, cwd=folder, env=machine.environment, stdin=PIPE, stdout=PIPE, stderr=subprocess.STDOUT
    ) as tests:
        for line in tests.stdout or ():
            print(line.decode(errors="replace").rstrip())
    return tests.returncode == 0


def _passes(name: str, native: Path, options: list[str]) -> bool:
    start = time.monotonic()
    folder = _CACHE / name
    folder.mkdir(parents=True, exist_ok=True)
    print(f"{name}: setting up in {folder}")
    machine = _PLATFORMS[name].set_up(folder)
    wheel = _wheel_for(machine, native)
    print(f"{name}: installing {wheel.name}")
    machine.install(f"{wheel}[dev]")
    with tempfile.TemporaryDirectory() as scratch:
        _check_the_commands(machine, Path(scratch))
        agrees = _long_products_agree(machine, Path(scratch))
        passes = _tests_pass(machine, wheel, Path(scratch), options) and agrees
    print(f"{name}: {'passed' if passes else 'FAILED'} in {(time.monotonic() - start) / 60:.0f} minutes")
    return passes


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m validation.platforms", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=_PLATFORMS, default=list(_PLATFORMS))
    parser.add_argument(
        "--pytest", nargs=argparse.REMAINDER, default=[], help="the rest of the line is pytest's"
    )
    arguments = parser.parse_args()
    missing = [
        f"{program} is missing; {remedy}"
        for name in arguments.only
        for program, remedy in _PLATFORMS[name].programs.items()
        if not shutil.which(program)
    ]
    if missing:
        sys.exit("\n".join(missing))
    sys.stdout.reconfigure(line_buffering=True)  # type: ignore[union-attr]
    print("building the native wheel")
    built = _native_wheel()
    outcomes = [_passes(name, built, arguments.pytest) for name in arguments.only]
    sys.exit(not all(outcomes))
