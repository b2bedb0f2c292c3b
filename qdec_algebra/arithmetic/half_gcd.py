"""The quotients of Euclid's algorithm on polynomials modulo a prime, in nearly linear time.

The quotients whose degrees add up to k depend only on the top 2k + 1 coefficients. See von zur Gathen and
Gerhard, *Modern Computer Algebra*, chapter 11.
"""

from typing import NamedTuple

from .polynomials import ModularPoly

# Measured: up to these sizes, plain division steps are faster than halving.
_PLAIN_BUDGET = 48
_PLAIN_DEGREE = 700


class _Steps(NamedTuple):
    """The matrix that takes two remainders (r, s) to the later ones (ar + bs, cr + ds)."""

    a: ModularPoly
    b: ModularPoly
    c: ModularPoly
    d: ModularPoly

    def applied(self, r: ModularPoly, s: ModularPoly) -> tuple[ModularPoly, ModularPoly]:
        return self.a * r + self.b * s, self.c * r + self.d * s

    def then(self, later: "_Steps") -> "_Steps":
        a, c = later.applied(self.a, self.c)
        b, d = later.applied(self.b, self.d)
        return _Steps(a, b, c, d)


def quotients(r: ModularPoly, s: ModularPoly, budget: int) -> list[ModularPoly]:
    """Return the first quotients, as long as their degrees add up to at most ``budget``.

    It needs deg r > deg s.
    """
    found: list[ModularPoly] = []
    lowest = r.degree() - budget
    while s and s.degree() >= lowest:
        if r.degree() > _PLAIN_DEGREE and (step := min(r.degree() // 2, r.degree() - lowest)) > _PLAIN_BUDGET:
            r, s = _half_gcd(r, s, step, found).applied(r, s)
            if not s or s.degree() < lowest:
                break
        quotient, rest = divmod(r, s)
        found.append(quotient)
        r, s = s, rest
    return found


def cofactor(steps: list[ModularPoly], one: ModularPoly) -> ModularPoly:
    """Return the t for which the remainder after these quotients is t s modulo r."""
    if len(steps) > 4 * _PLAIN_BUDGET:
        return _matrix(steps, one).d
    before, t = 0 * one, one
    for quotient in steps:
        before, t = t, before - quotient * t
    return t


def _matrix(steps: list[ModularPoly], one: ModularPoly) -> _Steps:
    if len(steps) > _PLAIN_BUDGET:
        middle = len(steps) // 2
        return _matrix(steps[:middle], one).then(_matrix(steps[middle:], one))
    a, b, c, d = one, 0 * one, 0 * one, one
    for quotient in steps:
        a, b, c, d = c, d, a - quotient * c, b - quotient * d
    return _Steps(a, b, c, d)


def _half_gcd(r: ModularPoly, s: ModularPoly, budget: int, found: list[ModularPoly]) -> _Steps:
    """Add the quotients within the budget to ``found``, and return their matrix."""
    one = r**0
    shift = max(r.degree() - 2 * budget, 0)
    r, s = r.right_shift(shift), s.right_shift(shift)
    lowest = r.degree() - budget
    if budget <= _PLAIN_BUDGET or s.degree() < lowest:
        steps = quotients(r, s, budget)
        found += steps
        return _matrix(steps, one)
    first = _half_gcd(r, s, budget // 2, found)
    r, s = first.applied(r, s)
    if not s or s.degree() < lowest:
        return first
    quotient, rest = divmod(r, s)
    found.append(quotient)
    a, b, c, d = first
    middle = _Steps(c, d, a - quotient * c, b - quotient * d)
    return middle.then(_half_gcd(s, rest, s.degree() - lowest, found))
