r"""LaTeX as a combinatorialist writes it. Broken lines need ``amsmath``; nothing else needs a package.

A formula is a list of pieces, between which a line may break.
"""

import re
from collections.abc import Iterable, Iterator, Sequence

from flint import fmpz

from ...arguments import integer
from ...errors import InputError, shown
from .plain import Factors, Number, abridged

#: The width of a line, counted in digits. It fits the standard classes and amsart at 10 to 12 points.
PAGE_WIDTH = 56
_TALLEST_FRACTION = 16
_GREEK = "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|kappa|lambda|mu|nu|xi|rho|sigma|tau|phi|chi|psi|omega"


def letter(name: object) -> str:
    r"""Return a variable's name, which is a letter or a Greek command, with an optional index: ``t``, ``\xi_1``."""
    match = (
        re.fullmatch(rf"(?:([a-zA-Z])|\\?({_GREEK}))(?:_([0-9]+))?", name) if isinstance(name, str) else None
    )
    if not match:
        raise InputError(
            f"the variable is {shown(name)}; give one letter, a Greek letter's name, or one like x_1"
        )
    return (match[1] or "\\" + match[2]) + (f"_{{{match[3]}}}" if match[3] else "")


def term(name: object, index: str = "n") -> str:
    """Return a term of the sequence called ``name``, which is as for :func:`letter`; its own index goes on top."""
    base, _, own = letter(name).partition("_")
    return base + (f"^{{({own[1:-1]})}}" if own else "") + f"_{{{index}}}"


def number(value: Number, short: bool = False) -> str:
    """Return an integer or a fraction. A long fraction gets a slash, so that it can break."""
    text = abridged(value, r"\ldots ") if short else str(value)
    top, slash, bottom = text.lstrip("-").partition("/")
    if not slash:
        return text
    return "-" * (value < 0) + (rf"\frac{{{top}}}{{{bottom}}}" if len(text) < 40 else f"({top}/{bottom})")


def signed_sum(terms: Iterable[tuple[Number, str]], short: bool = False) -> list[str]:
    """Return the pieces of the sum of the non-zero terms (coefficient, symbol)."""
    pieces = [
        ("-" if c < 0 else "+") + ("" if symbol and c in (1, -1) else number(c, short).lstrip("-")) + symbol
        for c, symbol in terms
        if c
    ]
    return [pieces[0].removeprefix("+"), *pieces[1:]] if pieces else ["0"]


def raised(base: str, exponent: int) -> str:
    """Return a power; it is empty for the exponent 0."""
    return "" if exponent == 0 else base if exponent == 1 else f"{base}^{{{exponent}}}"


def polynomial(coefficients: Iterable[Number], variable: str, short: bool = False) -> list[str]:
    """Return the pieces of a polynomial in rising powers."""
    x = letter(variable)
    return signed_sum(((c, raised(x, k)) for k, c in enumerate(coefficients)), short)


def series(coefficients: Iterable[Number], length: int, variable: str, short: bool = False) -> list[str]:
    """Return the pieces of a series that ends in its order term."""
    pieces = polynomial(coefficients, variable, short)
    order = f"O({raised(letter(variable), length) or 1})"
    return [order] if pieces == ["0"] else [*pieces, *[r"+\cdots"] * short, "+" + order]


def enclosed(pieces: list[str], left: str, right: str) -> list[str]:
    """Return the pieces between two brackets."""
    pieces = [left + pieces[0], *pieces[1:]]
    return [*pieces[:-1], pieces[-1] + right]


