"""Which names in a text are its unknowns. They may be as long as ``S_1`` or ``even_ones``.

The tokens and the grammar depend on that, so it is decided first. All other roles follow from the tree.
"""

import re
from collections.abc import Collection
from itertools import pairwise

from ....errors import InputError, short_repr
from ...functions import INTEGER_FUNCTIONS
from ...trees import FUNCTIONS, INDEX_LETTERS
from ..tokens import CLOSERS, Token, is_reserved

_NAME = r"[A-Za-z]+(?:_[A-Za-z]{2,})*(?:_\{\w+\}|_?[0-9]+|_[A-Za-z](?![A-Za-z]))?"
# What stands before the first name of an equation.
_START = r"(?:^|(?<=[,;\n{}$&])|(?<=\\\\)|(?<=\band )|(?<=\bthen )|(?<=\bhave )|(?<=[.:] ))\s*"
_INDEX = r"(?:[0-9]*\*?[ijkmn]\b|[0-9]+\s*[)\]])"
_IS_DEFINED = r"\s*[(\[][^()\[\]=,]*[)\]]\s*:?="
_TERM = re.compile(
    r"(?<![A-Za-z\\])([A-Za-z]+)\s*(?:[(\[]|_\s*\{)([^(){}\[\],=]+),([^(){}\[\],=]+)[)\]}]\s*(:?=)?"
)
_BEFORE_A_CLAUSE = re.compile(r"(?:^|[,;:.$&{}\\\n]|\\[(\[]|[A-Za-z]{2})\s*$")
_ARGUMENTS = r"\s*\(\s*([a-z](?:\s*,\s*[a-z])?)\s*\)"
_OTHER_NAMES = {*INTEGER_FUNCTIONS, "frac", "binom", "sum", "product"}


def leading_sequences(text: str) -> list[str]:
    """Return the names that begin an equation with an index after them, as in a(n), b1[0] or u_{n+1}.

    >>> leading_sequences("even_ones(n) = u_n, u_{n+1} = 2, floor(n/2)")
    ['even_ones', 'u']
    """
    names = []
    for match in re.finditer(rf"{_START}({_NAME})(?=\s*[(\[]\s*{_INDEX})", text):
        name = match[1]
        is_defined = re.compile(_IS_DEFINED).match(text, match.end())
        is_applied = text[match.end()] in "([" and len(name) > 1 and not is_reserved(name)
        if is_defined or is_applied:
            names.append(name)
    names += re.findall(rf"{_START}([A-Za-z])_\{{?\s*[0-9]*[kmn]\b(?![(\[])", text)
    return list(dict.fromkeys(names))


def gives_terms(text: str) -> bool:
    """Whether the unknowns of a system are sequences, and not functions."""
    return bool(leading_sequences(text) or re.search(rf"{_START}{_NAME}\s*[(\[]\s*{_INDEX}", text))


def array_name(text: str) -> str | None:
    """Return the T of a text that gives terms T(n, k). A heading such as A(x, y) = gives None.

    >>> array_name("T(n,k) = T(n-1,k) + binomial(k,2)"), array_name("A(x,y) = 1/(1-x-y)")
    ('T', None)
    """
    terms = [match for match in _TERM.finditer(text) if not is_reserved(match[1])]
    for match in terms:
        row, column = match[2].strip(), match[3].strip()
        is_heading = row.isalpha() and column.isalpha() and not (row in "nm" and column in "kjm")
        is_repeated = sum(other[1] == match[1] for other in terms) > 1
        opens_a_clause = _BEFORE_A_CLAUSE.search(text[max(match.start() - 40, 0) : match.start()])
        if match[4] and opens_a_clause and (not is_heading or is_repeated and row in INDEX_LETTERS):
            return match[1]
    return None


def unknown_functions(text: str) -> tuple[list[str], tuple[str, ...], str]:
    """Return the unknowns of a system of functions, their arguments, and the text without those.

    A function begins an equation, or else is a capital.

    >>> unknown_functions("A(z) = 1 + zA(z) + zB_1, B_1 = zA")[:2]
    (['A', 'B_1'], ('z',))
    """
    heads = re.findall(rf"{_START}({_NAME})(?:{_ARGUMENTS})?\s*=", text)
    leading = [name for name, _ in heads]
    capitals = re.findall(r"(?<![A-Za-z\\])[xyzt]{0,2}([A-Z](?:_\{\w+\}|_?[0-9]+)?)(?![A-Za-z])", text)
    names = sorted({*leading, *capitals}, key=lambda name: (text.find(name), name))
    if not names:
        raise InputError(
            f"{short_repr(text)} has no unknown; give equations such as 'A = 1 + x A + x B, B = x A'"
        )
    any_name = "(?:" + "|".join(map(re.escape, names)) + ")"
    arguments = {tuple(re.findall("[a-z]", inside)) for inside in re.findall(any_name + _ARGUMENTS, text)}
    bare = re.sub(rf"({any_name}){_ARGUMENTS}", lambda match: match[1].ljust(len(match[0])), text)
    composed = re.search(rf"(?<![A-Za-z\\])[xyzt]?{any_name}\(", bare)
    if composed or len(arguments) > 1:
        raise InputError(
            f"{short_repr(text)} applies an unknown to different arguments, and so is not linear; "
            "give all the same one, or put * before the bracket of a product"
        )
    return names, next(iter(arguments), ()), bare


def names_with_an_index(tokens: list[Token], leading: list[str], variables: Collection[str]) -> set[str]:
    """Return the names whose bracket holds an index, and is no factor. Some are known to be ``leading``."""
    found = _always_applied(tokens) - _parameters(tokens, leading, variables)
    # In a(1) = a, the number shows that a is a sequence, though it also stands alone.
    for name, opening, number, closing in zip(tokens, tokens[1:], tokens[2:], tokens[3:]):
        if name.text in leading and number.kind == "number" and CLOSERS.get(opening.kind) == closing.kind:
            found.add(name.text)
    return found


def _always_applied(tokens: list[Token]) -> set[str]:
    """Return the names that always take an argument. Any other, as in n(n+1), is a factor."""
    depth = 0
    has_equation = False
    applied = set()
    alone = set()
    subscripted = set()
    for token, following in zip(tokens, tokens[1:]):
        depth += (token.kind in CLOSERS) - (token.kind in CLOSERS.values())
        has_equation = has_equation or token.kind == "=" and depth == 0
        if token.kind != "name":
            continue
        if following.kind == "_":
            subscripted.add(token.text)
        elif following.kind in ("(", "["):
            applied.add(token.text)
        else:
            alone.add(token.text)
    if not has_equation:
        return set()
    return ((applied - FUNCTIONS) | subscripted) - alone - _OTHER_NAMES


def _parameters(tokens: list[Token], sequences: list[str], variables: Collection[str]) -> set[str]:
    """Return the letters that begin no equation, and multiply the bracket after them, as in y(p(n-1) + 1).

    Those are the usual letters of a parameter, and any whose bracket holds one of the ``sequences``.
    """
    if not sequences:
        return set()
    found = {*"xyzt", *variables}
    before_open_brackets: list[str] = []
    for previous, token in pairwise(tokens):
        if token.kind in CLOSERS:
            before_open_brackets.append(previous.text)
        elif token.kind in CLOSERS.values():
            del before_open_brackets[-1:]
        elif token.text in sequences:
            found.update(before_open_brackets)
    subscripted = {previous.text for previous, token in pairwise(tokens) if token.kind == "_"}
    return found - subscripted - set(sequences)
