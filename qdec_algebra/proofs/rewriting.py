"""Relations that say the same as a given one, in a form whose difference is C-finite."""

from collections import Counter
from collections.abc import Callable, Mapping
from typing import NamedTuple

from ..notation.reading.texts.claims import Claim
from ..notation.trees import IntegerCall, Inverse, Negative, Numeral, Power, Product, Sum, Tree, number

_REVERSED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}


def without_outer_bars(claim: Claim) -> list[Claim]:
    """Return |a| < b as a < b and -a < b, so that the sign of a need not be known."""
    match claim:
        case Claim(IntegerCall((inside,), "abs"), "<" | "<="):
            halves = [claim._replace(left=inside), claim._replace(left=Negative(inside))]
        case Claim(_, ">" | ">=", IntegerCall((inside,), "abs")):
            halves = [claim._replace(right=inside), claim._replace(right=Negative(inside))]
        case _:
            return [claim]
    return [part for half in halves for part in without_outer_bars(half)]


class _Fraction(NamedTuple):
    """A formula over a product of powers."""

    numerator: Tree
    divisors: Counter[Tree]


class Quotients:
    """The two sides of a claim as fractions. ``can_divide`` says which divisors may stay in a formula."""

    def __init__(self, claim: Claim, can_divide: Callable[[Tree], bool]) -> None:
        self._claim = claim
        self._can_divide = can_divide
        #: Every formula that must not be 0, the innermost first.
        self.divisors: list[Tree] = []
        self._sides = self._fraction(claim.left), self._fraction(claim.right)

    def cleared(self, signs: Mapping[Tree, int]) -> Claim:
        """Return the claim times its common denominator. A divisor that changes its sign has the sign 0."""
        relation = self._claim.relation
        common = self._sides[0].divisors | self._sides[1].divisors
        for divisor, exponent in common.items():
            if exponent % 2 and relation in _REVERSED:
                if signs[divisor] < 0:
                    relation = _REVERSED[relation]
                elif signs[divisor] == 0:
                    common[divisor] += 1
        left, right = (_times(side.numerator, common - side.divisors) for side in self._sides)
        return self._claim._replace(left=left, relation=relation, right=right)

    def _fraction(self, tree: Tree) -> _Fraction:
        match tree:
            case Inverse():
                return self._inverse(tree.operand) or _Fraction(tree, Counter())
            case Power(base, Negative(Numeral() as exponent)) if exponent.value.q == 1:
                inverse = self._inverse(base)
                return _raised(inverse, exponent) if inverse else _Fraction(tree, Counter())
            case Power(base, Numeral() as exponent) if exponent.value.q == 1 and exponent.value >= 0:
                return _raised(self._fraction(base), exponent)
            case IntegerCall((inside,), "abs"):
                numerator, divisors = self._fraction(inside)
                sizes = {tree.with_parts([divisor]): k for divisor, k in divisors.items()}
                self.divisors += sizes
                return _Fraction(tree.with_parts([numerator]), Counter(sizes))
            case Sum():
                parts = list(map(self._fraction, tree.parts))
                common: Counter[Tree] = Counter()
                for part in parts:
                    common |= part.divisors
                summands = [_times(part.numerator, common - part.divisors) for part in parts]
                return _Fraction(tree.with_parts(summands), common)
            case Product() | Negative():
                parts = list(map(self._fraction, tree.parts))
                factors = [part.numerator for part in parts]
                divisors = sum((part.divisors for part in parts), Counter())
                if divisors and isinstance(tree, Product):
                    return _Fraction(_product(factors), divisors)
                return _Fraction(tree.with_parts(factors), divisors)
        return _Fraction(tree, Counter())

    def _inverse(self, tree: Tree) -> _Fraction | None:
        if self._can_divide(tree):
            return None
        numerator, divisors = self._fraction(tree)
        self.divisors.append(numerator)
        return _Fraction(_times(number(1), divisors), Counter([numerator]))


def _raised(base: _Fraction, exponent: Numeral) -> _Fraction:
    divisors = Counter({divisor: k * int(exponent.value.p) for divisor, k in base.divisors.items()})
    return _Fraction(Power(base.numerator, exponent), +divisors)


def _times(tree: Tree, powers: Counter[Tree]) -> Tree:
    if not powers or tree == number(0):
        return tree
    if isinstance(tree, Negative):
        return Negative(_times(tree.operand, powers))
    factors = [base if k == 1 else Power(base, number(k)) for base, k in powers.items()]
    return _product([tree, *factors])


def _product(factors: list[Tree]) -> Tree:
    flat = [
        part for factor in factors for part in (factor.parts if isinstance(factor, Product) else [factor])
    ]
    kept = [factor for factor in flat if factor != number(1)] or [number(1)]
    return kept[0] if len(kept) == 1 else Product(tuple(kept))
