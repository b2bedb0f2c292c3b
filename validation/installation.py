"""Install the package into fresh environments outside the checkout, and run the main job in each."""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

_PROJECT = Path(__file__).resolve().parents[1]
_SOURCES = ("wheel", "archive", "git", "no-compiler")
_INTERVALS = "1, 3, 9, 22, 57, 136, 336, 811, 1966, 4721"


def _run(*command: str | Path, folder: Path) -> str:
    return subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, text=True, check=True).stdout


def _check(source: str, python: str, folder: Path) -> bool:
    _run(python, "-m", "venv", "fresh", folder=folder)
    programs = folder / "fresh" / ("Scripts" if os.name == "nt" else "bin")
    target = f"git+{_PROJECT.as_uri()}"
    environment = dict(os.environ)
    if source == "no-compiler":
        environment = os.environ | {"CC": "false"}
    if source != "git":
        # This makes the wheel from the archive, so a file that the archive lacks is missed in both.
        _run(sys.executable, "-m", "build", "--outdir", "dist", _PROJECT, folder=folder)
        target = str(next(folder.glob("dist/*.whl" if source == "wheel" else "dist/*.tar.gz")))
    if source == "wheel":  # one wheel serves every Python only if the kernel keeps to the stable ABI
        _run(sys.executable, "-m", "abi3audit", "--strict", target, folder=folder)
    subprocess.run([programs / "pip", "install", "-q", target], env=environment, check=True)
    is_compiled = "(compiled kernel" in _run(programs / "qdec", "--version", folder=folder)
    if is_compiled != (source != "no-compiler"):
        return False
    return _INTERVALS in _run(programs / "qdec", "report", "--q", "3/2", folder=folder)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m validation.installation", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=_SOURCES, default=_SOURCES)
    parser.add_argument("--python", default=sys.executable, help="the interpreter to install for")
    options = parser.parse_args()
    for name in options.only:
        with tempfile.TemporaryDirectory() as scratch:
            if not _check(name, options.python, Path(scratch)):
                sys.exit(f"{name}: the report is wrong, or the wrong kernel is in use")
        print(f"{name}: installs and runs")
