"""Rational generating functions in two variables."""

import numbers
import operator
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import accumulate, repeat
from typing import cast

from flint import fmpq, fmpz, fmpz_mpoly, fmpz_poly

from .. import limits
from ..algebra.infinite import InfiniteSequence
from ..algebra.rational import RationalGF, letter_weights
from ..algebra.terms import Integer, Term, to_term
from ..arithmetic import bivariate
from ..arithmetic.bivariate import BivariateFraction, Monomials, Rows, from_monomials, monomials, rows_of
from ..arithmetic.polynomials import from_terms, multiply, power
from ..arithmetic.quotients import lowest_terms
from ..definitions.expressions import in_one_variable
from ..definitions.given_values import quotient_of
from ..definitions.texts import solve_system
from ..errors import InputError, LimitError, NotRationalError, short_repr
from ..hosts.sage.from_sage import is_function
from ..hosts.sympy.from_sympy import is_sympy
from ..kernels import quotient_terms
from ..kernels.rows import row_bytes, scaled_rows, single_row, whole_rows
from ..languages.factors import occurrence_series
from ..languages.matrices import matrix_series, read_walks
from ..support.arguments import integer
from ..support.inputs import FormulaLike, RealLike
from ..support.pickling import pickled_by_name
from . import given_functions, row_guessing
from .given_functions import BivariateEvaluator, in_two_variables
from .limit_law import LawNumbers
from .quasi_powers import QuasiPowers, is_plainly_nonnegative
from .row_recurrence import RowRecurrence
from .triangle_notations import BivariateNotations
from .triangles import InfiniteTriangle

_Operation = Callable[[BivariateFraction, BivariateFraction], BivariateFraction]


