"""The linear recurrence of the rows of a function of two variables."""

from typing import NamedTuple

from flint import fmpq, fmpz_poly

from ..algebra.rational import RationalGF, fraction_of
from ..algebra.recurrence import recurrence_display
from ..hosts.display import Displayed
from ..notation.building import falling_powers, signed_summands, total
from ..notation.trees import Inverse, Name, Negative, Product, Tree
from ..notation.writing.displays import Display
from ..notation.writing.lines import CELL_WIDTH, DisplayLike, typeset
from ..notation.writing.printed_nodes import FactorGap, Indexed, without_a_unit
from ..support.pickling import pickled_by_name

_BRIEF_CHARACTERS = 600


class _Fields(NamedTuple):
    coefficients: list[RationalGF]
    initial: list[RationalGF]
    start: int


def _polynomial(poly: fmpz_poly) -> Tree:
    return total(signed_summands(falling_powers(list(map(fmpq, poly.coeffs())), Name("y"))[::-1]))


def _row(f: RationalGF) -> Tree:
    numerator, denominator = fraction_of(f)
    if denominator.is_one():
        return _polynomial(numerator)
    return Product((_polynomial(numerator), Inverse(_polynomial(denominator))))


def _coefficient(f: RationalGF) -> Tree:
    """Return a function with the sign of its lowest term in front."""
    lowest = next(c for c in fraction_of(f)[0].coeffs() if c)
    return Negative(_row(-f)) if lowest < 0 else _row(f)


@pickled_by_name
class RowRecurrence(_Fields, Displayed):
    """The tuple ``(coefficients, initial, start)`` of :class:`Recurrence`, with functions of y as numbers.

    Its text reads back through :class:`BivariateGF`.
    """

    __slots__ = ()

    def _display(self, name: str) -> Display:
        summands = [
            without_a_unit(FactorGap.TIGHT, _coefficient(c), Indexed(name, f"n-{lag}"))
            for lag, c in enumerate(self.coefficients, 1)
            if c
        ]
        return recurrence_display(name, total(summands), self.start, list(map(_row, self.initial)))

    def __str__(self) -> str:
        return self._display("p").text()

    def __repr__(self) -> str:
        text = str(self)
        return text if len(text) <= _BRIEF_CHARACTERS else f"p(n) = ... (a long rule) for n >= {self.start}"

    def latex(self, name: str = "p", *, width: int | None = None, display: DisplayLike = False) -> str:
        """Return the rule and the first rows; the options are those of :meth:`RationalGF.latex`."""
        return typeset(self._display(name).pieces(), width, display)

    def _preview_(self) -> str:
        if len(str(self)) <= _BRIEF_CHARACTERS:
            return self.latex(width=CELL_WIDTH)
        return rf"\text{{a recurrence of order {len(self.coefficients)}}}"
