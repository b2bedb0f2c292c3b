"""conda-forge's CPython for 64-bit Windows, under Wine."""

import re
import shutil
import subprocess
from pathlib import Path

from .machine import Machine, Platform, download_wheels, inherited_environment, run

_VERSION = "3.14"
# pip reads the conditions on a requirement for the host, and would leave these out.
_ONLY_ON_WINDOWS = ("colorama",)
_COMPILER = "x86_64-w64-mingw32-gcc"
# These names have one length, so either can stand for the other inside a binary file.
_LIBRARY, _MENDED_LIBRARY = "api-ms-win-crt-math-l1-1-0.dll", "mended-win-crt-math-l1-1-0.dll"


def _fetch_python(home: Path) -> None:
    """The files are copies, so that mending them leaves micromamba's cache whole."""
    shutil.rmtree(home, ignore_errors=True)
    source = ["--platform=win-64", "--override-channels", "--channel=conda-forge"]
    run("micromamba", "create", "-y", "-q", "--always-copy", "--prefix", home, *source, f"python={_VERSION}")
    # Wine 8 has neither of these interfaces, and Python can do without both.
    (home / "DLLs/_wmi.pyd").unlink()
    copying = home / "Lib/shutil.py"
    copying.write_bytes(copying.read_bytes().replace(b'hasattr(_winapi, "CopyFile2")', b"False"))


def _mend_wine(folder: Path) -> None:
    """Add the functions that the tools of the tests need, and point NumPy at them."""
    here, system = Path(__file__).parent, folder / "prefix/drive_c/windows/system32"
    run(_COMPILER, "-shared", here / "random_bytes.c", "-o", system / "bcryptprimitives.dll")
    listing = run("x86_64-w64-mingw32-objdump", "-p", system / "ucrtbase.dll")
    names = re.findall(r"(?m)^\t\[ *\d+\] (\w+)$", listing)
    forwards = [f"{name} = ucrtbase.{name}" for name in names if not re.fullmatch("c(real|imag)[fl]?", name)]
    (folder / "forwards.def").write_text("\n".join(["EXPORTS", *forwards]))
    sources = here / "complex_parts.c", folder / "forwards.def"
    run(
        _COMPILER, "-shared", "-nostdlib", "-fno-builtin", "-Wl,-e0", *sources, "-o", system / _MENDED_LIBRARY
    )
    for module in folder.glob("venv/Lib/site-packages/numpy/**/*.pyd"):
        module.write_bytes(module.read_bytes().replace(_LIBRARY.encode(), _MENDED_LIBRARY.encode()))


def _set_up(folder: Path) -> Machine:
    home, venv, wheels = folder / "python", folder / "venv", folder / "wheels"
    environment = inherited_environment()
    environment |= {"WINEPREFIX": str(folder / "prefix"), "WINEDEBUG": "-all", "LC_ALL": "C.UTF-8"}
    environment["WINEDLLOVERRIDES"] = "winedbg.exe=d"  # a crash should end the process, and not wait
    python = ["wine", str(venv / "Scripts/python.exe")]
    if not (venv / "Scripts/pip.exe").exists():
        _fetch_python(home)
        for step in (["wineboot", "-i"], ["winecfg", "-v", "win10"]):
            # Wine's services outlive the command, and would keep a pipe open.
            subprocess.run(
                step, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True
            )
        run("wine", home / "python.exe", "-m", "venv", venv.name, folder=folder, environment=environment)

    def install(requirement: str) -> None:
        download_wheels([requirement, *_ONLY_ON_WINDOWS], _VERSION, ["win_amd64"], wheels)
        pip = [*python, "-m", "pip", "--disable-pip-version-check", "-q"]
        run(*pip, "uninstall", "-y", "qdec_algebra", environment=environment)
        run(
            *pip,
            "install",
            "--no-index",
            "--find-links=wheels",
            f"Z:{requirement}",
            folder=folder,
            environment=environment,
        )
        _mend_wine(folder)

    return Machine(
        python=python,
        qdec=["wine", venv / "Scripts/qdec.exe"],
        environment=environment,
        compiler=[_COMPILER, "-static-libgcc", "-I", home / "include"],
        libraries=[home / "python3.dll"],
        kernel_name="_kernel.pyd",
        tag="win_amd64",
        install=install,
        left_out={},
    )


WINDOWS = Platform(
    {
        "wine": "run apt-get install wine wine64",
        _COMPILER: "run apt-get install gcc-mingw-w64-x86-64-win32",
        "micromamba": "install it as the manual of Mamba says",
    },
    _set_up,
)
