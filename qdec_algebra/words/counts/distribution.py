"""The words of each length, counted by a statistic."""

from collections import deque
from collections.abc import Iterator
from functools import cached_property

from flint import arb, fmpq, fmpz_poly

from ... import limits
from ...algebra.rational import RationalGF
from ...algebra.terms import Integer, Term
from ...arithmetic.balls import digits_of
from ...asymptotics.analytic import CertificateFailed, contribution
from ...bivariate.function import BivariateGF, from_fraction
from ...bivariate.limit_law import NUMBERS, LawNumbers
from ...bivariate.triangles import InfiniteTriangle
from ...errors import LimitError, NotRationalError, short_repr
from ...kernels.packed_terms import instances
from ...notation.writing import latex
from ...notation.writing.lines import DisplayLike, typeset
from ...reals.certified import value_of
from ...reals.origins import Origin
from ...reals.rounding import BallOrRational, certify
from ...support.inputs import RealLike
from ...support.pickling import pickled_by_name
from ..constants.continuation import Continuation
from ..constants.growth_rates import Constants
from ..rings.marked_rings import FractionRing
from ..rings.ring import Formula
from ..slope import Slope
from .count import Count
from .formulas import WORDS
from .frequency import BitFrequency
from .statistic_rows import rows_by_recurrence
from .statistics import STATISTICS, moment_formula, statistic_name

# Up to this degree the generating function is the fastest way, and it finds the values that are fractions.
_SHORT_DEGREE = 60
_PREVIEW_ROWS = 5


class _Moment(Count):
    """The sums of binomial(statistic, j) over the words."""

    def __init__(self, name: str, j: int, slope: Slope) -> None:
        self._j = j
        super().__init__(name, slope)

    def _looked_up(self, name: str) -> tuple[str, Formula]:
        return f"{name}, moment {self._j}", moment_formula(name, self._j)


