"""Products and quotients of series modulo a number: in the kernel if they are packed, and else by FLINT."""

import math
from array import array
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain, islice

from flint import fmpz_poly

from ... import limits
from ...arithmetic.polynomials import ModularPoly, modular, modular_inverse, modular_product, modular_quotient
from ...support.progress import track
from ..pending_terms import LazyTerms, Terms
from . import residue_polynomials
from .packed_polynomials import PackedPolynomial

_LONGEST_BATCH = 1 << 16
# A call to the kernel first transforms the denominator, so it should make this many times as many terms.
_TERMS_PER_ORDER = 8
# Terms that are kept come in batches only to move a progress bar.
_LONGEST_KEPT_BATCH = 1 << 22


def ring_of_series(modulus: int, length: int) -> Callable[..., ModularPoly]:
    """Return the constructor of polynomials for series of that length: packed ones, or else FLINT's."""
    if residue_polynomials.takes(modulus, length):
        return partial(PackedPolynomial.of, modulus=modulus)
    return modular(modulus)


def product(a: ModularPoly, b: ModularPoly, length: int) -> ModularPoly:
    """Return a*b to ``length`` terms."""
    if isinstance(a, PackedPolynomial):
        return a.times(b, length)
    return modular_product(a, b, length)


def quotient(a: ModularPoly, b: ModularPoly, length: int) -> ModularPoly:
    """Return a/b to ``length`` terms, where b(0) = 1."""
    if isinstance(a, PackedPolynomial):
        return a.over(b, length)
    return modular_quotient(a, b, length)


class KernelResidues(Terms):
    """The kernel's division, on one batch of terms at a time."""

    def __init__(self, numerator: fmpz_poly, denominator: fmpz_poly, length: int, modulus: int) -> None:
        self.length = length
        self._numerator = numerator
        self._denominator = denominator
        self._modulus = modulus
        self.held = len(self._denominator) - 1

    def _batches(self, size: int) -> Iterator[memoryview]:
        size = max(size, _TERMS_PER_ORDER * self.held)
        earlier: list[int] = []
        for first in track(range(0, self.length, size), -(-self.length // size), "terms"):
            count = min(size, self.length - first)
            rest = self._numerator.truncate(first + count).right_shift(first)
            terms = residue_polynomials.quotient(rest, self._denominator, earlier, count, self._modulus)
            yield terms[len(earlier) :]
            if first + size < self.length:
                earlier = terms[len(terms) - self.held :].tolist()

    def numbers(self) -> Iterator[int]:
        return chain.from_iterable(self._batches(_LONGEST_BATCH))

    def kept(self) -> Sequence[int]:
        if self.length <= _LONGEST_KEPT_BATCH:
            return residue_polynomials.quotient(
                self._numerator, self._denominator, [], self.length, self._modulus
            )
        terms = memoryview(array("Q", [0]) * self.length)
        done = 0
        for batch in self._batches(_LONGEST_KEPT_BATCH):
            terms[done : done + len(batch)] = batch
            done += len(batch)
        return terms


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
