"""Real numbers whose printed digits are proved."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple, Protocol, TypeVar

from flint import arb, fmpq, fmpz, fmpz_poly

from .. import limits
from ..arguments import integer
from ..arithmetic.balls import ends, flint_settings
from ..arithmetic.factoring import irreducible_factors
from ..arithmetic.polynomials import roots_of
from ..errors import NotRationalError, UndecidedError, shown
from ..exports import exported
from ..notation.display import Displayed
from ..notation.reading.values import read
from ..notation.tree import Node
from ..notation.writing import latex, to_sage, to_sympy
from .exact import ExactReal, rational
from .rounding import Imprecise, Value, certify, is_settled, nearest_digits
from .separation import is_algebraic

T = TypeVar("T")


class Origin(Protocol):
    """What a real came from, and can make it again, tighter or exactly. A sequence's growth rate has the index None."""

    def _constant(self, index: int | None, digits: int) -> "CertifiedReal": ...

    def _annihilator(self, index: int | None) -> fmpz_poly:
        """Return a non-zero polynomial that vanishes at the number."""


@exported
class Expression(NamedTuple):
    """The origin of a real that was given exactly."""

    tree: Node

    def _constant(self, index: int | None, digits: int) -> "CertifiedReal":
        return CertifiedReal.from_exact(self.tree, digits)

    def _annihilator(self, index: int | None) -> fmpz_poly:
        if not is_algebraic(self.tree):
            raise NotRationalError(
                "no polynomial is known for an expression that is not in radicals; use its digits"
            )
        return fmpz_poly(to_sympy.minimal_polynomial(self.tree))


def vanishing_factor(poly: fmpz_poly, ball: arb) -> fmpz_poly:
    """Return the irreducible factor of ``poly`` that has the root which ``ball`` encloses."""
    factors = [factor for factor, _ in irreducible_factors(poly) if factor(ball).contains(0)]
    if len(factors) != 1:
        raise Imprecise
    return factors[0] if factors[0].leading_coefficient() > 0 else -factors[0]


