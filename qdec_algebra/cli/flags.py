"""The flags that shape a result. Each either acts, or draws a warning."""

import sys
from argparse import Namespace
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from .. import limits
from ..errors import InputError
from ..notation.writing import latex
from ..support.arguments import choice, integer
from .subjects import optional_integer, parse_integer

#: The flags that only some formats, or only some uses of a command, have a use for.
OPTIONAL_FLAGS = (
    "compact",
    "digits",
    "display",
    "exact",
    "expanded",
    "jobs",
    "lhs",
    "name",
    "points",
    "punctuation",
    "real",
    "shape",
    "variable",
    "width",
)


class WatchedArguments(Namespace):
    """Arguments that note which of them a command has read."""

    def __init__(self, arguments: Namespace) -> None:
        super().__init__(**vars(arguments), unread=set(arguments.given_flags))

    def __getattribute__(self, name: str) -> Any:
        if name in OPTIONAL_FLAGS:
            self.unread.discard(name)
        return super().__getattribute__(name)

    def warn_of_unread_flags(self) -> None:
        """Name each flag that was given and had no effect."""
        for flag in sorted(self.unread):
            hint = "; --name names the sequence" if flag == "variable" and "name" in self else ""
            print(f"qdec: warning: --{flag} has no effect on this output{hint}", file=sys.stderr)


def set_limits(values: Mapping[str, int]) -> None:
    """Assign some limits, here or in a worker."""
    for name, value in values.items():
        setattr(limits, name, value)


@contextmanager
def changed_limits(settings: list[str]) -> Iterator[None]:
    """Apply each NAME=N for the length of a block."""
    earlier = limits.sizes()
    chosen = {}
    for setting in settings:
        name, _, value = setting.partition("=")
        name = choice(name.strip().upper(), "the name in --limit NAME=N", earlier)
        chosen[name] = integer(parse_integer(value or "0", "N in --limit NAME=N"), "N in --limit NAME=N", 1)
    set_limits(chosen)
    try:
        yield
    finally:
        set_limits(earlier)


def layout(arguments: Namespace, is_last: bool = True) -> dict[str, Any]:
    """Return how LaTeX is to be broken and ended. Of several formulas, the earlier ones end in a comma."""
    display = arguments.display
    if arguments.punctuation:
        display = arguments.punctuation if is_last else ","
    return {"width": optional_integer(arguments.width, "--width"), "display": display}


def sequence_name(arguments: Namespace, default: str = "a") -> str:
    """Return the name of the sequence."""
    name = default if arguments.name is None else arguments.name
    if latex.letter(name) == "n":
        raise InputError("--name is n, which is the index; give another letter")
    return str(name)


def name_in_text(arguments: Namespace, default: str = "a") -> str:
    """Return the name of the sequence, without the backslash of a Greek letter."""
    return sequence_name(arguments, default).lstrip("\\")


def function_lhs(arguments: Namespace, *other_variables: str) -> str | None:
    """Return --lhs, or else the name as a function of the variable."""
    if arguments.lhs is not None or arguments.name is None:
        return arguments.lhs
    variables = ",".join(map(latex.letter, (arguments.variable, *other_variables)))
    return f"{latex.letter(arguments.name)}({variables})"


def term_lhs(arguments: Namespace, index: str) -> str | None:
    """Return --lhs, or else the name with an index."""
    if arguments.lhs is not None or arguments.name is None:
        return arguments.lhs
    return latex.term(arguments.name, index)
