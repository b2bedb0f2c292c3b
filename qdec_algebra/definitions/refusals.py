"""The errors for a part of a formula, and for a text with two readings."""

from collections.abc import Callable
from typing import TypeVar

from ..errors import InputError
from ..notation.reading.texts.equations import Statement
from ..notation.trees import IntegerCall, Tree

T = TypeVar("T")


def refusal(name: str, node: Tree, cause: str, remedy: str) -> InputError:
    """Return the error for a node of the formula called ``name``. The cause may end in a comma."""
    located = cause + node.where if node.where else cause.removesuffix(",")
    return InputError(f"{name} has {located}; {remedy}")


def ambiguous_bracket(name: str, node: IntegerCall, further_remedy: str = "") -> InputError:
    """Return the error for brackets whose two meanings differ."""
    meaning, spelling = (
        ("the floor", "floor(...)") if node.name == "[ ]" else ("the fractional part", "mod(..., 1)")
    )
    cause = f"brackets {node.name}, which may group or may mean {meaning},"
    return refusal(name, node, cause, f"write round brackets or {spelling}{further_remedy}")


def agreed(statement: Statement, meaning: Callable[[Statement], T], name: str) -> T:
    """Return the meaning on which all the readings of a statement that have one agree."""
    found, refusals = [], []
    for reading in statement.readings():
        try:
            found.append(meaning(reading))
        except InputError as error:
            refusals.append(error)
    if not found:
        raise refusals[0]
    if any(other != found[0] for other in found[1:]):
        raise InputError(
            f"{name} has two readings, as a range may belong to one equation or another; "
            "put each range straight after its equation, and a semicolon after that"
        )
    return found[0]
