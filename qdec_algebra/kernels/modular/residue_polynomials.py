"""Polynomials modulo one word, in the compiled kernel. Integers go in, and residues come out.

The constant term of a denominator must be prime to the modulus.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeAlias, TypeVar

from flint import fmpz, fmpz_poly

from ... import limits
from ...support.progress import track
from .. import compiled, costs

if compiled.IS_BUILT:
    from .. import _kernel

T = TypeVar("T")
Coefficients: TypeAlias = Sequence[int | fmpz] | fmpz_poly

#: The kernel's primes allow transforms of this size, and none of its methods needs over twice a length.
LONGEST = 1 << 22
# For each coefficient, the bytes of six spectra modulo six primes, at a size of up to four times the length.
_BYTES_PER_COEFFICIENT = 600
# A transform needs four times its prime to fit 32 bits.
_PRIME_LIMIT = 1 << 30
# The order times the bits of an index.
_WORTH_A_BAR = 1 << 20


def takes(modulus: int, length: int) -> bool:
    """Whether the kernel is the way to work on polynomials of that length."""
    if modulus >> 64 or length > LONGEST:
        return False
    return compiled.is_in_use() if length <= costs.LONGEST_PLAIN_PRODUCT else compiled.uses_vectors()


def shifted_sum(a: Coefficients, b: Coefficients, shift: int, subtracts: bool, modulus: int) -> memoryview:
    """Return a + b x^shift, or a - b x^shift."""
    length = max(len(a), len(b) + shift)
    return _words(_call(16 * length, _kernel.shifted_sum, a, b, shift, subtracts, length, modulus))[:length]


def product(a: Coefficients, b: Coefficients, length: int, modulus: int) -> memoryview:
    """Return the first ``length`` coefficients of a*b."""
    size = _BYTES_PER_COEFFICIENT * (len(a) + len(b)) // 3 + 8 * length
    return _words(_call(size, _kernel.product, a, b, length, modulus))[:length]


def quotient(p: Coefficients, q: Coefficients, earlier: list[int], count: int, modulus: int) -> memoryview:
    """Return the ``earlier`` terms of a quotient over q, and ``count`` more. The numerator goes on as p."""
    length = len(earlier) + count
    size = _BYTES_PER_COEFFICIENT * len(q) // 3 + 8 * length
    return _words(_call(size, _kernel.quotient, p, q, earlier, count, modulus))[:length]


def term(p: Coefficients, q: Coefficients, n: int, modulus: int) -> int:
    """Return the term n of p/q, by the method of Bostan and Mori."""
    size = _BYTES_PER_COEFFICIENT * max(len(p), len(q))
    return _call(size, _kernel.term, p, q, *_index(n, len(q)), modulus)


def power_of_x(q: Coefficients, n: int, modulus: int) -> memoryview:
    """Return x^n modulo the reversed q, with the highest power first."""
    return _words(_call(_BYTES_PER_COEFFICIENT * len(q), _kernel.power, q, *_index(n, len(q)), modulus))


def fit(terms: Coefficients, degree: int | None, prime: int) -> tuple[int, bool, list[int]]:
    """Run Euclid's algorithm up to a denominator of that degree, or else to the smallest fit.

    Return the jump of that fit, whether it is beaten, and its denominator; see :mod:`.fits`.
    """
    size = _BYTES_PER_COEFFICIENT * len(terms)
    return _call(size, _kernel.fit, terms, -1 if degree is None else degree, prime)


def _index(n: int, order: int) -> tuple[bytes, Iterator[int] | None]:
    """Return the bytes of an index, and for long work an iterator that the kernel moves on at each bit."""
    bits = n.bit_length()
    steps = iter(track(range(bits), bits, "halving")) if bits * order > _WORTH_A_BAR else None
    return n.to_bytes(bits // 8 + 1, "little"), steps


def _call(size: int, function: Callable[..., T], *arguments: object) -> T:
    """Call the kernel, if there is room for ``size`` bytes."""
    limits.require_memory(size, "this work on residues")
    return compiled.call(function, *arguments, compiled.uses_vectors())


def _words(data: bytearray) -> memoryview:
    return memoryview(data).cast("Q")


def transform_primes(size: int) -> Iterator[int]:
    """Yield, falling, the primes modulo which one transform serves up to that size, and not several."""
    step = 1 << max(size - 1, 1).bit_length()
    for candidate in range(_PRIME_LIMIT - step + 1, _PRIME_LIMIT // 8, -step):
        if fmpz(candidate).is_prime():
            yield candidate
