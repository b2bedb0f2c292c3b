"""The sequences that have names. Each obeys u(k+2) = p u(k+1) - q u(k), at indices of either sign."""

from collections.abc import Callable
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz_poly

from ... import limits


class LucasSequence(NamedTuple):
    """A rule of order two, with its terms u(0) and u(1)."""

    p: fmpq | int
    q: int
    first: int
    second: fmpq | int

    def _steps(self, k: int) -> fmpq_mat:
        """Return the matrix that takes (u(j), u(j+1)) to (u(j+k), u(j+k+1))."""
        bits = abs(k) * fmpq(self.p).height_bits()
        limits.require_at_most(bits, "REAL_BITS", "the number of bits in a term", "use a smaller index")
        step = fmpq_mat([[0, 1], [-self.q, self.p]])
        return (step if k >= 0 else step.inv()) ** abs(k)

    def term(self, k: int) -> fmpq:
        """Return u(k)."""
        steps = self._steps(k)
        return steps[0, 0] * self.first + steps[0, 1] * self.second

    def stepped(self, k: int) -> fmpz_poly:
        """Return the denominator of the terms in steps of k."""
        steps = self._steps(k)
        return fmpq_poly([1, -steps[0, 0] - steps[1, 1], fmpq(self.q) ** k]).numer()


#: Each gives the sequence, from the arguments that follow the index.
NAMED_SEQUENCES: dict[str, Callable[..., LucasSequence]] = {
    "fibonacci": lambda: LucasSequence(1, -1, 0, 1),
    "lucas": lambda: LucasSequence(1, -1, 2, 1),
    "pell": lambda: LucasSequence(2, -1, 0, 1),
    "jacobsthal": lambda: LucasSequence(1, -2, 0, 1),
    "chebyshevt": lambda c: LucasSequence(2 * c, 1, 1, c),
    "chebyshevu": lambda c: LucasSequence(2 * c, 1, 1, 2 * c),
}
