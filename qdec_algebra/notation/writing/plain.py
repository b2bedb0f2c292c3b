"""Polynomials, fractions and series as plain text, and as input for other systems."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpz

from ...arithmetic.numbers import Number
from ...support.arguments import choice


@dataclass(frozen=True)
class Summands:
    """A polynomial in several variables, as its pairs (coefficient, monomial), already spelled."""

    terms: list[tuple[fmpz, str]]

    def __len__(self) -> int:
        return len(self.terms)


#: Polynomials, those in x as their rising coefficients, each with its exponent.
Factors = Sequence[tuple[Sequence[fmpz] | Summands, int]]

SYSTEMS = ("sage", "pari", "maple", "mathematica")
# Sage's and PARI's parsers recurse on a sum, so a long polynomial goes to them as a list.
_LONGEST_SUM = 200
_FROM_LIST = {"sage": "QQ['x']([{}])", "pari": "Polrev([{}])"}
_SUM_OF_LIST = {"sage": "sum([{}])", "pari": "vecsum([{}])"}
_SERIES = {
    "sage": ("QQ[['x']]([", "], {n})"),
    "pari": ("Polrev([", "]) + O(x^{n})"),
    "maple": ("series(PolynomialTools:-FromCoefficientList([", "], x) + O(x^{n}), x, {n})"),
    "mathematica": ("SeriesData[x, 0, {", "}}, 0, {n}, 1]"),
}


class FactoredForm(NamedTuple):
    """A rational function as it is to be printed: a product over a product, which may be empty."""

    numerator: Factors
    denominator: Factors
    is_negative: bool = False


def abridged(number: Number, dots: str = "...") -> str:
    """Return the digits of a number, without the middle of a long one."""
    if number.denominator != 1:
        return f"{abridged(number.numerator, dots)}/{abridged(number.denominator, dots)}"
    digits = str(number)
    return digits if len(digits) <= 60 else f"{digits[:20]}{dots}{digits[-20:]}"


def signed_sum(terms: Iterable[tuple[Number, str]], short: bool = False) -> str:
    """Return the sum of the non-zero terms (coefficient, symbol), as in ``1 - 2*x``."""
    parts: list[str] = []
    for coefficient, symbol in terms:
        if not coefficient:
            continue
        size = (abridged(coefficient) if short else str(coefficient)).lstrip("-")
        if symbol:
            size = symbol if size == "1" else f"{size}*{symbol}"
        if parts:
            parts.append(("- " if coefficient < 0 else "+ ") + size)
        else:
            parts.append("-" + size if coefficient < 0 else size)
    return " ".join(parts) or "0"


def joined_summands(summands: Iterable[str]) -> str:
    """Return a sum, without the summands that are empty."""
    return " + ".join(filter(None, summands)).replace("+ -", "- ") or "0"


def raised(base: str, exponent: int) -> str:
    """Return a power; it is empty for the exponent 0."""
    if exponent == 0:
        return ""
    return base if exponent == 1 else f"{base}^{exponent}"


def polynomial(coefficients: Iterable[Number], short: bool = False) -> str:
    """Return a polynomial in rising powers of x."""
    return signed_sum(((c, raised("x", k)) for k, c in enumerate(coefficients) if c), short)


def _factor(factor: Sequence[fmpz] | Summands) -> str:
    return signed_sum(factor.terms) if isinstance(factor, Summands) else polynomial(factor)


def _powers(factors: Factors) -> list[str]:
    texts = [(_factor(factor), k) for factor, k in factors]
    return [raised(f"({text})" if " " in text else text, k) for text, k in texts]


def fraction(form: FactoredForm) -> str:
    """Return a quotient of products; every system reads it."""
    sign = "-" if form.is_negative else ""
    numerator, denominator = _powers(form.numerator), _powers(form.denominator)
    if not denominator and not sign and [k for _, k in form.numerator] == [1]:
        return _factor(form.numerator[0][0])
    top = sign + "*".join(numerator)
    if not denominator:
        return top
    return f"{top}/{denominator[0]}" if len(denominator) == 1 else f"{top}/({'*'.join(denominator)})"


def fraction_for(system: str, form: FactoredForm) -> str:
    """Return a fraction as text to paste into ``system``."""
    choice(system, "the system", SYSTEMS)
    if system not in _FROM_LIST or all(
        len(poly) <= _LONGEST_SUM for poly, _ in (*form.numerator, *form.denominator)
    ):
        return fraction(form)

    def from_list(poly: Sequence[fmpz] | Summands) -> str:
        if isinstance(poly, Summands):
            return _SUM_OF_LIST[system].format(", ".join(signed_sum([term]) for term in poly.terms))
        return _FROM_LIST[system].format(", ".join(map(str, poly)))

    def product(factors: Factors) -> str:
        return "*".join(f"{from_list(poly)}^{k}" for poly, k in factors)

    sign = "-" if form.is_negative else ""
    return f"{sign}{product(form.numerator)}/({product(form.denominator) or 1})"


#: A series with more characters than this overflows the stack that gp starts with.
GP_STACK_CHARACTERS = 3_800_000
#: A line that lets that stack grow. It cuts a ``read`` short, which it says; ``\r`` and pasting go on.
GP_GROWTH = (
    "if(default(parisize) <= 8*10^6 && !default(parisizemax), "
    'print("The stack must grow. If you called read(), call it again."); default(parisizemax, 2^33));\n'
)


def series_brackets(system: str, length: int) -> tuple[str, str]:
    """Return what stands before and after the terms of a series for ``system``."""
    opening, closing = _SERIES[choice(system, "the system", SYSTEMS)]
    return opening, closing.format(n=length)
