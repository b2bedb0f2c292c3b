"""The cells of the grid: a job, a random function, a ring and a size."""

import math
import random
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

MANY, FAR, GUESS = "many terms", "far term", "guess"
#: For each ring, its modulus. NTL's words hold 60 bits, so it takes the second one as a long integer.
RINGS = {
    "exact": None,
    "fractions": None,
    "30 bits": 2**30 - 35,
    "61 bits": 2**61 - 1,
    "200 bits": 2**200 - 75,
}
#: It is itself a prime of the transform, and only far terms of high order are timed modulo it.
_TRANSFORM_PRIME = 998244353
_ORDERS = (2, 10, 50, 300, 3000, 100_000)
_SPARSE_TERMS = 5


class Cell(NamedTuple):
    """``size`` is a number of terms or an index, and ``bits`` the size of the coefficients."""

    job: str
    ring: str
    order: int
    is_dense: bool
    bits: int
    size: int

    @property
    def modulus(self) -> int | None:
        return RINGS[self.ring] if self.ring in RINGS else int(self.ring)

    def __str__(self) -> str:
        size = f"{self.size:,}" if self.size < 10**8 else f"10^{len(str(self.size)) - 1}"
        shape = "dense" if self.is_dense else "sparse"
        return f"{self.job}, {self.ring}, order {self.order:,}, {shape} of {self.bits}-bit, n = {size}"

    def function(self, seed: int) -> tuple[list[int], list[int]]:
        """Return a numerator and a denominator."""
        generator = random.Random(f"{seed} {self}")

        def coefficient() -> int:
            return generator.choice((-1, 1)) * generator.randrange(1, 2**self.bits)

        lags = range(1, self.order)
        denominator = [3 if self.ring == "fractions" else 1] + [0] * self.order
        for lag in (*(lags if self.is_dense else generator.sample(lags, _SPARSE_TERMS - 1)), self.order):
            denominator[lag] = coefficient()
        return [1, *(coefficient() for _ in range(self.order - 1))], denominator


def _sizes(job: str, ring: str, order: int, rate: float) -> list[int]:
    """Return a small size and a large one, at which the fastest way takes up to about a second."""
    if job == GUESS:
        counts = [2 * order + 10, 10 * order + 1000] if RINGS[ring] is None else []
        return [count for count in counts if count * count * rate < 2e8 and (ring == "exact" or count < 2000)]
    if RINGS[ring] is None:
        if job == MANY:
            longest = min(int(math.sqrt((4e7 if ring == "exact" else 1e7) / rate)), 300_000)
            return [n for n in (longest // 10, longest) if n > order]
        furthest = int(1e7 / (rate * order))
        return [n for n in (furthest // 30, furthest) if n > 2 * order]
    if job == MANY:
        return [n for n in (1000, 200_000 if ring == "200 bits" else 10**6) if n > order]
    if order > 3000:
        return [10**6] if ring == "30 bits" else []
    return [10**18, 10**1000] if order <= 50 else [10**18 if order <= 300 else 10**9]


def cells() -> Iterator[Cell]:
    """Yield the grid."""
    for job, ring, order, is_dense, bits in product(
        (MANY, FAR, GUESS), RINGS, _ORDERS, (True, False), (3, 30)
    ):
        is_repeat = (
            job == FAR and RINGS[ring] is not None and bits == 3
        )  # the first squarings fill the residues
        if is_repeat or not is_dense and order <= _SPARSE_TERMS:
            continue
        # About the bits that each term adds to the one before.
        rate = bits * (1 if is_dense else min(1, 3 * _SPARSE_TERMS / order)) + 3 * (ring == "fractions")
        for size in _sizes(job, ring, order, rate):
            yield Cell(job, ring, order, is_dense, bits, size)
    for order, index in ((9000, 10**18), (100_000, 10**6)):
        yield Cell(FAR, str(_TRANSFORM_PRIME), order, True, 30, index)
