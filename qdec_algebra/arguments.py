"""Checks on the plain arguments that every layer takes."""

import operator
from collections.abc import Collection

from .errors import InputError, shown


def integer(value: object, name: str, least: int | None = None) -> int:
    """Return ``value`` as an ``int``; Python's, Sage's, SymPy's, NumPy's and FLINT's integers all do."""
    try:
        number = int(operator.index(value))  # type: ignore[arg-type]
    except TypeError:
        raise InputError(f"{name} is {shown(value)}; give an integer") from None
    if least is not None and number < least:
        raise InputError(f"{name} is {shown(number)}; give an integer of at least {least}")
    return number


def choice(value: object, name: str, options: Collection[str]) -> str:
    """Return ``value`` if it is one of ``options``."""
    if not isinstance(value, str) or value not in options:
        raise InputError(f"{name} is {shown(value)}; choose from {', '.join(options)}")
    return value
