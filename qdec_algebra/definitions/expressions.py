"""The value of an expression tree as a quotient of integer polynomials, in one variable or two."""

from collections import defaultdict
from typing import Generic

from flint import fmpq

from .. import limits
from ..arithmetic.fields import Q, UnivariateFraction
from ..errors import InputError
from ..notation.trees import (
    INDEX_LETTERS,
    MUST_BE_WHOLE,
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
from ..notation.writing.precedence import Level, level
from ..support.cautions import caution
from .refusals import ambiguous_bracket, refusal
from .roles import Variables

#: A coefficient, and the exponents of the two variables.
_Monomial = tuple[fmpq, tuple[int, int]]


class Evaluator(Generic[Q]):
    """Evaluates trees that must all be in the same variables. ``name`` stands for them in messages."""

    def __init__(self, name: str, field: type[Q], variables: Variables) -> None:
        self.name = name
        self.field = field
        self.variables = variables
        self._division_by_a_variable: Tree | None = None

    def quotient(self, tree: Tree) -> Q:
        """Return the function that a tree spells, which may have a pole at 0."""
        self.variables.note(tree)
        return self._value(tree)

    def series(self, tree: Tree) -> Q:
        """Return the power series that a tree spells."""
        value = self.quotient(tree)
        if value.has_pole_at_zero():
            raise self._refusal(
                self._division_by_a_variable or tree,
                "a pole at 0, from the division",
                "that is no power series, so multiply it by the factor that vanishes there",
            )
        if self._division_by_a_variable is not None and _looks_like_a_z_transform(tree):
            caution(
                f"{self.name} is expanded in rising powers of z; "
                "if it is a z-transform, put 1/z for z to get its sequence"
            )
        return value

    def _refusal(self, node: Tree, cause: str, remedy: str) -> InputError:
        return refusal(self.name, node, cause, remedy)

    def _value(self, node: Tree) -> Q:
        if (monomial := self._monomial(node)) is not None:
            coefficient, exponents = monomial
            return self.field.polynomial({exponents: coefficient})
        match node:
            case Sum():
                return self._sum(node.parts)
            case Product():
                product, *factors = map(self._value, node.parts)
                for factor in factors:
                    product *= factor
                return product
            case Negative():
                return -self._value(node.operand)
            case Inverse():
                return self._inverted(node, self._value(node.operand))
            case Power():
                return self._power(node)
            case IntegerCall() if node.name == MUST_BE_WHOLE:
                return self._bracket(node)
        remedy = (
            f"use rational numbers and {'one variable' if self.variables.count == 1 else 'two variables'}"
        )
        if isinstance(node, IntegerCall | SequenceTerm | Iterated):
            remedy += f", or {TERMS_REMEDY}"
        raise self._refusal(node, f"{node_name(node)}, which is not rational,", remedy)

    def _bracket(self, node: IntegerCall) -> Q:
        """A function has no floor. But [n/2] may be a formula for the terms that lacks its heading."""
        value = self._value(node.parts[0])
        has_fractions = value.denominator.is_constant() and not value.denominator.is_one()
        if has_fractions and not node.letters().isdisjoint(INDEX_LETTERS):
            raise ambiguous_bracket(self.name, node, f", and {TERMS_REMEDY}")
        return value

    def _inverted(self, node: Tree, value: Q) -> Q:
        if not value:
            raise self._refusal(node, "a division by zero", "give a non-zero denominator")
        inverse = value**-1
        if inverse.has_pole_at_zero():
            self._division_by_a_variable = node
        return inverse

    def _power(self, node: Power) -> Q:
        base = self._value(node.base)
        exponent = self._value(node.exponent).constant()
        if exponent is None or exponent.q != 1:
            cause = "a square root, or another power that is not an integer,"
            if exponent is None:
                cause = "a variable in an exponent"
            raise self._refusal(node, cause, f"give a rational function, or {TERMS_REMEDY}")
        if exponent < 0:
            base = self._inverted(node, base)
        size = abs(int(exponent.p))
        if (number := base.constant()) is not None:
            what = f"the number of bits in a power in {self.name}"
            limits.require_at_most(
                size * (number.height_bits() - 1), "REAL_BITS", what, "use a smaller number"
            )
        return base**size

    def _sum(self, parts: tuple[Tree, ...]) -> Q:
        # Monomials are gathered apart: each would be a long polynomial of its own.
        monomials: dict[tuple[int, int], fmpq] = defaultdict(fmpq)
        others = []
        for part in parts:
            monomial = self._monomial(part)
            if monomial is None:
                others.append(self._value(part))
            else:
                monomials[monomial[1]] += monomial[0]
        return self.field.total([self.field.polynomial(monomials), *others])

    def _monomial(self, node: Tree) -> _Monomial | None:
        """Return the parts of c x^i y^j, if the tree spells that in the plain way."""
        match node:
            case Numeral():
                return node.value, (0, 0)
            case Name() | Symbol():
                return self._power_of_variable(node, 1)
            case Power(Name() | Symbol() as base, Numeral(exponent)) if exponent.q == 1 and exponent >= 0:
                return self._power_of_variable(base, int(exponent.p))
            case Negative():
                factor = fmpq(-1)
            case Product((Numeral() as first, _)):
                factor = first.value
            case _:
                return None
        inner = self._monomial(node.parts[-1])
        return None if inner is None else (factor * inner[0], inner[1])

    def _power_of_variable(self, node: Name | Symbol, exponent: int) -> _Monomial | None:
        if isinstance(node, Name) and len(node.name) > 1:  # a constant such as pi
            return None
        is_length = self.variables.position(node, self.name) == 0
        return fmpq(1), (exponent, 0) if is_length else (0, exponent)


def _looks_like_a_z_transform(tree: Tree) -> bool:
    """Whether a function has z to a negative power, or has z only in divisors such as z^2 and 3z."""
    z = Name("z"), Symbol("z")
    in_divisors = 0
    for node in tree.walk():
        if isinstance(node, Power) and node.base in z and level(node.exponent) == Level.SIGNED:
            return True
        if isinstance(node, Inverse):
            factors = node.operand.parts if isinstance(node.operand, Product) else node.parts
            in_divisors += sum(f in z or isinstance(f, Power) and f.base in z for f in factors)
    return in_divisors == sum(node in z for node in tree.walk()) > 0


def in_one_variable(name: str, letter: str | None = None) -> Evaluator[UnivariateFraction]:
    """Return an evaluator for functions of that letter, or of the first that it meets."""
    return Evaluator(name, UnivariateFraction, Variables(1, [letter] if letter else []))
