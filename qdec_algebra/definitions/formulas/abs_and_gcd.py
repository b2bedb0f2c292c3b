"""Absolute values, and greatest common divisors and least common multiples with a fixed integer."""

from collections.abc import Callable
from typing import TypeAlias

from flint import fmpq

from ...arithmetic.roots.number_fields import Scalar, floor_of
from ...notation.trees import IntegerCall
from . import closure
from .closure import CFiniteSequence, rational_value
from .separated_letters import Reader

#: It returns a period of the signs and the index from which that holds, or None if it finds none.
SteadySigns: TypeAlias = Callable[[CFiniteSequence], tuple[int, int] | None]


def absolute_value(
    inner: CFiniteSequence, node: IntegerCall, reader: Reader, steady_signs: SteadySigns | None
) -> CFiniteSequence:
    """Return a sequence times its sign, which must end up periodic."""

    def value(n: int) -> Scalar:
        term = inner.value(n)
        floor = floor_of(term)
        if floor is None:
            raise reader.refusal(node, "the size of a number that is not real", "multiply by its conjugate")
        return term * fmpq(-1 if floor < 0 else 1)

    if inner.shape is not None and inner.shape.degree == 0:
        return inner._replace(value=value)
    if closure.is_linear(inner):
        for sign in (1, -1):
            start = closure.never_negative_from(closure.scaled(inner, fmpq(sign)))
            if start is not None:
                return CFiniteSequence(value, inner.denominator, None if start else inner.shape, start)
    pattern = steady_signs(inner) if steady_signs else None
    if pattern is None:
        cause = f"{node.name} of something whose sign is not seen to repeat"
        raise reader.refusal(node, cause, "only a statement such as |a| <= b can be proved of it")
    period, start = pattern
    signs = closure.quasi_polynomial(fmpq, period, 0)
    return CFiniteSequence(value, closure.product([inner, signs]).denominator, None, start)


def common_divisor(node: IntegerCall, reader: Reader, steady_signs: SteadySigns | None) -> CFiniteSequence:
    """Return gcd(a, m), which depends on the residue of a alone. For m = 0 it is |a|."""
    inner, modulus = _sequence_and_integer(node, reader)
    divisors = _divisors(inner, modulus or 1, node, reader)
    return divisors if modulus else absolute_value(inner, node, reader, steady_signs)


def common_multiple(node: IntegerCall, reader: Reader, steady_signs: SteadySigns | None) -> CFiniteSequence:
    """Return lcm(a, m), which is |a| m/gcd(a, m)."""
    inner, modulus = _sequence_and_integer(node, reader)
    divisors = _divisors(inner, modulus or 1, node, reader)
    cofactors = divisors._replace(value=lambda n: modulus / rational_value(divisors, n))
    return closure.product([absolute_value(inner, node, reader, steady_signs), cofactors])


def _sequence_and_integer(node: IntegerCall, reader: Reader) -> tuple[CFiniteSequence, int]:
    fixed, moving = sorted(node.parts, key=lambda part: reader.letter in part.letters())
    if reader.letter in fixed.letters():
        cause = f"{node.name} of two things that depend on {reader.letter}"
        raise reader.refusal(node, cause, "let one be a fixed integer")
    return reader.sequence(moving), abs(reader.integer(fixed))


def _divisors(inner: CFiniteSequence, modulus: int, node: IntegerCall, reader: Reader) -> CFiniteSequence:
    part = closure.fractional_part(closure.scaled(inner, fmpq(1, modulus)))
    residues = None if part is None else closure.scaled(part, fmpq(modulus))
    if residues is None or not all(
        isinstance(r, fmpq) and r.q == 1 for r in closure.all_values(residues, reader.first)
    ):
        raise reader.refusal(node, f"{node.name} of something that is not an integer", "give integers")
    return residues._replace(value=lambda n: fmpq(rational_value(residues, n).p.gcd(modulus)))
