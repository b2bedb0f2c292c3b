"""The set phrases around the mathematics in a line of the OEIS, a paper or a program.

Each phrase is known whole, and is turned to spaces, so that every position in a message still holds.
"""

import re
from typing import NamedTuple

from ....errors import InputError, short_repr
from ...trees import INDEX_LETTERS

_DATE = r"(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*\.? [0-9]{1,2},? [0-9]{4}"
_PERSON = r"(?:_[^_=^*/\n]{1,60}_|[A-Z][\w.'-]*(?: [^\W\d_][\w.'-]*){1,4})"
_SIGNATURE = rf"(?:From )?{_PERSON}(?:(?:,| and|, and) {_PERSON}){{0,3}}, {_DATE}"
_ATTRIBUTION = re.compile(
    rf"(?:\s[-–—]\s*{_SIGNATURE}|\( ?\*\s*{_SIGNATURE}\s*\* ?\)|/\*\s*{_SIGNATURE}\s*\*/"
    rf"|(?:\\\\|#|//)\s*{_SIGNATURE}|\[{_SIGNATURE}\]|\((?:[Cc]onjectured?|[Ee]mpirical|End)\))[.\s]*$"
)
_SOURCE = re.compile(
    r"\s*(?:%[FNotp]\s+(?:A[0-9]{6}\s+)?|A[0-9]{6}(?::\s+|\s+(?=[a-zA-Z]|\((?:PARI|Ma|Sage))))?"
    r"(?:\((?:PARI|Maple|Mathematica|Sage|SageMath)\)\s*)?"
    r"(?:\$\$?|\\\[|\\\(|\\begin\{(?:equation|align)\*?\})?\s*(?:\\begin\{aligned\}\s*&?\s*)?"
    r"(?:(?i:empirical(?:ly)?|conjectured?|conjectural)\b:?\s*)?(?:(?i:recurrence):\s*)?"
)
_GF = r"(?:(?:the\s+)?(?:(?:o\.?\s*)?g\.?\s*f\b\.?|(?:ordinary\s+)?generating\s+function(?:\s+is)?))"
_MARK = re.compile(rf"(?:expansion\s+of\s+{_GF}?|{_GF})\s*:?\s*=?\s*\$*\s*", re.IGNORECASE)
_EXPONENTIAL = re.compile(
    r"(?:expansion\s+of\s+(?:the\s+)?)?(e\.?\s*g\.?\s*f\b|exponential\b)", re.IGNORECASE
)
_POWERS = re.compile(r"\s+in\s+powers\s+of\s+\$?([a-z])\$?(?=\s*(?:[.,;]|for\b|with\b|where\b|$))")
_HEADING = re.compile(
    r"(?P<name>\\?[a-zA-Z]\w*(?:\{\w+\})?(?:[_^](?:\{[^{}]*\}|\w))*)\s*"
    r"(?:\(\s*(?P<letter>[a-zA-Z])\s*(?:[,;]\s*(?P<second>[a-zA-Z])\s*)?\)"
    r"|\[\s*(?P<pattern>[a-zA-Z])_\s*\])\s*:?="
)
# The heading that sums a_n x^n over all n >= 0.
_SERIES = re.compile(
    r"\s*(?:[A-Za-z]\s*\((?P<argument>[a-z])\)\s*=\s*)?"
    r"(?:\\sum(?:\\limits)?|Sum)_\{\s*(?P<n>[kmn])\s*"
    r"(?:(?:\\geq?|>=|≥)\s*0\s*\}|=\s*0\s*\}\s*\^\s*(?:\\infty|\{\s*\\infty\s*\}))\s*"
    r"(?P<name>[A-Za-z])(?:_(?P=n)|_\{(?P=n)\}|\((?P=n)\))\s*(?:\*|\\,|\\cdot)?\s*"
    r"(?P<letter>[qtxz])\s*\^\s*(?:(?P=n)|\{(?P=n)\})\s*="
)
_ASSIGNMENT = re.compile(r"(?P<name>[a-zA-Z][a-zA-Z0-9]*)\s*:?=(?!=)(?:\s*[a-z]\s*->)?")
_TEX_TEXT = re.compile(r"\\(?:text|textrm|mbox|mathrm|operatorname)\{([^{}]*)\}")
# Each wrapper is what stands before the function and what stands after it.
_WRAPPERS = [
    (
        r"(?:(?:my\()?\s*(?P<x>[a-z])\s*=\s*'?(?P=x)\s*\+\s*O\('?(?P=x)\^[0-9]+\)\s*\)?;\s*)?Vec\(",
        r"(?:\+\s*O\(\s*'?[a-z]\s*\^\s*[0-9]+\s*\)\s*)?\)",
    ),
    (
        r"CoefficientList\s*\[\s*Series\s*\[",
        r",\s*\{\s*(?P<x>[a-z])\s*,\s*0\s*,\s*[0-9]+\s*\}\s*\]\s*,\s*(?P=x)\s*\]",
    ),
    (r"series\(", r",\s*(?P<x>[a-z])(?:\s*=\s*0)?\s*,\s*[0-9]+\s*\)"),
]


