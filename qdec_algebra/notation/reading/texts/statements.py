"""A text as a statement."""

import re
from collections.abc import Collection
from itertools import pairwise

from ...functions import INTEGER_FUNCTIONS
from ...trees import FUNCTIONS
from ..parser import Parser
from ..stacked import on_one_line
from ..tokens import CLOSERS, Token, tokens_of
from .clauses import ClauseReader
from .equations import Statement
from .names import leading_sequences
from .phrases import without_phrases
from .programs import PROGRAMS, read_program

_OTHER_NAMES = {*INTEGER_FUNCTIONS, "frac", "binom", "sum", "product"}


def read_statement(text: str, variables: Collection[str] = (), is_system: bool = False) -> Statement:
    """Return what a text says, or refuse it. Every character must have a place in the grammar.

    A system of recurrences has no heading.

    >>> len(read_statement("a(n) = 2a(n-1) for n > 0, with a(0) = 1.").clauses)
    2
    """
    text = on_one_line(text)
    bare, is_function, variable, arguments = without_phrases(text, may_be_a_function=not is_system)
    # Our LaTeX writes the sequence u_1 as u^{(1)}_{n}.
    if len(set(labels := re.findall(r"\^\{\([0-9]+\)\}(?=_)", bare))) == 1:
        bare = bare.replace(labels[0], " " * len(labels[0]))
    bound = set(re.findall(r"(?<![a-zA-Z])([a-z])\s*=", bare))
    if bare.lstrip().startswith(PROGRAMS):
        return read_program(text, tokens_of(bare, bound))
    names = [] if is_function else leading_sequences(bare)
    tokens = tokens_of(bare, bound, names, variables or arguments)
    functions = _function_names(tokens) - _parameters(tokens, names, variables)
    functions |= {name for name in names if is_system or len(name) > 1}
    parser = Parser(text, tokens, functions, marks_brackets=True)
    return ClauseReader(
        parser, Statement(is_function=is_function, variable=variable, arguments=arguments)
    ).read()


def read_equations(text: str, unknowns: Collection[str]) -> Statement:
    """Return the equations of a system in some unknown functions."""
    tokens = tokens_of(text, names=unknowns)
    parser = Parser(text, tokens, (), unknowns, marks_brackets=True)
    return ClauseReader(parser, Statement()).read()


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
