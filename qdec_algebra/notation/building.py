"""Trees for sums and products, in the shape that one would write by hand."""

import math
from collections.abc import Sequence

from flint import fmpq, fmpz, fmpz_poly

from ..arithmetic.numbers import Number
from .trees import Inverse, Name, Negative, Numeral, Power, Product, Sum, Tree, number

#: A sum, as its pairs of a coefficient and further factors.
Summands = list[tuple[fmpq, tuple[Tree, ...]]]


def total(summands: Sequence[Tree]) -> Tree:
    """Return a sum. One of no summands is 0."""
    if len(summands) == 1:
        return summands[0]
    return Sum(tuple(summands)) if summands else number(0)


def signed_number(value: Number) -> Tree:
    """Return a number, with its sign in front."""
    return Negative(Numeral(-fmpq(value))) if value < 0 else Numeral(fmpq(value))


def product_of(factors: Sequence[Tree]) -> Tree:
    """Return a product. One of no factors is 1."""
    if len(factors) == 1:
        return factors[0]
    return Product(tuple(factors)) if factors else number(1)


def multiple_of(size: fmpq, factors: Sequence[Tree]) -> Tree:
    """Return a positive number times some factors. A 1 is left out."""
    return product_of(factors if size == 1 and factors else [Numeral(size), *factors])


def signed_summands(summands: Summands) -> list[Tree]:
    """Return the summands that are not 0, each with its sign in front."""
    return [
        multiple_of(c, factors) if c > 0 else Negative(multiple_of(-c, factors))
        for c, factors in summands
        if c
    ]


def power_factors(base: Tree, exponent: int) -> tuple[Tree, ...]:
    """Return a power as factors, of which there are none for the exponent 0."""
    if exponent == 0:
        return ()
    return (base if exponent == 1 else Power(base, number(exponent)),)


def radical_factors(radicand: fmpz) -> tuple[Tree, ...]:
    """Return a square root as factors, with I for that of -1."""
    unit = (Name("I"),) if radicand < 0 else ()
    return unit if abs(radicand) == 1 else (*unit, Power(Numeral(fmpq(abs(radicand))), number(1, 2)))


def divisor_factors(denominator: fmpz) -> list[Tree]:
    """Return a division as factors, of which there are none for 1."""
    return [] if denominator == 1 else [Inverse(Numeral(fmpq(denominator)))]


def falling_powers(coefficients: Sequence[fmpq], letter: Name) -> Summands:
    """Return a polynomial that is given in rising powers."""
    return [(c, power_factors(letter, j)) for j, c in enumerate(coefficients) if c][::-1]


def common_denominator(values: Sequence[fmpq]) -> fmpz:
    """Return the least common denominator."""
    return fmpz(math.lcm(*(int(value.q) for value in values)))


def over_one_denominator(summands: Summands) -> Tree:
    """Return a sum such as (1 + sqrt(5))/2 as one fraction."""
    denominator = common_denominator([c for c, _ in summands])
    numerator = total(signed_summands([(c * denominator, factors) for c, factors in summands]))
    return product_of([numerator, *divisor_factors(denominator)])


def polynomial(poly: fmpz_poly, letter: Name) -> Tree:
    """Return a polynomial in falling powers, with a positive leading coefficient."""
    sign = 1 if poly.leading_coefficient() > 0 else -1
    return total(signed_summands(falling_powers([fmpq(sign * c) for c in poly.coeffs()], letter)))
