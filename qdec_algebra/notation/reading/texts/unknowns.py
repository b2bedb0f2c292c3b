"""A system of equations, and its unknown sequences or functions."""

import re
from collections.abc import Collection

from ....errors import InputError, short_repr
from .equations import Statement
from .names import NAME, START, gives_terms, leading_sequences
from .programs import PROGRAMS
from .statements import read_equations, read_statement

_ARGUMENTS = r"\s*\(\s*([a-z](?:\s*,\s*[a-z])?)\s*\)"


def system_of(text: str, variables: Collection[str] = ()) -> tuple[Statement, list[str]]:
    """Return the equations and the unknowns. A function begins an equation, or else is a capital.

    >>> system_of("A = 1 + xA + xB_1, B_1 = xA")[1]
    ['A', 'B_1']
    """
    if gives_terms(text) or text.lstrip().startswith(PROGRAMS):
        statement = read_statement(text, variables, is_system=True)
        sequences = statement.sequences()
        if sequences:
            statement.is_function = False
            leading = [name for name in leading_sequences(text) if name in sequences]
            return statement, list(dict.fromkeys([*leading, *sequences]))

    heads = re.findall(rf"{START}({NAME})(?:{_ARGUMENTS})?\s*=", text)
    leading = [name for name, _ in heads]
    capitals = re.findall(r"(?<![A-Za-z\\])[xyzt]{0,2}([A-Z](?:_\{\w+\}|_?[0-9]+)?)(?![A-Za-z])", text)
    names = sorted({*leading, *capitals}, key=lambda name: (text.find(name), name))
    if not names:
        raise InputError(
            f"{short_repr(text)} has no unknown; give equations such as 'A = 1 + x A + x B, B = x A'"
        )
    any_name = "(?:" + "|".join(map(re.escape, names)) + ")"
    arguments = {tuple(re.findall("[a-z]", inside)) for inside in re.findall(any_name + _ARGUMENTS, text)}
    bare = re.sub(rf"({any_name}){_ARGUMENTS}", lambda match: match[1].ljust(len(match[0])), text)
    composed = re.search(rf"(?<![A-Za-z\\])[xyzt]?{any_name}\(", bare)
    if composed or len(arguments) > 1:
        raise InputError(
            f"{short_repr(text)} applies an unknown to different arguments, and so is not linear; "
            "give all the same one, or put * before the bracket of a product"
        )
    statement = read_equations(bare, names)
    statement.arguments = next(iter(arguments), ())
    return statement, names
