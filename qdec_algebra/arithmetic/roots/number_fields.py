"""Exact arithmetic with algebraic numbers, in a number field that grows as roots are taken."""

from collections.abc import Callable
from itertools import count

from flint import acb, acb_poly, fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_poly

from ... import limits
from ...errors import UndecidedError
from ..balls import flint_settings
from ..polynomials import roots_of
from ..precision import precisions


class _Field:
    """The field Q(t), where t is the root of ``modulus`` that ``generator`` encloses.

    ``embedding`` writes the generator of ``parent`` as a polynomial in t.
    """

    def __init__(
        self, modulus: fmpq_poly, generator: Callable[[], acb], parent: "_Field | None", embedding: fmpq_poly
    ) -> None:
        self.modulus = modulus
        self.generator = generator
        self.parent = parent
        self.embedding = embedding
        self.depth: int = parent.depth + 1 if parent else 0

    def element(self, poly: fmpq_poly) -> "Scalar":
        """Return the value of a polynomial at t: a fraction wherever it is one."""
        reduced = poly % self.modulus
        return reduced[0] if reduced.degree() < 1 else Algebraic(self, reduced)

    def coordinates(self, value: "Scalar | int") -> fmpq_poly:
        """Return a number of this field, or of one before it, as a polynomial in t."""
        if not isinstance(value, Algebraic):
            return fmpq_poly([value])
        if value.field is self:
            return value.poly
        assert self.parent is not None, "the numbers come from different towers"
        result = fmpq_poly([])
        for coefficient in reversed(self.parent.coordinates(value).coeffs()):
            result = (result * self.embedding + coefficient) % self.modulus
        return result


class Algebraic:
    """An irrational number in a number field."""

    def __init__(self, field: _Field, poly: fmpq_poly) -> None:
        self.field = field
        self.poly = poly

    def _shared(self, other: "Scalar | int") -> tuple[_Field, fmpq_poly, fmpq_poly]:
        field = self.field
        if isinstance(other, Algebraic) and other.field.depth > field.depth:
            field = other.field
        return field, field.coordinates(self), field.coordinates(other)

    def __add__(self, other: "Scalar | int") -> "Scalar":
        field, a, b = self._shared(other)
        return field.element(a + b)

    __radd__ = __add__

    def __sub__(self, other: "Scalar | int") -> "Scalar":
        return self + other * -1

    def __mul__(self, other: "Scalar | int") -> "Scalar":
        field, a, b = self._shared(other)
        return field.element(a * b)

    __rmul__ = __mul__

    def __rtruediv__(self, other: int) -> "Scalar":
        _, inverse, _ = self.poly.xgcd(self.field.modulus)
        return self.field.element(inverse * other)

    def __pow__(self, exponent: int) -> "Scalar":
        bits = abs(exponent) * self.poly.numer().height_bits()
        limits.require_at_most(bits, "REAL_BITS", "the number of bits in a power", "use a smaller one")
        base = 1 / self if exponent < 0 else self
        result: Scalar = fmpq(1)
        for bit in format(abs(exponent), "b"):
            result = result * result
            if bit == "1":
                result = result * base
        return result

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Algebraic) and self - other == 0

    def __repr__(self) -> str:
        with flint_settings(prec=128):
            return "about " + ball_of_scalar(self).str(8, radius=False)

    def minimal_polynomial(self) -> fmpz_poly:
        """Return it, from the matrix of multiplication by the number."""
        degree = self.field.modulus.degree()
        rows = [self.poly.left_shift(k) % self.field.modulus for k in range(degree)]
        return fmpq_mat([[row[j] for j in range(degree)] for row in rows]).minpoly().numer()


Scalar = fmpq | Algebraic


def ball_of_scalar(value: Scalar) -> acb:
    """Return an enclosure at the working precision."""
    if isinstance(value, fmpq):
        return acb(value)
    return acb_poly(value.poly)(value.field.generator())


