"""The sequence that a text gives: as a generating function, a recurrence or a formula for a(n)."""

from ..arithmetic.quotients import PolyFraction
from ..errors import InputError
from ..notation.reading.equations import Statement
from ..notation.reading.statements import read_statement
from ..notation.trees import Name, Tree
from .bindings import Bindings
from .expressions import Evaluator
from .term_statements import TermStatement


def read_line(line: str, evaluator: Evaluator) -> PolyFraction:
    """Return the series of a text, in lowest terms."""
    statement = read_statement(line)
    bindings = Bindings(evaluator.name, statement.parameters)
    if not statement.is_function:
        series = TermStatement(statement, bindings, evaluator.name).series()
    else:
        if statement.variable is not None:
            evaluator.use_variable(Name(statement.variable))
        series, *others = map(evaluator.series, function_sides(statement, bindings, evaluator.name))
        if any(other != series for other in others):
            raise InputError(f"the sides of {evaluator.name} do not agree; give only the one that you mean")
    bindings.require_all_used()
    return series


def function_sides(statement: Statement, bindings: Bindings, name: str) -> list[Tree]:
    """Return each side of the first equation, written out. The other equations must define its functions."""
    chain, *others = statement.equations
    for equation in others:
        definition = equation.as_definition()
        if definition is None:
            raise InputError(
                f"{name} has a second statement{equation.trees()[0].where}; give one, followed at most by "
                "definitions such as 'for k=5' or 'where b(k) = 1-x^k', or give a system to RationalGF.solve"
            )
        bindings.define(*definition)
    if statement.listed or statement.thereafter or chain.is_default or None in chain.sides:
        raise InputError(f"{name} has more than a generating function; give the function alone")
    used = {
        letter for equation in statement.equations for side in equation.trees() for letter in side.letters()
    }
    if len(used) == 1 and used <= set(statement.parameters):
        raise InputError(f"{name} sets {used.pop()}, which is not a parameter of it; leave that out")
    return list(map(bindings.expanded, chain.trees()))
