"""Warnings about a call that is answered, though perhaps not as it was meant."""

import inspect
import warnings

# A warning points at the first caller outside these packages.
_LIBRARIES = (__name__.partition(".")[0], "sage")


def caution(message: str) -> None:
    """Issue a ``UserWarning`` at the user's own line."""
    frame = inspect.currentframe()
    level = 1
    while frame is not None and str(frame.f_globals.get("__name__")).partition(".")[0] in _LIBRARIES:
        frame = frame.f_back
        level += 1
    warnings.warn(message, UserWarning, stacklevel=level)
