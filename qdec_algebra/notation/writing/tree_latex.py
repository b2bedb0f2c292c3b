"""A tree as LaTeX, in pieces between which a line may break."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from typing import assert_never

from flint import fmpq

from ..building import product_of
from ..functions import ALL_FUNCTIONS
from ..trees import (
    MARK,
    MUST_BE_WHOLE,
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
    RealRoot,
    SequenceTerm,
    Sum,
    Symbol,
    Tree,
    number,
)
from . import latex, precedence
from .boxes import Box, End, Height, between, in_a_row, symbol
from .lines import Piece, width_of
from .precedence import Level, is_square_root, level, needs_brackets_as_factor
from .printed_nodes import Combination, Digits, Distance, FactorGap, Indexed, Label, Scaled, Slashed
from .tree_text import function_name

#: No line can break inside a fraction or under a root sign, so a wider one is written another way.
WIDEST_FRACTION = 34
_NAMES = {"pi": r"\pi", "golden_ratio": r"\varphi", "I": "i", "euler_gamma": r"\gamma", "λ": r"\lambda"}


class LatexWriter:
    r"""Writes trees. A tree among the ``labels`` stands as its label, which the caller defines.

    A sequence among the ``letters`` stands as its letter, with the index below.

    >>> from qdec_algebra.notation.writing.lines import joined
    >>> joined(LatexWriter().pieces(Product((number(2), Negative(Name("n")), Inverse(number(3))))))
    '\\frac{2(-n)}{3}'
    """

    def __init__(
        self,
        labels: Mapping[Tree, str] | None = None,
        is_in_script: bool = False,
        letters: Mapping[str, str] | None = None,
    ) -> None:
        self._labels = labels or {}
        self._letters = letters or {}
        self._is_in_script = is_in_script

    def pieces(self, tree: Tree, place: Level = Level.REMAINDER) -> list[Piece]:
        """Return a tree, in brackets if its place needs them."""
        return self._box(tree, place).pieces

    def _box(self, tree: Tree, place: Level = Level.REMAINDER, is_last: bool = True) -> Box:
        """Unless the tree ``is_last``, a factor follows."""
        if self._level(tree) < place:
            return self._node(tree).bracketed()
        return self._node(tree, is_last)

    def _level(self, tree: Tree) -> Level:
        if self._labels and tree in self._labels:
            return Level.ATOM
        if isinstance(tree, Numeral) and tree.value > 0 and self._has_its_own_brackets(tree.value):
            return Level.ATOM
        return level(tree)

    def _has_its_own_brackets(self, value: fmpq) -> bool:
        return value.q != 1 and not self._is_in_script and not latex.is_stacked(value)

    def _script(self, tree: Tree) -> Box:
        """Return an exponent or an index, where a fraction has a slash."""
        return LatexWriter(self._labels, is_in_script=True, letters=self._letters)._box(tree)

    def _node(self, tree: Tree, is_last: bool = True) -> Box:
        if self._labels and tree in self._labels:
            return symbol(self._labels[tree])
        match tree:
            case Numeral():
                return self._number(tree.value)
            case Label():
                return symbol(tree.latex)
            case Indexed():
                return symbol(latex.term(tree.name, tree.index))
            case Combination():
                return self._combination(tree)
            case Digits():
                return Box([latex.decimal(tree.name)], End.DIGIT)
            case Name() | Symbol():
                return symbol(letter_in_latex(tree.name))
            case Sum():
                return self._sum(tree.parts)
            case Negative():
                return self._box(tree.operand, precedence.NEGATED, is_last).after("-", End.MINUS)
            case Scaled():
                has_a_unit = tree.parts[0] == number(1)
                return self._factors([], tree.parts[1:] if has_a_unit else tree.parts, is_last, tree.gap)
            case Slashed():
                return self._slashed(tree.parts[0], *tree.parts[1].parts)
            case Product():
                return self._quotient(tree.parts, is_last)
            case Inverse():
                return self._quotient([tree], is_last)
            case Power():
                return self._power(tree)
            case Call():
                return self._call(tree, is_last)
            case SequenceTerm() if tree.name in self._letters:
                return symbol(f"{self._letters[tree.name]}_{{{self._script(tree.index).line}}}")
            case SequenceTerm() | ArrayTerm():
                return self._term(tree)
            case Iterated():
                return self._iterated(tree)
            case Distance():
                return self._distance(tree)
            case IntegerCall():
                return self._integer_call(tree)
            case RealRoot():
                raise AssertionError("no text spells a root")
            case _:
                assert_never(tree)

    def _number(self, value: fmpq) -> Box:
        if value.q == 1 or self._is_in_script:
            box = Box([str(value)], End.DIGIT, has_slash=value.q != 1)
        elif latex.is_stacked(value):
            box = Box([latex.number(value)], End.FRACTION, End.FRACTION, Height.TALL)
        else:
            box = Box([latex.number(value)], End.OTHER, End.ROUND_BRACKET, Height.NESTED)
        return box._replace(first=End.MINUS) if value < 0 else box

    def _term(self, tree: SequenceTerm | ArrayTerm) -> Box:
        indices = ",".join(self._script(part).line for part in tree.parts)
        if re.fullmatch(r"[A-Za-z](?:_?[0-9]+|_[A-Za-z])?", tree.name):
            return symbol(f"{latex.identifier(tree.name)}({indices})")
        words = r"\_".join(map(latex.escaped, tree.name.split("_")))
        return symbol(rf"\text{{{words}}}({indices})")._replace(first=End.WORD)

    def _sum(self, summands: Sequence[Tree]) -> Box:
        first, *rest = (self._box(part, precedence.SUMMAND) for part in summands)
        return in_a_row([first, *(box if box.first is End.MINUS else box.after("+") for box in rest)])

    def _combination(self, tree: Combination) -> Box:
        letter = latex.sequence_letter(tree.name)
        terms = ((c, f"{letter}_{{n-{lag}}}") for c, lag in tree.summands)
        return Box([*latex.signed_sum(terms, tree.is_cut), *([r"+\cdots"] if tree.is_cut else [])])

    def _quotient(self, parts: Sequence[Tree], is_last: bool) -> Box:
        """The factors after the last division stand beside the fraction."""
        end = max((k + 1 for k, part in enumerate(parts) if isinstance(part, Inverse)), default=0)
        if not end:
            return self._factors([], parts, is_last)
        above = [part for part in parts[:end] if not isinstance(part, Inverse)]
        top = product_of(above)
        bottom = product_of([part.operand for part in parts[:end] if isinstance(part, Inverse)])
        numerator, denominator = self._box(top).line, self._box(bottom).line
        if not self._is_in_script and max(width_of(numerator), width_of(denominator)) <= WIDEST_FRACTION:
            fraction = Box(
                [rf"\frac{{{numerator}}}{{{denominator}}}"], End.FRACTION, End.FRACTION, Height.TALL
            )
            return self._factors([fraction], parts[end:], is_last)
        if not self._is_in_script and isinstance(bottom, Numeral) and bottom.value > 0:
            return self._factors([self._number(1 / bottom.value)], [*above, *parts[end:]], is_last)
        slashed = self._slashed(top, bottom)
        return self._factors([slashed.bracketed()], parts[end:], is_last) if parts[end:] else slashed

    def _slashed(self, top: Tree, bottom: Tree) -> Box:
        above = self._box(top, Level.SIGNED)
        below = self._box(bottom, precedence.DIVISOR).after("/")
        return in_a_row([above, below], above.pieces + below.pieces)._replace(has_slash=True)

    def _factors(
        self, first: list[Box], factors: Sequence[Tree], ends: bool, gap: FactorGap | None = None
    ) -> Box:
        """Return some boxes, and then more factors. Unless the product ``ends`` there, others follow."""
        boxes = list(first)
        for k, factor in enumerate(factors):
            is_last = k == len(factors) - 1
            box = self._node(factor, is_last and ends)
            is_atom = self._level(factor) == Level.ATOM
            has_slash = box.has_slash and self._level(factor) < Level.POWER and not is_last
            if not is_atom and (has_slash or needs_brackets_as_factor(factor, not boxes, is_last)):
                box = box.bracketed()
            if boxes:
                sign = between(boxes[-1], box)
                if gap and sign != r"\cdot ":
                    sign = gap.value[1] or sign.replace(r"\,", "")
                box = box.after(sign, as_factor=sign != r"\cdot ")
            boxes.append(box)
        return in_a_row(boxes)

    def _power(self, tree: Power) -> Box:
        if is_square_root(tree):
            radicand = self._box(tree.base)
            if width_of(radicand.line) > WIDEST_FRACTION:
                return radicand.bracketed().before("^{1/2}")
            return Box(
                [rf"\sqrt{{{radicand.line}}}"], last=End.ROOT, height=max(radicand.height, Height.NESTED)
            )
        exponent = self._script(tree.exponent)
        base = self._node(tree.base, is_last=False)
        has_superscript = isinstance(tree.base, SequenceTerm) and "^" in self._letters.get(tree.base.name, "")
        if self._level(tree.base) < precedence.BASE or isinstance(tree.base, Power | Call) or has_superscript:
            base = base.bracketed()
        return base.before(f"^{{{exponent.line}}}").at_least(exponent.height)

    def _call(self, tree: Call, is_last: bool) -> Box:
        """One fraction needs no brackets after a cosine, unless a factor follows."""
        argument = self._node(tree.operand)
        is_fraction = len(argument.pieces) == 1 and argument.first is argument.last is End.FRACTION
        space = "" if argument.height is Height.PLAIN else " "
        if not (is_fraction and is_last):
            argument = argument.bracketed()
        return argument._replace(pieces=[_operator(tree.name) + space + argument.line], first=End.OTHER)

    def _iterated(self, tree: Iterated) -> Box:
        letter, low, high = (self._script(part).line for part in (tree.letter, tree.low, tree.high))
        place = precedence.MULTIPLIED if tree.name == "product" else precedence.SUMMED
        if tree.name != OVER_ROOTS:
            sign = (r"\sum" if tree.name == "sum" else r"\prod") + f"_{{{letter}={low}}}^{{{high}}}"
        elif tree.low in self._labels:
            sign = rf"\sum_{{{low}={high}}}"
        else:
            sign = rf"\sum_{{{letter}:{low}={high}}}"
        return self._box(tree.body, place).after(sign).at_least(Height.TALL)

    def _distance(self, tree: Distance) -> Box:
        """The summands of the estimate are subtracted one by one, which saves a bracket over many lines."""
        term, (estimate,) = tree.parts[0].parts[0], tree.parts[0].parts[1].parts
        summands = estimate.parts if isinstance(estimate, Sum) else (estimate,)
        opposites = [part.operand if isinstance(part, Negative) else Negative(part) for part in summands]
        return self._sum([term, *opposites]).after(r"\bigl|").before(r"\bigr|")

    def _integer_call(self, tree: IntegerCall) -> Box:
        first, *rest = tree.parts
        if tree.name == MUST_BE_WHOLE:
            return self._node(first)
        fences = ALL_FUNCTIONS[tree.name].latex if tree.name in ALL_FUNCTIONS else None
        if isinstance(fences, tuple):
            inside = self._node(first)
            left, right = fences
            if inside.height is Height.TALL:
                left, right = r"\biggl" + left, r"\biggr" + right
            return inside.after(left).before(right.rstrip(), End.COMMAND)
        match tree.name:
            case "mod":
                dividend = self._box(first, precedence.DIVIDEND)
                modulus = self._box(rest[0], precedence.DIVISOR)
                return in_a_row([dividend, modulus], [*dividend.pieces, rf"\bmod {modulus.line}"])
            case "binomial":
                upper, lower = self._script(first).line, self._script(rest[0]).line
                return Box([rf"\binom{{{upper}}}{{{lower}}}"], height=Height.TALL)
            case "coefficient":
                monomial = self._box(Power(*rest)).line
                return self._box(first, precedence.SUMMED).after(f"[{monomial}]", End.SQUARE_BRACKET)
            case "entry":
                entries = ",".join(self._script(part).line for part in rest)
                return Box([f"[{entries}][{self._script(first).line}]"], End.SQUARE_BRACKET)
        *earlier, last = map(self._node, tree.parts)
        arguments = [*(box.before(",") for box in earlier), last]
        pieces = [piece for box in arguments for piece in box.pieces]
        return in_a_row(arguments, pieces).bracketed().after(_operator(tree.name))


def _operator(name: str) -> str:
    command = ALL_FUNCTIONS[name].latex
    return command if isinstance(command, str) else rf"\operatorname{{{function_name(name)}}}"


def letter_in_latex(name: str) -> str:
    """Return a constant, a Latin or Greek letter, or a name such as C0."""
    if name in _NAMES:
        return _NAMES[name]
    name = name.rstrip(MARK)
    if not name.isascii():
        return "\\" + unicodedata.name(name).split()[-1].lower()
    return latex.identifier(name)
