"""The value of a tree at one index, straight from the definitions.

It shares nothing with the closure operations or the solver, so it can tell when they have misread a text.
A value is an exact fraction, or else a complex ball.
"""

import math
from collections.abc import Callable, Mapping
from typing import TypeAlias

from flint import acb, arb, fmpq, fmpq_poly

from ..arithmetic.balls import flint_settings
from ..notation.trees import (
    IMAGINARY_UNITS,
    MUST_BE_WHOLE,
    OVER_ROOTS,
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
    SequenceTerm,
    Sum,
    Symbol,
    Tree,
)

Value: TypeAlias = fmpq | acb
Letters: TypeAlias = Mapping[str, Value]

_PRECISION = 256
# One value may take this many steps, and hold numbers of this many bits.
_MOST_STEPS = 50_000
_MOST_BITS = 1 << 18
_BITS_IN_A_STEP = 512
_MOST_ROOTS = 30


class Inconclusive(Exception):
    """The value costs too much, or a ball does not decide it."""


class Witness:
    """Evaluates trees. ``term(name, index)`` gives the terms of sequences, and ``entry`` those of an array.

    A tree without a value raises ``ZeroDivisionError``.

    >>> from qdec_algebra.notation.reading.parser import parse
    >>> Witness().value(parse("Sum_{k=0..n} binomial(n, k)^2"), {"n": fmpq(3)})
    20
    """

    def __init__(
        self,
        term: Callable[[str, int], Value] | None = None,
        entry: Callable[[int, int], Value] | None = None,
    ) -> None:
        self._term = term
        self._entry = entry
        self._steps = 0
        self._depth = 0

    def value(self, tree: Tree, letters: Letters) -> Value:
        """Return the value, where the free letters have these values."""
        if self._depth == 0:  # a term may itself call this, for a definition
            self._steps = 0
        self._depth += 1
        try:
            with flint_settings(prec=_PRECISION):
                return self._value(tree, letters)
        finally:
            self._depth -= 1

    def with_parameters(self, letters: Letters, parameters: Mapping[str, Tree]) -> dict[str, Value]:
        """Return the values of some letters, and of parameters that may depend on them."""
        values = dict(letters)
        for letter, tree in parameters.items():
            values[letter] = self.value(tree, values)
        return values

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > _MOST_STEPS:
            raise Inconclusive

    def _spend_on(self, operands: list[Value]) -> None:
        bits = 0
        for value in operands:
            if isinstance(value, fmpq):
                bits += value.height_bits()
        if bits >= _BITS_IN_A_STEP:
            self._spend(bits // _BITS_IN_A_STEP)

    def _value(self, node: Tree, letters: Letters) -> Value:
        self._spend(1)
        match node:
            case Numeral():
                return node.value
            case Name() | Symbol():
                return letters[node.name] if node.name in letters else _constant(node.name)
            case Iterated():
                return self._iterated(node, letters)
            case IntegerCall((function, Name() as variable, index), "coefficient"):
                return self._coefficient(function, variable.name, whole(self._value(index, letters)), letters)
        values = [self._value(part, letters) for part in node.parts]
        self._spend_on(values)
        match node:
            case Sum():
                return sum(values, fmpq(0))
            case Product():
                return math.prod(values, start=fmpq(1))
            case Negative():
                return -values[0]
            case Inverse():
                return 1 / values[0]
            case Power():
                power = _power(values[0], values[1])
                self._spend_on([power])
                return power
            case Call():
                return acb(getattr(acb(values[0]), node.name)())
            case IntegerCall():
                return self._integer_call(node, values)
            case SequenceTerm() if self._term is not None:
                return self._term(node.name, whole(values[0]))
            case ArrayTerm() if self._entry is not None:
                return self._entry(*map(whole, values))
        raise Inconclusive

    def _integer_call(self, node: IntegerCall, values: list[Value]) -> Value:
        x = values[0]
        if node.name == MUST_BE_WHOLE:
            return x
        match node.name:
            case "floor":
                return _floor(x)
            case "ceiling":
                return -_floor(-x)
            case "round":
                return _floor(x + fmpq(1, 2))
            case "mod":
                return x - values[1] * _floor(x / values[1])
            case "abs":
                return abs(x) if isinstance(x, fmpq) else acb(abs(x))
            case "gcd":
                return fmpq(math.gcd(*map(whole, values)))
            case "lcm":
                return fmpq(math.lcm(*map(whole, values)))
            case "entry":
                return values[1 + whole(x)]
            case "binomial":
                return self._binomial(x, whole(values[1]))
            case "fibonacci":
                return self._recurring(fmpq(0), fmpq(1), whole(x))
            case "lucas":
                return self._recurring(fmpq(2), fmpq(1), whole(x))
            case "pell":
                return self._recurring(fmpq(0), fmpq(1), whole(x), a=2)
            case "jacobsthal":
                return self._recurring(fmpq(0), fmpq(1), whole(x), b=2)
            case "chebyshevt" | "chebyshevu":
                c = _exact(values[1])
                return self._recurring(
                    fmpq(1), c if node.name == "chebyshevt" else 2 * c, whole(x), 2 * c, -1
                )
        raise NotImplementedError(node.name)

    def _binomial(self, upper: Value, lower: int) -> Value:
        if lower < 0:
            return fmpq(0)
        self._spend(lower)
        return math.prod(((upper - j) / (j + 1) for j in range(lower)), start=fmpq(1))

    def _recurring(self, term: fmpq, following: fmpq, index: int, a: fmpq | int = 1, b: int = 1) -> fmpq:
        """Return a term of u(n+2) = a u(n+1) + b u(n), from u(0) and u(1)."""
        self._spend(abs(index) * fmpq(a).height_bits())
        for _ in range(index):
            term, following = following, a * following + b * term
        for _ in range(-index):
            term, following = (following - a * term) / b, term
        return term

    def _iterated(self, node: Iterated, letters: Letters) -> Value:
        k = node.letter.name
        points: list[Value]
        if node.name == OVER_ROOTS:
            equation, _ = self._quotient(Sum((node.low, Negative(node.high))), k, letters)
            if equation.degree() > _MOST_ROOTS:
                raise Inconclusive
            points = [root for root, _ in equation.numer().complex_roots()]  # type: ignore[misc, has-type]
        else:
            low, high = whole(self._value(node.low, letters)), whole(self._value(node.high, letters))
            self._spend(max(high - low, 0))
            points = list(map(fmpq, range(low, high + 1)))
        values = [self._value(node.body, {**letters, k: point}) for point in points]
        self._spend_on(values)
        return math.prod(values, start=fmpq(1)) if node.name == "product" else sum(values, fmpq(0))

    def _coefficient(self, function: Tree, x: str, index: int, letters: Letters) -> fmpq:
        """Divide the two polynomials term by term."""
        numerator, denominator = self._quotient(function, x, letters)
        common = numerator.gcd(denominator)
        numerator, denominator = numerator // common, denominator // common
        terms: list[fmpq] = []
        for n in range(index + 1):
            self._spend(n + 1)
            known = sum((denominator[n - k] * terms[k] for k in range(n)), fmpq(0))
            terms.append((numerator[n] - known) / denominator[0])
        return terms[index] if index >= 0 else fmpq(0)

    def _quotient(self, node: Tree, x: str, letters: Letters) -> tuple[fmpq_poly, fmpq_poly]:
        """Return a rational function of x as two polynomials."""
        one = fmpq_poly([1])
        if node == Name(x):
            return fmpq_poly([0, 1]), one
        if x not in node.letters():
            return one * _exact(self._value(node, letters)), one
        if isinstance(node, Iterated) or x in node.parts[-1].letters() and isinstance(node, Power):
            raise Inconclusive
        top, bottom = self._quotient(node.parts[0], x, letters)
        if isinstance(node, Power):
            k = whole(self._value(node.exponent, letters))
            self._spend(abs(k) * (top.length() + bottom.length()))
            return (top**k, bottom**k) if k >= 0 else (bottom**-k, top**-k)
        for part in node.parts[1:]:
            p, q = self._quotient(part, x, letters)
            top = top * q + p * bottom if isinstance(node, Sum) else top * p
            bottom *= q
        if isinstance(node, Negative):
            return -top, bottom
        return (bottom, top) if isinstance(node, Inverse) else (top, bottom)


def _constant(name: str) -> acb:
    if name in IMAGINARY_UNITS:
        return acb(0, 1)
    if name == "pi":
        return acb.pi()
    if name == "e":
        return acb(1).exp()
    if name == "golden_ratio":
        return acb((1 + arb(5).sqrt()) / 2)
    raise Inconclusive


def _power(base: Value, exponent: Value) -> Value:
    """Return the principal value."""
    if not (isinstance(base, fmpq) and isinstance(exponent, fmpq) and (exponent.q == 1 or base == 0)):
        return acb(base) ** acb(exponent)
    if base == 0 and exponent < 0:
        raise ZeroDivisionError
    if base == 0:
        return fmpq(int(exponent == 0))
    if abs(base) == 1:
        return base ** int(exponent.p % 2)
    if abs(exponent.p) * base.height_bits() > _MOST_BITS:
        raise Inconclusive
    return base ** int(exponent.p)


def _floor(value: Value) -> fmpq:
    floor = value.floor() if isinstance(value, fmpq) else value.real.floor().unique_fmpz()
    if floor is None:
        raise Inconclusive
    return fmpq(floor)


def _exact(value: Value) -> fmpq:
    if not isinstance(value, fmpq):
        raise Inconclusive
    return value


def whole(value: Value) -> int:
    """Return a value that must be an integer."""
    if _exact(value).q != 1:
        raise Inconclusive
    return int(_exact(value).p)


def sign_of(value: Value) -> int | None:
    """Return the sign of a real value, or None for a ball that holds 0."""
    if isinstance(value, fmpq):
        return (value > 0) - (value < 0)
    if not value.is_finite() or value.contains(0):
        return None
    return -1 if value.real < 0 else 1
