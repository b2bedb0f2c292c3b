"""Integers and fractions."""

from flint import fmpq, fmpz

Number = fmpz | fmpq


def simplest_between(low: fmpq, high: fmpq) -> fmpq:
    """Return the fraction of least denominator in [low, high].

    It shares the partial quotients of the two ends, and closes with the least integer between them.

    >>> simplest_between(fmpq(314, 100), fmpq(315, 100))
    22/7
    """
    if low <= 0 <= high:
        return fmpq(0)
    if high < 0:
        return -simplest_between(-high, -low)
    # What is left of the interval is [a/b, c/d], and the convergent so far is p/q.
    a, b = low.p, low.q
    c, d = high.p, high.q
    p, p_before = fmpz(1), fmpz(0)
    q, q_before = fmpz(0), fmpz(1)
    while True:
        quotient, rest = divmod(a, b)
        if rest == 0:
            return fmpq(quotient * p + p_before, quotient * q + q_before)
        if (quotient + 1) * d <= c:
            return fmpq((quotient + 1) * p + p_before, (quotient + 1) * q + q_before)
        p, p_before = quotient * p + p_before, p
        q, q_before = quotient * q + q_before, q
        a, b, c, d = d, c - quotient * d, b, rest


def square_part(number: fmpz) -> tuple[fmpz, fmpz]:
    """Return s and r with number = s^2 r. Only small squares are looked for."""
    square = fmpz(1)
    for factor, exponent in abs(number).factor_smooth(15, proved=0):
        square *= factor.isqrt() ** exponent if factor.is_square() else factor ** (exponent // 2)
    return square, number // square**2
