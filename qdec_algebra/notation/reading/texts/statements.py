"""A text as a statement."""

import re
from collections.abc import Collection

from ..parser import Parser
from ..stacked import on_one_line
from ..tokens import tokens_of
from .clauses import ClauseReader
from .equations import Statement
from .phrases import without_phrases
from .programs import PROGRAMS, read_program
from .unknowns import gives_terms, leading_sequences, names_with_an_index, unknown_functions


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
    functions = names_with_an_index(tokens, names, variables)
    functions |= {name for name in names if is_system or len(name) > 1}
    parser = Parser(text, tokens, functions, marks_brackets=True)
    return ClauseReader(
        parser, Statement(is_function=is_function, variable=variable, arguments=arguments)
    ).read()


def read_system(text: str, variables: Collection[str] = ()) -> tuple[Statement, list[str]]:
    """Return the equations of a system, and its unknown sequences or functions."""
    if gives_terms(text) or text.lstrip().startswith(PROGRAMS):
        statement = read_statement(text, variables, is_system=True)
        if sequences := statement.sequences():
            statement.is_function = False
            leading = [name for name in leading_sequences(text) if name in sequences]
            return statement, list(dict.fromkeys([*leading, *sequences]))
    unknowns, arguments, bare = unknown_functions(text)
    parser = Parser(bare, tokens_of(bare, names=unknowns), (), unknowns, marks_brackets=True)
    return ClauseReader(parser, Statement(arguments=arguments)).read(), unknowns
