"""Constants and growth rates as they stand in a law."""

from contextlib import suppress

from ...arithmetic.balls import magnitude
from ...errors import UndecidedError
from ...notation.building import power_factors, signed_number
from ...notation.trees import Negative, Power, Tree, number
from ...notation.writing.displays import Relation, relation
from ...notation.writing.printed_nodes import Digits
from ...reals.certified import CertifiedReal, short_fraction


def constant_tree(value: CertifiedReal) -> Tree:
    """Return the digits, except that a short fraction stands as itself."""
    fraction = short_fraction(value)
    if fraction is not None:
        return signed_number(fraction)
    digits = str(value)
    return Negative(Digits(digits[1:])) if digits.startswith("-") else Digits(digits)


def value_of_letter(letter: Tree, value: CertifiedReal) -> Relation:
    """Return the statement that a letter is a fraction, or is about some digits."""
    return relation(letter, "about" if short_fraction(value) is None else "=", constant_tree(value))


def readable_growth(growth: CertifiedReal) -> CertifiedReal:
    """Return a growth rate with enough digits that it reads as 1 only if it is 1."""
    if short_fraction(growth) is not None or str(growth).rstrip("0") not in ("1", "1."):
        return growth
    with suppress(UndecidedError):
        gap = CertifiedReal.evaluate(lambda rate: rate - 1, growth, digits=1)
        if gap:
            # Start a little short of the first digit that differs.
            digits = max(growth.digits, -magnitude(gap.ball) * 3 // 10)
            while str(growth).rstrip("0") in ("1", "1."):
                digits += 1
                growth = growth.refined(digits)
    return growth


def scale(n: Tree, power: int, base: Tree) -> list[Tree]:
    """Return the factors n^power and base^n, without those that are 1."""
    return [*power_factors(n, power), *([] if base == number(1) else [Power(base, n)])]