def floor_of(value: Scalar) -> fmpz | None:
    """Return the floor, or None if the number is not real."""
    if isinstance(value, fmpq):
        return value.floor()
    minimal = value.minimal_polynomial()
    for bits in precisions(0, minimal.height_bits()):
        with flint_settings(prec=bits):
            ball = ball_of_scalar(value)
            candidates = [root for root in roots_of(minimal) if root.overlaps(ball)]
            if len(candidates) != 1:
                continue
            if not candidates[0].imag.is_zero():
                return None
            # The number is irrational, so a tight enough ball holds no integer.
            if (floor := ball.real.floor().unique_fmpz()) is not None:
                return floor
    raise UndecidedError(f"the floor of {value} cannot be proved; raise qdec_algebra.limits.DECISION_BITS")


class Tower:
    """A chain of fields over Q. Numbers that come from one tower can be added and multiplied."""

    def __init__(self) -> None:
        self._top = _Field(fmpq_poly([0, 1]), lambda: acb(0), None, fmpq_poly([]))
        self._roots: list[tuple[Scalar, int, Scalar]] = []

    def root(self, value: Scalar, degree: int) -> Scalar:
        """Return the principal root of a number that is not 0. That of -1 is exp(pi i / degree)."""
        if degree == 1:
            return value
        for known, known_degree, root in self._roots:
            if known_degree == degree and known == value:
                return root
        self._require_degree(degree)
        if value == -1:
            equation: list[Scalar] = list(fmpq_poly(fmpz_poly.cyclotomic(2 * degree)).coeffs())
        else:
            equation = [value * -1, *[fmpq(0)] * (degree - 1), fmpq(1)]
        root = self.adjoin(equation, lambda: ball_of_scalar(value).root(degree))
        self._roots.append((value, degree, root))
        return root

    def _require_degree(self, degree: int) -> None:
        what = "the degree of the algebraic numbers in the formula"
        limits.require_at_most(self._top.modulus.degree() * degree, "EXACT_DEGREE", what, "use simpler ones")

    def adjoin(self, equation: list[Scalar], enclosure: Callable[[], acb]) -> Scalar:
        """Return the root y in ``enclosure`` of a monic squarefree polynomial, and extend the field by it.

        For some c, t + cy generates the algebra that the equation defines over Q(t). Linear algebra writes t
        and y in its powers, and its own ball picks the factor of its polynomial that gives the field.
        """
        old = self._top
        monic = list(map(old.coordinates, equation[:-1]))
        self._require_degree(len(monic))
        size = old.modulus.degree() * len(monic)

        def flat(element: list[fmpq_poly]) -> list[fmpq]:
            return [poly[j] for poly in element for j in range(old.modulus.degree())]

        def times(element: list[fmpq_poly], t: int, y: int) -> list[fmpq_poly]:
            raised = [fmpq_poly([]), *element[:-1]]
            return [
                (t * poly.left_shift(1) + y * (lower - element[-1] * coefficient)) % old.modulus
                for poly, lower, coefficient in zip(element, raised, monic)
            ]

        one = [fmpq_poly([int(k == 0)]) for k in range(len(monic))]
        for c in count(1):
            powers = [one]
            for _ in range(size):
                powers.append(times(powers[-1], 1, c))
            basis = fmpq_mat([flat(power) for power in powers[:-1]]).transpose()
            if basis.det() != 0:
                break
        targets = fmpq_mat([flat(powers[-1]), flat(times(one, 1, 0)), flat(times(one, 0, 1))]).transpose()
        highest, t, y = map(fmpq_poly, basis.solve(targets).transpose().tolist())

        def generator() -> acb:
            return old.generator() + c * enclosure()

        modulus = _vanishing_factor(fmpq_poly([1]).left_shift(size) - highest, generator)
        self._top = _Field(modulus, generator, old, t % modulus)
        return self._top.element(y)


def _vanishing_factor(poly: fmpq_poly, root: Callable[[], acb]) -> fmpq_poly:
    factors = [factor for factor, _ in poly.numer().factor()[1]]
    for bits in precisions(0):
        with flint_settings(prec=bits):
            ball = root()
            vanishing = [factor for factor in factors if factor(ball).contains(0)]
        if len(vanishing) == 1:
            return fmpq_poly(vanishing[0])
    raise UndecidedError("a root in the formula lies on a branch cut; take i out of it, as in i*sqrt(2)")
