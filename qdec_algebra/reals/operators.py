"""The arithmetic operators of certified reals and of their results."""

import operator
from collections.abc import Callable

from ..hosts.libraries import MpmathNumber


class Operators:
    """Each operator goes to one method."""

    __slots__ = ()

    def _calculate(self, operation: Callable[..., MpmathNumber], *operands: object) -> MpmathNumber:
        raise NotImplementedError

    def __add__(self, other: object) -> MpmathNumber:
        return self._calculate(operator.add, self, other)

    def __radd__(self, other: object) -> MpmathNumber:
        return self._calculate(operator.add, other, self)

    def __sub__(self, other: object) -> MpmathNumber:
        return self._calculate(operator.sub, self, other)

    def __rsub__(self, other: object) -> MpmathNumber:
        return self._calculate(operator.sub, other, self)

    def __mul__(self, other: object) -> MpmathNumber:
        return self._calculate(operator.mul, self, other)

    def __rmul__(self, other: object) -> MpmathNumber:
        return self._calculate(operator.mul, other, self)

    def __truediv__(self, other: object) -> MpmathNumber:
        return self._calculate(operator.truediv, self, other)

    def __rtruediv__(self, other: object) -> MpmathNumber:
        return self._calculate(operator.truediv, other, self)

    def __pow__(self, other: object) -> MpmathNumber:
        return self._calculate(operator.pow, self, other)

    def __rpow__(self, other: object) -> MpmathNumber:
        return self._calculate(operator.pow, other, self)

    def __neg__(self) -> MpmathNumber:
        return self._calculate(operator.neg, self)

    def __pos__(self) -> MpmathNumber:
        return self._calculate(operator.pos, self)

    def __abs__(self) -> MpmathNumber:
        return self._calculate(operator.abs, self)
