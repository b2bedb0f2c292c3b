"""Rational generating functions."""

import numbers
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import count
from operator import methodcaller
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from .. import limits
from ..arithmetic import quotients
from ..arithmetic.fields import UnivariateFraction
from ..arithmetic.growth import growth_bits
from ..arithmetic.numbers import Number
from ..arithmetic.polynomials import Rational, multiply, over_one_denominator, power
from ..arithmetic.quotients import PolyFraction
from ..definitions.expressions import Evaluator, in_one_variable
from ..definitions.formulas import operations
from ..definitions.given_values import exact_terms, numbers_of, order_of_derivative, quotient_of, rationals_of
from ..errors import InputError, NotRationalError, short_repr
from ..hosts.libraries import SageObject, SympyObject
from ..hosts.polynomials import IntegerPolynomial
from ..hosts.sage.from_sage import is_function
from ..hosts.sympy.from_sympy import is_sympy
from ..kernels import quotient_terms
from ..kernels.fitting import guessing
from ..kernels.pending_terms import Terms
from ..reals.exact import rational
from ..support.arguments import choice, integer
from ..support.cautions import caution
from ..support.inputs import FormulaLike, RealLike
from ..support.pickling import pickled_by_name
from .constant_functions import AsNumber
from .infinite import InfiniteSequence, hash_of_terms
from .printing.notations import QuotientNotations
from .terms import Integer, Term

if TYPE_CHECKING:
    from ..asymptotics.expanding import RawExpansion
    from ..asymptotics.law import Asymptotics
    from ..reals.certified import CertifiedReal
    from .closed_form import ClosedForm
    from .recurrence import Recurrence


#: Sequences in which to write a closed form: a name, a mapping from names to sequences, or a list of those.
Using: TypeAlias = "str | Mapping[str, InfiniteSequence | FormulaLike] | Sequence[Using] | None"
# From this order on, lowest terms wait until something needs them.
_WORTH_POSTPONING = 2000
_STEPS_IN_A_GCD, _JOBS_IN_A_GCD = 256, 4


class _Unreduced(NamedTuple):
    """A quotient whose denominator starts with 1, and a count of the jobs that have used it."""

    fraction: PolyFraction
    jobs: Iterator[int]


