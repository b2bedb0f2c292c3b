"""A count of the family: one formula, evaluated in whichever ring answers the question fastest."""

import math
from functools import cached_property, partial
from typing import TYPE_CHECKING

from flint import fmpq, fmpz_poly

from ... import limits
from ...algebra.infinite import InfiniteSequence, hash_of_terms
from ...algebra.rational import RationalGF, fraction_of, is_operand
from ...arithmetic.growth import bits_at
from ...arithmetic.numbers import Number
from ...arithmetic.polynomials import reverse
from ...arithmetic.quotients import PolyFraction
from ...errors import LimitError, NotRationalError, short_repr
from ...hosts.sympy.from_sympy import is_sympy
from ...kernels.pending_terms import Terms
from ...notation.trees import Inverse, Power, Product, Sum, number
from ...notation.writing.lines import DisplayLike
from ...reals.origins import GROWTH_RATE, Expression, Origin
from ...reals.rounding import BallOrRational
from ...support.arguments import integer
from ...support.inputs import RealLike
from ...support.pickling import pickled_by_name
from ..rings import count_routes
from ..rings.rational_ring import RationalRing
from ..rings.ring import Formula
from ..slope import Slope
from .formulas import count_name, formula_of
from .function_methods import FunctionMethods

if TYPE_CHECKING:
    from ...asymptotics.expanding import RawExpansion
    from ...asymptotics.law import Asymptotics
    from ...reals.certified import CertifiedReal


_PREVIEW_TERMS = 10
_COMPARED_TERMS = 2000
# A term of this size needs no estimate of the true growth.
_SMALL_TERM_BITS = 1 << 26
# Up to this degree an expansion comes from the generating function, whose poles can all be reached.
_SHORT_DEGREE = 1000


