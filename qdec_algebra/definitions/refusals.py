"""The errors for a part of a formula."""

from ..errors import InputError
from ..notation.trees import IntegerCall, Tree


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
