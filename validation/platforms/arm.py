"""Debian's Python for 64-bit ARM, under qemu."""

import shlex
import sys
from pathlib import Path

from .machine import Machine, Platform, download_wheels, inherited_environment, run

_PACKAGES = ("python3", "libpython3-dev", "libstdc++6")
_PLATFORMS = (
    "linux_aarch64",
    *(f"manylinux_2_{minor}_aarch64" for minor in range(17, 37)),
    "manylinux2014_aarch64",
)
_LEFT_OUT = {
    "tests/test_limits.py::test_the_limit_follows_ulimit": "qemu ignores a cap on the address space",
    "tests/test_state.py::test_a_child_process_gives_the_same_results": (
        "qemu 7.2 aborts in the fork of a threaded process; one of the long products forks without threads"
    ),
}


def _unpack_debian(folder: Path, root: Path) -> None:
    """apt gets a state of its own, so the host's is not touched."""
    state = folder / "apt"
    for part in ("lists/partial", "archives/partial"):
        (state / part).mkdir(parents=True, exist_ok=True)
    (state / "status").touch()
    settings = {
        "APT::Architecture": "arm64",
        "APT::Architectures": "arm64",
        "APT::Keep-Downloaded-Packages": "true",
        "Dir::State": state,
        "Dir::State::status": state / "status",
        "Dir::Cache": state,
    }
    apt = ["apt-get", "-q", "-y", *(f"-o{name}={value}" for name, value in settings.items())]
    run(*apt, "update")
    run(*apt, "install", "--download-only", "--no-install-recommends", *_PACKAGES)
    for package in sorted(state.glob("archives/*.deb")):
        run("dpkg", "-x", package, root)


def _set_up(folder: Path) -> Machine:
    root, venv, wheels = folder / "root", folder / "venv", folder / "wheels"
    python = venv / "bin" / "python"
    if not python.exists():
        _unpack_debian(folder, root)
        python.parent.mkdir(parents=True, exist_ok=True)
        (venv / "pyvenv.cfg").write_text(f"home = {root / 'usr/bin'}\n")
        # Python takes this script for itself, so its subprocesses are emulated too.
        emulator = ["qemu-aarch64", "-L", root, "-0", python, root / "usr/bin/python3"]
        python.write_text(f'#!/bin/sh\nexec {shlex.join(map(str, emulator))} "$@"\n')
        python.chmod(0o755)
    name = (root / "usr/bin/python3").resolve().name
    version = name.removeprefix("python")

    def install(requirement: str) -> None:
        """The host's pip takes seconds, where an emulated one would take minutes."""
        download_wheels([requirement], version, _PLATFORMS, wheels)
        target = [f"--python-version={version}", *(f"--platform={platform}" for platform in _PLATFORMS)]
        source = ["--only-binary=:all:", "--no-index", f"--find-links={wheels}"]
        place = ["--upgrade", f"--target={venv / 'lib' / name / 'site-packages'}"]
        run(sys.executable, "-m", "pip", "install", "-q", *target, *source, *place, requirement)

    headers = root / "usr/include"
    return Machine(
        python=[python],
        qdec=[python, venv / "lib" / name / "site-packages/bin/qdec"],
        environment=inherited_environment(),
        compiler=[
            "aarch64-linux-gnu-gcc",
            "-fPIC",
            "-fvisibility=hidden",
            "-I",
            headers / name,
            "-idirafter",
            headers,
        ],
        libraries=[],
        kernel_name="_kernel.abi3.so",
        tag="linux_aarch64",
        install=install,
        left_out=_LEFT_OUT,
    )


ARM = Platform(
    {
        "qemu-aarch64": "run apt-get install qemu-user",
        "aarch64-linux-gnu-gcc": "run apt-get install gcc-aarch64-linux-gnu libc6-dev-arm64-cross",
    },
    _set_up,
)
