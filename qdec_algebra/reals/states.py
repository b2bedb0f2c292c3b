"""An enclosure as a few integers, which is how files store it."""

from flint import arb, fmpq

from .rounding import BallOrRational


def state_of(value: BallOrRational) -> tuple[int, ...]:
    """Return a numerator and denominator, or the mantissas and exponents of the midpoint and radius."""
    if isinstance(value, fmpq):
        return int(value.p), int(value.q)
    return tuple(map(int, (*value.mid().man_exp(), *value.rad().man_exp())))


def from_state(state: tuple[int, ...]) -> BallOrRational:
    """Return the enclosure with that state."""
    if len(state) == 2:
        return fmpq(*state)
    middle = state[0], state[1]
    mantissa, exponent = state[2], state[3]
    radius = arb((mantissa, exponent))
    # arb() rounds a radius up by a few units in its 30th bit, so search for a smaller input that gives
    # the stored radius.
    shift = max(0, 32 - mantissa.bit_length())
    for less in range(32):
        ball = arb(middle, ((mantissa << shift) - less, exponent - shift))
        if ball.rad() == radius:
            return ball
    return arb(middle, radius)
