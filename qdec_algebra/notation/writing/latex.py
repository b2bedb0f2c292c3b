"""LaTeX as a combinatorialist writes it, in pieces that :mod:`.lines` breaks into lines."""

import re
from collections.abc import Collection, Iterable, Sequence

from ...arithmetic.numbers import Number
from ...errors import InputError, short_repr
from .lines import Factor, Line, Piece, broken, joined, stacked, width_of
from .plain import FactoredForm, Factors, Summands, abridged

_TALLEST_FRACTION = 16
_LONGEST_FRACTION = 40
# A whole formula with more lines than this names its numerator and its denominator.
_FEW_LINES = 3
_GREEK = "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|kappa|lambda|mu|nu|xi|rho|sigma|tau|phi|chi|psi|omega"
_SYMBOLS = (
    f"{_GREEK}|pi|varphi|varepsilon|vartheta|ell|Gamma|Delta|Theta|Lambda|Xi|Pi|Sigma|Phi|Psi|Omega|infty|"
    "math(?:cal|bb|bf|rm|sf|tt|it|frak)|operatorname|text|hat|widehat|tilde|widetilde|bar|overline|"
    "sqrt|frac|sum|prod|log|geq?|leq?|cdot|times|circ|prime|star"
)

_FUNCTION_NAME = re.compile(r"\s*(\\?[a-zA-Z]+(?:\{\w+\})?(?:[_^](?:\{[^{}]*\}|\w))*)\s*(?:\([^()]*\))?\s*")


def letter(name: object) -> str:
    r"""Return a variable: a letter or a Greek command, perhaps with an index, as in ``\xi_1``."""
    match = (
        re.fullmatch(rf"(?:([a-zA-Z])|\\?({_GREEK}))(?:_([0-9]+))?", name) if isinstance(name, str) else None
    )
    if not match:
        raise InputError(
            f"the variable is {short_repr(name)}; give one letter, a Greek letter's name, or one like x_1"
        )
    return (match[1] or "\\" + match[2]) + (f"_{{{match[3]}}}" if match[3] else "")


def base_letter(name: object) -> str:
    """Return :func:`letter` without the index."""
    return letter(name).partition("_")[0]


def free_symbol(symbols: Sequence[str], taken: Collection[str]) -> str:
    """Return the first symbol that is not taken. If they all are, the first gets a prime."""
    return next((symbol for symbol in symbols if symbol not in taken), symbols[0] + "'")


def sequence_letter(name: object) -> str:
    """Return :func:`letter` with its index on top, which leaves room for that of a term."""
    base, _, label = letter(name).partition("_")
    return base + (f"^{{({label[1:-1]})}}" if label else "")


def term(name: object, index: str = "n") -> str:
    """Return a term of a sequence named as for :func:`letter`."""
    return f"{sequence_letter(name)}_{{{index}}}"


def identifier(name: str) -> str:
    """Return the name of an unknown, such as A, S12 or even_b."""
    base, index = re.split(r"_|(?=[0-9])|$", name, maxsplit=1)
    base = base if len(base) == 1 else rf"\mathit{{{base}}}"
    return f"{base}_{{{index.strip('{}')}}}" if index else base


def number(value: Number, short: bool = False) -> str:
    """Return an integer or a fraction. A long fraction gets a slash, so that it can break."""
    text = abridged(value, r"\ldots ") if short else str(value)
    top, slash, bottom = text.lstrip("-").partition("/")
    if not slash:
        return text
    sign = "-" if value < 0 else ""
    if len(text) < _LONGEST_FRACTION:
        return rf"{sign}\frac{{{top}}}{{{bottom}}}"
    return f"{sign}({top}/{bottom})"


def is_stacked(fraction: Number) -> bool:
    """Whether :func:`number` sets a fraction with a bar."""
    return len(str(fraction)) < _LONGEST_FRACTION


def signed_sum(terms: Iterable[tuple[Number, str]], short: bool = False) -> list[str]:
    """Return the pieces of the sum of the non-zero terms (coefficient, symbol)."""
    pieces = []
    for coefficient, symbol in terms:
        if coefficient:
            size = "" if symbol and coefficient in (1, -1) else number(coefficient, short).lstrip("-")
            pieces.append(("-" if coefficient < 0 else "+") + size + symbol)
    if not pieces:
        return ["0"]
    return [pieces[0].removeprefix("+"), *pieces[1:]]


def raised(base: str, exponent: int) -> str:
    """Return a power; it is empty for the exponent 0."""
    if exponent == 0:
        return ""
    return base if exponent == 1 else f"{base}^{{{exponent}}}"


def polynomial(
    coefficients: Iterable[Number], variable: str, short: bool = False, falling: bool = False
) -> list[str]:
    """Return the pieces of a polynomial, whose coefficients are given in rising powers."""
    x = letter(variable)
    terms = [(c, raised(x, k)) for k, c in enumerate(coefficients) if c]
    if falling:
        terms.reverse()
    return signed_sum(terms, short)


def decimal(text: str) -> str:
    """Return a decimal such as ``1.5e-7`` with its power of ten written out."""
    return re.sub(r"e\+?(-?[0-9]+)", r"\\times 10^{\1}", text)


