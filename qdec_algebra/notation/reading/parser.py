"""One small parser for q and for formulas. It builds a tree and never runs the text."""

import re
from collections.abc import Collection, Iterable

from flint import fmpq, fmpz

from ... import limits
from ..functions import INTEGER_FUNCTIONS, TRIBONACCI_REMEDY
from ..trees import (
    CONSTANTS,
    FUNCTIONS,
    OVER_ROOTS,
    ArrayTerm,
    Call,
    IntegerCall,
    Inverse,
    Iterated,
    Name,
    Negative,
    Numeral,
    Power,
    Product,
    SequenceTerm,
    Sum,
    Tree,
    number,
)
from .brackets import BRACES, SQUARE_BRACKETS
from .cursor import Cursor
from .stacked import on_one_line
from .tokens import CHOOSE, CLOSERS, OPENING_BAR, RELATIONS, Gap, Token, decimal, tokens_of

_FENCES = {"⌊": ("⌋", "floor"), "⌈": ("⌉", "ceiling"), OPENING_BAR: ("|", "abs")}
_RANGES = ("sum", "product")


def parse(text: str) -> Tree:
    """Return the tree of a number or a bare formula.

    >>> parse("2x") == Product((number(2), Name("x")))
    True
    """
    text = on_one_line(text)
    parser = Parser(text, tokens_of(text.rstrip().removesuffix(".").removesuffix(";")))
    tree = parser.sum()
    parser.equation_number()
    parser.finish()
    return tree


