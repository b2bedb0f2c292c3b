"""The values of one index that the conditions of a clause allow."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from ..errors import InputError
from ..notation.reading.texts.equations import Comparison, Condition, Residue, letters_in
from ..notation.trees import Name, Tree


class Span(NamedTuple):
    """The integers from ``low`` to ``high`` that leave ``remainder`` modulo ``modulus``. None is no end."""

    low: int | None = None
    high: int | None = None
    modulus: int = 1
    remainder: int = 0

    def first_from(self, start: int) -> int:
        """Return the least integer of its residue class that is at least ``start``."""
        return start + (self.remainder - start) % self.modulus


def span_of(conditions: Iterable[Condition], letter: str, integer: Callable[[Tree], int], name: str) -> Span:
    """Return the range of a letter. ``integer`` evaluates an end, and ``name`` stands for the text."""
    lows, highs, residues = [], [], set()
    for condition in conditions:
        match condition:
            case Comparison(Name(left), sign, end) if left == letter:
                lows.append(integer(end) + (sign == ">"))
                highs += lows[-1:] if sign == "=" else []
            case Comparison(end, sign, Name(right)) if right == letter and sign != "=":
                highs.append(integer(end) - (sign == ">"))
            case _ if isinstance(condition, Comparison) or letters_in(condition) != {letter}:
                raise InputError(
                    f"{name} has a range that is not one of {letter} alone; "
                    f"a statement has one index, so give the range of one letter, as in {letter} >= 2"
                )
            case Residue(_, modulus, remainder):
                residues.add((modulus, remainder))
    if len(residues) > 1:
        raise InputError(f"{name} has two conditions on the residue of {letter}; give one residue class")
    span = Span(max(lows, default=None), min(highs, default=None), *min(residues, default=(1, 0)))
    if span.low is not None and span.high is not None and span.first_from(span.low) > span.high:
        raise InputError(f"{name} has a range that holds no value of {letter}; mend its ends")
    return span
