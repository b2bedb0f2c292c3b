"""What every emulated machine has, and the programs that are run to set one up."""

import os
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

Command = Sequence[str | Path]


class Machine(NamedTuple):
    """A Python for another platform, with pip, and a compiler for it."""

    python: Command
    #: How its command ``qdec`` is started, once that is installed.
    qdec: Command
    environment: Mapping[str, str]
    #: The compiler with its options, and what follows the sources.
    compiler: Command
    libraries: Command
    kernel_name: str
    #: The platform in the name of our wheel.
    tag: str
    #: Installs a requirement, with all that it depends on.
    install: Callable[[str], None]
    #: The tests that its emulator cannot run, each with the reason.
    left_out: Mapping[str, str]


class Platform(NamedTuple):
    """The programs that it needs, each with the way to get it, and how to set it up in a folder."""

    programs: Mapping[str, str]
    set_up: Callable[[Path], Machine]


def inherited_environment() -> dict[str, str]:
    """Return the host's variables but pip's and Python's. Without its bytecode, an emulated start is slow."""
    return {name: value for name, value in os.environ.items() if not name.startswith(("PIP_", "PYTHON"))}


def run(
    *command: str | Path, folder: Path | None = None, environment: Mapping[str, str] | None = None
) -> str:
    """Return what a program prints. If it fails, show that and stop."""
    # Python under Wine does not start unless each of its three streams is a pipe or a terminal.
    done = subprocess.run(command, cwd=folder, env=environment, input=b"", capture_output=True)
    printed = done.stdout.decode(errors="replace")
    if done.returncode:
        sys.exit(
            f"{printed}{done.stderr.decode(errors='replace')}\nthis failed: {' '.join(map(str, command))}"
        )
    return printed


def download_wheels(requirements: Command, version: str, platforms: Sequence[str], folder: Path) -> None:
    """Put the wheels for another Python in a folder. Those that are there already are kept."""
    target = [f"--platform={platform}" for platform in platforms]
    options = ["-q", "--only-binary=:all:", f"--python-version={version}", *target, "-d", str(folder)]
    run(sys.executable, "-m", "pip", "download", *options, *requirements)
