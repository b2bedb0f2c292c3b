"""Rational generating functions."""

import numbers
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from .. import limits
from ..arguments import integer
from ..arithmetic import quotients
from ..arithmetic.factoring import printed_factors
from ..arithmetic.growth import growth_bits
from ..arithmetic.partial_fractions import partial_fractions
from ..arithmetic.polynomials import multiply, power
from ..arithmetic.quotients import Pair
from ..asymptotics import leading_term
from ..asymptotics.law import Asymptotics
from ..errors import InputError, shown
from ..exports import exported
from ..kernels import quotient_terms
from ..notation.reading.values import read
from ..notation.writing import latex, plain, to_sage, to_sympy
from ..notation.writing.plain import Factors, Number
from ..reals.exact import rational
from . import sections
from .closed_form import ClosedForm, closed_form
from .endless import Endless
from .recurrence import Recurrence
from .series import Series
from .sources import expressions, guessing
from .terms import Term, to_term


def _pair(value: Any) -> Pair:
    if isinstance(value, RationalGF):
        return value._pair
    if isinstance(value, list | tuple | Series) or type(value).__name__ == "ndarray":
        value = fmpq_poly(_numbers(value, "a coefficient"))
    if isinstance(value, fmpq_poly):
        return value.numer(), fmpz_poly([value.denom()])
    if isinstance(value, fmpz_poly | fmpz | int):
        return fmpz_poly(value), fmpz_poly([1])
    return expressions.evaluate(read(value), f"the formula {shown(value)}")


def _checked(above: fmpz_poly, below: fmpz_poly) -> Pair:
    if not below:
        raise InputError("the denominator is 0; give a non-zero denominator")
    if below[0] == 0:
        raise InputError(f"the denominator {shown(below)} gives a pole at 0; multiply by a power of x")
    return above, below


def _numbers(values: Iterable[Any], name: str) -> list[fmpq]:
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise InputError(f"{shown(values)} is not a list of numbers; give one, such as [1, 1, 2]")
    return [rational(value, name) for value in values]


def _operator(combine: Callable[[Pair, Pair], Pair]) -> tuple[Any, Any]:
    """Return an arithmetic method and its reflection."""

    def method(self: "RationalGF", other: Any, reflected: bool = False) -> "RationalGF":
        if not isinstance(other, RationalGF | numbers.Rational | fmpz | fmpq | fmpz_poly | fmpq_poly):
            return NotImplemented
        pairs = self._pair, _pair(other)
        return RationalGF._reduced(*combine(pairs[reflected], pairs[not reflected]))

    return method, lambda self, other: method(self, other, True)


