"""A warning, given once, that a long job would have been faster in the compiled kernel."""

import sys
import sysconfig
import time
from collections.abc import Iterator
from functools import cache
from typing import TypeVar

from ..support.cautions import caution
from . import compiled

T = TypeVar("T")

_PATIENCE_SECONDS = 4
_COMPILERS = {"darwin": "run xcode-select --install", "win32": "install Microsoft's C++ Build Tools"}


class Stopwatch:
    """Times one job, if the kernel is missing. A modulus longer than a word would not go to the kernel."""

    def __init__(self, modulus: int | None = None) -> None:
        self._is_running = not compiled.IS_BUILT and (modulus is None or modulus >> 64 == 0)
        self._seconds = 0.0

    def __enter__(self) -> "Stopwatch":
        self._start = time.monotonic()
        return self

    def __exit__(self, error: type[BaseException] | None, *details: object) -> None:
        self._seconds += time.monotonic() - self._start
        if self._is_running and error is None and self._seconds > _PATIENCE_SECONDS:
            self._is_running = False
            _warn()

    def each(self, items: Iterator[T]) -> Iterator[T]:
        """Return the same items, and time the making of each, but not what is done with it."""
        return self._timed(items) if self._is_running else items

    def _timed(self, items: Iterator[T]) -> Iterator[T]:
        start = time.monotonic()
        for item in items:
            self._seconds += time.monotonic() - start
            if self._seconds > _PATIENCE_SECONDS:
                _warn()
                yield item
                break
            yield item
            start = time.monotonic()
        yield from items


@cache
def _warn() -> None:
    remedy = _COMPILERS.get(sys.platform, "install gcc and Python's headers")
    if sysconfig.get_config_var("Py_GIL_DISABLED"):
        remedy = "take a Python that is not free-threaded"
    caution(
        f"such work is often many times faster in the compiled kernel, which {compiled.ABSENCE}; "
        f"to get it, {remedy}, and then install qdec_algebra again from its source"
    )
