"""An order of the words at q = 1 in which neighbours differ in one letter.

Z_n lists the words of length n with no leading 1, from A = 0(001)* to B = (001)*, each cut to n letters. The
code is 1^n Z_0, 1^(n-1) Z_1, ..., Z_n. Apart from 0^n, the words of Z_n lie in grids. The grid r has the rows
0^(r-j) 1^j Z_(n-r), for 1 <= j < r/2. Write (r, j, A) for the first word of a row. These are neighbours:

    (r, 1, B) and (r + 3, 1, B),    (r, 1, A) and (r + 4, 1, B),    (r, j, A) and (r + 1, j + 1, B).

Z_n goes out through the grids 4, 5, 8, 9, ..., turns at 0^n, and comes back through ..., 11, 10, 7, 6, 3.
"""

from collections.abc import Iterator
from itertools import cycle
from typing import NamedTuple

from flint import fmpz_poly

from ... import limits
from ...errors import InputError, short_repr
from ...kernels.quotient_terms import term
from .rule import FactorRule

A, B = "AB"
# Lists of tails are kept up to this length.
_MOST_KEPT_LETTERS = 12
# Below this length, a difference of two counts is its own residue modulo the prime.
_PRIME, _EXACT_LENGTH = 2**61 - 1, 60


class _Band(NamedTuple):
    """Some ``rows`` of the grid r, gone through column by column from one ``side``."""

    r: int
    rows: range
    side: str


#: The word 0^n.
_ZEROS = _Band(0, range(0), A)


def unit_code(n: int) -> Iterator[str]:
    """Yield the words. The short lists come first, so the recursion stays shallow."""
    kept: list[list[str]] = []
    for length in range(n + 1):
        if length <= _MOST_KEPT_LETTERS:
            kept.append(list(_tails("", length, A, kept)))
        yield from _tails("1" * (n - length), length, A, kept)


def _tails(prefix: str, n: int, side: str, kept: list[list[str]]) -> Iterator[str]:
    """Yield the words of Z_n from one end, each after the prefix."""
    if n < len(kept):
        yield from map(prefix.__add__, kept[n] if side == A else reversed(kept[n]))
        return
    for r, rows, start in _bands(n) if side == A else _reversed(_bands(n), n):
        heads = [prefix + "0" * (r - j) + "1" * j for j in rows]
        if not heads:
            yield prefix + "0" * n
        elif len(heads) == 1:
            yield from _tails(heads[0], n - r, start, kept)
        else:
            for tail, column in zip(_tails("", n - r, start, kept), cycle((heads, heads[::-1]))):
                for head in column:
                    yield head + tail


def _other(side: str) -> str:
    return B if side == A else A


def _is_odd(length: int) -> bool:
    """Whether Z has an odd number of words. It is a Fibonacci number."""
    return length == 0 or length % 3 != 0


def _reversed(bands: list[_Band], n: int) -> list[_Band]:
    return [_Band(r, rows[::-1] if _is_odd(n - r) else rows, _other(side)) for r, rows, side in bands[::-1]]


