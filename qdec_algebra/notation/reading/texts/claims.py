"""The grammar of a statement to prove: formulas with relations between them, a modulus, and a range."""

import re
from collections.abc import Collection
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from ...trees import IntegerCall, Negative, Sum, Tree, number
from ..bars import mark_opening_bars
from ..parser import Parser
from ..tokens import CLOSERS, ENDS_OF_OPERANDS, RELATIONS, Token, tokens_of
from .phrases import without_tex_text
from .quantifiers import OPENERS, Scope, closing_scope, leading_scope
from .statements import unbracketed

_RELATIONS = ("=", "!=", *RELATIONS)
_DIVISIBILITY = {"|": "=", "!|": "!="}


class Claim(NamedTuple):
    """Two sides, and the indices for which they are claimed. With a ``modulus``, it is a congruence."""

    left: Tree
    relation: str
    right: Tree
    scope: Scope = Scope()
    modulus: Tree | None = None
    #: Whether it is a congruence to 0 that was given as "the modulus divides the left side".
    is_divisibility: bool = False

    def difference(self) -> Tree:
        """Return the left side less the right side."""
        return Sum((self.left, Negative(self.right)))

    def compared(self) -> Tree:
        """Return what stands in the relation to 0."""
        if self.modulus is None:
            return self.difference()
        return IntegerCall((self.difference(), self.modulus), "mod")


#: The links of a statement such as a < b <= c. Most statements have one.
Chain: TypeAlias = list[Claim]


def read_chain(text: str, names: Collection[str]) -> list[Chain]:
    """Return the readings of a statement on some named sequences. Only "a = b mod m" has two.

    >>> [claim.modulus is None for (claim,) in read_chain("F(n) = 1 mod 2 for all n >= 2.", ["F"])]
    [True, False]
    """
    tokens = unbracketed(tokens_of(without_tex_text(text), names=names))
    has_binomial = re.search(r"(?<![A-Za-z])C\([^=<>]*,", text)
    parser = Parser(text, tokens, {*names, "C"} if has_binomial else names, marks_brackets=True)
    _require_known_sequences(parser)
    mark_opening_bars(parser)
    scope = leading_scope(parser)
    _mark_modulus(parser)
    readings = [[claim] for claim in _relation(parser)]
    while parser.next.kind in _RELATIONS:
        readings = [_longer_chain(parser, readings)]
    scope = closing_scope(parser, scope)
    parser.skip(",")
    parser.skip(".")
    parser.finish()
    return [[claim._replace(scope=scope) for claim in chain] for chain in readings]


def _require_known_sequences(parser: Parser) -> None:
    for token, following in pairwise(parser.tokens):
        is_subscripted = token.kind == "name" and len(token.text) == 1 and following.kind == "_"
        if is_subscripted and token.text not in parser.functions:
            parser.fail(token, "that is neither given nor a function, so give it by keyword")


def _typed(parser: Parser, token: Token) -> str:
    return parser.text[token.start : token.end]


def _mark_modulus(parser: Parser) -> None:
    r"""Give the kind "modulus" to each token that can only open the modulus of a congruence.

    Those are (mod m) and \pmod{m}, and any mod outside brackets that follows the sign of a congruence.
    """
    tokens = parser.tokens
    depth = 0
    follows_congruence = False
    for k, token in enumerate(tokens[parser.index : -1], parser.index):
        if depth == 0 and (token.kind == "," or token.text in OPENERS):  # the range begins
            return
        follows_operand = k > 0 and tokens[k - 1].kind in ENDS_OF_OPERANDS
        if depth == 0 and follows_operand:
            is_mod = token.kind == "%" or token.text == "mod"
            if is_mod and (follows_congruence or _typed(parser, token).endswith(("pmod", "modulo"))):
                tokens[k] = token._replace(kind="modulus", text="")
            elif token.kind == "(" and _is_bracketed_modulus(tokens, k):
                tokens[k] = token._replace(kind="modulus", text="(")
            elif token.kind in ("=", "!="):
                follows_congruence = re.search("[≡≢]|equiv", _typed(parser, token)) is not None
        depth += (token.kind in CLOSERS) - (token.kind in CLOSERS.values())


def _is_bracketed_modulus(tokens: list[Token], opening: int) -> bool:
    """Tell (mod m) from the factor (mod(a, b))."""
    if tokens[opening + 1].kind != "%" and tokens[opening + 1].text != "mod":
        return False
    depth = 0
    for token in tokens[opening:]:
        depth += (token.kind in CLOSERS) - (token.kind in CLOSERS.values())
        if token.kind == "," or depth == 0:
            return depth == 0
    return False


def _relation(parser: Parser) -> list[Claim]:
    left = parser.sum()
    left_has_mod = parser.index == parser.end_of_remainder
    if parser.next.kind in _DIVISIBILITY:
        relation = _DIVISIBILITY[parser.take().kind]
        return [Claim(parser.sum(), relation, number(0), modulus=left, is_divisibility=True)]
    if parser.next.text == "is":
        return [_in_words(parser, left)]
    if parser.next.kind not in _RELATIONS:
        parser.fail(parser.next, f"put one of {', '.join(_RELATIONS)}, ≡ or | there")
    relation = parser.take().kind
    right = parser.sum()
    is_equation = relation in ("=", "!=")
    if parser.next.kind == "modulus":
        if not is_equation:
            parser.fail(parser.next, "only a congruence has a modulus, so write mod(a, m) for a remainder")
        return [Claim(left, relation, right, modulus=_modulus(parser))]
    claim = Claim(left, relation, right)
    # A writer who takes a remainder on the left means one on the right too.
    if is_equation and parser.index == parser.end_of_remainder and not left_has_mod:
        return [claim, Claim(left, relation, right.parts[0], modulus=right.parts[1])]
    return [claim]


def _longer_chain(parser: Parser, readings: list[Chain]) -> Chain:
    """Read one more link."""
    sign = parser.take()
    chain = [*readings[0], Claim(readings[0][-1].right, sign.kind, parser.sum())]
    relations = {claim.relation[0] for claim in chain}
    if "!" in relations or {"<", ">"} <= relations:
        parser.fail(sign, "a chain must run one way, and have no !=, so prove one relation at a time")
    has_modulus = chain[0].modulus is not None or parser.next.kind == "modulus"
    if has_modulus or len(readings) > 1 or sign.kind == "=" and parser.index == parser.end_of_remainder:
        parser.fail(sign, "with mod, prove one relation at a time")
    return chain


def _modulus(parser: Parser) -> Tree:
    if parser.take().text != "(":
        return parser.sum()
    parser.take()
    modulus = parser.sum()
    parser.closing(")")
    return modulus


def _in_words(parser: Parser, left: Tree) -> Claim:
    """Read "is even", "is odd" or "is divisible by m", each perhaps with "not"."""
    parser.take()
    relation = "="
    if parser.next.text == "not":
        parser.take()
        relation = "!="
    if parser.next.kind == "parity":
        return Claim(left, relation, number(int(parser.take().text == "odd")), modulus=number(2))
    if [parser.next.text, parser.ahead(1).text] != ["divisible", "by"]:
        parser.fail(parser.next, "write 'even', 'odd' or 'divisible by' there")
    parser.index += 2
    return Claim(left, relation, number(0), modulus=parser.sum(), is_divisibility=True)
