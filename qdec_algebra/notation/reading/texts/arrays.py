"""The grammar of a rule for a triangle: equations between terms T(n, k), and their ranges."""

import re
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from ...trees import INDEX_LETTERS, ArrayTerm, Name, Tree
from ..parser import Parser
from ..tokens import RELATIONS, Gap, Token, is_reserved, tokens_of
from .array_phrases import without_array_phrases
from .conditions import SEPARATORS, value_span

_TERM = re.compile(
    r"(?<![A-Za-z\\])([A-Za-z]+)\s*(?:[(\[]|_\s*\{)([^(){}\[\],=]+),([^(){}\[\],=]+)[)\]}]\s*(:?=)?"
)
_BEFORE_A_CLAUSE = re.compile(r"(?:^|[,;:.$&{}\\\n]|\\[(\[]|[A-Za-z]{2})\s*$")
_OPENERS = {"for", "if", "when"}
#: The signs and words that end what came before.
_STOPS = {";", ".", "\n", "otherwise", "else"}


class Inequality(NamedTuple):
    """One formula is larger than another, or unless that ``is_strict``, equal to it."""

    larger: Tree
    smaller: Tree
    is_strict: bool = False


#: A range. It holds where all the inequalities of one of the lists do.
Alternatives: TypeAlias = list[list[Inequality]]


class ArrayEquation(NamedTuple):
    """A term, what it equals, and where. The left side may also be a sum of terms."""

    left: Tree
    right: Tree
    alternatives: Alternatives

    def terms(self) -> list[ArrayTerm]:
        """Return the terms, first the one that it gives."""
        return [
            node for side in (self.left, self.right) for node in side.walk() if isinstance(node, ArrayTerm)
        ]


class ArrayText(NamedTuple):
    """The ways to read the equations, and whether a phrase says that the array is square."""

    readings: list[list[ArrayEquation]]
    is_square: bool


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


@dataclass
class _Clause:
    """Some equations of one chain, or else one range, with the signs and words before it."""

    start: Token
    joints: set[str]
    equations: list[ArrayEquation] = field(default_factory=list)
    conditions: Alternatives = field(default_factory=list)
    #: The words and signs between the conditions.
    links: set[str] = field(default_factory=set)

    @property
    def opens_a_sentence(self) -> bool:
        return bool(self.joints & (_STOPS - {"\n"})) or "\n" in self.joints and not self.joints & {",", ":"}

    def alternatives(self) -> Alternatives:
        if "or" in self.links:
            return self.conditions
        return [[inequality for condition in self.conditions for inequality in condition]]

    def fits(self, equation: ArrayEquation) -> bool:
        """Whether an equation has each letter of this range."""
        trees = (tree for condition in self.conditions for inequality in condition for tree in inequality[:2])
        return all(tree.letters() <= equation.terms()[0].letters() for tree in trees)


def read_array(line: str, name: str) -> ArrayText:
    """Return what a text says of the array of that name, or refuse it."""
    text, is_square = without_array_phrases(line)
    parser = Parser(line, tokens_of(text, names=[name]), {name}, marks_brackets=True, array=name)
    for token in parser.tokens:
        if token.kind == "parity":
            parser.fail(token, "a triangle's range is made of inequalities, so give one rule for all rows")
    clauses = _clauses(parser)
    first, second = (_attached(clauses, parser, is_other_reading) for is_other_reading in (False, True))
    return ArrayText([first] if first == second else [first, second], is_square)


def _joints(parser: Parser) -> set[str]:
    joints = set()
    while True:
        if parser.next.gap > Gap.SPACE and parser.next.kind != "end":
            joints.add("\n" if parser.next.gap == Gap.LINE else ",")
        if parser.next.kind not in SEPARATORS:
            return joints
        joints.add(parser.take().text)


