"""Arithmetic on certified reals. It gives mpmath numbers that remember how they were made.

Importing this module imports mpmath.
"""

import operator
from collections.abc import Callable
from typing import NamedTuple

import mpmath
from flint import acb, arb, ctx

from ..arithmetic.balls import GUARD_BITS, as_fraction, bits_of, digits_of, flint_settings
from ..arithmetic.precision import precisions
from ..errors import InputError
from ..hosts.libraries import MpmathNumber, SageObject
from ..hosts.mpmath_numbers import exact_mpf, to_mpf
from ..hosts.sage import to_sage
from ..hosts.sage.from_sage import has_variables
from .comparisons import Decidable
from .enclosure import Enclosure, compare
from .operands import enclosure_of
from .operators import Operators
from .rounding import nearest_digits

Operation = Callable[..., MpmathNumber]
# A longer chain forgets its first steps, so that a loop takes linear time.
_MOST_STEPS = 40
# A chain that is 0 to this many more bits than its operands have is taken for 0.
_CANCELLED_BITS = 4000


class _Step(NamedTuple):
    """An operation on numbers and earlier steps, of which there are ``size`` in all."""

    operation: Operation
    operands: tuple["_Step | Enclosure", ...]
    size: int
    #: The operands as they were given, for Sage's symbolic ring.
    given: tuple[object, ...]

    def ball(self, bits: int) -> arb:
        balls = [operand.ball(bits) for operand in self.operands]
        with flint_settings(prec=bits):
            return arb(self.operation(*balls))

    def accurate_ball(self, bits: int) -> arb:
        """Return the result to that relative accuracy, however much cancels."""
        for precision in precisions(bits, sum(map(_height, self.operands))):
            ball = self.ball(precision)
            if ball.is_finite() and ball.rel_accuracy_bits() >= bits:
                return ball
            if self.size > 1 and precision > bits + _CANCELLED_BITS and ball.is_finite():
                return arb(0) if ball.contains(0) else ball
        raise Enclosure(ball).undecided(f"{digits_of(bits)} digits of a result that may be 0")


def _height(operand: _Step | Enclosure) -> int:
    if isinstance(operand, _Step) or isinstance(operand.value, arb):
        return 0
    return int(operand.value.height_bits())


class mpf(Operators, mpmath.mpf):
    """An ``mpf`` that is right to ``bits`` bits, and whose own arithmetic starts again from its operands."""

    __slots__ = ("bits", "step")
    bits: int
    step: _Step | Enclosure

    def _calculate(self, operation: Operation, *operands: object) -> MpmathNumber:
        return calculate(operation, *operands)

    def _ball(self, bits: int) -> arb:
        if isinstance(self.step, Enclosure):
            return self.step.ball(bits)
        return self.step.accurate_ball(bits)

    def _digits(self, count: int) -> str:
        """Round the number itself. A float has wrong digits among those that tell it from the next."""
        bits = bits_of(count) + 2 * GUARD_BITS
        ball = self._ball(bits)
        if not ball.is_zero():
            mantissa, exponent, _ = nearest_digits(ball, count)
            with flint_settings(prec=bits):
                ball = ball.sgn() * mantissa * arb(10) ** (exponent + 1 - count)
        return str(mpmath.nstr(to_mpf(ball), count))

    def __repr__(self) -> str:
        if mpmath.mp.pretty:
            return str(self)
        return f"mpf('{self._digits(mpmath.libmp.repr_dps(mpmath.mp.prec))}')"

    def __str__(self) -> str:
        return self._digits(mpmath.mp.dps)

    def __pos__(self) -> MpmathNumber:
        """In mpmath, this is the way to round to the present precision."""
        return +to_mpf(self._ball(mpmath.mp.prec + 32))

    def __reduce_ex__(self, protocol: object) -> tuple[object, ...]:
        """A copy is a plain ``mpf`` with the same bits. The pickles of mpmath 1.4 would round it."""
        sign, mantissa, exponent, _ = self._mpf_
        return exact_mpf, ((-1) ** sign * int(mantissa), int(exponent))

    def _symbolic_(self, ring: SageObject) -> SageObject:
        if isinstance(self.step, Enclosure):
            return ring(to_sage.approximation(self, self.bits, None))
        return self.step.operation(*map(ring, self.step.given))

    def _mpfr_(self, field: SageObject) -> SageObject:
        return field(to_sage.rational(as_fraction(self._ball(int(field.prec()) + 32).mid())))


def calculate(operation: Operation, *operands: object) -> MpmathNumber:
    """Return the result to mpmath's precision or that of the most precise operand, whichever is higher.

    With a ball of python-flint among the operands, the result is a ball. With a variable of Sage's, it is an
    expression.
    """
    if any(map(has_variables, operands)):
        return operation(*map(to_sage.symbolic, operands))
    bits = max(mpmath.mp.prec, *map(_precision, operands))
    if any(isinstance(operand, arb | acb) for operand in operands):
        return operation(*(_as_ball(operand, max(bits, ctx.prec) + GUARD_BITS) for operand in operands))
    try:
        rough = [mpmath.mp.convert(operand, strings=False) for operand in operands]
    except TypeError:
        return NotImplemented
    # mpmath itself answers for complex numbers, infinities and divisions by 0.
    rough = [mpmath.mp.make_mpf(number._mpf_) if isinstance(number, mpf) else number for number in rough]
    approximate = operation(*rough)
    if not all(
        isinstance(number, mpmath.mpf) and mpmath.isfinite(number) for number in (*rough, approximate)
    ):
        return approximate
    try:
        parts = [operand.step if isinstance(operand, mpf) else enclosure_of(operand) for operand in operands]
    except InputError:
        return approximate
    if _cancels_exactly(operation, parts):
        return _result(Enclosure(arb(0)), arb(0), bits)
    size = 1 + sum(part.size for part in parts if isinstance(part, _Step))
    step = _Step(operation, tuple(parts), size, operands)
    if step.size > _MOST_STEPS:
        ball = step.accurate_ball(bits + 4 * GUARD_BITS)
        return _result(Enclosure(ball.mid()), ball, bits)
    return _result(step, step.accurate_ball(bits + 32), bits)


def _precision(operand: object) -> int:
    if isinstance(operand, mpf):
        return operand.bits
    return bits_of(operand.digits) if isinstance(operand, Decidable) else 0


def _as_ball(operand: object, bits: int) -> arb | acb:
    if isinstance(operand, arb | acb):
        return operand
    return (operand.step if isinstance(operand, mpf) else enclosure_of(operand)).ball(bits)


def _cancels_exactly(operation: Operation, parts: list[_Step | Enclosure]) -> bool:
    a, b = parts[0], parts[-1]
    if not (isinstance(a, Enclosure) and isinstance(b, Enclosure)):
        return False
    if operation is operator.sub:
        return compare(a, b) == 0
    return operation is operator.add and compare(a, b.negated()) == 0


def _result(step: _Step | Enclosure, ball: arb, bits: int) -> mpf:
    result = object.__new__(mpf)
    result._mpf_ = mpmath.libmp.mpf_pos(to_mpf(ball)._mpf_, bits, "n")
    result.step = step
    result.bits = bits
    return result
