"""One small parser for q and for formulas. It builds a tree and never runs the text."""

import re
from collections.abc import Iterator
from typing import NamedTuple, NoReturn

from flint import fmpq, fmpz

from ... import limits
from ...errors import InputError, shown
from ..tree import CONSTANTS, FUNCTIONS, Node, number

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_SPELLINGS = {
    **dict.fromkeys("−–—‐‑﹣－", "-"),
    **dict.fromkeys(["×", "·", "⋅", "∗", r"\cdot", r"\times"], "*"),
    **dict.fromkeys(["÷", "⁄", "∕"], "/"),
    **dict.fromkeys([r"\frac", r"\dfrac", r"\tfrac"], "frac"),
    **dict.fromkeys(["φ", "ϕ", "phi", "varphi", "GoldenRatio"], "golden_ratio"),
    **{"**": "^", "√": "sqrt", "Sqrt": "sqrt", "∛": "cbrt", "π": "pi", "Pi": "pi", "ln": "log"},
    **{"arcsin": "asin", "arccos": "acos", "arctan": "atan"},
}
_DIGIT_BREAK = r"\\backslash\s*\\\\\s*&?\s*(?:\\quad\s*)?"
_TOKEN = re.compile(
    r"(?P<skip>[\s$&\ufeff\u200b]+|\\(?:begin|end)\{(?:aligned|align\*|gathered)\}|\\begingroup|\\endgroup|\{\}"
    r"|\\(?:left|right|[bB]igg?[lr]?|q?quad|allowdisplaybreaks|displaystyle)(?![a-zA-Z])|\\[\\,;! \[\]()])"
    rf"|(?P<number>(?:[0-9]+(?:{_DIGIT_BREAK}[0-9]+)*(?:\.[0-9]+|\.(?=[eE][-+]?[0-9]))?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"|(?P<raised>[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)|(?P<word>\\?[a-zA-Z][a-zA-Z_]*)|(?P<other>\*\*|.)",
    re.DOTALL,
)
_HEADING = re.compile(
    r"\s*(?:(?:o\.?\s*)?g\.?\s*f\.?\s*[:=]\s*)?(?:[a-z]\w*\s*\(\s*[a-z]\s*\)\s*:?=)?", re.IGNORECASE
)
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_GREEK = frozenset("αβγδεζηθικλμνξρστυχψω")


class _Token(NamedTuple):
    kind: str
    text: str
    start: int
    end: int


def parse(text: str) -> Node:
    """Return the tree of a number or a formula.

    >>> parse("2x").kind
    'product'
    """
    if match := re.match(r"\s*e\.?\s*g\.?\s*f\b", text, re.IGNORECASE):
        raise InputError(
            f"{shown(text)} is marked as an exponential generating function at character {match[0].lower().index('e') + 1}; "
            "give the ordinary generating function"
        )
    heading = _HEADING.match(text)
    end = len(text.rstrip().removesuffix(".").removesuffix(";"))
    return _Parser(text, list(_tokens(text, heading.end() if heading else 0, end))).whole()


def decimal(text: str) -> fmpq:
    """Return the exact value of an unsigned decimal such as ``1.5`` or ``1e-3``."""
    mantissa, _, exponent = text.lower().partition("e")
    whole, _, fraction = mantissa.partition(".")
    shift = int(fmpz(exponent.lstrip("+") or "0")) - len(fraction)
    limits.require_at_most(
        3 * abs(shift), "REAL_BITS", f"the number of bits in {shown(text)}", "use a smaller exponent"
    )
    return fmpq(fmpz(whole + fraction)) * fmpq(10) ** shift


def _tokens(text: str, start: int, end: int) -> Iterator[_Token]:
    for match in _TOKEN.finditer(text, start, end):
        found, span = match[0], match.span()
        if match.lastgroup == "number":
            yield _Token("number", re.sub(_DIGIT_BREAK, "", found), *span)
        elif match.lastgroup == "raised":
            yield _Token("raised", found.translate(_SUPERSCRIPTS).lstrip("+"), *span)
        elif match.lastgroup != "skip":
            bare = found.lstrip("\\") or found
            found = _SPELLINGS.get(found, _SPELLINGS.get(bare, bare))
            is_name = found[0].isascii() and found[0].isalpha() or found in _GREEK
            yield _Token("name" if is_name else found, found, *span)
    yield _Token("end", "", end, end)


class _Parser:
    def __init__(self, text: str, tokens: list[_Token]) -> None:
        self.text, self.tokens, self.index, self.depth = text, tokens, 0, 0

    @property
    def next(self) -> _Token:
        return self.tokens[self.index]

    def take(self) -> _Token:
        self.index += 1
        return self.tokens[self.index - 1]

    def fail(self, token: _Token, remedy: str) -> NoReturn:
        found = "the end" if token.kind == "end" else shown(self.text[token.start : token.end])
        raise InputError(
            f"cannot read {shown(self.text)}: found {found} at character {token.start + 1}; {remedy}"
        )

    def since(self, index: int) -> str:
        return self.text[self.tokens[index].start : self.tokens[self.index - 1].end]

    def two_readings(self, place: int, first: str, second: str) -> NoReturn:
        raise InputError(
            f"{shown(self.text)} is ambiguous at character {place + 1}: it has two readings, "
            f"{shown(first)} and {shown(second)}; write the one that you mean"
        )

    def whole(self) -> Node:
        tree = self.sum()
        if self.next.kind != "end":
            self.fail(self.next, "put an operator (+ - * / ^) there, or remove it")
        if any(token.kind == "name" and token.text in ("e", "E") for token in self.tokens):
            for token in self.tokens:
                if token.kind == "number" and (parts := re.fullmatch(r"(.*)([eE])([-+].*)", token.text)):
                    self.two_readings(
                        token.start, f"{parts[1]}*10^({parts[3]})", f"{parts[1]}*{parts[2]}{parts[3]}"
                    )
        return tree

    def sum(self) -> Node:
        terms = [self.product()]
        while self.next.kind in ("+", "-"):
            sign = self.take().kind
            term = self.product()
            terms.append(term if sign == "+" else Node("negative", (term,), place=term.place))
        return terms[0] if len(terms) == 1 else Node("sum", tuple(terms), place=terms[0].place)

    def at_factor(self) -> bool:
        return self.next.kind == "name" or self.next.kind in _CLOSERS

    def product(self) -> Node:
        first = self.index
        factors = [self.signed()]
        while self.next.kind in ("*", "/") or self.at_factor():
            if self.next.kind == "/":
                above, slash = self.since(first), self.take()
                start = self.index
                factors.append(Node("inverse", (self.signed(),), place=slash.start))
                if self.at_factor():
                    below, start = self.since(start), self.index
                    while self.at_factor():
                        self.signed()
                    rest = self.since(start)
                    self.two_readings(
                        self.tokens[start].start, f"{above}/({below}{rest})", f"({above}/{below})*{rest}"
                    )
            else:
                if self.next.kind == "*":
                    self.take()
                factors.append(self.signed())
        return factors[0] if len(factors) == 1 else Node("product", tuple(factors), place=factors[0].place)

    def deeper(self) -> None:
        self.depth += 1
        if self.depth > limits.NESTING:  # the message copies the text, so it is made only when due
            limits.require_at_most(
                self.depth, "NESTING", f"the nesting in {shown(self.text)}", "use fewer brackets"
            )

    def signed(self) -> Node:
        self.deeper()
        if self.next.kind in ("+", "-"):
            sign = self.take()
            node = self.signed() if sign.kind == "+" else Node("negative", (self.signed(),), place=sign.start)
        else:
            node = self.atom()
            if self.next.kind in ("^", "raised"):
                mark = self.take()
                exponent = self.signed() if mark.kind == "^" else Node("number", value=fmpq(fmpz(mark.text)))
                node = Node("power", (node, exponent), place=mark.start)
        self.depth -= 1
        return node

    def group(self) -> Node:
        if self.next.kind not in _CLOSERS:
            self.fail(self.next, "open a bracket there")
        closer = _CLOSERS[self.take().kind]
        inside = self.sum()
        if self.next.kind != closer:
            self.fail(self.next, f"close the bracket with {closer!r} or put an operator there")
        self.take()
        return inside

    def atom(self) -> Node:
        token = self.next
        if token.kind in _CLOSERS:
            return self.group()
        if token.kind == "number":
            return Node("number", value=decimal(self.take().text), place=token.start)
        if token.kind != "name":
            self.fail(token, "put a number, a letter or a bracket there")
        self.take()
        if token.text == "frac":
            return Node("product", (self.group(), Node("inverse", (self.group(),), place=token.start)))
        if token.text in FUNCTIONS:
            return self.call(token)
        if len(token.text) > 1 and token.text not in CONSTANTS:
            known = ", ".join(sorted(FUNCTIONS | CONSTANTS))
            self.fail(
                token,
                f"a variable is one letter (a second variable is not allowed), and the names are {known}",
            )
        return Node("name", value=token.text, place=token.start)

    def call(self, name: _Token) -> Node:
        if self.text.startswith("\\sqrt", name.start) and self.next.kind == "[":
            exponent = Node("inverse", (self.group(),))
            return Node("power", (self.group(), exponent), place=name.start)
        if self.next.kind in _CLOSERS:
            argument = self.group()
        else:
            start = self.index
            self.deeper()
            argument = self.atom()
            self.depth -= 1
            if self.at_factor() or self.next.kind in ("^", "raised"):
                inner, rest = self.since(start), self.text[self.next.start :]
                self.two_readings(
                    self.next.start, f"{name.text}({inner}){rest}", f"{name.text}({inner}{rest})"
                )
        if name.text in ("sqrt", "cbrt"):
            return Node("power", (argument, number(1, 2 if name.text == "sqrt" else 3)), place=name.start)
        return Node("call", (argument,), name.text, name.start)
