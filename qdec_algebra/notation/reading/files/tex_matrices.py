"""A matrix as LaTeX sets it."""

import re

from ....errors import InputError, short_repr

_MATRIX = re.compile(
    r"[\s$]*(?:\\\[)?\s*\\begin\{([pb]matrix)\}(.*)\\end\{\1\}[\s.,$]*(?:\\\])?\s*", re.DOTALL
)


def is_tex_matrix(value: object) -> bool:
    """Whether a value is text that holds the environment of a matrix."""
    return isinstance(value, str) and "matrix}" in value


def tex_matrix(text: str) -> list[list[str]]:
    r"""Return the entries as text.

    >>> tex_matrix(r"\begin{pmatrix} 1 & y \\ 1 & 0 \end{pmatrix}")
    [['1', 'y'], ['1', '0']]
    """
    match = _MATRIX.fullmatch(text)
    rows = match[2].strip().removesuffix(r"\\").split(r"\\") if match and r"\begin" not in match[2] else [""]
    entries = [[entry.strip() for entry in row.split("&")] for row in rows]
    if not all(entry and not entry.startswith("[") for row in entries for entry in row):
        raise InputError(
            f"{short_repr(text)} is not one whole matrix; give a pmatrix or a bmatrix with every entry, "
            "and with no factor, power or spacing"
        )
    return entries
