"""The names that a text gives its unknowns, which may be as long as ``S_1`` or ``even_ones``."""

import re

from ..tokens import is_reserved

NAME = r"[A-Za-z]+(?:_[A-Za-z]{2,})*(?:_\{\w+\}|_?[0-9]+|_[A-Za-z](?![A-Za-z]))?"
#: What stands before the first name of an equation.
START = r"(?:^|(?<=[,;\n{}$&])|(?<=\\\\)|(?<=\band )|(?<=[.:] ))\s*"
_INDEX = r"(?:[0-9]*\*?[ijkmn]\b|[0-9]+\s*[)\]])"
_IS_DEFINED = r"\s*[(\[][^()\[\]=,]*[)\]]\s*:?="


def leading_sequences(text: str) -> list[str]:
    """Return the names that begin an equation with an index after them, as in a(n), b1[0] or u_{n+1}.

    >>> leading_sequences("even_ones(n) = u_n, u_{n+1} = 2, floor(n/2)")
    ['even_ones', 'u']
    """
    names = []
    for match in re.finditer(rf"{START}({NAME})(?=\s*[(\[]\s*{_INDEX})", text):
        name = match[1]
        is_defined = re.compile(_IS_DEFINED).match(text, match.end())
        is_applied = text[match.end()] in "([" and len(name) > 1 and not is_reserved(name)
        if is_defined or is_applied:
            names.append(name)
    names += re.findall(rf"{START}([A-Za-z])_\{{?\s*[0-9]*[kmn]\b(?![(\[])", text)
    return list(dict.fromkeys(names))


def gives_terms(text: str) -> bool:
    """Whether the unknowns of a system are sequences, and not functions."""
    return bool(leading_sequences(text) or re.search(rf"{START}{NAME}\s*[(\[]\s*{_INDEX}", text))
