"""A real number that can be enclosed as tightly as each question needs, and the questions."""

from contextlib import suppress
from typing import NamedTuple

from flint import arb, fmpq, fmpz, fmpz_poly

from .. import limits
from ..arithmetic.balls import (
    GUARD_BITS,
    as_fraction,
    bits_of,
    digits_of,
    endpoints,
    flint_settings,
    magnitude,
)
from ..arithmetic.polynomials import multiply, roots_of
from ..arithmetic.precision import precisions
from ..arithmetic.roots.factoring import irreducible_factors, squarefree_part
from ..errors import LimitError, NotRationalError, UndecidedError
from .origins import Application, Origin
from .rounding import BallOrRational

# Once two numbers agree to this many bits, try to prove them equal.
_SUSPICIOUS_BITS = 800


class Enclosure:
    """The tightest enclosure of a number so far, and the origin that gives tighter ones."""

    __slots__ = ("origin", "value")

    def __init__(self, value: BallOrRational, origin: Origin | None = None) -> None:
        self.value = value
        self.origin = origin

    def __str__(self) -> str:
        with flint_settings(prec=GUARD_BITS):
            return arb(self.value).str(15, radius=False)

    def negated(self) -> "Enclosure":
        """Return minus the number."""
        origin = Origin(_Negation(self))
        return Enclosure(origin.value(1), origin)

    def lasting_origin(self) -> Origin | None:
        """Return the origin, unless it holds a user's function, which a later program could not find."""
        return None if self.origin is None or isinstance(self.origin.source, Application) else self.origin

    def ball(self, bits: int) -> arb:
        """Return a ball of that relative accuracy or, without an origin, the best that there is."""
        value = self.value
        if isinstance(value, arb) and value.rel_accuracy_bits() < bits and self.origin is not None:
            value = self.value = self.origin.value(digits_of(bits))
        with flint_settings(prec=bits + 2):
            return arb(value)

    def accurate_ball(self, bits: int) -> arb:
        """Return a ball of that relative accuracy, or refuse."""
        ball = self.ball(bits)
        if ball.rel_accuracy_bits() < bits:
            raise UndecidedError(
                f"{self} is not known to {digits_of(bits)} digits, and has no origin to compute them from; "
                "compute it again with more digits"
            )
        return ball

    def undecided(self, question: str) -> UndecidedError:
        """Return the error for a question that no precision in the budget has answered."""
        remedy = "raise qdec_algebra.limits.DECISION_BITS" if self.origin else "compute it with more digits"
        return UndecidedError(f"cannot prove {question}; unless that is an exact tie, {remedy}")

    def annihilator(self) -> fmpz_poly:
        """Return a non-zero polynomial that vanishes at the number."""
        if isinstance(self.value, fmpq):
            return fmpz_poly([-self.value.p, self.value.q])
        if self.origin is None:
            raise NotRationalError(f"no polynomial is known for {self}; use its digits or its ball")
        return self.origin.annihilator()

    def minimal_polynomial(self) -> fmpz_poly:
        """Return the irreducible factor of the annihilator that vanishes here, with a positive lead."""
        annihilator = self.annihilator()
        if isinstance(self.value, fmpq):
            return annihilator
        for bits in precisions(0, annihilator.height_bits()):
            ball = self.ball(bits)
            with flint_settings(prec=bits):
                if (factor := vanishing_factor(annihilator, ball)) is not None:
                    return factor
        raise self.undecided(f"which polynomial vanishes at {self}")

    def as_root(self) -> tuple[list[fmpz], int]:
        """Return the minimal polynomial, and the number of its real roots below this one."""
        minimal = self.minimal_polynomial()
        for bits in precisions(0, minimal.height_bits()):
            ball = self.ball(bits)
            with flint_settings(prec=bits):
                real_roots = [root.real for root in roots_of(minimal) if root.imag.is_zero()]
            found = [k for k, root in enumerate(real_roots) if root.overlaps(ball)]
            if len(found) == 1:
                return minimal.coeffs(), found[0]
        raise self.undecided(f"which root {self} is")

    def floor(self, scale: fmpq, offset: fmpq) -> tuple[fmpz, bool]:
        """Return the floor of ``scale`` > 0 times the number plus ``offset``, and whether nothing was cut."""
        if isinstance(self.value, fmpq):
            exact = self.value * scale + offset
            return exact.floor(), exact.q == 1
        size = magnitude(self.ball(8)) + scale.ceil().bit_length()
        limits.require_memory(20 * size, f"all the digits of {self}")
        _, high = endpoints(self.accurate_ball(max(size, 0) + 8))
        # The scaled ball is narrower than 1, so the floor is that of its upper end or one less.
        candidate = (high * scale + offset).floor()
        sign = compare(self, Enclosure((candidate - offset) / scale))
        if sign < 0:
            return candidate - 1, False
        return candidate, sign == 0

    def rounding_proxy(self, bits: int, spare: int = 2) -> arb:
        """Return a point that rounds like the number, in any direction, to any float of up to ``bits``.

        Its distance from the nearest such float is right to ``spare`` bits. Where the budget cannot tell the
        number from a float, the point is still within far less than that float's last place.
        """
        for precision in precisions(bits + spare + 8, _height(self.value)):
            ball = self.ball(precision)
            if ball.is_exact():
                break
            with flint_settings(prec=max(ball.bits(), precision) + GUARD_BITS):
                # On this scale the floats, and the ties between them, are integers.
                scaled = ball * arb((1, bits + 2 - magnitude(ball)))
                distance = scaled - (scaled.mid() + 0.5).mid().floor()
            if distance.rel_accuracy_bits() >= spare:
                break
        return self.accurate_ball(bits + 8).mid() if isinstance(self.value, arb) else ball.mid()

    def directed_rounding_proxy(self, bits: int) -> arb:
        """Return :meth:`rounding_proxy`, proved to lie on the same side of each float as the number."""
        point = self.rounding_proxy(bits)
        if point.is_zero():
            return point
        with flint_settings(prec=bits):
            # The float next to the point on each side. Only one of them can lie within the enclosure.
            floats = point.lower(), point.upper()
        for nearby in floats:
            if isinstance(self.value, arb) and self.value.contains(nearby):
                sign = compare(self, Enclosure(as_fraction(nearby)))
                with flint_settings(prec=bits + GUARD_BITS):
                    return (nearby + sign * abs(nearby) / 2 ** (bits + 8)).mid()
        return point


