"""A formula that is drawn over several lines, as SymPy, Sage and Macaulay2 print one."""

import re

from ...errors import InputError, short_repr

_BAR = re.compile(r"\s*[-─—_]+\s*")


def on_one_line(text: str) -> str:
    r"""Return a drawn fraction or polynomial on one line. Any other text is returned as it is.

    >>> on_one_line("   1\n------\n     2\n1 - x")
    '(1)/(1 - x^(2))'
    """
    lines = [line for line in text.expandtabs().splitlines() if line.strip()]
    if len(lines) < 2:
        return text
    bars = [k for k, line in enumerate(lines) if _BAR.fullmatch(line)]
    if len(bars) == 1:
        bar = lines[bars[0]]
        start, end = len(bar) - len(bar.lstrip()), len(bar.rstrip())
        if any(line[:start].strip() or line[end:].strip() for line in lines):
            raise _refusal(text)
        return f"({_with_exponents(lines[: bars[0]], text)})/({_with_exponents(lines[bars[0] + 1 :], text)})"
    if bars or re.search("--|─", text):
        raise _refusal(text)
    # A line of bare numbers is no statement, and no exponent is 1.
    if any(re.fullmatch(r"[\s0-9]+", line) and line.strip() != "1" for line in lines[:-1]) or _lies_above(
        *lines[:2]
    ):
        return _with_exponents(lines, text)
    return text


def _lies_above(upper: str, lower: str) -> bool:
    """Whether each word of the upper line stands over a blank, right after a character of the lower one."""
    return all(
        match.start()
        and lower[match.start() - 1 : match.start()].strip()
        and not lower[slice(*match.span())].strip()
        for match in re.finditer(r"\S+", upper)
    )


def _with_exponents(lines: list[str], text: str) -> str:
    if len(lines) == 1:
        return lines[0].strip()
    if len(lines) != 2 or not _lies_above(*lines) or not re.fullmatch(r"[\s0-9]+", lines[0]):
        raise _refusal(text)
    exponents, base = lines
    for match in reversed(list(re.finditer(r"\S+", exponents))):
        base = f"{base[: match.start()]}^({match[0]}){base[match.end() :]}"
    return base.strip()


def _refusal(text: str) -> InputError:
    return InputError(
        f"{short_repr(text)} is drawn over several lines, and is not one plain fraction; give it on one line"
    )
