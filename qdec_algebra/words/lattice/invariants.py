"""Numbers and polynomials of one lattice, found without listing it. docs/mathematics.md has the proofs."""

import re
from bisect import bisect_left

from flint import fmpq_poly, fmpz, fmpz_poly

from ... import limits
from ...arithmetic.polynomials import interpolated, inverse, multiply
from ...errors import short_repr
from ...support.progress import track
from ..rings.prime_factors import section_coefficients
from ..slope import Slope
from .rule import FactorRule

# A bound on a size must be quick.
_MOST_STEPS = 10**6


def moebius(rule: FactorRule, v: str, w: str) -> int:
    """Return mu(v, w) for v <= w: the signed number of covers of their difference by windows of w."""
    difference = "".join("0" if a == b else "1" for a, b in zip(v, w))
    windows = rule.cleared_windows(w)
    starts = [window.start for window in windows]
    result = 1
    for match in re.finditer("1+", difference):
        start, end = match.span()
        inside = windows[bisect_left(starts, start) : bisect_left(starts, end)]
        result *= _signed_covers([window for window in inside if window.stop <= end], start, end)
    return result


def _signed_covers(windows: list[range], start: int, end: int) -> int:
    """Both ends of the windows rise.

    ``sums[k]`` counts, with signs, the gapless choices among the first k - 1.
    """
    stops = [start, *(window.stop for window in windows)]
    if stops[-1] != end:
        return 0
    sums = [0, 1]
    for window in windows:
        # Adding this window cancels every choice that reaches it, and leaves those that end before it.
        sums.append(sums[min(bisect_left(stops, window.start), len(sums) - 1)])
    return sums[-1] - sums[-2]


def least_interval_size(rule: FactorRule, low: str, high: str) -> int:
    """Return a lower bound on the number of words from ``low`` to ``high``. It is exact for short words.

    It counts their endings that start with 0. Each gives a word of the interval after the start of ``low``.
    """
    n = rule.n
    # The places of the next 1 in low and the next 0 in high.
    next_one = next_zero = n
    ones_end = [n] * (n + 1)
    # later[i] is the number of endings that start at i or after it. The empty one starts at n.
    later = [0] * n + [1, 0]
    best = 1
    steps = 0
    for start in reversed(range(n)):
        if low[start] == "1":
            next_one = start
        if high[start] == "0":
            next_zero = start
        ones_end[start] = next_zero
        endings = int(next_one == n)
        for first_one in range(start + 1, min(next_one, n - 1) + 1):
            end = min(first_one + rule.max_ones(first_one - start), ones_end[first_one])
            endings += later[first_one + 1] - later[end + 1]
        later[start] = later[start + 1] + endings
        best = max(best, endings)
        steps += next_one - start
        if steps > _MOST_STEPS:
            return best
    return later[0] - later[next_zero + 1]


def zeta_polynomial(slope: Slope, n: int) -> fmpq_poly:
    """Return Z, from the multichains F_k = Z(k + 1) for k = 0, ..., n.

    Its degree is the height, which is n.
    """
    limits.require_memory(40 * n * n * n.bit_length(), f"the zeta polynomial at length {short_repr(n)}")
    length = n + 1
    rational = slope.up_to(length)
    all_ones = fmpz_poly([1] * length)
    chains = in_a_factor = all_ones
    values = [fmpz(1)]
    for _ in track(range(n), n, "chains"):
        moved = section_coefficients(in_a_factor.coeffs(), rational.line, length) if rational.value else ()
        step = inverse(fmpz_poly([1, -1]) - fmpz_poly(list(moved)), length)
        chains = multiply(chains, step, length)
        in_a_factor = multiply(1 + multiply(in_a_factor - 1, step, length), all_ones, length)
        values.append(chains[n])
    return interpolated(values, first=1)


def maximal_chain_count(rule: FactorRule) -> fmpz:
    """Chains in a product are shuffles, so exponential series in their length multiply."""
    n = rule.n
    limits.require_memory(n**3 * n.bit_length(), f"the maximal chains at length {short_repr(n)}")
    in_words = [fmpq_poly([1])]
    in_a_factor = [fmpq_poly([1]), fmpq_poly([0, 1])]
    for size in track(range(1, n + 1), n, "lengths"):
        # A lower cover of the top ends in one 0, or in a factor 0^z(b) 1^b with ``before`` ones ahead of it.
        covers = [(size - b - rule.zeros(b), b) for b in range(1, size) if b + rule.zeros(b) <= size]
        below = sum((in_words[before] * in_a_factor[b] for before, b in covers), in_words[size - 1])
        in_words.append(below.integral())
        if size > 1 and size + rule.zeros(size) <= n:
            below = sum(
                (in_a_factor[before] * in_a_factor[b] for before, b in covers if before), 2 * in_a_factor[-1]
            )
            in_a_factor.append(below.integral())
    return sum(((c * fmpz.fac_ui(k)).p for k, c in enumerate(in_words[n].coeffs())), fmpz(0))  # type: ignore[arg-type]
