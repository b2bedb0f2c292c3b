"""A function of two variables from text, rows, or an object of FLINT, SymPy or Sage."""

from collections.abc import Iterable, Sequence

from flint import fmpq, fmpq_poly, fmpz, fmpz_mpoly, fmpz_poly

from ..algebra.infinite import InfiniteSequence
from ..algebra.rational import RationalGF, fraction_of
from ..arithmetic.bivariate import (
    BivariateFraction,
    from_monomials,
    monomials,
    transposed,
)
from ..arithmetic.fields import UnivariateFraction
from ..arithmetic.numbers import Number
from ..arithmetic.quotients import from_polynomial
from ..definitions.arrays.array_series import array_series
from ..definitions.arrays.riordan import riordan_array
from ..definitions.expressions import Evaluator
from ..definitions.given_values import exact_terms, expression_of, quotient_of
from ..definitions.roles import Variables, variable_names
from ..definitions.texts import read_host_equations, read_line
from ..errors import InputError, short_repr
from ..hosts.arrays import as_lists
from ..hosts.recurrence_objects import has_equations
from ..notation.reading.texts.array_phrases import read_array, riordan_pair
from ..notation.reading.texts.unknowns import array_name
from ..reals.exact import rational
from ..support.arguments import listed

BivariateEvaluator = Evaluator[BivariateFraction]


def in_two_variables(name: str, variables: object = None) -> BivariateEvaluator:
    """Return an evaluator for functions of the variables that a user has named, if any."""
    return Evaluator(
        name, BivariateFraction, Variables(2, () if variables is None else variable_names(variables))
    )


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
        names = evaluator.variables.names
        length, statistic = names if len(names) == 2 else ("x", "y")
        poly = from_monomials(monomials(value))
        return BivariateFraction(transposed(poly) if first == statistic or second == length else poly)
    if has_equations(value):
        return read_host_equations(value, evaluator)
    if isinstance(value, list | tuple):
        return from_entries(entries_of(value))
    evaluator.name = f"the formula {short_repr(value)}"
    if isinstance(value, str):
        return _from_text(value, evaluator)
    return expression_of(value, evaluator)


def entries_of(rows: object) -> list[Sequence[Number | int]]:
    """Return a list of lists of numbers."""
    found = listed(rows, "the list of rows") if isinstance(rows, Iterable) else [None]
    if any(isinstance(row, str) or not isinstance(as_lists(row), Iterable) for row in found):
        raise InputError(
            f"{short_repr(rows)} is not a list of rows; give one such as [[1], [1, 1], [1, 2, 1]]"
        )
    return [[rational(term, "a term") for term in exact_terms(row)] for row in found]


def from_entries(rows: Sequence[Sequence[Number | int]]) -> BivariateFraction:
    """Return the polynomial with these rows."""
    return BivariateFraction.polynomial({(n, k): c for n, row in enumerate(rows) for k, c in enumerate(row)})


def _from_text(text: str, evaluator: BivariateEvaluator) -> BivariateFraction:
    if pair := riordan_pair(text):
        return riordan_array(*pair, evaluator.name)
    if name := array_name(text):
        return array_series(read_array(text, name), evaluator.name)
    return read_line(text, evaluator)


def functions_of_y(entries: object, name: str) -> list[fmpq | BivariateFraction]:
    """Return the entries of a row of a matrix. Those without y are numbers."""
    entries = as_lists(entries)
    if isinstance(entries, str) or not isinstance(entries, Iterable):
        raise InputError(f"{short_repr(entries)} is not a row; give a list, such as [1, 'y']")
    functions = (_function_of_y(entry, name) for entry in listed(entries, "a row"))
    return [f if (number := f.constant()) is None else number for f in functions]


def _function_of_y(entry: object, name: str) -> BivariateFraction:
    if isinstance(entry, BivariateFraction):  # the sum of a graph's edges
        return entry
    if isinstance(entry, RationalGF):
        return BivariateFraction.in_y(fraction_of(entry))
    # An x in an entry could be meant for the length.
    variables = Variables(1, ["y"], remedy="give entries in y alone")
    return BivariateFraction.in_y(quotient_of(entry, Evaluator(name, UnivariateFraction, variables)))