def equation(lhs: str | None, pieces: Sequence[Piece], relation: str = "=") -> list[Piece]:
    """Return the pieces after a left-hand side, if there is one."""
    if lhs is None:
        return list(pieces)
    return enclosed(pieces, left_side(lhs) + relation, "")


def left_side(lhs: object) -> str:
    r"""Return a name such as ``W_{3/2}(x)`` or ``\\Phi(q)``.

    Only commands that print a symbol may stand in it.
    """
    if not isinstance(lhs, str) or not lhs.strip():
        raise InputError(f"lhs is {short_repr(lhs)}; give text such as 'W(x)'")
    bare = re.sub(rf"\\(?:{_SYMBOLS})(?![a-zA-Z])|\\[,;! {{}}]", "c", lhs)
    groups = bare
    while re.search(r"\{[^{}]*\}", groups):
        groups = re.sub(r"\{[^{}]*\}", "g", groups)
    if re.search(r"[^a-zA-Z0-9 ()\[\]{}^_+*/,.;:'|=<>!-]|[\^_]\s*(?:[\^_}]|$)", bare) or re.search(
        "[{}]", groups
    ):
        raise InputError(
            f"lhs is {short_repr(lhs)}; give a name such as 'W_{{3/2}}(x)', "
            "of letters, digits, balanced braces, Greek commands and font commands"
        )
    return lhs


def series(coefficients: Iterable[Number], length: int, variable: str, short: bool = False) -> list[str]:
    """Return the pieces of a series that ends in its order term."""
    pieces = polynomial(coefficients, variable, short)
    order = f"O({raised(letter(variable), length) or 1})"
    if pieces == ["0"]:
        return [order]
    if short:
        pieces.append(r"+\cdots")
    return [*pieces, "+" + order]


def enclosed(pieces: Sequence[Piece], left: str, right: str, as_factor: bool = False) -> list[Piece]:
    """Return the pieces between two brackets."""
    result = list(pieces)
    if not isinstance(result[0], str):
        result[0] = enclosed(result[0], left, "", as_factor)
    elif left:
        result[0] = left + result[0]
    if isinstance(result[-1], str):
        kind = type(result[-1])
        result[-1] = kind(result[-1] + right)
    else:
        result[-1] = enclosed(result[-1], "", right)
    if as_factor and isinstance(result[0], str):
        result[0] = Factor(result[0])
    return result


def _product(factors: Factors, variable: str) -> list[Piece]:
    pieces: list[Piece] = []
    for factor, k in factors:
        terms = signed_sum(factor.terms) if isinstance(factor, Summands) else polynomial(factor, variable)
        if len(factors) == k == 1:
            return list(terms)
        if len(terms) == 1 and k == 1:
            pieces.append(terms)
        else:
            pieces.append(enclosed(terms, "(", raised(")", k), as_factor=bool(pieces)))
    return pieces


def fraction(form: FactoredForm, variable: str, width: int | None, lhs: str | None = None) -> list[Piece]:
    """Return the pieces of a quotient of products. It is stacked unless that would be too tall."""
    lead = "" if lhs is None else left_side(lhs) + "="
    if form.is_negative:
        lead += "-"
    numerator = _product(form.numerator, variable)
    denominator = _product(form.denominator, variable)
    if not denominator:
        return enclosed(numerator, lead, "")
    if width is None:
        return [rf"{lead}\frac{{{joined(numerator)}}}{{{joined(denominator)}}}"]
    room = max(width - 1 - width_of(lead), 16)
    top, bottom = broken(numerator, room), broken(denominator, room)
    if len(top) + len(bottom) <= _TALLEST_FRACTION:
        return [rf"{lead}\frac{{{stacked(top)}}}{{{stacked(bottom)}}}"]
    return [
        *enclosed(numerator, lead + r"\Bigl[", r"\Bigr]"),
        *enclosed(denominator, r"\Big/\Bigl[", r"\Bigr]"),
    ]


def whole_fraction(
    form: FactoredForm, variable: str, width: int | None, lhs: str | None, arguments: str
) -> list[Piece]:
    """Return a quotient that is a formula by itself. A long one is N/Q, with the two given below.

    Those have the name of the function as an index, and ``arguments`` after that, as in N_W(x).
    """
    pieces = fraction(form, variable, width, lhs)
    text = joined(pieces)
    is_short = len(pieces) == 1 and text.count("\\\\") + 2 <= _FEW_LINES
    if width is None or not form.denominator or is_short:
        return pieces
    taken = (lhs or "") + arguments + "".join(map(joined, _product(form.denominator, variable)))
    function = _FUNCTION_NAME.fullmatch(lhs or "")
    index = f"_{{{function[1]}}}" if function else ""
    top, bottom = (free_symbol(letters, taken) + index + arguments for letters in ("NUGY", "QVHZ"))
    sign = "-" if form.is_negative else ""
    lines = [Line(joined(equation(lhs, [rf"{sign}\frac{{{top}}}{{{bottom}}},"])))]
    for name, factors, mark in ((top, form.numerator, ","), (bottom, form.denominator, "")):
        first, *rest = broken(
            enclosed(_product(factors, variable), "", mark), width - width_of(name + "="), indent=""
        )
        lines += [Line(f"{name}={first}"), *(Line(rf"\phantom{{{name}={{}}}}{line}") for line in rest)]
    return list(lines)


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
