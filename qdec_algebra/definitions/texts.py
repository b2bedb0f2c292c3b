"""The series that a text gives: as a generating function, a formula for a(n), recurrences or a system."""

from ..arithmetic.fields import Q
from ..errors import InputError, short_repr
from ..hosts.recurrence_objects import EquationReader, has_equations
from ..notation.reading.texts.equations import Clause, Statement
from ..notation.reading.texts.statements import read_statement, read_system
from ..notation.trees import Name, SequenceTerm, Tree
from .bindings import Bindings
from .expressions import Evaluator
from .recurrences.term_statements import TermStatement
from .refusals import agreed
from .solution_checks import check_functions
from .systems import functions_of


def read_line(line: str, evaluator: Evaluator[Q]) -> Q:
    """Return the series of a text that gives one."""
    statement = read_statement(line, evaluator.variables.names)
    if statement.is_function:
        return _function_of(statement, evaluator)
    return first_sequence(statement, evaluator)


def first_sequence(statement: Statement, evaluator: Evaluator[Q]) -> Q:
    """Return the series of the first sequence in some equations between terms."""
    sequence = statement.sequences()[0]
    return _sequences(statement, [sequence], evaluator)[sequence]


def _sequences(statement: Statement, unknowns: list[str], evaluator: Evaluator[Q]) -> dict[str, Q]:
    return agreed(
        statement, lambda reading: TermStatement(reading, unknowns, evaluator).solve(), evaluator.name
    )


def read_host_equations(given: object, evaluator: Evaluator[Q]) -> Q:
    """Return the series that equations of SymPy or Sage give."""
    evaluator.name = f"the recurrence {short_repr(given)}"
    return first_sequence(EquationReader().statement(given), evaluator)


def solve_system(given: object, evaluator: Evaluator[Q]) -> dict[str, Q]:
    """Return the series of each unknown, in a text or in a list of equations."""
    if isinstance(given, list | tuple) and all(isinstance(line, str) for line in given):
        given = ";\n".join(given)
    if has_equations(given):
        statement = EquationReader().statement(given)
        if (functions := _as_functions(statement)) is not None:
            evaluator.variables.declare(sorted(statement.index_letters()), evaluator.name)
            return functions_of(functions, statement.sequences(), evaluator)
        return _sequences(statement, statement.sequences(), evaluator)
    if not isinstance(given, str):
        raise InputError(f"{evaluator.name} is no text; give text, such as 'A = 1 + x A + x B, B = x A'")
    statement, unknowns = read_system(given, evaluator.variables.names)
    if not statement.is_function:
        return _sequences(statement, unknowns, evaluator)
    if len(statement.arguments) > evaluator.variables.count:
        raise InputError(f"{evaluator.name} is in two variables; give it to BivariateGF.solve")
    evaluator.variables.declare(statement.arguments, evaluator.name)
    return functions_of(statement, unknowns, evaluator)


def _as_functions(statement: Statement) -> Statement | None:
    """Return equations with A for A(x), if each unknown has one and the same argument x or z."""
    arguments = {term.index for clause in statement.clauses for term in clause.terms()}
    if arguments not in ({Name("x")}, {Name("z")}):
        return None

    def bare(tree: Tree) -> Tree:
        if isinstance(tree, SequenceTerm):
            return Name(tree.name)
        return tree.with_parts(list(map(bare, tree.parts))) if tree.parts else tree

    return Statement(
        [Clause(list(map(bare, clause.trees()))) for clause in statement.clauses], is_function=True
    )


def _function_of(statement: Statement, evaluator: Evaluator[Q]) -> Q:
    """Return the generating function that a statement gives."""
    name, variables = evaluator.name, evaluator.variables
    if variables.count == 2:  # a lone variable needs no heading to name it
        variables.declare(statement.arguments, name)
    variables.declare([statement.variable] if statement.variable else [], name)
    bindings = Bindings(name, statement.parameters)
    # In two variables, a numerator may be given with a pole that its denominator cancels.
    value_of = evaluator.series if variables.count == 1 else evaluator.quotient
    value, *others = map(value_of, _function_sides(statement, bindings, name))
    if any(other != value for other in others):
        raise InputError(f"the sides of {name} do not agree; give only the one that you mean")
    bindings.require_all_used()
    check_functions(statement, {"": value}, variables.names, name)
    return value


def _function_sides(statement: Statement, bindings: Bindings, name: str) -> list[Tree]:
    """Return each side of the first equation, written out. The other equations must define its functions."""
    chain, *others = statement.clauses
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
        letter for equation in statement.clauses for side in equation.trees() for letter in side.letters()
    }
    if len(used) == 1 and used <= set(statement.parameters):
        raise InputError(f"{name} sets {used.pop()}, which is not a parameter of it; leave that out")
    return list(map(bindings.expanded, chain.trees()))
