"""Exact terms of a quotient: the kernel divides modulo many primes, and remainders each term once.

Early terms are short, and need few primes. So the terms are cut into stretches, each with its own number.
"""

import math
from array import array
from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from itertools import accumulate, islice, pairwise
from operator import mul
from typing import NamedTuple, TypeVar

from flint import fmpz_poly

from ...arithmetic.majorants import majorant
from .. import compiled
from ..background import on_two_cores
from ..packed_terms import Batch, PackedTerms
from . import residue_polynomials

if compiled.IS_BUILT:
    from .. import _kernel

T = TypeVar("T")

# The table of places grows like the square of this.
_MOST_PRIMES = 4096
# One call to the kernel divides modulo this many primes. It reduces modulo eight at once.
_GROUP = 16
# The kernel's limb, and the eight limbs that it writes at once, in bytes.
_LIMB, _TILE = 3, 24
# A term has a sign, and must stay within a quarter of the product of its primes.
_SPARE_BITS = 2
_MOST_STRETCHES = 24
# The places of a stretch cost about as much as remaindering this many terms.
_SHORTEST_STRETCH = 200
# With fewer residues, a second thread does not pay.
_WORTH_TWO_CORES = 150_000


class Stretch(NamedTuple):
    """The terms from ``first`` to before ``stop`` need that many primes."""

    first: int
    stop: int
    prime_count: int


class Plan(NamedTuple):
    """The primes, and the stretches in rising order."""

    primes: Sequence[int]
    stretches: list[Stretch]

    def memory(self, order: int) -> int:
        """Return the bytes of the residues and the terms, and of the work in two threads."""
        residues = sum((stop - first) * (count + _GROUP) for first, stop, count in self.stretches)
        length = self.stretches[-1].stop
        return 12 * residues + 32 * len(self.primes) ** 2 + 16 * _GROUP * (length + order)


def plan(numerator: fmpz_poly, denominator: fmpz_poly, length: int) -> Plan | None:
    """Return enough primes for a proved bound on the terms; None if there are too few, or no transform."""
    if not compiled.uses_vectors() or length > residue_polynomials.LONGEST:
        return None
    bound = majorant(numerator, denominator)
    # Each prime adds at least 27 bits. The kernel cuts the denominator into eight blocks or more.
    wanted = (bound.bits(length) + _SPARE_BITS) // 27 + _GROUP + 1
    if wanted > _MOST_PRIMES:
        return None
    primes, capacities = _primes(max(len(denominator) // 4, 2048).bit_length(), wanted.bit_length())
    pieces = min(length // _SHORTEST_STRETCH + 1, _MOST_STRETCHES)
    stretches = []
    for first, stop in pairwise(length * k // pieces for k in range(pieces + 1)):
        stretches.append(Stretch(first, stop, bisect_left(capacities, bound.bits(stop - 1) + _SPARE_BITS)))
    count = -(-stretches[-1].prime_count // _GROUP) * _GROUP
    return Plan(primes[:count], stretches) if count <= len(primes) else None


@lru_cache(maxsize=16)
def _primes(bits_of_size: int, bits_of_count: int) -> tuple[list[int], list[int]]:
    """Return primes, and for each k a b such that the product of the first k is at least 2^b."""
    primes = list(islice(residue_polynomials.transform_primes(1 << bits_of_size), 1 << bits_of_count))
    return primes, [product.bit_length() - 1 for product in accumulate(primes, mul, initial=1)]


def quotient(numerator: fmpz_poly, denominator: fmpz_poly, plan: Plan) -> PackedTerms:
    """Return the terms for which the plan was made, where denominator(0) = 1."""
    length = plan.stretches[-1].stop
    is_long = length * len(plan.primes) >= _WORTH_TWO_CORES
    p, q = _packed(numerator), _packed(denominator)
    divisions = []
    for used in range(0, len(plan.primes), _GROUP):
        first = next(stretch.first for stretch in plan.stretches if stretch.prime_count > used)
        group = array("I", plan.primes[used : used + _GROUP]).tobytes()
        divisions.append(partial(compiled.call, _kernel.quotients, p, q, group, first, length))
    residues = _results(divisions, is_long, "primes")
    # The longest go first, so that both cores end together.
    calls = [
        partial(compiled.call, _remaindered, residues, plan, stretch) for stretch in reversed(plan.stretches)
    ]
    return PackedTerms(reversed(_results(calls, is_long, "terms")), are_words=False)


def _results(calls: Sequence[Callable[[], T]], is_long: bool, label: str) -> list[T]:
    return on_two_cores(calls, label) if is_long else [call() for call in calls]


def _packed(poly: fmpz_poly) -> tuple[bytes, bytes]:
    """Return the coefficients in whole limbs, and where each ends."""
    parts = [
        c.to_bytes((c.bit_length() // (8 * _LIMB) + 1) * _LIMB, "little", signed=True)
        for c in map(int, poly.coeffs())
    ]
    return b"".join(parts), array("Q", accumulate(map(len, parts))).tobytes()


def _remaindered(residues: list[bytearray], plan: Plan, stretch: Stretch) -> Batch:
    """With M the product of the primes p, the places are each M/p, and then -M.

    This runs on either thread, so its integers are Python's. FLINT's would abort where memory runs out.
    """
    primes = plan.primes[: stretch.prime_count]
    product = math.prod(primes)
    places = [product // prime for prime in primes]
    inverses = array("I", (pow(place % prime, -1, prime) for place, prime in zip(places, primes)))
    width = (product.bit_length() // (8 * _TILE) + 1) * _TILE
    table = b"".join([place.to_bytes(width, "little", signed=True) for place in (*places, -product)])
    count = stretch.stop - stretch.first
    to_the_end = plan.stretches[-1].stop - stretch.first
    data = _kernel.integers(
        residues,
        _GROUP,
        to_the_end,
        count,
        array("I", primes).tobytes(),
        inverses.tobytes(),
        table,
    )
    return Batch(memoryview(data), memoryview(array("q", range(width, (count + 1) * width, width))))
