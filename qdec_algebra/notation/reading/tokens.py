"""Text as tokens, with the many spellings of each thing made one."""

import re
from collections.abc import Collection, Iterator
from enum import IntEnum
from typing import NamedTuple

from flint import fmpq, fmpz

from ... import limits
from ...errors import short_repr
from ..functions import ALL_FUNCTIONS
from ..trees import CONSTANTS

CLOSERS = {"(": ")", "[": "]", "{": "}"}
RELATIONS = ("<", "<=", ">", ">=")
#: The kind of a bar that opens an absolute value.
OPENING_BAR = "opening |"
#: The kind of the sign in {n \choose k}.
CHOOSE = "\\choose"
#: The kinds of token with which a formula can end.
ENDS_OF_OPERANDS = ("number", "name", "!", "⌋", "⌉", "|", *CLOSERS.values())
#: The words that may join the parts of a line. Any other prose is refused.
JOINING_WORDS = frozenset(
    "and with where for if when all given by thereafter otherwise else starting start starts initialized "  # noqa: SIM905
    "or initial the terms term values value conditions condition are is subject to such that let then "
    "we have".split()
)
_SYNONYMS_OF_ALL = ("every", "each", "any", "forall", "∀", "whenever")

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺⁽⁾ⁿᵏ", "0123456789-+()nk")
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉₋₊ₙₖ", "0123456789-+nk")
_NAMES = "alpha beta delta epsilon zeta eta theta iota kappa lambda mu nu xi rho sigma tau chi psi omega"
_GREEK = dict(zip(_NAMES.split(), "αβδεζηθικλμνξρστχψω", strict=True))
_GREEK_LETTERS = frozenset([*_GREEK.values(), "γ", "υ"])
_SYNONYMS = {
    "-": "− – — ‐ ‑ ﹣ －",
    "*": r"× · ⋅ ∗ \cdot \times",
    "/": "÷ ⁄ ∕",
    "^": "**",
    "=": r":= == ≡ \equiv",
    "!=": r"≠ \ne \neq ≢ !== \nequiv",
    "|": r"∣ \mid divides \vert \rvert",
    "!|": r"∤ \nmid",
    ">=": r"≥ ⩾ \ge \geq \geqslant",
    "<=": r"≤ ⩽ \le \leq \leqslant",
    ">": r"\gt",
    "<": r"\lt",
    "...": r"… \ldots \dots \cdots",
    "%": r"\bmod",
    "⌊": r"\lfloor",
    "⌋": r"\rfloor",
    "⌈": r"\lceil",
    "⌉": r"\rceil",
    "frac": r"\dfrac \tfrac \cfrac",
    CHOOSE: r"\choose",
    "binom": r"\dbinom \tbinom",
    "golden_ratio": "φ ϕ phi varphi GoldenRatio",
    "pi": "π Pi",
    **{row.name: row.spellings for row in ALL_FUNCTIONS.values()},
    "sum": "Sum add Σ ∑",
    "product": "Product Prod prod mul Π ∏",
}
_SPELLINGS = {spelling: meaning for meaning, spellings in _SYNONYMS.items() for spelling in spellings.split()}
# Our LaTeX indents the later lines of a long polynomial by the width of its name.
_INDENT = r"\\phantom\{[^=]*=\{\}\}"
# A long number in our LaTeX goes on after a backslash, in the next line or the next display.
_DIGIT_BREAK = r"\\backslash\s*(?:\\\\|\\end\{aligned\}\\\]\s*\\\[\\begin\{aligned\})\s*&?\s*"
_DIGIT_BREAK += rf"(?:\\quad\s*|{_INDENT})?"
_SPACE = (
    r"[^\S\n\r\v\f\x85\u2028\u2029]+|[\ufeff\u200b]|\{\}|\\[,;! ]"
    rf"|{_INDENT}|\\(?:left|right|[bB]igg?[lr]?|displaystyle)(?![a-zA-Z])"
)
_WIDE_SPACE = (
    r"[$&]|\\[\[\]()]|\\(?:q?quad|allowdisplaybreaks|begingroup|endgroup|nonumber|notag)(?![a-zA-Z])"
    r"|\\(?:begin|end)\{(?:aligned|align\*?|gathered|equation\*?)\}|\\(?:tag\*?|label)\{[^{}]*\}"
)
_LINE_BREAK = r"[\n\r\v\f\x85\u2028\u2029]|\\\\"
_TOKEN = (
    rf"(?P<LINE>{_LINE_BREAK})|(?P<SPACE>{_SPACE})|(?P<WIDE>{_WIDE_SPACE})"
    rf"|(?P<number>(?:[0-9]+(?:{_DIGIT_BREAK}[0-9]+)*(?:\.[0-9]+|\.(?=[eE][-+]?[0-9]))?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"|(?P<raised>[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺⁽⁾ⁿᵏ]+)|(?P<lowered>[₀-₉₋₊ₙₖ]+)"
    r"|(?P<negated>\\not\s*(?:\\equiv|=|\\mid|\|)|does\s+not\s+divide\b)"
    r"|(?P<upper_end>(?:(?<=sum\^)|(?<=prod\^))[a-z](?=_))"
    r"|(?P<subscript>(?<=[A-Za-z]_)[ijkmn](?=[A-Za-z]_))"
    r"|(?P<cases>\\(?:begin|end)\{cases\})"
    r"|(?P<word>\\?(?:golden_ratio|euler_gamma|solve_rec|[a-zA-Z]+))"
    r"|(?P<other>\*\*|:=|==|>=|<=|!==?|\.\.\.?|\\[{}*]|.)"
)


