"""The linear recurrence of a rational function."""

from itertools import islice
from typing import NamedTuple

from ..exports import exported
from ..notation.display import Displayed
from ..notation.writing import latex, plain
from ..notation.writing.plain import Number
from .terms import Term, from_term


class _Rule(NamedTuple):
    coefficients: list[Term]
    initial: list[Term]
    start: int


@exported
class Recurrence(_Rule, Displayed):
    """a(n) = ``coefficients[0]`` a(n-1) + ``coefficients[1]`` a(n-2) + ... for n >= ``start``, after ``initial``."""

    __slots__ = ()

    def _is_brief(self) -> bool:
        return self.start <= 60 and all(
            from_term(c).height_bits() <= 200 for c in (*self.coefficients, *self.initial)
        )

    def _rule(self, count: int | None = None) -> list[tuple[Number, int]]:
        return list(islice(((from_term(c), k) for k, c in enumerate(self.coefficients, 1) if c), count))

    def __str__(self) -> str:
        rule = plain.signed_sum((c, f"a(n-{k})") for c, k in self._rule())
        return f"a(n) = {rule} for n >= {self.start}" + "".join(
            f", a({n}) = {a}" for n, a in enumerate(self.initial)
        )

    def __repr__(self) -> str:
        if self._is_brief():
            return str(self)
        return f"a(n) = {plain.signed_sum(((c, f'a(n-{k})') for c, k in self._rule(4)), short=True)} + ... for n >= {self.start}"

    def latex(self, name: str = "a", *, width: int | None = None, display: bool = False) -> str:
        """Return the rule and the initial terms of the sequence ``name``; the options are those of :meth:`RationalGF.latex`."""
        rule = latex.signed_sum((c, latex.term(name, f"n-{k}")) for c, k in self._rule())
        pieces = [latex.term(name) + "=", *rule, rf"\quad(n\ge {self.start})"]
        for n, a in enumerate(self.initial):
            pieces[-1] += ","
            pieces.append(rf"\quad {latex.term(name, str(n))}={latex.number(from_term(a))}")
        return latex.typeset(pieces, width, display)

    def _preview(self) -> str:
        if self._is_brief():
            return self.latex(width=100)
        head = latex.signed_sum(((c, latex.term("a", f"n-{k}")) for c, k in self._rule(4)), short=True)
        return rf"a_{{n}}={''.join(head)}+\cdots\quad(n\ge {self.start})"
