"""Regular expressions as textbooks write them, in Python's syntax."""

import re
import unicodedata
from collections.abc import Collection

from ..errors import InputError, short_repr

SYNTAXES = ("python", "textbook")
# Text that is copied from a PDF has many forms of epsilon and of lambda.
_EMPTY_WORDS = "εϵɛƐℇ𝛆𝛜𝜀𝜖𝜺𝝐𝝴𝞊𝞮𝟄"
# Python's spelling of each sign of a textbook.
_SIGNS = {
    "|": r"[+∪⋃|]|\\cup(?![a-zA-Z])",
    "*": r"\^\s*(?:[*∗]|\\ast(?![a-zA-Z])|\{\s*(?:[*∗]|\\ast)\s*\})|[*∗⋆]",
    "+": r"\^\s*(?:\+|\{\s*\+\s*\})|⁺",
    "(?:)": rf"[{_EMPTY_WORDS}λΛ𝛌𝜆𝝀𝚲𝛬]|\\(?:(?:var)?epsilon|[lL]ambda)(?![a-zA-Z])",
    "": r"[\s·]|\\cdot(?![a-zA-Z])",
    "(?:": r"\(",
    ")": r"\)",
}
# What may be letters, and may also stand for a sign.
_DOUBTFUL = {
    "the empty set": "[Øø]",
    "the empty word": r"(?<![\w\\])(?:eps|epsilon|lambda)(?!\w)",
    "the union": r"(?<=[\w)*}]\s)[Uu](?=\s[\w(\\])",
    "the whole alphabet": "[Σ𝚺𝛴]",
}
_POWER = re.compile(r"\^(?:([0-9])(?![0-9])|\{([0-9]+)\})")
_REPEATS = ("*", "+", "{")


def from_textbook(pattern: object, letters: Collection[object] = ()) -> str:
    """Return a pattern with union by + or ∪, the empty word ε, and the powers ^*, ^+ and ^k.

    The ``letters`` are known to be no signs.

    >>> from_textbook("(0 + 10)^* (ε + 1)")
    '(?:(?:0|10))*(?:(?:)|1)'
    """
    if not isinstance(pattern, str):
        raise InputError(f"the pattern {short_repr(pattern)} is not text; give one such as '(0+10)*(ε+1)'")
    _require_one_reading(pattern, letters)
    # For each open bracket, the items in it so far.
    groups: list[list[str]] = [[]]
    place = 0
    while place < len(pattern):
        sign, end = _sign_at(pattern, place)
        items = groups[-1]
        lacks_operand = not items or items[-1] == "|"
        if lacks_operand and sign.startswith(("|", ")", *_REPEATS)) or sign == ")" and len(groups) == 1:
            raise _refusal(pattern, place, "a sign that lacks its operand")
        if sign == "(?:":
            groups.append([])
        elif sign == ")":
            groups.pop()
            groups[-1].append(f"(?:{''.join(items)})")
        elif sign.startswith(_REPEATS):
            items[-1] = f"(?:{items[-1]}){sign}"
        elif sign:
            items.append(sign)
        place = end
    if len(groups) > 1 or groups[0][-1:] == ["|"]:
        raise _refusal(pattern, place - 1, "an open bracket or an open union")
    return "".join(groups[0])


def _require_one_reading(pattern: str, letters: Collection[object]) -> None:
    for meaning, spellings in _DOUBTFUL.items():
        for match in re.finditer(spellings, pattern):
            # In U D U, which spells a path, the first U shows that it is a letter.
            is_letter_elsewhere = match[0] in re.sub(spellings, "", pattern)
            if not is_letter_elsewhere and not set(match[0]) <= set(letters):
                raise InputError(
                    f"the pattern {short_repr(pattern)} has {match[0]!r} at character {match.start() + 1}, "
                    f"which may stand for {meaning}; write that with letters, + and ε, "
                    "or else name it in the alphabet"
                )


def _sign_at(pattern: str, place: int) -> tuple[str, int]:
    if power := _POWER.match(pattern, place):
        return f"{{{power[1] or power[2]}}}", power.end()
    for sign, spellings in _SIGNS.items():
        if match := re.compile(spellings).match(pattern, place):
            return sign, match.end()
    # The other letters and digits are raised or lowered ones.
    if unicodedata.category(pattern[place]) not in ("Lu", "Ll", "Lt", "Lo", "Nd"):
        raise _refusal(pattern, place, f"{pattern[place]!r}, which is no letter and no sign of that syntax,")
    return pattern[place], place + 1


def _refusal(pattern: str, place: int, cause: str) -> InputError:
    return InputError(
        f"the pattern {short_repr(pattern)} has {cause} at character {place + 1}; "
        "use letters, brackets, + or ∪, ε, *, ^+ and ^{k}"
    )


def looks_like_a_textbook(pattern: object) -> bool:
    """Whether a pattern has a sign that only a textbook has, or a + as in (0+1)* and no sign of Python's."""
    if not isinstance(pattern, str):
        return False
    if re.search(rf"[∪⋃∅{_EMPTY_WORDS}∗⋆]|(?<![\\\[])\^\{{?\*", pattern):
        return True
    has_inner_plus = re.search(r"\([^()]*\w\*?\s*\+\s*\w[^()]*\)|[\w)*] \+ [\w(]|\*\+[\w(]", pattern)
    return has_inner_plus is not None and re.search(r"[|?\[{.\\]", pattern) is None
