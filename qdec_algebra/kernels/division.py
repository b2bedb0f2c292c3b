"""The stream of a quotient of polynomials, by whichever kernel suits the denominator."""

from collections.abc import Iterable, Iterator
from itertools import accumulate, chain, islice

from flint import fmpz, fmpz_poly

from .. import limits
from ..arithmetic.growth import growth_bits
from ..arithmetic.polynomials import inverse, multiply, terms_of
from .streams import Stream, combination, plus_finite, stream, times_polynomial

# Measured: one step of the block method costs about this many one-word steps of a recurrence.
_BLOCK_COST = 110
_STRETCH = 256


def over_polynomial(source: Iterable[fmpz], denominator: fmpz_poly, length: int) -> Stream:
    """Divide by a sparse polynomial with constant term 1, by its recurrence, for ``length`` terms. The source may end.

    Each stretch extends a list from iterators over that same list, so no step runs in Python.
    """
    rule, order, rest = terms_of(1 - denominator), denominator.degree(), iter(source)

    def stretches() -> Iterator[list[fmpz]]:
        window, done, size = [fmpz(0)] * order, 0, 0
        while step := min(done + 16, max(_STRETCH, order), length - done):
            limits.require_memory(4 * step * size, f"a series of {length} terms")
            earlier = combination((c, 0, islice(window, order - lag, None)) for lag, c in rule)
            window.extend(islice(plus_finite(rest, earlier), step))
            done, size = done + step, window[-1].bit_length() // 8
            yield window[order:]
            del window[:step]

    return chain.from_iterable(stretches())


def recurrence_cost(poly: fmpz_poly) -> int:
    """Return the passes over a term that one step of the recurrence makes."""
    terms = terms_of(poly)
    return len(terms) + sum(1 + size.bit_length() // 64 for size in {abs(c) for _, c in terms} - {fmpz(1)})


def thinned(above: fmpz_poly, below: fmpz_poly) -> tuple[fmpz_poly, fmpz_poly]:
    """Return the quotient, with 1 - x above and below if that helps: it turns a run of equal coefficients into two terms."""
    thinner = below - below.left_shift(1)
    return (
        (above - above.left_shift(1), thinner)
        if recurrence_cost(thinner) < recurrence_cost(below)
        else (above, below)
    )


def is_sparse(poly: fmpz_poly) -> bool:
    """Whether a recurrence beats polynomial products as the way to divide by ``poly``."""
    return all(recurrence_cost(part) <= 2 * _BLOCK_COST for part in (poly.truncate(1000), poly))


def quotient(numerator: fmpz_poly, denominator: fmpz_poly, length: int) -> Stream:
    """Return a stream whose first ``length`` terms are those of numerator/denominator, where denominator(0) = 1.

    A sparse denominator runs as a recurrence, a dense one in blocks, and one as long as the series by Newton's method.
    """
    numerator, denominator = numerator.truncate(length), denominator.truncate(length)
    if is_sparse(denominator):
        above, below = thinned(numerator, denominator)
        return over_polynomial(islice(stream(above), len(above)), below, length)
    rate = growth_bits(denominator, length)
    if 6 * len(denominator) < length:
        limits.require_memory(4 * len(denominator) * length * rate, f"a series of {length} terms")
        return _in_blocks(numerator, denominator, length)
    limits.require_memory(length * length * rate, f"a series of {length} terms")
    expansion, differences = inverse(denominator, length), numerator
    terms = stream(expansion)
    for _ in range(
        4
    ):  # Running sums do for a numerator such as 1/(1-x)^3 what would be one more long product.
        if is_sparse(differences):
            return times_polynomial(terms, differences)
        terms, differences = accumulate(terms), (differences - differences.left_shift(1)).truncate(length)
    return stream(multiply(numerator, expansion, length))


def _in_blocks(numerator: fmpz_poly, denominator: fmpz_poly, length: int) -> Stream:
    """With V = 1/Q mod x^B and QV = 1 - x^B R, the series is f = PV + x^B R f: one product gives B more terms."""
    block = 2 * len(denominator)
    head = inverse(denominator, block)
    step = -multiply(denominator, head).right_shift(block)
    pending = multiply(numerator, head, length)
    for left in range(length - block, -block, -block):
        done = pending.truncate(block)
        yield from islice(stream(done), block)
        pending = pending.right_shift(block) + multiply(step, done, max(left, 0))
