"""The counts, each written once, with its fast route, its limits and its sizes."""

import math
import re
from functools import cache
from typing import NamedTuple

from ... import limits
from ...errors import short_repr
from ...support.arguments import UnknownName, nearest
from ..rings.ring import D, Density, Element, Formula, Limit, Part, Ring, one_minus_D
from ..slope import Slope
from . import circuits
from .blocks import A, T, meet_determinant, meet_numerator
from .statistics import moment_formula


def _section_degree(slope: Slope) -> int:
    return slope.size * (slope.size + 2)


# Words, and the ones in them

WORDS = Formula(
    lambda r: 1 / (1 - r.x) ** 2, (one_minus_D,), route=circuits.words, effort=lambda _: 1, growth_limit=2
)


ONES = moment_formula("ones", 1)
FLIPS = moment_formula("lower-neighbours", 1)

# Coverings

_COVERS_IN_A_FACTOR = Formula(lambda r: r.x / (1 - r.x) + r.x * A(r))


def B(r: Ring[Element]) -> Element:
    """The coverings below a prime factor."""
    return T(r, _COVERS_IN_A_FACTOR)


def _coverings(r: Ring[Element]) -> Element:
    return (A(r) * one_minus_D(r) + B(r) / (1 - r.x)) / (1 - r.x)


COVERINGS = Formula(
    _coverings,
    (one_minus_D, one_minus_D),
    degree=_section_degree,
    route=circuits.coverings,
    effort=lambda _: 3,
    grows_like="words",
)

# Multichains, of which the intervals are those of two words


@cache
def _chain_divisors(k: int) -> tuple[Part, ...]:
    """Return 1 - T[G_j] for j = k - 1, ..., 0."""
    if k <= 1:
        return (one_minus_D,)[:k]
    weights = chains_in_a_factor(k - 1)

    def divisor(r: Ring[Element]) -> Element:
        return 1 - T(r, weights)

    return divisor, *_chain_divisors(k - 1)


@cache
def chains_in_a_factor(k: int) -> Formula:
    """Return G_k, by G_0 = 1/(1 - x) and G_k = (1 + (G_(k-1) - 1) / ((1 - x)(1 - T[G_(k-1)]))) / (1 - x)."""
    divisor = _chain_divisors(k)[0]

    def numerator(r: Ring[Element]) -> Element:
        x = r.x
        shorter = r.value(chains_in_a_factor(k - 1)) if k > 1 else 1 / (1 - x)
        return (r.once(divisor) + (shorter - 1) / (1 - x)) / (1 - x)

    return Formula(numerator, (divisor,), degree=lambda slope: (slope.size + 1) ** k)


def P(r: Ring[Element]) -> Element:
    """The intervals below a prime factor."""
    return T(r, chains_in_a_factor(1))


INTERVALS = Formula(
    lambda r: 1 / (1 - r.x) ** 3,
    _chain_divisors(2),
    degree=_section_degree,
    route=circuits.intervals,
    effort=lambda slope: slope.line.c + 1 if slope.value else 1,
    growth_limit=3,
    bytes_per_square_digit=0.1,
    most_bits=math.log2(3),
)


@cache
def _multichains(k: int) -> Formula:
    def degree(slope: Slope) -> int:
        return int((slope.size + 1) ** k)

    return Formula(
        lambda r: 1 / (1 - r.x) ** (k + 1),
        _chain_divisors(k),
        degree=degree,
        closed_form_limits=(Limit("CHAIN_DEGREE", "the degree of the generating function", degree),),
        most_bits=math.log2(k + 1),
        growth_limit=k + 1 if k else None,
        bytes_per_square_digit=1,
        depends_on_q=k > 0,
    )


# Irreducible elements

JOIN_IRREDUCIBLES = Formula(lambda r: r.x / (1 - r.x) ** 2, degree=lambda _: 2, depends_on_q=False)


def _meet_degree(slope: Slope) -> int:
    return 2 * slope.size + slope.max_ones_after_a_zero() ** 2 // 2


def _rough_meet_bits(slope: Slope) -> float | None:
    states = slope.max_ones_after_a_zero()
    return 2 * math.log2(states) / states if states > 200 else None


_SOLVED_STATES = Limit("CLOSED_FORM_STATES", "ceil(q) - 1", Slope.max_ones_after_a_zero)
_SUMMED_STATES = Limit("MEET_STATES", "ceil(q) - 1", Slope.max_ones_after_a_zero)
MEET_IRREDUCIBLES = Formula(
    meet_numerator,
    (meet_determinant,),
    degree=_meet_degree,
    route=circuits.meet_irreducibles,
    effort=lambda slope: 3 + slope.max_ones_after_a_zero() // 8,
    closed_form_limits=(_SOLVED_STATES,),
    constant_limits=(_SUMMED_STATES,),
    rough_bits=_rough_meet_bits,
)

# Linear intervals


def _chains_to_the_top(r: Ring[Element]) -> Element:
    x = r.x
    return x * meet_numerator(r) + (x - x * D(r) + x**2 / (1 - x) ** 2) * meet_determinant(r)


