"""Checks on the plain arguments that every layer takes."""

import operator
from collections.abc import Collection, Iterable
from itertools import islice
from typing import TypeVar

from .. import limits
from ..errors import InputError, short_repr

T = TypeVar("T")
# What a small number takes in a list, with the copies that reading it makes.
_ITEM_BYTES = 200


def integer(value: object, name: str, least: int | None = None) -> int:
    """Return ``value`` as an ``int``; Python's, Sage's, SymPy's, NumPy's and FLINT's integers all do."""
    if type(value) is int and (least is None or value >= least):  # small jobs feel the steps below
        return value
    try:
        number = int(operator.index(value))  # type: ignore[arg-type]
    except TypeError:
        raise InputError(f"{name} is {short_repr(value)}; give an integer") from None
    if least is not None and number < least:
        raise InputError(f"{name} is {short_repr(number)}; give an integer of at least {least}")
    return number


class UnknownName(InputError):
    """A name is none of those that are known."""


def nearest(word: object, options: Collection[str]) -> str:
    """Return the end of a message that names the option most like a word, if any is."""
    import difflib

    close = difflib.get_close_matches(word[:100], list(options), 1) if isinstance(word, str) else []
    return f"; the nearest is {close[0]}" if close else ""


def choice(value: object, name: str, options: Collection[str]) -> str:
    """Return ``value`` if it is one of ``options``."""
    if not isinstance(value, str) or value not in options:
        raise UnknownName(
            f"{name} is {short_repr(value)}; choose from {', '.join(options)}{nearest(value, options)}"
        )
    return value


def listed(values: Iterable[T], name: str) -> list[T]:
    """Return the values in a list. A range or an iterator that would fill the memory is refused."""
    if isinstance(values, range):
        limits.require_memory(_ITEM_BYTES * ((values.stop - values.start) // values.step), name)
    if isinstance(values, Collection):
        return list(values)
    operator.length_hint(values)  # one of our own iterators refuses here
    iterator = iter(values)
    found: list[T] = []
    while batch := list(islice(iterator, len(found) + 1000)):
        found += batch
        limits.require_memory(_ITEM_BYTES * len(found), name)
    return found