@pickled_by_name
class Count(FunctionMethods):
    """The sequence that counts one kind of object by the length of the words.

    Counts come from :class:`QDecreasing`. Terms and constants exist at every real q, and a generating
    function at a rational q. There a count has the arithmetic and the methods of that function, and may
    stand wherever the function may.

    >>> QDecreasing("3/2").intervals.series(6)
    1 + 3*x + 9*x^2 + 22*x^3 + 57*x^4 + 136*x^5 + O(x^6)
    """

    def __init__(self, name: str, slope: Slope | RealLike) -> None:
        self._name, self._formula = self._looked_up(name)
        self._slope = Slope.of(slope)
        self._is_rational = self._formula.is_rational_at(self._slope)

    def _looked_up(self, name: str) -> tuple[str, Formula]:
        known = count_name(name, blocks=True)
        return known, formula_of(known)

    def __reduce__(self) -> tuple[object, ...]:
        return Count, (self._name, self._slope)

    def __repr__(self) -> str:
        return f"QDecreasing({str(self._slope)!r}).{self._name.replace('-', '_')}"

    def __eq__(self, other: object) -> bool:
        """Equal to what its function is equal to. Without a function, it is equal only to the same count."""
        if isinstance(other, Count):
            if (self._name, self._slope) == (other._name, other._slope):
                return True
            if self._formula is other._formula and self._formula.growth_limit:
                return False  # the growth rate rises strictly with q
        if not is_operand(other) and not is_sympy(other):
            return NotImplemented
        sides = [side for side in (self, other) if isinstance(side, InfiniteSequence)]
        if any(side._order_() == math.inf for side in sides):
            return False
        # Most pairs differ early, and then no function is made.
        length = int(min(sum(side._order_() for side in sides), _COMPARED_TERMS))
        if isinstance(other, InfiniteSequence):
            return self[:length] == other[:length] and self._fraction_() == other._fraction_()
        return self.gf().__eq__(other)

    def __hash__(self) -> int:
        return hash_of_terms(self) if self._is_rational else hash((self._name, self._slope))

    # The generating function

    def gf(self) -> RationalGF:
        """Return the generating function in lowest terms, or raise :class:`NotRationalError`.

        At q = c/d its degree is about c + d for words, and (c + d)^2 for coverings and intervals.

        >>> QDecreasing(1).words.gf()
        (1 + x)/(1 - x - x^2)
        """
        return self._gf

    @cached_property
    def _gf(self) -> RationalGF:
        if not self._is_rational:
            raise NotRationalError(
                f"the {self._name} have a rational generating function only at a rational q, and q = "
                f"{self._slope} {self._slope.why_not_rational()}; ask for the series, or give q as a fraction"
            )
        for limit in self._formula.all_closed_form_limits():
            limit.require(self._slope, "ask for the series")
        return RationalRing(self._slope).value(self._formula)

    def _fraction_(self) -> PolyFraction:
        return fraction_of(self.gf())

    def _order_(self) -> float:
        is_allowed = self._is_rational and self._formula.allows_closed_form(self._slope)
        return max(self._formula.degree(self._slope), 1) if is_allowed else math.inf

    # Terms

    def _first_terms(self, length: int, modulus: int | None) -> Terms:
        return count_routes.terms(
            self._formula, self._slope, length, modulus, partial(self._growth_bits, length)
        )

    def _term(self, n: int, modulus: int | None) -> Number | int:
        if modulus is None:
            is_small = bits_at(self._formula.most_bits, n) < _SMALL_TERM_BITS
            rate = self._formula.most_bits if is_small else self._growth_bits(n)
            limits.require_memory(2 * bits_at(rate, n), f"the term {short_repr(n)}")
        return count_routes.term(
            self._formula, self._slope, n, modulus, partial(self._growth_bits, n), partial(self._up_to, n)
        )

    def _short_fraction(self, n: int) -> PolyFraction | None:
        is_short = count_routes.has_short_closed_form(self._formula, self._slope.up_to(n), n // 4)
        return self._up_to(n) if is_short else None

    def _up_to(self, n: int) -> PolyFraction:
        """Return a function that has the terms up to n."""
        slope = self._slope.up_to(n)
        return fraction_of(self.gf() if slope is self._slope else RationalRing(slope).value(self._formula))

    def _growth_bits(self, length: int) -> float:
        formula = self._formula
        # Where there is room at the highest rate, the true one is not worth finding.
        if (
            formula.most_bits == 0
            or limits.affordable(length, bits_at(4 * formula.most_bits, length) + 1) == length
        ):
            return formula.most_bits
        return self._true_growth_bits(length)

    def _true_growth_bits(self, length: int) -> float:
        from ..constants.growth_rates import Constants

        formula = self._formula
        slope = self._slope.up_to(min(length, 1 << 60))
        if not slope.value or not formula.depends_on_q or formula.most_bits == 0:
            return 0.0
        if not formula.denominators:  # a section of the words
            return Count("words", slope)._true_growth_bits(length)
        if formula.rough_bits and (rough := formula.rough_bits(slope)) is not None:
            return rough
        return -math.log2(float(Constants(slope).rough_pole(formula)))

    # Constants

    def _needs_the_function(self) -> bool:
        """Whether the poles that count lie on the unit circle, where only the exact method can find them."""
        return not self._formula.denominators or self._slope.value == 0

    def asymptotics(self, digits: int = 15) -> "Asymptotics":
        """Return the growth rate and the leading constant, with ``digits`` proved digits.

        No generating function is needed: a search locates the pole, and ball arithmetic with bounded tails
        proves it.

        >>> QDecreasing("sqrt(2)").coverings.asymptotics(digits=10)
        a(n) ~ 0.4102451319 * n * 1.812385096^n
        """
        from ...asymptotics.law import periodic_law
        from ..constants.growth_rates import Constants

        digits = integer(digits, "digits", 1)
        if self._needs_the_function():
            if not self._is_rational:
                return self._law_of_a_block(digits)
            return self.gf().asymptotics(digits)
        growth, constant = Constants(self._slope).growth_and_constant(self._formula, digits)
        return periodic_law(self, digits, growth, self._formula.order - 1, [constant])

    def _block_constant(self) -> Expression:
        density = self._formula.density
        if density is None:
            raise NotRationalError(
                f"the {self._name} have no law of the form C n^k g^n unless q is rational, since their "
                f"ratio to g^n neither settles nor repeats, and q = {self._slope} "
                f"{self._slope.why_not_rational()}; give q as a fraction, or ask for the series"
            )
        # A factor of length n holds about n/(1 + 1/q) ones at most.
        inverse_share = Sum((number(1), Inverse(self._slope.tree)))
        power = Power(inverse_share, number(-density.exponent))
        return Expression(Product((power, number(1, math.factorial(density.power)))))

    def _law_of_a_block(self, digits: int) -> "Asymptotics":
        from ...asymptotics.law import periodic_law

        constant = self._block_constant()._constant_(None, digits)
        assert self._formula.density is not None
        return periodic_law(self, digits, fmpq(1), self._formula.density.power, [constant])

    def _constant_(self, position: int | None, digits: int) -> BallOrRational:
        from ..constants.growth_rates import Constants

        if position is None and not self._needs_the_function():
            formula = self._growth_formula()
            return Constants(self._slope).growth_and_constant(formula, digits, constant=False)[0]
        return super()._constant_(position, digits)

    def _growth_formula(self) -> Formula:
        return formula_of(self._formula.grows_like or self._name)

    def _known_sign_(self, position: int | None, other: Origin | fmpq) -> int | None:
        formula = self._growth_formula()
        if position is not None or formula.growth_limit is None:
            return None
        if isinstance(other, fmpq):
            return -1 if other >= formula.growth_limit else None
        source = other.source
        if (
            other.position is GROWTH_RATE
            and isinstance(source, Count)
            and source._growth_formula() is formula
        ):
            return self._slope.sign_against(source._slope)
        return None

    def _annihilator_(self, position: int | None) -> fmpz_poly:
        if self._needs_the_function() and not self._is_rational:
            return self._block_constant()._annihilator_(None)
        if position is not None:
            return self.gf()._annihilator_(position)
        return reverse(Count(self._formula.grows_like or self._name, self._slope).gf().denom())

    def _raw_expansion(self, moduli: int, digits: int) -> "RawExpansion":
        from ...asymptotics.analytic import CertificateFailed
        from ...asymptotics.expanding import certified_expansion, rational_expansion
        from ..constants.continuation import Continuation
        from ..constants.growth_rates import Constants

        formula, slope = self._formula, self._slope
        is_rational = self._is_rational and formula.allows_closed_form(slope)
        if self._needs_the_function() or is_rational and formula.degree(slope) <= _short_degree(slope):
            return rational_expansion(fraction_of(self.gf()), moduli, digits)
        try:
            return certified_expansion(Continuation(formula, Constants(slope)).quotient(), moduli, digits)
        except CertificateFailed as reason:
            if is_rational and formula.degree(slope) <= limits.ROOT_DEGREE:
                return rational_expansion(fraction_of(self.gf()), moduli, digits)
            remedy = (
                "ask for fewer circles"
                if moduli > 1
                else "ask for the leading term alone, or raise the limit"
            )
            raise LimitError(f"{self!r} has no expansion to {moduli} circles: {reason}; {remedy}") from None

    # Other notations

    def latex(
        self,
        variable: str = "x",
        *,
        factored: bool = True,
        width: int | None = None,
        display: DisplayLike = False,
        lhs: str | None = None,
        compact: bool = False,
    ) -> str:
        r"""Return the function if it is rational, else the first terms; see :meth:`RationalGF.latex`.

        >>> print(QDecreasing(1).words.latex(lhs="W(x)"))
        W(x)=\frac{1+x}{1-x-x^{2}}
        """
        if not self._is_rational:
            return self.series(_PREVIEW_TERMS).latex(variable, width=width, display=display, lhs=lhs)
        return self.gf().latex(
            variable, factored=factored, width=width, display=display, lhs=lhs, compact=compact
        )

    def _preview_(self) -> str:
        return self.series(_PREVIEW_TERMS).latex()


def _short_degree(slope: Slope) -> int:
    """Return the degree up to which the function gives an expansion sooner than the series would."""
    # At a small q the series converges slowly, and needs some 30 z(1) terms.
    return (
        max(_SHORT_DEGREE, min(4 * slope.zeros(1), 4 * limits.ROOT_DEGREE)) if slope.value else _SHORT_DEGREE
    )


def phi(q: RealLike, digits: int = 15, strict: bool = True) -> "CertifiedReal":
    """Return Phi(q), the growth rate of the q-decreasing words, with ``digits`` proved digits.

    1/Phi is the root of D = 1. The continued-fraction form of D needs O(log digits) multiplications.

    >>> phi("3/2"), phi("3/2+")
    (1.81240361926804, 1.83507280226054)
    """
    from ...reals.certified import proved

    return proved(Origin(Count("words", Slope(q, strict)), GROWTH_RATE), digits)


def name_and_slope(count: Count) -> tuple[str, Slope]:
    """Return what a count is made from."""
    return count._name, count._slope