_LINEAR_IN_A_FACTOR = Formula(
    _chains_to_the_top, (meet_determinant,), degree=_meet_degree, closed_form_limits=(_SOLVED_STATES,)
)


def _linear_intervals(r: Ring[Element]) -> Element:
    x = r.x
    trivial = one_minus_D(r) * meet_determinant(r)
    in_the_leading_ones = (1 - x) * meet_numerator(r) * one_minus_D(r)
    in_a_factor = T(r, _LINEAR_IN_A_FACTOR) * meet_determinant(r)
    return (trivial + in_the_leading_ones + in_a_factor) / (1 - x) ** 2


def _linear_intervals_degree(slope: Slope) -> int:
    return (slope.size + 1) * (_meet_degree(slope) + slope.size)


LINEAR_INTERVALS = Formula(
    _linear_intervals,
    (one_minus_D, one_minus_D, meet_determinant),
    degree=_linear_intervals_degree,
    closed_form_limits=(
        Limit("CHAIN_DEGREE", "the degree of the generating function", _linear_intervals_degree),
        _SOLVED_STATES,
    ),
    constant_limits=(_SUMMED_STATES,),
    grows_like="words",
    bytes_per_square_digit=1,
    rough_bits=lambda slope: 1.0 if slope.max_ones_after_a_zero() > 200 else None,
)


class Listing(NamedTuple):
    """A count's formula, its letter in a paper, and what it counts, in LaTeX."""

    formula: Formula
    letter: str
    meaning: str


#: Every count that has a name. The command, the tables, the plots, the report and JSON all read this list.
COUNTS = {
    "words": Listing(WORDS, "W", "the words of length $n$"),
    "coverings": Listing(COVERINGS, "C", "the pairs $v<w$ with no word between them"),
    "intervals": Listing(INTERVALS, "I", r"the pairs $v\le w$"),
    "join-irreducibles": Listing(JOIN_IRREDUCIBLES, "J", "the words that cover just one word"),
    "meet-irreducibles": Listing(MEET_IRREDUCIBLES, "M", "the words that just one word covers"),
    "multichains(3)": Listing(_multichains(3), "F", r"the triples $u\le v\le w$"),
    "linear-intervals": Listing(LINEAR_INTERVALS, "L", "the intervals that are chains"),
    "ones": Listing(ONES, "U", "the letters 1 in all the words"),
    "flips": Listing(FLIPS, "E", "the pairs of words that differ in one letter"),
}
#: The counts of the paper, which every report holds.
FIVE_COUNTS = tuple(COUNTS)[:5]
BLOCKS = {
    "prime-factors": Formula(D, density=Density(1, 1), most_bits=0),
    "top-coverings": Formula(A, density=Density(1, 1), most_bits=0),
    "prime-coverings": Formula(B, degree=_section_degree, density=Density(3, 2), most_bits=0),
    "prime-intervals": Formula(P, degree=_section_degree, effort=lambda _: 3),
}
_BLOCK_LETTERS = {"prime-factors": "D", "top-coverings": "A", "prime-coverings": "B", "prime-intervals": "P"}
#: The counts as they are listed for users.
COUNT_NAMES = (*(name for name in COUNTS if not name.startswith("multichains")), "multichains(K)")


def known_name(what: object) -> str | None:
    """Return the one name of a count or a block, or None. Hyphens and underscores are alike."""
    name = what.strip().replace("_", "-") if isinstance(what, str) else ""
    if name in COUNTS or name in BLOCKS:
        return name
    match = re.fullmatch(r"multichains(?:\(\s*([0-9]{1,9})\s*\)|[-:= ]?([0-9]{1,9}))", name)
    if match is None:
        return None
    return multichain_name(int(match[1] or match[2]))


def multichain_name(k: int) -> str:
    """Return the name of the multichains of k words."""
    remedy = "use lattice(n).zeta_polynomial() for longer ones"
    limits.require_at_most(k, "CHAIN_LENGTH", "the number of words in a multichain", remedy)
    return {1: "words", 2: "intervals"}.get(k, f"multichains({k})")


def count_name(what: object, blocks: bool = False) -> str:
    """Return the one name of a count, or refuse."""
    name = known_name(what)
    if name is None or name in BLOCKS and not blocks:
        raise UnknownName(
            f"the count is {short_repr(what)}; choose from {', '.join(COUNT_NAMES)}{nearest(what, COUNTS)}"
        )
    return name


def formula_of(name: str) -> Formula:
    """Return the formula with a name that :func:`known_name` gives."""
    if name in COUNTS:
        return COUNTS[name].formula
    return BLOCKS.get(name) or _multichains(int(name.removeprefix("multichains(")[:-1]))


def title_of(name: str) -> str:
    """Return the name of a count as it stands in a heading."""
    if name.startswith("multichains"):
        return f"Multichains of {name[len('multichains(') : -1]} words"
    return name.capitalize() if name.endswith("irreducibles") else name.capitalize().replace("-", " ")


def letter_of(name: str) -> str:
    """Return the letter of a count or a block in LaTeX."""
    if name in BLOCKS:
        return _BLOCK_LETTERS[name]
    return COUNTS[name].letter if name in COUNTS else f"F^{{({name[len('multichains(') : -1]})}}"
