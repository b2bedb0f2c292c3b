"""The grammar of a statement to prove: formulas with relations between them, a modulus, and a range."""

import re
from collections.abc import Callable, Collection
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from ....errors import InputError
from ...trees import CONSTANTS, IMAGINARY_UNITS, IntegerCall, Negative, Sum, Tree, number, substituted
from ..parser import Parser
from ..tokens import CLOSERS, ENDS_OF_OPERANDS, RELATIONS, Token, tokens_of
from .clauses import OPENERS, ClauseReader
from .equations import Clause, Condition, Statement, with_trees
from .phrases import without_tex_text
from .ranges import read_conditions
from .scopes import NEW_LINE, WIDE_SPACE, Item, require_a_lower_end

#: What a refusal of a range advises.
RANGE_REMEDY = "give a range with a lower end alone, such as 'for n >= 2' or 'for even n'"
_COMMAS = {",", NEW_LINE, WIDE_SPACE}
# The words that join two conditions, and those that end the conditions before a claim.
_LINKS = {"and", "with", "such", "that", "where"}
_BEFORE_THE_CLAIM = {":", ".", "then", "we", "have", *_COMMAS}
_RELATIONS = ("=", "!=", *RELATIONS)
_DIVISIBLE = (["divisible", "by"], ["a", "multiple", "of"])
_DIVISIBILITY = {"|": "=", "!|": "!="}


class Claim(NamedTuple):
    """Two sides, and the relation between them. With a ``modulus``, it is a congruence."""

    left: Tree
    relation: str
    right: Tree
    modulus: Tree | None = None
    #: Whether it is a congruence to 0 that was given as "the modulus divides the left side".
    is_divisibility: bool = False

    def difference(self) -> Tree:
        """Return the left side less the right side."""
        return Sum((self.left, Negative(self.right)))

    def with_trees(self, change: Callable[[Tree], Tree]) -> "Claim":
        """Return the claim with each of its formulas changed."""
        modulus = None if self.modulus is None else change(self.modulus)
        return self._replace(left=change(self.left), right=change(self.right), modulus=modulus)

    def compared(self) -> Tree:
        """Return what stands in the relation to 0."""
        if self.modulus is None:
            return self.difference()
        return IntegerCall((self.difference(), self.modulus), "mod")


#: The links of a statement such as a < b <= c. Most statements have one.
Chain: TypeAlias = list[Claim]


class ClaimText(NamedTuple):
    """The readings of a statement, and the conditions on its index. Only "a = b mod m" has two readings."""

    readings: list[Chain]
    conditions: tuple[Condition, ...]
    #: The brackets that were dropped around terms, which is right only if those are integers.
    brackets: list[Tree]


def read_claim(text: str, names: Collection[str]) -> ClaimText:
    """Return what a statement on some named sequences says.

    >>> [claim.modulus is None for (claim,) in read_claim("F(n) = 1 mod 2 for n >= 2.", ["F"]).readings]
    [True, False]
    """
    tokens = tokens_of(without_tex_text(text), names=names)
    has_binomial = re.search(r"(?<![A-Za-z])C\([^=<>]*,", text)
    parser = Parser(text, tokens, {*names, "C"} if has_binomial else names, marks_brackets=True)
    _require_known_sequences(parser)
    return _ClaimReader(parser, Statement()).claim()


class _ClaimReader(ClauseReader):
    """A claim may look like a range, as n > 0 does. So its place and the words before it tell them apart."""

    _readings: list[Chain] | None = None

    def claim(self) -> ClaimText:
        self.read_items()
        clause = next((item.clause for item in self.items if item.clause), None)
        if self._readings is None or clause is None:
            self.parser.fail(self.parser.tokens[-1], "put a comma between the range and the statement")
        if clause.is_default or self.statement.thereafter:
            self.parser.fail(self.items[0].start, f"a statement has no cases, so {RANGE_REMEDY}")
        letters = Sum(tuple(clause.trees())).letters() - CONSTANTS - IMAGINARY_UNITS
        self.take_parameters(letters if len(letters) == 1 else {"n"})
        brackets = self.read_brackets(
            Sum(tuple(clause.trees())).letters() - set(self.statement.parameters) - CONSTANTS
        )
        values = self.statement.parameters
        conditions = tuple(
            with_trees(condition, lambda tree: substituted(tree, values))
            for item in self.items
            for condition in item.alternatives()[0]
        )
        for letter in values.keys() - Sum(tuple(clause.trees())).letters() - _letters_of_ranges(self.items):
            self.parser.fail(self.items[-1].start, f"it sets {letter}, which is not in it, so leave that out")
        require_a_lower_end(conditions, self.parser.text)
        readings = [
            [claim.with_trees(lambda tree: substituted(brackets.read(tree), values)) for claim in chain]
            for chain in self._readings
        ]
        return ClaimText(readings, conditions, brackets.around_terms)

    def read_item(self, joints: set[str], is_default: bool) -> None:
        parser = self.parser
        start = parser.next
        opens_a_range = bool(joints & (OPENERS | {"where"}))
        if not joints <= OPENERS | _LINKS | _BEFORE_THE_CLAIM:
            parser.fail(parser.ahead(-1), "that is no operator of a statement, so prove each part by itself")
        if (
            opens_a_range
            or self.follows_a_range()
            and joints & _LINKS
            or self._readings
            and joints <= _COMMAS
        ):
            if not self.read_range(joints):
                parser.fail(start, RANGE_REMEDY)
        elif self._readings or joints & _LINKS:
            parser.fail(start, "prove one statement at a time, and begin its range with 'for'")
        elif not self._read_a_further_condition(joints):
            self._readings = _chain(parser)
            self.add(Clause([claim.compared() for claim in self._readings[0]]), start, joints)

    def _read_a_further_condition(self, joints: set[str]) -> bool:
        """Read the middle part of "For odd n, n >= 3, ...", if that comes next."""
        parser = self.parser
        position = parser.position()
        is_there = False
        if self.follows_a_range() and joints == {","}:
            with suppress(InputError):
                is_ended = read_conditions(parser) and parser.next.text in (",", ":", "then")
                is_there = (
                    bool(is_ended)
                    and parser.ahead(1).kind != "end"
                    and parser.ahead(1).text not in (*OPENERS, ".")
                )
            parser.go_back(position)
        return is_there and self.read_range(joints)


def _letters_of_ranges(items: list[Item]) -> set[str]:
    return {letter for item in items for letter in item.letters()}


def _chain(parser: Parser) -> list[Chain]:
    _mark_modulus(parser)
    readings = [[claim] for claim in _relation(parser)]
    while parser.next.kind in _RELATIONS:
        readings = [_longer_chain(parser, readings)]
    return readings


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
        if depth == 0 and (token.kind == "," or token.text in (*OPENERS, "where")):  # the range begins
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
    """Read "is even", "is odd", "is divisible by m" or "is a multiple of m", each perhaps with "not"."""
    parser.take()
    relation = "="
    if parser.next.text == "not":
        parser.take()
        relation = "!="
    if parser.next.kind == "parity":
        return Claim(left, relation, number(int(parser.take().text == "odd")), modulus=number(2))
    following = [parser.ahead(k).text for k in range(3)]
    phrase = next((words for words in _DIVISIBLE if following[: len(words)] == words), None)
    if phrase is None:
        parser.fail(parser.next, "write 'even', 'odd', 'divisible by' or 'a multiple of' there")
    parser.index += len(phrase)
    return Claim(left, relation, number(0), modulus=parser.sum(), is_divisibility=True)
