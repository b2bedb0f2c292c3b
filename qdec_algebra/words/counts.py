"""A count of the family: one formula, evaluated in whichever ring answers the question fastest."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from flint import fmpz, fmpz_poly

from .. import limits
from ..algebra.endless import Endless
from ..algebra.rational import RationalGF
from ..arguments import integer
from ..arithmetic.growth import bits_at
from ..arithmetic.polynomials import reverse
from ..asymptotics.law import Asymptotics
from ..errors import NotRationalError, shown
from ..exports import exported
from ..kernels.single_terms import single_term
from ..notation.writing.plain import Number
from ..reals.certified import CertifiedReal
from . import routes
from .constants import growth_and_constant
from .formulas import BLOCKS, COUNTS, COVERINGS, JOIN_IRREDUCIBLES, MEET_IRREDUCIBLES, WORDS
from .rational_ring import RationalRing
from .series_ring import SeriesRing
from .slope import Slope

FORMULAS = COUNTS | BLOCKS


@exported
class Count(Endless):
    """The sequence that counts one kind of object by the length of the words.

    >>> from qdec_algebra import QDecreasing
    >>> QDecreasing("3/2").intervals.series(6)
    1 + 3*x + 9*x^2 + 22*x^3 + 57*x^4 + 136*x^5 + O(x^6)
    """

    def __init__(self, name: str, slope: Slope) -> None:
        self._name, self._slope, self._formula = name, slope, FORMULAS[name]

    def __reduce__(self) -> tuple[Any, ...]:
        return Count, (self._name, self._slope)

    def __repr__(self) -> str:
        return f"QDecreasing({str(self._slope)!r}).{self._name.replace('-', '_')}"

    def __eq__(self, other: object) -> bool:
        return (
            (self._name, self._slope) == (other._name, other._slope)
            if isinstance(other, Count)
            else NotImplemented
        )

    def __hash__(self) -> int:
        return hash((self._name, self._slope))

    def gf(self) -> RationalGF:
        """Return the generating function in lowest terms; it raises :class:`NotRationalError` at an irrational q.

        At q = c/d its degree is about c + d for words, and (c + d)^2 for coverings and intervals.

        >>> from qdec_algebra import QDecreasing
        >>> QDecreasing(1).words.gf()
        (1 + x)/(1 - x - x^2)
        """
        return self._gf

    @cached_property
    def _gf(self) -> RationalGF:
        if (degree := self._degree()) is None:
            raise NotRationalError(
                f"the {self._name} have no closed form at q = {self._slope}, which is not rational; "
                "ask for series or asymptotics, or give a rational q"
            )
        limits.require_at_most(
            degree, "CLOSED_FORM_DEGREE", "the degree of the closed form", "ask for its series"
        )
        if self._formula is MEET_IRREDUCIBLES:
            states = self._slope.longest_short_factor()
            limits.require_at_most(states, "CLOSED_FORM_STATES", "ceil(q) - 1", "ask for the series")
        return RationalRing(self._slope).value(self._formula)

    def _degree(self) -> int | None:
        """Return about the degree of the closed form, or None if there is none."""
        return (
            None
            if self._slope.value is None and self._formula is not JOIN_IRREDUCIBLES
            else self._formula.degree(self._slope)
        )

    def _stream(self, length: int) -> Iterator[Number]:
        return routes.terms(self._formula, self._slope, length)

    def _residues(self, length: int, modulus: int) -> list[Any]:
        return SeriesRing(self._slope, length, modulus).value(self._formula).poly.coeffs()

    def _term(self, n: int, modulus: int | None) -> Number:
        if modulus is None and limits.affordable(n, 4) < n:
            limits.require_memory(2 * bits_at(self._growth_bits(n), n), f"the term {shown(n)}")
        slope = self._slope.up_to(n)
        if 4 * self._formula.degree(slope) < n:
            return (self if slope is self._slope else Count(self._name, slope)).gf()._term(n, modulus)
        if modulus is not None:
            return fmpz(int(SeriesRing(slope, n + 1, modulus).value(self._formula).poly[n]))
        # Halving works on a truncated series too, and its numbers stay far smaller than the n terms would be.
        return single_term(*routes.series_ring(self._formula, slope, n + 1).fraction(self._formula), n)[0]

    def _growth_bits(self, length: int) -> float:
        return routes.growth_bits(self._formula, self._slope, length)

    def asymptotics(self, digits: int = 15) -> Asymptotics:
        """Return the growth rate and the leading constant, with ``digits`` proved digits.

        The five counts need no closed form: mpmath locates the pole, and ball arithmetic with bounded tails proves it.

        >>> from qdec_algebra import QDecreasing
        >>> QDecreasing("sqrt(2)").coverings.asymptotics(digits=10)
        a(n) ~ 0.4102451319 * n * 1.812385096^n
        """
        digits = integer(digits, "digits", 1)
        if not self._formula.denominators or self._slope.value == 0:
            return self.gf().asymptotics(digits)
        growth, constant = growth_and_constant(self._formula, self._slope, digits)
        constants = (CertifiedReal(constant, digits, (self, 0)),)
        return Asymptotics(
            CertifiedReal(growth, digits, (self, None)), self._formula.order - 1, constants, (), self
        )

    def _annihilator(self, index: int | None) -> fmpz_poly:
        if index is None and self._formula is COVERINGS:  # the same growth, from a far smaller closed form
            return Count("words", self._slope)._annihilator(None)
        return reverse(self.gf().denom()) if index is None else self.gf()._annihilator(index)

    def latex(
        self, variable: str = "x", *, factored: bool = True, width: int | None = None, display: bool = False
    ) -> str:
        """Return the closed form where there is one, else the first terms; see :meth:`RationalGF.latex`."""
        try:
            return self.gf().latex(variable, factored=factored, width=width, display=display)
        except NotRationalError:
            return self.series(10).latex(variable, width=width, display=display)

    def to_sympy(self, variable: Any = "x") -> Any:
        """Return the generating function as a SymPy expression."""
        return self.gf().to_sympy(variable)

    def to_sage(self, variable: str = "x") -> Any:
        """Return the generating function in Sage's fraction field of QQ[x]."""
        return self.gf().to_sage(variable)

    def _preview(self) -> str:
        return self.series(10).latex()


def phi(q: Any, digits: int = 15, strict: bool = True) -> CertifiedReal:
    """Return Phi(q), the growth rate of the q-decreasing words, with ``digits`` proved digits.

    1/Phi is the root of D = 1. The continued-fraction form of D needs O(log digits) multiplications.

    >>> phi("3/2"), phi("3/2+")
    (1.81240361926804, 1.83507280226054)
    """
    slope, digits = Slope(q, strict), integer(digits, "digits", 1)
    words = Count("words", slope)
    if slope.value == 0:
        return words.asymptotics(digits).growth
    return CertifiedReal(growth_and_constant(WORDS, slope, digits, constant=False)[0], digits, (words, None))
