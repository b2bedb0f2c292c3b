"""What can be decided about a real number: its order, its floor and its nearest float."""

from contextlib import suppress
from decimal import Decimal
from fractions import Fraction

from flint import fmpq, fmpz

from .. import limits
from ..arithmetic.balls import as_fraction, guess_fraction, magnitude
from ..errors import InputError, QdecError, UndecidedError, short_repr
from ..hosts.values import infinite_sign
from ..support.arguments import integer
from .decimals import exact_decimal
from .enclosure import Enclosure, compare
from .operands import enclosure_of
from .rounding import BallOrRational

# A float prints any decimal of this many digits as it was given.
_FLOAT_DIGITS = 15


class Decidable:
    """The part of :class:`CertifiedReal` that tightens it until a question is answered."""

    __slots__ = ("_digits", "_enclosure", "_value")
    _digits: int
    _enclosure: Enclosure
    _value: BallOrRational

    @property
    def digits(self) -> int:
        """The number of significant digits that ``str`` gives."""
        return self._digits

    def _sign_against(self, other: object) -> int:
        if sign := infinite_sign(other):
            return -sign
        return compare(self._enclosure, enclosure_of(other))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, str):
            return False
        try:
            return self._sign_against(other) == 0
        except InputError:  # it is not a real number
            return False

    def __lt__(self, other: object) -> bool:
        return self._sign_against(other) < 0

    def __le__(self, other: object) -> bool:
        return self._sign_against(other) <= 0

    def __gt__(self, other: object) -> bool:
        return self._sign_against(other) > 0

    def __ge__(self, other: object) -> bool:
        return self._sign_against(other) >= 0

    def __bool__(self) -> bool:
        return self._sign_against(0) != 0

    def __hash__(self) -> int:
        """A fraction hashes as Python's does, and any other number as its float.

        Neither depends on digits.
        """
        if isinstance(self._value, fmpq):
            return hash(self._value)
        with suppress(QdecError):
            guess = guess_fraction(self._enclosure.ball(200), 200)
            if guess is not None and self == guess:
                return hash(guess)
        with suppress(UndecidedError):
            return hash(float(self))
        return 0

    def _units(self, places: int) -> fmpz:
        """Return the nearest integer to the number times 10^places; a tie goes to the even one."""
        limits.require_memory(60 * abs(places), f"a number with {short_repr(places)} places")
        nearest, is_tie = self._enclosure.floor(fmpq(10) ** places, fmpq(1, 2))
        if is_tie and nearest % 2:
            return nearest - 1
        return nearest

    def __floor__(self) -> int:
        floor, _ = self._enclosure.floor(fmpq(1), fmpq(0))
        return int(floor)

    def __ceil__(self) -> int:
        floor, is_integral = self._enclosure.floor(fmpq(1), fmpq(0))
        return int(floor if is_integral else floor + 1)

    def __trunc__(self) -> int:
        return self.__ceil__() if self < 0 else self.__floor__()

    __int__ = __trunc__

    def __round__(self, places: int | None = None) -> int | float | Decimal:
        """Round as a float does. Where a float could not hold the digits, the result is a ``Decimal``."""
        if places is None:
            return int(self._units(0))
        places = integer(places, "the number of places")
        units = self._units(places)
        rounded = exact_decimal(units, places)
        if abs(units) < 10**_FLOAT_DIGITS and abs(places) < 290:
            return float(rounded)
        return rounded

    def __float__(self) -> float:
        point = self._enclosure.rounding_proxy(53)
        if not -1100 < magnitude(point) < 1024:
            return float(point)  # at or past the ends of the range
        exact = as_fraction(point)
        return float(Fraction(int(exact.p), int(exact.q)))
