"""Names for what users may pass. Sage's and SymPy's objects have no annotations, and fit each of them."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

#: A real number, or text such as ``"sqrt(2)"``. A float stands for the simplest fraction near it.
RealLike: TypeAlias = int | float | Fraction | Decimal | fmpz | fmpq | str
#: A formula as text, a number, a polynomial, or the coefficients of one in rising powers.
FormulaLike: TypeAlias = RealLike | fmpz_poly | fmpq_poly | Iterable[RealLike]
#: A binary word, as text or as a list of 0 and 1.
WordLike: TypeAlias = str | list[int] | tuple[int, ...]
