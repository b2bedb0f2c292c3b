"""A function of two variables from text, a system, a matrix, or an object of SymPy or Sage."""

import math
import re
from collections.abc import Iterable, Sequence

from flint import fmpq, fmpq_poly, fmpz, fmpz_mpoly, fmpz_poly

from .. import limits
from ..algebra.infinite import InfiniteSequence
from ..algebra.rational import RationalGF, fraction_of
from ..arithmetic.bivariate import (
    BivariateFraction,
    X,
    Y,
    from_monomials,
    monomials,
    rows_of,
    transposed,
    without_denominators,
)
from ..arithmetic.linear_systems import solve_linear
from ..arithmetic.numbers import Number
from ..arithmetic.quotients import PolyFraction, from_polynomial
from ..definitions import systems
from ..definitions.bindings import Bindings
from ..definitions.expressions import Evaluator
from ..definitions.lines import function_sides
from ..definitions.refusals import refusal
from ..definitions.values import exact_terms, quotient_of
from ..errors import InputError, short_repr
from ..hosts.arrays import as_lists
from ..hosts.values import read
from ..kernels.rows import single_row
from ..languages.matrices import rows_of_matrix, state_vector, without_graph
from ..notation.reading.statements import read_statement
from ..notation.reading.unknowns import system_of
from ..notation.trees import (
    BRACKETS,
    IntegerCall,
    Inverse,
    Name,
    Negative,
    Numeral,
    Power,
    Product,
    Sum,
    Symbol,
    Tree,
    node_name,
)
from ..support.arguments import listed

# The variable of a sequence's series. No user can type it.
_LENGTH = "the length"


def variable_names(variables: object) -> tuple[str, ...]:
    """Return the two names in text such as ``"z t"``, or in a pair of symbols."""
    names: list[str] = []
    if isinstance(variables, str):
        names = re.split(r"[\s,;]+", variables.strip())
    elif isinstance(variables, Sequence):
        names = list(map(str, variables))
    if len(names) != 2 or names[0] == names[1] or not all(map(str.isidentifier, names)):
        raise InputError(
            f"variables is {short_repr(variables)}; give two different names, the length first, such as 'z t'"
        )
    return tuple(names)


class BivariateEvaluator:
    """Evaluates trees in the length and a second variable. ``name`` stands for them in messages."""

    def __init__(self, name: str, variables: object = None) -> None:
        self.name = name
        #: The names that have been declared. The second is found when it is met, if the first alone is known.
        self.variables = () if variables is None else variable_names(variables)
        self._is_explicit = variables is not None
        self._undeclared: set[str] = set()

    def declare(self, names: Sequence[str]) -> None:
        """Take the letters of a heading, which must agree with all that was said or read before.

        Variables that the caller has named keep their order.
        """
        if not names or self._is_explicit and set(names) <= set(self.variables):
            return
        if len(names) > 1:
            variable_names(names)
        earlier = self.variables or (("x", "y") if self._undeclared else ())
        if any(old != new for old, new in zip(earlier, names)):
            raise InputError(
                f"{self.name} is in {', '.join(names)}, and the rest in {', '.join(earlier)}; "
                "use the same variables throughout"
            )
        self.variables = max(earlier, tuple(names), key=len)

    def _variable(self, node: Name | Symbol) -> BivariateFraction:
        if len(self.variables) == 1 and node.name not in self.variables:
            self.variables += (node.name,)
        names = self.variables or ("x", "y")
        if node.name in names:
            self._undeclared.add(node.name)
            return X if node.name == names[0] else Y
        if self.variables or len(self._undeclared) == 2:
            remedy = "use two at most, and a number for any other"
            raise refusal(self.name, node, f"a third variable, {short_repr(node.name)},", remedy)
        remedy = "say which variable is the length, by a heading such as 'A(z,t) =' or by variables='z t'"
        raise refusal(self.name, node, f"the variable {short_repr(node.name)}, which is not x or y,", remedy)

    def value(self, tree: Tree) -> BivariateFraction:
        """Return the function that a tree spells."""
        if not self.variables:  # so that a third variable is named as such, wherever it stands
            letters = {node.name for node in tree.walk() if isinstance(node, Name | Symbol)}
            self._undeclared |= letters & {"x", "y"}
        return self._value(tree)

    def _value(self, node: Tree) -> BivariateFraction:
        if isinstance(node, Symbol) or isinstance(node, Name) and len(node.name) == 1:
            return self._variable(node)
        match node:
            case Numeral():
                return BivariateFraction.of(node.value)
            case Sum():
                return _balanced_sum(list(map(self._value, node.parts)))
            case Product():
                return math.prod(map(self._value, node.parts), start=BivariateFraction.of(1))
            case Negative():
                return -self._value(node.operand)
            case Inverse():
                return self._power(node, node.operand, -1)
            case Power():
                exponent = self._value(node.exponent)
                if not exponent.numerator.is_constant() or not exponent.denominator.is_one():
                    cause = "a square root, or another power that is not an integer,"
                    raise refusal(self.name, node, cause, "give a rational function")
                return self._power(node, node.base, int(exponent.numerator[0, 0]))
            case IntegerCall() if node.name in BRACKETS:  # a function has no floor
                return self._value(node.parts[0])
        remedy = "use rational numbers and two variables"
        raise refusal(self.name, node, f"{node_name(node)}, which is not rational,", remedy)

    def _power(self, node: Tree, base: Tree, exponent: int) -> BivariateFraction:
        value = self._value(base)
        if exponent < 0 and not value:
            raise refusal(self.name, node, "a division by zero", "give a non-zero denominator")
        if value.numerator.is_constant() and value.denominator.is_constant():
            bits = abs(exponent) * (fmpq(value.numerator[0, 0], value.denominator[0, 0]).height_bits() - 1)
            limits.require_at_most(bits, "REAL_BITS", "the number of bits in a power", "use a smaller number")
        return value**exponent


