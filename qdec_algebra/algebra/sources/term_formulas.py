"""A formula for a(n), built up by the operations that keep a sequence rational."""

from flint import fmpq, fmpq_poly, fmpz_poly

from ...errors import InputError, short_repr
from ...notation.trees import (
    IntegerCall,
    Inverse,
    Name,
    Negative,
    Numeral,
    Power,
    Product,
    Sum,
    Tree,
    node_name,
)
from ...reals.folding import rational_power
from . import closure
from .closure import CFiniteSequence

_ALLOWED = "use polynomials, powers c^n, binomial, floor, ceiling, mod, Fibonacci and Lucas"


class TermFormula:
    """Reads trees in one letter, or in none. ``name`` stands for them in messages."""

    def __init__(self, name: str, letter: str | None = None) -> None:
        self.name = name
        self.letter = letter

    def refusal(self, node: Tree, cause: str, remedy: str = _ALLOWED) -> InputError:
        """Return the error for a part of the tree."""
        return InputError(f"{self.name} has {cause}{node.where}; {remedy}")

    def number(self, node: Tree) -> fmpq:
        """Return the value of a tree that must not depend on the letter."""
        if isinstance(node, Numeral):
            return node.value
        value = self.sequence(node).constant()
        if value is None:
            raise self.refusal(node, f"something that depends on {self.letter}", "put a number there")
        return value

    def integer(self, node: Tree) -> int:
        """Return the value of a tree that must be an integer."""
        value = self.number(node)
        if value.q != 1:
            raise self.refusal(node, f"the fraction {value}", "put an integer there")
        return int(value.p)

    def sequence(self, node: Tree) -> CFiniteSequence:
        """Return the sequence that a tree spells."""
        match node:
            case Numeral():
                return closure.constant(node.value)
            case Name() if node.name == self.letter:
                return closure.quasi_polynomial(fmpq, 1, 1)
            case Name() if len(node.name) == 1:
                raise self.refusal(
                    node, f"the letter {short_repr(node.name)}, which has no value,", "give it one"
                )
            case Sum():
                return closure.total([self.sequence(part) for part in node.parts])
            case Product():
                return closure.product([self.sequence(part) for part in node.parts])
            case Negative():
                return _scaled(self.sequence(node.parts[0]), fmpq(-1))
            case Inverse():
                return self._inverse(node.parts[0], node)
            case Power():
                return self._power(node)
            case IntegerCall() if node.name in ("floor", "ceiling", "mod"):
                return self._rounding(node)
            case IntegerCall() if node.name in ("fibonacci", "lucas"):
                return self._fibonacci(node)
            case IntegerCall() if node.name == "binomial":
                return self._binomial(node)
        raise self.refusal(node, f"{node_name(node)}, which cannot stand in a rational sequence,")

    def _inverse(self, node: Tree, division: Tree) -> CFiniteSequence:
        if isinstance(node, Product):
            return closure.product([self._inverse(part, division) for part in node.parts])
        if isinstance(node, Negative):
            return _scaled(self._inverse(node.parts[0], division), fmpq(-1))
        if isinstance(node, Inverse):
            return self.sequence(node.parts[0])
        if isinstance(node, Power):
            return self._power(node.with_parts((node.base, Negative(node.exponent))))
        divisor = self.sequence(node)
        if divisor.shape is None or divisor.shape.degree and divisor.constant() is None:
            raise self.refusal(division, f"a division by something that depends on {self.letter}")
        if 0 in divisor.samples():
            raise self.refusal(division, "a division by zero", "give a non-zero denominator")
        return closure.quasi_polynomial(lambda n: 1 / divisor.value(n), divisor.shape.period, 0)

    def _power(self, node: Tree) -> CFiniteSequence:
        base, exponent = map(self.sequence, node.parts)
        fixed_base, fixed_exponent = base.constant(), exponent.constant()
        if fixed_base is not None and fixed_exponent is not None:
            return closure.constant(self._number_power(node, fixed_base, fixed_exponent))
        if not exponent.is_integral():
            raise self.refusal(node, "a root, or another power whose exponent is not an integer polynomial,")
        if fixed_exponent is not None:
            if fixed_exponent < 0:
                base = self._inverse(node.parts[0], node)
            return closure.raised(base, abs(int(fixed_exponent.p)))
        if fixed_base is None:
            raise self.refusal(node, f"a power whose base and exponent both depend on {self.letter}")
        return self._exponential(node, fixed_base, exponent)

    def _number_power(self, node: Tree, base: fmpq, exponent: fmpq) -> fmpq:
        if base == 0 and exponent < 0:
            raise self.refusal(
                node, "a division by zero", "give a non-zero denominator, or a range of the index"
            )
        value = rational_power(base, exponent, self.name)
        if value is None:
            raise self.refusal(node, "a square root, or another root that is not rational,")
        return value

    def _exponential(self, node: Tree, base: fmpq, exponent: CFiniteSequence) -> CFiniteSequence:
        def value(n: int) -> fmpq:
            return self._number_power(node, base, exponent.value(n))

        assert exponent.shape is not None
        period, degree = exponent.shape
        if abs(base) == 1:
            parity = closure.fractional_part(_scaled(exponent, fmpq(1, 2)), exponent.shape)
            return parity._replace(value=value)
        if degree > 1:
            raise self.refusal(node, f"a power whose exponent is not linear in {self.letter}")
        if base != 0:

            def stepped(step: int) -> fmpq_poly:
                return fmpq_poly([1, -self._number_power(node, base, fmpq(step))])

            return closure.subsequence(value, exponent, period, stepped)
        slope = exponent.value(1) - exponent.value(0)
        if period > 1 or slope < 0:
            raise self.refusal(node, "a power of 0 whose exponent does not rise")
        return CFiniteSequence(
            value, fmpz_poly([1]), None, max(0, int((-exponent.value(0) / slope).floor()) + 1)
        )

    def _rounding(self, node: IntegerCall) -> CFiniteSequence:
        """Each of the three is the argument and a multiple of a fractional part, which is periodic."""
        inner = self.sequence(node.parts[0])
        if inner.shape is None:
            raise self.refusal(node, f"{node.name} of something that is not a polynomial in {self.letter}")
        if node.name == "floor":
            return closure.total([inner, _scaled(closure.fractional_part(inner, inner.shape), fmpq(-1))])
        if node.name == "ceiling":
            return closure.total([inner, closure.fractional_part(_scaled(inner, fmpq(-1)), inner.shape)])
        modulus = self.number(node.parts[1])
        if modulus <= 0:
            raise self.refusal(node, f"the modulus {modulus}", "give a positive one")
        return _scaled(closure.fractional_part(_scaled(inner, 1 / modulus), inner.shape), modulus)

    def _fibonacci(self, node: IntegerCall) -> CFiniteSequence:
        index = self.sequence(node.parts[0])
        if index.shape is None or index.shape.degree > 1 or not index.is_integral():
            raise self.refusal(
                node, f"{node.name} of something that is not an integer, linear in {self.letter},"
            )
        function = closure.fibonacci if node.name == "fibonacci" else closure.lucas

        def value(n: int) -> fmpq:
            return fmpq(function(int(index.value(n).p)))

        def stepped(step: int) -> fmpq_poly:
            return fmpq_poly([1, -closure.lucas(step), 1 - 2 * (step % 2)])

        if index.constant() is not None:
            return closure.constant(value(0))
        return closure.subsequence(value, index, index.shape.period, stepped)

    def _binomial(self, node: Tree) -> CFiniteSequence:
        top, bottom = map(self.sequence, node.parts)
        k = bottom.constant()
        is_mirrored = k is None
        if is_mirrored:
            k = closure.total([top, _scaled(bottom, fmpq(-1))]).constant()
        if k is None or k.q != 1:
            raise self.refusal(
                node, "a binomial whose lower index is neither an integer nor the upper less one"
            )
        if k < 0:
            falling = closure.constant(fmpq(0))
        else:
            closure.require_order(int(k.p))
            falling = _choose(top, int(k.p))

        def value(n: int) -> fmpq:
            # Systems agree on a negative upper index only where the lower one is fixed and not negative.
            if (is_mirrored or k < 0) and top.value(n) < 0 and bottom.value(n) < 0:
                remedy = "start the range of the index later"
                raise self.refusal(
                    node, "a binomial of two negative numbers, on which systems disagree,", remedy
                )
            return falling.value(n)

        if is_mirrored and not (
            bottom.is_integral() and bottom.shape == (1, 1) and bottom.value(1) > bottom.value(0)
        ):
            raise self.refusal(
                node, f"a binomial whose lower index does not rise linearly with {self.letter}"
            )
        return falling._replace(value=value)


def _scaled(sequence: CFiniteSequence, factor: fmpq) -> CFiniteSequence:
    return sequence._replace(value=lambda n: factor * sequence.value(n))


def _choose(top: CFiniteSequence, k: int) -> CFiniteSequence:
    def value(n: int) -> fmpq:
        upper = top.value(n)
        result = fmpq(1)
        for j in range(k):
            result = result * (upper - j) / (j + 1)
        return result

    # A polynomial of degree k in the upper index: it has the poles of every power up to k.
    every_power = closure.raised(closure.total([top, closure.constant(fmpq(1))]), k)
    return every_power._replace(value=value)
