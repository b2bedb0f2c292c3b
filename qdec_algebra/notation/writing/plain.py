"""Polynomials, fractions and series as plain text, and as input for other systems."""

from collections.abc import Iterable, Iterator, Sequence

from flint import fmpq, fmpz

from ...arguments import choice

Number = fmpz | fmpq
Factors = Sequence[tuple[Sequence[fmpz], int]]

SYSTEMS = ("sage", "pari", "maple", "mathematica")
# Sage's and PARI's parsers recurse on a sum, so a long polynomial goes to them as a list.
_LONGEST_SUM = 200
_FROM_LIST = {"sage": "QQ['x']([{}])", "pari": "Polrev([{}])"}
_SERIES = {
    "sage": ("QQ[['x']]([", "], {n})"),
    "pari": ("Polrev([", "]) + O(x^{n})"),
    "maple": ("series(PolynomialTools:-FromCoefficientList([", "], x) + O(x^{n}), x, {n})"),
    "mathematica": ("SeriesData[x, 0, {", "}}, 0, {n}, 1]"),
}


def abridged(number: Number, dots: str = "...") -> str:
    """Return the digits of a number, without the middle of a long one."""
    if number.denominator != 1:
        return f"{abridged(number.numerator, dots)}/{abridged(number.denominator, dots)}"
    digits = str(number)
    return digits if len(digits) <= 60 else f"{digits[:20]}{dots}{digits[-20:]}"


def signed_sum(terms: Iterable[tuple[Number, str]], short: bool = False) -> str:
    """Return the sum of the non-zero terms (coefficient, symbol), as in ``1 - 2*x``."""
    parts = []
    for c, symbol in terms:
        if c:
            size = (abridged(c) if short else str(c)).lstrip("-")
            parts.append(
                ("- " if c < 0 else "+ ")
                + (size if not symbol else symbol if size == "1" else f"{size}*{symbol}")
            )
    text = " ".join(parts)
    return "0" if not text else text[2:] if text[0] == "+" else "-" + text[2:]


def polynomial(coefficients: Iterable[Number], short: bool = False) -> str:
    """Return a polynomial in rising powers of x."""
    return signed_sum(
        ((c, "" if k == 0 else "x" if k == 1 else f"x^{k}") for k, c in enumerate(coefficients)), short
    )


def _bracketed(text: str) -> str:
    return f"({text})" if " " in text or "*" in text else text


def fraction(numerator: Sequence[fmpz], factors: Factors) -> str:
    """Return a numerator over a product of powers; every system reads it."""
    top = polynomial(numerator)
    below = [_bracketed(polynomial(factor)) + (f"^{k}" if k > 1 else "") for factor, k in factors]
    if not below:
        return top
    return (
        f"{f'({top})' if ' ' in top else top}/{below[0] if len(below) == 1 else '(' + '*'.join(below) + ')'}"
    )


def fraction_for(system: str, numerator: Sequence[fmpz], factors: Factors) -> str:
    """Return a fraction as text to paste into ``system``."""
    choice(system, "the system", SYSTEMS)
    if system not in _FROM_LIST or all(
        len(poly) <= _LONGEST_SUM for poly in (numerator, *(f for f, _ in factors))
    ):
        return fraction(numerator, factors)
    top, *below = (
        _FROM_LIST[system].format(", ".join(map(str, f))) + f"^{k}" for f, k in [(numerator, 1), *factors]
    )
    return f"{top}/({'*'.join(below) or 1})"


def series_for(system: str, terms: Iterable[object], length: int) -> Iterator[str]:
    """Yield, piece by piece, a series as text to paste into ``system``."""
    opening, closing = _SERIES[choice(system, "the system", SYSTEMS)]
    yield opening
    yield from separated(map(str, terms), ", ")
    yield closing.format(n=length)


def separated(pieces: Iterable[str], separator: str) -> Iterator[str]:
    """Yield the pieces with the separator between them: ``str.join`` as a stream."""
    for index, piece in enumerate(pieces):
        yield separator + piece if index else piece
