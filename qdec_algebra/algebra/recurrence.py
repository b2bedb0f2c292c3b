"""The linear recurrence of a rational function."""

from itertools import islice
from typing import NamedTuple

from flint import fmpq

from ..arithmetic.numbers import Number
from ..definitions.formulas.operations import holds_from
from ..hosts.display import Displayed
from ..notation.writing import latex, plain
from ..notation.writing.lines import CELL_WIDTH, typeset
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

    def _summands(self, count: int | None = None) -> list[tuple[Number, int]]:
        """Return the pairs (coefficient, lag) that are not 0."""
        return list(islice(((from_term(c), lag) for lag, c in enumerate(self.coefficients, 1) if c), count))

    def __str__(self) -> str:
        return self._named_text_("a")

    def _named_text_(self, name: str) -> str:
        rule = plain.signed_sum((c, f"{name}(n-{lag})") for c, lag in self._summands())
        initial = [f"{name}({n}) = {from_term(term)}" for n, term in enumerate(self.initial)]
        return ", ".join([f"{name}(n) = {rule} for n >= {self.start}", *initial])

    def __repr__(self) -> str:
        if self._is_brief():
            return str(self)
        head = plain.signed_sum(
            ((c, f"a(n-{lag})") for c, lag in self._summands(_BRIEF_SUMMANDS)), short=True
        )
        return f"a(n) = {head} + ... for n >= {self.start}"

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

    def latex(self, name: str = "a", *, width: int | None = None, display: bool = False) -> str:
        r"""Return the rule and the initial terms of the sequence ``name``; see :meth:`RationalGF.latex`.

        >>> print(RationalGF("1/(1-2x)").recurrence().latex("u"))
        u_{n}=2u_{n-1}\quad(n\ge 1),\quad u_{0}=1
        """
        summands = latex.signed_sum((c, latex.term(name, f"n-{lag}")) for c, lag in self._summands())
        rule = latex.enclosed(summands, latex.term(name) + "=", "")
        rule.append(rf"\quad(n\ge {self.start})")
        if not self.initial:
            return typeset(rule, width, display)
        initial = [
            rf"\quad {latex.term(name, str(n))}={latex.number(from_term(a))},"
            for n, a in enumerate(self.initial)
        ]
        initial[-1] = initial[-1].removesuffix(",")
        return typeset([latex.enclosed(rule, "", ","), initial], width, display)

    def _preview_(self) -> str:
        if self._is_brief():
            return self.latex(width=CELL_WIDTH)
        summands = ((c, latex.term("a", f"n-{lag}")) for c, lag in self._summands(_BRIEF_SUMMANDS))
        return rf"a_{{n}}={''.join(latex.signed_sum(summands, short=True))}+\cdots\quad(n\ge {self.start})"


def recurrence_of(sequence: InfiniteSequence) -> Recurrence:
    """Return the shortest recurrence. The sequence gives its own first terms, as it may know a fast route."""
    f = sequence._fraction_()
    lead, *rest = f[1].coeffs()
    start = holds_from(f)
    coefficients = [to_term(fmpq(-c, lead)) for c in rest]
    return Recurrence(coefficients, list(sequence.series(start)), start)
