"""The values of the index for which a statement is claimed, as in "for all even n >= 2"."""

from typing import NamedTuple

from ...trees import Name, number
from ..parser import Parser
from ..tokens import RELATIONS, Gap, Token
from .conditions import Residue, Span, inequality_span, residue, value_span

#: The words that open a range.
OPENERS = ("for", "all", "if", "when")
_FURTHER_JOINTS = ("and", "with", "such", "that")
#: The adjectives that give a lower end.
_LOWER_ENDS = {"positive": 1, "nonnegative": 0}
_REMEDY = "give a range with a lower end alone, such as 'for n >= 2' or 'for even n'"


class Scope(NamedTuple):
    """A range with no upper end, and a residue class. Each may be missing."""

    span: Span | None = None
    residue: Residue | None = None


def leading_scope(parser: Parser) -> Scope:
    """Read the range that opens a statement, if one does, and the words after it."""
    if not _skip_words(parser, OPENERS):
        return Scope()
    scope = _conditions(parser, Scope(), _FURTHER_JOINTS)
    has_joint = parser.skip(",", ":", ".") or parser.next.gap > Gap.SPACE
    if not (_skip_words(parser, ("then", "we", "have")) or has_joint):
        parser.fail(parser.next, "put a comma between the range and the statement")
    return scope


def closing_scope(parser: Parser, scope: Scope) -> Scope:
    """Add the range that follows a statement, if one does."""
    parser.skip(",")
    if not _skip_words(parser, OPENERS) and parser.next.kind in (".", "end"):
        return scope
    return _conditions(parser, scope, (",", *OPENERS, *_FURTHER_JOINTS))


def _skip_words(parser: Parser, words: tuple[str, ...]) -> bool:
    start = parser.index
    while parser.next.text in words or parser.next.kind in words:
        parser.take()
    return parser.index > start


def _conditions(parser: Parser, scope: Scope, joints: tuple[str, ...]) -> Scope:
    start = parser.next
    takes_all_integers = False
    while True:
        conditions, says_integer = _condition(parser)
        takes_all_integers |= says_integer
        for condition in conditions:
            scope = _narrowed(scope, condition, parser, start)
        is_last_comma = parser.next.kind == "," and parser.ahead(1).kind in (".", "end")
        if is_last_comma or not _skip_words(parser, joints):
            break
    if takes_all_integers and not (scope.span and scope.span.low):
        parser.fail(start, "that takes in the negative integers too, so add a lower end such as n >= 0")
    return scope


def _condition(parser: Parser) -> tuple[list[Span | Residue], bool]:
    """Read one phrase such as "positive even integers n". Also return whether it speaks of integers."""
    parities = []
    lower_ends = []
    says_integer = False
    while True:
        if parser.next.kind == "parity":
            parities.append(int(parser.next.text == "odd"))
        elif parser.next.text in _LOWER_ENDS:
            lower_ends.append(number(_LOWER_ENDS[parser.next.text]))
        elif parser.next.text in ("integer", "integers"):
            says_integer = True
        elif parser.next.text.lower() in ("natural", "naturals"):
            parser.fail(parser.next, "those may start at 0 or at 1, so write n >= 0 or n >= 1")
        else:
            break
        parser.take()
    condition = residue(parser) or _span(parser)
    conditions: list[Span | Residue] = [condition]
    conditions += [Residue(condition.letter, 2, parity) for parity in parities]
    conditions += [Span(condition.letter, low, None) for low in lower_ends]
    return conditions, says_integer


def _span(parser: Parser) -> Span:
    start = parser.next
    first = parser.sum()
    if parser.next.kind in RELATIONS:
        span = inequality_span(parser, first, start)
    elif not isinstance(first, Name):
        parser.fail(start, _REMEDY)
    elif parser.next.kind == "=":
        span = value_span(parser, first)
    elif parser.ahead(-2).kind in ("word", "parity", "name"):
        span = Span(first.name, None, None)
    else:
        parser.fail(start, _REMEDY)
    if span.high is not None:
        parser.fail(start, _REMEDY)
    return span


def _narrowed(scope: Scope, condition: Span | Residue, parser: Parser, start: Token) -> Scope:
    span = scope.span or Span(condition.letter, None, None)
    if span.letter != condition.letter:
        parser.fail(start, "a statement has one index, so give the range of one letter")
    if isinstance(condition, Residue):
        if scope.residue is not None:
            parser.fail(start, "give one residue class, and prove any other apart")
        return Scope(span, condition)
    if span.low is not None and condition.low is not None:
        parser.fail(start, "give one lower end")
    return Scope(span if condition.low is None else condition, scope.residue)
