"""Rounded digits as text."""

import re
from decimal import Decimal
from typing import NamedTuple

from flint import fmpq, fmpz

from ..errors import InputError, short_repr
from .rounding import BallOrRational, Rounded, nearest_digits

_SPECIFICATION = re.compile(
    r"(?:(?P<fill>.)?(?P<align>[<>=^]))?(?P<sign>[-+ ])?(?P<zero>0)?(?P<width>[0-9]{1,9})?"
    r"(?P<grouping>[,_])?(?:\.(?P<precision>[0-9]{1,18}))?(?P<kind>[eEfFgG%])?",
    re.DOTALL,
)


def decimal_text(value: BallOrRational, digits: int) -> str:
    """Return a tight enclosure to that many significant digits, with an exponent only where it is needed."""
    if value == 0:
        return "0"
    sign = "-" if value < 0 else ""
    rounded = nearest_digits(value, digits)
    if -5 <= rounded.exponent < digits:
        return sign + fixed_text(rounded.mantissa, digits - 1 - rounded.exponent)
    return sign + fixed_text(rounded.mantissa, digits - 1) + f"e{rounded.exponent:+d}"


def fixed_text(units: fmpz, places: int) -> str:
    """Return units / 10^places, for units >= 0 and places >= 0."""
    if places == 0:
        return str(units)
    text = str(units).rjust(places + 1, "0")
    return f"{text[:-places]}.{text[-places:]}"


def exact_decimal(units: fmpz, places: int) -> Decimal:
    """Return units / 10^places; the context of ``decimal`` plays no part."""
    return Decimal(f"{units}e{-places}")


def rounded_up(value: fmpq, digits: int) -> fmpq:
    """Return the least decimal of that many significant digits that is not below ``value`` >= 0."""
    if value == 0:
        return value
    # This exponent is that of the value, or one more where it rounds to a power of ten.
    unit = fmpq(10) ** (nearest_digits(value, digits).exponent + 1 - digits)
    return (value / unit).ceil() * unit


def rounded_down(value: fmpq, digits: int) -> fmpq:
    """Return a decimal of at most that many significant digits, just below or at ``value`` > 0."""
    unit = fmpq(10) ** (nearest_digits(value, digits).exponent + 1 - digits)
    return (value / unit).floor() * unit


def terminating_text(value: fmpq) -> str:
    """Return a fraction whose decimal ends, with just the digits that it has."""
    digits = 1
    while rounded_up(value, digits) != value:
        digits += 1
    text = decimal_text(value, digits)
    # 2.5e+3 reads better as 2500.
    return str(value) if "e+" in text and value < 10**6 else text


class Format(NamedTuple):
    """A format specification, read as ``float`` reads it."""

    fill: str
    align: str
    sign: str
    width: int
    grouping: str
    precision: int | None
    kind: str

    @classmethod
    def parse(cls, text: str) -> "Format":
        """Return the parts of text such as ``>12.5f``."""
        match = _SPECIFICATION.fullmatch(text)
        if not match:
            raise InputError(
                f"the format is {short_repr(text)}; give one for a float, such as '.20f' or '>12.5e'"
            )
        return cls(
            fill=match["fill"] or match["zero"] or " ",
            align=match["align"] or ("=" if match["zero"] else ">"),
            sign=(match["sign"] or "").strip("-"),
            width=int(match["width"] or 0),
            grouping=match["grouping"] or "",
            precision=None if match["precision"] is None else int(match["precision"]),
            kind=match["kind"] or "",
        )

    def significant(self, rounded: Rounded, digits: int) -> str:
        """Return the digits in the style e or g. As in a float, g drops closing zeros."""
        exponent = ""
        places = digits - 1 - rounded.exponent
        if self.kind in ("e", "E") or not -4 <= rounded.exponent < digits:
            letter = "E" if self.kind.isupper() else "e"
            exponent = f"{letter}{rounded.exponent:+03d}"
            places = digits - 1
        text = fixed_text(rounded.mantissa, places)
        if self.kind in ("g", "G") and "." in text:
            text = text.rstrip("0").rstrip(".")
        return text + exponent

    def finished(self, negative: bool, size: str) -> str:
        """Return the text of a size with its sign, its groups of three and its padding."""
        sign = "-" if negative else self.sign
        if self.grouping:
            whole = re.split(r"\D", size, maxsplit=1)[0]
            groups = re.findall(".{1,3}", whole[::-1])
            size = self.grouping.join(groups)[::-1] + size[len(whole) :]
        if self.align == "=":
            return sign + size.rjust(self.width - len(sign), self.fill)
        return format(sign + size, f"{self.fill}{self.align}{self.width or ''}")
