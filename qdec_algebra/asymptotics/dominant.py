"""The poles of least modulus, enclosed one by one and proved to be the least, with no other root isolated."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from flint import acb, arb, ctx, fmpq

from ..arithmetic.balls import as_fraction, flint_settings
from ..arithmetic.newton import Differentiable, Point, isolated_root, tightened_root
from ..reals.decimals import rounded_up
from ..reals.rounding import InsufficientPrecision
from .analytic import Analytic, CertificateFailed, FactoredFunction, TooManyTerms, taylor
from .certificate import certify_disc
from .search import Circle, smallest_circles

_START_BITS = 128
_CERTIFICATE_BITS = (64, 256, 1024)


class Bound(NamedTuple):
    """What is left of the term n is at most ``constant`` * ``growth``^n in size, for n >= ``start``."""

    constant: fmpq
    growth: fmpq
    start: int


class Root:
    """A simple root of a factor of the denominator: real, or the one of a pair below the axis."""

    def __init__(self, factor: Analytic, multiplicity: int, circle: Circle) -> None:
        self.factor = factor
        self.multiplicity = multiplicity
        self._bits = _START_BITS
        with flint_settings(prec=_START_BITS):
            self._ball: arb | acb = _isolated(factor, _first_guess(circle))  # type: ignore[type-var]

    def ball(self) -> arb | acb:
        """Return an enclosure at the working precision."""
        if self._bits < ctx.prec:
            self._ball = tightened_root(_as_function(self.factor), self._ball, ctx.prec, 48)  # type: ignore[type-var]
            self._bits = ctx.prec
        return self._ball

    def with_conjugate(self) -> list[tuple[acb, int]]:
        """Return the pole or the pair, with the multiplicity."""
        ball = self.ball()
        if isinstance(ball, arb):
            return [(acb(ball), self.multiplicity)]
        return [(ball, self.multiplicity), (ball.conjugate(), self.multiplicity)]


def _first_guess(circle: Circle) -> arb | acb:
    if circle.size == 1:
        return (1 / circle.total).mid()
    real = circle.total / 2
    square = arb(4) ** arb(-circle.log_radius) - real**2
    if circle.size > 2 or not square > 0:
        raise CertificateFailed(f"{circle.size} poles lie on one circle, or too near it to be told apart")
    return (1 / acb(real, square.sqrt())).mid()


def _as_function(factor: Analytic) -> Differentiable[Any]:
    def with_derivative(point: Point) -> tuple[Point, Point]:
        value, derivative = taylor(factor, point, 2)
        return value, derivative

    return Differentiable(lambda point: taylor(factor, point, 1)[0], with_derivative)


def _isolated(factor: Analytic, guess: Point) -> Point:
    """Return a ball near the guess that holds one simple root, and is real or lies below the axis."""
    size = abs(guess)
    ball = (
        isolated_root(_as_function(factor), guess, size / 1024, size / 2**60) if guess.is_finite() else None
    )
    if ball is None or isinstance(ball, acb) and not ball.imag < 0:
        raise CertificateFailed("two poles lie on one circle, or too near one another to be told apart")
    return ball


class DominantPoles:
    """The poles on the first circles, each of which must hold one real pole or one conjugate pair."""

    def __init__(self, f: FactoredFunction, moduli: int, find_next: bool) -> None:
        self.f = f
        found, self._next_log_radius = _search(f, moduli, find_next)
        self.roots = [Root(factor, multiplicity, circle) for circle, factor, multiplicity in found]
        self._last_log_radius = found[-1][0].log_radius
        with flint_settings(prec=_START_BITS):
            sizes = [abs(root.ball()) for root in self.roots]
        if not all(smaller < larger for smaller, larger in zip(sizes, sizes[1:])):
            raise CertificateFailed("poles of two factors lie on one circle, or too near it to be told apart")

    def _certify(self, radius: fmpq, bound: bool) -> arb:
        *early, last = _CERTIFICATE_BITS
        for bits in early:
            try:
                return self._certify_with(radius, bits, bound)
            except TooManyTerms:
                raise
            except CertificateFailed:
                continue
        return self._certify_with(radius, last, bound)

    def _certify_with(self, radius: fmpq, bits: int, bound: bool) -> arb:
        with flint_settings(prec=bits + 64):
            poles = [pole for root in self.roots for pole in root.with_conjugate()]
        return certify_disc(self.f, poles, radius, bits, bound)

    def _growths(self) -> tuple[arb, arb]:
        """Return about the growth rates of the last circle and of the next."""
        following = min(self._next_log_radius, self._last_log_radius + 64)
        return arb(2) ** arb(-self._last_log_radius), arb(2) ** arb(-following)

    def prove_dominance(self) -> None:
        """Prove that no other pole is as near to 0.

        A circle close to these poles makes the shortest proof.
        """
        with flint_settings(prec=_START_BITS):
            last, following = self._growths()
            radius = as_fraction((1 / (last - (last - following) / 8)).mid())
        self._certify(radius, bound=False)

    def bound(self) -> Bound:
        """Prove the same on a circle close to the next pole, and bound the rest."""
        with flint_settings(prec=_START_BITS):
            try:
                growth = rate_between(*self._growths())
            except InsufficientPrecision:  # the search works at one precision, so no other would help
                raise CertificateFailed("poles of unequal orders lie on one circle, or too near it") from None
        constant = self._certify(1 / growth, bound=True)
        return Bound(rounded_up(as_fraction(constant), 2), growth, 0)


def rate_between(last: arb, following: arb) -> fmpq:
    """Return a short decimal a little above the following rate, and well below the last."""
    margin = min((following / 400).mid(), ((last - following) / 8).mid())
    if not margin > 0:
        raise InsufficientPrecision
    low = as_fraction((following.upper() + margin).upper())
    high = low + as_fraction(margin)
    digits = 1
    while rounded_up(low, digits) > high:
        digits += 1
    return rounded_up(low, digits)


def _search(
    f: FactoredFunction, moduli: int, find_next: bool
) -> tuple[list[tuple[Circle, Analytic, int]], float]:
    """Return the first circles with their factors, and log2 of a radius that seems to hold no other."""
    searches = [_longer_searches(factor, moduli + 1) for factor, _ in f.factors]
    states = [next(search) for search in searches]
    while True:
        reach = min(searched for _, searched in states)
        found = [
            (circle, factor, multiplicity)
            for (circles, _), (factor, multiplicity) in zip(states, f.factors)
            for circle in circles
            if circle.log_radius < reach
        ]
        found.sort(key=lambda entry: entry[0].log_radius)
        if len(found) > moduli:
            return found[:moduli], found[moduli][0].log_radius
        if len(found) == moduli and not find_next and reach > found[-1][0].log_radius + 1 / 64:
            return found, reach
        shortest = min(range(len(states)), key=lambda k: states[k][1])
        deeper = next(searches[shortest], None)
        if deeper is not None:
            states[shortest] = deeper
        elif len(found) == moduli and reach < math.inf:
            return found, reach
        else:
            raise CertificateFailed(
                f"only {len(found)} circles of poles lie within |x| < {2**reach:.4g}, "
                "and the series cannot be followed much further"
            )


def _longer_searches(factor: Analytic, wanted: int) -> Iterator[tuple[list[Circle], float]]:
    for head, reach in factor.heads_to_search():
        yield smallest_circles(head, wanted, reach), reach
