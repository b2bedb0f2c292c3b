"""The family of q-decreasing words."""

from typing import Any

from ..exports import exported
from ..notation.display import Displayed
from .counts import Count
from .lattice import Lattice
from .slope import Slope


@exported
class QDecreasing(Displayed):
    """The binary words in which every maximal factor 0^a 1^b with a > 0 has q*a > b, ordered letter by letter.

    q is any real number >= 0, and is never rounded. ``strict=False``, or a closing plus as in ``"3/2+"``, gives the
    q⁺ words, with q*a >= b.

    The five counts are ``words``, ``coverings``, ``intervals``, ``join_irreducibles`` and ``meet_irreducibles``.
    The paper's building blocks are ``prime_factors`` (D), ``top_coverings`` (A), ``prime_coverings`` (B) and
    ``prime_intervals`` (P).

    >>> family = QDecreasing(1)
    >>> family.words[5], family.coverings[5], family.intervals[5], family.meet_irreducibles[5]
    (13, 20, 56, 7)
    """

    def __init__(self, q: Any, strict: bool = True) -> None:
        self._slope = slope = Slope(q, strict)
        self.words = Count("words", slope)
        self.coverings = Count("coverings", slope)
        self.intervals = Count("intervals", slope)
        self.join_irreducibles = Count("join-irreducibles", slope)
        self.meet_irreducibles = Count("meet-irreducibles", slope)
        self.prime_factors = Count("prime-factors", slope)
        self.top_coverings = Count("top-coverings", slope)
        self.prime_coverings = Count("prime-coverings", slope)
        self.prime_intervals = Count("prime-intervals", slope)

    def lattice(self, n: int) -> Lattice:
        """Return the lattice of the words of length ``n``.

        >>> list(QDecreasing(1).lattice(3))
        ['000', '001', '100', '110', '111']
        """
        return Lattice(self._slope, n)

    def latex(self) -> str:
        """Return the name of the family."""
        return rf"\mathcal{{W}}^{{{self._slope.latex()}}}"

    def __reduce__(self) -> tuple[Any, ...]:
        return QDecreasing, self._slope.arguments()

    def __repr__(self) -> str:
        return f"QDecreasing({str(self._slope)!r})"

    def __eq__(self, other: object) -> bool:
        return self.words == other.words if isinstance(other, QDecreasing) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.words)