@exported
class RationalGF(Endless):
    """A power series that is a quotient of integer polynomials. It is immutable and kept in lowest terms.

    ``numer`` and ``denom`` are each a list of rising coefficients, a FLINT polynomial, a number, text, or a SymPy or
    Sage expression in one variable.

    >>> f = RationalGF([0, 1], [1, -1, -1])
    >>> f, f[10], f == RationalGF("G.f.: x/(1-x-x^2).")
    (x/(1 - x - x^2), 55, True)
    """

    __slots__ = ("_pair",)

    def __init__(self, numer: Any, denom: Any = 1) -> None:
        if isinstance(numer, fmpz_poly) and isinstance(denom, fmpz_poly):
            above, below = numer, denom
        else:
            (a, b), (c, d) = _pair(numer), _pair(denom)
            above, below = multiply(a, d), multiply(b, c)
        self._pair = _checked(*(quotients.lowest_terms(above, below) if below else (above, below)))

    @classmethod
    def _reduced(cls, above: fmpz_poly, below: fmpz_poly) -> "RationalGF":
        """Return a quotient that is known to have no common factor."""
        made = cls.__new__(cls)
        made._pair = _checked(*quotients.signed(above, below))
        return made

    @classmethod
    def from_recurrence(cls, coefficients: Iterable[Any], initial: Iterable[Any]) -> "RationalGF":
        """Return the series with a(n) = ``coefficients[0]`` a(n-1) + ``coefficients[1]`` a(n-2) + ... after ``initial``.

        That is the order of the OEIS's signatures, and the reverse of Sage's.

        >>> RationalGF.from_recurrence([2, 1], [0, 1])
        x/(1 - 2*x - x^2)
        """
        rule, start = _numbers(coefficients, "a coefficient"), _numbers(initial, "an initial term")
        if len(start) < len(rule):
            raise InputError(
                f"{len(start)} initial terms do not fix a recurrence of order {len(rule)}; give that many"
            )
        return cls(*sections.from_first_terms(start, fmpq_poly([1, *(-c for c in rule)]).numer()))

    @classmethod
    def guess(cls, terms: Iterable[Any], spare: int = 3) -> "RationalGF":
        """Return the P/Q of least deg P + deg Q that starts with ``terms``, all of which are checked exactly.

        It raises :class:`NotRationalError` unless ``spare`` terms beyond the deg P + deg Q + 1 unknowns confirm it.

        >>> RationalGF.guess([1, 1, 2, 3, 5, 8, 13])
        1/(1 - x - x^2)
        """
        given = list(terms) if isinstance(terms, Iterator) else terms
        exact = _numbers(given, "a term")
        for term in given:
            if isinstance(term, float) and abs(term) >= 2**53:
                raise InputError(
                    f"the term {shown(term)} is a rounded float; give it as an integer with all its digits"
                )
        return cls(*guessing.guess(exact, integer(spare, "spare", 0)))

    def numer(self) -> fmpz_poly:
        """Return a copy of the numerator."""
        return fmpz_poly(self._pair[0])

    def denom(self) -> fmpz_poly:
        """Return a copy of the denominator, whose constant term is positive."""
        return fmpz_poly(self._pair[1])

    def __reduce__(self) -> tuple[Any, ...]:
        return RationalGF, (self.numerator(), self.denominator())

    def __eq__(self, other: object) -> bool:
        return (
            self._pair == _pair(other) if isinstance(other, RationalGF | numbers.Rational) else NotImplemented
        )

    def __hash__(self) -> int:
        constant = max(map(len, self._pair)) == 1
        return hash(self[0] if constant else tuple(tuple(poly.coeffs()) for poly in self._pair))

    def __bool__(self) -> bool:
        return bool(self._pair[0])

    __add__, __radd__ = _operator(quotients.add)
    __sub__, __rsub__ = _operator(lambda a, b: quotients.add(a, (-b[0], b[1])))
    __mul__, __rmul__ = _operator(quotients.product)
    __truediv__, __rtruediv__ = _operator(lambda a, b: quotients.product(a, b[::-1]) if b[0] else b[::-1])

    def __neg__(self) -> "RationalGF":
        return RationalGF._reduced(-self._pair[0], self._pair[1])

    def __pow__(self, exponent: int) -> "RationalGF":
        k = integer(exponent, "the exponent")
        return RationalGF._reduced(*(power(poly, abs(k)) for poly in self._pair[:: -1 if k < 0 else 1]))

    def __call__(self, inner: Any) -> "RationalGF":
        """Return the composition f(g).

        >>> RationalGF("1/(1-x)")("x+x^2")
        1/(1 - x - x^2)
        """
        above, below = RationalGF(inner)._pair
        size = max(map(len, self._pair))
        length, height = max(len(above), len(below)), max(above.height_bits(), below.height_bits())
        limits.require_memory(
            size * length * (size * height + 64), f"a composition of degree {size * length}"
        )

        def homogeneous(poly: fmpz_poly, length: int) -> fmpz_poly:
            if length == 1 or not poly:
                return poly
            half = length // 2
            low = multiply(homogeneous(poly.truncate(half), half), power(below, length - half))
            return low + multiply(homogeneous(poly.right_shift(half), length - half), power(above, half))

        return RationalGF(*(homogeneous(poly, size) for poly in self._pair))

    def _stream(self, length: int) -> Iterator[Number]:
        return quotient_terms.expand(*self._pair, length)

    def _residues(self, length: int, modulus: int) -> list[Any]:
        return quotient_terms.residues(*self._pair, length, modulus)

    def _term(self, n: int, modulus: int | None) -> Number:
        return quotient_terms.term(*self._pair, n, modulus)

    def _growth_bits(self, length: int) -> float:
        return growth_bits(self._pair[1], length)

    def derivative(self) -> "RationalGF":
        """Return the derivative.

        >>> RationalGF("1/(1-x)").derivative()
        1/(1 - x)^2
        """
        p, q = self._pair
        return RationalGF(multiply(p.derivative(), q) - multiply(p, q.derivative()), multiply(q, q))

    def section_transform(self, q: Any) -> "RationalGF":
        """Return the sum of a(n) x^(1 + n + floor(n/q)), for a rational q = c/d > 0.

        This is the paper's root-of-unity transform (Lemma 2.6), done by substitution in integer polynomials.

        >>> RationalGF("1/(1-3x)").section_transform(2)
        (x + 3*x^2)/(1 - 9*x^3)
        """
        slope = rational(q, "q")
        if slope <= 0:
            raise InputError(f"q is {shown(q)}; the section transform needs a rational q > 0")
        return RationalGF._reduced(*sections.transform(self._pair, int(slope.p), int(slope.q)))

    def multisection(self, m: int, r: int = 0) -> "RationalGF":
        """Return the sum of a(mn + r) x^n, for m >= 1 and r >= 0.

        >>> RationalGF("x/(1-x-x^2)").multisection(2, 0)
        x/(1 - 3*x + x^2)
        """
        return RationalGF(
            *sections.multisection(self._pair, integer(m, "the step m", 1), integer(r, "the offset r", 0))
        )

    def hadamard(self, other: Any) -> "RationalGF":
        """Return the sum of a(n) b(n) x^n. Its poles are products of the poles of the two series.

        >>> RationalGF("1/(1-2x)").hadamard("1/(1-x-x^2)")
        1/(1 - 2*x - 4*x^2)
        """
        return RationalGF(*sections.hadamard(self._pair, RationalGF(other)._pair))

    def recurrence(self) -> Recurrence:
        """Return the shortest linear recurrence, its initial terms and the index from which it holds.

        >>> print(RationalGF("x/(1-x-x^2)").recurrence())
        a(n) = a(n-1) + a(n-2) for n >= 2, a(0) = 0, a(1) = 1
        """
        lead, *rest = self._pair[1].coeffs()
        start = sections.holds_from(self._pair)
        coefficients: list[Term] = [to_term(fmpq(-c, lead)) for c in rest]
        return Recurrence(coefficients, list(self.series(start)), start)

    def partial_fractions(self) -> list["RationalGF"]:
        """Return the parts that add up to the function: a polynomial, then each N/F^k with F irreducible over Q.

        >>> RationalGF("1/((1-x)(1-2x))").partial_fractions()
        [-1/(1 - x), 2/(1 - 2*x)]
        """
        return [RationalGF(*part) for part in partial_fractions(self._pair)]

    def closed_form(self, variable: Any = "n") -> ClosedForm:
        """Return a(n) as an exact SymPy expression, and the index from which it holds.

        Roots of degree 3 or more stand as ``CRootOf``.

        >>> print(RationalGF("(1+5x^2)/((1-x)^2(1+2x))").closed_form())
        a(n) = (-2)^n + 2*n for n >= 0
        """
        return closed_form(self._pair, variable)

    def asymptotics(self, digits: int = 15) -> Asymptotics:
        """Return the leading term, with ``digits`` proved digits. Ties between poles are decided exactly.

        >>> RationalGF("1/((1-x)(1-x^3)(1-x^4)(1-x^6))").asymptotics()
        a(n) ~ 1/432 * n^3
        """
        return leading_term.rational_asymptotics(*self._pair, integer(digits, "digits", 1), self)

    def _annihilator(self, index: int | None) -> fmpz_poly:
        return leading_term.annihilator(*self._pair, index)

    def _parts(self, factored: bool) -> tuple[list[fmpz], Factors]:
        above, below = self._pair
        factors = [] if below.is_one() else printed_factors(below) if factored else [(below, 1)]
        return above.coeffs(), [(factor.coeffs(), k) for factor, k in factors]

    def text(self, system: str | None = None, *, factored: bool = True) -> str:
        """Return the whole function as text, or as input for ``sage``, ``pari``, ``maple`` or ``mathematica``.

        >>> RationalGF("1/(1-x^2)").text(factored=False)
        '1/(1 - x^2)'
        """
        parts = self._parts(factored)
        return plain.fraction(*parts) if system is None else plain.fraction_for(system, *parts)

    __str__ = text

    def _is_small(self) -> bool:
        return all(len(poly) <= 100 and poly.height_bits() <= 200 for poly in self._pair)

    def __repr__(self) -> str:
        if self._is_small():
            return self.text()
        above, below = (plain.polynomial(poly.truncate(6).coeffs(), short=True) for poly in self._pair)
        return f"({above} + ...)/({below} + ...), of degrees {self._pair[0].degree()} and {self._pair[1].degree()}"

    def latex(
        self, variable: str = "x", *, factored: bool = True, width: int | None = None, display: bool = False
    ) -> str:
        r"""Return math-mode LaTeX in rising powers, with the denominator factored unless it is huge.

        ``width`` breaks lines at that many digits. ``display`` gives a whole display instead, broken to fit the page
        and free to run over pages. Broken lines need ``amsmath``.

        >>> print(RationalGF([1, 1], [1, -1, -1]).latex())
        \frac{1+x}{1-x-x^{2}}
        """
        pieces = latex.fraction(*self._parts(factored), variable, latex.line_width(width, display))
        return latex.typeset(pieces, width, display)

    def _preview(self) -> str:
        if self._is_small():
            return self.latex()
        above, below = ("".join(latex.polynomial(islice(poly, 6), "x", short=True)) for poly in self._pair)
        return rf"\frac{{{above}+\cdots}}{{{below}+\cdots}}"

    def to_sympy(self, variable: Any = "x") -> Any:
        """Return the quotient as a SymPy expression.

        >>> RationalGF("1/(1-x)").to_sympy()
        1/(1 - x)
        """
        above, below = (to_sympy.polynomial(poly.coeffs(), to_sympy.symbol(variable)) for poly in self._pair)
        return above / below

    def _sympy_(self) -> Any:
        to_sympy.require_instant(self, sum(map(len, self._pair)))
        return self.to_sympy()

    def to_sage(self, variable: str = "x") -> Any:
        """Return an element of Sage's fraction field of QQ[x]."""
        above, below = (to_sage.polynomial(poly.coeffs(), variable) for poly in self._pair)
        return above / below

    def numerator(self) -> list[int]:
        """Return the rising coefficients of the numerator. Sage's rings call this to convert the function."""
        return [int(c) for c in self._pair[0].coeffs()]

    def denominator(self) -> list[int]:
        """Return the rising coefficients of the denominator."""
        return [int(c) for c in self._pair[1].coeffs()]

    def _symbolic_(self, ring: Any) -> Any:
        return ring(self.to_sage())


def floor_gf(a: int, b: int, c: int = 0) -> RationalGF:
    """Return the sum of floor((an + c)/b) x^n (Lemma 2.4 of the paper), for any integers with b != 0.

    >>> floor_gf(3, 5, 2)[:8]
    [0, 1, 1, 2, 2, 3, 4, 4]
    """
    if integer(b, "b") == 0:
        raise InputError("b is 0; give a non-zero denominator")
    return RationalGF(*sections.floors(integer(a, "a"), integer(b, "b"), integer(c, "c")))