class _Negation(NamedTuple):
    """The source of minus a number."""

    number: Enclosure

    def _constant_(self, position: int | None, digits: int) -> BallOrRational:
        ball = self.number.ball(bits_of(digits))
        return -self.number.value if isinstance(self.number.value, fmpq) else ball.neg(exact=True)

    def _annihilator_(self, position: int | None) -> fmpz_poly:
        return self.number.annihilator()(fmpz_poly([0, -1]))


def _height(value: BallOrRational) -> int:
    return value.height_bits() if isinstance(value, fmpq) else 0


def vanishing_factor(poly: fmpz_poly, ball: arb) -> fmpz_poly | None:
    """Return the irreducible factor with the root in ``ball``; None if the ball is too wide."""
    factors = [factor for factor, _ in irreducible_factors(poly) if factor(ball).contains(0)]
    if len(factors) != 1:
        return None
    if factors[0].leading_coefficient() < 0:
        return -factors[0]
    return factors[0]


def _sign_by_origin(a: Enclosure, b: Enclosure) -> int | None:
    if a is b or a.origin is not None and b.origin is not None and a.origin.is_same_as(b.origin):
        return 0
    for number, other, side in ((a, b, 1), (b, a, -1)):
        known = other.value if isinstance(other.value, fmpq) else other.origin
        if (
            number.origin is not None
            and known is not None
            and (sign := number.origin.known_sign(known)) is not None
        ):
            return side * sign
    return None


def _common_polynomial(a: Enclosure, b: Enclosure) -> fmpz_poly | None:
    """Return a polynomial that has both numbers as simple roots, if one is known."""
    with suppress(NotRationalError, LimitError):
        return squarefree_part(multiply(a.annihilator(), b.annihilator()))
    return None


def compare(a: Enclosure, b: Enclosure) -> int:
    """Return the sign of a - b, with proof.

    Balls prove a difference; an origin or a polynomial proves a tie.
    """
    if isinstance(a.value, fmpq) and isinstance(b.value, fmpq):
        return (a.value > b.value) - (a.value < b.value)
    if (sign := _sign_by_origin(a, b)) is not None:
        return sign
    common = None
    sought = False
    known = max((value.bits() for value in (a.value, b.value) if isinstance(value, arb)), default=0)
    for bits in precisions(0, known + 2 * (_height(a.value) + _height(b.value))):
        left, right = a.ball(bits), b.ball(bits)
        if left < right:
            return -1
        if left > right:
            return 1
        if left == right:  # only exact balls are equal
            return 0
        if bits > _SUSPICIOUS_BITS and not sought:
            common = _common_polynomial(a, b)
            sought = True
        if common is not None:
            with flint_settings(prec=bits):
                # By Rolle's theorem, two distinct roots have a zero of the derivative between them.
                if not common.derivative()(left.union(right)).contains(0):
                    return 0
    raise a.undecided(f"whether {a} and {b} are equal, or which is larger")


def working_bits(digits: int) -> int:
    """Return the precision at which a number of that many digits is handed on."""
    return bits_of(digits) + GUARD_BITS
