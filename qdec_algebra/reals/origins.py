"""Where a certified real comes from. Its origin can make it again, tighter, and may know it exactly."""

from collections.abc import Callable
from typing import NamedTuple, Protocol, runtime_checkable

from flint import arb, fmpq, fmpz, fmpz_poly

from ..arithmetic.balls import as_fraction
from ..errors import InputError, NotRationalError, short_repr
from ..exports import exported
from ..hosts import to_sympy
from ..notation.trees import Tree
from .exact import ExactReal
from .rounding import BallOrRational, certify
from .separation import is_algebraic


class Source(Protocol):
    """Something with numbered constants. A sequence's growth rate has the index None."""

    def _constant(self, index: int | None, digits: int) -> BallOrRational:
        """Return an enclosure that proves that many digits."""

    def _annihilator(self, index: int | None) -> fmpz_poly:
        """Return a non-zero polynomial that vanishes at the number, or raise ``NotRationalError``."""


Origin = tuple[Source, int | None]


@runtime_checkable
class Ordered(Protocol):
    """A source with theorems on the order of its constants, which decide where no precision could."""

    def _known_sign(self, index: int | None, other: Origin | fmpq) -> int | None:
        """Return the sign of the constant less the other number, or None."""


@exported
class Expression(NamedTuple):
    """The source of a real that was given exactly."""

    tree: Tree

    def _constant(self, index: int | None, digits: int) -> BallOrRational:
        return exact_value(ExactReal(self.tree, "the number"), digits)

    def _annihilator(self, index: int | None) -> fmpz_poly:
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

    def _constant(self, index: int | None, digits: int) -> BallOrRational:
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

    def _annihilator(self, index: int | None) -> fmpz_poly:
        raise NotRationalError("no polynomial is known for the value of a function; use its digits")
