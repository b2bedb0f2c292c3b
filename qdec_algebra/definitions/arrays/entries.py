"""The entries of a series in two variables, as the witness reads them."""

from collections.abc import Callable
from functools import cache

from flint import fmpq

from ...arithmetic.bivariate import BivariateFraction, rows_of
from ...kernels.quotient_terms import term
from ...kernels.rows import single_row


def entry_reader(f: BivariateFraction) -> Callable[[int, int], fmpq]:
    """Return the coefficient of x^n y^k as a function. It is 0 at a negative index."""
    rows = rows_of(f.numerator), rows_of(f.denominator)

    @cache
    def entry(n: int, k: int) -> fmpq:
        if min(n, k) < 0:
            return fmpq(0)
        return fmpq(term(*single_row(*rows, n, k + 1), k, None))

    return entry
