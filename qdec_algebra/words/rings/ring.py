"""What a formula is, and what it needs of a ring to be evaluated in."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, NamedTuple, Protocol, Self, TypeVar, cast

from ... import limits
from ...kernels.pending_terms import Terms
from ..slope import Slope

T = TypeVar("T")


class RingElement(Protocol):
    """A member of a ring: a rational function, a truncated series, a ball or a bound."""

    def __add__(self, other: Self | int, /) -> Self: ...
    def __radd__(self, other: int, /) -> Self: ...
    def __sub__(self, other: Self | int, /) -> Self: ...
    def __rsub__(self, other: int, /) -> Self: ...
    def __mul__(self, other: Self, /) -> Self: ...
    def __truediv__(self, other: Self, /) -> Self: ...
    def __rtruediv__(self, other: int, /) -> Self: ...
    def __pow__(self, exponent: int, /) -> Self: ...


Element = TypeVar("Element", bound=RingElement)


class Part(Protocol):
    """A series written once for every ring."""

    def __call__(self, ring: "Ring[Element]", /) -> Element: ...


class Limit(NamedTuple):
    """A size that must stay within the limit called ``name``."""

    name: str
    what: str
    size: Callable[[Slope], int]

    def allows(self, slope: Slope) -> bool:
        """Whether the size is within the limit."""
        return bool(self.size(slope) <= getattr(limits, self.name))

    def require(self, slope: Slope, remedy: str) -> None:
        """Raise :class:`LimitError` if it is not."""
        limits.require_at_most(self.size(slope), self.name, self.what, remedy)


class Density(NamedTuple):
    """The law ``a(n) ~ (q/(1+q))**exponent * n**power / factorial(power)`` of a slowly growing count."""

    exponent: int
    power: int


def _linear_degree(slope: Slope) -> int:
    return slope.size + 1


@dataclass(frozen=True, eq=False)
class Formula:
    """The series ``numerator`` / (product of ``denominators``), with all that is particular to it.

    The first denominator is positive up to the dominant pole, and no further. Inside a numerator or a
    denominator of a count, divide only by powers of 1 - x^k: the ball ring takes a positive divisor as
    proof of convergence.
    """

    numerator: Part
    denominators: tuple[Part, ...] = ()
    #: About the degree of the generating function at a rational slope.
    degree: Callable[[Slope], int] = _linear_degree
    #: A faster way to the first terms at a rational slope > 0, exact or modulo a number. It may decline.
    route: Callable[[Slope, int, int | None], Terms | None] | None = None
    #: About the work for each term at a rational slope, as a multiple of that for the words.
    effort: Callable[[Slope], int] = lambda slope: 7
    closed_form_limits: tuple[Limit, ...] = ()
    constant_limits: tuple[Limit, ...] = ()
    #: The count with the same growth rate and the simplest formula, if that is another.
    grows_like: str | None = None
    #: Where the growth rate is proved to rise strictly with q, the limit that it never reaches.
    growth_limit: int | None = None
    #: No term passes 2^(this * n), apart from a power of n.
    most_bits: float = 1.0
    #: A quick estimate of those bits where the pole would be slow to find, or else None.
    rough_bits: Callable[[Slope], float | None] | None = None
    #: The bytes that d digits of the constants take, over (d / z(1))^2, in the windows of the weights.
    bytes_per_square_digit: float = 0
    #: The law at an irrational q, where there are no denominators.
    density: Density | None = None
    depends_on_q: bool = True

    @property
    def order(self) -> int:
        """The order of the dominant pole."""
        return self.denominators.count(self.denominators[0])

    @property
    def dense_denominators(self) -> tuple[Part, ...]:
        """The denominators other than 1 - D, by which no short circuit divides."""
        return tuple(part for part in self.denominators if part is not one_minus_D)

    @property
    def cone_divisions(self) -> int:
        """How many of the denominators are 1 - D."""
        return len(self.denominators) - len(self.dense_denominators)

    def is_rational_at(self, slope: Slope) -> bool:
        """Whether the series is known to be a rational function."""
        return slope.value is not None or not self.depends_on_q

    def all_closed_form_limits(self) -> tuple[Limit, ...]:
        """Return the limit on the degree, and the formula's own."""
        return Limit(
            "CLOSED_FORM_DEGREE", "the degree of the generating function", self.degree
        ), *self.closed_form_limits

    def allows_closed_form(self, slope: Slope) -> bool:
        """Whether the rational function at a rational slope is within the limits."""
        return all(limit.allows(slope) for limit in self.all_closed_form_limits())


class Ring(ABC, Generic[Element]):
    """Somewhere to evaluate a formula."""

    def __init__(self, slope: Slope, x: Element) -> None:
        self.slope = slope
        self.x = x
        self._known: dict[object, object] = {}

    @abstractmethod
    def cones(self, first: int, lowered: int) -> Element:
        """Return the sum of cones for D from the term ``first`` (0 or 2) on, over x^``lowered``."""

    @abstractmethod
    def section(self, weights: Formula) -> Element:
        """Return the sum of g_b x^(b + z(b)) over b >= 1, where g is ``weights`` and has no negative term."""

    def positive(self, value: Element) -> Element:
        """Return ``value``. A ring of numbers checks here that it is positive, as convergence needs."""
        return value

    def once(self, function: Callable[[Self], T]) -> T:
        """Return ``function(self)``, which is computed only the first time."""
        if function not in self._known:
            self._known[function] = function(self)
        return cast(T, self._known[function])

    def value(self, formula: Formula) -> Element:
        """Return the series that a formula stands for."""
        if formula not in self._known:
            self._known[formula] = self._quotient(formula)
        return cast(Element, self._known[formula])

    def _quotient(self, formula: Formula) -> Element:
        result = self.once(formula.numerator)
        for denominator in formula.denominators:
            result = result / self.once(denominator)
        return result


def _prime_factors(r: Ring[Element]) -> Element:
    return r.cones(0, 0)


def D(r: Ring[Element]) -> Element:
    """The prime factors 0^a 1^b, with a >= z(b)."""
    return r.once(_prime_factors)


def one_minus_D(r: Ring[Element]) -> Element:
    """The denominator of the words."""
    return 1 - D(r)
