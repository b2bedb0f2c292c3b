"""The value of a rational function at a real number."""

from fractions import Fraction

from flint import arb, fmpq, fmpz_poly

from ..arithmetic.polynomials import terms_of
from ..arithmetic.quotients import PolyFraction
from ..errors import InputError, short_repr
from ..hosts.values import read
from ..notation.trees import Inverse, Power, Product, Sum, Tree, number
from ..reals.certified import CertifiedReal
from ..reals.exact import ExactReal
from ..reals.folding import require_bits
from .terms import to_fraction


def value_at(f: PolyFraction, x: object, digits: int) -> Fraction | CertifiedReal:
    """Return f(x): a fraction at a fraction, else proved digits."""
    numerator, denominator = f
    if isinstance(x, CertifiedReal):
        return CertifiedReal.evaluate(lambda ball: arb(numerator(ball)) / denominator(ball), x, digits=digits)
    point = ExactReal(read(x), f"x = {short_repr(x)}")
    if point.rational is not None:
        require_bits(max(map(len, f)) * (point.rational.height_bits() - 1), "the value")
        if denominator(point.rational) == 0:
            raise _pole(x)
        return to_fraction(fmpq(numerator(point.rational)) / denominator(point.rational))
    divisor = _tree(denominator, point.tree)
    if ExactReal(divisor, f"the divisor at {short_repr(x)}").rational == 0:
        raise _pole(x)
    value = Product((_tree(numerator, point.tree), Inverse(divisor)))
    return CertifiedReal.from_exact(value, digits)  # type: ignore[arg-type]


def _pole(x: object) -> InputError:
    return InputError(f"the function has a pole at {short_repr(x)}; choose another point")


def _tree(poly: fmpz_poly, point: Tree) -> Tree:
    terms = [Product((number(int(c)), Power(point, number(k)))) for k, c in terms_of(poly)]
    return Sum((number(0), *terms))
