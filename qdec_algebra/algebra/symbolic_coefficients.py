"""A recurrence with symbols in its coefficients. SymPy solves it, and our solver checks that at samples."""

from collections.abc import Mapping
from dataclasses import replace

from flint import fmpq, fmpz_poly

from ..arithmetic.quotients import PolyFraction
from ..definitions.bindings import Bindings
from ..definitions.recurrences.general_solution import GeneralSolution, general_solution
from ..errors import InputError
from ..hosts.libraries import SympyObject
from ..hosts.sympy import sympy_recurrences, to_sympy
from ..kernels.quotient_terms import expand
from ..notation.reading.texts.equations import Statement
from ..notation.trees import CONSTANTS, IMAGINARY_UNITS, Negative, Numeral, Product, SequenceTerm, Sum, Tree

_TRIALS = 3
# So many terms beyond the number of constants are compared.
_SPARE_TERMS = 10
_REMEDY = "put numbers for the symbols in its coefficients"


def solved_by_sympy(
    statement: Statement, sequence: str, symbols: Mapping[str, SympyObject], name: str
) -> SympyObject:
    """Return the solution for generic values of the symbols."""
    rules = [clause for clause in statement.clauses if clause.index_letters()]
    initial = [clause for clause in statement.clauses if not clause.index_letters()]
    is_plain = all(len(clause.trees()) == 2 for clause in statement.clauses) and not statement.listed
    if (
        len(rules) != 1
        or not is_plain
        or not all(isinstance(clause.sides[0], SequenceTerm) for clause in initial)
    ):
        raise InputError(f"{name} is more than one rule with its initial terms; {_REMEDY}")
    letter = min(rules[0].index_letters())
    bindings = Bindings(name, statement.parameters)
    letters = {
        k
        for clause in statement.clauses
        for side in clause.trees()
        for k in bindings.expanded(side).letters()
    }
    parameters = sorted(letters - {letter} - CONSTANTS - IMAGINARY_UNITS)
    known = {k: symbols.get(k, to_sympy.symbol(k)) for k in (letter, *parameters)}

    samples = [
        {k: fmpq(101 + 37 * trial + 30 * j * (j + 1), 59 + trial) for j, k in enumerate(parameters)}
        for trial in range(_TRIALS)
    ]
    with_values = ({k: Numeral(value) for k, value in at.items()} | statement.parameters for at in samples)
    ours = [general_solution(replace(statement, parameters=values), sequence, name) for values in with_values]

    def converted(tree: Tree) -> SympyObject:
        return to_sympy.expression(bindings.expanded(tree), known, keeps_names=True)

    left, right = rules[0].trees()
    terms = {converted(clause.trees()[0]): converted(clause.trees()[1]) for clause in initial}
    answer = sympy_recurrences.solved(converted(Sum((left, Negative(right)))), sequence, known[letter], terms)
    if answer is None:
        raise InputError(f"SymPy finds no solution of {name} in square roots; {_REMEDY}")
    for at, solution in zip(samples, ours):
        there = answer.subs({known[k]: to_sympy.rational(value) for k, value in at.items()})
        if not _is_the_same(there, known[letter], solution):
            raise InputError(f"SymPy's solution of {name} is wrong, or has too few constants; {_REMEDY}")
    return answer


def _is_the_same(answer: SympyObject, n: SympyObject, solution: GeneralSolution) -> bool:
    denominator = solution.homogeneous
    free = [f.pair for f in solution.free]
    free += [(fmpz_poly([1]).left_shift(k), denominator) for k in range(denominator.degree())]
    count = len(free) + _SPARE_TERMS

    def terms(f: PolyFraction) -> list[SympyObject]:
        return list(map(to_sympy.rational, expand(*f, count)))

    multiples = [
        [to_sympy.expression(Product(factors)) * term for term in terms(f.pair)]
        for factors, f in solution.multiples.items()
    ]
    particular = list(map(sum, zip(*multiples)))
    indices = range(solution.origin, solution.origin + count)
    return sympy_recurrences.spans_the_same(answer, n, indices, particular, list(map(terms, free)))
