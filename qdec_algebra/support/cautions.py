"""Warnings about a call that is answered, though perhaps not as it was meant."""

import inspect
import warnings
from types import FrameType

# A warning points at the first caller outside these packages.
_LIBRARIES = (__name__.partition(".")[0], "sage")


def package_of(frame: FrameType) -> str:
    """Return the top package of the code that runs in a frame."""
    return str(frame.f_globals.get("__name__")).partition(".")[0]


def caution(message: str) -> None:
    """Issue a ``UserWarning`` at the user's own line."""
    frame = inspect.currentframe()
    level = 1
    while frame is not None and package_of(frame) in _LIBRARIES:
        frame = frame.f_back
        level += 1
    warnings.warn(message, UserWarning, stacklevel=level)
