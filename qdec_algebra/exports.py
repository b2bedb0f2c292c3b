"""Classes that call the top package their module, so that no pickle depends on our layout."""

import sys
from typing import TypeVar

Class = TypeVar("Class", bound=type)


def exported(cls: Class) -> Class:
    """Make ``cls`` an attribute of the top package, where a pickle will look for it by name."""
    cls.__module__ = __package__
    setattr(sys.modules[__package__], cls.__name__, cls)
    return cls
