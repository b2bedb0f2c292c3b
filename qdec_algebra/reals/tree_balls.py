"""A ball around the value of an expression."""

import math
from typing import assert_never

from flint import arb, fmpq, fmpz_poly

from .. import limits
from ..arithmetic.balls import magnitude
from ..arithmetic.polynomials import roots_of
from ..errors import InputError
from ..notation.trees import (
    ArrayTerm,
    Call,
    IntegerCall,
    Inverse,
    Iterated,
    Name,
    Negative,
    Numeral,
    Power,
    Product,
    RealRoot,
    SequenceTerm,
    Sum,
    Symbol,
    Tree,
)
from .folding import require_bits

_CONSTANT_BALLS = {
    "pi": arb.pi,
    "e": arb.const_e,
    "euler_gamma": arb.const_euler,
    "catalan": arb.const_catalan,
}


def ball_of(tree: Tree, name: str) -> arb:
    """Return an enclosure at the working precision; it is not finite where that precision is too low."""
    parts = [ball_of(part, name) for part in tree.parts]
    if not all(part.is_finite() for part in parts):
        return arb.nan()
    if _outside_domain(tree, parts):
        raise InputError(f"{name} is not a finite real number{tree.where}; give a real number of at least 0")
    match tree:
        case Numeral():
            ball = arb(tree.value)
        case Name():
            ball = _CONSTANT_BALLS[tree.name]()
        case RealRoot():
            ball = _root_ball(tree.coefficients, tree.low, tree.high)
        case Sum():
            ball = sum(parts, arb(0))
        case Product():
            ball = math.prod(parts, start=arb(1))
        case Negative():
            ball = -parts[0]
        case Inverse():
            ball = 1 / parts[0]
        case Power():
            ball = parts[0] ** parts[1]
        case Call():
            ball = getattr(parts[0], tree.name)()
        case Symbol() | IntegerCall() | SequenceTerm() | ArrayTerm() | Iterated():
            raise AssertionError("fold_constants refuses these")
        case _:
            assert_never(tree)
    if isinstance(tree, Call) and tree.name in ("exp", "sinh", "cosh", "gamma"):
        require_bits(int(parts[0].abs_lower().floor().mid().fmpz()), name)
    if ball.is_finite() and not ball.is_zero() and abs(size := magnitude(ball)) > limits.REAL_BITS:
        if size > 0 and ball.contains(0):
            return arb.nan()
        require_bits(abs(size), name)
    return ball


def _outside_domain(tree: Tree, parts: list[arb]) -> bool:
    if isinstance(tree, Inverse):
        return parts[0].is_zero()
    if isinstance(tree, Power):
        return parts[0] < 0 and not parts[1].contains_integer()
    if not isinstance(tree, Call):
        return False
    x = parts[0]
    outside = {"log": x <= 0, "asin": abs(x) > 1, "acos": abs(x) > 1, "gamma": x <= 0 and x.is_integer()}
    return outside.get(tree.name, False)


def _root_ball(coefficients: tuple[int, ...], low: fmpq, high: fmpq) -> arb:
    limits.require_at_most(
        len(coefficients), "ROOT_DEGREE", "the degree of an algebraic number", "use a simpler one"
    )
    roots = [root.real for root in roots_of(fmpz_poly(list(coefficients))) if root.imag.is_zero()]
    inside = [root for root in roots if not (root < low or root > high)]
    return inside[0] if len(inside) == 1 else arb.nan()