@pickled_by_name
class Distribution(InfiniteTriangle):
    """The numbers T(n, k) of words of length n on which a statistic is k.

    It comes from :meth:`QDecreasing.distribution`. Rows, moments and the limit law exist at every real q, and
    a generating function at a rational q.

    >>> covers = QDecreasing("3/2").distribution("lower-covers")
    >>> covers.triangle(5), covers.mean(4)
    ([[1], [1, 1], [1, 2, 1], [1, 3, 3], [1, 4, 6, 2]], Fraction(22, 13))
    """

    def __init__(self, statistic: str, slope: Slope | RealLike) -> None:
        self._name = statistic_name(statistic)
        self._slope = Slope.of(slope)
        self._statistic = STATISTICS[self._name]

    def __reduce__(self) -> tuple[object, ...]:
        return Distribution, (self._name, self._slope)

    def __repr__(self) -> str:
        return f"QDecreasing({str(self._slope)!r}).distribution({self._name!r})"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Distribution):
            return NotImplemented
        return (self._name, self._slope) == (other._name, other._slope)

    def __hash__(self) -> int:
        return hash((self._name, self._slope))

    def _is_triangular_(self) -> bool:
        return self._statistic.is_triangular

    def gf(self) -> BivariateGF:
        """Return the generating function in lowest terms, or raise :class:`NotRationalError`.

        >>> QDecreasing(1).distribution("factors").gf()
        (1 + x)/(1 - x - x^2 + x^3 - x^3*y)
        """
        return self._gf

    @cached_property
    def _gf(self) -> BivariateGF:
        slope = self._slope
        if slope.value is None:
            raise NotRationalError(
                f"a distribution has a rational generating function only at a rational q, and q = {slope} "
                f"{slope.why_not_rational()}; ask for the triangle, or give q as a fraction"
            )
        what = "the degree of the generating function"
        limits.require_at_most(
            self._statistic.degree(slope), "BIVARIATE_DEGREE", what, "ask for the triangle"
        )
        return from_fraction(self._statistic.series(FractionRing(slope)))

    def _has_short_function(self) -> bool:
        return self._slope.value is not None and self._statistic.degree(self._slope) <= _SHORT_DEGREE

    def _polynomials(self, count: int) -> Iterator[fmpz_poly]:
        statistic = self._statistic
        if statistic.route:
            return statistic.route(self._slope, count)
        return rows_by_recurrence(statistic.leading, statistic.in_a_factor, self._slope, count)

    def _rows(self, count: int) -> Iterator[list[Term]]:
        if self._has_short_function():
            return iter(self.gf().triangle(count))
        limits.require_memory(count**2 * (30 + count // 24), f"{short_repr(count)} rows")
        return ([*instances(Integer, row.coeffs())] for row in self._polynomials(count))

    def _row(self, n: int) -> RationalGF:
        if self._has_short_function():
            return self.gf().row(n)
        return RationalGF(*deque(self._polynomials(n + 1), maxlen=1))

    def _entry(self, n: int, k: int) -> Term:
        return self.gf()[n, k] if self._has_short_function() else super()._entry(n, k)

    @cached_property
    def _moments(self) -> list[Count]:
        return [
            Count("words", self._slope),
            _Moment(self._name, 1, self._slope),
            _Moment(self._name, 2, self._slope),
        ]

    def _moment(self, j: int) -> Count:
        return self._moments[j]

    def _verdict(self, digits: int) -> LawNumbers:
        """For q > 0 the conditions hold: T[g] has no negative term, and passes 1 inside its disc."""
        if self._has_short_function():
            law = self.gf().limit_law(digits)
            return LawNumbers([value_of(getattr(law, name)) for name in NUMBERS], is_nonnegative=True)

        constants = Constants(self._slope)
        formulas = WORDS, moment_formula(self._name, 1), moment_formula(self._name, 2)
        quotients = [Continuation(formula, constants).quotient() for formula in formulas]

        def compute(bits: int) -> tuple[list[BallOrRational], None]:
            pole = 1 / arb(constants.growth_and_constant(WORDS, digits_of(bits), constant=False)[0])
            # The pole gives the moment j a polynomial of degree j in n, times the growth of the words.
            (a,), (b0, b1), (c0, c1, _) = (contribution(f, pole, j + 1) for j, f in enumerate(quotients))
            rate, offset = b1 / a, b0 / a
            variance_rate = 2 * c1 / a + rate - 2 * rate * offset
            return [rate, offset, variance_rate, 2 * c0 / a + offset - offset**2], None

        try:
            numbers, _ = certify(compute, digits)
        except CertificateFailed as reason:
            raise LimitError(
                f"the law of {self!r} is out of reach: {reason}; use mean(n) and variance(n)"
            ) from None
        return LawNumbers(numbers, is_nonnegative=True)

    def _known_sign_(self, position: int | None, other: Origin | fmpq) -> int | None:
        is_frequency = isinstance(other, Origin) and other.is_same_as(Origin(BitFrequency(self._slope)))
        return 0 if is_frequency and (self._name, position) == ("ones", 0) else None

    def _annihilator_(self, position: int | None) -> fmpz_poly:
        return self.gf()._annihilator_(position)

    def latex(self, *, width: int | None = None, display: DisplayLike = False, lhs: str | None = None) -> str:
        r"""Return the function if q is rational, else the first rows; see :meth:`RationalGF.latex`.

        >>> print(QDecreasing("pi").distribution("factors").latex())
        1+2x+(3+y)x^{2}+(4+4y)x^{3}+(5+10y+y^{2})x^{4}+O(x^{5})
        """
        if self._slope.value is not None:
            return self.gf().latex(width=width, display=display, lhs=lhs)
        return typeset(latex.equation(lhs, self._first_rows()), width, display)

    def _first_rows(self) -> list[str]:
        pieces = []
        for n, row in enumerate(self._polynomials(_PREVIEW_ROWS)):
            terms = latex.polynomial(row.coeffs(), "y")
            factor = terms[0] if len(terms) == 1 else f"({''.join(terms)})"
            pieces.append(("+" if n else "") + factor + latex.raised("x", n))
        return [*pieces, f"+O(x^{{{_PREVIEW_ROWS}}})"]

    def _preview_(self) -> str:
        return typeset(self._first_rows())


def statistic_and_slope(distribution: Distribution) -> tuple[str, Slope]:
    """Return what a distribution is made from."""
    return distribution._name, distribution._slope
