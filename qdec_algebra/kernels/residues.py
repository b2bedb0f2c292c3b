"""The terms of a quotient modulo a number, where the denominator starts with 1."""

import math
from array import array
from collections.abc import Iterator, Sequence
from itertools import chain, islice

from .. import limits
from ..arithmetic.polynomials import ModularPoly, modular_inverse, modular_product
from ..support.progress import track
from . import compiled
from .terms import LazyTerms, Terms

# The kernel makes this many products between two returns to Python, which hears Ctrl-C.
_PRODUCTS_PER_CALL = 1 << 26
_LONGEST_BATCH = 1 << 16


class RecurredResidues(Terms):
    """One dot product for each term, in the compiled kernel."""

    def __init__(self, numerator: ModularPoly, denominator: ModularPoly, length: int) -> None:
        self.length = length
        self.held = denominator.degree()
        self._modulus = int(denominator.modulus())
        self._code = "Q" if self._modulus >> 32 else "I"
        self._numerator = array(self._code, map(int, numerator.coeffs()))
        self._weights = array(self._code, map(int, (-denominator).coeffs()[:0:-1]))
        self._batch = min(_PRODUCTS_PER_CALL // (self.held + 1) + 1, _LONGEST_BATCH)

    def _run(self, window: memoryview, first: int) -> None:
        """Fill a window of zeros, which opens with the terms before the index ``first``."""
        given = self._numerator[first : first + len(window) - self.held]
        window[self.held : self.held + len(given)] = given
        compiled.recur(window, self._weights, self._modulus)

    def _zeros(self, count: int) -> memoryview:
        return memoryview(array(self._code, [0]) * (self.held + count))

    def _batches(self) -> Iterator[memoryview]:
        window = self._zeros(0)
        for first in track(range(0, self.length, self._batch), -(-self.length // self._batch), "terms"):
            earlier, window = window, self._zeros(min(self._batch, self.length - first))
            window[: self.held] = earlier[len(earlier) - self.held :]
            self._run(window, first)
            yield window[self.held :]

    def numbers(self) -> Iterator[int]:
        return chain.from_iterable(self._batches())

    def kept(self) -> Sequence[int]:
        terms = self._zeros(self.length)
        for first in track(range(0, self.length, self._batch), -(-self.length // self._batch), "terms"):
            self._run(terms[first : first + self.held + self._batch], first)
        return terms[self.held :]


class SegmentedResidues(Terms):
    """FLINT's products, on one segment of the series at a time.

    With V = 1/Q mod x^B, the segment is S = PV mod x^B, and the rest of the series is (P - QS)/(x^B Q).
    """

    def __init__(self, numerator: ModularPoly, denominator: ModularPoly, length: int) -> None:
        self.length = length
        self.held = segment_length(denominator.degree(), length)
        self._numerator = numerator
        self._denominator = denominator

    def _segments(self) -> Iterator[ModularPoly]:
        size, denominator = self.held, self._denominator
        limits.require_memory(size * residue_bytes(int(denominator.modulus())), f"a division of {size} terms")
        inverse = modular_inverse(denominator, size)
        reach = min(denominator.degree(), size)
        rest = self._numerator
        for first in track(range(0, self.length, size), -(-self.length // size), "terms"):
            segment = modular_product(rest, inverse, min(size, self.length - first))
            yield segment
            if first + size < self.length:
                overlap = modular_product(
                    segment.right_shift(size - reach), denominator, reach + len(denominator)
                )
                rest = rest.right_shift(size) - overlap.right_shift(reach)

    def numbers(self) -> Iterator[int]:
        places = range(self.held)
        terms = (map(int, map(segment.__getitem__, places)) for segment in self._segments())
        return islice(chain.from_iterable(terms), self.length)

    def kept(self) -> Sequence[int]:
        segments, size = list(self._segments()), self.held
        return LazyTerms(lambda n: int(segments[n // size][n % size]), self.length)


def segment_length(order: int, length: int) -> int:
    """Return the terms in a segment. Longer ones need a longer inverse, and shorter ones more overlaps."""
    size = max(3 * order, math.isqrt(8 * order * length) // 4, 256)
    return length if 3 * size > 2 * length else min(size, max(3 * order, _LONGEST_BATCH))


def residue_bytes(modulus: int) -> int:
    """Return the memory that FLINT's series arithmetic takes for each residue."""
    return 400 + 4 * modulus.bit_length()
