"""The errors for a part of a formula, and for a text with two readings."""

from collections.abc import Callable
from typing import TypeVar

from ..errors import InputError
from ..notation.reading.texts.equations import Statement
from ..notation.trees import MARK, MUST_BE_WHOLE, IntegerCall, Tree

T = TypeVar("T")


def refusal(name: str, node: Tree, cause: str, remedy: str) -> InputError:
    """Return the error for a node of the formula called ``name``. The cause may end in a comma."""
    located = cause + node.where if node.where else cause.removesuffix(",")
    return InputError(f"{name} has {located}; {remedy}".replace(MARK, ""))


def ambiguous_bracket(name: str, node: Tree, further_remedy: str = "") -> InputError:
    """Return the error for square brackets or braces around what need not be an integer."""
    cause = "brackets that may group, or may mean the floor or the fractional part,"
    return refusal(name, node, cause, f"write round brackets, floor(...) or mod(..., 1){further_remedy}")


def not_linear(name: str, node: Tree) -> InputError:
    """Return the error for a node in which the terms of a rule are multiplied, divided by or rounded."""
    if isinstance(node, IntegerCall) and node.name == MUST_BE_WHOLE:
        return ambiguous_bracket(name, node)
    within = f", as it has one under {node.name}," if isinstance(node, IntegerCall) else ""
    return refusal(
        name, node, f"a rule that is not linear in the terms{within}", "only a linear one can be solved"
    )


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
