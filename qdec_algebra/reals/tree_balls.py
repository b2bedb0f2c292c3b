"""A ball around the value of an expression."""

import math

from flint import arb, fmpq, fmpz_poly

from .. import limits
from ..arithmetic.balls import magnitude
from ..arithmetic.polynomials import roots_of
from ..errors import InputError
from ..notation.trees import Node
from .folding import require_bits

_CONSTANT_BALLS = {
    "pi": arb.pi,
    "e": arb.const_e,
    "euler_gamma": arb.const_euler,
    "catalan": arb.const_catalan,
}


def ball_of(tree: Node, name: str) -> arb:
    """Return an enclosure at the working precision; it is not finite where that precision is too low."""
    parts = [ball_of(part, name) for part in tree.parts]
    if not all(part.is_finite() for part in parts):
        return arb.nan()
    if _outside_domain(tree, parts):
        raise InputError(f"{name} is not a finite real number{tree.where}; give a real number of at least 0")
    match tree.kind:
        case "number":
            ball = arb(tree.value)
        case "name":
            ball = _CONSTANT_BALLS[tree.value]()
        case "root":
            ball = _root_ball(*tree.value)
        case "sum":
            ball = sum(parts, arb(0))
        case "product":
            ball = math.prod(parts, start=arb(1))
        case "negative":
            ball = -parts[0]
        case "inverse":
            ball = 1 / parts[0]
        case "power":
            ball = parts[0] ** parts[1]
        case _:
            ball = getattr(parts[0], tree.value)()
    if tree.kind == "call" and tree.value in ("exp", "sinh", "cosh", "gamma"):
        require_bits(int(parts[0].abs_lower().floor().mid().fmpz()), name)
    if ball.is_finite() and not ball.is_zero() and abs(size := magnitude(ball)) > limits.REAL_BITS:
        if size > 0 and ball.contains(0):
            return arb.nan()
        require_bits(abs(size), name)
    return ball


def _outside_domain(tree: Node, parts: list[arb]) -> bool:
    if tree.kind == "inverse":
        return parts[0].is_zero()
    if tree.kind == "power":
        return parts[0] < 0 and not parts[1].contains_integer()
    if tree.kind != "call":
        return False
    x = parts[0]
    outside = {"log": x <= 0, "asin": abs(x) > 1, "acos": abs(x) > 1, "gamma": x <= 0 and x.is_integer()}
    return outside.get(tree.value, False)


def _root_ball(coefficients: tuple[int, ...], low: fmpq, high: fmpq) -> arb:
    limits.require_at_most(
        len(coefficients), "ROOT_DEGREE", "the degree of an algebraic number", "use a simpler one"
    )
    roots = [root.real for root in roots_of(fmpz_poly(list(coefficients))) if root.imag.is_zero()]
    inside = [root for root in roots if not (root < low or root > high)]
    return inside[0] if len(inside) == 1 else arb.nan()