@exported
class CertifiedReal(Displayed):
    """A real number with a proved enclosure.

    ``str`` gives ``digits`` significant digits, correctly rounded; where a tie cannot be decided it is within one unit
    of the last place. Arithmetic gives mpmath numbers, at mpmath's precision. Comparisons are proved, or raise.

    >>> from qdec_algebra import phi
    >>> phi(1, digits=20)
    1.6180339887498948482
    >>> phi(1).minpoly().coeffs()
    [-1, -1, 1]
    """

    __slots__ = ("_digits", "_origin", "_value")

    def __init__(self, value: Value, digits: int, origin: tuple[Origin, int | None] | None = None) -> None:
        self._value, self._digits, self._origin = value, integer(digits, "digits", 1), origin

    @classmethod
    def from_exact(cls, value: Any, digits: int = 15) -> "CertifiedReal":
        """Return proved digits of any exact real that q could be, such as a SymPy ``CRootOf``.

        >>> CertifiedReal.from_exact("sqrt(2)", 6)
        1.41421
        """
        real, digits = ExactReal(read(value), f"the number {shown(value)}"), integer(digits, "digits", 1)

        def compute(bits: int) -> tuple[list[Value], None]:
            return [next(real.enclosures(bits, bits)) if real.rational is None else real.rational], None

        return cls(certify(compute, digits)[0][0], digits, (Expression(real.tree.unplaced()), None))

    def _is_proved(self) -> bool:
        return is_settled(self._value, self._digits)

    @classmethod
    def _from_state(cls, state: tuple[int, ...], digits: int, origin: Any) -> "CertifiedReal":
        if len(state) == 2:
            return cls(fmpq(*state), digits, origin)
        # arb() rounds a radius up by a few units in its 30th bit, so look below it for the one that comes back whole.
        middle, radius, shift = (
            (state[0], state[1]),
            arb((state[2], state[3])),
            max(0, 32 - state[2].bit_length()),
        )
        trials = (arb(middle, ((state[2] << shift) - k, state[3] - shift)) for k in range(32))
        return cls(
            next((ball for ball in trials if ball.rad() == radius), arb(middle, radius)), digits, origin
        )

    def _state(self) -> tuple[int, ...]:
        """Return a numerator and denominator, or the mantissas and exponents of the midpoint and the radius."""
        if isinstance(self._value, fmpq):
            return int(self._value.p), int(self._value.q)
        return tuple(map(int, (*self._value.mid().man_exp(), *self._value.rad().man_exp())))

    def __reduce__(self) -> tuple[Any, ...]:
        return CertifiedReal._from_state, (self._state(), self._digits, self._origin)

    @property
    def digits(self) -> int:
        """The number of significant digits that ``str`` gives."""
        return self._digits

    @property
    def ball(self) -> arb:
        """The proved enclosure."""
        with flint_settings(prec=self._digits * 10 // 3 + 64):
            return arb(self._value)

    @property
    def _mpf_(self) -> tuple[Any, ...]:
        from mpmath import libmp

        return libmp.from_man_exp(*map(int, self.ball.mid().man_exp()))

    @property
    def mpf(self) -> Any:
        """The mpmath number, at full precision whatever ``mpmath.mp`` says."""
        import mpmath

        return mpmath.mp.make_mpf(self._mpf_)

    def __float__(self) -> float:
        return float(self.ball)

    def __str__(self) -> str:
        if self._is(0):
            return "0"
        mantissa, exponent, _ = nearest_digits(self._value, self._digits)
        text, sign = str(mantissa), "-" if self._value < 0 else ""
        if -5 <= exponent < 0:
            return f"{sign}0.{'0' * (-exponent - 1)}{text}"
        if 0 <= exponent < self._digits:
            return f"{sign}{text[: exponent + 1]}.{text[exponent + 1 :]}".removesuffix(".")
        return f"{sign}{text[0]}.{text[1:]}".removesuffix(".") + f"e{exponent:+d}"

    __repr__ = __str__

    def _is(self, number: int) -> bool:
        return isinstance(self._value, fmpq) and self._value == number

    def _short_fraction(self) -> fmpq | None:
        if isinstance(self._value, fmpq) and self._value.height_bits() <= max(128, 3 * self._digits):
            return self._value
        return None

    def _text(self) -> str:
        """Return the digits, except that a short fraction stands as itself."""
        return str(self if (fraction := self._short_fraction()) is None else fraction)

    def _piece(self, exact: bool = False) -> str:
        """Return LaTeX; with ``exact``, a short fraction stands as itself."""
        if exact and (fraction := self._short_fraction()) is not None:
            return latex.number(fraction)
        mantissa, _, exponent = str(self).partition("e")
        return mantissa + (rf"\times 10^{{{int(exponent)}}}" if exponent else "")

    def latex(self, *, width: int | None = None, display: bool = False) -> str:
        """Return the digits in LaTeX; the options are those of :meth:`RationalGF.latex`."""
        return latex.typeset([self._piece()], width, display)

    def _shortened(self) -> "CertifiedReal":
        return CertifiedReal(self._value, min(self._digits, 50))

    def _preview(self) -> str:
        return (r"\approx " if self._digits > 50 else "") + self._shortened().latex()

    def _tightened(self, work: Callable[[arb], T]) -> T:
        """Run ``work`` on tighter and tighter enclosures, until it no longer raises :class:`Imprecise`."""
        ball, digits = self.ball, self._digits
        while True:
            try:
                with flint_settings(prec=digits * 10 // 3 + 64):
                    return work(ball)
            except Imprecise:
                digits = 2 * digits + 20
                if self._origin is None or digits > self._digits + limits.DECISION_BITS:
                    raise UndecidedError(
                        f"{shown(self)} has too few digits to tell; compute it with more"
                    ) from None
                ball = self._origin[0]._constant(self._origin[1], digits).ball

    def minpoly(self) -> fmpz_poly:
        """Return the minimal polynomial over the integers, primitive and with a positive leading coefficient."""
        if isinstance(self._value, fmpq):
            return fmpz_poly([-self._value.p, self._value.q])
        if self._origin is None:
            raise NotRationalError(f"no polynomial is known for {shown(self)}; use its digits or its ball")
        annihilator = self._origin[0]._annihilator(self._origin[1])
        return self._tightened(lambda ball: vanishing_factor(annihilator, ball))

    def _as_root(self) -> tuple[list[fmpz], int]:
        minimal = self.minpoly()

        def index(ball: arb) -> int:
            found = [
                k
                for k, root in enumerate(roots_of(minimal))
                if root.imag.is_zero() and root.real.overlaps(ball)
            ]
            if len(found) != 1:
                raise Imprecise
            return found[0]

        return minimal.coeffs(), self._tightened(index)

    def to_sympy(self) -> Any:
        """Return a ``CRootOf`` (or a rational) where the number is known to be algebraic, else a ``Float``."""
        try:
            return to_sympy.real_root(*self._as_root())
        except NotRationalError:
            return self._sympy_()

    def _sympy_(self) -> Any:
        if isinstance(self._value, fmpq):
            return to_sympy.rational(self._value)
        return to_sympy.floating(self.mpf, self._digits)

    def to_sage(self) -> Any:
        """Return a Sage real ball that holds the number."""
        ball = self.ball
        return to_sage.ball(ball.mid().fmpq(), ball.rad().fmpq(), self._digits * 10 // 3 + 64)

    def _symbolic_(self, ring: Any) -> Any:
        return ring(self.to_sage().mid() if isinstance(self._value, arb) else to_sage.rational(self._value))

    def _mpfr_(self, field: Any) -> Any:
        return field(to_sage.rational(self.ball.mid().fmpq()))

    def _algebraic_(self, field: Any) -> Any:
        return field(to_sage.real_root(*self._as_root()))

    def _ends(self) -> tuple[fmpq, fmpq]:
        return (self._value, self._value) if isinstance(self._value, fmpq) else ends(self._value)

    def _sign_against(self, other: Any) -> int:
        if isinstance(other, float) and math.isinf(other):
            return -1 if other > 0 else 1
        if isinstance(other, CertifiedReal):
            other_low, other_high = other._ends()
        elif isinstance(other, float) and other == other or hasattr(other, "man_exp") and not callable(other):
            other_low, other_high = ends(arb(other))
        else:
            other_low = other_high = rational(other, "the other side of the comparison")
        low, high = self._ends()
        if high < other_low or low > other_high:
            return -1 if high < other_low else 1
        if low == high == other_low == other_high:
            return 0
        raise UndecidedError(
            f"{shown(self)} and {shown(other)} agree as far as they are known; compute more digits"
        )

    def __eq__(self, other: object) -> bool:
        """Equal to the same enclosure with the same digits, and to a number that it is proved to be."""
        if isinstance(other, CertifiedReal):
            return self._ends() == other._ends() and (
                isinstance(self._value, fmpq) or self._digits == other._digits
            )
        try:
            return not isinstance(other, str) and self._sign_against(other) == 0
        except (ValueError, UndecidedError):
            return False

    def __hash__(self) -> int:
        return hash(self._ends()[0])

    def __bool__(self) -> bool:
        return not self._is(0)

    def __lt__(self, other: Any) -> bool:
        return self._sign_against(other) < 0

    def __gt__(self, other: Any) -> bool:
        return self._sign_against(other) > 0

    def __le__(self, other: Any) -> bool:
        return not self > other

    def __ge__(self, other: Any) -> bool:
        return not self < other


def _through_mpmath(name: str) -> Callable[..., Any]:
    return lambda self, *others: getattr(self.mpf, name)(*others)


for _name in "add radd sub rsub mul rmul truediv rtruediv pow rpow neg pos abs".split():  # noqa: SIM905
    setattr(CertifiedReal, f"__{_name}__", _through_mpmath(f"__{_name}__"))