@pickled_by_name
class RationalGF(QuotientNotations, AsNumber, InfiniteSequence):
    """A power series that is a quotient of integer polynomials. It is immutable and kept in lowest terms.

    ``numer`` and ``denom`` are each a list of rising coefficients, a FLINT polynomial, a number, a SymPy or
    Sage expression in one variable, or text. The text is a generating function, a recurrence with its
    initial terms, or a formula for a(n). A recurrence may also be a list of equations of SymPy or Sage.
    It has ``+ - * / **`` and ``==``, and ``f(g)`` is the composition.

    >>> f = RationalGF([0, 1], [1, -1, -1])
    >>> f, f[10], f == RationalGF("G.f.: x/(1-x-x^2).")
    (x/(1 - x - x^2), 55, True)
    >>> f == RationalGF("F(n) = F(n-1) + F(n-2), F(0) = 0, F(1) = 1")
    True
    >>> RationalGF("a(n) = n*(n+1)/2")
    x/(1 - x)^3
    """

    __slots__ = ("_unreduced", "_windows")

    def __init__(
        self, numer: InfiniteSequence | FormulaLike, denom: InfiniteSequence | FormulaLike = 1
    ) -> None:
        # One evaluator reads both, so that they cannot be in different variables.
        evaluator = in_one_variable("the formula")
        numerator, denominator = _as_fraction(numer, evaluator)
        if not (isinstance(denom, int) and denom == 1):
            top, bottom = _as_fraction(denom, evaluator)
            numerator = numerator if bottom.is_one() else multiply(numerator, bottom)
            denominator = top if denominator.is_one() else multiply(denominator, top)
        if evaluator.variables.names:
            self._letter = evaluator.variables.names[0]
        if denominator[0] == 1 and len(denominator) > _WORTH_POSTPONING:
            self._unreduced = _Unreduced((numerator, denominator), count())
            return
        if denominator:
            numerator, denominator = quotients.lowest_terms(numerator, denominator)
        self._fraction = _checked(numerator, denominator)

    if not TYPE_CHECKING:  # a type checker would take this to define every name

        def __getattr__(self, name: str) -> PolyFraction:
            """Find the lowest terms of a long function when they are first needed."""
            if name != "_fraction":
                return super().__getattribute__(name)
            if (unreduced := self._unreduced) is not None:  # else another thread has just found them
                self._fraction = quotients.lowest_terms(*unreduced.fraction)
                self._unreduced = None
            return self._fraction

    def _for_residues(self, steps: int) -> PolyFraction:
        """Return the function for a job of that many products. A few short jobs cost less than its gcd."""
        unreduced = getattr(self, "_unreduced", None)
        if unreduced and steps <= _STEPS_IN_A_GCD and next(unreduced.jobs) < _JOBS_IN_A_GCD:
            return unreduced.fraction
        return self._fraction

    # Other ways to make one

    @classmethod
    def from_recurrence(cls, coefficients: Iterable[RealLike], initial: Iterable[RealLike]) -> "RationalGF":
        """Return the series that starts with ``initial``, and then obeys a linear recurrence.

        That is a(n) = ``coefficients[0]`` a(n-1) + ``coefficients[1]`` a(n-2) + ...
        The OEIS lists a signature in this order, and Sage in the reverse.

        >>> RationalGF.from_recurrence([2, 1], [0, 1])
        x/(1 - 2*x - x^2)
        """
        rule = rationals_of(coefficients, "a coefficient")
        start = rationals_of(initial, "an initial term")
        if len(start) < len(rule):
            raise InputError(
                f"{len(start)} initial terms do not fix a recurrence of order {len(rule)}; give that many"
            )
        denominator = (1 - over_one_denominator(rule).left_shift(1)).numer()
        return cls(*operations.from_first_terms(start, denominator))

    @classmethod
    def guess(cls, terms: Iterable[RealLike], spare: int = 3, mod: int | None = None) -> "RationalGF":
        """Return the P/Q of least deg P + deg Q that starts with ``terms``, all of which are checked exactly.

        It raises :class:`NotRationalError` unless ``spare`` terms beyond the deg P + deg Q + 1 unknowns
        confirm it. With a prime ``mod``, the function's terms have these residues, and its coefficients are
        the residues nearest to 0. Modulo a small prime a term agrees by chance, so ask for more spare ones.
        It warns if the first terms obey a short rule, and fewer confirm the long numerator that follows.

        The method is Euclid's algorithm modulo primes, in nearly linear time. The terms may also be text,
        such as a b-file or a series that ends in O(x^n).

        >>> RationalGF.guess("1 + 2x + 4x^2 + 8x^3 + 16x^4 + O(x^5)")
        1/(1 - 2*x)
        >>> RationalGF.guess([1, 1, 2, 3, 5, 8, 13])
        1/(1 - x - x^2)
        >>> RationalGF.guess([1, 1, 2, 3, 5, 1, 6, 0, 6, 6], mod=7)
        1/(1 - x - x^2)
        """
        if isinstance(terms, str):
            from ..definitions.given_terms import given_terms, modulus_of
            from ..notation.reading.files.term_lists import read_terms

            written = given_terms(terms.encode(errors="replace"))
            offset, listed = read_terms(written.rows)
            return cls.guess(listed, spare, modulus_of(written, mod)).shift(
                -integer(offset, "the first index", 0)
            )
        given, spare = exact_terms(terms), integer(spare, "spare", 0)
        if mod is not None:
            return from_lowest_terms(*guessing.guess_modulo(given, spare, integer(mod, "the modulus", 2)))
        try:
            numerator, denominator = guessing.guess(given, spare)
        except NotRationalError as error:
            if doubt := _broken_rule(given, 0):
                raise NotRationalError(f"{error}. Note that {doubt}") from None
            raise
        # A long numerator can take in any number of wrong terms, so ask which rule more terms confirm.
        confirming = len(given) - len(numerator) - denominator.degree()
        if len(numerator) > len(denominator) and (doubt := _broken_rule(given, confirming)):
            caution(doubt)
        return from_lowest_terms(numerator, denominator)

    @classmethod
    def from_matrix(
        cls,
        matrix: Iterable[Iterable[RealLike]],
        start: int | Iterable[RealLike] | None = None,
        end: int | Iterable[RealLike] | None = None,
    ) -> "RationalGF":
        """Return the sum of (``start`` M^n ``end``) x^n, which counts the walks of length n.

        The matrix is a list of rows, or one of NumPy, SymPy or Sage. ``start`` and ``end`` are each the
        index of a state, from 0, or a vector; they are all ones by default.

        A graph of Sage or NetworkX stands for its matrix, with any weights. Then ``start`` and ``end`` are
        vertices, or vectors in the order of the sorted vertices. For an ``Automaton`` of Sage they are by
        default its initial and its final states, so a deterministic one gives the words that it accepts.

        The denominator is FLINT's characteristic polynomial. For a large sparse matrix, the function comes
        from its first terms, which fix it.

        >>> RationalGF.from_matrix([[1, 1], [1, 0]], start=0, end=1)
        x/(1 - x - x^2)
        """
        from ..languages.matrices import matrix_series, read_walks

        return cls(*matrix_series(UnivariateFraction, read_walks(matrix, start, end, numbers_of)).pair)

    @classmethod
    def avoiding(
        cls,
        patterns: Iterable[Iterable[Hashable]],
        alphabet: "Iterable[Hashable] | Mapping[str, RationalGF | FormulaLike]" = "01",
    ) -> "RationalGF":
        """Return the series of the words that have none of the ``patterns`` as a factor, by length.

        A pattern is text, or a list of letters. The alphabet is text such as ``"abc"`` or ``"a, b, c"``, or a
        list. With a dict as the alphabet, each letter has a function without a constant term as its weight,
        in place of x. The method is the smallest automaton for the patterns, or for a few long ones the
        cluster method.

        >>> RationalGF.avoiding(["111"])[:6]
        [1, 2, 4, 7, 13, 24]
        >>> RationalGF.avoiding(["aa"], {"a": "x", "b": "x^2"})
        (1 + x)/(1 - x^2 - x^3)
        """
        from ..languages.factors import avoiding_series

        return cls(*avoiding_series(patterns, letter_weights(alphabet, patterns)))

    @classmethod
    def from_regex(
        cls, pattern: str, alphabet: Iterable[str] | None = None, syntax: str = "python"
    ) -> "RationalGF":
        """Return the series of the words that match a regular expression as a whole, by length.

        The syntax is that of Python's ``re``, without lookarounds and references to groups. The alphabet is
        by default the letters that the pattern names. It counts words and not parses, since it builds a
        deterministic automaton.

        With ``syntax="textbook"``, the union is ``+`` or ``∪``, the empty word is ``ε``, and ``^*``, ``^+``
        and ``^{k}`` repeat.

        >>> RationalGF.from_regex("(0+10)^*(ε+1)", syntax="textbook")[:5]
        [1, 2, 3, 5, 8]
        >>> RationalGF.from_regex("(0|10)*1?")[:5], RationalGF.from_regex("(0|00)*")
        ([1, 2, 3, 5, 8], 1/(1 - x))
        """
        from ..languages.factors import letters_of
        from ..languages.regular_expressions import regex_series

        return cls(*regex_series(pattern, None if alphabet is None else letters_of(alphabet), syntax))

    @classmethod
    def solve(cls, text: str) -> dict[str, "RationalGF"]:
        """Return the function of each unknown, for linear equations between functions or coupled recurrences.

        It eliminates without fractions, in about n^3/3 polynomial products for n dense equations. A large
        system of low degree is solved as series, and the result is proved by substitution.

        >>> RationalGF.solve("A = 1 + x A + x B, B = x A")
        {'A': 1/(1 - x - x^2), 'B': x/(1 - x - x^2)}
        >>> RationalGF.solve("p(n) = p(n-1) + 2q(n-1), q(n) = p(n-1) + q(n-1), p(0) = 1, q(0) = 0")["q"][:5]
        [0, 1, 2, 5, 12]
        """
        from ..definitions.texts import solve_system

        solution = solve_system(text, in_one_variable(f"the system {short_repr(text)}"))
        return {name: from_lowest_terms(*f.pair) for name, f in solution.items()}

    # Its parts

    def numer(self) -> fmpz_poly:
        """Return a copy of the numerator.

        >>> RationalGF("(1+x)/(2-x)").numer()
        x + 1
        """
        return IntegerPolynomial(self._fraction[0])

    def denom(self) -> fmpz_poly:
        """Return a copy of the denominator, whose constant term is positive.

        >>> RationalGF("1/(x-2)").denom().coeffs()
        [2, -1]
        """
        return IntegerPolynomial(self._fraction[1])

    def numerator(self) -> list[int]:
        """Return the rising coefficients of the numerator. Sage's rings call this to convert the function.

        >>> RationalGF("x/(1-x-x^2)").numerator()
        [0, 1]
        """
        return [int(c) for c in self._fraction[0].coeffs()]

    def denominator(self) -> list[int]:
        """Return the rising coefficients of the denominator.

        >>> RationalGF("x/(1-x-x^2)").denominator()
        [1, -1, -1]
        """
        return [int(c) for c in self._fraction[1].coeffs()]

    def __reduce__(self) -> tuple[object, ...]:
        return RationalGF, (self.numerator(), self.denominator())

    # Arithmetic

    def __eq__(self, other: object) -> bool:
        is_count = isinstance(other, InfiniteSequence) and not isinstance(other, RationalGF)
        if is_count or not is_operand(other) and not is_sympy(other):
            return NotImplemented
        try:
            return self._fraction == RationalGF(other)._fraction  # type: ignore[arg-type]
        except InputError:  # an expression that is no rational function
            return NotImplemented

    def __hash__(self) -> int:
        return hash_of_terms(self)

    def __bool__(self) -> bool:
        return bool(self._fraction[0])

    def _combined(
        self, operation: Callable[[PolyFraction, PolyFraction], PolyFraction], left: object, right: object
    ) -> "RationalGF":
        if not (is_operand(left) and is_operand(right)):
            return NotImplemented
        evaluator = in_one_variable("the formula")
        return from_lowest_terms(*operation(_as_fraction(left, evaluator), _as_fraction(right, evaluator)))

    def __add__(self, other: InfiniteSequence | Term) -> "RationalGF":
        return self._combined(quotients.add, self, other)

    def __radd__(self, other: Term) -> "RationalGF":
        return self._combined(quotients.add, other, self)

    def __sub__(self, other: InfiniteSequence | Term) -> "RationalGF":
        return self._combined(quotients.subtract, self, other)

    def __rsub__(self, other: Term) -> "RationalGF":
        return self._combined(quotients.subtract, other, self)

    def __mul__(self, other: InfiniteSequence | Term) -> "RationalGF":
        return self._combined(quotients.product, self, other)

    def __rmul__(self, other: Term) -> "RationalGF":
        return self._combined(quotients.product, other, self)

    def __truediv__(self, other: InfiniteSequence | Term) -> "RationalGF":
        return self._combined(quotients.divide, self, other)

    def __rtruediv__(self, other: Term) -> "RationalGF":
        return self._combined(quotients.divide, other, self)

    def __neg__(self) -> "RationalGF":
        numerator, denominator = self._fraction
        return from_lowest_terms(-numerator, denominator)

    def __pow__(self, exponent: int) -> "RationalGF":
        k = integer(exponent, "the exponent")
        numerator, denominator = self._fraction
        if k < 0:
            numerator, denominator = denominator, numerator
        return from_lowest_terms(power(numerator, abs(k)), power(denominator, abs(k)))

    def __call__(self, inner: InfiniteSequence | FormulaLike) -> "RationalGF":
        """Return the composition f(g).

        At a number that is a constant function, which compares and converts as a number does. See also
        :meth:`evaluate`.

        >>> RationalGF("1/(1-x)")("x+x^2"), float(RationalGF("1/(1-x)")(1 / 3))
        (1/(1 - x - x^2), 1.5)
        """
        return RationalGF(*operations.composition(self._fraction, RationalGF(inner)._fraction))

    def evaluate(self, x: "CertifiedReal | RealLike", digits: int = 15) -> "Fraction | CertifiedReal":
        """Return the value at ``x``: a ``Fraction`` at a fraction, else a real with proved digits.

        It is the value of the function, whether or not the series converges there.

        >>> f = RationalGF("x/(1-x-x^2)")
        >>> f.evaluate("1/10"), f.evaluate("1/pi", 6)
        (Fraction(10, 89), 0.548461)
        """
        from .evaluation import value_at

        return value_at(self._fraction, x, integer(digits, "digits", 1))

    # Operations on the sequence

    def derivative(self, *variables: int | SageObject) -> "RationalGF":
        """Return the derivative.

        As in Sage, which calls this for ``diff``, a variable and an order may be given.

        >>> RationalGF("1/(1-x)").derivative()
        1/(1 - x)^2
        """
        return from_lowest_terms(*operations.derivative(self._fraction, order_of_derivative(variables)))

    def shift(self, k: int) -> "RationalGF":
        """Return the sum of a(n + k) x^n. A negative k puts zeros in front.

        >>> f = RationalGF("x/(1-x-x^2)")
        >>> f.shift(2)[:5], f.shift(-2)[:5]
        ([1, 2, 3, 5, 8], [0, 0, 0, 1, 1])
        """
        return from_lowest_terms(*operations.shift(self._fraction, integer(k, "the shift k")))

    def partial_sums(self) -> "RationalGF":
        """Return the series of a(0) + ... + a(n), which is f/(1 - x).

        >>> RationalGF("a(n) = 2n + 1").partial_sums()[:5]
        [1, 4, 9, 16, 25]
        """
        return self / RationalGF([1, -1])

    def section_transform(self, q: RealLike) -> "RationalGF":
        """Return the sum of a(n) x^(1 + n + floor(n/q)), for a rational q = c/d > 0.

        This is the paper's root-of-unity transform (Lemma 2.6), done by substitution in integer polynomials.

        >>> RationalGF("1/(1-3x)").section_transform(2)
        (x + 3*x^2)/(1 - 9*x^3)
        """
        slope = rational(q, "q")
        if slope <= 0:
            raise InputError(f"q is {short_repr(q)}; the section transform needs a rational q > 0")
        return from_lowest_terms(*operations.transform(self._fraction, int(slope.p), int(slope.q)))

    def multisection(self, m: int, r: int = 0) -> "RationalGF":
        """Return the sum of a(mn + r) x^n, for m >= 1 and r >= 0.

        >>> RationalGF("x/(1-x-x^2)").multisection(2, 0)
        x/(1 - 3*x + x^2)
        """
        m = integer(m, "the step m", 1)
        r = integer(r, "the offset r", 0)
        return RationalGF(*operations.multisection(self._fraction, m, r))

    def hadamard(self, other: InfiniteSequence | FormulaLike) -> "RationalGF":
        """Return the sum of a(n) b(n) x^n. Its poles are products of the poles of the two series.

        >>> RationalGF("1/(1-2x)").hadamard("1/(1-x-x^2)")
        1/(1 - 2*x - 4*x^2)
        """
        return RationalGF(*operations.hadamard(self._fraction, RationalGF(other)._fraction))

    # What it is made of

    def recurrence(self, mod: int | None = None) -> "Recurrence":
        """Return the shortest linear recurrence, its initial terms and the index from which it holds.

        With ``mod``, its numbers are residues, and no exact term is computed.

        >>> print(RationalGF("x/(1-x-x^2)").recurrence())
        a(n) = a(n-1) + a(n-2) for n >= 2, a(0) = 0, a(1) = 1
        """
        from .recurrence import recurrence_of

        return recurrence_of(self, mod)

    def partial_fractions(self) -> list["RationalGF"]:
        """Return the parts of the function: a polynomial, then each N/F^k with F irreducible over Q.

        >>> RationalGF("1/((1-x)(1-2x))").partial_fractions()
        [-1/(1 - x), 2/(1 - 2*x)]
        """
        from ..arithmetic.roots.partial_fractions import partial_fractions

        return [RationalGF(*part) for part in partial_fractions(self._fraction)]

    def closed_form(self, variable: str | SympyObject = "n", using: "Using" = None) -> "ClosedForm":
        """Return a(n) as an exact formula, and the index from which it holds.

        ``using`` may be ``"Fibonacci"``, ``"Lucas"``, ``"Pell"`` or ``"Jacobsthal"``, a mapping from names to
        sequences, or a list of those. Their terms then stand for the poles that they share, perhaps at an
        index such as 2n or with a sign. The formula is exact, and :func:`prove` reads its text.

        >>> RationalGF("1/(1-3x+x^2)").closed_form(using="Fibonacci")
        a(n) = Fibonacci(2*n + 2) for n >= 0
        >>> print(RationalGF("(1+5x^2)/((1-x)^2(1+2x))").closed_form())
        a(n) = (-2)^n + 2*n for n >= 0
        """
        from .closed_form import closed_form

        if using is None:
            return closed_form(self._fraction, variable)
        from .known_sequences import known_form

        known = _known_sequences(using)
        given = [name if f is None else {name: from_lowest_terms(*f)} for name, f in known.items()]
        return known_form(
            self._fraction, variable, known, (methodcaller("closed_form", variable, given), self)
        )

    def rounded_form(self) -> "ClosedForm":
        """Return integer terms as a formula with one floor, or with one rounding to the nearest integer.

        A periodic part that spans less than 1 gives a floor. One irrational pole within the unit circle, with
        its conjugates outside, gives a rounding. Otherwise it raises :class:`InputError`, and says why.

        >>> RationalGF("1/((1-x)(1-x^2)(1-x^5))").rounded_form()
        a(n) = floor((n^2 + 8*n + 20)/20) for n >= 0
        >>> RationalGF("x/(1-x-x^2)").rounded_form()
        a(n) = round(sqrt(5)/5*((1 + sqrt(5))/2)^n) for n >= 0
        """
        from .rounding import rounded_form

        return rounded_form(self._fraction)

    def period(self, mod: int) -> tuple[int, int]:
        """Return the least ``(start, period)`` with a(n + period) = a(n) modulo ``mod`` for all n >= start.

        It takes a multiple of the period from the factors of the denominator modulo each prime p, and
        divides it down. That needs the factors of p^d - 1; where they are out of reach it raises
        :class:`LimitError`.

        >>> RationalGF("x/(1-x-x^2)").period(10), RationalGF("1/(1-2x)").period(100)
        ((0, 60), (2, 20))
        """
        from ..definitions.formulas import periods

        start, length = periods.period(self._fraction, integer(mod, "the modulus", 1))
        return Integer(start), Integer(length)

    def asymptotics(self, digits: int = 15) -> "Asymptotics":
        """Return the leading term, with ``digits`` proved digits.

        A bound on the rest of the denominator proves which poles dominate, so no other root is isolated. Ties
        between poles are decided exactly.

        >>> RationalGF("1/((1-x)(1-x^3)(1-x^4)(1-x^6))").asymptotics()
        a(n) ~ 1/432 * n^3
        """
        from ..asymptotics import leading_term

        return leading_term.rational_asymptotics(*self._fraction, integer(digits, "digits", 1), self)

    def _fraction_(self) -> PolyFraction:
        return self._fraction

    def _order_(self) -> float:
        unreduced = getattr(self, "_unreduced", None)
        return max((unreduced.fraction if unreduced else self._fraction)[1].degree(), 1)

    def _annihilator_(self, position: int | None) -> fmpz_poly:
        from ..asymptotics import leading_term

        return leading_term.annihilator(*self._fraction, position)

    def _raw_expansion(self, moduli: int, digits: int) -> "RawExpansion":
        from ..asymptotics.expanding import rational_expansion

        return rational_expansion(self._fraction, moduli, digits)

    def _first_terms(self, length: int, modulus: int | None) -> Terms:
        f = self._fraction if modulus is None else self._for_residues(int(length // self._order_()))
        return quotient_terms.quotient_terms(*f, length, modulus)

    def _term(self, n: int, modulus: int | None) -> Number | int:
        f = self._fraction if modulus is None else self._for_residues(n.bit_length())
        return quotient_terms.term(*f, n, modulus)

    def _short_fraction(self, n: int) -> PolyFraction:
        return self._fraction

    def _growth_bits(self, length: int) -> float:
        # Where there is room at the highest rate that the height allows, the true one is not worth finding.
        highest = 2 * self._fraction[1].height_bits()
        if limits.affordable(length, highest * length) == length:
            return highest
        return self._true_growth_bits(length)

    def _bits_of_term(self, n: int) -> int:
        return super()._bits_of_term(n) + self._fraction[0].height_bits()

    def _true_growth_bits(self, length: int) -> float:
        return growth_bits(self._fraction[1], length)


def floor_gf(a: int, b: int, c: int = 0) -> RationalGF:
    """Return the sum of floor((an + c)/b) x^n (Lemma 2.4 of the paper), for any integers with b != 0.

    >>> floor_gf(3, 5, 2)[:8]
    [0, 1, 1, 2, 2, 3, 4, 4]
    """
    if integer(b, "b") == 0:
        raise InputError("b is 0; give a non-zero denominator")
    return RationalGF(*operations.floors(integer(a, "a"), integer(b, "b"), integer(c, "c")))


def from_lowest_terms(numerator: fmpz_poly, denominator: fmpz_poly) -> RationalGF:
    """Return a quotient that is known to have no common factor."""
    made = RationalGF.__new__(RationalGF)
    made._fraction = _checked(*quotients.signed(numerator, denominator))
    return made


def fraction_of(f: RationalGF) -> PolyFraction:
    """Return the numerator and the denominator themselves, which must not be changed."""
    return f._fraction


def letter_weights(alphabet: object, patterns: object) -> dict[Hashable, PolyFraction]:
    """Return the weight of each letter. It is x unless the alphabet is a dict."""
    from ..languages.factors import letters_of

    if not isinstance(alphabet, Mapping):
        alphabet = dict.fromkeys(letters_of(alphabet, patterns), fmpz_poly([0, 1]))
    evaluator = in_one_variable("a weight")
    return {letter: _as_fraction(weight, evaluator) for letter, weight in alphabet.items()}


def _known_sequences(using: object) -> dict[str, PolyFraction | None]:
    """Return the function of each sequence, or None for one that goes by name."""
    from .known_sequences import NAMED

    known: dict[str, PolyFraction | None] = {}
    for item in using if isinstance(using, list | tuple) and using else [using]:
        if isinstance(item, Mapping) and item:
            known |= {name: RationalGF(sequence)._fraction for name, sequence in item.items()}
        else:
            known[
                choice(item.capitalize() if isinstance(item, str) else item, "the sequence to use", NAMED)
            ] = None
    return known


def _broken_rule(terms: Sequence[Rational], least: int) -> str | None:
    """Return a sentence on the short function of over ``least`` first terms, if a later one breaks it."""
    found = guessing.first_break(terms)
    if found is None or found[1] <= least:
        return None
    f, n = from_lowest_terms(*found[0]), found[1]
    given = fmpq(terms[n].numerator, terms[n].denominator)
    return (
        f"the first {n} terms are those of {f!r}, but the next is {short_repr(given)} "
        f"and not {short_repr(quotient_terms.term(*found[0], n, None))}; look for an overflow or a slip there"
    )


def _as_fraction(value: object, evaluator: Evaluator[UnivariateFraction]) -> PolyFraction:
    if isinstance(value, InfiniteSequence):
        return value._fraction_()
    return quotient_of(value, evaluator)


def _checked(numerator: fmpz_poly, denominator: fmpz_poly) -> PolyFraction:
    if not denominator:
        raise InputError("the denominator is 0; give a non-zero denominator")
    if denominator[0] == 0:
        raise InputError(
            f"the denominator {short_repr(denominator)} gives a pole at 0; multiply by a power of x"
        )
    return numerator, denominator


def is_operand(value: object) -> bool:
    """Whether arithmetic with a value is ours to do. SymPy's expressions take a function in themselves."""
    return isinstance(
        value, InfiniteSequence | numbers.Rational | fmpz | fmpq | fmpz_poly | fmpq_poly
    ) or is_function(value)
