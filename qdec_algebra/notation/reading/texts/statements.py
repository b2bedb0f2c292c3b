"""The grammar of a whole text. It is a list of clauses, each an equation, a condition or a list of terms."""

import re
from collections.abc import Collection
from itertools import pairwise
from typing import NamedTuple

from ....errors import InputError, short_repr
from ...functions import INTEGER_FUNCTIONS
from ...trees import FUNCTIONS, IntegerCall, Name, Numeral, Product, SequenceTerm, Tree
from ..parser import Parser
from ..stacked import on_one_line
from ..tokens import CLOSERS, RELATIONS, Gap, Token, decimal, tokens_of
from .conditions import SEPARATORS, Residue, Span, inequality_span, numbers, residue, value_span
from .equations import Equation, Statement
from .names import leading_sequences
from .phrases import without_phrases
from .programs import PROGRAMS, read_program

_LIST_WORDS = {"initial", "starting", "start", "starts", "initialized"}
_DEFAULT_WORDS = {"otherwise", "else"}
_OTHER_NAMES = {*INTEGER_FUNCTIONS, "frac", "binom", "sum", "product"}


def read_statement(text: str, variables: Collection[str] = (), is_system: bool = False) -> Statement:
    """Return what a text says, or refuse it. Every character must have a place in the grammar.

    A system of recurrences has no heading.

    >>> len(read_statement("a(n) = 2a(n-1) for n > 0, with a(0) = 1.").equations)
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
    parser = Parser(text, unbracketed(tokens), functions, marks_brackets=True)
    return _Clauses(parser, Statement(is_function=is_function, variable=variable, arguments=arguments)).read()


def read_equations(text: str, unknowns: Collection[str]) -> Statement:
    """Return the equations of a system in some unknown functions."""
    tokens = unbracketed(tokens_of(text, names=unknowns))
    parser = Parser(text, tokens, (), unknowns, marks_brackets=True)
    return _Clauses(parser, Statement(), unknowns).read()


def unbracketed(tokens: list[Token]) -> list[Token]:
    """Turn the brackets of a range such as (n >= 2) into commas, so that it is not taken for a factor."""
    for k in range(len(tokens) - 4):
        is_range = tokens[k + 1].kind == "name" and tokens[k + 2].kind in RELATIONS
        if tokens[k].kind == "(" and tokens[k].gap and is_range and tokens[k + 4].kind == ")":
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


class _Condition(NamedTuple):
    """A condition, the number of equations before it, and whether it opens a sentence."""

    condition: Span | Residue
    position: int
    leads: bool


class _Clauses:
    """Reads the clauses of one text into a statement."""

    def __init__(self, parser: Parser, statement: Statement, unknowns: Collection[str] = ()) -> None:
        self.parser = parser
        self.statement = statement
        self.unknowns = unknowns
        self.conditions: list[_Condition] = []
        self.after_a_condition = False

    def read(self) -> Statement:
        """Return the statement, with each condition attached to its equation."""
        while self._clause():
            pass
        self.parser.finish()
        equations = self.statement.equations
        if not equations:
            raise InputError(
                f"{short_repr(self.parser.text)} holds no formula, at character 1 or after; "
                "give one, such as '1/(1-x)'"
            )
        self._name_a_bare_coefficient(equations[0])
        if len(equations[0].sides) == 1 or not equations[0].terms():
            self.statement.is_function = True
        for condition in self.conditions:
            self._attach(*condition)
        self._share_a_single_range()
        return self.statement

    def _name_a_bare_coefficient(self, equation: Equation) -> None:
        first = equation.sides[0]
        if len(equation.sides) == 1 and isinstance(first, IntegerCall) and first.name == "coefficient":
            equation.sides.insert(0, SequenceTerm("a", Name(min(first.parts[2].letters()))))

    def _joints(self) -> list[str]:
        """Take the signs and words between two clauses."""
        parser = self.parser
        joints = []
        while True:
            if parser.equation_number():
                continue
            if parser.next.gap > Gap.SPACE and parser.next.kind != "end" and parser.index:
                joints.append("\n")
            if parser.next.kind not in (*SEPARATORS, "begin cases"):
                return joints
            joints.append(parser.take().text)

    def _clause(self) -> bool:
        """Read one clause, and return whether there was any."""
        parser, equations = self.parser, self.statement.equations
        joints = self._joints()
        self.statement.thereafter |= "thereafter" in joints
        is_default = self._opens_a_default(joints)
        is_first = not equations and not self.conditions
        if parser.next.kind == "end":
            for joint in joints:
                if joint.isalpha() and joint not in ("thereafter", *_DEFAULT_WORDS):
                    parser.fail(parser.next, f"finish what {joint!r} begins, or remove it")
            return False
        follows_a_condition, self.after_a_condition = self.after_a_condition, False
        if not joints and not is_first and not (follows_a_condition and parser.next.text in parser.functions):
            return False
        if _LIST_WORDS.intersection(joints) and parser.next.kind != "name" and not self.statement.listed:
            self.statement.listed = self._list()
            return True
        if self._listed_terms():
            return True
        condition: Span | Residue | None = None if is_first and not joints else residue(parser)
        if condition is None:
            start = parser.next
            first = parser.sum()
            condition = self._span(first, start, may_be_a_letter=bool(joints))
        if condition is not None:
            self.conditions.append(_Condition(condition, len(equations), ";" in joints or "." in joints))
            self.after_a_condition = True
        elif parser.next.kind == "=" or is_first and not joints:
            equations.append(Equation(self._chain(first), is_default=is_default))
        elif (
            equations
            and r"\end{cases}" not in joints
            and (is_default or follows_a_condition and self._at_a_condition())
        ):
            # A further case of the last equation, as in "1 if n is even, 2 if n is odd".
            equations.append(Equation([equations[-1].sides[0], first], is_default=is_default))
        else:
            parser.fail(
                start, "give an equation such as a(0) = 1 or a range such as n >= 2 there, or remove it"
            )
        return True

    def _opens_a_default(self, joints: list[str]) -> bool:
        """Whether "otherwise" belongs to the next equation.

        Straight after an equation, it belongs to that.
        """
        position = next((k for k, joint in enumerate(joints) if joint in _DEFAULT_WORDS), None)
        if position is None:
            return False
        is_closing = self.parser.next.kind == "end" or not {"\n", ",", ";", "."}.isdisjoint(
            joints[position + 1 :]
        )
        follows_directly = not self.after_a_condition and {";", "."}.isdisjoint(joints[:position])
        last = self.statement.equations[-1] if self.statement.equations else None
        if last is not None and is_closing and follows_directly and last.index_letters():
            last.is_default = True
            return False
        if self.parser.next.kind == "end":
            self.parser.fail(self.parser.next, "finish what 'otherwise' begins, or remove it")
        return True

    def _at_a_condition(self) -> bool:
        parser = self.parser
        steps = int(parser.next.kind == ",")
        return (
            parser.ahead(steps).text in ("if", "for", "when", *_DEFAULT_WORDS)
            or parser.ahead(steps).gap == Gap.WIDE
        )

    def _span(self, first: Tree, start: Token, may_be_a_letter: bool) -> Span | None:
        parser = self.parser
        if parser.next.kind in RELATIONS:
            return inequality_span(parser, first, start)
        if (
            may_be_a_letter
            and isinstance(first, Name)
            and parser.next.kind == "="
            and first.name not in self.unknowns
        ):
            return value_span(parser, first)
        return None

    def _chain(self, first: Tree) -> list[Tree | None]:
        parser = self.parser
        sides: list[Tree | None] = [first]
        while parser.skip("="):
            parser.skip("begin cases")
            sides.append(None if parser.skip("...") else parser.sum())
        return sides

    def _list(self) -> list[Tree]:
        if self.parser.next.kind in CLOSERS:
            return list(self.parser.arguments())
        return numbers(self.parser)

    def _listed_terms(self) -> bool:
        """Read a(0..3) = 0, 0, 0, 1, if that comes next."""
        parser = self.parser
        name, opening, low, dots, high, closing, equals = map(parser.ahead, range(7))
        if (
            dots.kind != ".."
            or name.text not in parser.functions
            or CLOSERS.get(opening.kind) != closing.kind
        ):
            return False
        if not (low.text.isdigit() and high.text.isdigit() and equals.kind == "="):
            return False
        parser.index += 7
        values = self._list()
        first = decimal(low.text)
        if decimal(high.text) - first + 1 != len(values):
            parser.fail(dots, f"give one term for each index, and not {len(values)}")
        for k, value in enumerate(values):
            self.statement.equations.append(Equation([SequenceTerm(name.text, Numeral(first + k)), value]))
        return True

    def _attach(self, condition: Span | Residue, position: int, leads: bool) -> None:
        """Give a condition to its equation. One value for a letter that is no index is a parameter."""
        statement = self.statement
        users = [
            k
            for k, equation in enumerate(statement.equations)
            if condition.letter in equation.index_letters()
        ]
        value = condition.low if isinstance(condition, Span) and condition.low is condition.high else None
        if value is not None and (statement.is_function or not users):
            if condition.letter not in statement.parameters:
                statement.parameters[condition.letter] = value
                return
        elif not statement.is_function:
            slot = "span" if isinstance(condition, Span) else "residue"
            free = [k for k in users if getattr(statement.equations[k], slot) is None]
            neighbours = [position, position - 1] if leads else [position - 1, position]
            nearest = [k for k in neighbours if k in free]
            if nearest or len(free) == 1:
                setattr(statement.equations[(nearest or free)[0]], slot, condition)
                return
        raise InputError(
            f"cannot tell what the range of {condition.letter} in {short_repr(self.parser.text)} belongs to; "
            "put one range straight after each rule, and none after a generating function"
        )

    def _share_a_single_range(self) -> None:
        """In "for n > 1, a(n) = ... if n is odd, ... if n is even", the range is that of every case."""
        rules = [equation for equation in self.statement.equations if equation.index_letters()]
        spans = [equation.span for equation in rules if equation.span is not None]
        cases = [equation for equation in rules if equation.residue or _has_a_step(equation)]
        if len(spans) == 1 and spans[0].high is None and any(case.span for case in cases):
            for equation in rules:
                if (equation in cases or equation.is_default) and spans[0].letter in equation.index_letters():
                    equation.span = spans[0]


def _has_a_step(equation: Equation) -> bool:
    return any(isinstance(node, Product) for node in equation.terms()[0].index.walk())
