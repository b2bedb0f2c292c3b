"""The words of a command line, put in a form that argparse cannot mistake."""

import re
from argparse import Action
from collections import deque
from collections.abc import Mapping, Sequence

from ..errors import short_repr
from ..support.arguments import nearest

# The flags that each release after the first has added, to every command or to the one named.
_ADDED_FLAGS = (
    {"--offset", "--compact", "--matrix", "--start", "--shift", "--end", "--expansion", "--partial-sums"}
    | {"term --digits"},
    {"--regex", "--system", "--unknown", "--row", "--variables", "--real", "--rounded", "--name", "--width"},
    {"--limit", "--syntax", "guess --mod", "--distance", "--part"},
    {
        "--punctuation",
        "--exact",
        "phi --minpoly",
        "--size",
        "--title",
        "--shortest",
        "recurrence --mod",
        "--using",
        *(
            f"{command} {flag}"
            for command in ("triangle", "limit-law")
            for flag in ("--matrix", "--start", "--end")
        ),
    },
)

_FLAG = re.compile(r"--|--[a-zA-Z].*|-[hno].*|-q(?:[=0-9.].*)?", re.DOTALL)


class UnknownFlag(Exception):
    """A flag is none of its command's, or is short for several."""


def in_plain_form(words: Sequence[str], command: str, flags: Mapping[str, Action]) -> list[str]:
    """Return each flag in full and joined to its value, and then all the other words after ``--``.

    So a value may begin with a minus, as -1/2 does, and may stand anywhere among the flags.
    """
    waiting = deque(words)
    options: list[str] = []
    others: list[str] = []
    while waiting:
        word = waiting.popleft()
        if word == "--":
            others += waiting
            break
        if not _FLAG.fullmatch(word):
            others.append(word)
            continue
        typed, sign, value = word.partition("=")
        if not word.startswith("--") and len(typed) > 2:  # as in -n5
            typed, sign, value = word[:2], "=", word[2:]
        flag = _in_full(typed, command, flags)
        values = [value] if sign else _values(flags[flag], waiting, flags)
        options += [f"{flag}={value}" for value in values] or [flag]
    return [*options, "--", *others] if others else options


def _values(action: Action, waiting: deque[str], flags: Mapping[str, Action]) -> list[str]:
    """Take the values of a flag. The one value of most may be anything that is not plainly a flag."""
    if action.nargs is None:
        is_there = waiting and waiting[0] not in flags and not re.match("--[a-z]", waiting[0])
        return [waiting.popleft()] if is_there else []
    values: list[str] = []
    while (
        waiting
        and not _FLAG.fullmatch(waiting[0])
        and (action.nargs == "+" or action.nargs == "?" and not values)
    ):
        values.append(waiting.popleft())
    return values


def _in_full(typed: str, command: str, flags: Mapping[str, Action]) -> str:
    """A short form keeps the meaning that it had in a release, though a later flag begins alike."""
    if typed in flags:
        return typed
    matches = [flag for flag in flags if flag.startswith(typed)]
    for added in reversed(_ADDED_FLAGS):
        matches = [flag for flag in matches if not {flag, f"{command} {flag}"} & added] or matches
    if len(matches) > 1:
        raise UnknownFlag(f"ambiguous option: {typed} could match {', '.join(matches)}")
    if not matches:
        raise UnknownFlag(f"there is no flag {short_repr(typed)}{nearest(typed, flags)}")
    return matches[0]
