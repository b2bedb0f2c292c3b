"""The lattice of the q-decreasing words of one length."""

import base64
import random
import re
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from itertools import chain
from typing import TYPE_CHECKING, TypeVar

from flint import arb, fmpq_poly, fmpz_poly

from ... import limits
from ...algebra.terms import Integer
from ...errors import InputError, LimitError, short_repr
from ...hosts.display import Displayed
from ...hosts.libraries import SageObject
from ...hosts.polynomials import RationalPolynomial
from ...hosts.sage import to_sage
from ...support.arguments import integer
from ...support.inputs import RealLike, WordLike
from ...support.pickling import pickled_by_name
from ...support.streams import Stream
from ..counts.count import Count
from ..slope import Slope
from . import invariants, orders
from .cyclic_code import CyclicCode
from .rule import FACTOR, FactorRule, binary_word, filled
from .unit_code import no_unit_code, unit_code

if TYPE_CHECKING:
    from ...pictures.hasse import Hasse

T = TypeVar("T")

IRREDUCIBLES = ("join-irreducibles", "meet-irreducibles", "irreducibles")
# Up to this length, the exact number of words comes at once.
_QUICK_LENGTH = 5000


@pickled_by_name
class Lattice(Displayed):
    """The words of length n, ordered letter by letter: v <= w when w has a 1 wherever v has.

    It comes from :meth:`QDecreasing.lattice`, and nothing is computed until it is asked for. Words are
    strings of 0 and 1; lists, tuples and vectors are accepted too. Iteration is lazy and in lexicographic
    order.

    >>> lattice = QDecreasing(1).lattice(3)
    >>> list(lattice), "010" in lattice
    (['000', '001', '100', '110', '111'], False)
    """

    def __init__(self, slope: Slope | RealLike, n: int) -> None:
        self._slope = Slope.of(slope)
        self._n = integer(n, "the length n", 0)
        self._words = Count("words", self._slope)

    def __reduce__(self) -> tuple[object, ...]:
        return Lattice, (self._slope, self._n)

    def __repr__(self) -> str:
        return f"QDecreasing({str(self._slope)!r}).lattice({short_repr(self._n)})"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Lattice):
            return NotImplemented
        return (self._slope, self._n) == (other._slope, other._n)

    def __hash__(self) -> int:
        return hash((self._slope, self._n))

    def latex(self) -> str:
        r"""Return the name of the lattice.

        >>> print(QDecreasing(1).lattice(5).latex())
        (\mathcal{W}_{5}^{1},\le)
        """
        return rf"(\mathcal{{W}}_{{{Integer(self._n)}}}^{{{self._slope.latex()}}},\le)"

    # Single words

    @cached_property
    def _rule(self) -> FactorRule:
        """The rule for single words.

        Every method that builds a word uses it, so it checks that one fits in memory.
        """
        limits.require_memory(8 * self._n, f"a word of {short_repr(self._n)} letters")
        return FactorRule(self._slope, self._n)

    def _word(self, given: object) -> str:
        word = binary_word(given)
        if len(word) != self._n:
            raise InputError(
                f"{short_repr(word)} is not a word of the lattice; "
                f"give {short_repr(self._n)} letters, each 0 or 1"
            )
        max_ones = self._rule.max_ones
        for match in FACTOR.finditer(word):
            a, b = len(match[1]), len(match[2])
            if b > max_ones(a):
                raise InputError(
                    f"{short_repr(word)} is not in {self!r}: its factor {short_repr(match[0])} "
                    f"(0^{a} 1^{b}) at letter {match.start() + 1} has too many ones; "
                    f"at most {max_ones(a)} may follow those zeros"
                )
        return word

    def __contains__(self, word: object) -> bool:
        try:
            self._word(word)
        except InputError:
            return False
        return True

    def _bits(self, word: WordLike) -> int:
        """Return a word as a number, after a 1 that keeps its leading zeros."""
        return int("1" + self._word(word), 2)

    def bottom(self) -> str:
        """Return the least word.

        >>> QDecreasing(1).lattice(3).bottom()
        '000'
        """
        return "0" * self._rule.n

    def top(self) -> str:
        """Return the greatest word.

        >>> QDecreasing(1).lattice(3).top()
        '111'
        """
        return "1" * self._rule.n

    def factors(self, word: WordLike) -> list[str]:
        """Return the leading ones, the prime factors 0^a 1^b and the closing zeros, leaving out empty ends.

        >>> QDecreasing(1).lattice(8).factors("11001000")
        ['11', '001', '000']
        """
        return re.findall("1+|0+1*", self._word(word))

    def leq(self, v: WordLike, w: WordLike) -> bool:
        """Whether v <= w.

        >>> lattice = QDecreasing(1).lattice(3)
        >>> lattice.leq("100", "110"), lattice.leq("001", "110")
        (True, False)
        """
        return self._bits(v) & ~self._bits(w) == 0

    def meet(self, v: WordLike, w: WordLike) -> str:
        """Return the greatest lower bound, which is the bitwise AND.

        >>> QDecreasing(1).lattice(5).meet("11001", "00011")
        '00001'
        """
        return format(self._bits(v) & self._bits(w), "b")[1:]

    def join(self, v: WordLike, w: WordLike) -> str:
        """Return the least upper bound: the bitwise OR, with each offending factor turned to ones.

        >>> QDecreasing(1).lattice(5).join("00100", "00010")
        '11110'
        """
        union = format(self._bits(v) | self._bits(w), "b")[1:]
        return self._rule.closure(union)

    def upper_covers(self, word: WordLike) -> list[str]:
        """Return the words that cover ``word``, in order: those above it with nothing between.

        >>> QDecreasing(1).lattice(5).upper_covers("00010")
        ['00011', '10010']
        """
        word = self._word(word)
        limits.require_memory(word.count("0") * self._n, f"the covers of a word of {self._n} letters")
        return sorted(filled(word, window, "1") for window in self._rule.raised_windows(word))

    def lower_covers(self, word: WordLike) -> list[str]:
        """Return the words that ``word`` covers, in order.

        >>> QDecreasing(1).lattice(5).lower_covers("11111")
        ['00011', '11001', '11110']
        """
        word = self._word(word)
        limits.require_memory(word.count("1") * self._n, f"the covers of a word of {self._n} letters")
        return sorted(filled(word, window, "0") for window in self._rule.cleared_windows(word))

    def neighbours(self, word: WordLike) -> list[str]:
        """Return the words that differ from ``word`` in one letter, in order. They are among its covers.

        >>> QDecreasing(1).lattice(5).neighbours("00011")
        ['00001', '00010']
        """
        word = self._word(word)
        covers = self.lower_covers(word) + self.upper_covers(word)
        return sorted(cover for cover in covers if abs(cover.count("1") - word.count("1")) == 1)

    def moebius_function(self, v: WordLike, w: WordLike) -> int:
        """Return mu(v, w), which is -1, 0 or 1, and is 0 unless v <= w. It takes one pass over the letters.

        >>> lattice = QDecreasing(1).lattice(3)
        >>> [lattice.moebius_function("000", w) for w in lattice]
        [1, -1, -1, 0, 1]
        """
        if not self.leq(v, w):
            return 0
        return invariants.moebius(self._rule, self._word(v), self._word(w))

    # Many words

    def __iter__(self) -> Iterator[str]:
        return self._stream(lambda: orders.lexicographic(self._rule), partial(least_size, self))

    def _stream(
        self, items: Callable[[], Iterator[T]], least_size: Callable[[], int], what: str = "words"
    ) -> Iterator[T]:
        """Return the items, of which there are ``least_size`` or more.

        Nothing is computed until they are read.
        """

        def lazily() -> Iterator[T]:
            yield from items()

        return Stream(lazily(), lambda: self._require_room(least_size()), what)

    def _require_room(self, words: int) -> None:
        limits.require_memory(words * (self._n + 60), f"a list of the words of {self!r}")

    def gray_code(self, distance: int = 3) -> Iterator[str]:
        """Yield the words so that neighbours differ in at most ``distance`` letters.

        For 3 this is the order of the reflected binary code. For 2 the last word and the first are neighbours
        too. For 1, q must be 1. The memory does not grow with the number of words.

        >>> list(QDecreasing(1).lattice(3).gray_code())
        ['000', '001', '110', '111', '100']
        >>> list(QDecreasing(1).lattice(3).gray_code(distance=2))
        ['001', '000', '110', '111', '100']
        >>> list(QDecreasing(1).lattice(3).gray_code(distance=1))
        ['111', '110', '100', '000', '001']
        """
        distance = integer(distance, "the distance", 1)
        if distance == 1:
            rule = self._rule
            if self._slope != Slope(1):
                raise no_unit_code(rule, repr(self))
            return self._stream(lambda: unit_code(rule.n), partial(least_size, self))
        if distance == 2:
            return self._stream(lambda: iter(CyclicCode(self._rule)), partial(least_size, self))
        return self._stream(lambda: orders.gray(self._rule), partial(least_size, self))

    def cover_relations(self) -> Iterator[tuple[str, str]]:
        """Yield the pairs (v, w) in which w covers v.

        >>> list(QDecreasing(1).lattice(2).cover_relations())
        [('00', '10'), ('10', '11')]
        """
        return self._stream(
            lambda: ((v, w) for v in self for w in self.upper_covers(v)),
            partial(least_size, self),
            "coverings",
        )

    def join_irreducibles(self) -> Iterator[str]:
        """Yield, in order, the n words that cover just one word.

        >>> list(QDecreasing(1).lattice(3).join_irreducibles())
        ['001', '100', '110']
        """
        return self._stream(lambda: orders.join_irreducibles(self._rule), lambda: self._n)

    def meet_irreducibles(self) -> Iterator[str]:
        """Yield the words that just one word covers, in no set order.

        It goes straight from one to the next, and never looks at the other words.

        >>> sorted(QDecreasing(1).lattice(3).meet_irreducibles())
        ['001', '100', '110']
        """
        limits.require_memory(200 * self._n, f"a word of {short_repr(self._n)} letters")
        count = Count("meet-irreducibles", self._slope)
        return self._stream(
            lambda: orders.meet_irreducibles(self._rule), lambda: int(count[min(self._n, _QUICK_LENGTH // 5)])
        )

    def interval(self, v: WordLike, w: WordLike) -> Iterator[str]:
        """Yield, in order, the words u with v <= u <= w.

        >>> list(QDecreasing(1).lattice(3).interval("100", "111"))
        ['100', '110', '111']
        """
        if not self.leq(v, w):
            return iter(())
        ends = self._rule, self._word(v), self._word(w)
        return self._stream(lambda: orders.between(*ends), lambda: invariants.least_interval_size(*ends))

    # Positions

    @cached_property
    def _totals(self) -> list[int]:
        return [0, *map(int, self._words.series(self._n + 1))]

    def rank(self, word: WordLike) -> int:
        """Return the position of ``word`` in lexicographic order, from 0, in O(n) additions.

        This is not the ``rank`` of Sage's posets, which is a height; these lattices are not graded.

        >>> QDecreasing(1).lattice(5).rank("00011")
        3
        """
        _, position = orders.follow(self._rule, self._totals, self._word(word), 0)
        return Integer(position)

    def unrank(self, position: int) -> str:
        """Return the word at that position in lexicographic order.

        >>> QDecreasing(1).lattice(5).unrank(3)
        '00011'
        """
        position = integer(position, "the position", 0)
        if position >= self._totals[-1]:
            raise InputError(
                f"the position is {short_repr(position)}; give one below {short_repr(self._totals[-1])}"
            )
        word, _ = orders.follow(self._rule, self._totals, None, position)
        return word

    def random_element(self, seed: int | None = None) -> str:
        """Return a word, each with exactly the same probability; the same seed gives the same word.

        >>> QDecreasing("3/2").lattice(6).random_element(seed=1) in QDecreasing("3/2").lattice(6)
        True
        """
        generator = random.Random(None if seed is None else integer(seed, "the seed"))
        return self.unrank(generator.randrange(self._totals[-1]))

    # The whole lattice

    def cardinality(self) -> int:
        """Return the number of words.

        >>> QDecreasing(1).lattice(5).cardinality()
        13
        """
        return Integer(self._words[self._n])

    def zeta_polynomial(self) -> fmpq_poly:
        """Return Z, where Z(k + 1) counts the multichains of k words, as in Sage.

        It takes 3n series products.

        >>> Z = QDecreasing(1).lattice(5).zeta_polynomial()
        >>> Z(2), Z(3)
        (13, 56)
        """
        return RationalPolynomial(invariants.zeta_polynomial(self._slope, self._n))

    def maximal_chain_count(self) -> int:
        """Return the number of chains of covers from 0...0 to 1...1. It takes O(n^2) polynomial products.

        >>> [QDecreasing(1).lattice(n).maximal_chain_count() for n in range(7)]
        [1, 1, 1, 2, 4, 9, 22]
        """
        return Integer(invariants.maximal_chain_count(self._rule))

    def weight_polynomial(self) -> fmpz_poly:
        """Return the polynomial whose term j counts the words with j ones.

        It is a row of ``distribution("ones")``.

        >>> QDecreasing(1).lattice(5).weight_polynomial().coeffs()
        [1, 4, 4, 2, 1, 1]
        """
        from ..counts.distribution import Distribution

        return Distribution("ones", self._slope).row(self._n).numer()

    def __len__(self) -> int:
        raise TypeError("a lattice may have more words than len can count; use its cardinality()")

    def __bool__(self) -> bool:
        return True

    def __length_hint__(self) -> int:
        """``list`` asks this first, which is the moment to refuse a lattice that would not fit."""
        size = least_size(self)
        self._require_room(size)
        return size

    def _told_size(self) -> str:
        size = least_size(self)
        if self._n <= _QUICK_LENGTH:
            return str(size) if size < 10**40 else "about " + arb(size).str(3, radius=False)
        # The law is near the truth only once many factors fit.
        if self._slope.value != 0 and self._n > 1000 * self._slope.zeros(1):
            return "about " + arb(self._words.asymptotics().estimate(self._n)).str(3, radius=False)
        return f"at least {short_repr(size)}"

    def to_sage(self) -> SageObject:
        """Return a Sage ``LatticePoset`` on the same strings.

        >>> QDecreasing(1).lattice(5).to_sage().relations_number()
        56
        """
        require_small(self, "SAGE_WORDS", "for Sage")
        return to_sage.lattice({word: self.upper_covers(word) for word in self})

    def plot(self, highlight: str | None = None) -> "Hasse":
        """Return its :class:`Hasse` diagram, which shows itself in a notebook and has ``save``.

        >>> QDecreasing(1).lattice(5).plot("irreducibles").save("lattice.svg")
        """
        from ...pictures.hasse import Hasse  # pictures are built on lattices

        return Hasse(self, highlight)

    def _repr_svg_(self) -> str | None:
        if self._n > 30 or self.cardinality() > limits.NOTEBOOK_WORDS:
            return None
        from ...pictures.hasse import diagram_of  # pictures are built on lattices

        return diagram_of(self).svg()

    def _repr_html_(self) -> str | None:
        # A notebook prefers LaTeX to SVG, and HTML to both.
        svg = self._repr_svg_()
        if svg is None:
            return None
        data = base64.b64encode(svg.encode()).decode()
        return f'<img alt="Hasse diagram" src="data:image/svg+xml;base64,{data}">'


def irreducibles(lattice: Lattice, kind: str) -> Iterator[str]:
    """Yield the words of one of :data:`IRREDUCIBLES`, each once."""
    if kind == "join-irreducibles":
        return lattice.join_irreducibles()
    if kind == "meet-irreducibles":
        return lattice.meet_irreducibles()
    others = (word for word in lattice.meet_irreducibles() if len(lattice._rule.cleared_windows(word)) != 1)
    return chain(lattice.join_irreducibles(), others)


def least_size(lattice: Lattice) -> int:
    """Return a quick bound from below, which is exact for short words."""
    return max(int(lattice._words[min(lattice._n, _QUICK_LENGTH)]), lattice._n + 1)


def require_small(lattice: Lattice, limit: str, purpose: str) -> None:
    """Refuse a lattice with more words than the limit of that name."""
    most = getattr(limits, limit)
    if least_size(lattice) > most:
        raise LimitError(
            f"{lattice!r} has {lattice._told_size()} words, and the limit {purpose} is {most}; "
            f"choose a smaller n, or raise qdec_algebra.limits.{limit}"
        )
