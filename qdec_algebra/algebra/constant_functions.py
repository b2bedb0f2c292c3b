"""A rational function that is constant, such as f(1/3), as a number."""

import operator
from collections.abc import Callable

from flint import fmpq

from ..arithmetic.quotients import PolyFraction
from ..errors import short_repr
from ..hosts.libraries import SageObject
from ..hosts.sage import to_sage
from .terms import to_term


class AsNumber:
    """The part of :class:`RationalGF` that compares and converts a constant. Any other function refuses."""

    __slots__ = ()
    _fraction: PolyFraction

    def _number(self) -> fmpq:
        numerator, denominator = self._fraction
        if numerator.degree() > 0 or denominator.degree() > 0:
            raise TypeError(
                f"{short_repr(self)} is not a number; take its value first, as in f.evaluate('1/3')"
            )
        return fmpq(numerator[0], denominator[0])

    def _compared(self, relation: Callable[..., bool], other: object) -> bool:
        if isinstance(other, AsNumber):
            other = to_term(other._number())
        return relation(to_term(self._number()), other)

    def __lt__(self, other: object) -> bool:
        return self._compared(operator.lt, other)

    def __le__(self, other: object) -> bool:
        return self._compared(operator.le, other)

    def __gt__(self, other: object) -> bool:
        return self._compared(operator.gt, other)

    def __ge__(self, other: object) -> bool:
        return self._compared(operator.ge, other)

    def __float__(self) -> float:
        return float(to_term(self._number()))

    def _rational_(self) -> SageObject:
        return to_sage.rational(self._number())

    def _in_ring(self, ring: SageObject) -> SageObject:
        return ring(self._rational_())

    # Sage's names for ZZ, the real numbers, the intervals, the balls and AA.
    _integer_ = _mpfr_ = _real_mpfi_ = _arb_ = _algebraic_ = _in_ring
