"""The family of q-decreasing words."""

from fractions import Fraction
from typing import TYPE_CHECKING

from ..algebra.terms import to_fraction
from ..errors import InputError
from ..hosts.display import Displayed
from ..reals.certified import CertifiedReal, proved
from ..reals.origins import Origin
from ..support.arguments import integer
from ..support.inputs import RealLike, WordLike
from ..support.pickling import pickled_by_name
from .counts.count import Count
from .counts.formulas import multichain_name
from .counts.frequency import BitFrequency
from .counts.letters import LetterSystem, letter_system
from .lattice import bijection
from .lattice.lattice import Lattice
from .lattice.rule import FactorRule, binary_word
from .slope import Slope

if TYPE_CHECKING:
    from .counts.distribution import Distribution


@pickled_by_name
class QDecreasing(Displayed):
    """The binary words whose maximal factors :math:`0^a 1^b` with a > 0 have qa > b, as a lattice.

    q is any real number >= 0, and is never rounded. ``strict=False``, or a closing plus as in ``"3/2+"``,
    gives the q⁺ words, with q*a >= b. Each attribute below is a :class:`Count`, by the length n of the
    words.

    :ivar words: the words themselves.
    :ivar coverings: the pairs v < w with no word between them: the edges of the Hasse diagram.
    :ivar intervals: the pairs v <= w.
    :ivar join_irreducibles: the words that cover just one word.
    :ivar meet_irreducibles: the words that just one word covers.
    :ivar linear_intervals: the intervals that are chains, single words included.
    :ivar ones: the letters 1 in all the words together.
    :ivar flips: the pairs of words that differ in one letter.
    :ivar prime_factors: the paper's block D, the allowed factors :math:`0^a 1^b` with a, b >= 1.
    :ivar top_coverings: its block A, the words that 1^n covers.
    :ivar prime_coverings: its block B, the coverings whose upper word is one prime factor.
    :ivar prime_intervals: its block P, the intervals whose upper word is one prime factor.

    >>> family = QDecreasing(1)
    >>> family.words[5], family.coverings[5], family.intervals[5], family.meet_irreducibles[5]
    (13, 20, 56, 7)
    """

    def __init__(self, q: RealLike, strict: bool = True) -> None:
        self._slope = slope = Slope(q, strict)
        self.words = Count("words", slope)
        self.coverings = Count("coverings", slope)
        self.intervals = Count("intervals", slope)
        self.join_irreducibles = Count("join-irreducibles", slope)
        self.meet_irreducibles = Count("meet-irreducibles", slope)
        self.linear_intervals = Count("linear-intervals", slope)
        self.ones = Count("ones", slope)
        self.flips = Count("flips", slope)
        self.prime_factors = Count("prime-factors", slope)
        self.top_coverings = Count("top-coverings", slope)
        self.prime_coverings = Count("prime-coverings", slope)
        self.prime_intervals = Count("prime-intervals", slope)

    @property
    def q(self) -> Fraction | CertifiedReal:
        """q itself: a ``Fraction`` where it is rational.

        >>> QDecreasing(1.5).q, QDecreasing("pi").q
        (Fraction(3, 2), 3.14159265358979)
        """
        if self._slope.value is None:
            return CertifiedReal.from_exact(self._slope.tree)  # type: ignore[arg-type]
        return to_fraction(self._slope.value)

    @property
    def strict(self) -> bool:
        """False for q⁺. That differs from q only at a positive rational, so elsewhere this is True.

        >>> QDecreasing("3/2+").strict
        False
        """
        return self._slope.strict

    def multichains(self, k: int) -> Count:
        """Return the count of the multichains v1 <= ... <= vk.

        Those of 1 and 2 are the words and the intervals.

        >>> QDecreasing("3/2").multichains(3)[:6]
        [1, 4, 16, 50, 164, 486]
        """
        return Count(multichain_name(integer(k, "the number of words k", 0)), self._slope)

    def distribution(self, statistic: str) -> "Distribution":
        """Return the words by their length and a statistic.

        That is ``"ones"``, ``"factors"``, ``"lower-covers"`` or ``"lower-neighbours"``. The factors are the
        occurrences of 01, the lower covers are the words that a word covers, and the lower neighbours are
        those that clearing a single 1 gives.

        >>> QDecreasing("sqrt(2)").distribution("ones").triangle(4)
        [[1], [1, 1], [1, 2, 1], [1, 3, 2, 1]]
        """
        from .counts.distribution import Distribution

        return Distribution(statistic, self._slope)

    def bit_frequency(self, digits: int = 15) -> CertifiedReal:
        """Return the limiting share of ones among the letters of the words, with proved digits.

        For q > 0 it is the rate of the mean of ``distribution("ones")``, which needs only the first moment.

        >>> QDecreasing(1).bit_frequency(9)
        0.276393202
        """
        return proved(Origin(BitFrequency(self._slope)), digits)

    def letter_system(self) -> LetterSystem:
        """Return the letters and forbidden pairs that spell the meet-irreducibles, at a rational q > 1.

        >>> QDecreasing(2).letter_system().forbidden[:3]
        (('c', 'd'), ('c', 'e'), ('d', 'd'))
        """
        return letter_system(self._slope)

    def lattice(self, n: int) -> Lattice:
        """Return the lattice of the words of length ``n``.

        >>> list(QDecreasing(1).lattice(3))
        ['000', '001', '100', '110', '111']
        """
        return Lattice(self._slope, n)

    def to_avoiding(self, word: WordLike) -> str:
        """Return the word without any of the :meth:`forbidden_factors` that matches a q-decreasing one.

        The bijection keeps the length, and takes linear time. At an integer q the image avoids q + 1 ones in
        a row, and this is the map of Baril, Kirgizov and Vajnovszki (arXiv:2010.09505).

        >>> [QDecreasing(1).to_avoiding(word) for word in QDecreasing(1).lattice(3)]
        ['000', '100', '001', '010', '101']
        """
        text = binary_word(word)
        self.lattice(len(text)).factors(text)  # it refuses a word that is not q-decreasing
        return bijection.to_avoiding(text, FactorRule(self._slope, len(text)))

    def from_avoiding(self, word: WordLike) -> str:
        """Return the q-decreasing word that :meth:`to_avoiding` takes to ``word``.

        >>> QDecreasing("3/2").from_avoiding("1100")
        '0011'
        """
        text = binary_word(word)
        return bijection.from_avoiding(text, FactorRule(self._slope, len(text)))

    def forbidden_factors(self, max_length: int | None = None) -> list[str]:
        """Return the minimal factors that the images under :meth:`to_avoiding` avoid, shortest first.

        At a fraction c/d > 0 none has over c + d letters. At q⁺, at 0 and at an irrational q there are
        infinitely many, so ``max_length`` must be given.

        >>> QDecreasing("3/2").forbidden_factors(), QDecreasing("1+").forbidden_factors(7)
        (['111', '11011'], ['111', '11011', '1101011'])
        """
        slope = self._slope
        lengths = [] if max_length is None else [integer(max_length, "max_length", 0)]
        if slope.value and slope.strict:
            lengths.append(slope.size)
        if not lengths:
            raise InputError(
                f"q is {slope}, and the forbidden factors end only at a fraction above 0, without a plus; "
                "give max_length"
            )
        return bijection.forbidden_factors(FactorRule(slope, min(lengths)))

    def latex(self) -> str:
        r"""Return the name of the family.

        >>> print(QDecreasing("3/2").latex())
        \mathcal{W}^{3/2}
        """
        return rf"\mathcal{{W}}^{{{self._slope.latex()}}}"

    def __reduce__(self) -> tuple[object, ...]:
        return QDecreasing, self._slope.arguments()

    def __repr__(self) -> str:
        return f"QDecreasing({str(self._slope)!r})"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, QDecreasing):
            return NotImplemented
        return self._slope == other._slope

    def __hash__(self) -> int:
        return hash(self._slope)
