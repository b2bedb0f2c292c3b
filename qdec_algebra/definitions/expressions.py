"""The value of an expression tree as a quotient of integer polynomials."""

from collections import defaultdict
from typing import NamedTuple

from flint import fmpq, fmpz_poly

from .. import limits
from ..arithmetic.polynomials import multiply, over_one_denominator, power
from ..arithmetic.quotients import PolyFraction, add, from_polynomial, lowest_terms
from ..errors import InputError, short_repr
from ..notation.trees import (
    BRACKETS,
    TERMS_REMEDY,
    IntegerCall,
    Inverse,
    Iterated,
    Name,
    Negative,
    Numeral,
    Power,
    Product,
    SequenceTerm,
    Sum,
    Symbol,
    Tree,
    node_name,
)
from .refusals import refusal


class _Monomial(NamedTuple):
    coefficient: fmpq
    degree: int
    variable: str | None


class Evaluator:
    """Evaluates trees that must all be in one variable. ``name`` stands for them in messages."""

    def __init__(self, name: str, variable: str | None = None) -> None:
        self.name = name
        self.variable = variable
        self._division_by_x: Tree | None = None

    def series(self, tree: Tree) -> PolyFraction:
        """Return the power series that ``tree`` spells, in lowest terms."""
        numerator, denominator = lowest_terms(*self._value(tree))
        if denominator[0] == 0:
            remedy = "multiply it by a power of the variable"
            raise self._refusal(self._division_by_x or tree, "a pole at 0, from the division", remedy)
        return numerator, denominator

    def quotient(self, tree: Tree) -> PolyFraction:
        """Return the function that ``tree`` spells, which may have a pole at 0."""
        return self._value(tree)

    def use_variable(self, node: Name | Symbol) -> None:
        """Take the name in ``node`` for the variable, or refuse it if there is another."""
        if self.variable not in (None, node.name):
            raise self._refusal(
                node,
                f"a second variable, {short_repr(node.name)},",
                f"use {short_repr(self.variable)} alone, or give a function of two variables to BivariateGF",
            )
        self.variable = node.name

    def _refusal(self, node: Tree, cause: str, remedy: str) -> InputError:
        return refusal(self.name, node, cause, remedy)

    def _value(self, node: Tree) -> PolyFraction:
        if isinstance(node, Numeral):
            return fmpz_poly([node.value.p]), fmpz_poly([node.value.q])
        if isinstance(node, Symbol) or isinstance(node, Name) and len(node.name) == 1:
            self.use_variable(node)
            return fmpz_poly([0, 1]), fmpz_poly([1])
        match node:
            case Sum():
                return self._sum(node.parts)
            case Product():
                return self._product(node.parts)
            case Negative():
                numerator, denominator = self._value(node.parts[0])
                return -numerator, denominator
            case Inverse():
                return self._inverted(node, self._value(node.parts[0]))
            case Power():
                return self._power(node)
            case IntegerCall() if node.name in BRACKETS:  # a function has no floor
                return self._value(node.parts[0])
        remedy = "use rational numbers and one variable"
        if isinstance(node, IntegerCall | SequenceTerm | Iterated):
            remedy += f", or {TERMS_REMEDY}"
        raise self._refusal(node, f"{node_name(node)}, which is not rational,", remedy)

    def _inverted(self, node: Tree, pair: PolyFraction) -> PolyFraction:
        numerator, denominator = pair
        if not numerator:
            raise self._refusal(node, "a division by zero", "give a non-zero denominator")
        if numerator[0] == 0:
            self._division_by_x = node
        return denominator, numerator

    def _product(self, parts: tuple[Tree, ...]) -> PolyFraction:
        numerator, denominator = self._value(parts[0])
        for part in parts[1:]:
            own_above, own_below = self._value(part)
            numerator = multiply(numerator, own_above)
            denominator = multiply(denominator, own_below)
        return numerator, denominator

    def _power(self, node: Tree) -> PolyFraction:
        base = self._value(node.parts[0])
        top, bottom = lowest_terms(*self._value(node.parts[1]))
        if top.degree() > 0 or not bottom.is_one():
            remedy = f"give a rational function, or {TERMS_REMEDY}"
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

    def _sum(self, parts: tuple[Tree, ...]) -> PolyFraction:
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


def _monomial(node: Tree) -> _Monomial | None:
    """Return the parts of c*x^k, if the tree spells that in the plain way."""
    if isinstance(node, Numeral):
        return _Monomial(node.value, 0, None)
    if isinstance(node, Name | Symbol):
        return _Monomial(fmpq(1), 1, node.name)
    if isinstance(node, Power):
        base, exponent = node.parts
        if isinstance(base, Name | Symbol) and isinstance(exponent, Numeral):
            is_natural = exponent.value.q == 1 and exponent.value >= 0
            return _Monomial(fmpq(1), int(exponent.value.p), base.name) if is_natural else None
        return None
    if isinstance(node, Negative):
        factor = fmpq(-1)
    elif isinstance(node, Product) and len(node.parts) == 2 and isinstance(node.parts[0], Numeral):
        factor = node.parts[0].value
    else:
        return None
    inner = _monomial(node.parts[-1])
    if inner is None:
        return None
    return inner._replace(coefficient=factor * inner.coefficient)