def _clauses(parser: Parser) -> list[_Clause]:
    clauses: list[_Clause] = []
    letters: list[Tree] = []  # those that share the next bound, as in "n, k >= 1"
    joints = _joints(parser)
    while parser.next.kind != "end":
        clause = _Clause(parser.next, joints)
        first = parser.sum()
        if any(isinstance(node, ArrayTerm) for node in first.walk()) and not letters:
            if "or" in joints or "thereafter" in joints:
                parser.fail(clause.start, "give each equation its own range")
            clause.equations = _equations(parser, first)
            clauses.append(clause)
        else:
            goes_on = clauses and not clauses[-1].equations and not clause.opens_a_sentence
            if not (goes_on and ("or" in joints or joints.isdisjoint(_OPENERS))):
                clauses.append(clause)
            else:
                clauses[-1].links |= joints
            if {"or", "and"} <= clauses[-1].links:
                parser.fail(clause.start, "a range with both 'and' and 'or' has two readings, so split it")
            if isinstance(first, Name) and parser.next.kind in ("word", ","):
                letters.append(first)
            else:
                clauses[-1].conditions += _conditions(parser, first, letters)
                letters = []
        joints = _joints(parser)
        if not joints:
            break
    if letters or any(joint.isalpha() and joint not in _STOPS for joint in joints):
        parser.fail(parser.next, "finish the range, as in 'for n >= 1'")
    parser.finish()
    return clauses


def _equations(parser: Parser, first: Tree) -> list[ArrayEquation]:
    """Read a chain such as T(n,0) = T(n,n) = 1."""
    sides = [first]
    parser.expect("=", "give an equation such as T(0,0) = 1 there")
    sides.append(parser.sum())
    while parser.next.kind == "=":
        if not isinstance(sides[-1], ArrayTerm):
            parser.fail(parser.next, "only single terms may stand before the last side of a chain")
        parser.take()
        sides.append(parser.sum())
    return [ArrayEquation(side, sides[-1], [[]]) for side in sides[:-1]]


def _conditions(parser: Parser, first: Tree, other_letters: list[Tree]) -> Alternatives:
    """Read 0 < k <= n or k = 1..n. Some other letters may stand in turn for the first formula."""
    if parser.next.kind == "=" and isinstance(first, Name) and not other_letters:
        _, low, high = value_span(parser, first)
        assert low is not None
        return [[Inequality(first, low), *([] if high is None else [Inequality(high, first)])]]
    relations, later = [], []
    while parser.next.kind in RELATIONS:
        relations.append(parser.take().kind)
        later.append(parser.sum())
    if not relations or other_letters and (len(relations) > 1 or not isinstance(first, Name)):
        parser.fail(parser.next, "give an equation such as T(0,0) = 1, or a range such as 0 < k < n")
    return [
        [
            Inequality(*(pair if relation[0] == ">" else pair[::-1]), is_strict=len(relation) == 1)
            for relation, pair in zip(relations, pairwise([formula, *later]))
        ]
        for formula in (*other_letters, first)
    ]


def _attached(clauses: list[_Clause], parser: Parser, is_other_reading: bool) -> list[ArrayEquation]:
    """Return the equations with their ranges."""
    equations = [list(clause.equations) for clause in clauses]
    for place, clause in enumerate(clauses):
        if clause.equations:
            continue
        owners = _owners(clauses, place, is_other_reading)
        if not owners:
            parser.fail(clause.start, "put each range straight after an equation that has its letters")
        for owner in owners:
            for k, equation in enumerate(equations[owner]):
                if clause.fits(equation):
                    both = [old + new for old in equation.alternatives for new in clause.alternatives()]
                    equations[owner][k] = equation._replace(alternatives=both)
    return [equation for chain in equations for equation in chain]


def _owners(clauses: list[_Clause], place: int, is_other_reading: bool) -> list[int]:
    """Return the places of the equations to which a range belongs."""
    clause = clauses[place]
    first = max(k for k in range(place + 1) if k == 0 or clauses[k].opens_a_sentence)
    stop = next((k for k in range(place + 1, len(clauses)) if clauses[k].opens_a_sentence), len(clauses))
    fitting = [k for k, other in enumerate(clauses) if any(map(clause.fits, other.equations))]
    before = [k for k in range(first, place) if clauses[k].equations][-1:]
    after = [k for k in fitting if place < k < stop]
    leads = place + 1 < stop and not clauses[place + 1].joints.isdisjoint({":", "then"})
    if before and before[0] in fitting and not leads:
        # Between two commas, it may also open the next equation.
        may_lead = place + 1 in after and "," in clause.joints and clauses[place + 1].joints == {","}
        return after[:1] if may_lead and is_other_reading else before
    if after:  # it may lead one equation, or the rest of its sentence
        return after[:1] if is_other_reading else after
    return fitting if len(fitting) == 1 else []
