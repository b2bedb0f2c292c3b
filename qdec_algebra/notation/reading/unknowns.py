"""The unknowns of a system of equations, which may have names of several characters."""

import re
from typing import NamedTuple

from ...errors import InputError, short_repr
from .equations import Statement
from .statements import read_system

_NAME = r"[A-Za-z]+(?:_\{\w+\}|_?[0-9]+|_[A-Za-z](?![A-Za-z]))?"
_START = r"(?:^|(?<=[,;\n{}$&])|(?<=\\\\)|(?<=\band ))\s*"
_INDEX = r"(?:[ijkmn]\b|[0-9]+\s*[)\]])"
_ARGUMENTS = r"\s*\(\s*([a-z](?:\s*,\s*[a-z])?)\s*\)"


class System(NamedTuple):
    """Equations in unknown sequences or functions. ``variables`` are the arguments, as in A(z, t)."""

    statement: Statement
    names: list[str]
    are_sequences: bool
    variables: list[str]


def system_of(text: str) -> System:
    """Return a system. Each unknown begins an equation, or else is a capital with perhaps an index.

    >>> system_of("A = 1 + xA + xB_1, B_1 = xA").names
    ['A', 'B_1']
    """
    sequences = re.findall(rf"{_START}({_NAME})\s*[(\[]\s*{_INDEX}", text)
    sequences = sequences or re.findall(rf"{_START}([A-Za-z])_\{{?\s*[kmn]\b", text)
    if sequences:
        names = list(dict.fromkeys(sequences))
        return System(read_system(text, names, are_sequences=True), names, True, [])

    heads = re.findall(rf"{_START}({_NAME})(?:{_ARGUMENTS})?\s*=", text)
    leading = [name for name, _ in heads]
    capitals = re.findall(r"(?<![A-Za-z\\])[xyzt]{0,2}([A-Z](?:_\{\w+\}|_?[0-9]+)?)(?![A-Za-z])", text)
    names = sorted({*leading, *capitals}, key=lambda name: (text.find(name), name))
    if not names:
        raise InputError(
            f"{short_repr(text)} has no unknown; give equations such as 'A = 1 + x A + x B, B = x A'"
        )
    any_name = "(?:" + "|".join(map(re.escape, names)) + ")"
    arguments = {tuple(re.findall("[a-z]", own)) for own in re.findall(any_name + _ARGUMENTS, text)}
    bare = re.sub(rf"({any_name}){_ARGUMENTS}", lambda match: match[1].ljust(len(match[0])), text)
    composed = re.search(rf"(?<![A-Za-z\\])[xyzt]?{any_name}\(", bare)
    if composed or len(arguments) > 1:
        raise InputError(
            f"{short_repr(text)} applies an unknown to different arguments, and so is not linear; "
            "give all the same one, or put * before the bracket of a product"
        )
    return System(
        read_system(bare, names, are_sequences=False), names, False, list(next(iter(arguments), ()))
    )
