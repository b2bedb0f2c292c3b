"""Any value that a user may give for a function or for a list of terms."""

from collections.abc import Iterable, Mapping, Set
from itertools import islice

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from ... import limits
from ...arithmetic.polynomials import over_one_denominator
from ...arithmetic.quotients import PolyFraction, from_polynomial
from ...errors import InputError, short_repr
from ...hosts.libraries import library_of
from ...hosts.values import read, read_series
from ...kernels.quotient_terms import expand
from ...reals.exact import rational
from ...support.arguments import listed
from .expressions import Evaluator
from .lines import read_line


def quotient_of(value: object, evaluator: Evaluator) -> PolyFraction:
    """Return a number, a polynomial, a list of coefficients, text or a foreign expression as a quotient."""
    if isinstance(value, fmpz_poly | fmpz | int):
        return fmpz_poly(value), fmpz_poly([1])
    if isinstance(value, fmpq_poly):
        return from_polynomial(value)
    if isinstance(value, list | tuple) or type(value).__name__ in ("ndarray", "Series"):
        return from_polynomial(over_one_denominator(numbers_of(value, "a coefficient")))
    evaluator.name = f"the formula {short_repr(value)}"
    if isinstance(value, str):
        return read_line(value, evaluator)
    return evaluator.series(read(value))


def numbers_of(values: object, name: str) -> list[fmpq]:
    """Return the numbers in a list, or the terms of a series of Sage or SymPy, leading zeros and all."""
    if foreign := read_series(values):
        polynomial, length = foreign
        limits.require_memory(64 * length, f"a series of {short_repr(length)} terms")
        numerator, denominator = Evaluator(f"the series {short_repr(values)}").series(polynomial)
        return [fmpq(term) for term in islice(expand(numerator, denominator, length + 1), length)]
    # These iterate in no order, from their first term that is not 0, or for ever.
    is_misleading = isinstance(values, Mapping | Set) or (
        library_of(values) == "sage" and any(word in type(values).__name__ for word in ("Laurent", "CFinite"))
    )
    if hasattr(values, "dot_product") and hasattr(values, "list"):  # a vector of Sage's, which is no Iterable
        values = values.list()
    if isinstance(values, str | bytes) or not isinstance(values, Iterable) or is_misleading:
        raise InputError(
            f"{short_repr(values)} is not a list of numbers or a series; give one, such as [1, 1, 2], "
            "or an expression that ends in O(x^n)"
        )
    return [rational(value, name) for value in listed(values, "the list of numbers")]
