"""A tree as LaTeX, in pieces between which a line may break."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from typing import assert_never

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
from .lines import Piece, joined, width_of
from .precedence import Level, is_square_root, level, needs_brackets_as_factor
from .tree_text import function_name

#: No line can break inside a fraction or under a root sign, so a wider one is written another way.
WIDEST_FRACTION = 34
_NAMES = {"pi": r"\pi", "golden_ratio": r"\varphi", "I": "i", "euler_gamma": r"\gamma", "λ": r"\lambda"}


class LatexWriter:
    r"""Writes trees. A tree among the ``labels`` stands as its label, which the caller defines.

    A sequence among the ``letters`` stands as its letter, with the index below.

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

    def pieces(self, tree: Tree, place: Level = Level.REMAINDER, is_last: bool = True) -> list[Piece]:
        """Return a tree, in brackets if its place needs them. Unless it ``is_last``, a factor follows."""
        if self._level(tree) < place:
            return latex.bracketed(self._node(tree))
        return self._node(tree, is_last)

    def _level(self, tree: Tree) -> Level:
        return Level.ATOM if self._labels and tree in self._labels else level(tree)

    def _line(self, tree: Tree, place: Level = Level.REMAINDER) -> str:
        return joined(self.pieces(tree, place))

    def _script(self, tree: Tree) -> str:
        """Return an exponent or an index, where a fraction has a slash."""
        return joined(LatexWriter(self._labels, is_in_script=True, letters=self._letters).pieces(tree))

    def _node(self, tree: Tree, is_last: bool = True) -> list[Piece]:
        if self._labels and tree in self._labels:
            return [self._labels[tree]]
        match tree:
            case Numeral():
                return [str(tree.value) if self._is_in_script else latex.number(tree.value)]
            case Name() | Symbol():
                return [letter_in_latex(tree.name)]
            case Sum():
                return self._sum(tree)
            case Negative():
                return latex.enclosed(self.pieces(tree.operand, precedence.NEGATED, is_last), "-", "")
            case Product():
                return self._quotient(tree.parts, is_last)
            case Inverse():
                return self._quotient([tree], is_last)
            case Power():
                return self._power(tree)
            case Call():
                return self._call(tree, is_last)
            case SequenceTerm() if tree.name in self._letters:
                return [f"{self._letters[tree.name]}_{{{self._script(tree.index)}}}"]
            case SequenceTerm():
                return [f"{_sequence_name(tree.name)}({self._script(tree.index)})"]
            case ArrayTerm():
                return [f"{_sequence_name(tree.name)}({self._script(tree.row)},{self._script(tree.column)})"]
            case Iterated():
                return self._iterated(tree)
            case IntegerCall():
                return self._integer_call(tree)
            case RealRoot():
                raise AssertionError("no text spells a root")
            case _:
                assert_never(tree)

    def _sum(self, tree: Sum) -> list[Piece]:
        pieces: list[Piece] = []
        for part in tree.parts:
            summand = self.pieces(part, precedence.SUMMAND)
            has_sign = not pieces or joined(summand).startswith("-")
            signed = latex.enclosed(summand, "" if has_sign else "+", "")
            pieces.append(signed[0] if len(signed) == 1 else signed)
        return pieces

    def _quotient(self, parts: Sequence[Tree], is_last: bool) -> list[Piece]:
        """The factors after the last division stand beside the fraction."""
        end = max((k + 1 for k, part in enumerate(parts) if isinstance(part, Inverse)), default=0)
        if not end:
            return self._factors([], parts, is_last)
        above = [part for part in parts[:end] if not isinstance(part, Inverse)] or [number(1)]
        below = [part.operand for part in parts[:end] if isinstance(part, Inverse)]
        top, bottom = (
            factors[0] if len(factors) == 1 else Product(tuple(factors)) for factors in (above, below)
        )
        numerator, denominator = self._line(top), self._line(bottom)
        if not self._is_in_script and max(width_of(numerator), width_of(denominator)) <= WIDEST_FRACTION:
            return self._factors([rf"\frac{{{numerator}}}{{{denominator}}}"], parts[end:], is_last)
        if not self._is_in_script and isinstance(bottom, Numeral) and bottom.value > 0:
            return self._factors([latex.number(1 / bottom.value)], [*above, *parts[end:]], is_last)
        slashed = [
            *self.pieces(top, Level.SIGNED),
            *latex.enclosed(self.pieces(bottom, precedence.DIVISOR), "/", ""),
        ]
        return self._factors(latex.bracketed(slashed), parts[end:], is_last) if parts[end:] else slashed

    def _factors(self, first: list[Piece], factors: Sequence[Tree], ends: bool) -> list[Piece]:
        """Return some pieces, and then more factors. Unless the product ``ends`` there, others follow."""
        pieces = list(first)
        for k, factor in enumerate(factors):
            is_last = k == len(factors) - 1
            written = self._node(factor, is_last and ends)
            is_labelled = self._level(factor) == Level.ATOM
            has_slash = "/" in joined(written) and self._level(factor) < Level.POWER and not is_last
            if not is_labelled and (has_slash or needs_brackets_as_factor(factor, not pieces, is_last)):
                written = latex.bracketed(written)
            if pieces:
                sign = _between(joined(pieces[-1]), joined(written))
                written = latex.enclosed(written, sign, "", as_factor=sign != r"\cdot ")
            pieces.append(written[0] if len(written) == 1 else written)
        return pieces

    def _power(self, tree: Power) -> list[Piece]:
        if is_square_root(tree):
            radicand = self._line(tree.base)
            if width_of(radicand) <= WIDEST_FRACTION:
                return [rf"\sqrt{{{radicand}}}"]
            return latex.bracketed(self._node(tree.base), "1/2")
        exponent = self._script(tree.exponent)
        base = self._node(tree.base, is_last=False)
        has_superscript = isinstance(tree.base, SequenceTerm) and "^" in self._letters.get(tree.base.name, "")
        if self._level(tree.base) < precedence.BASE or isinstance(tree.base, Power | Call) or has_superscript:
            return latex.bracketed(base, exponent)
        return latex.enclosed(base, "", f"^{{{exponent}}}")

    def _call(self, tree: Call, is_last: bool) -> list[Piece]:
        """One fraction needs no brackets after a cosine, unless a factor follows."""
        name = _operator(tree.name)
        argument = self._node(tree.operand)
        is_fraction = (
            len(argument) == 1 and joined(argument).startswith(r"\frac") and joined(argument)[-1] == "}"
        )
        if not (is_fraction and is_last):
            argument = latex.bracketed(argument)
        return [f"{name} {joined(argument)}"]

    def _iterated(self, tree: Iterated) -> list[Piece]:
        letter, low, high = map(self._script, (tree.letter, tree.low, tree.high))
        place = precedence.MULTIPLIED if tree.name == "product" else precedence.SUMMED
        if tree.name != OVER_ROOTS:
            sign = (r"\sum" if tree.name == "sum" else r"\prod") + f"_{{{letter}={low}}}^{{{high}}}"
        elif tree.low in self._labels:
            sign = rf"\sum_{{{low}={high}}}"
        else:
            sign = rf"\sum_{{{letter}:{low}={high}}}"
        return latex.enclosed(self.pieces(tree.body, place), sign, "")

    def _integer_call(self, tree: IntegerCall) -> list[Piece]:
        first, *rest = tree.parts
        if tree.name == MUST_BE_WHOLE:
            return self._node(first)
        fences = ALL_FUNCTIONS[tree.name].latex if tree.name in ALL_FUNCTIONS else None
        if isinstance(fences, tuple):
            inside = self._node(first)
            left, right = fences
            if r"\frac" in joined(inside):
                left, right = r"\biggl" + left, r"\biggr" + right
            return latex.enclosed(inside, left, right.rstrip())
        match tree.name:
            case "mod":
                modulus = self._line(rest[0], precedence.DIVISOR)
                return [*self.pieces(first, precedence.DIVIDEND), rf"\bmod {modulus}"]
            case "binomial":
                return [rf"\binom{{{self._script(first)}}}{{{self._script(rest[0])}}}"]
            case "coefficient":
                return latex.enclosed(
                    self.pieces(first, precedence.SUMMED), f"[{self._line(Power(*rest))}]", ""
                )
            case "entry":
                return [f"[{','.join(map(self._script, rest))}][{self._script(first)}]"]
        arguments = self._node(first)
        for part in rest:
            arguments = [*latex.enclosed(arguments, "", ","), *self._node(part)]
        return latex.enclosed(latex.bracketed(arguments), _operator(tree.name), "")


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


def _sequence_name(name: str) -> str:
    if re.fullmatch(r"[A-Za-z](?:_?[0-9]+|_[A-Za-z])?", name):
        return latex.identifier(name)
    words = r"\_".join(map(latex.escaped, name.split("_")))
    return rf"\text{{{words}}}"


def _between(left: str, right: str) -> str:
    """Return what keeps two factors apart."""
    if right[0].isdigit() or right.startswith((r"\frac", "[")):
        return r"\cdot "
    if right.startswith(r"\text") or right[0].isalpha() and re.search(r"(?<![a-zA-Z\\])[a-zA-Z]$|\)$", left):
        return r"\,"
    return " " if right[0].isalpha() and re.search(r"\\[a-zA-Z]+$", left) else ""
