"""The optional C kernel. Everything else about the package is in pyproject.toml."""

import sys
import sysconfig
from glob import glob
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.bdist_wheel import bdist_wheel

KERNEL = Extension(
    "qdec_algebra.kernels._kernel",
    sorted(glob("qdec_algebra/kernels/c/**/*.c", recursive=True)),
    depends=sorted(glob("qdec_algebra/kernels/c/**/*.h", recursive=True)),
    extra_compile_args=["/std:c11", "/O2"]
    if sys.platform == "win32"
    else ["-std=c11", "-O3", "-fvisibility=hidden"],
    py_limited_api=True,
    optional=True,  # without a compiler the same circuits run on iterators
)


class Wheel(bdist_wheel):
    """A wheel whose kernel did not compile is tagged as pure Python, which it is."""

    def run(self) -> None:
        self.run_command("build_ext")
        if not Path(self.get_finalized_command("build_ext").get_ext_fullpath(KERNEL.name)).exists():
            self.distribution.ext_modules = []
            self.root_is_pure = True
        super().run()


if sysconfig.get_config_var("Py_GIL_DISABLED"):  # free-threaded Python has no limited API
    setup()
else:
    setup(
        ext_modules=[KERNEL],
        cmdclass={"bdist_wheel": Wheel},
        options={"bdist_wheel": {"py_limited_api": "cp311"}},
    )
