"""The texts that give a triangle: its set phrases, its rule, or the two functions of a Riordan array."""

import re
from typing import NamedTuple

from ...trees import Tree
from ..brackets import Brackets
from ..parser import Parser
from ..tokens import tokens_of
from .clauses import ClauseReader
from .equations import Shape, Statement
from .phrases import blanked, without_phrases

_HEADING = re.compile(
    r"\s*(?:(?:an?|the)\s+)?(?:(?:irregular\s+|number\s+)?triangle|(?:triangular\s+|square\s+)?array|table)\b"
    r"(?:,?\s*(?-i:[A-Za-z])(?:\s*\(\s*[a-z]\s*,\s*[a-z]\s*\))?(?=\s*(?:[,:;]|read\b|defined\b|given\b)))?",
    re.IGNORECASE,
)
_ASIDES = re.compile(r"\bread\s+by\s+(?:rows|antidiagonals)\b|\bdefined\s+by\b")
_TRIANGLE = re.compile(r"\s*(?:(?:an?|the)\s+)?(?:number\s+)?triang", re.IGNORECASE)
_SQUARE = re.compile(r"^\s*(?:(?:an?|the)\s+)?square\b|\bby\s+antidiagonals\b", re.IGNORECASE)
_RIORDAN = re.compile(r"[\s,:]*(?:[Tt]he\s+)?Riordan(?:\s+(?:array|matrix))?")


class BareArray(NamedTuple):
    """A text without its phrases, and the shape that they name."""

    text: str
    shape: Shape | None


def without_array_phrases(line: str) -> BareArray:
    """Turn words such as "Triangle read by rows" to spaces.

    >>> without_array_phrases("Square array T, read by antidiagonals: T(0,0) = 1").shape
    'square'
    """
    text = without_phrases(line, may_be_a_function=False).text
    shape: Shape | None = "square" if _SQUARE.search(text) else "triangle" if _TRIANGLE.match(text) else None
    if heading := _HEADING.match(text):
        text = blanked(text, *heading.span())
    return BareArray(_ASIDES.sub(lambda match: " " * len(match[0]), text), shape)


def read_array(line: str, name: str) -> Statement:
    """Return what a text says of the array of that name, or refuse it."""
    text, shape = without_array_phrases(line)
    parser = Parser(line, tokens_of(text, names=[name]), {name}, marks_brackets=True, array=name)
    return ClauseReader(parser, Statement(shape=shape)).read()


def riordan_pair(line: str) -> tuple[Tree, Tree] | None:
    """Return g and h in "Riordan array (g, h)". Any other text gives None."""
    if "Riordan" not in line:
        return None
    text, shape = without_array_phrases(line)
    opening = _RIORDAN.match(text)
    if opening is None or shape == "square":
        return None
    parser = Parser(line, tokens_of(blanked(text, *opening.span())), marks_brackets=True)
    bracket = parser.next
    if bracket.kind != "(":
        parser.fail(bracket, "give the pair in round brackets, as square ones mark an exponential array")
    functions = parser.arguments()
    if len(functions) != 2:
        parser.fail(bracket, "give two functions, as in (1/(1-x), x/(1-x))")
    while parser.skip(",", "."):
        pass
    parser.finish()
    g, h = map(Brackets((), {}, is_function=True).read, functions)
    return g, h
