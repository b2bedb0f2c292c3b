"""What each route costs, in nanoseconds. The route of least cost is taken.

The figures are fitted to ``python -m validation.grid`` on one machine. They choose a route, never a result.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

#: So few residues cost less than it would to look for the sparse route.
FEW_RESIDUES = 2000
# From this order on, FLINT divides by Newton's method.
_LONGEST_RECURRENCE = 90


class Division(NamedTuple):
    """The sizes of a job: ``length`` terms, over a denominator of that ``order`` with ``weight`` terms.

    ``bits`` is the size of an average term, and ``height`` that of the largest coefficient.
    """

    length: int
    order: int
    weight: int
    bits: float
    height: int


def product(length: int, bits: float) -> float:
    """Two polynomials of that length, whose coefficients have that many bits together."""
    words = length * (bits + math.log2(length + 1)) / 64
    return 500 + words * min(3 + 2.2 * words**0.46, 10 * math.log2(words + 2))


def compiled_circuit(job: Division) -> float:
    """Exact terms in limbs. It needs small coefficients."""
    return _circuit_setup(job) + job.length * (job.weight + 3) * (15 + job.bits / 230)


def _circuit_setup(job: Division) -> float:
    return 300_000 + 4000 * job.weight + 600 * job.order


def iterators(job: Division) -> float:
    """A circuit on FLINT's integers."""
    step = 280 + job.bits / 64 * (1.2 + job.height / 60)
    return _circuit_setup(job) + job.length * (job.weight + 1) * step


def flint_series(job: Division) -> float:
    """FLINT's own division: the recurrence for a short denominator, and else Newton's method."""
    limbs = job.bits / 64
    if job.order < _LONGEST_RECURRENCE or job.length < 32:
        return job.length * (60 + 4 * limbs + 2 * job.order + job.weight * (14 + 0.8 * limbs))
    return 200 * job.length + 0.9 * product(job.length, 3 * job.bits)


def long_lags(job: Division, shortest: int) -> float:
    """Blocks as long as the shortest lag. Small terms stay in a word, and others are each allocated."""
    for_each_term = 12 + min(job.bits, 100) * 1.5 + job.bits / 10
    return job.length * (job.weight - 1) * (1700 / shortest + for_each_term) + job.order**2 / shortest


def is_short(length: int, order: int, height: int, numerator_height: int) -> bool:
    """Whether FLINT's recurrence, even at the fastest growth, takes about as long as setting up a circuit."""
    bits = numerator_height + length * height // 2
    return order < _LONGEST_RECURRENCE and length * (order + 4) * (14 + bits // 80) < 2_000_000


def exact_segments(job: Division) -> float:
    """FLINT's products, on a few times ``order`` terms at once."""
    size = min(2 * job.order + 2, job.length)
    return (
        400_000
        + 700 * job.length
        + 0.8 * job.length / size * product(size, 1.3 * job.bits + 2 * job.bits * size / job.length)
    )


def many_primes(job: Division) -> float:
    """The kernel's division modulo each prime, and the remaindering, on two cores."""
    primes = job.bits / 15 + 8
    for_each_residue = min(7 + job.order / 10, 12) + primes / 55 + job.height / 700 * job.order / job.length
    return 600_000 + 2000 * job.order + 12_000 * primes + job.length * primes * for_each_residue


def residues_by_circuit(job: Division, is_compiled: bool) -> float:
    """A sparse recurrence on residues."""
    step = 4 if is_compiled else 130
    return _circuit_setup(job) + job.length * (job.weight + 2) * step


def residues_in_the_kernel(job: Division) -> float:
    """The kernel's division: a dot product for each term, or transforms."""
    by_dot_products = 3 + 0.08 * job.order if job.bits < 32 else 9 + 0.5 * job.order
    by_transforms = 42 if job.bits <= 32 else 70
    return 100 * job.order + job.length * min(by_dot_products, by_transforms)


def residues_by_segments(job: Division) -> float:
    """FLINT's products."""
    size = max(job.order, 8)
    return (job.length / size * 1.3 + 3) * product(size, 2 * job.bits) * (1 if job.bits < 64 else 2)


def powering_beats_halving(order: int, modulus: int, weight: Callable[[], int]) -> bool:
    """Halving makes fewer products than FLINT's ``pow_mod``, and pays for each step in Python.

    ``weight`` counts the terms of the denominator, where that matters.
    """
    if modulus % 2 == 0:  # halving then has no quick way to split a polynomial
        return order < 2000
    # FLINT reduces quickly by a polynomial of few terms.
    return order < 200 or order < 1000 and (modulus >> 64 > 0 or weight() <= 8)