def _across(r: int, start: str, end: str, is_upward: bool) -> list[_Band]:
    """Go through a grid from its first row to its last, or back, between two given sides.

    Each band changes the side. So where single rows would end on the wrong one, a band takes two of them.
    That needs an odd number of columns.
    """
    rows = range(1, (r - 1) // 2 + 1)[:: 1 if is_upward else -1]
    stretches = [rows[k : k + 1] for k in range(len(rows))]
    if (len(rows) % 2 == 0) != (start == end):
        stretches[-2:] = [rows[-2:]]
    return [_Band(r, stretch, side) for stretch, side in zip(stretches, cycle((start, _other(start))))]


def _pair(first: int, second: int, end: str) -> list[_Band]:
    """Go up one grid from (first, 1, B), cross over, and come down the other to (second, 1, ``end``)."""
    top = A if first < second else B
    return _across(first, B, top, True) + _across(second, _other(top), end, False)


def _way_out(n: int, last: int) -> list[_Band]:
    """Return the bands from A up to the grid ``last``. For n = 2 modulo 4, they end on the side A."""
    bands = []
    first = 4
    if _has_a_detour(n):
        bands = _pair(4, 5, A) + _across(6, B, B, False) + _pair(9, 8, A)
        first = 12
    for r in range(first, last, 4):
        bands += _pair(r, r + 1, A if n % 4 == 2 and r + 1 == last else B)
    return bands


def _way_back(n: int, last: int) -> list[_Band]:
    """Return the bands from B up to the grid ``last``, in that direction."""
    bands = [_Band(3, range(1, 2), B)]
    first = 7
    if _has_a_detour(n):
        bands.append(_Band(7, range(1, 4), B))
        first = 11
    for r in range(first, last + 1, 4):
        if r == 7 or (n - r) % 3 == 2:
            bands += _pair(r, r - 1, A)
        else:
            bands += _pair(r - 1, r, B if (n - r) % 3 == 1 else A)
    return bands


def _has_a_detour(n: int) -> bool:
    """Whether the grid 7 has an even number of columns. It then cannot be crossed to reach the grid 6."""
    return n % 3 == 1 and n >= 13


def _single_words(r: int, *rows: int) -> list[_Band]:
    return [_Band(r, range(j, j + 1), A) for j in rows]


def _weave(n: int) -> list[_Band]:
    """Return the last three grids for an even n >= 12, with 0^n. Each of their rows is one word."""
    top = n // 2 - 1
    if n % 4 == 0:
        bands = _single_words(n, *range(1, top + 1)) + _single_words(n - 1, top - 1, top)
        bands += _single_words(n - 2, top - 1)
        for j in range(top - 2, 1, -2):
            bands += _single_words(n - 2, j, j - 1) + _single_words(n - 1, j, j - 1)
        return [*bands, *_single_words(n - 1, 1), _ZEROS, *_single_words(n - 2, 1)]
    bands = _single_words(n - 1, 1, 2)
    for j in range(3, top - 1, 2):
        bands += _single_words(n - 1, j, j + 1) + _single_words(n - 2, j, j + 1)
    bands += _single_words(n - 2, top - 1) + _single_words(n - 1, top, top - 1)
    return [*bands, *_single_words(n, *range(top, 0, -1)), _ZEROS, *_single_words(n - 2, 1, 2)]


def _short_weave(n: int) -> list[_Band]:
    """Return all but the grid 3 for an even n from 4 to 10, where the way out meets the last grids."""
    if n == 4:
        return [*_single_words(4, 1), _ZEROS]
    if n == 6:
        return [*_pair(4, 5, B), *_single_words(6, 2, 1), _ZEROS]
    if n == 8:
        bands = _pair(4, 5, B) + _single_words(8, 1, 2, 3) + _single_words(7, 2, 3) + _single_words(6, 2, 1)
        return [*bands, _ZEROS, *_single_words(7, 1)]
    bands = _pair(4, 5, A) + _across(6, B, B, False) + _single_words(9, 1, 2) + _single_words(8, 1, 2, 3)
    return [*bands, *_single_words(9, 4, 3), *_single_words(10, 4, 3, 2, 1), _ZEROS, _Band(7, range(1, 4), A)]


def _bands(n: int) -> list[_Band]:
    """Return Z_n from A to B."""
    if n < 3:
        return [_ZEROS]
    if n % 2 == 1:
        return [*_way_out(n, n), _ZEROS, *_reversed(_way_back(n, n), n)]
    if n < 12:
        return _short_weave(n) + _reversed(_way_back(n, 3), n)
    last_out = n - 3 if n % 4 == 0 else n - 5
    return _way_out(n, last_out) + _weave(n) + _reversed(_way_back(n, n - 3), n)


def no_unit_code(rule: FactorRule, name: str) -> InputError:
    """Return the error for a lattice at another q. In a 1-Gray code, even and odd weights take turns."""
    n = rule.n
    limits.require_memory(100 * n, f"the parities of the words of {short_repr(n)} letters")
    # With the sign (-1)^b for a block of b ones, the words have the series 1/((1 + x)(1 - blocks)).
    coefficients = [1] + [0] * (n + 1)
    for ones in range(rule.max_ones_in_length(n) + 1):
        coefficients[rule.zeros(ones) + ones] = -((-1) ** ones)
    residue = int(term(fmpz_poly([1]), fmpz_poly(coefficients) * fmpz_poly([1, 1]), n, _PRIME).numerator)
    excess = min(residue, _PRIME - residue)
    if excess <= 1:
        reason = "we know of none at this q"
    else:
        amount = excess if n < _EXACT_LENGTH else "more than 1"
        reason = f"its words of even and of odd weight differ in number by {amount}"
        reason += ", which proves that there is none"
    return InputError(f"a 1-Gray code of {name} is asked for, and {reason}; use the distance 2, or q = 1")
