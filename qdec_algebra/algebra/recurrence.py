"""The linear recurrence of a rational function."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

from flint import fmpq, fmpz_poly

from ..arithmetic.numbers import Number
from ..definitions.formulas.operations import holds_from
from ..definitions.given_values import exact_terms
from ..errors import InputError, short_repr
from ..hosts.display import Displayed
from ..kernels.fitting.linear_complexity import shortest_rule
from ..kernels.packed_terms import instances
from ..kernels.quotient_terms import residue_of
from ..notation.trees import Tree, number
from ..notation.writing.displays import Display, InitialTerms, Relation, from_index
from ..notation.writing.lines import CELL_WIDTH, DisplayLike, typeset
from ..notation.writing.printed_nodes import Combination, Indexed
from ..support.arguments import integer
from ..support.inputs import RealLike
from ..support.pickling import pickled_by_name
from .infinite import InfiniteSequence
from .terms import Integer, Term, from_term, to_term

_BRIEF_ORDER = 60
_BRIEF_SUMMANDS = 4


class _Fields(NamedTuple):
    coefficients: list[Term]
    initial: list[Term]
    start: int


@pickled_by_name
class Recurrence(_Fields, Displayed):
    """A linear recurrence with constant coefficients, as the tuple ``(coefficients, initial, start)``.

    Without a modulus, its text and its LaTeX both read back through :class:`RationalGF`.

    :ivar coefficients: the rule is a(n) = ``coefficients[0]`` a(n-1) + ``coefficients[1]`` a(n-2) + ...
    :ivar initial: the terms a(0), ..., a(``start`` - 1).
    :ivar start: the first n at which the rule holds. It passes the order where the first terms are
        exceptions.
    :ivar modulus: None, unless the numbers are residues. Then the rule is a congruence, and prints as one.

    >>> tuple(RationalGF("(1+x^3)/(1-2x)").recurrence())
    ([2], [1, 2, 4, 9], 4)
    """

    modulus: int | None = None

    @classmethod
    def shortest(cls, terms: Iterable[RealLike], mod: int | None = None) -> "Recurrence":
        """Return a rule that fits the terms with the least ``start``, modulo the prime ``mod`` if given.

        That is their linear complexity, and this is the answer of Berlekamp and Massey. The rule is the only
        one if there are at least twice as many terms. No spare term need confirm it, unlike in
        :meth:`RationalGF.guess`. Modulo a prime it takes nearly linear time, by the half-GCD.

        >>> Recurrence.shortest([1, 3, 4, 7])
        a(n) = a(n-1) + a(n-2) for n >= 2, a(0) = 1, a(1) = 3
        """
        given = exact_terms(terms)
        prime = None if mod is None else integer(mod, "the modulus", 2)
        denominator, start = shortest_rule(given, prime)
        initial = [fmpq(int(term.numerator), int(term.denominator)) for term in given[:start]]
        return _recurrence(
            denominator, [to_term(a if prime is None else residue_of(a, prime)) for a in initial], prime
        )

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Recurrence) and self.modulus != other.modulus:
            return False
        return super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = _Fields.__hash__

    def _replace(self, /, **fields: Any) -> "Recurrence":
        """The modulus is no field of the tuple, and a congruence must not become an equation."""
        made = super()._replace(**fields)
        made.modulus = self.modulus
        return made

    __replace__ = _replace

    def _is_brief(self) -> bool:
        if self.start > _BRIEF_ORDER:
            return False
        return all(from_term(c).height_bits() <= 200 for c in (*self.coefficients, *self.initial))

    def _summands(self) -> Iterator[tuple[Number, int]]:
        return ((from_term(c), lag) for lag, c in enumerate(self.coefficients, 1) if c)

    def _display(self, name: str) -> Display:
        rule = Combination(name, tuple(self._summands()))
        return recurrence_display(name, rule, self.start, list(map(from_term, self.initial)), self.modulus)

    def _opening(self) -> Display:
        rule = Combination("a", tuple(islice(self._summands(), _BRIEF_SUMMANDS)), is_cut=True)
        return recurrence_display("a", rule, self.start, [], self.modulus)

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
        >>> RationalGF("x/(1-9x-8x^2)").recurrence(mod=7).mathematica()
        'Mod[LinearRecurrence[{2, 1}, {0, 1}, 30], 7]'
        """
        rule, initial = (
            ", ".join(str(from_term(c)) for c in part or [0]) for part in (self.coefficients, self.initial)
        )
        call = f"LinearRecurrence[{{{rule}}}, {{{initial}}}, {integer(n, 'the number of terms', 0)}]"
        return call if self.modulus is None else f"Mod[{call}, {from_term(self.modulus)}]"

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


def recurrence_display(
    name: str, rule: Tree, start: int, initial: Sequence[Tree | Number], modulus: int | None = None
) -> Display:
    """Return a recurrence, from the right side of its rule."""
    sign = "=" if modulus is None else "congruent"
    stated = Relation((Indexed(name, "n"), rule), (sign,), None if modulus is None else number(modulus))
    return Display([stated], from_index(start), InitialTerms(name, initial, sign) if initial else None)


def recurrence_of(sequence: InfiniteSequence, mod: int | None) -> Recurrence:
    """Return the shortest recurrence. The sequence gives its own first terms, as it may know a fast route."""
    modulus = None if mod is None else integer(mod, "the modulus", 1)
    f = sequence._fraction_()
    if modulus is not None and math.gcd(int(f[1][0] // f[1].content()), modulus) > 1:
        raise InputError(
            f"the recurrence has a coefficient with no value modulo {short_repr(modulus)}; "
            f"choose a modulus prime to {short_repr(f[1][0])}"
        )
    return _recurrence(f[1] / f[1].content(), list(sequence.series(holds_from(f), modulus)), modulus)


def _recurrence(denominator: fmpz_poly, initial: list[Term], modulus: int | None) -> Recurrence:
    lead, *rest = denominator.coeffs()
    if modulus is None:
        return Recurrence([to_term(fmpq(-c, lead)) for c in rest], initial, len(initial))
    unit = pow(int(lead), -1, modulus)
    made = Recurrence([*instances(Integer, (-c * unit % modulus for c in rest))], initial, len(initial))
    made.modulus = modulus
    return made
