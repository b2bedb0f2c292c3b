"""The constants of a law in radicals, or as roots of their minimal polynomials."""

from collections.abc import Collection

from flint import fmpq, fmpz_poly

from ...arithmetic.numbers import square_part
from ...errors import LimitError, NotRationalError, UndecidedError
from ...notation.building import over_one_denominator, polynomial, radical_factors, signed_number
from ...notation.trees import Name, Negative, Tree
from ...notation.writing import latex
from ...notation.writing.displays import Relation, relation
from ...reals.certified import CertifiedReal
from ...support.cautions import caution
from .constants import constant_tree, value_of_letter


def exact_value(letter: Tree, value: CertifiedReal, taken: Collection[str]) -> Relation:
    """Return the statement that a letter equals radicals, or is the root of a polynomial near some digits.

    Where no polynomial can be found, it gives the digits, and warns.
    """
    try:
        minimal = value.minpoly()
    except (LimitError, NotRationalError, UndecidedError) as reason:
        caution(f"a constant is given by its digits alone: {reason}")
        return value_of_letter(letter, value)
    if minimal.degree() <= 2:
        return relation(letter, "=", _in_radicals(value, minimal))
    variable = Name(latex.free_symbol("xzt", taken))
    return Relation([letter, constant_tree(value), polynomial(minimal, variable)], ["about", "root of"])


def _in_radicals(value: CertifiedReal, minimal: fmpz_poly) -> Tree:
    if minimal.degree() == 1:
        return signed_number(fmpq(-minimal[0], minimal[1]))
    c, b, a = minimal.coeffs()
    square, radicand = square_part(b * b - 4 * a * c)
    middle = fmpq(-b, 2 * a)
    spread = fmpq(square, 2 * a) * (1 if value > middle else -1)
    sign = 1 if value > 0 else -1
    summands = [(sign * middle, ()), (sign * spread, radical_factors(radicand))]
    # A positive summand leads.
    size = over_one_denominator(summands if sign * middle > 0 else summands[::-1])
    return size if sign > 0 else Negative(size)
