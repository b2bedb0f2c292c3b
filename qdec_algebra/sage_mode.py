"""``use_sage``. Its first call sends every public method and attribute through the exit to Sage."""

import builtins
import dataclasses
import importlib
import inspect
import sys
from functools import cache

from .errors import InputError, short_repr
from .hosts.sage import to_sage
from .hosts.sage.sage_exit import Mode, with_sage_results
from .support import progress

_TOP = __name__.partition(".")[0]
# Classes that users meet, though they never need their names.
_UNNAMED_CLASSES = ("RoundedForm", "Row", "RowRecurrence")
_SPECIAL_METHODS = ("__call__", "__getitem__", "__iter__", "__reversed__")
# This asks for another library's type by name.
_UNCHANGED = ("mpf",)


def _field(name: str) -> property:
    """Return a field of a frozen dataclass as a property. Only the constructor can set it."""

    def store(owner: object, value: object) -> None:
        vars(owner)[name] = value

    return property(with_sage_results(lambda owner: vars(owner)[name]), store)


def _wrap(cls: type) -> None:
    fields = [field.name for field in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    for name in {*dir(cls), *fields} - {*_UNCHANGED}:
        if name.startswith("_") and name not in _SPECIAL_METHODS:
            continue
        member = inspect.getattr_static(cls, name, None)
        if name in fields and member is None:
            setattr(cls, name, _field(name))
        elif isinstance(member, property) or name in getattr(cls, "_fields", ()):
            setattr(cls, name, property(with_sage_results(member.__get__), doc=member.__doc__))
        elif inspect.isfunction(member) or name in _SPECIAL_METHODS:
            setattr(cls, name, with_sage_results(member, name))


@cache
def _wrap_every_class() -> None:
    package = importlib.import_module(_TOP)
    for name in (*package.__all__, *_UNNAMED_CLASSES):
        value = getattr(package, name)
        if inspect.isclass(value) and not issubclass(value, Exception):
            _wrap(value)


class _Switch:
    """What :func:`use_sage` returns. At the end of a ``with`` block, it restores the earlier setting."""

    def __init__(self) -> None:
        self._earlier = Mode.is_on, progress.Default.is_enabled

    def __enter__(self) -> None:
        return None

    def __exit__(self, *exception: object) -> None:
        Mode.is_on, progress.Default.is_enabled = self._earlier

    def __repr__(self) -> str:
        return f"qdec_algebra returns {'the objects of Sage' if Mode.is_on else 'its own numbers'}"


def use_sage(enabled: bool = True) -> _Switch:
    """From now on, return every number and polynomial as Sage's own. As a ``with`` block, do so inside it.

    It holds for the whole process. At a prompt or in a notebook it also turns on progress bars. A
    :class:`CertifiedReal` stays as it is, since it can give any of Sage's fields as many digits as that
    needs.

    >>> with use_sage():
    ...     QDecreasing(1).words[10].factor()
    2^4 * 3^2
    """
    if enabled not in (True, False):
        raise InputError(f"enabled is {short_repr(enabled)}; give True or False")
    switch = _Switch()
    if enabled:
        to_sage.integer(0)  # without Sage, this says how to get it
        _wrap_every_class()
    Mode.is_on = bool(enabled)
    progress.Default.is_enabled = Mode.is_on and (hasattr(sys, "ps1") or hasattr(builtins, "get_ipython"))
    return switch