def fraction(numerator: Sequence[fmpz], factors: Factors, variable: str, width: int | None) -> list[str]:
    """Return the pieces of a numerator over a product of powers. It is stacked unless that would be too tall."""
    above, below = polynomial(numerator, variable), []
    for factor, k in factors:
        pieces = polynomial(factor, variable)
        bare = len(factor) == 1 or len(factors) == k == 1
        below += pieces if bare else enclosed(pieces, "(", raised(")", k))
    if not below:
        return above
    if width is None:
        return [rf"\frac{{{''.join(above)}}}{{{''.join(below)}}}"]
    top, bottom = _lines(above, width - 2), _lines(below, width - 2)
    if len(top) + len(bottom) <= _TALLEST_FRACTION:
        return [rf"\frac{{{_stacked(top, 'aligned')}}}{{{_stacked(bottom, 'aligned')}}}"]
    return [*enclosed(above, r"\Bigl[", r"\Bigr]"), *enclosed(below, r"\Big/\Bigl[", r"\Bigr]")]


def line_width(width: int | None, display: bool) -> int | None:
    """Return the width at which lines break: the one given, else the page's in a display, else none."""
    return integer(width, "the width", 20) if width is not None else PAGE_WIDTH if display else None


def typeset(pieces: Iterable[str], width: int | None = None, display: bool = False) -> str:
    """Join pieces into math-mode LaTeX, or with ``display`` into a whole display that may run over pages."""
    width = line_width(width, display)
    lines = ["".join(pieces)] if width is None else _lines(pieces, width)
    if not display:
        return _stacked(lines, "aligned")
    if len(lines) == 1:
        return rf"\[{lines[0]}\]"
    return "\\begingroup\\allowdisplaybreaks\n" + _stacked(lines, "align*") + "\\endgroup"


def _stacked(lines: list[str], environment: str) -> str:
    if len(lines) == 1:
        return lines[0]
    return f"\\begin{{{environment}}}\n&" + "\\\\\n&".join(lines) + f"\n\\end{{{environment}}}"


def width_of(piece: str) -> float:
    """Estimate the width in digits, from above, for Computer Modern."""
    if match := re.search(r"\\frac\{((?:[^{}]|\{[^{}]*\})*)\}\{((?:[^{}]|\{[^{}]*\})*)\}", piece):
        return (
            width_of(piece[: match.start()] + piece[match.end() :])
            + max(width_of(match[1]), width_of(match[2]))
            + 1
        )
    scripts = sum(len(script) for script in re.findall(r"[\^_]\{([^{}]*)\}", piece))
    rest = re.sub(r"\\[a-zA-Z]+", "xx", re.sub(r"[\^_]\{[^{}]*\}", "", piece))
    return 0.85 * scripts + sum(
        2.5 if c in "+-=" else 0 if c in "{}\\ " else 1.2 if c.isalpha() else 1 for c in rest
    )


def _lines(pieces: Iterable[str], width: int) -> list[str]:
    lines, room = [""], float(width)
    for piece in pieces:
        for index, part in enumerate(_split(piece, width)):
            size = width_of(part)
            if lines[-1] and (size > room or index):
                lines.append("")
                room = width
            lines[-1] += part
            room -= size
    return lines


def _split(piece: str, width: int) -> Iterator[str]:
    """Cut a piece inside its long numbers; a backslash at the end of a line says that the number goes on."""
    if width_of(piece) <= width or "\\frac" in piece or "\\sqrt" in piece:
        yield piece
        return
    start, step = 0, max(width - 14, 6)
    for run in re.finditer(r"(?<![{0-9])[0-9]{2,}", piece):
        while (cut := max(start + step, run.start() + 1)) < run.end():
            yield piece[start:cut] + r"\backslash"
            start = cut
    yield piece[start:]


def escaped(text: str) -> str:
    r"""Return any text so that TeX only prints it. A character outside ASCII stands as its Python escape.

    >>> print(escaped(r"\a_b"))
    \texttt{\char92}a\texttt{\char95}b
    """
    plain = text.encode("ascii", "backslashreplace").decode()
    return re.sub(
        r"[^a-zA-Z0-9 .,;:()/+*='-]",
        lambda match: rf"\texttt{{\char{min(max(ord(match[0]), 32), 126)}}}",
        plain,
    )
