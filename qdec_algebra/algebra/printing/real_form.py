"""The parts of a formula for a(n) as one writes them by hand: radicals, cosines and residue classes."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq, fmpz

from ...arithmetic.balls import flint_settings
from ...arithmetic.numbers import square_part
from ...arithmetic.polynomials import roots_of
from ...arithmetic.roots.partial_fractions import ConjugateTerms, trace

_LONGEST_COMMON_PERIOD = 60
# The angles in (0, pi) whose cosine has a rational square, as multiples of pi, by the signed square of 2cos.
_ANGLES = {3: (1, 6), 2: (1, 4), 1: (1, 3), 0: (1, 2), -1: (2, 3), -2: (3, 4), -3: (5, 6)}
_ROUGH_BITS = 53


class Growth(NamedTuple):
    """What sets the order of the terms in a formula: the largest comes first."""

    log_of_size: float
    multiplicity: int
    minus_angle: float


class QuadraticRoots(NamedTuple):
    """The roots middle ± spread * sqrt(radicand), whose weights are even ± odd * sqrt(radicand)."""

    middle: fmpq
    spread: fmpq
    radicand: fmpz
    even: list[fmpq]
    odd: list[fmpq]

    @classmethod
    def of(cls, part: ConjugateTerms) -> "QuadraticRoots":
        """Return the roots of a part of degree 2."""
        c, b, a = part.minimal.coeffs()
        square, radicand = square_part(b * b - 4 * a * c)
        middle = fmpq(-b, 2 * a)
        spread = fmpq(square, 2 * abs(a))
        even = [weight[0] + weight[1] * middle for weight in part.weights]
        return cls(middle, spread, radicand, even, [weight[1] * spread for weight in part.weights])

    @property
    def norm(self) -> fmpq:
        """The product of the two roots."""
        return self.middle**2 - self.spread**2 * self.radicand

    @property
    def share_of_pi(self) -> tuple[int, int] | None:
        """The angle of a complex root as a fraction of pi, if it is one."""
        signed_square = 4 * self.middle * abs(self.middle) / self.norm
        return _ANGLES.get(int(signed_square.p)) if signed_square.q == 1 else None

    @property
    def is_wave(self) -> bool:
        """Whether they read better as a cosine and a sine."""
        return self.radicand < 0 and (self.norm == 1 or self.share_of_pi is not None)


def arranged(parts: Sequence[ConjugateTerms]) -> tuple[list[ConjugateTerms], list[list[ConjugateTerms]]]:
    """Return the parts that stand singly, largest first, and the groups that stand as residue classes."""
    groups = _periodic_groups(parts)
    periodic = [part for group in groups for part in group]
    return sorted((part for part in parts if part not in periodic), key=growth_of, reverse=True), groups


def values_by_residue(group: Sequence[ConjugateTerms]) -> list[list[fmpq]]:
    """Return, for each power of n, what some roots of unity give it on each residue of n."""
    period = math.lcm(*map(order_of, group))
    table = [[fmpq(0)] * period for _ in range(max(len(part.weights) for part in group))]
    for part in group:
        order = order_of(part)
        for values, weight in zip(table, part.weights):
            traces = [trace(weight.left_shift(r), part.minimal) for r in range(order)]
            values[:] = [value + traces[r % order] for r, value in enumerate(values)]
    return table


def order_of(part: ConjugateTerms) -> int:
    """Return the order of the roots as roots of unity, or 0."""
    return int((part.minimal * (1 if part.minimal.leading_coefficient() > 0 else -1)).is_cyclotomic())


def _periodic_groups(parts: Sequence[ConjugateTerms]) -> list[list[ConjugateTerms]]:
    """Return the roots of unity that read better as cases than as cosines, in groups with one period."""
    unity = [part for part in parts if order_of(part)]
    high = [part for part in unity if part.minimal.degree() > 2]
    if not high and sum(part.minimal.degree() == 2 for part in unity) < 2:
        return []
    if math.lcm(*map(order_of, unity)) <= _LONGEST_COMMON_PERIOD:
        return [unity]
    return [[part] for part in high]


def growth_of(part: ConjugateTerms, sign: int | None = None) -> Growth:
    """Return about how fast a part grows, or with a ``sign`` one of its two roots. It is only for the eye."""
    with flint_settings(prec=_ROUGH_BITS):
        roots = sorted(roots_of(part.minimal), key=lambda root: (root.real.mid(), root.imag.mid()))
        if sign is not None:
            roots = [roots[sign > 0]]
        sizes = [(round(float(abs(root).log()), 9), float(abs(root.arg()))) for root in roots]
    size, angle = max(sizes, key=lambda pair: (pair[0], -pair[1]))
    return Growth(size, len(part.weights), -round(angle, 9))
