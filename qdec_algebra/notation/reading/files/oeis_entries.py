"""The terms and the offset of a whole OEIS entry: its page, its internal format or its JSON."""

import re

_NUMBERS = r"[-0-9, \t]+"
_OFFSET = r"(-?[0-9]+)(?:\s*,\s*[0-9]+)?"


def entry_terms(text: str) -> tuple[int, str] | None:
    r"""Return the offset and the terms, between commas, or None unless the text is one entry.

    >>> entry_terms("%S A000079 1,2,4,\n%T A000079 8,16\n%O A000079 0,2")
    (0, '1,2,4,8,16')
    """
    internal = re.findall(r"^%[STU] +(?:A[0-9]{6} +)?(.*?)\s*$", text, re.MULTILINE)
    offsets = re.findall(rf"^%O +(?:A[0-9]{{6}} +)?{_OFFSET}", text, re.MULTILINE)
    if internal and len(offsets) == 1:
        return int(offsets[0]), "".join(internal)
    data = re.findall(rf'"data"\s*:\s*"({_NUMBERS})"', text)
    offsets = re.findall(rf'"offset"\s*:\s*"{_OFFSET}"', text)
    if len(data) == len(offsets) == 1:
        return int(offsets[0]), data[0]
    return _page_terms(text)


def _page_terms(text: str) -> tuple[int, str] | None:
    """On a page, the terms are the last run of lines of numbers before the word OFFSET."""
    offsets = list(re.finditer(rf"^[ \t]*OFFSET:?\s+{_OFFSET}", text, re.MULTILINE))
    if len(offsets) != 1:
        return None
    head = re.sub(r"\(list;[^()]*\)", "", text[: offsets[0].start()])
    lines = [line.strip() for line in head.splitlines() if line.strip()]
    if not lines or "," not in lines[-1] and not (len(lines) > 1 and lines[-2].endswith(",")):
        return None
    run = [lines.pop()]
    while lines and lines[-1].endswith(",") and re.fullmatch(_NUMBERS, lines[-1]):
        run.insert(0, lines.pop())
    return int(offsets[0][1]), re.sub(r"^DATA:?\s*", "", "".join(run))
