"""The grammar of a whole text: equations, ranges and lists of terms, with signs and words between them."""

from ....errors import InputError, short_repr
from ...trees import IntegerCall, Name, Numeral, SequenceTerm, Tree
from ..bars import mark_opening_bars
from ..brackets import Brackets
from ..parser import Parser
from ..tokens import CLOSERS, RELATIONS, Gap, Token, decimal
from .equations import Clause, Comparison, Condition, Statement, with_trees
from .ranges import SEPARATORS, numbers, read_conditions
from .scopes import DEFAULT_WORDS, NEW_LINE, WIDE_SPACE, Item, Scopes, refuse_range

#: The words that open a range.
OPENERS = {"for", "all", "if", "when"}
_LIST_WORDS = {"initial", "starting", "start", "starts", "initialized"}


class ClauseReader:
    """Reads the clauses of one text into a statement. Every character must have a place in the grammar."""

    def __init__(self, parser: Parser, statement: Statement) -> None:
        self.parser = parser
        self.statement = statement
        self.items: list[Item] = []
        self._last_clause: Clause | None = None

    def read(self) -> Statement:
        """Return the statement, with each range given to its equations."""
        parser, statement = self.parser, self.statement
        self.read_items()
        clauses = [item.clause for item in self.items if item.clause]
        if not clauses:
            raise InputError(
                f"{short_repr(parser.text)} holds no formula, at character 1 or after; "
                "give one, such as '1/(1-x)'"
            )
        _name_a_bare_coefficient(clauses[0])
        if len(clauses[0].sides) == 1 or next(clauses[0].indices(), None) is None:
            statement.is_function = True
        self.take_parameters(set() if statement.is_function else _indices(clauses, parser.array is not None))
        for item in self.items:
            if statement.is_function and item.phrases:
                refuse_range(item, parser.text)
        self.read_brackets(set() if statement.is_function else Statement(clauses).index_letters())
        statement.clauses, *statement.other_readings = Scopes(self.items, parser.text).readings()
        return statement

    def read_items(self) -> None:
        """Read all the text, as equations and ranges in a row."""
        parser = self.parser
        mark_opening_bars(parser)
        _unbracket_ranges(parser.tokens)
        while True:
            joints = self._joints()
            self.statement.thereafter |= "thereafter" in joints
            is_default = self._opens_a_default(joints)
            if parser.next.kind == "end":
                break
            if self.items and not joints:
                if not self.follows_a_range():
                    break
                if parser.next.text not in parser.functions:
                    parser.fail(parser.next, "put a comma or an operator there, or remove it")
            self.read_item(set(joints), is_default)
        for joint in joints:
            if joint.isalpha() and joint not in ("thereafter", *DEFAULT_WORDS):
                parser.fail(parser.next, f"finish what {joint!r} begins, or remove it")
        parser.finish()

    def follows_a_range(self) -> bool:
        """Whether the last item is a range."""
        return bool(self.items and self.items[-1].phrases)

    def _joints(self) -> list[str]:
        """Take the signs and words between two items."""
        parser = self.parser
        joints = []
        while True:
            if parser.equation_number():
                continue
            if parser.next.gap > Gap.SPACE and parser.next.kind != "end" and parser.index:
                joints.append(NEW_LINE if parser.next.gap == Gap.LINE else WIDE_SPACE)
            if parser.next.kind not in (*SEPARATORS, "begin cases"):
                return joints
            joints.append(parser.take().text)

    def _opens_a_default(self, joints: list[str]) -> bool:
        """Whether "otherwise" belongs to the next equation. Straight after one, it belongs to that."""
        position = next((k for k, joint in enumerate(joints) if joint in DEFAULT_WORDS), None)
        if position is None:
            return False
        is_at_the_end = self.parser.next.kind == "end"
        is_closing = is_at_the_end or not {NEW_LINE, WIDE_SPACE, ",", ";", "."}.isdisjoint(joints[position:])
        follows_directly = not self.follows_a_range() and {";", "."}.isdisjoint(joints[:position])
        last = self._last_clause
        if last is not None and is_closing and follows_directly and last.index_letters():
            last.is_default = True
            return False
        if is_at_the_end:
            self.parser.fail(self.parser.next, "finish what 'otherwise' begins, or remove it")
        return True

    def read_item(self, joints: set[str], is_default: bool) -> None:
        """Read a list of terms, a range or an equation."""
        parser = self.parser
        start = parser.next
        is_bare_start = not self.items and not joints
        if joints & _LIST_WORDS and start.kind != "name" and not self.statement.listed:
            self.statement.listed = self._list()
            return
        if self._read_listed_terms(joints):
            return
        begins_with_a_term = start.text in parser.functions and parser.ahead(1).kind in ("_", *CLOSERS)
        if not begins_with_a_term and (parser.functions or not is_bare_start) and self.read_range(joints):
            return
        first = parser.sum()
        if parser.next.kind == "=" or is_bare_start:
            sides = self._chain(first)
        elif self._last_clause and r"\end{cases}" not in joints and (is_default or self._is_a_further_case()):
            sides = [self._last_clause.sides[0], first]
        else:
            parser.fail(
                start, "give an equation such as a(0) = 1 or a range such as n >= 2 there, or remove it"
            )
        self.add(Clause(sides, is_default=is_default), start, joints)

    def add(self, clause: Clause, start: Token, joints: set[str]) -> None:
        """Note an equation that has been read."""
        self._last_clause = clause
        self.items.append(Item(start, joints, clause))

    def read_range(self, joints: set[str]) -> bool:
        """Read a phrase of a range, if one comes next. It may go on with the range before it."""
        parser = self.parser
        position, first = parser.position(), parser.index
        item = Item(parser.next, joints)
        conditions = read_conditions(parser)
        if conditions is None or not self.items and any(map(_has_a_term, conditions)):
            parser.go_back(position)
            return False
        if self.follows_a_range() and not item.opens_a_sentence and ("or" in joints or not joints & OPENERS):
            item = self.items[-1]
            item.links |= joints
        else:
            self.items.append(item)
        if any(token.text == "or" for token in parser.tokens[first : parser.index]):  # n or k < 0
            item.links.add("or")
            item.phrases += [[condition] for condition in conditions]
        else:
            item.phrases.append(conditions)
        if {"or", "and"} <= item.links:
            parser.fail(item.start, "a range with both 'and' and 'or' has two readings, so split it")
        return True

    def _is_a_further_case(self) -> bool:
        """Whether a value stands between two ranges, as the 2 does in "1 if n is even, 2 if n is odd"."""
        following = self.parser.ahead(int(self.parser.next.kind == ","))
        has_a_range = following.text in (*OPENERS, *DEFAULT_WORDS) or following.gap == Gap.WIDE
        return self.follows_a_range() and has_a_range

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

    def _read_listed_terms(self, joints: set[str]) -> bool:
        """Read a(0..3) = 0, 0, 0, 1, if that comes next."""
        parser = self.parser
        name, opening, low, dots, high, closing, equals = map(parser.ahead, range(7))
        if (
            dots.kind != ".."
            or name.text not in parser.functions
            or CLOSERS.get(opening.kind) != closing.kind
        ):
            return False
        if not (low.text.isdigit() and high.text.isdigit() and equals.kind == "=") or parser.array:
            return False
        parser.index += 7
        values = self._list()
        first = decimal(low.text)
        if decimal(high.text) - first + 1 != len(values):
            parser.fail(dots, f"give one term for each index, and not {len(values)}")
        for k, value in enumerate(values):
            self.add(
                Clause([SequenceTerm(name.text, Numeral(first + k)), value]), name, {","} if k else joints
            )
        return True

    def read_brackets(self, indices: set[str]) -> Brackets:
        """Give each square bracket and each brace its meaning."""
        statement = self.statement
        brackets = Brackets(indices, statement.parameters, statement.is_function)
        if any(token.kind in ("[", "{") for token in self.parser.tokens):
            for item in self.items:
                item.phrases = [
                    [with_trees(part, brackets.read) for part in phrase] for phrase in item.phrases
                ]
                if item.clause:
                    item.clause.sides = [side and brackets.read(side) for side in item.clause.sides]
            statement.parameters = {
                letter: brackets.read(tree) for letter, tree in statement.parameters.items()
            }
            statement.listed = list(map(brackets.read, statement.listed))
        statement.brackets = brackets.around_terms
        return brackets

    def take_parameters(self, indices: set[str]) -> None:
        """Take out of the ranges each single value of a letter that is no index."""
        parameters = self.statement.parameters
        for item in self.items:
            for phrase in list(item.phrases):
                match phrase:
                    case [Comparison(Name(letter), "=", value)] if letter not in indices:
                        if letter in parameters or "or" in item.links:
                            self.parser.fail(item.start, f"give {letter} one value")
                        parameters[letter] = value
                        item.phrases.remove(phrase)
        self.items = [item for item in self.items if item.clause or item.phrases]


