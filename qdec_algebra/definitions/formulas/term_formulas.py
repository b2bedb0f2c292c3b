"""A formula for a(n), built up by the operations that keep a sequence C-finite."""

from collections.abc import Callable
from typing import assert_never

from flint import fmpq, fmpz_poly

from ...arithmetic.polynomials import reverse
from ...arithmetic.roots.number_fields import Algebraic, Scalar, Tower
from ...errors import InputError
from ...notation.trees import (
    CONSTANTS,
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
    RealRoot,
    SequenceTerm,
    Sum,
    Symbol,
    Tree,
    node_name,
)
from ...reals.folding import rational_power
from ..expressions import in_one_variable
from ..linear_forms import NotLinear, linear_parts
from ..refusals import ambiguous_bracket, refusal
from . import abs_and_gcd, closure, finite_sums
from .abs_and_gcd import SteadySigns
from .closure import CFiniteSequence, rational_value, scaled, whole_value
from .named_sequences import NAMED_SEQUENCES
from .root_sums import over_roots

_REMEDY = "only a formula with a rational generating function can be read"


class TermFormula:
    """Reads trees in one letter, or in none, and in some ``known`` sequences.

    ``name`` stands for the trees in messages. They must have a value at each index from ``first`` on.
    """

    def __init__(
        self,
        name: str,
        letter: str | None = None,
        tower: Tower | None = None,
        known: Callable[[str], CFiniteSequence] | None = None,
        first: int = 0,
        steady_signs: SteadySigns | None = None,
    ) -> None:
        self._steady_signs = steady_signs
        self.first = first
        self.name = name
        self.letter = letter
        self._tower = tower or Tower()
        self._known = known

    def in_letter(self, letter: str, first: int) -> "TermFormula":
        """Return a reader for another letter, whose algebraic numbers combine with those of this one."""
        return TermFormula(self.name, letter, self._tower, self._known, first, self._steady_signs)

    def refusal(self, node: Tree, cause: str, remedy: str = _REMEDY) -> InputError:
        """Return the error for a part of the tree."""
        return refusal(self.name, node, cause, remedy)

    def number(self, node: Tree) -> fmpq:
        """Return the value of a tree that must be a fraction."""
        if isinstance(node, Numeral):
            return node.value
        value = self.sequence(node).constant()
        if value is None:
            raise self.refusal(node, f"something that depends on {self.letter}", "put a number there")
        if isinstance(value, Algebraic):
            raise self.refusal(node, "a root that is not rational", "put a fraction there")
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
            case Name():
                return self._name(node)
            case Sum():
                return closure.total([self.sequence(part) for part in node.parts])
            case Product():
                return closure.product([self.sequence(part) for part in node.parts])
            case Negative():
                return scaled(self.sequence(node.operand), fmpq(-1))
            case Inverse():
                return self._inverse(node.operand, node)
            case Power():
                return self._power(node)
            case IntegerCall():
                return self._integer_call(node)
            case Iterated() if node.name == OVER_ROOTS:
                return over_roots(node, self.letter, self.name)
            case SequenceTerm() if self._known:
                return self._at_index(self._known(node.name), node.index)
            case Iterated():
                return finite_sums.summed(node, self)
            case Call() if node.name in ("cos", "sin"):
                return self._wave(node)
            case Call() | SequenceTerm() | ArrayTerm() | Symbol() | RealRoot():
                raise self.refusal(node, f"{node_name(node)}, which cannot stand in a rational sequence,")
            case _:
                assert_never(node)

    def _name(self, node: Name) -> CFiniteSequence:
        if node.name == self.letter:
            return closure.quasi_polynomial(fmpq, 1, 1)
        if node.name in IMAGINARY_UNITS:
            return closure.constant(self._tower.root(fmpq(-1), 2))
        if node.name == "golden_ratio":
            return closure.constant((self._tower.root(fmpq(5), 2) + 1) * fmpq(1, 2))
        if node.name in CONSTANTS and node.name != "e":
            raise self.refusal(node, f"{node_name(node)}, which cannot stand in a rational sequence,")
        remedy = "give it one, or give BivariateGF a linear recurrence in which it is a parameter"
        raise self.refusal(node, f"the letter {node_name(node)}, which has no value,", remedy)

    def _integer_call(self, node: IntegerCall) -> CFiniteSequence:
        if node.name == MUST_BE_WHOLE:
            return self._whole(node)
        match node.name:
            case "floor":
                return self._floor(node, self.sequence(node.parts[0]))
            case "ceiling":
                return scaled(self._floor(node, self.sequence(Negative(node.parts[0]))), fmpq(-1))
            case "round":
                return self._nearest(node)
            case "abs":
                return abs_and_gcd.absolute_value(
                    self.sequence(node.parts[0]), node, self, self._steady_signs
                )
            case "mod":
                return self._remainder(node)
            case "gcd":
                return abs_and_gcd.common_divisor(node, self, self._steady_signs)
            case "lcm":
                return abs_and_gcd.common_multiple(node, self, self._steady_signs)
            case "binomial":
                return self._binomial(node)
            case name if name in NAMED_SEQUENCES:
                return self._named_sequence(node)
            case "coefficient":
                return self._coefficient(node)
            case "entry":
                return self._entry(node)
        raise NotImplementedError(node.name)

    def _at_index(self, sequence: CFiniteSequence, node: Tree) -> CFiniteSequence:
        index = self.rising_index(node)
        if index.constant() is not None:
            return closure.constant(sequence.value(whole_value(index, 0)))
        return closure.composed(sequence, index)

    def _entry(self, node: IntegerCall) -> CFiniteSequence:
        index = self.sequence(node.parts[0])
        entries = list(map(self.number, node.parts[1:]))
        if not index.is_integral():
            raise self.refusal(node, "an index of a list that is not an integer", "give one such as n mod 3")
        return index._replace(value=lambda n: entries[whole_value(index, n)])

    # Quotients and powers

    def _inverse(self, node: Tree, division: Tree) -> CFiniteSequence:
        if isinstance(node, Product):
            return closure.product([self._inverse(part, division) for part in node.parts])
        if isinstance(node, Negative):
            return scaled(self._inverse(node.operand, division), fmpq(-1))
        if isinstance(node, Inverse):
            self._require_nonzero(node.operand, node)
            return self.sequence(node.operand)
        if isinstance(node, Power):
            exponent = self.sequence(node.exponent).constant()
            if not (isinstance(exponent, fmpq) and exponent >= 0):
                self._require_nonzero(node.base, node)
            return self._power(node.with_parts((node.base, Negative(node.exponent))))
        divisor = self.sequence(node)
        if divisor.shape is None or divisor.shape.degree and divisor.constant() is None:
            raise self.refusal(division, f"a division by something that depends on {self.letter}")
        if 0 in divisor.samples():
            raise self.refusal(division, "a division by zero", "give a non-zero denominator")
        return closure.quasi_polynomial(lambda n: 1 / divisor.value(n), divisor.shape.period, 0)

    def _require_nonzero(self, divisor: Tree, division: Tree) -> None:
        """Refuse a divisor that is 0 somewhere, even though the quotient is inverted again."""
        if isinstance(divisor, Product | Negative | Inverse | Power):
            for part in divisor.parts[:1] if isinstance(divisor, Power) else divisor.parts:
                self._require_nonzero(part, division)
            return
        sequence = self.sequence(divisor)
        if isinstance(sequence.constant(), Algebraic):
            return
        if sequence.common_denominator() is None:
            raise self.refusal(division, f"a division by something that depends on {self.letter}")
        zero = closure.first_zero(sequence, self.first)
        if zero is not None:
            cause = f"a division by zero, so that it is undefined at {self.letter or 'n'} = {zero},"
            raise self.refusal(division, cause, "give a non-zero denominator, or a range of the index")

    def _power(self, node: Power) -> CFiniteSequence:
        base, exponent = map(self.sequence, node.parts)
        fixed_base, fixed_exponent = base.constant(), exponent.constant()
        root = exponent.common_denominator()
        if root is None:
            raise self.refusal(node, "a power whose exponent is not a polynomial with rational coefficients")
        if fixed_base is not None:
            # Writers disagree on whether (-8)^(1/3) is real.
            if root > 2 and not _is_positive(fixed_base) and fixed_base != 0:
                raise self.refusal(
                    node, "a higher root of a number that is not positive", "take the sign out"
                )
            return self._exponential(node, fixed_base, exponent)
        if not isinstance(fixed_exponent, fmpq):
            raise self.refusal(node, f"a power whose base and exponent both depend on {self.letter}")
        if root > 1:
            raise self.refusal(node, f"a root of something that depends on {self.letter}")
        if fixed_exponent < 0:
            base = self._inverse(node.base, node)
        return closure.raised(base, abs(int(fixed_exponent.p)))

    def _number_power(self, node: Tree, base: Scalar, exponent: fmpq) -> Scalar:
        if base == 0 and exponent < 0:
            raise self.refusal(
                node, "a division by zero", "give a non-zero denominator, or a range of the index"
            )
        if isinstance(base, fmpq) and (value := rational_power(base, exponent, self.name)) is not None:
            return value
        return self._tower.root(base, int(exponent.q)) ** int(exponent.p)

    def _exponential(self, node: Tree, base: Scalar, exponent: CFiniteSequence) -> CFiniteSequence:
        """Return the principal value of a number to the power of a rational quasi-polynomial."""
        scale = exponent.common_denominator()
        assert exponent.shape is not None and scale is not None
        root = self._number_power(node, base, fmpq(1, scale))
        whole = scaled(exponent, fmpq(scale))

        def value(n: int) -> Scalar:
            power = rational_value(whole, n)
            return self._number_power(node, root, fmpq(power.p % (2 * scale)) if base == -1 else power)

        if exponent.constant() is not None:
            return closure.constant(value(0))
        if base in (1, -1):
            turns = closure.fractional_part(scaled(exponent, fmpq(1, 2)))
            assert turns is not None
            return turns._replace(value=value)
        if exponent.shape.degree > 1:
            raise self.refusal(node, f"a power whose exponent is not linear in {self.letter}")
        if base != 0:
            return closure.subsequence(
                value, whole, lambda step: _geometric(self._number_power(node, root, fmpq(step)))
            )
        slope = min(closure.slopes(exponent))
        if exponent.shape.period > 1 or slope < 0:
            raise self.refusal(node, "a power of 0 whose exponent does not rise")
        zero_from = int((-rational_value(exponent, 0) / slope).floor()) + 1
        return CFiniteSequence(value, fmpz_poly([1]), None, max(0, zero_from))

    def _wave(self, node: Call) -> CFiniteSequence:
        """Return a cosine or a sine from exp(i t), where t is a sum of multiples of pi and of arccosines."""
        forward, backward = [], []
        try:
            parts = list(linear_parts(node.operand, _is_angle))
        except NotLinear:
            parts = [(None, node.operand)]
        for angle, coefficient in parts:
            multiple = self.sequence(coefficient)
            if angle is None and multiple.constant() == 0:
                angle = Name("pi")
            if angle is None or multiple.common_denominator() is None:
                raise self.refusal(
                    node, f"{node_name(node)} of something that is not a rational multiple of pi"
                )
            forward.append(self._exponential(node, self._unit(angle), multiple))
            backward.append(self._exponential(node, self._unit(angle), scaled(multiple, fmpq(-1))))
        sign = fmpq(1 if node.name == "cos" else -1)
        twice = closure.total([closure.product(forward), scaled(closure.product(backward), sign)])
        unit = fmpq(1) if node.name == "cos" else self._tower.root(fmpq(-1), 2)
        factor = (1 / unit) * fmpq(1, 2)
        return twice._replace(value=lambda n: twice.value(n) * factor)

    def _unit(self, angle: Tree) -> Scalar:
        """Return exp(i angle), for pi or an arccosine."""
        if not isinstance(angle, Call):
            return fmpq(-1)
        cosine = self.number(angle.operand)
        if abs(cosine) >= 1:
            raise self.refusal(angle, f"the arccosine of {cosine}", "give a fraction between -1 and 1")
        return self._tower.root(cosine * cosine - 1, 2) + cosine

    # Integer functions

    def _fractional_part(self, node: IntegerCall, inner: CFiniteSequence) -> CFiniteSequence:
        part = closure.fractional_part(inner)
        if part is None:
            raise self.refusal(node, f"{node.name} of terms that have no common denominator")
        return part

    def _floor(self, node: IntegerCall, inner: CFiniteSequence) -> CFiniteSequence:
        return closure.difference(inner, self._fractional_part(node, inner))

    def _nearest(self, node: IntegerCall) -> CFiniteSequence:
        inner = self.sequence(node.parts[0])
        if fmpq(1, 2) in closure.all_values(self._fractional_part(node, inner), self.first):
            cause = "a rounding that meets ties, on which systems disagree,"
            raise self.refusal(node, cause, "write floor(... + 1/2) to round them up")
        return self._floor(node, closure.total([inner, closure.constant(fmpq(1, 2))]))

    def _remainder(self, node: IntegerCall) -> CFiniteSequence:
        inner = self.sequence(node.parts[0])
        modulus = self.number(node.parts[1])
        if modulus <= 0:
            raise self.refusal(node, f"the modulus {modulus}", "give a positive one")
        return scaled(self._fractional_part(node, scaled(inner, 1 / modulus)), modulus)

    def _whole(self, node: IntegerCall) -> CFiniteSequence:
        inner = self.sequence(node.parts[0])
        part = closure.fractional_part(inner)
        if part is None or any(closure.all_values(part, self.first)):
            raise ambiguous_bracket(self.name, node)
        return inner

    def _named_sequence(self, node: IntegerCall) -> CFiniteSequence:
        index = self.sequence(node.parts[0])
        if not closure.is_linear(index):
            raise self.refusal(
                node, f"{node.name} of something that is not an integer, linear in {self.letter},"
            )
        named = NAMED_SEQUENCES[node.name](*map(self.number, node.parts[1:]))

        def value(n: int) -> fmpq:
            return named.term(whole_value(index, n))

        if index.constant() is not None:
            return closure.constant(value(0))
        return closure.subsequence(value, index, named.stepped)

    def rising_index(self, node: Tree) -> CFiniteSequence:
        """Return an index that is an integer, and rises linearly on each residue."""
        index = self.sequence(node)
        if not closure.is_linear(index) or min(closure.slopes(index)) < 0:
            cause = f"an index that is not an integer which rises linearly with {self.letter}"
            raise self.refusal(node, cause, f"give one such as 2{self.letter}+1")
        return index

    def _coefficient(self, node: IntegerCall) -> CFiniteSequence:
        function, variable, index = node.parts
        assert isinstance(variable, Name)
        series = closure.of_fraction(in_one_variable(self.name, variable.name).series(function).pair)
        return self._at_index(series, index)

    def _binomial(self, node: Tree) -> CFiniteSequence:
        top, bottom = map(self.sequence, node.parts)
        k = bottom.constant()
        is_mirrored = k is None
        if is_mirrored:
            k = closure.difference(top, bottom).constant()
        if not isinstance(k, fmpq) or k.q != 1:
            raise self.refusal(
                node, "a binomial whose lower index is neither an integer nor the upper less one"
            )
        if is_mirrored and not (
            bottom.is_integral() and bottom.shape == (1, 1) and min(closure.slopes(bottom)) > 0
        ):
            raise self.refusal(
                node, f"a binomial whose lower index does not rise linearly with {self.letter}"
            )

        def value(n: int) -> Scalar:
            upper, lower = top.value(n), bottom.value(n)
            if _is_natural(upper) or _is_natural(lower) and k >= 0:
                return _choose(upper, int(k.p))
            if _is_natural(lower):
                return _choose(upper, whole_value(bottom, n))
            remedy = "start the range of the index later"
            raise self.refusal(node, "a binomial of two negative numbers, on which systems disagree,", remedy)

        if k >= 0:
            closure.require_order(int(k.p))
            # A polynomial of degree k in the upper index: it has the poles of every power up to k.
            every_power = closure.raised(closure.total([top, closure.constant(fmpq(1))]), int(k.p))
            return every_power._replace(value=value)
        # It is 0 once the upper index is not negative.
        zero_from = closure.never_negative_from(top) if closure.is_linear(top) else None
        if zero_from is None:
            cause = "a binomial with a negative lower index, and an upper one that may stay negative,"
            raise self.refusal(node, cause, "leave it out, as systems disagree on it")
        if zero_from == 0:
            return closure.constant(fmpq(0))._replace(value=value)
        return CFiniteSequence(value, fmpz_poly([1]), None, zero_from)


def _is_angle(node: Tree) -> bool:
    return node == Name("pi") or isinstance(node, Call) and node.name == "acos"


def _is_positive(value: Scalar) -> bool:
    return isinstance(value, fmpq) and value > 0


def _is_natural(value: Scalar) -> bool:
    return value == 0 or _is_positive(value)


def _geometric(ratio: Scalar) -> fmpz_poly:
    """Return the rational denominator of the powers of a number."""
    return fmpz_poly([ratio.q, -ratio.p]) if isinstance(ratio, fmpq) else reverse(ratio.minimal_polynomial())


def _choose(upper: Scalar, k: int) -> Scalar:
    closure.require_order(k)
    result: Scalar = fmpq(int(k >= 0))
    for j in range(k):
        result = result * (upper - j) * fmpq(1, j + 1)
    return result
