"""Coupled recurrences, and linear equations between generating functions."""

from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

from .. import limits
from ..arithmetic.fields import Q
from ..arithmetic.linear_systems import Singular
from ..arithmetic.quotients import PolyFraction
from ..errors import InputError, short_repr
from ..kernels import systems
from ..kernels.quotient_terms import term
from ..notation.reading.unknowns import System, system_of
from ..notation.trees import Name, Negative, Sum, Symbol, Tree
from .bindings import Bindings
from .coupled_rules import CoupledRules, LinearEquation, LinearSystem
from .expressions import Evaluator, in_one_variable
from .formulas.term_formulas import TermFormula
from .linear_forms import NotLinear, linear_parts
from .refusals import refusal


def solve(text: object) -> dict[str, PolyFraction]:
    """Return the series of each unknown."""
    name = f"the system {short_repr(text)}"
    system = system_of(joined_equations(text))
    if len(system.variables) > 1:
        raise InputError(f"{name} is in two variables; give it to BivariateGF.solve")
    evaluator = in_one_variable(name, "x" if system.are_sequences else next(iter(system.variables), None))
    linear = linear_system(system, name, "x")
    solution = {unknown: f.pair for unknown, f in solved(linear, evaluator).items()}
    for unknown, (_, denominator) in solution.items():
        if denominator[0] == 0:
            raise no_power_series(name, unknown)
    for unknown, index, tree in linear.known_terms:
        if term(*solution[unknown], index, None) != TermFormula(name).number(tree):
            raise contradictory(name, unknown, index)
    return solution


def joined_equations(text: object) -> str:
    """Return a text, or a list of equations as one."""
    if isinstance(text, list | tuple) and all(isinstance(line, str) for line in text):
        return ";\n".join(text)
    if not isinstance(text, str):
        raise InputError(f"the system is {short_repr(text)}; give text, such as 'A = 1 + x A + x B, B = x A'")
    return text


def solved(linear: LinearSystem, evaluator: Evaluator[Q]) -> dict[str, Q]:
    """Return the function of each unknown, or say which is not fixed."""
    name, names = evaluator.name, linear.names
    rows = [dict(enumerate(map(evaluator.quotient, trees))) for trees in linear.matrix()]
    try:
        numerators, denominator = systems.solve(evaluator.field, rows)
        return {unknown: numerator / denominator for unknown, numerator in zip(names, numerators)}
    except Singular as error:
        raise InputError(
            f"{name} is singular: its equations do not fix {names[error.args[0]]}, or contradict one "
            "another; "
            "give independent ones"
        ) from None


def no_power_series(name: str, unknown: str) -> InputError:
    """Return the error for a solution with a pole at 0."""
    return InputError(
        f"{name} gives {unknown} a pole at 0, so no power series solves it; check its equations"
    )


def contradictory(name: str, unknown: str, index: int) -> InputError:
    """Return the error for a given term that the solution does not have."""
    return InputError(
        f"{name} is contradictory: its rules give another {unknown}({index}); mend it, or say from where "
        "each rule holds, as in 'for n >= 3'"
    )


def linear_system(system: System, name: str, x: str) -> LinearSystem:
    """Return a system as equations between functions. Sequences become series in the letter ``x``."""
    statement = system.statement
    bindings = Bindings(name, statement.parameters)
    equations = [
        replace(equation, sides=[side and bindings.expanded(side) for side in equation.sides])
        for equation in statement.equations
    ]
    bindings.require_all_used()
    for equation in equations:
        has_condition = equation.residue or equation.is_default or equation.span and equation.span.high
        if (
            len(equation.sides) < 2
            or None in equation.sides
            or has_condition
            or statement.listed
            or statement.thereafter
        ):
            remedy = "give equations, initial terms such as a(0) = 1, and ranges such as n >= 2"
            raise refusal(name, equation.trees()[0], "a clause that a system cannot hold", remedy)
    if system.are_sequences:
        linear = CoupledRules(equations, system.names, name, Symbol(x)).as_functions()
    else:
        rows = [
            _row(*pair, system.names, name) for equation in equations for pair in pairwise(equation.trees())
        ]
        linear = LinearSystem(system.names, rows, [])
    if len(linear.rows) != len(system.names):
        raise InputError(
            f"{name} has {len(linear.rows)} equations for the {len(system.names)} unknowns "
            f"{short_repr(', '.join(system.names))}; give one for each"
        )
    limits.require_at_most(len(linear.rows), "SYSTEM_SIZE", "the number of equations", "give fewer")
    return linear


def _row(left: Tree, right: Tree, names: list[str], name: str) -> LinearEquation:
    row: LinearEquation = defaultdict(list)
    try:
        for unknown, coefficient in linear_parts(
            Sum((left, Negative(right))), lambda node: isinstance(node, Name) and node.name in names
        ):
            row[unknown.name if isinstance(unknown, Name) else None].append(coefficient)
    except NotLinear as error:
        cause = "an equation that is not linear in the unknowns"
        raise refusal(name, error.args[0], cause, "only a linear system can be solved") from None
    return row