class Parser(Cursor):
    """Recursive descent over tokens.

    A name in ``functions`` takes an argument; any other letter multiplies. A name in ``variables`` may have
    several letters. With ``marks_brackets``, square brackets and braces stay in the tree, since they may mean
    more than grouping. The function that is the ``array`` takes two arguments.
    """

    def __init__(
        self,
        text: str,
        tokens: list[Token],
        functions: Collection[str] = (),
        variables: Collection[str] = (),
        marks_brackets: bool = False,
        array: str | None = None,
    ) -> None:
        super().__init__(text, tokens)
        self.array = array
        self.functions = functions
        self.variables = variables
        self.marks_brackets = marks_brackets
        #: Where the last sum or product ended that no bracket closes.
        self.end_of_open_body = -1
        #: The same for the last ``a mod b``.
        self.end_of_remainder = -1

    def sum(self) -> Tree:
        first = self.index
        terms = [self.product()]
        while self.next.kind in ("+", "-") and not self.at_new_equation():
            sign = self.take().kind
            term = self.product()
            terms.append(term if sign == "+" else Negative(term, place=term.place))
        if self.at_remainder():
            return self.remainder(terms, first)
        return _joined(Sum, terms)

    def at_new_equation(self) -> bool:
        """Whether a line begins here that has an unknown and an equals sign, as the line above has."""
        if self.next.gap != Gap.LINE or self.depth > 0:
            return False
        after = self.kinds_in_clause(range(self.index + 1, len(self.tokens)), (Gap.WIDE, Gap.LINE))
        if "=" not in after or "unknown" not in after[: after.index("=")]:
            return False
        return "=" in self.kinds_in_clause(reversed(range(self.index)), ())

    def kinds_in_clause(self, places: Iterable[int], ending_gaps: tuple[Gap, ...]) -> list[str]:
        """Return the kinds of the tokens outside brackets, with a mark for each unknown at any depth."""
        kinds = []
        depth = 0
        for token in map(self.tokens.__getitem__, places):
            if depth == 0 and (
                token.kind in (",", ";", "word") or token.gap in ending_gaps and token.kind != "="
            ):
                break
            depth += (token.kind in CLOSERS) - (token.kind in CLOSERS.values())
            if token.text in self.functions or token.text in self.variables:
                kinds.append("unknown")
            elif depth == 0:
                kinds.append(token.kind)
        return kinds

    def at_remainder(self) -> bool:
        return self.next.kind == "%" or self.next.text == "mod"

    def remainder(self, terms: list[Tree], first: int) -> Tree:
        """Read ``a mod b``. Writers disagree on how tightly it binds, so it may not stand in a sum."""
        left = self.since(first)
        follows_a_sum = self.index == self.end_of_open_body
        mark = self.take()
        start = self.index
        modulus = self.signed()
        if follows_a_sum:
            self.fail(
                mark, "it has two readings, so put brackets around the sum, or around its term with mod"
            )
        is_negative = self.tokens[first].kind == "-"
        if len(terms) > 1 or is_negative or self.next.kind in ("+", "-", "*", "/") or self.at_factor():
            self.fail(
                mark, f"write mod(a, b) or (a mod b), to show what {left} mod {self.since(start)} takes in"
            )
        self.end_of_remainder = self.index
        return IntegerCall((terms[0], modulus), "mod", place=mark.start)

    def at_factor(self) -> bool:
        if self.at_remainder() or self.next.gap > Gap.SPACE and self.depth == 0 or self.next.gap == Gap.WIDE:
            return False
        if self.next.kind == "number":
            return self.at_exponential_factor()
        return self.next.kind == "name" or self.next.kind in CLOSERS or self.next.kind in _FENCES

    def at_exponential_factor(self) -> bool:
        """Whether a power such as 2^n comes next, and its base cannot be more digits of the number before."""
        if self.ahead(1).kind != "^" or not self.next.text.isdigit():
            return False
        if self.ahead(-1).kind == "number" and self.ahead(-2).kind != "^":
            return False
        depth = 0
        for token in self.tokens[self.index + 2 :]:
            depth += (token.kind in CLOSERS) - (token.kind in CLOSERS.values())
            if token.kind == "name" or depth <= 0 and token.kind != "-":
                return token.kind == "name"
        return False

    def at_number_in_brackets(self, at_the_end: bool) -> bool:
        """Whether something like (3) comes next: at the end, or else before a gap and a factor."""
        if [self.ahead(k).kind for k in range(3)] != ["(", "number", ")"]:
            return False
        after = self.ahead(3)
        if at_the_end:
            return after.kind == "end" or after.kind in (".", ",", ";") and self.ahead(4).kind == "end"
        return after.gap > Gap.NONE and after.kind in ("name", "(")

    def equation_number(self) -> bool:
        """Take the number of an equation, which a wide space sets apart at the end of the text."""
        if self.next.gap != Gap.WIDE or not self.at_number_in_brackets(at_the_end=True):
            return False
        self.index += 3
        return True

    def product(self) -> Tree:
        return _joined(Product, self.factors())

    def factors(self) -> list[Tree]:
        first = self.index
        if first == 0 and self.at_number_in_brackets(at_the_end=False):
            self.fail(self.next, "that may number the equation, so remove it, or put * after it")
        factors = [self.signed()]
        while self.next.kind in ("*", "/") or self.at_factor():
            if self.next.kind == "/":
                factors.append(self.divisor(first))
            else:
                if not self.skip("*") and self.next.gap and self.at_number_in_brackets(at_the_end=True):
                    self.fail(self.next, "that may number the equation, so remove it, or put * before it")
                factors.append(self.signed())
        return factors

    def divisor(self, first: int) -> Tree:
        numerator = self.since(first)
        slash = self.take()
        start = self.index
        divisor = Inverse(self.signed(), place=slash.start)
        if self.at_factor():
            denominator = self.since(start)
            start = self.index
            while self.at_factor():
                self.signed()
            rest = self.since(start)
            self.two_readings(
                self.tokens[start].start,
                f"{numerator}/({denominator}{rest})",
                f"({numerator}/{denominator})*{rest}",
            )
        return divisor

    def signed(self) -> Tree:
        self.deeper()
        if self.skip("+"):
            node = self.signed()
        elif self.next.kind == "-":
            sign = self.take()
            node = Negative(self.signed(), place=sign.start)
        else:
            node = self.power()
        self.depth -= 1
        return node

    def power(self) -> Tree:
        base = self.atom()
        mark = self.next
        if self.skip("^"):
            return Power(base, self.exponent(), place=mark.start)
        return base

    def exponent(self) -> Tree:
        """Read what follows a caret. Braces there are TeX's."""
        if self.next.kind != "{":
            return self.signed()
        self.deeper()
        exponent = self.group()
        self.depth -= 1
        if self.next.kind == "^":
            self.fail(self.next, "put brackets around one of the two powers")
        return exponent

    def bracketed(self) -> Tree:
        token = self.next
        start = self.index
        inside = self.group()
        # In LaTeX, a brace without a backslash is not printed.
        is_tex_group = token.kind == "{" and self.text[token.start] == "{" and "\\" in self.text
        if token.kind == "(" or is_tex_group or not self.marks_brackets or self.groups_a_number(start):
            return inside
        return IntegerCall((inside,), BRACES if token.kind == "{" else SQUARE_BRACKETS, place=token.start)

    def groups_a_number(self, start: int) -> bool:
        """Whether the brackets just read hold only digits and signs, and have no use as a floor.

        That is so where the number needs them, as in [3/2]^n, and where its floor would be 0, as in [1/2] n.
        """
        inside = self.tokens[start + 1 : self.index - 1]
        kinds = [token.kind for token in inside]
        if not set(kinds) <= {"number", "+", "-", "*", "/", "(", ")"}:
            return False
        if self.next.kind == "^" or start > 0 and self.tokens[start - 1].kind in ("/", "^"):
            return True
        return kinds == ["number", "/", "number"] and decimal(inside[0].text) < decimal(inside[2].text)

    def at_coefficient(self) -> bool:
        """Whether [x^n] comes next, with a function after it."""
        kinds = [self.ahead(k).kind for k in range(3)] if self.next.kind == "[" else []
        if not self.marks_brackets or kinds != ["[", "name", "^"] or self.ahead(1).text not in "xztq":
            return False
        start = self.index
        self.index += 3
        self.exponent()
        found = self.skip("]") and (self.at_factor() or self.next.kind in ("number", "-"))
        self.index = start
        return found

    def coefficient(self) -> Tree:
        bracket = self.take()
        variable = self.letter()
        self.take()
        index = self.exponent()
        self.closing("]")
        if not index.letters():
            self.fail(
                bracket,
                "it may mean a coefficient or a factor, so write round brackets, or an index such as n",
            )
        function = self.product()
        if self.next.kind in ("+", "-"):
            self.fail(bracket, "put brackets around the function, or around the coefficient")
        return IntegerCall((function, variable, index), "coefficient", place=bracket.start)

    def at_list(self) -> bool:
        """Whether a list of numbers such as [1, -2] comes next, with an index after it."""
        steps = 1
        while self.next.kind == "[" and self.ahead(steps).kind in ("number", "-", "/", ","):
            steps += 1
        has_comma = any(self.ahead(k).kind == "," for k in range(steps))
        return (
            self.marks_brackets and has_comma and [self.ahead(steps + k).kind for k in (0, 1)] == ["]", "["]
        )

    def list_entry(self) -> Tree:
        """Read [a, b, c][n mod 3]. Any other index might count from 1, as in PARI."""
        bracket = self.next
        entries = self.arguments()
        opening = self.next
        index = self.group()
        if not (
            isinstance(index, IntegerCall) and index.name == "mod" and index.parts[1] == number(len(entries))
        ):
            self.fail(opening, f"give an index such as n mod {len(entries)}, which counts from 0")
        return IntegerCall((index, *entries), "entry", place=bracket.start)

    def group(self) -> Tree:
        is_unprinted = self.text.startswith("{", self.next.start)
        closer = self.opening()
        inside = self.sum()
        if self.next.kind == CHOOSE:
            if not is_unprinted:
                self.fail(self.next, "it takes in all up to the nearest plain braces, so put those around it")
            place = self.take().start
            inside = IntegerCall((inside, self.sum()), "binomial", place=place)
        self.closing(closer)
        return inside

    def arguments(self) -> tuple[Tree, ...]:
        closer = self.opening()
        found = [self.sum()]
        while self.skip(","):
            found.append(self.sum())
        self.closing(closer)
        return tuple(found)

    def latex_argument(self) -> Tree:
        """Read what TeX takes for one argument: a group, or else a single digit or letter."""
        token = self.next
        if token.kind == "number" and token.text.isdigit():
            if len(token.text) == 1:
                self.take()
            else:
                self.tokens = list(self.tokens)  # an earlier position keeps the whole number
                self.tokens[self.index] = token._replace(text=token.text[1:], start=token.start + 1)
            return number(int(token.text[0]))
        if token.kind == "name" and len(token.text) == 1:
            return Name(self.take().text, place=token.start)
        return self.group()

    def atom(self) -> Tree:
        token = self.next
        if self.at_coefficient():
            return self.coefficient()
        if self.at_list():
            return self.list_entry()
        if token.kind in CLOSERS:
            return self.bracketed()
        if self.skip("number"):
            return self.numeral(token)
        if self.skip(*_FENCES):
            closer, name = _FENCES[token.kind]
            inside = self.sum()
            self.closing(closer)
            return IntegerCall((inside,), name, place=token.start)
        self.expect("name", "put a number, a letter or a bracket there")
        return self.named(token)

    def numeral(self, token: Token) -> Tree:
        value = decimal(token.text)
        if self.next.kind == "!" and self.ahead(1).kind != "!" and value.q == 1:
            self.take()
            bits = int(value.p) * value.p.bit_length()
            limits.require_at_most(
                bits, "REAL_BITS", "the number of bits in a factorial", "use a smaller one"
            )
            value = fmpq(fmpz.fac_ui(value.p))
        return Numeral(value, place=token.start)

    def named(self, token: Token) -> Tree:
        name = token.text
        if name == "O" and self.next.kind == "(" and [other.text for other in self.tokens].count("O") == 1:
            self.fail(
                token, "an order term leaves the later terms open, so remove it, or guess from the terms"
            )
        if name in self.functions and (len(name) > 1 or self.next.kind in ("_", *CLOSERS)):
            return self.term(token)
        if name in self.variables:
            return Name(name, place=token.start)
        if name == "frac":
            if self.text.startswith(r"\cfrac[", token.start):
                self.fail(self.next, "that only aligns the numerator, so leave it out")
            numerator = self.latex_argument()
            return Product((numerator, Inverse(self.latex_argument(), place=token.start)))
        if name == "binom":
            return IntegerCall((self.latex_argument(), self.latex_argument()), "binomial", place=token.start)
        if name in FUNCTIONS:
            return self.call(token)
        if name == "mod" and self.next.kind not in CLOSERS:
            self.fail(
                token,
                "a congruence does not fix a value, so write mod(a, m) for a remainder, "
                "or leave the modulus out and ask for residues afterwards",
            )
        if name in INTEGER_FUNCTIONS:
            arguments = self.arguments()
            if len(arguments) != INTEGER_FUNCTIONS[name].arity:
                self.fail(token, f"give it {INTEGER_FUNCTIONS[name].arity} arguments")
            return IntegerCall(arguments, name, place=token.start)
        if name in _RANGES:
            return self.range(token)
        if len(name) > 1 and name not in CONSTANTS:
            self.fail(token, _remedy_for_name(name))
        return Name(name, place=token.start)

    def term(self, name: Token) -> Tree:
        """Read the index of a(n), a[n], a_n or a_{n}."""
        if self.skip("_") and self.next.kind not in CLOSERS:
            index = self.next
            if self.skip("number"):
                arguments: tuple[Tree, ...] = (Numeral(decimal(index.text)),)
            else:
                arguments = (self.latex_argument(),)
            self.require_index_ended(name, index)
        else:
            arguments = self.arguments()
        if name.text == self.array:
            if len(arguments) != 2:
                self.fail(name, "give each term of the triangle two indices")
            return ArrayTerm(name.text, arguments[0], arguments[1], place=name.start)
        if name.text == "C" and len(arguments) == 2:
            return IntegerCall(arguments, "binomial", place=name.start)
        if len(arguments) != 1:
            self.fail(name, "a sequence has one index, and no other function of that name is known")
        return SequenceTerm(name.text, arguments[0], place=name.start)

    def require_index_ended(self, name: Token, index: Token) -> None:
        """Refuse F_2n, and a_n-1 unless the text shows elsewhere that it puts braces around such an index."""
        following, after = self.next, self.ahead(1)
        if following.gap:
            return
        if index.kind == "number":
            runs_on = following.kind == "name" and following.text not in self.functions
            end = following.end
        else:
            is_shift = after.kind == "number" or after.kind == "name" and after.text not in self.functions
            runs_on = (
                following.kind in ("+", "-") and not after.gap and is_shift and not self.has_braced_sum()
            )
            end = after.end
        if runs_on:
            rest = self.text[following.start : end]
            self.two_readings(
                index.start, f"{name.text}_{{{index.text}{rest}}}", f"{name.text}_{{{index.text}}}{rest}"
            )

    def has_braced_sum(self) -> bool:
        """Whether the text has an index such as that of a_{n+1}."""
        return re.search(r"_\s*[{(][^{}()=]*[-+][^{}()=]*[})]|[₋₊]", self.text) is not None

    def call(self, name: Token) -> Tree:
        if self.text.startswith("\\sqrt", name.start) and self.next.kind == "[":
            exponent = Inverse(self.group())
            return Power(self.group(), exponent, place=name.start)
        if self.next.kind in CLOSERS:
            argument = self.group()
        else:
            start = self.index
            self.deeper()
            argument = self.atom()
            self.depth -= 1
            if self.at_factor() or self.next.kind == "^":
                inner, rest = self.since(start), self.text[self.next.start :]
                self.two_readings(
                    self.next.start, f"{name.text}({inner}){rest}", f"{name.text}({inner}{rest})"
                )
        if name.text in ("sqrt", "cbrt"):
            return Power(argument, number(1, 2 if name.text == "sqrt" else 3), place=name.start)
        return Call(argument, name.text, place=name.start)

    def range(self, name: Token) -> Tree:
        """Read a finite sum or product, as the OEIS, TeX, PARI, Maple or Mathematica write it."""
        if self.skip("^"):  # \sum^{5}_{k=1}
            high = self.latex_argument()
            self.expect("_", "give the lower end there, and put braces around the upper one")
            closer = self.opening()
            letter, low = self.counter()
            self.closing(closer)
            return Iterated(name.text, self.body(name, letter), letter, low, high, place=name.start)
        is_subscripted = self.skip("_")
        closer = self.opening()
        if is_subscripted and name.text == "sum" and self.ahead(1).kind == ":":  # Sum_{r: r^3 = r + 1} f
            letter = self.letter()
            self.take()
            left = self.sum()
            self.expect("=", "give the equation of the roots there")
            right = self.sum()
            self.closing(closer)
            return Iterated(OVER_ROOTS, self.body(name, letter), letter, left, right, place=name.start)
        if is_subscripted and self.at_two_inequalities():  # Sum_{0<=k<=n} f
            low, letter, high = self.two_inequalities()
            self.closing(closer)
            return Iterated(name.text, self.body(name, letter), letter, low, high, place=name.start)
        if self.ahead(1).kind in ("=", ">=", ">"):
            letter, low = self.counter()
            if is_subscripted and self.skip(closer):  # \sum_{k=1}^{5}
                self.expect("^", "give the upper end there")
                high = self.latex_argument()
                return Iterated(name.text, self.body(name, letter), letter, low, high, place=name.start)
            high = self.upper_end()
            if self.skip(","):  # sum(k=1, 5, f)
                body = self.sum()
                self.closing(closer)
            else:  # Sum_{k=1..5} f
                self.closing(closer)
                body = self.body(name, letter)
            return Iterated(name.text, body, letter, low, high, place=name.start)
        body = self.sum()
        self.expect(",", "give the range there, as in k=1..5")
        if self.skip("{"):  # Sum[f, {k, 1, 5}]
            letter = self.letter()
            self.expect(",", "give the range there, as in {k, 1, 5}")
            low, high = number(1), self.sum()
            if self.skip(","):
                low, high = high, self.sum()
            self.closing("}")
        else:  # sum(f, k=1..5)
            letter, low = self.counter()
            high = self.upper_end()
        self.closing(closer)
        return Iterated(name.text, body, letter, low, high, place=name.start)

    def at_two_inequalities(self) -> bool:
        """Whether the bracket that was just opened has two signs such as <=."""
        depth = signs = 0
        for token in self.tokens[self.index :]:
            depth += (token.kind in CLOSERS) - (token.kind in CLOSERS.values())
            signs += token.kind in RELATIONS
            if depth < 0:
                break
        return signs >= 2

    def two_inequalities(self) -> tuple[Tree, Name, Tree]:
        """Read 0 <= k < n, and return the least value, the letter and the greatest value."""
        remedy = "give the range of one letter, as in 0 <= k <= n"
        low = self.sum()
        if not self.skip("<="):
            self.expect("<", remedy)
            low = Sum((low, number(1)))
        letter = self.letter()
        is_strict = not self.skip("<=")
        if is_strict:
            self.expect("<", remedy)
        high = self.sum()
        if self.next.kind in (*RELATIONS, ","):
            self.fail(self.next, remedy)
        return low, letter, Sum((high, number(-1))) if is_strict else high

    def letter(self) -> Name:
        token = self.expect("name", "put the letter that counts there")
        return Name(token.text, place=token.start)

    def counter(self) -> tuple[Name, Tree]:
        letter = self.letter()
        self.expect("=", "only a finite sum or product can be read, as in Sum_{k=1..5}")
        return letter, self.sum()

    def upper_end(self) -> Tree:
        if not self.skip("..", "...", ","):
            self.fail(self.next, "give the upper end there, as in k=1..5")
        return self.sum()

    def body(self, name: Token, letter: Name) -> Tree:
        """Read the term after the sign of a sum or product."""
        factors = self.factors()
        self.end_of_open_body = self.index
        # A last factor without the letter may be meant once or each time. In a sum, that comes to the same.
        if name.text == "product" and len(factors) > 1 and letter.name not in factors[-1].letters():
            self.fail(name, "put brackets around the product, or around all that it takes in")
        return _joined(Product, factors)


def _joined(kind: type[Sum | Product], parts: list[Tree]) -> Tree:
    if len(parts) == 1:
        return parts[0]
    return kind(tuple(parts), place=parts[0].place)


def _remedy_for_name(name: str) -> str:
    import difflib

    if name.lower() == "tribonacci":
        return TRIBONACCI_REMEDY
    if name in ("mn", "nm", "kn", "nk"):
        return "write a product with *, and note that an index such as m*n is not linear, and cannot be read"
    close = difflib.get_close_matches(
        name.lower(), [*FUNCTIONS, *CONSTANTS, *INTEGER_FUNCTIONS, *_RANGES], 1, 0.8
    )
    if close:
        return f"that name is not known, so perhaps write {close[0]}"
    return "that name is not known, and a variable is one letter, so remove it or write a product with *"
