"""How the sign of a sequence ends, on each residue class of the index."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from itertools import islice
from typing import NamedTuple, TypeAlias

from flint import fmpq_poly, fmpz, fmpz_poly

from .. import limits
from ..algebra.rational import RationalGF, fraction_of, from_lowest_terms
from ..arithmetic.balls import bits_of, flint_settings
from ..arithmetic.growth import bits_at, growth_bits
from ..arithmetic.numbers import Number
from ..arithmetic.polynomials import multiply, power, weight_of
from ..arithmetic.quotients import PolyFraction, first_regular_index, lowest_terms
from ..arithmetic.roots.factoring import squarefree_part
from ..arithmetic.roots.partial_fractions import conjugates
from ..arithmetic.roots.power_sums import root_powers
from ..asymptotics.analytic import CertificateFailed
from ..asymptotics.expanding import certified_expansion
from ..asymptotics.expansion import Expansion, make_expansion
from ..asymptotics.leading_term import as_quotient
from ..asymptotics.poles import argument_order, leading_poles
from ..asymptotics.terms import is_alternating
from ..definitions.formulas import periods
from ..definitions.formulas.closure import CFiniteSequence
from ..definitions.formulas.operations import from_first_terms, shift
from ..errors import LimitError, UndecidedError
from ..kernels.quotient_terms import expand, quotient_terms, scaled_terms, term
from ..reals.rounding import BallOrRational, InsufficientPrecision, certify
from .estimates import Estimate, LowerBound, Rates
from .signs import Signs, sign_of

#: The digits at which a bound is tried, in turn.
DIGITS = (8, 20, 200)
# The exact terms of one proof cost about this many additions of a word. An addition has a fixed cost too.
_WORDS, _WORDS_PER_ADDITION = 3 * 10**8, 400
_SINGLE_TERM_BITS = 1 << 26
# Up to this degree, every pole stands in the estimate that checks long stretches.
_FEW_POLES = 60
_MANY_POLES = 150
# Up to this many distinct poles, all stand in a proof, whose bound then has no term for the rest.
_PRINTED_POLES = 4


@dataclass(frozen=True)
class Vanishing:
    """The terms are 0 from ``start`` on."""

    start: int


@dataclass(frozen=True)
class NotVanishing:
    """Infinitely many terms are not 0, since the series is no polynomial."""


@dataclass(frozen=True)
class Periodic:
    """From ``start`` on, the residues repeat with this ``period``, and have these ``signs``."""

    start: int
    period: int
    signs: frozenset[int]


@dataclass(frozen=True)
class Oscillating:
    """Both signs occur infinitely often: no dominant pole is positive, or a single wave outweighs it."""

    has_positive_pole: bool


@dataclass(frozen=True)
class Undecided:
    """Why the end is not known, and a sign that is still known to occur infinitely often."""

    reason: str
    recurring_sign: int | None = None


Ending: TypeAlias = Vanishing | NotVanishing | Periodic | LowerBound | Oscillating | Undecided


class ResidueClass(NamedTuple):
    """The terms of index ``modulus`` * m + ``residue``, as a sequence in m."""

    modulus: int
    residue: int
    ending: Ending
    signs: Signs

    def whole_index(self, m: int) -> int:
        """Return the index in the whole sequence."""
        return self.modulus * m + self.residue


def lower_bound(estimate: Callable[[int], Estimate], height: int = 0) -> LowerBound | None:
    """Return the bound by which one term wins, if an estimate to some digits shows it.

    Poles may agree in about as many bits as the coefficients have, which is ``height``.
    """
    further = [height] if height > DIGITS[-1] else []
    for digits in (*DIGITS, *further):
        with flint_settings(prec=bits_of(digits) + 64), suppress(InsufficientPrecision):
            if bound := estimate(digits).lower_bound():
                return bound
    return None


def _has_many_poles(f: RationalGF) -> bool:
    """Whether isolating them all would take too long. Roots of unity need no isolating."""
    denominator = f.denom()
    return denominator.degree() > _MANY_POLES and growth_bits(denominator, 1 << 20) > 0


def _dominant_expansion(f: RationalGF, digits: int) -> Expansion:
    if not _has_many_poles(f):
        return f.expansion(1, digits)
    try:
        return make_expansion(f, 1, digits, certified_expansion(as_quotient(fraction_of(f)), 1, digits))
    except CertificateFailed as reason:
        raise LimitError(f"there are {f.denom().degree()}, and {reason}") from None


def expansion_of(f: RationalGF, digits: int, every_pole: bool = False) -> Expansion:
    """Return the expansion at the dominant poles, or at all if they are asked for and few."""
    degree = f.denom().degree()
    if every_pole and 0 < degree <= _FEW_POLES:
        return f.expansion(degree, digits)
    return _dominant_expansion(f, digits)


def estimate_of(f: RationalGF, digits: int, rates: Rates, every_pole: bool = False) -> Estimate:
    """Return the estimate from :func:`expansion_of`."""
    return Estimate.of(expansion_of(f, digits, every_pole), rates)


def whole_class(f: PolyFraction, low: int) -> ResidueClass:
    """Return all the terms as one class, of which it is only asked whether they end in 0."""
    ending = Vanishing(len(f[0])) if f[1].degree() == 0 else NotVanishing()
    return ResidueClass(1, 0, ending, _signs(f, low, 1))


def class_of_residues(f: PolyFraction, modulus: int, low: int) -> ResidueClass:
    """Return the residues of a series of integers as one class."""
    start, period = periods.period(f, modulus)
    what = "the period of the residues"
    limits.require_at_most(start + period, "FORMULA_SIZE", what, "use a smaller modulus")
    residues = list(quotient_terms(*f, start + period, modulus).integers()) if modulus > 1 else [0]

    def exact(stop: int) -> Iterator[fmpz | int]:
        return (residues[n if n < start else start + (n - start) % period] for n in range(low, stop))

    ending = Periodic(start, period, frozenset(map(sign_of, residues[start:])))
    return ResidueClass(1, 0, ending, Signs(low, max(low, start) + period, exact))


def residue_classes(f: PolyFraction, low: int, modulus: int = 1, residue: int = 0) -> list[ResidueClass]:
    """Return classes that cover the indices from ``low`` on. The series is that of one class itself."""
    ending = _ending(f)
    if isinstance(ending, int) and modulus * ending > limits.PROOF_CLASSES:
        ending = Undecided(
            f"it needs {modulus * ending} residue classes, and limits.PROOF_CLASSES is {limits.PROOF_CLASSES}"
        )
    if not isinstance(ending, int):
        return [
            ResidueClass(modulus, residue, ending, _signs(f, max(0, -((residue - low) // modulus)), modulus))
        ]
    return [
        subclass
        for r, part in enumerate(_multisections(f, ending))
        for subclass in residue_classes(part, low, modulus * ending, residue + modulus * r)
    ]


def steady_signs(sequence: CFiniteSequence) -> tuple[int, int] | None:
    """Return a period of the signs of a sequence, and an index from which it holds; None if none is found."""
    f = sequence.fraction()
    if f is None:
        return None
    classes = residue_classes(f, 0)
    starts = []
    for part in classes:
        if isinstance(part.ending, LowerBound):
            starts.append(part.whole_index(part.ending.threshold))
        elif isinstance(part.ending, Vanishing):
            starts.append(part.whole_index(part.ending.start))
        else:
            return None
    return math.lcm(*(part.modulus for part in classes)), sequence.valid_from + max(starts)


def _ending(f: PolyFraction) -> Ending | int:
    """Return how the sign ends, or else the number of classes to split it into."""
    if f[1].degree() == 0:
        return Vanishing(len(f[0]))
    function = from_lowest_terms(*f)
    stride = f[1].deflation()[1]
    if stride > 1 and _has_many_poles(function):
        return int(stride)
    try:
        every_pole = f[1].degree() <= _FEW_POLES and squarefree_part(f[1]).degree() <= _PRINTED_POLES
        bound = lower_bound(
            lambda digits: estimate_of(function, digits, Rates(), every_pole), f[1].height_bits()
        )
        return bound or _among_tied_poles(function)
    except (LimitError, UndecidedError) as error:
        return Undecided(f"its poles are out of reach ({error})")


def _among_tied_poles(f: RationalGF) -> Ending | int:
    """Look at the dominant poles of the highest order, where no positive one outweighs the others."""
    if _has_many_poles(f):  # the certificate has found one real pole or one pair
        first = _dominant_expansion(f, DIGITS[0]).terms[0]
        if not first.angle:
            return Undecided("its dominant pole is too close to the next")
        return 2 if is_alternating(first) else Oscillating(has_positive_pole=False)

    def compute(_: int) -> tuple[list[BallOrRational], list[int | None]]:
        return [], list(map(argument_order, leading_poles(f.denom())))

    _, orders = certify(compute, DIGITS[0], f.denom().height_bits())
    period = math.lcm(*filter(None, orders))
    if period > 1:
        return period
    if 1 not in orders:
        return Oscillating(has_positive_pole=False)
    if len(orders) == 1:
        return Undecided("its dominant pole is too close to the next")
    terms = f.expansion(1, DIGITS[-1]).terms
    highest = max(summand.power for summand in terms)
    steady, *waves = (summand.amplitude.ball for summand in terms if summand.power == highest)
    # The angle is no rational multiple of pi, so the cosine comes arbitrarily close to 1 and to -1.
    with flint_settings(prec=bits_of(DIGITS[-1])):
        if len(waves) == 1 and abs(waves[0]) > abs(steady):
            return Oscillating(has_positive_pole=True)
    reason = "the positive dominant pole does not outweigh the complex ones of the same modulus"
    return Undecided(reason, 1 if steady > 0 else -1)


def _multisections(f: PolyFraction, modulus: int) -> Iterator[PolyFraction]:
    """Yield the series of each class. They share one denominator, and one expansion gives all their terms."""
    denominator = fmpz_poly([1])
    for part, multiplicity in f[1].factor_squarefree()[1]:
        denominator = multiply(denominator, power(squarefree_part(root_powers(part, modulus)), multiplicity))
    count = denominator.degree() + max(0, len(f[0]) - f[1].degree() + modulus - 1) // modulus
    terms = list(expand(*f, modulus * count))
    for r in range(modulus):
        yield lowest_terms(*from_first_terms(terms[r::modulus], denominator))


def exact_reach(denominator: fmpz_poly, share: int = 1) -> int:
    """Return how many exact terms take about a second, or that share of it."""
    additions = share * min(weight_of(denominator), 200) * (1 + denominator.height_bits() // 64)
    rate = growth_bits(denominator, 1 << 20) + denominator[0].bit_length() - 1
    reach = _WORDS // (additions * _WORDS_PER_ADDITION)
    return min(reach, int(math.sqrt(64 * _WORDS / (additions * rate)))) if rate else reach


def _signs(f: PolyFraction, low: int, share: int) -> Signs:
    # A sequence that is not 0 shows it within this many terms.
    order = len(f[0]) + len(f[1])
    reach = max(exact_reach(f[1], share), order + 64)

    def single(n: int) -> Number | None:
        bits = bits_at(growth_bits(f[1], n), n) * len(f[1])
        return term(*f, n, None) if bits <= _SINGLE_TERM_BITS else None

    def exact(stop: int) -> Iterator[Number | int]:
        if low < reach:
            return islice(scaled_terms(*f, stop).numbers(), low, None)
        return scaled_terms(*shift(f, low), stop - low).numbers()

    @cache
    def estimate(digits: int) -> Estimate:
        return estimate_of(from_lowest_terms(*f), digits, Rates(), every_pole=True)

    # Far out, the exact terms go on for as long as they are small.
    is_within_reach = low < reach or bits_at(growth_bits(f[1], low), low) * order**2 <= _SINGLE_TERM_BITS
    stop = max(reach, low + order + 64) if is_within_reach else low
    return Signs(low, stop, exact, estimate, single, _polynomial_part(f))


def _polynomial_part(f: PolyFraction) -> tuple[fmpz_poly, int] | None:
    """Return p and an index from which the terms are p(n) r^n with r > 0, if they are."""
    factor = squarefree_part(f[1])
    if factor.degree() != 1 or factor[0] * factor[1] > 0:
        return None
    weights = conjugates(f, factor, f[1].degree()).weights
    return fmpq_poly([weight[0] for weight in weights]).numer(), first_regular_index(f)
