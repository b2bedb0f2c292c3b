"""The value of a rational function at a real number."""

from fractions import Fraction

from flint import arb, fmpq, fmpz_poly

from ..arithmetic.polynomials import terms_of
from ..arithmetic.quotients import Pair
from ..errors import InputError, shown
from ..hosts.values import read
from ..notation.trees import Node, number
from ..reals.certified import CertifiedReal
from ..reals.exact import ExactReal
from ..reals.folding import require_bits
from .terms import to_fraction


def value_at(f: Pair, x: object, digits: int) -> Fraction | CertifiedReal:
    """Return f(x): a fraction at a fraction, else proved digits."""
    above, below = f
    if isinstance(x, CertifiedReal):
        return CertifiedReal.evaluate(lambda ball: arb(above(ball)) / below(ball), x, digits=digits)
    point = ExactReal(read(x), f"x = {shown(x)}")
    if point.rational is not None:
        require_bits(max(map(len, f)) * (point.rational.height_bits() - 1), "the value")
        if below(point.rational) == 0:
            raise _pole(x)
        return to_fraction(fmpq(above(point.rational)) / below(point.rational))
    denominator = _tree(below, point.tree)
    if ExactReal(denominator, f"the denominator at {shown(x)}").rational == 0:
        raise _pole(x)
    value = Node("product", (_tree(above, point.tree), Node("inverse", (denominator,))))
    return CertifiedReal.from_exact(value, digits)  # type: ignore[arg-type]


def _pole(x: object) -> InputError:
    return InputError(f"the function has a pole at {shown(x)}; choose another point")


def _tree(poly: fmpz_poly, point: Node) -> Node:
    terms = [Node("product", (number(int(c)), Node("power", (point, number(k))))) for k, c in terms_of(poly)]
    return Node("sum", (number(0), *terms))
