"""Exact real numbers: an expression tree, enclosed as tightly as each question needs."""

from collections.abc import Iterator
from fractions import Fraction

from flint import arb, fmpq, fmpz

from .. import limits
from ..arithmetic.balls import as_fmpq, endpoints, flint_settings, guess_fraction, magnitude
from ..arithmetic.numbers import simplest_between
from ..arithmetic.precision import precisions
from ..errors import InputError, UndecidedError, short_repr
from ..hosts.sympy import to_sympy
from ..hosts.values import read
from ..notation.trees import Call, Name, Numeral, Power, RealRoot, Sum, Tree, number
from .folding import fold_constants
from .separation_bounds import denominator_bits, is_algebraic, separation
from .tree_balls import ball_of


class ExactReal:
    """A real number given by an expression.

    ``rational`` is its value where that is a known fraction, else None.

    Radicals are decided by bounds, as far as the budget goes. Any other expression that lies suspiciously
    near a simple fraction is separated from it, proved equal to it, or refused.

    >>> ExactReal(read("(sqrt(2)+1)*(sqrt(2)-1)"), "q").rational
    1
    """

    def __init__(self, tree: Tree, name: str) -> None:
        self.name = name
        self.tree = fold_constants(tree, name)
        try:
            self.rational = self._identify()
        except UndecidedError:
            self.tree = fold_constants(_simplified(self.tree), name)
            self.rational = self._identify()

    def enclosures(self, start: int = 0, extra: int = 0) -> Iterator[arb]:
        """Yield ever tighter finite balls; raise when the budget and ``extra`` bits are spent."""
        size = _size(self.tree)
        for bits in precisions(max(start, 192 + 3 * size), 5 * size + extra, spare=0):
            with flint_settings(prec=bits):
                ball = ball_of(self.tree, self.name)
            if ball.is_finite():
                yield ball
        raise UndecidedError(
            f"{self.name} cannot be told from a fraction (or a singular value) at {bits} bits; if it "
            "equals a fraction, write it as one; else simplify it, or raise "
            "qdec_algebra.limits.DECISION_BITS"
        )

    def sign(self) -> int:
        """Return -1, 0 or 1."""
        value = self.rational
        if value is not None:
            return (value > 0) - (value < 0)
        return 1 if next(ball for ball in self.enclosures() if not ball.contains(0)) > 0 else -1

    def is_irrational(self) -> bool:
        """Whether the number is proved not to be a fraction.

        Some, such as pi + e, are not known either way.
        """
        return self.rational is None and (self._is_decidable() or _is_transcendental(self.tree))

    def _is_decidable(self) -> bool:
        return is_algebraic(self.tree) and denominator_bits(self.tree) <= limits.DECISION_BITS

    def _identify(self) -> fmpq | None:
        if isinstance(self.tree, Numeral):
            return self.tree.value
        if self._is_decidable():
            guess = self._only_possible_fraction()
        else:
            guess = self._likely_fraction()
        if guess is not None and self._equals(guess):
            return guess
        return None

    def _only_possible_fraction(self) -> fmpq | None:
        """Fractions with denominators up to 2^s lie 2^-2s apart, so a narrower ball holds at most one."""
        bits = denominator_bits(self.tree)
        balls = self.enclosures(2 * bits + 64, 8 * bits)
        ball = next(ball for ball in balls if ball.is_exact() or magnitude(ball.rad()) < -2 * bits - 2)
        if bits == 0:
            whole = ball.unique_fmpz()
            return None if whole is None else fmpq(whole)
        simplest = simplest_between(*endpoints(ball))
        return simplest if simplest.q <= fmpz(2) ** bits else None

    def _likely_fraction(self) -> fmpq | None:
        bits = min(max(4096, 4 * _size(self.tree)), 1 << 15)
        for ball in self.enclosures():
            if ball.contains(0):
                # Either it is 0, or a tighter ball will show its size.
                if self._equals(fmpq(0)):
                    return fmpq(0)
            elif ball.is_exact() or ball.rel_accuracy_bits() > 96 and magnitude(ball.rad()) < -96:
                return guess_fraction(ball, bits)
        raise AssertionError("enclosures() ends by raising")

    def _equals(self, fraction: fmpq) -> bool:
        gap = None
        if is_algebraic(self.tree):
            gap = separation(Sum((self.tree, Numeral(-fraction))))
        extra = 8 * denominator_bits(self.tree) if self._is_decidable() else 0
        for ball in self.enclosures(extra=extra):
            low, high = endpoints(ball)
            if not low <= fraction <= high:
                return False
            if ball.is_exact() or gap is not None and magnitude(ball.rad()) + 2 < -gap:
                return True
        raise AssertionError("enclosures() ends by raising")


def _is_transcendental(tree: Tree) -> bool:
    """Whether the theorem of Lindemann and Weierstrass shows that, for one of its numbers among fractions."""
    if isinstance(tree, Name):
        return tree.name in ("pi", "e")
    if isinstance(tree, Call):
        trivial = 1 if tree.name in ("log", "acos") else 0
        return tree.name != "gamma" and isinstance(tree.operand, Numeral) and tree.operand.value != trivial
    if isinstance(tree, Power) and not isinstance(tree.exponent, Numeral):
        return False
    if number(0) in tree.parts:
        return False
    others = [part for part in tree.parts if not isinstance(part, Numeral)]
    return len(others) == 1 and _is_transcendental(others[0])


def _simplified(tree: Tree) -> Tree:
    """Return the tree after SymPy's cheap exact rules, which know sin(pi/6) and log(8)/log(2)."""
    try:
        return read(to_sympy.simplified(tree))
    except InputError:  # SymPy answered with something outside our trees
        return tree


def _size(tree: Tree) -> int:
    """Return the bits that it takes to write the expression down, with powers multiplied out."""
    if isinstance(tree, Numeral):
        return int(tree.value.height_bits())
    if isinstance(tree, RealRoot):
        ends = max(tree.low.height_bits(), tree.high.height_bits())
        return sum(c.bit_length() for c in tree.coefficients) + ends
    size = 1 + sum(_size(part) for part in tree.parts)
    if isinstance(tree, Power) and isinstance(tree.exponent, Numeral):
        return max(size, min(size * int(abs(tree.exponent.value).ceil()), 4000))
    return size


def rational(value: object, name: str) -> fmpq:
    """Return ``value``, of any library's type or as text, as an exact fraction."""
    if isinstance(value, int | fmpz | fmpq):
        return fmpq(value)
    if isinstance(value, Fraction):
        return as_fmpq(value)
    exact = ExactReal(read(value), f"{name} = {short_repr(value)}").rational
    if exact is None:
        raise InputError(
            f"{name} is {short_repr(value)}, which is not rational; give an integer or a fraction"
        )
    return exact
