"""A recurrence as a call in another system: LinearRecurrence, rsolve, RSolve or solve_rec."""

from itertools import pairwise

from ...trees import Name, Product, SequenceTerm, Sum, number
from ..parser import Parser
from ..tokens import CLOSERS, Token
from .equations import Clause, Statement

PROGRAMS = ("LinearRecurrence", "rsolve", "RSolve", "RSolveValue", "solve_rec")


def read_program(text: str, tokens: list[Token]) -> Statement:
    """Return what a call to one of :data:`PROGRAMS` says."""
    applied = {token.text for token, following in pairwise(tokens[1:]) if following.kind in ("(", "[")}
    indices = {
        tokens[k + 2].text
        for k in range(1, len(tokens) - 2)
        if tokens[k].kind == "name" and len(tokens[k].text) == 1 and tokens[k + 1].kind in ("(", "[")
    }
    parser = Parser(text, tokens, {name for name in applied - indices if len(name) == 1 and name.isalpha()})
    if parser.take().text == "LinearRecurrence":
        return _linear_recurrence(parser)
    statement = Statement()
    _arguments(parser, statement)
    parser.skip(";", ".", ":")
    parser.finish()
    if not any(equation.terms() for equation in statement.clauses):
        parser.fail(tokens[0], "give it a recurrence")
    return statement


def _arguments(parser: Parser, statement: Statement) -> None:
    parser.deeper()
    closer = parser.opening()
    _argument(parser, statement)
    while parser.skip(","):
        _argument(parser, statement)
    parser.closing(closer)
    parser.depth -= 1


def _argument(parser: Parser, statement: Statement) -> None:
    """Read an equation, a collection of them, a list of initial terms, or the name of the unknown."""
    token = parser.next
    if token.kind == "[" and parser.ahead(1).kind in ("number", "-") and not statement.listed:
        statement.listed = list(parser.arguments())
    elif token.kind in ("{", "["):
        _arguments(parser, statement)
    elif token.text == "Eq":
        parser.take()
        statement.clauses.append(Clause(list(parser.arguments())))
    elif token.kind == "name" and parser.ahead(1).kind in (",", *CLOSERS.values()):
        _require_known(parser, parser.take(), statement)
    else:
        left = parser.sum()
        if parser.skip("=", ":"):
            statement.clauses.append(Clause([left, parser.sum()]))
        elif statement.clauses and isinstance(left, SequenceTerm) and isinstance(left.index, Name):
            _require_known(parser, token, statement)
        else:
            statement.clauses.append(Clause([left, number(0)]))


def _require_known(parser: Parser, token: Token, statement: Statement) -> None:
    terms = [term for equation in statement.clauses for term in equation.terms()]
    if not any(token.text == term.name or token.text in term.letters() for term in terms):
        parser.fail(token, "name the sequence or the index of the recurrence there")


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
    rule = Clause([SequenceTerm("a", n), Sum(tuple(earlier))])
    return Statement([rule], listed=list(initial), thereafter=True)
