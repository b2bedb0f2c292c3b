"""Where a certified real comes from. Its origin can make it again, tighter, and may know it exactly."""

from collections.abc import Callable
from typing import NamedTuple, Protocol, runtime_checkable

from flint import arb, fmpq, fmpz, fmpz_poly

from ..arithmetic.balls import as_fraction
from ..errors import InputError, NotRationalError, short_repr
from ..hosts.sympy import to_sympy
from ..notation.trees import Tree
from ..support.pickling import pickled_by_name
from .exact import ExactReal
from .rounding import BallOrRational, certify
from .separation_bounds import is_algebraic

#: The position of a sequence's growth rate among its constants, and that of its leading constant.
GROWTH_RATE, LEADING_CONSTANT = None, 0


class Source(Protocol):
    """Something with a list of constants.

    Public types are sources, so these are hooks in the style of Sage's.
    """

    def _constant_(self, position: int | None, digits: int) -> BallOrRational:
        """Return an enclosure that proves that many digits."""

    def _annihilator_(self, position: int | None) -> fmpz_poly:
        """Return a non-zero polynomial that vanishes at the number, or raise ``NotRationalError``."""


class Origin(NamedTuple):
    """The constant at a position in a source. A source of only one constant ignores the position."""

    source: Source
    position: int | None = None

    def value(self, digits: int) -> BallOrRational:
        """Return an enclosure that proves that many digits."""
        return self.source._constant_(self.position, digits)

    def annihilator(self) -> fmpz_poly:
        """Return a non-zero polynomial that vanishes at the number, or raise ``NotRationalError``."""
        return self.source._annihilator_(self.position)

    def is_same_as(self, other: "Origin") -> bool:
        """Whether both name one constant of equal sources."""
        return type(self.source) is type(other.source) and self == other

    def known_sign(self, other: "Origin | fmpq") -> int | None:
        """Return the sign of this number less the other, where a theorem on the source gives it."""
        return self.source._known_sign_(self.position, other) if isinstance(self.source, Ordered) else None


@runtime_checkable
class Ordered(Protocol):
    """A source with theorems on the order of its constants, which decide where no precision could."""

    def _known_sign_(self, position: int | None, other: Origin | fmpq) -> int | None:
        """Return the sign of the constant less the other number, or None."""


@pickled_by_name
class Expression(NamedTuple):
    """The source of a real that was given exactly."""

    tree: Tree

    def _constant_(self, position: int | None, digits: int) -> BallOrRational:
        return exact_value(ExactReal(self.tree, "the number"), digits)

    def _annihilator_(self, position: int | None) -> fmpz_poly:
        if not is_algebraic(self.tree):
            raise NotRationalError(
                "no polynomial is known for an expression that is not in radicals; use its digits"
            )
        return fmpz_poly(to_sympy.minimal_polynomial(self.tree))


def exact_value(real: ExactReal, digits: int) -> BallOrRational:
    """Return an enclosure that proves that many digits of an exact real."""
    if real.rational is not None:
        return real.rational

    def compute(bits: int) -> tuple[list[BallOrRational], None]:
        return [next(real.enclosures(bits, bits))], None

    values, _ = certify(compute, digits)
    return values[0]


class Application(NamedTuple):
    """The source of a user's function of reals.

    Each argument gives a ball of the bits that it is asked for.
    """

    function: Callable[..., arb]
    arguments: tuple[Callable[[int], arb], ...]

    def _constant_(self, position: int | None, digits: int) -> BallOrRational:
        values, _ = certify(self._compute, digits)
        return values[0]

    def _compute(self, bits: int) -> tuple[list[BallOrRational], None]:
        result = self.function(*(argument(bits) for argument in self.arguments))
        if isinstance(result, int | fmpz | fmpq):
            return [fmpq(result)], None
        if not isinstance(result, arb):
            raise InputError(
                f"the function gave {short_repr(result)}, which proves nothing; "
                "compute with the balls that it is given, as in lambda g: g.log()"
            )
        if result.is_finite() and result.is_exact() and abs(result.man_exp()[1]) < bits:
            return [as_fraction(result)], None
        return [result], None

    def _annihilator_(self, position: int | None) -> fmpz_poly:
        raise NotRationalError("no polynomial is known for the value of a function; use its digits")