def _balanced_sum(parts: list[BivariateFraction]) -> BivariateFraction:
    """Adding a long polynomial's terms one by one would take quadratic time."""
    if len(parts) == 1:
        return parts[0]
    return _balanced_sum(parts[::2]) + _balanced_sum(parts[1::2])


def fraction_from(value: object, evaluator: BivariateEvaluator) -> BivariateFraction:
    """Return text, a number, a polynomial, a function of x or a foreign expression as a quotient."""
    if isinstance(value, fmpz | int):
        return BivariateFraction.of(fmpz(value))
    if isinstance(value, InfiniteSequence):
        return BivariateFraction.in_x(value._fraction_())
    if isinstance(value, fmpz_poly | fmpq_poly):
        return BivariateFraction.in_x(from_polynomial(fmpq_poly(value)))
    if isinstance(value, fmpz_mpoly):
        if value.context().nvars() != 2:
            raise InputError(f"{short_repr(value)} is not in a ring of two variables; give one that is")
        # The names decide where they are ours, and else the order does.
        first, second = value.context().names()
        length, statistic = evaluator.variables if len(evaluator.variables) == 2 else ("x", "y")
        poly = from_monomials(monomials(value))
        return BivariateFraction(transposed(poly) if first == statistic or second == length else poly)
    if isinstance(value, list | tuple):
        return from_entries(entries_of(value))
    evaluator.name = f"the formula {short_repr(value)}"
    if isinstance(value, str):
        return _from_text(value, evaluator)
    return evaluator.value(read(value))


def entries_of(rows: object) -> list[Sequence[Number | int]]:
    """Return a list of lists of numbers."""
    found = listed(rows, "the list of rows") if isinstance(rows, Iterable) else [None]
    if any(isinstance(row, str) or not isinstance(as_lists(row), Iterable) for row in found):
        raise InputError(
            f"{short_repr(rows)} is not a list of rows; give one such as [[1], [1, 1], [1, 2, 1]]"
        )
    return list(map(exact_terms, found))


def from_entries(rows: Sequence[Sequence[Number | int]]) -> BivariateFraction:
    """Return the polynomial with these rows."""
    scale = math.lcm(*(int(entry.denominator) for row in rows for entry in row))
    terms = {(n, k): (c * scale).numerator for n, row in enumerate(rows) for k, c in enumerate(row) if c}
    return BivariateFraction(from_monomials(terms)) / scale


