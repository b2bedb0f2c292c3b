"""Linear equations between generating functions."""

from collections import defaultdict
from collections.abc import Mapping, Sequence, Sized
from contextlib import suppress
from itertools import pairwise

from .. import limits
from ..arithmetic.fields import Q
from ..arithmetic.linear_systems import Singular
from ..errors import InputError, short_repr
from ..kernels.fitting.system_routes import solve
from ..notation.reading.texts.equations import Statement
from ..notation.trees import Name, Negative, Sum, Tree, substituted
from .bindings import Bindings
from .expressions import Evaluator
from .linear_forms import NotLinear, linear_parts
from .refusals import refusal
from .solution_checks import check_functions

# Unknowns that are given outright may stand in one another this deep.
_MOST_SUBSTITUTIONS = 5


def functions_of(statement: Statement, unknowns: list[str], evaluator: Evaluator[Q]) -> dict[str, Q]:
    """Return the series of each unknown function."""
    name = evaluator.name
    bindings = Bindings(name, statement.parameters)
    pairs: list[tuple[Tree, Tree]] = []
    for equation in statement.clauses:
        has_condition = equation.is_default or statement.listed or statement.thereafter
        if len(equation.sides) < 2 or None in equation.sides or has_condition:
            raise refusal(name, equation.trees()[0], "a clause that a system cannot hold", "give equations")
        pairs += pairwise(map(bindings.expanded, equation.trees()))
    bindings.require_all_used()
    if len(pairs) != len(unknowns):
        raise wrong_count(name, len(pairs), unknowns)
    require_few(unknowns)
    numbers = {unknown: k for k, unknown in enumerate(unknowns)}
    try:
        equations = _equations(pairs, numbers, evaluator)
    except NotLinear as error:
        cause = "an equation that is not linear in the unknowns"
        raise refusal(name, error.args[0], cause, "only a linear system can be solved") from None
    numerators, denominator = solved(evaluator.field, equations, unknowns, name)
    solution = {unknown: numerator / denominator for unknown, numerator in zip(unknowns, numerators)}
    require_power_series(solution, name)
    check_functions(statement, solution, evaluator.variables.names, name)
    return solution


def _equations(
    pairs: list[tuple[Tree, Tree]], numbers: Mapping[str, int], evaluator: Evaluator[Q]
) -> list[dict[int, Q]]:
    """An unknown that is given outright, as Z is by Z = x, may multiply another."""
    values: dict[str, Tree] = {}
    for _ in range(_MOST_SUBSTITUTIONS):
        with suppress(NotLinear):
            return [_equation(left, right, numbers, evaluator) for left, right in pairs]
        for left, right in pairs:
            if isinstance(left, Name) and left.name in numbers and right.letters().isdisjoint(numbers):
                values.setdefault(left.name, right)
        pairs = [
            (left if isinstance(left, Name) else substituted(left, values), substituted(right, values))
            for left, right in pairs
        ]
    return [_equation(left, right, numbers, evaluator) for left, right in pairs]


def _equation(left: Tree, right: Tree, numbers: Mapping[str, int], evaluator: Evaluator[Q]) -> dict[int, Q]:
    def is_unknown(node: Tree) -> bool:
        return isinstance(node, Name) and node.name in numbers

    summands: dict[int, list[Tree]] = defaultdict(list)
    for unknown, coefficient in linear_parts(Sum((left, Negative(right))), is_unknown):
        if isinstance(unknown, Name):
            summands[numbers[unknown.name]].append(coefficient)
        else:
            summands[len(numbers)].append(Negative(coefficient))
    return {j: evaluator.quotient(Sum(tuple(trees))) for j, trees in sorted(summands.items())}


def solved(
    field: type[Q], equations: list[dict[int, Q]], unknowns: Sequence[str], name: str, may_fill: bool = True
) -> tuple[list[Q], Q]:
    """Return the numerators of the unknowns and their common denominator, or say which is not fixed."""
    try:
        return solve(field, equations, may_fill)
    except Singular as error:
        raise InputError(
            f"{name} is singular: its equations do not fix {unknowns[error.args[0]]}, "
            "or contradict one another; give independent ones"
        ) from None


def require_few(unknowns: Sized) -> None:
    """Refuse a system that is too large."""
    limits.require_at_most(len(unknowns), "SYSTEM_SIZE", "the number of equations", "give fewer")


def require_power_series(solution: Mapping[str, Q], name: str) -> None:
    """Refuse a solution with a pole at 0."""
    for unknown, f in solution.items():
        if f.has_pole_at_zero():
            raise InputError(
                f"{name} gives {unknown} a pole at 0, so no power series solves it; check its equations"
            )


def wrong_count(name: str, equations: int, unknowns: Sequence[str]) -> InputError:
    """Return the error for too few equations, or too many."""
    return InputError(
        f"{name} has {equations} equations for the {len(unknowns)} unknowns "
        f"{short_repr(', '.join(unknowns))}; give one for each"
    )
