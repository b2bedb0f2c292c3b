"""Whether the optional C kernel is there, and what it can do on this machine."""

import importlib.util
import os
from collections.abc import Callable
from typing import TypeVar

from ..errors import LimitError

try:
    from . import _kernel
except ImportError as failure:
    IS_BUILT = False
    _is_there = importlib.util.find_spec(f"{__package__}._kernel") is not None
    ABSENCE = f"did not load: {failure}" if _is_there else "is not built"
else:
    IS_BUILT = True

T = TypeVar("T")

_SETTING = "QDEC_KERNEL"
#: The largest signed word.
LARGEST_WORD = 2**63 - 1


def is_in_use() -> bool:
    """Whether the kernel is built, and not turned off by ``QDEC_KERNEL=python``."""
    return IS_BUILT and os.environ.get(_SETTING) != "python"


def uses_vectors() -> bool:
    """Whether the kernel runs on AVX2. Only then does it have its transform."""
    return IS_BUILT and bool(_kernel.USES_AVX2) and os.environ.get(_SETTING) not in ("python", "baseline")


def description() -> str:
    """Say what runs the circuits."""
    if is_in_use():
        return f"compiled kernel, {'AVX2' if uses_vectors() else 'baseline'}"
    return "Python iterators" if IS_BUILT else f"Python iterators; the compiled kernel {ABSENCE}"


def writes_integers() -> bool:
    """Whether the kernel is in use, and knows how this Python lays out its integers."""
    return is_in_use() and bool(_kernel.WRITES_INTEGERS)


def takes_modulus(modulus: int) -> bool:
    """Whether the kernel can run a circuit modulo that number."""
    return is_in_use() and modulus <= LARGEST_WORD


def call(function: Callable[..., T], *arguments: object) -> T:
    """Call the kernel, and report a lack of memory as a limit."""
    try:
        return function(*arguments)
    except MemoryError:
        raise LimitError("the memory ran out while terms were computed; ask for less, or free some") from None
