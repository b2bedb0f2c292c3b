"""The ways to ask an array T(n, k) for its terms, its moments and its limit law."""

from abc import abstractmethod
from collections.abc import Iterator
from fractions import Fraction

from flint import fmpq, fmpq_poly, fmpz_poly

from ..algebra.infinite import InfiniteSequence, NoEndError
from ..algebra.rational import RationalGF, fraction_of
from ..algebra.terms import Term, from_term, to_fraction
from ..errors import InputError, short_repr
from ..hosts.display import Displayed
from ..hosts.polynomials import hosted
from ..kernels.missing_kernel import Stopwatch
from ..reals.rounding import BallOrRational
from ..support.arguments import integer
from ..support.memory import collector_paused
from .limit_law import NUMBERS, LawNumbers, LimitLaw, limit_law


class InfiniteTriangle(Displayed):
    """Exact terms T(n, k) for n, k >= 0. They count the objects of length n on which a statistic is k."""

    @abstractmethod
    def _rows(self, count: int) -> Iterator[list[Term]]:
        """Yield the first rows, or refuse if they would not fit."""

    @abstractmethod
    def _row(self, n: int) -> RationalGF:
        """Return one row."""

    @abstractmethod
    def _is_triangular_(self) -> bool:
        """Whether no row passes the diagonal k = n, and infinitely many reach it."""

    def _entry(self, n: int, k: int) -> Term:
        return self._row(n)[k]

    @abstractmethod
    def _moment(self, j: int) -> InfiniteSequence:
        """Return the sequence of the sums of binomial(k, j) T(n, k) over k, for j <= 2."""

    @abstractmethod
    def _verdict(self, digits: int) -> LawNumbers:
        """Return the numbers of the limit law, or say which of its conditions fails."""

    def _constant_(self, position: int | None, digits: int) -> BallOrRational:
        if position is None or position >= len(NUMBERS):
            raise InputError(f"a limit law has no number {position}; give a stored value unchanged")
        return self._verdict(digits).numbers[position]

    @abstractmethod
    def _annihilator_(self, position: int | None) -> fmpz_poly:
        """Return a non-zero polynomial that vanishes at a number of the limit law."""

    def __getitem__(self, index: tuple[int, int]) -> Term:
        if not isinstance(index, tuple) or len(index) != 2:
            raise InputError(f"the index is {short_repr(index)}; give two, as in [5, 2], or ask for row(n)")
        return self._entry(integer(index[0], "the index n", 0), integer(index[1], "the index k", 0))

    def __iter__(self) -> Iterator[Term]:
        raise NoEndError("the rows have no end, so they cannot be listed; take some, as in .triangle(10)")

    def row(self, n: int) -> RationalGF:
        """Return the sum of T(n, k) x^k over k. Like every :class:`RationalGF`, it prints in x.

        For a small function it takes O(log n) polynomial products.

        >>> BivariateGF("1/(1-x-x*y)").row(3), BivariateGF("1/(1-x-y)").row(3)
        (1 + 3*x + 3*x^2 + x^3, 1/(1 - x)^4)
        """
        return self._row(integer(n, "the index n", 0))

    def row_polynomial(self, n: int) -> fmpz_poly | fmpq_poly:
        """Return the sum of T(n, k) y^k over k, as one of FLINT's polynomials. It converts to Sage and SymPy.

        >>> row = BivariateGF("1/(1-x-x^2*y)").row_polynomial(6)
        >>> row, row.degree(), len(row.real_roots())
        (y^3 + 6*y^2 + 5*y + 1, 3, 3)
        """
        numerator, denominator = fraction_of(self.row(n))
        if denominator.degree() > 0:
            raise InputError(f"the row {short_repr(n)} has no end, so it is no polynomial; ask for row(n)")
        return hosted(fmpq_poly(numerator) / denominator[0], "y")

    def triangle(self, n: int) -> list[list[Term]]:
        """Return the first ``n`` rows as lists, without their closing zeros.

        >>> BivariateGF("1/(1-x-x*y)").triangle(4)
        [[1], [1, 1], [1, 2, 1], [1, 3, 3, 1]]
        """
        n = integer(n, "the number of rows", 0)
        with Stopwatch(), collector_paused():
            return list(self._rows(n)) if n else []

    def _mean_binomials(self, n: int, highest: int) -> list[fmpq]:
        """Return the means of binomial(k, j) in a row, for j from 1 to ``highest``."""
        n = integer(n, "the index n", 0)
        total, *sums = (fmpq(from_term(self._moment(j)[n])) for j in range(highest + 1))
        if not total:
            raise InputError(f"the row {short_repr(n)} sums to 0, so it has no mean; choose another row")
        return [moment / total for moment in sums]

    def mean(self, n: int) -> Fraction:
        """Return the mean of k in the row ``n``, with T(n, k) as weights. The row itself is not computed.

        >>> BivariateGF("1/(1-x-x*y)").mean(101)
        Fraction(101, 2)
        """
        return to_fraction(self._mean_binomials(n, 1)[0])

    def variance(self, n: int) -> Fraction:
        """Return the variance of k in the row ``n``.

        >>> BivariateGF("1/(1-x-x*y)").variance(101)
        Fraction(101, 4)
        """
        mean, pairs = self._mean_binomials(n, 2)
        return to_fraction(2 * pairs + mean - mean**2)

    def limit_law(self, digits: int = 15) -> LimitLaw:
        """Return how the mean and the variance grow, with proved digits, and whether the law is normal.

        It proves the conditions of Hwang's quasi-powers theorem, or raises :class:`InputError` with the one
        that fails.

        >>> BivariateGF("1/(1-x-y*x^2)").limit_law().variance_rate
        0.0894427190999916
        """
        digits = integer(digits, "digits", 1)
        return limit_law(self, self._verdict(digits), digits)
