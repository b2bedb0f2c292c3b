"""Polynomials modulo one word, in the compiled kernel. Lists of integers go in, and residues come out.

The constant term of a denominator must be prime to the modulus.
"""

from collections.abc import Callable
from typing import TypeAlias, TypeVar

from flint import fmpz

from .. import limits
from ..errors import LimitError
from . import compiled

if compiled.IS_BUILT:
    from . import _kernel

T = TypeVar("T")
Coefficients: TypeAlias = list[int] | list[fmpz]

#: The kernel's primes allow transforms of this size, and none of its methods needs over twice a length.
LONGEST = 1 << 22
# Without the transform, FLINT's products overtake the plain loops at about this length.
_LONGEST_PLAIN = 200
# For each coefficient, the bytes of six spectra modulo six primes, at a size of up to four times the length.
_BYTES_PER_COEFFICIENT = 600


def takes(modulus: int, length: int) -> bool:
    """Whether the kernel is the way to work on polynomials of that length."""
    if modulus >> 64 or length > LONGEST:
        return False
    return compiled.is_in_use() if length <= _LONGEST_PLAIN else compiled.uses_vectors()


def product(a: Coefficients, b: Coefficients, length: int, modulus: int) -> memoryview:
    """Return the first ``length`` coefficients of a*b."""
    size = _BYTES_PER_COEFFICIENT * (len(a) + len(b)) // 3 + 8 * length
    return _words(_call(size, _kernel.product, a, b, length, modulus))[:length]


def quotient(p: Coefficients, q: Coefficients, earlier: list[int], count: int, modulus: int) -> memoryview:
    """Return the ``earlier`` terms of a quotient over q, and ``count`` more. The numerator goes on as p."""
    length = len(earlier) + count
    size = _BYTES_PER_COEFFICIENT * len(q) // 3 + 8 * length
    return _words(_call(size, _kernel.quotient, p, q, earlier, count, modulus))[:length]


def _call(size: int, function: Callable[..., T], *arguments: object) -> T:
    """Call the kernel, if there is room for ``size`` bytes."""
    limits.require_memory(size, "this work on residues")
    try:
        return function(*arguments, compiled.uses_vectors())
    except MemoryError:
        raise LimitError("the memory ran out in work on residues; ask for less, or free some") from None


def _words(data: bytearray) -> memoryview:
    return memoryview(data).cast("Q")
