"""A place in a list of tokens, and the errors that point at it."""

import re
from typing import NoReturn, TypeAlias

from ... import limits
from ...errors import InputError, short_repr
from .tokens import CLOSERS, Token

Position: TypeAlias = tuple[list[Token], int, int]


class Cursor:
    """Takes the tokens of a text one by one."""

    def __init__(self, text: str, tokens: list[Token]) -> None:
        self.text = text
        self.tokens = tokens
        self.index = 0
        self.depth = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.index]

    def ahead(self, steps: int) -> Token:
        return self.tokens[min(self.index + steps, len(self.tokens) - 1)]

    def take(self) -> Token:
        self.index += 1
        return self.tokens[self.index - 1]

    def position(self) -> Position:
        """Return what :meth:`go_back` needs."""
        return self.tokens, self.index, self.depth

    def go_back(self, position: Position) -> None:
        """Undo what was taken since then."""
        self.tokens, self.index, self.depth = position

    def skip(self, *kinds: str) -> bool:
        """Take the next token if it is of one of these kinds."""
        if self.next.kind not in kinds:
            return False
        self.take()
        return True

    def expect(self, kind: str, remedy: str) -> Token:
        if self.next.kind != kind:
            self.fail(self.next, remedy)
        return self.take()

    def fail(self, token: Token, remedy: str) -> NoReturn:
        found = "the end" if token.kind == "end" else short_repr(self.text[token.start : token.end])
        if token.kind == "!":
            remedy = "only a factorial such as 5! can be read, and n! has no rational generating function"
        raise InputError(
            f"cannot read {short_repr(self.text)}: found {found} at character {token.start + 1}; {remedy}"
        )

    def since(self, index: int) -> str:
        return self.text[self.tokens[index].start : self.tokens[self.index - 1].end]

    def two_readings(self, place: int, first: str, second: str) -> NoReturn:
        raise InputError(
            f"{short_repr(self.text)} is ambiguous at character {place + 1}: it has two readings, "
            f"{short_repr(first)} and {short_repr(second)}; write the one that you mean"
        )

    def finish(self) -> None:
        """Require that all was read, and in one way only."""
        self.expect("end", "put an operator (+ - * / ^) there, or remove it")
        if not any(token.kind == "name" and token.text in ("e", "E") for token in self.tokens):
            return
        for token in self.tokens:
            if token.kind == "number" and (parts := re.fullmatch(r"(.*)([eE])([-+].*)", token.text)):
                self.two_readings(
                    token.start, f"{parts[1]}*10^({parts[3]})", f"{parts[1]}*{parts[2]}{parts[3]}"
                )

    def deeper(self) -> None:
        self.depth += 1
        if self.depth > limits.NESTING:  # the message copies the text, so it is made only when due
            limits.require_at_most(
                self.depth, "NESTING", f"the nesting in {short_repr(self.text)}", "use fewer brackets"
            )

    def opening(self) -> str:
        """Take an opening bracket, and return the one that closes it."""
        if self.next.kind not in CLOSERS:
            self.fail(self.next, "open a bracket there")
        return CLOSERS[self.take().kind]

    def closing(self, closer: str) -> None:
        self.expect(closer, f"close the bracket with {closer!r} or put an operator there")
