"""The dominant poles of a rational function. Ties between moduli and roots of unity are decided exactly.

Everything runs at the working precision, and raises :class:`InsufficientPrecision` where that is too low.
"""

import math
from functools import lru_cache
from typing import NamedTuple

from flint import acb, arb, ctx, fmpq, fmpz, fmpz_poly

from ..arithmetic.balls import endpoints
from ..arithmetic.numbers import simplest_between
from ..arithmetic.polynomials import roots_of
from ..arithmetic.roots.factoring import irreducible_factors, squarefree_part
from ..arithmetic.roots.power_sums import root_powers, root_products
from ..reals.folding import rational_power
from ..reals.rounding import InsufficientPrecision

Coefficients = tuple[fmpz, ...]


class Pole(NamedTuple):
    """A root of an irreducible factor of the denominator."""

    place: acb
    factor: fmpz_poly
    multiplicity: int
    #: Its order as a root of unity of degree 2 or more, or else 0.
    unity_order: int = 0


def all_poles(denominator: fmpz_poly) -> list[Pole]:
    """Return each distinct root, isolated."""
    poles = []
    for factor, multiplicity in irreducible_factors(denominator):
        order = factor.is_cyclotomic() if factor.degree() > 1 else 0
        roots = _primitive_roots(order) if order else roots_of(factor)
        poles += [Pole(root, factor, multiplicity, order) for root in roots]
    return poles


def nearest(poles: list[Pole]) -> tuple[list[Pole], list[Pole]]:
    """Return the poles that may have the least modulus, and those that are proved to lie further out."""
    bound = min(pole.place.abs_upper() for pole in poles)
    near = [pole for pole in poles if not pole.place.abs_lower() > bound]
    return near, [pole for pole in poles if pole.place.abs_lower() > bound]


def first_circle(poles: list[Pole]) -> tuple[list[Pole], list[Pole]]:
    """Return the poles of least modulus, which are proved to share it, and the others."""
    near, further = nearest(poles)
    for pole in near[1:]:
        _prove_same_modulus(near[0], pole)
    return near, further


def leading_poles(denominator: fmpz_poly) -> list[Pole]:
    """Return the poles of least modulus that have, among those, the highest multiplicity."""
    circle, _ = first_circle(all_poles(denominator))
    highest = max(pole.multiplicity for pole in circle)
    return [pole for pole in circle if pole.multiplicity == highest]


def rational_modulus(pole: Pole) -> fmpq | None:
    """Return the modulus, where :func:`rational_square_modulus` shows it to be a fraction."""
    square = rational_square_modulus(pole)
    return None if square is None else rational_power(square, fmpq(1, 2), "a pole")


def argument_order(pole: Pole) -> int | None:
    """Return the least k for which the kth power of the pole is positive, or None if there is none."""
    if pole.place.imag.is_zero():
        return 1 if _sign(pole.place.real) > 0 else 2
    if pole.unity_order:
        return pole.unity_order
    # The kth power is real just when the pole over its conjugate has the order k.
    order = _ratio_order(pole, pole._replace(place=pole.place.conjugate()))
    if order is None:
        return None
    return order if _sign((pole.place**order).real) > 0 else 2 * order


def rational_square_modulus(pole: Pole) -> fmpq | None:
    """Return the squared modulus s if z -> s/z permutes the factor's roots and conjugates this one."""
    if pole.unity_order:
        return fmpq(1)
    square = _inversion_radius(_key(pole.factor))
    if square is None or pole.factor.degree() == 1:
        return square
    return square if same_root(pole.factor, pole.place, acb(square) / pole.place.conjugate()) else None


def same_root(squarefree: fmpz_poly, a: acb, b: acb) -> bool:
    """Whether two balls, each known to hold a root, are proved to hold the same one.

    A polynomial is one-to-one on a convex set where its derivative stays in a convex set without 0.
    """
    return a.overlaps(b) and not squarefree.derivative()(a.union(b)).contains(0)


def _sign(ball: arb) -> int:
    if ball.contains(0):
        raise InsufficientPrecision
    return 1 if ball > 0 else -1


def _key(poly: fmpz_poly) -> Coefficients:
    return tuple(poly.coeffs())


def _primitive_roots(order: int) -> list[acb]:
    return [acb(fmpq(2 * k, order)).exp_pi_i() for k in range(order) if math.gcd(k, order) == 1]


def _prove_same_modulus(a: Pole, b: Pole) -> None:
    """Return only with a proof; the cheap ones come first."""
    squares = rational_square_modulus(a), rational_square_modulus(b)
    if squares[0] is not None and squares[0] == squares[1]:
        return
    mirrored = b._replace(place=b.place.conjugate())
    if a.factor == b.factor and same_root(a.factor, a.place, mirrored.place):
        return
    if _ratio_order(a, b) or _ratio_order(a, mirrored):
        return
    # The general test is costly, so first let precision separate moduli that are merely close.
    if ctx.prec > 1000 + 8 * (a.factor.height_bits() + b.factor.height_bits()):
        products = _modulus_polynomial(_key(a.factor), _key(b.factor))
        if same_root(products, a.place * a.place.conjugate(), b.place * b.place.conjugate()):
            return
    raise InsufficientPrecision


def possible_order(ratio: acb, degree: int) -> int | None:
    """Return the only order that a number of at most that degree could have as a root of unity, or None."""
    # A root of unity of order k has degree phi(k) > k/8, for any k that fits in memory.
    largest = 8 * degree
    angle = ratio.arg() if ratio.real.mid() > 0 else (-ratio).arg() + arb.pi()
    if not angle.rad() * largest**2 * 2**30 < 1:
        raise InsufficientPrecision
    order = int(simplest_between(*endpoints(angle / (2 * arb.pi()))).q)
    return order if order <= largest else None


def _ratio_order(a: Pole, b: Pole) -> int | None:
    """Return the order of a/b as a root of unity, or None if it is not one."""
    order = possible_order(a.place / b.place, a.factor.degree() * b.factor.degree())
    if order is None:
        return None
    powers = _power_polynomial(_key(a.factor), _key(b.factor), order)
    if not same_root(powers, a.place**order, b.place**order):
        raise InsufficientPrecision
    return order


@lru_cache(maxsize=256)
def _power_polynomial(a: Coefficients, b: Coefficients, order: int) -> fmpz_poly:
    return squarefree_part(
        math.prod((root_powers(fmpz_poly(list(f)), order) for f in {a, b}), start=fmpz_poly([1]))
    )


@lru_cache(maxsize=16)
def _modulus_polynomial(a: Coefficients, b: Coefficients) -> fmpz_poly:
    factors = [fmpz_poly(list(f)) for f in {a, b}]
    return squarefree_part(math.prod((root_products(f, f) for f in factors), start=fmpz_poly([1])))


@lru_cache(maxsize=256)
def _inversion_radius(f: Coefficients) -> fmpq | None:
    degree = len(f) - 1
    square = rational_power(fmpq(f[0], f[-1]) ** 2, fmpq(1, degree), "a pole")
    if square is None or any(f[j] * square**j * f[-1] != f[0] * f[degree - j] for j in range(degree + 1)):
        return None
    return square
