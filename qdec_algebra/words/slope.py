"""The slope q. Every count depends on it only through z(b), the fewest zeros that may precede b ones."""

from collections.abc import Iterator
from itertools import chain, count, pairwise, takewhile
from typing import Any

from flint import fmpq

from ..arithmetic.balls import ends
from ..errors import InputError, shown
from ..exports import exported
from ..kernels.cones import Cone
from ..notation.reading.values import read
from ..notation.tree import Node
from ..notation.writing import to_sympy
from ..reals.exact import ExactReal


@exported
class Slope:
    """A real q >= 0, strict or not. ``value`` is q where it is rational, else None.

    Write 1/q = [a_0; a_1, ...] and v_(k+1) = a_k v_k + v_(k-1), from the factors v_(-1) = 1 and v_0 = 0, each seen as
    a vector (ones, zeros). The allowed factors are an alternating sum of the cones between consecutive vectors.
    """

    def __init__(self, q: Any, strict: bool = True) -> None:
        if strict not in (True, False):
            raise InputError(f"strict is {shown(strict)}; give True or False")
        if isinstance(q, str) and (marked := q.rstrip()).endswith(("+", "⁺")):
            q, strict = marked[:-1].removesuffix("^"), False
        self._real = ExactReal(read(q), f"q = {shown(q)}")
        self.value = self._real.rational
        if (
            self.value < 0
            if self.value is not None
            else next(b for b in self._real.enclosures() if b != 0) < 0
        ):
            raise InputError(f"q is {shown(q)}, which is negative; give a real number of at least 0")
        self.strict = bool(strict or not self.value)  # q⁺ differs from q only at a positive rational
        self.tree = self._real.tree.unplaced() if self.value is None else Node("number", value=self.value)
        self._typed = q.strip() if isinstance(q, str) else None
        self._known: list[int] = []

    def arguments(self) -> tuple[str | Node, bool]:
        """Return plain data from which the slope can be made again."""
        return str(self.value) if self.value is not None else self._typed or self.tree, self.strict

    def __reduce__(self) -> tuple[Any, ...]:
        return Slope, self.arguments()

    def __eq__(self, other: object) -> bool:
        """Equal to the same fraction or the same expression."""
        return (
            (self.tree, self.strict) == (other.tree, other.strict)
            if isinstance(other, Slope)
            else NotImplemented
        )

    def __hash__(self) -> int:
        return hash((self.tree, self.strict))

    def __str__(self) -> str:
        if self.value is None:
            return self._typed or to_sympy.text(to_sympy.expression(self.tree))
        return str(self.value) + ("" if self.strict else "+")

    def latex_pieces(self) -> list[str]:
        """Return q as LaTeX, in pieces between which a line may break."""
        if self.value is None:
            return to_sympy.latex_pieces(to_sympy.expression(self.tree))
        return [
            str(self.value)
            if self.strict
            else f"{self.value}^{{+}}"
            if self.value.q == 1
            else f"({self.value})^{{+}}"
        ]

    def latex(self) -> str:
        """Return q as math-mode LaTeX."""
        return "".join(self.latex_pieces())

    @property
    def size(self) -> int:
        """c + d for q = c/d."""
        return int(self.value.p + self.value.q) if self.value else 1

    def _quotients(self) -> Iterator[int]:
        if self.value is None:
            for k in count():
                known = self._known
                balls = self._real.enclosures(extra=8 * sum(a.bit_length() + 1 for a in known))
                while len(known) <= k:
                    low, high = ends(next(balls))
                    pairs = (
                        zip(_expansion(1 / high), _expansion(1 / low), range(2 * k + 64)) if low > 0 else ()
                    )
                    known = [a for a, _, _ in takewhile(lambda pair: pair[0] == pair[1], pairs)]
                self._known = max(known, self._known, key=len)
                yield known[k]
        elif self.value:
            # A fraction has two expansions: the one of odd length stands for q, the other for q⁺.
            for k, (a, following) in enumerate(pairwise(chain(_expansion(1 / self.value), [None]))):
                yield from (a,) if following is not None or k % 2 != self.strict else (a - 1, 1)

    def _vectors(self) -> Iterator[tuple[tuple[int, int], tuple[int, int]]]:
        before, here = (1, 0), (0, 1)
        for a in self._quotients():
            before, here = here, (a * here[0] + before[0], a * here[1] + before[1])
            yield before, here

    def cones(self, first: int = 0, lowered: int = 0) -> Iterator[Cone]:
        """Yield the terms of D from the term ``first`` on, divided by x^``lowered``."""
        for k, (v, w) in enumerate(self._vectors()):
            if k >= first:
                yield Cone((-1) ** k, sum(v) + sum(w) - lowered, sum(v), sum(w))

    def up_to(self, length: int) -> "Slope":
        """Return a rational slope, no larger in size than ``length``, with the same words up to that length."""
        for k, (v, w) in enumerate(self._vectors()):
            if sum(v) + sum(w) > length:
                return Slope(fmpq(*v), k % 2 == 1) if v[1] else Slope(length, False)
        return self

    def zeros(self, ones: int) -> int:
        """Return z(ones), the fewest zeros that may precede that many ones, for q > 0."""
        if self.value is None:
            return self.up_to((ones + 1) * (next(self._quotients()) + 3)).zeros(ones)
        return int((ones * self.value.q - (not self.strict)) // self.value.p) + 1

    def longest_short_factor(self) -> int:
        """Return the most ones that may follow a single zero."""
        quotients = self._quotients()
        return next(quotients) if next(quotients, 1) == 0 else 0


def _expansion(value: fmpq) -> Iterator[Any]:
    """Yield the partial quotients of a fraction, only as far as they are read."""
    above, below = value.p, value.q
    while below:
        (quotient, below), above = divmod(above, below), below
        yield int(quotient)
