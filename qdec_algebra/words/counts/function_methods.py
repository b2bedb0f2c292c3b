"""What a count does through its generating function."""

import numbers
from abc import abstractmethod
from fractions import Fraction
from typing import TYPE_CHECKING

from flint import fmpz

from ...algebra.infinite import InfiniteSequence
from ...algebra.rational import RationalGF, Using, is_operand
from ...algebra.terms import Term
from ...errors import short_repr
from ...hosts.libraries import SageObject, SympyObject
from ...support.cautions import caution
from ...support.inputs import FormulaLike, RealLike

if TYPE_CHECKING:
    from ...algebra.closed_form import ClosedForm
    from ...algebra.recurrence import Recurrence
    from ...reals.certified import CertifiedReal


class FunctionMethods(InfiniteSequence):
    """The part of :class:`Count` that needs a rational q.

    At any other, ``gf`` says why there is no answer.
    """

    @abstractmethod
    def gf(self) -> RationalGF:
        """Return the generating function."""

    def __add__(self, other: InfiniteSequence | Term) -> RationalGF:
        return self.gf().__add__(other) if is_operand(other) else NotImplemented

    def __radd__(self, other: Term) -> RationalGF:
        return self.gf().__radd__(other) if is_operand(other) else NotImplemented

    def __sub__(self, other: InfiniteSequence | Term) -> RationalGF:
        return self.gf().__sub__(other) if is_operand(other) else NotImplemented

    def __rsub__(self, other: Term) -> RationalGF:
        return self.gf().__rsub__(other) if is_operand(other) else NotImplemented

    def __mul__(self, other: InfiniteSequence | Term) -> RationalGF:
        return self.gf().__mul__(other) if is_operand(other) else NotImplemented

    def __rmul__(self, other: Term) -> RationalGF:
        return self.gf().__rmul__(other) if is_operand(other) else NotImplemented

    def __truediv__(self, other: InfiniteSequence | Term) -> RationalGF:
        return self.gf().__truediv__(other) if is_operand(other) else NotImplemented

    def __rtruediv__(self, other: Term) -> RationalGF:
        return self.gf().__rtruediv__(other) if is_operand(other) else NotImplemented

    def __neg__(self) -> RationalGF:
        return -self.gf()

    def __pow__(self, exponent: int) -> RationalGF:
        return self.gf() ** exponent

    def __call__(self, inner: InfiniteSequence | FormulaLike) -> RationalGF:
        if isinstance(inner, numbers.Integral | fmpz):
            n = short_repr(int(inner))
            caution(f"({n}) gives the value of the generating function at x = {n}; the term is [{n}]")
        return self.gf()(inner)

    def _symbolic_(self, ring: SageObject) -> SageObject:
        return ring(self.gf())

    def hadamard(self, other: InfiniteSequence | FormulaLike) -> RationalGF:
        """Return the product term by term; see :meth:`RationalGF.hadamard`.

        >>> QDecreasing(1).words.hadamard("1/(1-2x)")[:4]
        [1, 4, 12, 40]
        """
        return self.gf().hadamard(other)

    def shift(self, k: int) -> RationalGF:
        """Return the series of a(n + k); see :meth:`RationalGF.shift`.

        >>> QDecreasing(1).words.shift(2)[:4]
        [3, 5, 8, 13]
        """
        return self.gf().shift(k)

    def partial_sums(self) -> RationalGF:
        """Return the series of a(0) + ... + a(n); see :meth:`RationalGF.partial_sums`.

        >>> QDecreasing(1).words.partial_sums()[:4]
        [1, 3, 6, 11]
        """
        return self.gf().partial_sums()

    def multisection(self, m: int, r: int = 0) -> RationalGF:
        """Return the series of a(mn + r); see :meth:`RationalGF.multisection`.

        >>> QDecreasing(1).words.multisection(2)[:4]
        [1, 3, 8, 21]
        """
        return self.gf().multisection(m, r)

    def section_transform(self, q: RealLike) -> RationalGF:
        """Return the section transform; see :meth:`RationalGF.section_transform`.

        >>> QDecreasing(1).words.section_transform(1)[:4]
        [0, 1, 0, 2]
        """
        return self.gf().section_transform(q)

    def derivative(self, *variables: int | SageObject) -> RationalGF:
        """Return the derivative; see :meth:`RationalGF.derivative`.

        >>> QDecreasing(1).words.derivative()[:4]
        [2, 6, 15, 32]
        """
        return self.gf().derivative(*variables)

    def evaluate(self, x: "CertifiedReal | RealLike", digits: int = 15) -> "Fraction | CertifiedReal":
        """Return the value at ``x``; see :meth:`RationalGF.evaluate`.

        >>> QDecreasing(1).words.evaluate("1/2")
        Fraction(6, 1)
        """
        return self.gf().evaluate(x, digits)

    def period(self, mod: int) -> tuple[int, int]:
        """Return the start and the period of the residues; see :meth:`RationalGF.period`.

        >>> QDecreasing(1).words.period(10)
        (0, 60)
        """
        return self.gf().period(mod)

    def partial_fractions(self) -> list[RationalGF]:
        """Return the partial fractions; see :meth:`RationalGF.partial_fractions`.

        >>> QDecreasing(1).words.partial_fractions()
        [(1 + x)/(1 - x - x^2)]
        """
        return self.gf().partial_fractions()

    def rounded_form(self) -> "ClosedForm":
        """Return a formula with one rounding; see :meth:`RationalGF.rounded_form`.

        >>> QDecreasing(1).words.rounded_form()
        a(n) = round((5 + 3*sqrt(5))/10*((1 + sqrt(5))/2)^n) for n >= 0
        """
        return self.gf().rounded_form()

    def recurrence(self, mod: int | None = None) -> "Recurrence":
        """Return the recurrence of :meth:`gf`, with its numbers modulo ``mod`` if given.

        >>> print(QDecreasing(1).words.recurrence())
        a(n) = a(n-1) + a(n-2) for n >= 2, a(0) = 1, a(1) = 2
        """
        from ...algebra.recurrence import recurrence_of

        return recurrence_of(self, mod)

    def closed_form(self, variable: str | SympyObject = "n", using: Using = None) -> "ClosedForm":
        """Return the formula for a(n) that :meth:`gf` gives.

        >>> print(QDecreasing(0).intervals.closed_form())
        a(n) = n^2/2 + 3*n/2 + 1 for n >= 0
        """
        return self.gf().closed_form(variable, using)

    def text(self, system: str | None = None, *, factored: bool = True, compact: bool = False) -> str:
        """Return the generating function as text; see :meth:`RationalGF.text`.

        >>> QDecreasing(1).words.text()
        '(1 + x)/(1 - x - x^2)'
        """
        return self.gf().text(system, factored=factored, compact=compact)

    def to_sympy(self, variable: str | SympyObject = "x") -> SympyObject:
        """Return the generating function as a SymPy expression.

        >>> QDecreasing(0).words.to_sympy()
        1/(x**2 - 2*x + 1)
        """
        return self.gf().to_sympy(variable)

    def to_sage(self, variable: str = "x") -> SageObject:
        """Return the generating function in Sage's fraction field of QQ[x].

        >>> QDecreasing(1).words.to_sage()
        (-x - 1)/(x^2 + x - 1)
        """
        return self.gf().to_sage(variable)
