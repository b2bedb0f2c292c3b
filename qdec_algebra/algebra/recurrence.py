"""The linear recurrence of a rational function."""

from collections.abc import Mapping
from itertools import islice
from typing import NamedTuple

from flint import fmpq

from ..arithmetic.numbers import Number
from ..definitions.formulas.operations import holds_from
from ..hosts.display import Displayed
from ..notation.building import signed_number, total
from ..notation.trees import Negative, Tree
from ..notation.writing import latex, plain
from ..notation.writing.displays import Display, from_index, relation
from ..notation.writing.lines import CELL_WIDTH, DisplayLike, typeset
from ..notation.writing.printed_nodes import Gap, Indexed, Label, without_a_unit
from ..support.arguments import integer
from ..support.pickling import pickled_by_name
from .infinite import InfiniteSequence
from .terms import Term, from_term, to_term

_BRIEF_ORDER = 60
_BRIEF_SUMMANDS = 4


class _Fields(NamedTuple):
    coefficients: list[Term]
    initial: list[Term]
    start: int


@pickled_by_name
class Recurrence(_Fields, Displayed):
    """A linear recurrence with constant coefficients, as the tuple ``(coefficients, initial, start)``.

    Its text and its LaTeX both read back through :class:`RationalGF`.

    :ivar coefficients: the rule is a(n) = ``coefficients[0]`` a(n-1) + ``coefficients[1]`` a(n-2) + ...
    :ivar initial: the terms a(0), ..., a(``start`` - 1).
    :ivar start: the first n at which the rule holds. It passes the order where the first terms are
        exceptions.

    >>> tuple(RationalGF("(1+x^3)/(1-2x)").recurrence())
    ([2], [1, 2, 4, 9], 4)
    """

    __slots__ = ()

    def _is_brief(self) -> bool:
        if self.start > _BRIEF_ORDER:
            return False
        return all(from_term(c).height_bits() <= 200 for c in (*self.coefficients, *self.initial))

    def _display(self, name: str) -> Display:
        rule = {lag: signed_number(from_term(c)) for lag, c in enumerate(self.coefficients, 1) if c}
        initial = [signed_number(from_term(term)) for term in self.initial]
        return recurrence_display(name, rule, self.start, initial)

    def _opening(self) -> Display:
        """Return the first summands of the rule, with their long numbers abridged."""
        lags = islice(
            ((lag, from_term(c)) for lag, c in enumerate(self.coefficients, 1) if c), _BRIEF_SUMMANDS
        )
        summands = _summands("a", {lag: _abridged(c) for lag, c in lags})
        rule = relation(Indexed("a", "n"), "=", total([*summands, Label("...", r"\cdots")]))
        return Display([rule], from_index(self.start))

    def __str__(self) -> str:
        return self._named_text_("a")

    def _named_text_(self, name: str) -> str:
        return self._display(name).text()

    def __repr__(self) -> str:
        return str(self) if self._is_brief() else self._opening().text()

    def signature(self) -> str:
        """Return the coefficients as the index of the OEIS lists them.

        >>> RationalGF("x/(1-2x-x^2)").recurrence().signature()
        '(2,1)'
        """
        return f"({','.join(str(from_term(c)) for c in self.coefficients or [0])})"

    def mathematica(self, n: int = 30) -> str:
        """Return the call that gives ``n`` terms in Mathematica.

        >>> RationalGF("x/(1-2x-x^2)").recurrence().mathematica()
        'LinearRecurrence[{2, 1}, {0, 1}, 30]'
        """
        rule, initial = (
            ", ".join(str(from_term(c)) for c in part or [0]) for part in (self.coefficients, self.initial)
        )
        return f"LinearRecurrence[{{{rule}}}, {{{initial}}}, {integer(n, 'the number of terms', 0)}]"

    def latex(self, name: str = "a", *, width: int | None = None, display: DisplayLike = False) -> str:
        r"""Return the rule and the initial terms of the sequence ``name``; see :meth:`RationalGF.latex`.

        >>> print(RationalGF("1/(1-2x)").recurrence().latex("u"))
        u_{n}=2u_{n-1}\quad(n\ge 1),\quad u_{0}=1
        """
        return typeset(self._display(name).pieces(), width, display)

    def _preview_(self) -> str:
        if self._is_brief():
            return self.latex(width=CELL_WIDTH)
        return typeset(self._opening().pieces())


def _abridged(value: Number) -> Tree:
    size = abs(fmpq(value))
    label = Label(plain.abridged(size), latex.number(size, short=True))
    if label.name == str(size):
        return signed_number(value)
    return Negative(label) if value < 0 else label


def _summands(name: str, coefficients: Mapping[int, Tree]) -> list[Tree]:
    return [without_a_unit(Gap.TIGHT, c, Indexed(name, f"n-{lag}")) for lag, c in coefficients.items()]


def recurrence_display(
    name: str, coefficients: Mapping[int, Tree], start: int, initial: list[Tree]
) -> Display:
    """Return a recurrence, from the coefficient of each lag that has one."""
    rule = relation(Indexed(name, "n"), "=", total(_summands(name, coefficients)))
    terms = [relation(Indexed(name, str(n)), "=", term) for n, term in enumerate(initial)]
    return Display([rule], from_index(start), terms)


def recurrence_of(sequence: InfiniteSequence) -> Recurrence:
    """Return the shortest recurrence. The sequence gives its own first terms, as it may know a fast route."""
    f = sequence._fraction_()
    lead, *rest = f[1].coeffs()
    start = holds_from(f)
    coefficients = [to_term(fmpq(-c, lead)) for c in rest]
    return Recurrence(coefficients, list(sequence.series(start)), start)
