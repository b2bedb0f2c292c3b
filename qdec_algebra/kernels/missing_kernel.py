"""A warning, given once, that a long job would have been faster in the compiled kernel."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from ..support.cautions import caution
from . import compiled

_PATIENCE_SECONDS = 5
_COMPILERS = {"darwin": "run xcode-select --install", "win32": "install Microsoft's C++ Build Tools"}


@contextmanager
def timed_without_the_kernel() -> Iterator[None]:
    """Warn if the kernel is missing, and a block that computes terms takes long."""
    start = time.monotonic()
    yield
    if not compiled.IS_BUILT and time.monotonic() - start > _PATIENCE_SECONDS:
        _warn()


@cache
def _warn() -> None:
    remedy = _COMPILERS.get(sys.platform, "install gcc and Python's headers")
    caution(
        f"this ran on {compiled.description()}, and is often many times faster with it; "
        f"{remedy}, and then install qdec_algebra again"
    )