def _indices(clauses: list[Clause], is_array: bool) -> set[str]:
    """Return the letters of the terms that the clauses give. In a(n + k), one of the two is a parameter."""
    given = [next(filter(None, clause.indices()), set()) for clause in clauses]
    return {letter for letters in given if is_array or len(letters) == 1 for letter in letters}


def _has_a_term(condition: Condition) -> bool:
    return isinstance(condition, Comparison) and any(Clause([condition.left, condition.right]).terms())


def _name_a_bare_coefficient(clause: Clause) -> None:
    first = clause.sides[0]
    if len(clause.sides) == 1 and isinstance(first, IntegerCall) and first.name == "coefficient":
        clause.sides.insert(0, SequenceTerm("a", Name(min(first.parts[2].letters()))))


def _unbracket_ranges(tokens: list[Token]) -> None:
    """Turn the brackets of a range such as (n >= 2) into commas, so that it is not taken for a factor."""
    openings = []
    ranges = set()
    for k, token in enumerate(tokens):
        if token.kind in CLOSERS:
            openings.append(k)
        elif token.kind in (*RELATIONS, "parity") and len(openings) == 1:
            ranges.add(openings[0])
        elif token.kind in CLOSERS.values() and openings and (j := openings.pop()) in ranges:
            is_round = (tokens[j].kind, token.kind) == ("(", ")")
            if is_round and tokens[j].gap and tokens[j - 1].kind != "_":
                tokens[j] = tokens[j]._replace(kind=",", text=",")
                tokens[k] = token._replace(kind=",", text=",")