@pickled_by_name
class BivariateGF(BivariateNotations, InfiniteTriangle):
    """The power series of T(n, k) x^n y^k, as a quotient of integer polynomials in lowest terms.

    ``numer`` and ``denom`` are each text, a number, a list of rows, an ``fmpz_mpoly``, a :class:`RationalGF`
    in x, or an expression of SymPy or Sage. The text is a function, a recurrence with one parameter,
    a rule for T(n,k) with its edges, or a Riordan array.
    Variables other than x and y need a heading such as ``A(z,t) =``, or ``variables="z t"``: the length comes
    first, and ``variables`` wins over a heading. It is immutable, and has ``+ - * / **`` and ``==``.

    >>> pascal = BivariateGF("1/(1-x-x*y)")
    >>> pascal[5, 2], pascal == BivariateGF("A(z,t) = 1/(1 - z(1+t))")
    (10, True)
    >>> BivariateGF("p(n) = y p(n-1) + p(n-2), p(0) = 0, p(1) = 1")
    x/(1 - x*y - x^2)
    >>> pascal == BivariateGF("T(n,k) = T(n-1,k-1) + T(n-1,k), T(0,0) = 1")
    True
    """

    #: Whether the way that it was made shows that no term is negative.
    _counts_objects = False

    def __init__(
        self,
        numer: "BivariateGF | RationalGF | fmpz_mpoly | FormulaLike",
        denom: "BivariateGF | RationalGF | fmpz_mpoly | FormulaLike" = 1,
        variables: str | Sequence[str] | None = None,
    ) -> None:
        evaluator = in_two_variables("the formula", variables)
        self._fraction = _checked(_divided(_as_fraction(numer, evaluator), _as_fraction(denom, evaluator)))

    # Other ways to make one

    @classmethod
    def guess(cls, rows: Iterable[Iterable[RealLike]], spare: int = 3) -> "BivariateGF":
        """Return a small function whose first rows are ``rows``, each of them whole. All entries are checked.

        It raises :class:`NotRationalError` unless the earlier rows fix the function, the last row confirms
        it, and there are ``spare`` more entries than unknowns. With ``spare=0`` no row is held back.

        >>> BivariateGF.guess([[1], [1, 1], [1, 3, 1], [1, 5, 5, 1]])
        1/(1 - x - x*y - x^2*y)
        """
        return from_fraction(row_guessing.guess(given_functions.entries_of(rows), integer(spare, "spare", 0)))

    @classmethod
    def occurrences(
        cls,
        patterns: Iterable[Iterable[Hashable]],
        alphabet: "Iterable[Hashable] | Mapping[str, RationalGF | FormulaLike]" = "01",
    ) -> "BivariateGF":
        """Return the series of all words, where y marks each occurrence of a pattern, overlaps included.

        The arguments are those of :meth:`RationalGF.avoiding`, which is the column 0. The method is that of
        clusters, with one equation for each pattern.

        >>> BivariateGF.occurrences(["11"]).triangle(5)
        [[1], [2], [3, 1], [5, 2, 1], [8, 5, 2, 1]]
        """
        weights = letter_weights(alphabet, patterns)
        return _total_weight(
            occurrence_series(patterns, weights), map(BivariateFraction.in_x, weights.values())
        )

    @classmethod
    def from_matrix(
        cls,
        matrix: Iterable[Iterable[FormulaLike]],
        start: int | Iterable[FormulaLike] | None = None,
        end: int | Iterable[FormulaLike] | None = None,
    ) -> "BivariateGF":
        """Return the series of :meth:`RationalGF.from_matrix`, for entries that are functions of y.

        >>> BivariateGF.from_matrix([[1, "y"], [1, 0]], start=0, end=0)
        1/(1 - x - x^2*y)
        """
        walks = read_walks(matrix, start, end, given_functions.functions_of_y)
        return _total_weight(
            matrix_series(BivariateFraction, walks), map(BivariateFraction.of, walks.entries())
        )

    @classmethod
    def solve(cls, text: str, variables: str | Sequence[str] | None = None) -> dict[str, "BivariateGF"]:
        """Return the function of each unknown, as :meth:`RationalGF.solve` does, with coefficients in y.

        >>> BivariateGF.solve("A = 1 + x A + x B, B = x y A")["A"]
        1/(1 - x - x^2*y)
        """
        solution = solve_system(text, in_two_variables(f"the system {short_repr(text)}", variables))
        return {name: from_fraction(f) for name, f in solution.items()}

    # Its parts

    def numer(self) -> fmpz_mpoly:
        """Return a copy of the numerator.

        >>> BivariateGF("(1+y)/(1-x)").numer()
        y + 1
        """
        return self._fraction.numerator * 1

    def denom(self) -> fmpz_mpoly:
        """Return a copy of the denominator, whose constant term is positive.

        >>> BivariateGF("1/(x*y-2)").denom()
        -x*y + 2
        """
        return self._fraction.denominator * 1

    @classmethod
    def _from_monomials(cls, numerator: Monomials, denominator: Monomials) -> "BivariateGF":
        """Pickles call this by name."""
        return cls(from_monomials(numerator), from_monomials(denominator))

    def __reduce__(self) -> tuple[object, ...]:
        polys = self._fraction.numerator, self._fraction.denominator
        terms = ({powers: int(c) for powers, c in monomials(poly).items()} for poly in polys)
        return BivariateGF._from_monomials, tuple(terms)

    # Arithmetic

    def __eq__(self, other: object) -> bool:
        if not _is_operand(other) and not is_sympy(other):
            return NotImplemented
        try:
            return self._fraction == _as_fraction(other, in_two_variables("the formula"))
        except (
            InputError,
            LimitError,
            NotRationalError,
        ):  # something that is no rational function of x and y
            return NotImplemented

    def __hash__(self) -> int:
        polys = self._fraction.numerator, self._fraction.denominator
        if all(poly.degrees()[1] <= 0 for poly in polys):
            return hash(self.column(0))
        return hash(tuple(tuple(monomials(poly).items()) for poly in polys))

    def __bool__(self) -> bool:
        return bool(self._fraction)

    def _combined(self, operation: _Operation, left: object, right: object) -> "BivariateGF":
        if not (_is_operand(left) and _is_operand(right)):
            return NotImplemented
        evaluator = in_two_variables("the formula")
        return from_fraction(operation(_as_fraction(left, evaluator), _as_fraction(right, evaluator)))

    def __add__(self, other: "BivariateGF | RationalGF | Term") -> "BivariateGF":
        return self._combined(operator.add, self, other)

    def __radd__(self, other: RationalGF | Term) -> "BivariateGF":
        return self._combined(operator.add, other, self)

    def __sub__(self, other: "BivariateGF | RationalGF | Term") -> "BivariateGF":
        return self._combined(operator.sub, self, other)

    def __rsub__(self, other: RationalGF | Term) -> "BivariateGF":
        return self._combined(operator.sub, other, self)

    def __mul__(self, other: "BivariateGF | RationalGF | Term") -> "BivariateGF":
        return self._combined(operator.mul, self, other)

    def __rmul__(self, other: RationalGF | Term) -> "BivariateGF":
        return self._combined(operator.mul, other, self)

    def __truediv__(self, other: "BivariateGF | RationalGF | Term") -> "BivariateGF":
        return self._combined(_divided, self, other)

    def __rtruediv__(self, other: RationalGF | Term) -> "BivariateGF":
        return self._combined(_divided, other, self)

    def __neg__(self) -> "BivariateGF":
        return from_fraction(-self._fraction)

    def __pow__(self, exponent: int) -> "BivariateGF":
        k = integer(exponent, "the exponent")
        base = self if k >= 0 else 1 / self
        return from_fraction(base._fraction ** abs(k))

    # Terms

    @cached_property
    def _by_rows(self) -> tuple[Rows, Rows]:
        return rows_of(self._fraction.numerator), rows_of(self._fraction.denominator)

    @cached_property
    def _by_columns(self) -> tuple[Rows, Rows]:
        f = self._fraction
        return rows_of(bivariate.transposed(f.numerator)), rows_of(bivariate.transposed(f.denominator))

    def _row(self, n: int) -> RationalGF:
        return RationalGF(*single_row(*self._by_rows, n))

    def column(self, k: int) -> RationalGF:
        """Return the sum of T(n, k) x^n over n.

        >>> BivariateGF("1/(1-x-x*y)").column(2)
        x^2/(1 - x)^3
        """
        return RationalGF(*single_row(*self._by_columns, integer(k, "the index k", 0)))

    def _entry(self, n: int, k: int) -> Term:
        # Halve one index and truncate the other, whichever way takes less room.
        if row_bytes(*self._by_rows, n, k + 1) <= row_bytes(*self._by_columns, k, n + 1):
            return to_term(quotient_terms.term(*single_row(*self._by_rows, n, k + 1), k, None))
        return to_term(quotient_terms.term(*single_row(*self._by_columns, k, n + 1), n, None))

    def _is_triangular_(self) -> bool:
        if any(row.degree() > n for rows in self._by_rows for n, row in rows.items()):
            return False
        # The terms T(n, n) come from the terms (xy)^n of the two polynomials alone.
        numerator, denominator = (
            from_terms(((n, row[n]) for n, row in rows.items()), max(rows, default=0) + 1)
            for rows in self._by_rows
        )
        return lowest_terms(numerator, denominator)[1].degree() > 0

    def _require_finite_rows(self, what: str) -> None:
        lead = self._by_rows[1][0]
        if lead.degree() > 0:
            factor = short_repr(BivariateGF(bivariate.from_rows([(0, lead)])))
            raise InputError(
                f"there is no {what}: rows of {short_repr(self)} are endless, since its denominator is "
                f"{factor} at x = 0; ask for [n, k], row(n) or column(k)"
            )

    def _rows(self, count: int) -> Iterator[list[Term]]:
        self._require_finite_rows("triangle")
        limits.require_memory(count * (100 + row_bytes(*self._by_rows, count)), f"{short_repr(count)} rows")
        lead = self._by_rows[1][0][0]
        if lead == 1:
            return cast(Iterator[list[Term]], whole_rows(*self._by_rows, count, Integer))
        scaled = zip(scaled_rows(*self._by_rows, count), accumulate(repeat(lead), operator.mul))
        return ([to_term(fmpq(c, scale)) for c in row.coeffs()] for row, scale in scaled)

    def subs(self, y: "RationalGF | FormulaLike") -> RationalGF:
        """Return the function of x that a number, or a function of x, leaves when it is put for y.

        >>> pascal = BivariateGF("1/(1-x-x*y)")
        >>> pascal.subs(1), pascal.subs("x")
        (1/(1 - 2*x), 1/(1 - x - x^2))
        """
        given = (
            y._fraction_()
            if isinstance(y, InfiniteSequence)
            else quotient_of(y, in_one_variable("the value", "x"))
        )
        numerator, denominator = self._by_columns
        degree = max(*numerator, *denominator, 0)

        def homogeneous(columns: Rows) -> fmpz_poly:
            terms = (
                multiply(column, multiply(power(given[0], k), power(given[1], degree - k)))
                for k, column in columns.items()
            )
            return sum(terms, fmpz_poly([]))

        top, bottom = homogeneous(numerator), homogeneous(denominator)
        if not bottom or not lowest_terms(top, bottom)[1][0]:
            raise InputError(
                f"y = {short_repr(y)} gives {short_repr(self)} a pole at x = 0; choose another value"
            )
        return RationalGF(top, bottom)

    def recurrence(self) -> RowRecurrence:
        """Return the shortest recurrence of the rows, the first rows and the index from which it holds.

        >>> BivariateGF("1/(1-x-x*y-x^2*y)").recurrence()
        p(n) = (1 + y)*p(n-1) + y*p(n-2) for n >= 2, p(0) = 1, p(1) = 1 + y
        """
        numerator, denominator = self._by_rows
        order, lead = max(denominator), denominator[0]
        start = max(order, max(numerator, default=-1) + 1)
        limits.require_memory(start * row_bytes(numerator, denominator, start), f"{start} rows")
        coefficients = [RationalGF(-denominator.get(i, fmpz_poly([])), lead) for i in range(1, order + 1)]
        rows = enumerate(scaled_rows(numerator, denominator, start))
        return RowRecurrence(coefficients, [RationalGF(row, power(lead, n + 1)) for n, row in rows], start)

    # Moments

    @cached_property
    def _moments(self) -> list[RationalGF]:
        """Put y = 1 + e, and divide the two series in e."""
        self._require_finite_rows("distribution")

        def taylor(poly: fmpz_mpoly) -> list[RationalGF]:
            first = poly.derivative("y")
            return [RationalGF(bivariate.at_y(part, 1)) for part in (poly, first, first.derivative("y") / 2)]

        top, bottom = taylor(self._fraction.numerator), taylor(self._fraction.denominator)
        moments: list[RationalGF] = []
        for j in range(3):
            moments.append((top[j] - sum(bottom[j - i] * moments[i] for i in range(j))) / bottom[0])
        return moments

    def _moment(self, j: int) -> RationalGF:
        return self._moments[j]

    @cached_property
    def _quasi_powers(self) -> QuasiPowers:
        self._require_finite_rows("limit law")
        return QuasiPowers(self._fraction)

    def _verdict(self, digits: int) -> LawNumbers:
        verdict = self._quasi_powers.verdict(digits)
        return verdict._replace(is_nonnegative=True) if self._counts_objects else verdict

    def _annihilator_(self, position: int | None) -> fmpz_poly:
        return self._quasi_powers.annihilator(position or 0)


