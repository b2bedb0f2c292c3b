"""The grammar of a statement to prove: two formulas, a relation, and perhaps a range."""

import re
from collections.abc import Collection
from typing import NamedTuple

from ..trees import Negative, Sum, Tree
from .conditions import Span, inequality_span
from .parser import Parser
from .phrases import without_tex_text
from .statements import unbracketed
from .tokens import RELATIONS, tokens_of

_RELATIONS = ("=", "!=", *RELATIONS)


class Claim(NamedTuple):
    """Two sides, and the range that follows them."""

    left: Tree
    relation: str
    right: Tree
    span: Span | None

    def difference(self) -> Tree:
        """Return the left side less the right side."""
        return Sum((self.left, Negative(self.right)))


def read_claim(text: str, names: Collection[str]) -> Claim:
    """Return what a text claims of formulas in some named sequences.

    >>> read_claim("F(n+1) > F(n) for all n >= 2.", ["F"]).relation
    '>'
    """
    tokens = unbracketed(tokens_of(without_tex_text(text), names=names))
    has_binomial = re.search(r"(?<![A-Za-z])C\([^=<>]*,", text)
    parser = Parser(text, tokens, {*names, "C"} if has_binomial else names, marks_brackets=True)
    left = parser.sum()
    if parser.next.kind not in _RELATIONS:
        parser.fail(parser.next, f"put one of {', '.join(_RELATIONS)} there")
    relation = parser.take().kind
    right = parser.sum()
    if parser.next.kind in _RELATIONS:
        parser.fail(parser.next, "prove one relation at a time")
    span = None
    parser.skip(",")
    while parser.next.text in ("for", "all", "if", "when"):
        parser.take()
    if parser.next.kind not in (".", "end") or parser.ahead(-1).kind == "word":
        start = parser.next
        first = parser.sum()
        span = inequality_span(parser, first, start) if parser.next.kind in RELATIONS else None
        if span is None or span.high is not None:
            parser.fail(start, "give a range with a lower end alone, such as 'for n >= 2'")
    parser.skip(",")
    parser.skip(".")
    parser.finish()
    return Claim(left, relation, right, span)