class Gap(IntEnum):
    """What stands before a token.

    Two factors without a sign between them may be a space apart, and no more.
    """

    NONE = 0
    SPACE = 1
    #: A quad, a column of a table, or an end of mathematics mode.
    WIDE = 2
    LINE = 3


class Token(NamedTuple):
    """One unit of a text.

    ``kind`` is a sign, ``number``, ``name``, ``word``, ``parity``, ``begin cases``, ``end cases`` or ``end``.
    """

    kind: str
    text: str
    start: int
    end: int
    gap: Gap = Gap.NONE


def tokens_of(
    text: str, bound: Collection[str] = (), names: Collection[str] = (), variables: Collection[str] = ()
) -> list[Token]:
    """Return the tokens and an end. Each character is part of a token, or of the gap before one.

    Two letters that touch are a product if they are x and one in ``bound``, x and y, or the two
    ``variables``. Each of ``names`` is one token.
    """
    pattern = _TOKEN
    if names:
        given = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
        pattern = (
            rf"(?P<given>(?:{given})(?![a-zA-Z0-9])|[xyzt](?=[xyzt]?(?:{given})(?![a-zA-Z0-9])))|{_TOKEN}"
        )
    found: list[Token] = []
    gap = Gap.NONE
    in_cases = False
    for match in re.finditer(pattern, text, re.DOTALL):
        if in_cases and match[0] == "\\\\":
            found.append(Token(";", ";", *match.span()))
        elif match.lastgroup in Gap.__members__:
            gap = max(gap, Gap[str(match.lastgroup)])
        else:
            first, *rest = _tokens(match, bound, variables)
            found += [first._replace(gap=gap) if gap else first, *rest]
            gap = Gap.NONE
            in_cases = first.kind == "begin cases" or in_cases and first.kind != "end cases"
    return [*found, Token("end", "", len(text), len(text))]


def _tokens(match: re.Match[str], bound: Collection[str], variables: Collection[str]) -> Iterator[Token]:
    text = match[0]
    start, end = match.span()
    if match.lastgroup == "given":
        yield Token("name", text, start, end)
    elif match.lastgroup == "upper_end":  # the index that follows belongs to the sign, and not to this letter
        yield from (token._replace(start=start, end=end) for token in tokens_of(f"({text})")[:-1])
    elif match.lastgroup == "cases":
        yield Token("begin cases" if "begin" in text else "end cases", text, start, end)
    elif match.lastgroup == "negated":
        sign = "!|" if text.endswith(("mid", "|", "divide")) else "!="
        yield Token(sign, sign, start, end)
    elif text == r"\lvert":
        yield Token(OPENING_BAR, "|", start, end)
    elif text in ("even", "odd"):
        yield Token("parity", text, start, end)
    elif match.lastgroup == "number":
        yield Token("number", re.sub(_DIGIT_BREAK, "", text), start, end)
    elif match.lastgroup in ("raised", "lowered"):
        mark, table = ("^", _SUPERSCRIPTS) if match.lastgroup == "raised" else ("_", _SUBSCRIPTS)
        for token in tokens_of(mark + "{" + text.translate(table) + "}")[:-1]:
            yield token._replace(start=start, end=end)
    elif text.lower().lstrip("\\") in _SYNONYMS_OF_ALL:
        yield Token("word", "all", start, end)
    elif text.lower() in JOINING_WORDS:
        yield Token("word", text.lower(), start, end)
    elif len(text) == 2 and text.isalpha() and _is_a_product(set(text), bound, variables):
        yield Token("name", text[0], start, start + 1)
        yield Token("name", text[1], start + 1, end)
    else:
        meaning = _meaning(text)
        is_name = meaning[0].isascii() and meaning[0].isalpha() or meaning in _GREEK_LETTERS
        yield Token("name" if is_name else meaning, meaning, start, end)


def _is_a_product(letters: set[str], bound: Collection[str], variables: Collection[str]) -> bool:
    return "x" in letters and not letters.isdisjoint(bound) or letters in ({"x", "y"}, set(variables))


def is_reserved(word: str) -> bool:
    """Whether a word joins clauses, or names a function, a constant or a letter of ours."""
    known = (*ALL_FUNCTIONS, *CONSTANTS, "sum", "product")
    return word.lower() in JOINING_WORDS or word in known or _meaning(word) != word


def _meaning(text: str) -> str:
    if text in _SPELLINGS:
        return _SPELLINGS[text]
    bare = text.lstrip("\\") or text
    if bare != text and bare in _GREEK:
        return _GREEK[bare]
    return _SPELLINGS.get(bare, bare)


def decimal(text: str) -> fmpq:
    """Return the exact value of an unsigned decimal such as ``1.5`` or ``1e-3``."""
    mantissa, _, exponent = text.lower().partition("e")
    whole, _, fraction = mantissa.partition(".")
    shift = int(fmpz(exponent.lstrip("+") or "0")) - len(fraction)
    limits.require_at_most(
        3 * abs(shift), "REAL_BITS", f"the number of bits in {short_repr(text)}", "use a smaller exponent"
    )
    return fmpq(fmpz(whole + fraction)) * fmpq(10) ** shift