def from_fraction(f: BivariateFraction) -> BivariateGF:
    """Return a quotient as a power series, or refuse it."""
    made = BivariateGF.__new__(BivariateGF)
    made._fraction = _checked(f)
    return made


def _total_weight(f: BivariateFraction, weights: Iterable[BivariateFraction]) -> BivariateGF:
    """Return a sum of products of some weights. It has no negative term if they have none."""
    made = from_fraction(f)
    made._counts_objects = all(map(is_plainly_nonnegative, weights))
    return made


def _as_fraction(value: object, evaluator: BivariateEvaluator) -> BivariateFraction:
    if isinstance(value, BivariateGF):
        return value._fraction
    return given_functions.fraction_from(value, evaluator)


def _divided(a: BivariateFraction, b: BivariateFraction) -> BivariateFraction:
    if not b:
        raise InputError("the denominator is 0; give a non-zero denominator")
    return a / b


def _checked(f: BivariateFraction) -> BivariateFraction:
    if f.has_pole_at_zero():
        raise InputError(
            f"the denominator {short_repr(f.denominator)} is 0 at x = y = 0, so the function is no power "
            "series; multiply by the factor that vanishes there"
        )
    return f


def _is_operand(value: object) -> bool:
    kinds = BivariateGF | InfiniteSequence | numbers.Rational | fmpz | fmpq | fmpz_mpoly
    return isinstance(value, kinds) or is_function(value)
