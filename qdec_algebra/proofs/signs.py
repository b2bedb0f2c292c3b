"""Where the terms of a sequence have a forbidden sign, within a finite range."""

from collections.abc import Callable, Collection, Iterable, Iterator
from functools import cached_property
from typing import Literal

from flint import fmpz_poly

from ..arithmetic.balls import as_fraction, bits_of, flint_settings
from ..arithmetic.numbers import Number
from ..arithmetic.polynomials import roots_of
from ..arithmetic.roots.factoring import squarefree_part
from ..errors import UndecidedError
from .estimates import Estimate

#: How the terms beyond the exact ones were checked.
FarMethod = Literal["roots", "balls"]

_FIRST_BATCH = 64
# A long range is checked exactly up to here, and then in stretches.
_NEAR_TERMS = 1000
_SHORT_STRETCH = 64
_MOST_STRETCHES = 6000
_MOST_SINGLE_TERMS = 10
_DIGITS = 30


class Unreached(UndecidedError):
    """A search has stopped before its end. All that it passed before the index ``reached`` was allowed."""

    def __init__(self, reached: int) -> None:
        super().__init__(reached)
        self.reached = reached


def sign_of(value: Number | int) -> int:
    """Return -1, 0 or 1."""
    return (value > 0) - (value < 0)


class Signs:
    """The signs of a sequence from the index ``low`` on.

    ``exact(stop)`` yields numbers with the signs of the terms from ``low`` to before ``stop``, which is at
    most ``reach``. Further out, there are the real roots of a ``polynomial`` that has the signs of the terms
    from some index on, or else an ``estimate`` to given digits, and a few ``single`` terms.
    """

    def __init__(
        self,
        low: int,
        reach: int,
        exact: Callable[[int], Iterable[Number | int]],
        estimate: Callable[[int], Estimate] | None = None,
        single: Callable[[int], Number | None] = lambda n: None,
        polynomial: tuple[fmpz_poly, int] | None = None,
    ) -> None:
        self.low = low
        self._reach = max(reach, low)
        self._exact = exact
        self._estimate = estimate
        self._single = single
        self._polynomial = polynomial
        self._known: list[int] = []
        self._stretches = self._singles = 0

    def _sign(self, n: int) -> int:
        """Return a sign below the reach."""
        if n - self.low >= len(self._known):
            stop = min(n + _FIRST_BATCH + max(len(self._known), (n - self.low) // 8) * 3, self._reach)
            self._known = list(map(sign_of, self._exact(stop)))
        return self._known[n - self.low]

    def exact_until(self, stop: int | None) -> int:
        """Return the index before which a search up to ``stop`` reads every exact term."""
        if stop is None:
            return self._reach
        if self._polynomial is not None:
            return min(stop, max(self._polynomial[1], min(self.low + _NEAR_TERMS, self._reach)))
        return stop if stop <= self._reach else min(self.low + _NEAR_TERMS, self._reach)

    @property
    def far_method(self) -> FarMethod:
        """How a search goes on from there."""
        return "balls" if self._polynomial is None else "roots"

    def first_outside(self, allowed: Collection[int], stop: int | None) -> int | None:
        """Return the first index before ``stop`` with another sign.

        Raise :class:`Unreached` if it is unknown.
        """
        middle = self.exact_until(stop)
        for n in range(self.low, middle):
            if self._sign(n) not in allowed:
                return n
        if stop is None:
            raise Unreached(middle)
        return self._far(allowed, max(middle, self.low), stop, from_the_end=False)

    def last_outside(self, allowed: Collection[int], stop: int) -> int | None:
        """Return the last such index."""
        middle = self.exact_until(stop)
        far = self._far(allowed, max(middle, self.low), stop, from_the_end=True)
        if far is not None:
            return far
        return next((n for n in reversed(range(self.low, middle)) if self._sign(n) not in allowed), None)

    def _far(self, allowed: Collection[int], low: int, stop: int, from_the_end: bool) -> int | None:
        if low >= stop:
            return None
        if self._polynomial is not None:
            near_roots = {n for n in (low, stop - 1, *self._integers_near_roots) if low <= n < stop}
            places = sorted(near_roots, reverse=from_the_end)
            return next((n for n in places if sign_of(self._polynomial[0](n)) not in allowed), None)
        if self._estimate is None:
            raise Unreached(low)
        digits = _DIGITS + stop.bit_length()
        with flint_settings(prec=bits_of(digits) + 64):
            stretches = self._stretches_of_one_sign(self._estimate(digits), low, stop - 1, from_the_end)
            return next((n for n, sign in stretches if sign not in allowed), None)

    @cached_property
    def _integers_near_roots(self) -> list[int]:
        """Between these, the polynomial keeps its sign."""
        assert self._polynomial is not None
        poly = squarefree_part(self._polynomial[0])
        with flint_settings(prec=poly.height_bits() + 64):
            real = [root.real for root in roots_of(poly) if root.imag.is_zero()]
            ends = [(as_fraction(root.lower()).floor(), as_fraction(root.upper()).ceil()) for root in real]
        return [n for low, high in ends for n in range(int(low) - 1, int(high) + 2)]

    def _stretches_of_one_sign(
        self, estimate: Estimate, low: int, high: int, from_the_end: bool
    ) -> Iterator[tuple[int, int]]:
        """Cover a range by halving it. Yield the end at which each stretch is entered, and its sign."""
        waiting = [(low, high)]
        while waiting:
            low, high = waiting.pop()
            self._stretches += 1
            sign = estimate.sign_between(low, high)
            if sign is not None:
                yield (high if from_the_end else low), sign
            elif high < self._reach and high - low < _SHORT_STRETCH:
                indices = range(low, high + 1)
                yield from ((n, self._sign(n)) for n in (reversed(indices) if from_the_end else indices))
            elif self._stretches > _MOST_STRETCHES:
                raise Unreached(low)
            elif low < high:
                middle = (low + high) // 2
                halves = [(low, middle), (middle + 1, high)]
                waiting += halves if from_the_end else reversed(halves)
            else:
                self._singles += 1
                term = self._single(low) if self._singles <= _MOST_SINGLE_TERMS else None
                if term is None:
                    raise Unreached(low)
                yield low, sign_of(term)
