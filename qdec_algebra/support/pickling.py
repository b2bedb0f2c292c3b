"""Pickles that name no inner module, so that they still open after the layout has changed."""

import importlib
from collections.abc import Callable
from typing import Any, TypeVar

Class = TypeVar("Class", bound=type)
_TOP = __name__.partition(".")[0]


def unpickled(class_name: str, maker: str, *arguments: object) -> object:
    """Make an object from the name of its class and of one of its methods. Pickles call this by name."""
    cls = getattr(importlib.import_module(_TOP), class_name)
    if maker == "__new__":
        return cls.__new__(cls, *arguments)
    return getattr(cls, maker)(*arguments) if maker else cls(*arguments)


unpickled.__module__ = _TOP


def pickled_by_name(cls: Class) -> Class:
    """Let a pickle find the class through the top package. An inner class must be listed in ``released``."""
    inherited: Callable[[object, int], Any] = cls.__reduce_ex__  # type: ignore[assignment]

    def reduced(self: object, protocol: int) -> tuple[object, ...]:
        maker, arguments, *state = inherited(self, max(protocol, 2))
        owner = getattr(maker, "__self__", None)
        if maker.__name__ == "__newobj__":
            owner, method, arguments = arguments[0], "__new__", arguments[1:]
        elif isinstance(owner, type):
            method = maker.__name__
        else:
            owner, method = maker, ""
        if not owner.__module__.startswith(_TOP + "."):  # a user's subclass
            return inherited(self, max(protocol, 2))
        return unpickled, (owner.__name__, method, *arguments), *state

    cls.__reduce_ex__ = reduced  # type: ignore[method-assign, assignment]
    return cls
