"""The optional C kernel. Everything else about the package is in pyproject.toml."""

import sys
import sysconfig
from glob import glob

from setuptools import Extension, setup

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

if sysconfig.get_config_var("Py_GIL_DISABLED"):  # free-threaded Python has no limited API
    setup()
else:
    setup(ext_modules=[KERNEL], options={"bdist_wheel": {"py_limited_api": "cp311"}})
