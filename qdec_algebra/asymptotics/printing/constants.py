"""Constants and growth rates as they stand in a law, in text and in LaTeX."""

import re
from contextlib import suppress

from ...arithmetic.balls import magnitude
from ...errors import UndecidedError
from ...notation.writing import latex
from ...reals.certified import CertifiedReal, short_fraction


def constant_text(value: CertifiedReal) -> str:
    """Return the digits, except that a short fraction stands as itself."""
    fraction = short_fraction(value)
    return str(value if fraction is None else fraction)


def constant_latex(value: CertifiedReal) -> str:
    """Return :func:`constant_text` in LaTeX."""
    fraction = short_fraction(value)
    if fraction is None:
        return value.latex()
    return latex.number(fraction)


def readable_growth(growth: CertifiedReal) -> CertifiedReal:
    """Return a growth rate with enough digits that it reads as 1 only if it is 1."""
    if short_fraction(growth) is not None or str(growth).rstrip("0") not in ("1", "1."):
        return growth
    with suppress(UndecidedError):
        gap = CertifiedReal.evaluate(lambda rate: rate - 1, growth, digits=1)
        if gap:
            # Start a little short of the first digit that differs.
            digits = max(growth.digits, -magnitude(gap.ball) * 3 // 10)
            while str(growth).rstrip("0") in ("1", "1."):
                digits += 1
                growth = growth.refined(digits)
    return growth


def scale_text(power: int, base: str) -> list[str]:
    """Return the factors n^power and base^n, without those that are 1."""
    factors = []
    if power:
        factors.append("n" if power == 1 else f"n^{power}")
    if base != "1":
        factors.append(f"({base})^n" if "/" in base or "e" in base else f"{base}^n")
    return factors


def scale_latex(power: int, base: str) -> list[str]:
    """Return :func:`scale_text` in LaTeX."""
    factors = []
    if power:
        factors.append(latex.raised("n", power))
    if base != "1":
        factors.append(rf"\bigl({base}\bigr)^{{n}}" if re.search("frac|times|/", base) else base + "^{n}")
    return factors


def signed(text: str) -> str:
    """Return a number that is to follow another in a sum."""
    return text if text.startswith("-") else "+" + text
