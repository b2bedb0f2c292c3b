"""The value of an expression tree as a quotient of integer polynomials."""

from collections import defaultdict
from typing import NamedTuple

from flint import fmpq, fmpz_poly

from ... import limits
from ...arithmetic.polynomials import multiply, over_one_denominator, power
from ...arithmetic.quotients import PolyFraction, add, from_polynomial, lowest_terms
from ...errors import InputError, short_repr
from ...notation.trees import Node


class _Monomial(NamedTuple):
    coefficient: fmpq
    degree: int
    variable: str | None


class Evaluator:
    """Evaluates trees that must all be in one variable. ``name`` stands for them in messages."""

    def __init__(self, name: str, variable: str | None = None) -> None:
        self.name = name
        self.variable = variable
        self._division_by_x: Node | None = None

    def series(self, tree: Node) -> PolyFraction:
        """Return the power series that ``tree`` spells, in lowest terms."""
        numerator, denominator = lowest_terms(*self._value(tree))
        if denominator[0] == 0:
            remedy = "multiply it by a power of the variable"
            raise self._refusal(self._division_by_x or tree, "a pole at 0, from the division", remedy)
        return numerator, denominator

    def use_variable(self, node: Node) -> None:
        """Take the name in ``node`` for the variable, or refuse it if there is another."""
        if self.variable not in (None, node.value):
            raise self._refusal(
                node,
                f"a second variable, {short_repr(node.value)},",
                f"use {short_repr(self.variable)} alone",
            )
        self.variable = node.value

    def _refusal(self, node: Node, cause: str, remedy: str) -> InputError:
        return InputError(f"{self.name} has {cause}{node.where}; {remedy}")

    def _value(self, node: Node) -> PolyFraction:
        if node.kind == "number":
            return fmpz_poly([node.value.p]), fmpz_poly([node.value.q])
        if node.kind == "symbol" or node.kind == "name" and len(node.value) == 1:
            self.use_variable(node)
            return fmpz_poly([0, 1]), fmpz_poly([1])
        match node.kind:
            case "sum":
                return self._sum(node.parts)
            case "product":
                return self._product(node.parts)
            case "negative":
                numerator, denominator = self._value(node.parts[0])
                return -numerator, denominator
            case "inverse":
                return self._inverted(node, self._value(node.parts[0]))
            case "power":
                return self._power(node)
        remedy = "use rational numbers and one variable"
        if node.kind == "apply":
            remedy += ", or begin with 'a(n) =' if it is a formula for the terms"
        raise self._refusal(node, f"{short_repr(node.value)}, which is not rational,", remedy)

    def _inverted(self, node: Node, pair: PolyFraction) -> PolyFraction:
        numerator, denominator = pair
        if not numerator:
            raise self._refusal(node, "a division by zero", "give a non-zero denominator")
        if numerator[0] == 0:
            self._division_by_x = node
        return denominator, numerator

    def _product(self, parts: tuple[Node, ...]) -> PolyFraction:
        numerator, denominator = self._value(parts[0])
        for part in parts[1:]:
            own_above, own_below = self._value(part)
            numerator = multiply(numerator, own_above)
            denominator = multiply(denominator, own_below)
        return numerator, denominator

    def _power(self, node: Node) -> PolyFraction:
        base = self._value(node.parts[0])
        top, bottom = lowest_terms(*self._value(node.parts[1]))
        if top.degree() > 0 or not bottom.is_one():
            remedy = "give a rational function, or begin with 'a(n) =' if it is a formula for the terms"
            raise self._refusal(node, "a square root, or another power that is not an integer,", remedy)
        if top[0] < 0:
            base = self._inverted(node, base)
        numerator, denominator = lowest_terms(*base)
        exponent = abs(int(top[0]))
        if max(len(numerator), len(denominator)) <= 1:
            bits = exponent * (max(numerator.height_bits(), denominator.height_bits()) - 1)
            what = f"the number of bits in a power in {self.name}"
            limits.require_at_most(bits, "REAL_BITS", what, "use a smaller number")
        return power(numerator, exponent), power(denominator, exponent)

    def _sum(self, parts: tuple[Node, ...]) -> PolyFraction:
        # Monomials are gathered apart: adding a long polynomial's terms one by one would take quadratic time.
        monomials: dict[int, fmpq] = defaultdict(fmpq)
        rest = fmpz_poly([]), fmpz_poly([1])
        for part in parts:
            monomial = _monomial(part)
            if monomial is not None and monomial.variable in (None, self.variable):
                monomials[monomial.degree] += monomial.coefficient
            else:
                rest = add(rest, self._value(part))
        length = max(monomials, default=0) + 1
        limits.require_memory(64 * length, f"a polynomial of degree {short_repr(length - 1)}")
        dense = [fmpq(0)] * length
        for degree, coefficient in monomials.items():
            dense[degree] = coefficient
        return add(rest, from_polynomial(over_one_denominator(dense)))


def _monomial(node: Node) -> _Monomial | None:
    """Return the parts of c*x^k, if the tree spells that in the plain way."""
    if node.kind == "number":
        return _Monomial(node.value, 0, None)
    if node.kind in ("name", "symbol"):
        return _Monomial(fmpq(1), 1, node.value)
    if node.kind == "power":
        base, exponent = node.parts
        if base.kind in ("name", "symbol") and exponent.kind == "number":
            is_natural = exponent.value.q == 1 and exponent.value >= 0
            return _Monomial(fmpq(1), int(exponent.value.p), base.value) if is_natural else None
        return None
    if node.kind == "negative":
        factor = fmpq(-1)
    elif node.kind == "product" and len(node.parts) == 2 and node.parts[0].kind == "number":
        factor = node.parts[0].value
    else:
        return None
    inner = _monomial(node.parts[-1])
    if inner is None:
        return None
    return inner._replace(coefficient=factor * inner.coefficient)
