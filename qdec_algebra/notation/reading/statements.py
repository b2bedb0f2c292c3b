"""A line as a statement: equations, the ranges in which they hold, and lists of terms."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from ...errors import InputError, short_repr
from ..trees import FUNCTIONS, INTEGER_FUNCTIONS, Name, Numeral, Product, SequenceTerm, Sum, Tree, number
from .parser import Parser
from .phrases import without_phrases
from .tokens import CLOSERS, RELATIONS, Token, tokens_of

_SEPARATORS = (",", ";", ".", ":", "word")
_LIST_WORDS = {"initial", "starting", "start", "starts", "initialized"}
_EXCEPTION_WORDS = {"thereafter", "otherwise", "else"}
_OTHER_NAMES = {*INTEGER_FUNCTIONS, "frac", "binom", "sum", "product"}
_SIGNATURE = re.compile(r"\s*LinearRecurrence\s*(?=\[)")


class Span(NamedTuple):
    """The integers from ``low`` to ``high`` that a letter runs over. A missing end is open."""

    letter: str
    low: Tree | None
    high: Tree | None


@dataclass
class Equation:
    """Sides that are all equal, where None stands for three dots; a formula alone has one side."""

    sides: list[Tree | None]
    span: Span | None = None

    def trees(self) -> list[Tree]:
        """Return the sides without the dots."""
        return [side for side in self.sides if side is not None]

    def index_letters(self) -> set[str]:
        """Return the letters in the indices of terms."""
        terms = [term for side in self.trees() for term in side.sequence_terms()]
        return {letter for term in terms for letter in term.letters()}


@dataclass
class Statement:
    """All that a line says."""

    equations: list[Equation] = field(default_factory=list)
    #: Whether the first equation gives a generating function; if not, the equations give terms.
    is_function: bool = False
    #: The variable, where the line names it.
    variable: str | None = None
    #: The values of letters, as in "for k=5".
    parameters: dict[str, Tree] = field(default_factory=dict)
    #: Initial terms that come as a list, without indices.
    listed: list[Tree] = field(default_factory=list)
    #: Whether the rule holds only after the terms given, as "thereafter" says.
    rule_comes_last: bool = False


def read_statement(line: str) -> Statement:
    """Return what a line says, or refuse it. No word is passed over that is not a known phrase.

    >>> len(read_statement("a(n) = 2a(n-1) for n > 0, with a(0) = 1.").equations)
    2
    """
    text, is_function, variable = without_phrases(line)
    if match := _SIGNATURE.match(text):
        return _linear_recurrence(Parser(line, tokens_of(" " * match.end() + text[match.end() :])))
    # Our LaTeX writes the sequence u_1 as u^{(1)}_{n}.
    if len(set(labels := re.findall(r"\^\{\([0-9]+\)\}(?=_)", text))) == 1:
        text = text.replace(labels[0], " " * len(labels[0]))
    tokens = _unbracketed(tokens_of(text, bound=set(re.findall(r"(?<![a-zA-Z])([a-z])\s*=", text))))
    parser = Parser(line, tokens, _function_names(tokens))
    statement = Statement(is_function=is_function, variable=variable)
    spans = _read_clauses(parser, statement)
    parser.finish()
    first = statement.equations[0] if statement.equations else None
    if first is None:
        raise InputError(
            f"{short_repr(line)} holds no formula, at character 1 or after; give one, such as '1/(1-x)'"
        )
    if len(first.sides) == 1 or not any(
        isinstance(node, SequenceTerm) for side in first.trees() for node in side.walk()
    ):
        statement.is_function = True
    for place, leads, span in spans:
        _attach(statement, place, leads, span, line)
    return statement


def _unbracketed(tokens: list[Token]) -> list[Token]:
    """Turn the brackets of a range such as (n >= 2) into commas, so that it is not taken for a factor."""
    for k in range(len(tokens) - 4):
        is_range = tokens[k + 1].kind == "name" and tokens[k + 2].kind in RELATIONS
        if tokens[k].kind == "(" and is_range and tokens[k + 4].kind == ")":
            tokens[k] = tokens[k]._replace(kind=",")
            tokens[k + 4] = tokens[k + 4]._replace(kind=",")
    return tokens


def _function_names(tokens: list[Token]) -> set[str]:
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


def _read_clauses(parser: Parser, statement: Statement) -> list[tuple[int, bool, Span]]:
    """Read equations into the statement.

    Return each range, the equations before it, and if it opens a sentence.
    """
    spans: list[tuple[int, bool, Span]] = []
    while True:
        joints = []
        while parser.next.kind in _SEPARATORS:
            joints.append(parser.take().text)
        if _EXCEPTION_WORDS.intersection(joints):
            statement.rule_comes_last = True
        is_first = not statement.equations and not spans
        if parser.next.kind == "end":
            if leftover := [joint for joint in joints if joint.isalpha() and joint not in _EXCEPTION_WORDS]:
                parser.fail(parser.next, f"finish what {leftover[0]!r} begins, or remove it")
            return spans
        if not joints and not is_first:
            return spans
        if _LIST_WORDS.intersection(joints) and parser.next.kind != "name" and not statement.listed:
            statement.listed = _list(parser)
            continue
        start = parser.next
        first = parser.sum()
        is_letter = isinstance(first, Name) and parser.next.kind == "=" and not (is_first and not joints)
        if parser.next.kind in RELATIONS or is_letter:
            span = (
                _values(parser, first)
                if is_letter and isinstance(first, Name)
                else _inequality(parser, first, start)
            )
            spans.append((len(statement.equations), ";" in joints or "." in joints, span))
        elif parser.next.kind == "=" or is_first and not joints:
            statement.equations.append(_chain(parser, first))
        else:
            parser.fail(
                start, "give an equation such as a(0) = 1 or a range such as n >= 2 there, or remove it"
            )


def _chain(parser: Parser, first: Tree) -> Equation:
    sides: list[Tree | None] = [first]
    while parser.skip("="):
        sides.append(None if parser.skip("...") else parser.sum())
    return Equation(sides)


def _goes_on_with_a_number(parser: Parser) -> bool:
    """Whether a comma and a bare number come next, and not another clause."""
    if parser.next.kind != "," and parser.next.text != "and":
        return False
    steps = 1
    while parser.ahead(steps).kind in ("-", "number", "/"):
        steps += 1
    return steps > 1 and parser.ahead(steps).kind in (*_SEPARATORS, *CLOSERS.values(), "end")


def _numbers(parser: Parser) -> list[Tree]:
    found = [parser.sum()]
    while _goes_on_with_a_number(parser):
        parser.take()
        found.append(parser.sum())
    return found


def _list(parser: Parser) -> list[Tree]:
    if parser.next.kind in CLOSERS:
        return list(parser.arguments())
    return _numbers(parser)


def _values(parser: Parser, letter: Name) -> Span:
    """Read what follows a letter in k = 5, n = 0..5, n = 0, 1 and n = 2, 3, ...."""
    parser.take()
    start = parser.next
    values = _numbers(parser)
    for earlier, later in zip(values, values[1:]):
        if not isinstance(earlier, Numeral) or later != Numeral(earlier.value + 1):
            parser.fail(start, "give integers that follow one another, or a range such as 0..5")
    if parser.next.kind == "," and parser.ahead(1).kind == "...":
        parser.take()
    if not parser.skip("..", "..."):
        return Span(letter.name, values[0], values[-1])
    if parser.next.kind == "number" or _goes_on_with_a_number(parser):
        parser.skip(",")
        return Span(letter.name, values[0], parser.sum())
    return Span(letter.name, values[0], None)


def _inequality(parser: Parser, first: Tree, start: Token) -> Span:
    """Read n > 1, 2 <= n or 0 <= n < 5."""
    letter = None
    ends: dict[str, Tree] = {}
    left = first
    while parser.next.kind in RELATIONS:
        relation = parser.take().kind
        right = parser.sum()
        is_lower = relation[0] == ">"
        own, bound = left, right
        if not isinstance(left, Name):
            own, bound = right, left
            is_lower = not is_lower
        end = "low" if is_lower else "high"
        if not isinstance(own, Name) or letter not in (None, own.name) or end in ends:
            parser.fail(start, "give the range of one letter, as in n >= 2")
        if len(relation) == 1:
            bound = Sum((bound, number(1 if is_lower else -1)))
        letter = own.name
        ends[end] = bound
        left = right
    return Span(str(letter), ends.get("low"), ends.get("high"))


def _attach(statement: Statement, place: int, leads: bool, span: Span, line: str) -> None:
    """Give a range to its equation. One value for a letter that is no index is a parameter."""
    equations = statement.equations
    users = [k for k, equation in enumerate(equations) if span.letter in equation.index_letters()]
    is_value = span.low is not None and span.low is span.high
    if span.low is not None and is_value and (statement.is_function or not users):
        if span.letter not in statement.parameters:
            statement.parameters[span.letter] = span.low
            return
    elif not statement.is_function:
        free = [k for k in users if equations[k].span is None]
        neighbours = [place, place - 1] if leads else [place - 1, place]
        nearest = [k for k in neighbours if k in free]
        if nearest or len(free) == 1:
            equations[(nearest or free)[0]].span = span
            return
    raise InputError(
        f"cannot tell what the range of {span.letter} in {short_repr(line)} belongs to; "
        "put one range straight after each rule, and none after a generating function"
    )


def _linear_recurrence(parser: Parser) -> Statement:
    """Read the brackets of Mathematica's ``LinearRecurrence[{2, 1}, {0, 1}, 30]``.

    The length is of no account.
    """
    closer = parser.opening()
    coefficients = parser.arguments()
    parser.expect(",", "give the initial terms there")
    initial = parser.arguments()
    if parser.skip(","):
        parser.expect("number", "give the number of terms there")
    parser.closing(closer)
    parser.skip(";", ".")
    parser.finish()
    n = Name("n")
    earlier = [
        Product((c, SequenceTerm("a", Sum((n, number(-lag)))))) for lag, c in enumerate(coefficients, 1)
    ]
    rule = Equation([SequenceTerm("a", n), Sum(tuple(earlier))])
    return Statement([rule], listed=list(initial), rule_comes_last=True)
