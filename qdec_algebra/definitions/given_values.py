"""Any value that a user may give for a function or for a list of terms."""

import numbers
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from fractions import Fraction
from itertools import islice

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from .. import limits
from ..arithmetic.fields import Q, UnivariateFraction
from ..arithmetic.polynomials import Rational, over_one_denominator
from ..arithmetic.quotients import PolyFraction, from_polynomial
from ..errors import InputError, short_repr
from ..hosts.arrays import is_array, vector_as_list
from ..hosts.recurrence_objects import has_equations
from ..hosts.sage.from_sage import is_sage, iterates_misleadingly
from ..hosts.sympy.from_sympy import is_sympy
from ..hosts.values import read, read_series
from ..kernels.quotient_terms import expand
from ..notation.reading.texts.equations import Clause, Statement
from ..notation.trees import Tree
from ..reals.exact import rational
from ..support.arguments import integer, listed
from .expressions import Evaluator, in_one_variable


def quotient_of(value: object, evaluator: Evaluator[UnivariateFraction]) -> PolyFraction:
    """Return a number, a polynomial, a list of coefficients, text or a foreign expression as a quotient."""
    if isinstance(value, fmpz_poly | fmpz | int):
        return fmpz_poly(value), fmpz_poly([1])
    if isinstance(value, fmpq_poly):
        return from_polynomial(value)
    if has_equations(value):
        from .texts import read_host_equations  # the reader is slow to import

        return read_host_equations(value, evaluator).pair
    if isinstance(value, list | tuple) or is_array(value):
        return from_polynomial(over_one_denominator(rationals_of(value, "a coefficient")))
    evaluator.name = f"the formula {short_repr(value)}"
    if isinstance(value, str):
        from .texts import read_line

        return read_line(value, evaluator).pair
    return expression_of(value, evaluator).pair


def expression_of(value: object, evaluator: Evaluator[Q]) -> Q:
    """Return the function that an object of another system spells."""
    tree = read(value)
    # In two variables, a numerator may be given with a pole that its denominator cancels.
    f = evaluator.series(tree) if evaluator.variables.count == 1 else evaluator.quotient(tree)
    if tree.parts:
        from .solution_checks import check_functions

        check_functions(Statement([Clause([tree])]), {"": f}, evaluator.variables.names, evaluator.name)
    return f


def first_terms(function: Tree, length: int, evaluator: Evaluator[UnivariateFraction]) -> list[fmpq]:
    """Return the terms of a series that is known up to an order term."""
    limits.require_memory(64 * length, f"a series of {short_repr(length)} terms")
    numerator, denominator = evaluator.series(function).pair
    return [fmpq(term) for term in islice(expand(numerator, denominator, length + 1), length)]


def numbers_of(values: object, name: str) -> list[fmpq]:
    """Return the numbers in a list, or the terms of a series of Sage or SymPy, leading zeros and all."""
    if foreign := read_series(values):
        return first_terms(*foreign, in_one_variable(f"the series {short_repr(values)}"))
    # These iterate in no order, from their first term that is not 0, or for ever.
    is_misleading = isinstance(values, Mapping | Set) or iterates_misleadingly(values)
    values = vector_as_list(values)
    if isinstance(values, str | bytes) or not isinstance(values, Iterable) or is_misleading:
        raise InputError(
            f"{short_repr(values)} is not a list of numbers or a series; give one, such as [1, 1, 2], "
            "or an expression that ends in O(x^n)"
        )
    return [rational(value, name) for value in listed(values, "the list of numbers")]


def rationals_of(values: object, name: str) -> Sequence[Rational]:
    """Return :func:`numbers_of`. A list of exact numbers is taken as it is, in one pass."""
    if isinstance(values, list | tuple) and all(
        kind is not bool and _is_plain(kind) for kind in set(map(type, values))
    ):
        return values
    return numbers_of(values, name)


def exact_terms(terms: object) -> Sequence[Rational]:
    """Return :func:`numbers_of`, and refuse a float so large that it has lost digits."""
    if isinstance(terms, (list, tuple)) and all(map(_is_plain, set(map(type, terms)))):
        return terms
    if isinstance(terms, Iterator):
        return exact_terms(listed(terms, "the list of terms"))
    exact = numbers_of(terms, "a term")
    if isinstance(terms, Iterable) and not is_sage(terms) and not is_sympy(terms):
        for term in terms:
            if isinstance(term, float) and abs(term) >= 2**53:
                raise InputError(
                    f"the term {short_repr(term)} is a rounded float; "
                    "give it as an integer with all its digits"
                )
    return exact


def _is_plain(kind: type) -> bool:
    return issubclass(kind, (int, fmpz, fmpq, Fraction))


def order_of_derivative(variables: tuple[object, ...]) -> int:
    """Read Sage's arguments, such as (x), (x, x), (x, 2) or (2)."""
    evaluator = in_one_variable("the variable")
    order = 0 if variables else 1
    follows_variable = False
    for item in variables:
        if isinstance(item, numbers.Integral):
            order += integer(item, "the order", 0) - follows_variable
            follows_variable = False
        elif quotient_of(item, evaluator) == (fmpz_poly([0, 1]), fmpz_poly([1])):
            order += 1
            follows_variable = True
        else:
            raise InputError(
                f"{short_repr(item)} is neither the variable nor an order; give one of those, or nothing"
            )
    return order