def _from_text(text: str, evaluator: BivariateEvaluator) -> BivariateFraction:
    if match := re.search(r"[A-Za-z]\s*[(\[]\s*[nm]\s*(?:[-+]\s*[0-9]+\s*)?,\s*[kjm]\b", text):
        raise InputError(
            f"{evaluator.name} has a term with two indices at character {match.start() + 1}; "
            "give a rule for the rows, such as 'p(n) = (1 + y) p(n-1), p(0) = 1', or rows to "
            "BivariateGF.guess"
        )
    statement = read_statement(text, evaluator.variables)
    if not statement.is_function:
        solution = solve(text, evaluator.variables or None, evaluator.name)
        if len(solution) > 1:
            raise InputError(f"{evaluator.name} has several sequences; give it to BivariateGF.solve")
        return solution.popitem()[1]
    evaluator.declare(statement.arguments)
    evaluator.declare([statement.variable] if statement.variable else [])
    bindings = Bindings(evaluator.name, statement.parameters)
    value, *others = map(evaluator.value, function_sides(statement, bindings, evaluator.name))
    bindings.require_all_used()
    if any(other != value for other in others):
        raise InputError(f"the sides of {evaluator.name} do not agree; give only the one that you mean")
    return value


def solve(text: object, variables: object, name: str) -> dict[str, BivariateFraction]:
    """Return the series of each unknown. In recurrences, the one letter that is no index is y."""
    system = system_of(systems.joined_equations(text))
    evaluator = BivariateEvaluator(name, variables)
    if system.are_sequences:
        evaluator.variables = (_LENGTH, *evaluator.variables[1:])
    evaluator.declare(system.variables)
    linear = systems.linear_system(system, name, _LENGTH)
    rows = [without_denominators(list(map(evaluator.value, trees))) for trees in linear.matrix()]
    numerators, determinant = systems.solved(rows, linear.names, name)
    solution = {own: BivariateFraction(top, determinant) for own, top in zip(linear.names, numerators)}
    for unknown, f in solution.items():
        if f.has_pole_at_zero():
            raise systems.no_power_series(name, unknown)
    for unknown, index, tree in linear.known_terms:
        f = solution[unknown]
        row = single_row(rows_of(f.numerator), rows_of(f.denominator), index)
        if BivariateFraction.in_y(row) != evaluator.value(tree):
            raise systems.contradictory(name, unknown, index)
    return solution


def matrix_series(matrix: object, start: object, end: object) -> BivariateFraction:
    """Return start (1 - xM)^-1 end, where the entries are functions of y."""
    matrix, start, end = without_graph(
        matrix, start, end, lambda weights: sum(RationalGF(*_function_of_y(own)) for own in weights)
    )
    rows = [_functions_of_y(row) for row in rows_of_matrix(matrix)]
    size = len(rows)
    if not rows or any(len(row) != size for row in rows):
        raise InputError(f"the matrix {short_repr(matrix)} is not square; give n rows of n entries each")
    limits.require_at_most(size, "SYSTEM_SIZE", "the number of states", "give fewer")
    first, last = (
        map(BivariateFraction.of, state_vector(given, size, name, lambda own, _: _functions_of_y(own)))
        for given, name in ((start, "start"), (end, "end"))
    )
    equations = [
        without_denominators([*(int(i == j) - X * entry for j, entry in enumerate(row)), right])
        for i, (row, right) in enumerate(zip(rows, last))
    ]
    numerators, determinant = solve_linear(equations)
    total = _balanced_sum([weight * BivariateFraction(top) for weight, top in zip(first, numerators)])
    return total / BivariateFraction(determinant)


def _functions_of_y(entries: object) -> list[BivariateFraction]:
    entries = as_lists(entries)
    if isinstance(entries, str) or not isinstance(entries, Iterable):
        raise InputError(f"{short_repr(entries)} is not a row; give a list, such as [1, 'y']")
    return [BivariateFraction.in_y(_function_of_y(entry)) for entry in listed(entries, "a row")]


def _function_of_y(entry: object) -> PolyFraction:
    return fraction_of(entry) if isinstance(entry, RationalGF) else quotient_of(entry, _EntryEvaluator(entry))


class _EntryEvaluator(Evaluator):
    """Takes y alone, since an x in an entry could be meant for the length."""

    def __init__(self, entry: object) -> None:
        super().__init__(f"the entry {short_repr(entry)}", "y")

    def use_variable(self, node: Name | Symbol) -> None:
        if node.name != "y":
            raise refusal(self.name, node, f"the variable {short_repr(node.name)}", "give entries in y alone")
