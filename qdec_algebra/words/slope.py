"""The slope q. Every count depends on it only through z(b), the fewest zeros that may precede b ones."""

from collections.abc import Iterator
from itertools import accumulate, chain, count, islice, repeat
from typing import NamedTuple

from flint import fmpq

from ..arithmetic.balls import endpoints
from ..errors import InputError, short_repr
from ..hosts.sympy import sympy_printing, to_sympy
from ..hosts.values import read
from ..kernels.circuits.cones import Cone
from ..notation.trees import Negative, Numeral, Sum, Tree
from ..notation.writing.lines import Piece, joined
from ..reals.exact import ExactReal
from ..support.inputs import RealLike
from ..support.pickling import pickled_by_name


class Vector(NamedTuple):
    """The factor 0^zeros 1^ones."""

    ones: int
    zeros: int

    @property
    def length(self) -> int:
        return self.ones + self.zeros


class RationalSlope(NamedTuple):
    """A slope c/d > 0 in plain integers: the factor 0^a 1^b is allowed when ca - db >= ``margin``."""

    c: int
    d: int
    margin: int

    def zeros(self, ones: int) -> int:
        """Return z(ones)."""
        return -(-(ones * self.d + self.margin) // self.c)

    def max_ones(self, zeros: int) -> int:
        """Return the most ones that may follow that many zeros."""
        return (self.c * zeros - self.margin) // self.d

    def position(self, ones: int) -> int:
        """Return ones + z(ones), the length of the shortest factor with that many ones."""
        return ones - (-(ones * self.d + self.margin) // self.c)

    def rises(self) -> Iterator[int]:
        """Yield, for each length from 0 on, 1 if it is a :meth:`position` and else 0.

        This is a Christoffel word, repeated. Its middle is that of the standard word, which takes one
        concatenation for each partial quotient.
        """

        def periods() -> Iterator[bytes]:
            before, word = b"\1", b"\0"
            for a in _expansion(fmpq(self.d, self.c)):
                before, word = word, word * a + before
            yield from repeat((b"\0\1" if self.margin else b"\1\0") + word[:-2])

        return chain.from_iterable(periods())

    def max_ones_in_lengths(self, lengths: range) -> list[int]:
        """Return :meth:`max_ones_in_length` for each of a run of lengths."""
        found = list(islice(accumulate(self.rises(), initial=-1), lengths.start + 1, lengths.stop + 1))
        if found:
            found[0] = max(found[0], 0)
        return found

    def max_ones_in_length(self, length: int) -> int:
        """Return the most ones that a factor of that length may hold."""
        return max((self.c * length - self.margin) // (self.c + self.d), 0)


@pickled_by_name
class Slope:
    """A real q >= 0, strict or not. ``value`` is q where it is rational, else None.

    Write 1/q = [a_0; a_1, ...] and v_(k+1) = a_k v_k + v_(k-1), from the factors v_(-1) = 1 and v_0 = 0, each
    seen as a vector. The allowed factors are an alternating sum of the cones between consecutive vectors.
    """

    def __init__(self, q: RealLike | Tree, strict: bool = True) -> None:
        if strict not in (True, False):
            raise InputError(f"strict is {short_repr(strict)}; give True or False")
        if isinstance(q, str) and q.rstrip().endswith(("+", "⁺")):
            q = q.rstrip()[:-1].removesuffix("^")
            strict = False
        self.real = ExactReal(read(q), f"q = {short_repr(q)}")
        self.value = self.real.rational
        if self.real.sign() < 0:
            raise InputError(f"q is {short_repr(q)}, which is negative; give a real number of at least 0")
        self.strict = bool(strict or not self.value)  # q⁺ differs from q only at a positive rational
        self.tree = self.real.tree if self.value is None else Numeral(self.value)
        self._typed = q.strip() if isinstance(q, str) else None
        self._known: list[int] = []

    @classmethod
    def of(cls, q: "Slope | RealLike") -> "Slope":
        """Return a slope as it is, or the slope of a value of q."""
        return q if isinstance(q, Slope) else cls(q)

    def arguments(self) -> tuple[str | Tree, bool]:
        """Return plain data from which the slope can be made again."""
        if self.value is not None:
            return str(self.value), self.strict
        return self._typed or self.tree, self.strict

    def __reduce__(self) -> tuple[object, ...]:
        return Slope, self.arguments()

    def __eq__(self, other: object) -> bool:
        """Equal to the same fraction or the same expression."""
        if not isinstance(other, Slope):
            return NotImplemented
        return (self.tree, self.strict) == (other.tree, other.strict)

    def __hash__(self) -> int:
        return hash((self.tree, self.strict))

    def sign_against(self, other: "Slope") -> int:
        """Return the sign of the difference, where q⁺ lies just above q."""
        sign = 0
        if self.tree != other.tree:
            difference = Sum((self.tree, Negative(other.tree)))
            sign = ExactReal(difference, f"the difference of {self} and {other}").sign()
        return sign or other.strict - self.strict

    def __str__(self) -> str:
        if self.value is None:
            return self._typed or sympy_printing.text(to_sympy.expression(self.tree))
        return str(self.value) + ("" if self.strict else "+")

    def latex_pieces(self) -> list[Piece]:
        """Return q as LaTeX, in pieces between which a line may break."""
        if self.value is None:
            return sympy_printing.latex_pieces(to_sympy.expression(self.tree))
        if self.strict:
            return [str(self.value)]
        return [f"{self.value}^{{+}}" if self.value.q == 1 else f"({self.value})^{{+}}"]

    def latex(self) -> str:
        """Return q as math-mode LaTeX."""
        return joined(self.latex_pieces())

    def why_not_rational(self) -> str:
        """Say what is known of a q that has no ``value``, and no more than is proved."""
        return "is irrational" if self.real.is_irrational() else "is not known to be rational"

    @property
    def size(self) -> int:
        """c + d for q = c/d."""
        return int(self.value.p + self.value.q) if self.value else 1

    @property
    def line(self) -> RationalSlope:
        """A rational q > 0 in plain integers."""
        assert self.value
        return RationalSlope(int(self.value.p), int(self.value.q), int(self.strict))

    def _quotients(self) -> Iterator[int]:
        """Yield the partial quotients of 1/q."""
        if self.value is None:
            yield from map(self._proved_quotient, count())
        elif self.value:
            quotients = _expansion(1 / self.value)
            last = next(quotients)
            is_odd = True
            for following in quotients:
                yield last
                last = following
                is_odd = not is_odd
            # A fraction has two expansions: the one of odd length stands for q, the other for q⁺.
            yield from [last] if is_odd == self.strict else [last - 1, 1]

    def _proved_quotient(self, k: int) -> int:
        """The quotients that both ends of an enclosure share are those of every number between them."""
        known = self._known
        if len(known) <= k:
            balls = self.real.enclosures(extra=8 * sum(a.bit_length() + 1 for a in known))
            while len(known) <= k:
                low, high = endpoints(next(balls))
                known = _shared_quotients(1 / high, 1 / low, 2 * k + 24) if low > 0 else []
            self._known = known
        return known[k]

    def vectors(self) -> Iterator[tuple[Vector, Vector]]:
        """Yield the two sides of each cone."""
        before, here = Vector(1, 0), Vector(0, 1)
        for a in self._quotients():
            before, here = here, Vector(a * here.ones + before.ones, a * here.zeros + before.zeros)
            yield before, here

    def cones(self, first: int = 0, lowered: int = 0) -> Iterator[Cone]:
        """Yield the terms of D from the term ``first`` on, divided by x^``lowered``."""
        for k, (v, w) in islice(enumerate(self.vectors()), first, None):
            s, t = v.length, w.length
            yield Cone(-1 if k % 2 else 1, s + t - lowered, s, t)

    def up_to(self, length: int) -> "Slope":
        """Return a rational slope of size at most ``length`` with the same words up to that length."""
        for k, (v, w) in enumerate(self.vectors()):
            # This cone and all after it hold longer factors only, so the sum may end on the ray of v.
            if v.length + w.length > length:
                if v.zeros == 0:  # q is so large that every short word is allowed
                    return Slope(length, strict=False)
                return Slope(fmpq(v.ones, v.zeros), strict=k % 2 == 1)
        return self

    def zeros(self, ones: int) -> int:
        """Return z(ones), the fewest zeros that may precede that many ones, for q > 0."""
        if self.value is None:
            return self.up_to((ones + 1) * (next(self._quotients()) + 3)).zeros(ones)
        return self.line.zeros(ones)

    def max_ones_after_a_zero(self) -> int:
        """Return the most ones that may follow a single zero."""
        quotients = self._quotients()
        if next(quotients, None) != 0:  # q is at most 1
            return 0
        return next(quotients)


def _expansion(value: fmpq) -> Iterator[int]:
    """Yield the partial quotients of a fraction, only as far as they are read."""
    numerator, denominator = value.p, value.q
    while denominator:
        quotient, rest = divmod(numerator, denominator)
        numerator, denominator = denominator, rest
        yield int(quotient)


def _shared_quotients(low: fmpq, high: fmpq, most: int) -> list[int]:
    shared = []
    for a, b in islice(zip(_expansion(low), _expansion(high)), most):
        if a != b:
            break
        shared.append(a)
    return shared
