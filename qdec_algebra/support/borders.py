"""The borders of a word, which are its proper prefixes that are also suffixes."""

from collections.abc import Sequence


def longest_borders(word: Sequence[object]) -> list[int]:
    """Return the length of the longest border of each prefix, from the empty one on.

    This is the table of Knuth, Morris and Pratt, and takes linear time.

    >>> longest_borders("11011")
    [0, 0, 1, 0, 1, 2]
    """
    borders = [0] * (len(word) + 1)
    for end in range(1, len(word)):
        length = borders[end]
        while length and word[end] != word[length]:
            length = borders[length]
        if word[end] == word[length]:
            borders[end + 1] = length + 1
    return borders
