"""Recurrences and initial terms that are SymPy's or Sage's objects, as a statement."""

from collections.abc import Iterator, Mapping

from ..errors import InputError, short_repr
from ..notation.functions import INTEGER_FUNCTIONS
from ..notation.reading.texts.equations import Clause, Statement
from ..notation.trees import (
    CONSTANTS,
    IMAGINARY_UNITS,
    INDEX_LETTERS,
    MARK,
    IntegerCall,
    Name,
    SequenceTerm,
    Tree,
    number,
)
from . import values
from .libraries import SageObject, SympyObject
from .sage.from_sage import is_expression
from .sympy import from_sympy

_OUR_FUNCTIONS = {row.sympy: row for row in INTEGER_FUNCTIONS.values()}
_SAGE_SIGNS = {"eq": "=", "ne": "!=", "lt": "<", "le": "<=", "gt": ">", "ge": ">="}
_COLLECTIONS = (list, tuple, set, frozenset)


def has_equations(value: object) -> bool:
    """Whether the value is an equation of SymPy or Sage, or a collection with one at either end."""
    if isinstance(value, _COLLECTIONS):
        ends = value if isinstance(value, set | frozenset) else [*value[:1], *value[-1:]]
        return any(isinstance(item, dict) or _is_equation(item) for item in ends)
    return _is_equation(value)


def _is_equation(value: SageObject) -> bool:
    if from_sympy.is_sympy(value):
        return bool(getattr(value, "is_Equality", False))
    return is_expression(value) and value.is_relational()


class EquationReader:
    """Reads the parts of one problem, and notes the symbol that each letter stands for."""

    def __init__(self) -> None:
        self.symbols: dict[str, SympyObject] = {}

    def statement(self, given: object) -> Statement:
        """Return an equation, or a collection of equations and of dicts of initial terms.

        An expression stands for the equation that sets it to 0.
        """
        statement = Statement()
        for item in given if isinstance(given, _COLLECTIONS) else [given]:
            if isinstance(item, Mapping):
                statement.clauses += self.initial_terms(item, statement.sequences())
            else:
                statement.clauses.append(self._equation(item))
        terms = [term for equation in statement.clauses for term in equation.terms()]
        if not terms:
            raise InputError(f"{short_repr(given)} has no term such as a(n); give a recurrence")
        if len(terms) == 1 and terms[0].letters() and min(terms[0].letters())[0] not in INDEX_LETTERS:
            raise InputError(
                f"{short_repr(given)} may give a generating function or its terms; "
                "give its right side alone for the one, and use the index n for the other"
            )
        return statement

    def initial_terms(self, given: object, sequences: list[str]) -> Iterator[Clause]:
        """Yield the terms in [0, 5], {0: 0, 1: 5} or {y(0): 0}. A bare index is of the first sequence."""
        if not isinstance(given, (Mapping, list, tuple)) or not sequences:
            raise InputError(
                f"the initial terms are {short_repr(given)}; after the recurrence, "
                "give a list such as [0, 1] or a dict such as {0: 0, 1: 1}"
            )
        for key, value in given.items() if isinstance(given, Mapping) else enumerate(given):
            if _is_equation(value):
                yield self._equation(value)
                continue
            place = self.tree(key)
            term = place if isinstance(place, SequenceTerm) else SequenceTerm(sequences[0], place)
            if term.letters():
                raise InputError(f"an initial term is given at {short_repr(key)}; give an integer index")
            yield Clause([term, self.tree(value)])

    def _equation(self, value: SympyObject) -> Clause:
        if isinstance(value, bool):
            raise InputError(
                f"an equation is {value}, which is what == gives in SymPy; write Eq(left, right)"
            )
        if not _is_equation(value):
            return Clause([self.tree(value), number(0)])
        equation = value._sympy_() if is_expression(value) else value
        if not getattr(equation, "is_Equality", False):
            raise InputError(f"{short_repr(value)} is no equation; give one")
        return Clause([self.tree(equation.lhs), self.tree(equation.rhs)])

    def relation(self, value: SympyObject) -> tuple[Tree, str, Tree] | None:
        """Return the two sides and the sign of a relation, if the value is one."""
        if is_expression(value) and value.is_relational():
            return self.tree(value.lhs()), _SAGE_SIGNS[value.operator().__name__], self.tree(value.rhs())
        if from_sympy.is_sympy(value) and getattr(value, "is_Relational", False):
            return self.tree(value.lhs), value.rel_op.replace("==", "="), self.tree(value.rhs)
        return None

    def tree(self, value: SageObject) -> Tree:
        """Return an expression, in which terms, symbols and integer functions may stand."""
        if is_expression(value):
            value = value._sympy_()
        if from_sympy.is_sympy(value):
            return from_sympy.read(value, 0, self._node)
        return values.read(value)

    def _node(self, value: SympyObject, depth: int) -> Tree | None:
        import sympy
        from sympy.core.function import AppliedUndef

        def parts(arguments: tuple[SympyObject, ...]) -> tuple[Tree, ...]:
            return tuple(from_sympy.read(argument, depth + 1, self._node) for argument in arguments)

        if value is sympy.I:
            return Name("I")
        if isinstance(value, sympy.Symbol):
            return Name(self._letter(value))
        if isinstance(value, AppliedUndef) and len(value.args) == 1:
            return SequenceTerm(value.name, *parts(value.args))
        if isinstance(value, sympy.Indexed) and len(value.indices) == 1:
            return SequenceTerm(str(value.base), *parts(value.indices))
        row = _OUR_FUNCTIONS.get(type(value).__name__)
        if row is not None and len(value.args) == row.arity:
            return IntegerCall(parts(value.args), row.name)
        return None

    def _letter(self, symbol: SympyObject) -> str:
        """A symbol called pi is no constant, and two of one name may differ."""
        letter = str(symbol.name)
        while letter in (*CONSTANTS, *IMAGINARY_UNITS) or self.symbols.setdefault(letter, symbol) != symbol:
            letter += MARK
        return letter
