"""The error types. Every message names the value at fault and the remedy."""

from flint import fmpz

from .support.pickling import pickled_by_name


@pickled_by_name
class QdecError(Exception):
    """The base of every error that this package raises on purpose."""


class InputError(QdecError, ValueError):
    """An argument is unreadable or outside its domain."""


class NotRationalError(QdecError):
    """A rational generating function was asked for where there is none."""


class LimitError(QdecError):
    """The work would pass a size limit, so it was not done."""


class UndecidedError(QdecError):
    """A floor, a sign or a tie could not be proved within the precision budget."""


def short_repr(value: object) -> str:
    """Return ``value`` for a message: short, and safe for integers of any size."""
    try:
        text = str(fmpz(value)) if type(value) is int else repr(value)
    except ValueError:  # it holds an integer above the interpreter's digit limit
        text = f"a very long {type(value).__name__}"
    return text if len(text) <= 70 else f"{text[:45]}...{text[-20:]}"
