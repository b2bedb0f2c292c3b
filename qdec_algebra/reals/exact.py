"""Exact real numbers: an expression tree, enclosed as tightly as each question needs."""

import math
from collections.abc import Iterator

from flint import arb, fmpq, fmpz, fmpz_poly

from .. import limits
from ..arithmetic.balls import ends, flint_settings, likely_fraction, magnitude
from ..arithmetic.polynomials import roots_of
from ..errors import InputError, UndecidedError, shown
from ..notation.reading.values import read
from ..notation.tree import CONSTANTS, Node
from ..notation.writing import to_sympy
from .separation import separation

_GOLDEN_RATIO = Node("root", value=((-1, -1, 1), fmpq(3, 2), fmpq(2)))
_CONSTANT_BALLS = {
    "pi": arb.pi,
    "e": arb.const_e,
    "euler_gamma": arb.const_euler,
    "catalan": arb.const_catalan,
}


class ExactReal:
    """A real number given by an expression. ``rational`` is its value where it is rational, else None.

    For an expression in radicals, rationality is decided by a separation bound. Any other expression that lies
    suspiciously near a simple fraction is separated from it, proved equal to it, or refused.

    >>> ExactReal(read("(sqrt(2)+1)*(sqrt(2)-1)"), "q").rational
    1
    """

    def __init__(self, tree: Node, name: str) -> None:
        self.name = name
        self.tree = _folded(tree, name)
        self.rational: fmpq | None = self.tree.value if self.tree.kind == "number" else None
        if self.rational is None:
            try:
                self.rational = self._identify()
            except UndecidedError:
                self.tree = _folded(_simplified(self.tree), name)
                self.rational = self.tree.value if self.tree.kind == "number" else self._identify()

    def enclosures(self, start: int = 0, extra: int = 0) -> Iterator[arb]:
        """Yield ever tighter finite balls around the number; raise when the budget and ``extra`` bits are spent."""
        size = _size(self.tree)
        bits = max(start, 192 + 3 * size)
        while bits <= limits.DECISION_BITS + 8 * size + extra:
            with flint_settings(prec=bits):
                ball = _ball(self.tree, self.name)
            if ball.is_finite():
                yield ball
            bits *= 2
        raise UndecidedError(
            f"{self.name} cannot be told from a fraction (or a singular value) at {bits // 2} bits; if it is a fraction "
            "in disguise write it as one, else simplify it or raise qdec_algebra.limits.DECISION_BITS"
        )

    def _identify(self) -> fmpq | None:
        guess = None
        for ball in self.enclosures():
            low, high = ends(ball)
            if guess is None or not low <= guess <= high:
                if low <= 0 <= high:
                    guess = fmpq(0)
                elif (high - low) * 2**96 > min(fmpq(1), low if low > 0 else -low):
                    continue
                elif (guess := likely_fraction(ball, min(max(4096, 4 * _size(self.tree)), 1 << 15))) is None:
                    return None
            gap = separation(Node("sum", (self.tree, Node("number", value=-guess))))
            if gap is not None and magnitude(ball.rad()) + 2 < -gap or ball.is_exact():
                return guess
        raise AssertionError("enclosures() ends by raising")


def _simplified(tree: Node) -> Node:
    """Return the tree after SymPy's cheap exact rules, which know sin(pi/6) and log(8)/log(2)."""
    try:
        return read(to_sympy.simplified(tree))
    except InputError:  # SymPy answered with something outside our trees
        return tree


def _size(tree: Node) -> int:
    """Return the bits that it takes to write the expression down, with powers multiplied out."""
    if tree.kind == "number":
        return int(tree.value.height_bits())
    if tree.kind == "root":
        return sum(int(c).bit_length() for c in tree.value[0]) + max(
            end.height_bits() for end in tree.value[1:]
        )
    size = 1 + sum(_size(part) for part in tree.parts)
    if tree.kind == "power" and tree.parts[1].kind == "number":
        return max(size, min(size * int(abs(tree.parts[1].value).ceil()), 4000))
    return size


def _folded(tree: Node, name: str) -> Node:
    """Return the tree with every rational part replaced by its value."""
    if tree.kind in ("name", "symbol"):
        constant = "e" if tree.value == "E" else tree.value
        if constant not in CONSTANTS or tree.kind == "symbol":
            raise InputError(
                f"{name} holds the free symbol {shown(tree.value)}{tree.where}; give a real number"
            )
        return _GOLDEN_RATIO if constant == "golden_ratio" else tree._replace(value=constant)
    parts = tuple(_folded(part, name) for part in tree.parts)
    value = None
    if parts and all(part.kind == "number" for part in parts):
        value = _rational_value(tree, [part.value for part in parts], name)
    return tree._replace(parts=parts) if value is None else Node("number", value=value)


def _rational_value(tree: Node, values: list[fmpq], name: str) -> fmpq | None:
    if values[0] == 0 and (tree.kind == "inverse" or tree.kind == "power" and values[1] < 0):
        raise InputError(f"{name} divides by zero{tree.where}; give a finite number")
    match tree.kind:
        case "sum":
            return sum(values, fmpq(0))
        case "product":
            _require_bits(sum(value.height_bits() for value in values), name)
            return math.prod(values, start=fmpq(1))
        case "negative":
            return -values[0]
        case "inverse":
            return 1 / values[0]
        case "power":
            return rational_power(values[0], values[1], name)
    return None


def rational_power(base: fmpq, exponent: fmpq, name: str) -> fmpq | None:
    """Return ``base^exponent`` where it is rational, else None."""
    if exponent.q > 1 and base not in (0, 1):
        if base < 0 or exponent.q > base.height_bits():
            return None
        degree = int(exponent.q)
        root = fmpq(base.p.root(degree), base.q.root(degree))
        if root**degree != base:
            return None
        base = root
    if base.height_bits() <= 1:  # 0, 1 or -1, for which only the parity of the exponent counts
        return base ** (2 - int(exponent.p % 2)) if exponent else fmpq(1)
    _require_bits(int(abs(exponent.p)) * (base.height_bits() - 1), name)
    return base ** int(exponent.p)


def _require_bits(bits: int, name: str) -> None:
    limits.require_at_most(
        bits, "REAL_BITS", f"the number of bits in a part of {name}", "use a smaller number"
    )


def _ball(tree: Node, name: str) -> arb:
    """Return an enclosure at the working precision; it is not finite where that precision is too low."""
    parts = [_ball(part, name) for part in tree.parts]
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
        _require_bits(int(parts[0].abs_lower().floor().mid().fmpz()), name)
    if ball.is_finite() and not ball.is_zero() and abs(size := magnitude(ball)) > limits.REAL_BITS:
        if size > 0 and ball.contains(0):
            return arb.nan()
        _require_bits(abs(size), name)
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


def rational(value: object, name: str) -> fmpq:
    """Return ``value``, of any library's type or as text, as an exact fraction."""
    if isinstance(value, int | fmpz):
        return fmpq(value)
    exact = ExactReal(read(value), f"{name} = {shown(value)}").rational
    if exact is None:
        raise InputError(f"{name} is {shown(value)}, which is not rational; give an integer or a fraction")
    return exact