class Bare(NamedTuple):
    """A line without its phrases, whether they call it a generating function, and in which variable."""

    text: str
    is_function: bool
    variable: str | None
    #: The letters in a heading such as A(z, t).
    arguments: tuple[str, ...] = ()


def blanked(text: str, start: int, end: int) -> str:
    """Return a text with spaces in place of one stretch."""
    return text[:start] + " " * (end - start) + text[end:]


def without_tex_text(line: str) -> str:
    """Return a line in which the commands that set words upright have become spaces."""
    return _TEX_TEXT.sub(lambda match: match[1].center(len(match[0])), line)


def without_phrases(line: str, may_be_a_function: bool = True) -> Bare:
    """Return what is left of a line to parse.

    >>> without_phrases("G.f.: 1/(1-x). - _A. Person_, Jan 02 2003").text.strip()
    '1/(1-x).'
    """
    text = without_tex_text(line)
    # A signature is short, and looking for one all through a long formula would be slow.
    while match := _ATTRIBUTION.search(text, max(len(text.rstrip()) - 400, 0)):
        text = blanked(text, *match.span())
    source = _SOURCE.match(text)
    start = source.end() if source else 0
    if match := re.compile(r"\bA[0-9]{6}\b").search(text, start):
        raise InputError(
            f"{short_repr(line)} uses the sequence {match[0]} at character {match.start() + 1}, "
            "which is not known here; give its formula, or put a colon after it if it is only a label"
        )
    if match := _EXPONENTIAL.match(text, start):
        raise InputError(
            f"{short_repr(line)} is marked as an exponential generating function at character "
            f"{match.start(1) + 1}; give the ordinary generating function"
        )
    if not may_be_a_function:
        return Bare(blanked(text, 0, start), False, None)
    is_function = False
    if match := _MARK.match(text, start):
        start = match.end()
        is_function = True
    for opening, closing in _WRAPPERS:
        before = re.compile(opening).match(text, start)
        after = before and re.compile(closing + r"[\s.;:]*$").search(text, before.end())
        if before and after:
            text = blanked(blanked(text, 0, before.end()), *after.span())
            return Bare(text, True, after.groupdict().get("x"))
    arguments: tuple[str, ...] = ()
    text = _without_heading_as_index(text, start)
    if heading := _function_heading(text, start, is_function):
        arguments = tuple(filter(None, map(heading.groupdict().get, ("letter", "pattern", "second"))))
        start = heading.end()
        is_function = True
    series = _SERIES.match(text, start)
    if series and {*arguments, series["argument"]} <= {series["letter"], None}:
        return Bare(blanked(text, 0, series.end()), True, series["letter"], arguments)
    text = blanked(text, 0, start)
    if match := _POWERS.search(text):
        return Bare(blanked(text, *match.span()), True, match[1], arguments)
    return Bare(text, is_function, None, arguments)


def _function_heading(text: str, start: int, is_marked: bool) -> re.Match[str] | None:
    """Find a heading such as ``A(x) =`` or ``gf :=``, whose name the rest of the line does not use."""
    heading = _HEADING.match(text, start)
    if heading and not is_marked and (heading["letter"] or heading["pattern"]) in INDEX_LETTERS:  # as in a(n)
        return None
    heading = heading or _ASSIGNMENT.match(text, start)
    if heading is None:
        return None
    name = re.escape(heading["name"])
    if re.compile(rf"(?<![a-zA-Z\\]){name}(?![a-zA-Z])").search(text, heading.end()):
        return None
    return heading


def _without_heading_as_index(text: str, start: int) -> str:
    """Our LaTeX calls the numerator of W by the name N_{W}. That is read as N, if there is no other N."""
    heading = _HEADING.match(text, start) or _ASSIGNMENT.match(text, start)
    if heading is None:
        return text
    index = f"_{{{heading['name']}}}"
    for letter in set(re.findall(rf"(?<![a-zA-Z])([A-Z]){re.escape(index)}", text)):
        if text.count(letter) == text.count(letter + index):
            text = text.replace(letter + index, letter.rjust(len(letter + index)))
    return text
