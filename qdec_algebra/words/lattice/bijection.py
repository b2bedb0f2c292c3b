"""The bijection between the words and those that avoid some factors, at any real q.

The block s_b is 0^z(b) 1^b, with z(0) = 1, and has the length l_b. A word is 1^m and then blocks, in one way.
Let t be the infinite word whose letter number i, from 1, is 1 just when i is some l_b. The image takes the
blocks from the last to the first, writes the first l_b - 1 letters of t and a 0 for each, and ends in m
letters of t. It never has a 1 where it has followed t up to a 0.
"""

from itertools import count

from ... import limits
from ...errors import InputError, short_repr
from ...support.borders import longest_borders
from .rule import FACTOR, FactorRule


def _pattern(rule: FactorRule) -> str:
    """Return the first n letters of t."""
    letters = bytearray(b"0" * rule.n)
    for ones in count():
        length = rule.zeros(ones) + ones
        if length > rule.n:
            break
        letters[length - 1] = ord("1")
    return letters.decode()


def to_avoiding(word: str, rule: FactorRule) -> str:
    """Return the image of a word that obeys the rule."""
    t = _pattern(rule)
    pieces = [t[: len(word) - len(word.lstrip("1"))]]
    for zeros, ones in FACTOR.findall(word):
        block_zeros = rule.zeros(len(ones))
        pieces.append(t[: block_zeros + len(ones) - 1] + "0" * (len(zeros) - block_zeros + 1))
    return "".join(reversed(pieces))


def from_avoiding(word: str, rule: FactorRule) -> str:
    """Return the word with that image, or refuse one that holds a forbidden factor."""
    t = _pattern(rule)
    blocks = []
    matched = 0  # the letters of t that the word has followed since the last block
    ones = 0  # the ones among those
    for place, letter in enumerate(word):
        if letter == t[matched]:
            matched += 1
            ones += letter == "1"
        elif letter == "0":
            blocks.append("0" * (matched + 1 - ones) + "1" * ones)
            matched = ones = 0
        else:
            length = _shortest_forbidden(t[: matched + 1])[matched]
            raise InputError(
                f"{short_repr(word)} holds the forbidden factor {short_repr(t[: length - 1] + '1')} "
                f"at letter {place + 2 - length}; give a word that avoids those of forbidden_factors()"
            )
    return "1" * matched + "".join(reversed(blocks))


def _shortest_forbidden(t: str) -> list[int]:
    """Return, for each i, the length of the shortest forbidden factor that ends t[:i] + "1"; 0 if none does.

    A shorter one is a border of t[:i] with a 1 after it.
    """
    borders = longest_borders(t)
    shortest = [0] * len(t)
    for i in range(1, len(t)):
        if t[i] == "0":
            shortest[i] = shortest[borders[i]] or i + 1
    return shortest


def forbidden_factors(rule: FactorRule) -> list[str]:
    """Return the forbidden factors of at most n letters that hold no other, shortest first."""
    limits.require_memory(100 * rule.n, f"the forbidden factors of up to {short_repr(rule.n)} letters")
    t = _pattern(rule)
    lengths = [length for i, length in enumerate(_shortest_forbidden(t), 1) if length == i]
    limits.require_memory(sum(lengths), f"a list of {len(lengths)} forbidden factors")
    return [t[: length - 1] + "1" for length in lengths]
