"""Sentences whose formulas have a form in text and one in LaTeX, and how they are set."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

from ..notation.trees import number
from ..notation.writing import latex
from ..notation.writing.displays import Relation
from ..notation.writing.lines import PAGE_WIDTH, Piece, broken, joined, punctuated, stacked, typeset, width_of
from ..notation.writing.printed_nodes import Label
from ..notation.writing.tree_latex import LatexWriter

#: A formula as text, the pieces of its LaTeX, and whether it stands on a line of its own.
Formula: TypeAlias = tuple[str, tuple[str, ...], bool]
Sentence: TypeAlias = tuple[str | Formula, ...]

#: The word that opens a case, and no other sentence.
CASE = "Take "
_WORDS = re.compile(r"(?:\\text\{[^{}]*\})+")
_TEXT_WIDTH = 100


def formula(text: str, *pieces: Piece, is_display: bool = False) -> Formula:
    """Return a formula from its text and the pieces of its LaTeX."""
    return text, tuple(_flat(pieces)), is_display


def _flat(pieces: Iterable[Piece]) -> Iterator[str]:
    """Yield each group as one piece, unless a line may have to break inside it."""
    for piece in pieces:
        if isinstance(piece, str) or width_of(joined(piece)) <= PAGE_WIDTH / 2:
            yield joined([piece])
        else:
            yield from _flat(piece)


def enumeration(clauses: Sequence[Sentence], last: str = " and ") -> Sentence:
    """Return some clauses with commas between them, and some words before the ``last``."""
    sentence = clauses[0]
    for clause in clauses[1:-1]:
        sentence += ", ", *clause
    if len(clauses) > 1:
        sentence += last, *clauses[-1]
    return sentence


def stated(relation: Relation, writer: LatexWriter | None = None, is_display: bool = False) -> Formula:
    """Return a relation as a formula."""
    return formula(relation.text(), *relation.pieces(writer), is_display=is_display)


def verbatim(spelling: str) -> Label:
    """Return a letter, or a term such as d(2m+1), which text and LaTeX spell alike."""
    return Label(spelling, spelling)


def relation_chain(*parts: str | int) -> Formula:
    """Return relations such as 0 <= n < 5, from their sides and their signs in turn."""
    sides = [number(side) if isinstance(side, int) else verbatim(side) for side in parts[::2]]
    return stated(Relation(sides, list(map(str, parts[1::2]))))


def as_text(sentence: Sentence) -> str:
    """Return a sentence as text. A line never breaks inside a formula."""
    glued = "".join(part if isinstance(part, str) else part[0].replace(" ", "\xa0") for part in sentence)
    return textwrap.fill(glued, _TEXT_WIDTH, break_long_words=False, break_on_hyphens=False).replace(
        "\xa0", " "
    )


def as_paragraphs(sentences: Sequence[Sentence], width: int | None) -> str:
    """Return sentences in text mode. Each case of a proof opens a paragraph."""
    lines: list[str] = []
    for sentence in sentences:
        if lines and str(sentence[0]).startswith(CASE):
            lines.append("")
        lines.append(_in_text_mode(sentence, width))
    return "\n".join(lines)


def _in_text_mode(sentence: Sentence, width: int | None) -> str:
    """Return a sentence in text mode. A bound, or any formula too long for a line, is a display."""
    text = ""
    for part in sentence:
        if isinstance(part, str):
            if text.endswith("\\]\n") and part[0] in ".,":
                text, part = punctuated(text.rstrip(), part[0]) + "\n", part[1:].lstrip()
            text += latex.escaped(part)
        elif part[2] or width_of("".join(part[1])) > (width or PAGE_WIDTH) / 2:
            text = f"{text.rstrip()}\n{typeset(part[1], width, display=True)}\n".lstrip()
        else:
            text += f"${''.join(part[1])}$"
    return text.strip()


def _pieces(sentence: Sentence) -> Iterator[Piece]:
    """Yield a sentence in math mode, word by word."""
    for part in sentence:
        if isinstance(part, str):
            yield from (rf"\text{{{latex.escaped(word)}}}" for word in re.findall(r" ?[^ ]+ ?| ", part))
        else:
            yield list(part[1])


def as_lines(sentences: Sequence[Sentence], width: int) -> str:
    """Return sentences as lines in math mode."""
    lines = [line for sentence in sentences for line in broken(_pieces(sentence), width)]
    return stacked([_WORDS.sub(lambda words: words[0].replace(r"}\text{", ""), line) for line in lines])
