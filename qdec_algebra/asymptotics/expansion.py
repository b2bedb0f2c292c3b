"""Asymptotics with a proved bound on the error."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import count, islice
from typing import NamedTuple, Protocol

from flint import arb, fmpz_poly

from ..arithmetic.balls import as_fmpq, flint_settings
from ..errors import InputError, NotRationalError
from ..hosts.display import Displayed
from ..hosts.libraries import MpmathNumber
from ..hosts.mpmath_numbers import to_mpf
from ..notation.writing.lines import CELL_WIDTH, DisplayLike, typeset
from ..reals.certified import CertifiedReal, shortened, value_of
from ..reals.enclosure import working_bits
from ..reals.origins import GROWTH_RATE, LEADING_CONSTANT, Origin, Source
from ..reals.rounding import BallOrRational
from ..support.arguments import integer
from ..support.pickling import pickled_by_name
from .expanding import RawExpansion, RawTerm
from .printing.expansions import ExpansionWriter
from .terms import ExpansionTerm, reals_of

_PREVIEW_TERMS = 12


class Expandable(Source, Protocol):
    """A sequence that has an expansion."""

    def expansion(self, moduli: int, digits: int) -> "Expansion": ...

    def coefficient(self, n: int) -> int | Fraction: ...


@pickled_by_name
class ExpansionSource(NamedTuple):
    """The source of the numbers in an expansion, four to a term."""

    subject: Expandable
    moduli: int

    def _constant_(self, position: int | None, digits: int) -> BallOrRational:
        reals = [
            real for term in self.subject.expansion(self.moduli, digits).terms for real in reals_of(term)
        ]
        if position is None or position >= len(reals):
            raise InputError(f"the expansion has no number {position}; give a stored value unchanged")
        return value_of(reals[position])

    def _annihilator_(self, position: int | None) -> fmpz_poly:
        raise NotRationalError("no polynomial is known for this part of an expansion; use its digits")


@pickled_by_name
@dataclass(frozen=True, repr=False)
class Expansion(Displayed):
    """All that the poles on the first circles add to a(n), and a proved bound on the rest.

    It says that ``abs(a(n) - sum of terms) <= error_constant * error_growth**n`` for all n >= ``start``. The
    bound is on the true constants of the terms, so they print as letters, with their first digits beside.

    >>> QDecreasing(1).words.expansion(digits=6)
    |a(n) - c * g^n| <= 0.18 * 0.62^n for n >= 0, where c ~ 1.17082, g ~ 1.61803
    """

    #: The terms, by falling growth, rising angle and falling power.
    terms: tuple[ExpansionTerm, ...]
    #: A short decimal, rounded up. It is 0 where no more poles remain.
    error_constant: Fraction
    #: A short decimal just above the growth rate of the next pole, or of the edge of what could be searched.
    error_growth: Fraction
    #: The first n at which the bound holds.
    start: int
    _source: ExpansionSource = field(compare=False)
    _digits: int = field(compare=False)

    def _sum(self, n: int) -> tuple[arb, int]:
        """Return the sum of the terms at n, and the precision of that."""
        digits = self._digits
        terms = self.terms
        # Raising to the power n loses log2(n) bits, and the balls have 32 spare ones.
        if n >> 32:
            digits += n.bit_length() // 3
            terms = self._source.subject.expansion(self._source.moduli, digits).terms
        total = arb(0)
        with flint_settings(prec=working_bits(digits)):
            for amplitude, power, growth, angle, phase in terms:
                total += (
                    amplitude.ball * arb(n) ** power * growth.ball**n * (angle.ball * n + phase.ball).cos()
                )
        return total, working_bits(digits)

    def enclose(self, n: int) -> arb:
        """Return a ball that is proved to hold a(n), at any n.

        >>> QDecreasing("sqrt(2)").words.expansion().enclose(10**20).str(8, radius=False)
        '...e+25825048212662012710'
        """
        n = integer(n, "the index n", 0)
        if n < self.start:
            with flint_settings(prec=working_bits(self._digits)):
                return arb(as_fmpq(self._source.subject.coefficient(n)))
        total, bits = self._sum(n)
        with flint_settings(prec=bits):
            error = arb(as_fmpq(self.error_constant)) * arb(as_fmpq(self.error_growth)) ** n
            return total + arb(0, error.abs_upper())

    def estimate(self, n: int) -> MpmathNumber:
        """Return the sum of the terms at ``n`` as an mpmath number.

        >>> round(QDecreasing(1).coverings.expansion().estimate(9))
        229
        """
        total, _ = self._sum(integer(n, "the index n", 0))
        return to_mpf(total)

    def __repr__(self) -> str:
        return self._named_text_("a")

    def _named_text_(self, name: str) -> str:
        return writer_of(self).display(name).text()

    def latex(self, name: str = "a", *, width: int | None = None, display: DisplayLike = False) -> str:
        r"""Return the statement for the sequence ``name``; the options are those of :meth:`RationalGF.latex`.

        The constants stand as letters, so that the inequality is true as printed. Their digits follow.

        >>> print(QDecreasing(1).words.expansion(digits=4).latex("w"))
        \bigl|w_{n}-c\,\gamma^{n}\bigr|\le 0.18\cdot 0.62^{n}\quad(n\ge 0),\quad c\approx 1.171,\quad
        \gamma\approx 1.618
        """
        return typeset(writer_of(self).display(name).pieces(), width, display)

    def _preview_(self) -> str:
        if len(self.terms) > _PREVIEW_TERMS:
            return rf"\text{{an expansion of {len(self.terms)} terms}}"
        terms = [
            ExpansionTerm(shortened(amplitude), power, *map(shortened, rest))
            for amplitude, power, *rest in self.terms
        ]
        return replace(self, terms=tuple(terms)).latex(width=CELL_WIDTH)


def writer_of(expansion: Expansion) -> ExpansionWriter:
    """Return what writes an expansion."""
    return ExpansionWriter(expansion.terms, expansion.error_constant, expansion.error_growth, expansion.start)


def make_expansion(subject: Expandable, moduli: int, digits: int, raw: RawExpansion) -> Expansion:
    """Return the expansion with these enclosures, each of which can be tightened."""
    source = ExpansionSource(subject, moduli)
    has_one_leading_pole = all(term.angle == 0 for term in raw.terms if term.circle == 0)

    origins_of_terms = (Origin(source, position) for position in count())

    def term(values: RawTerm) -> ExpansionTerm:
        amplitude, growth, angle, phase = islice(origins_of_terms, 4)
        # A constant that the law also has takes its origin from there, so that the two compare equal.
        if values is raw.terms[0] and has_one_leading_pole:
            amplitude = Origin(subject, LEADING_CONSTANT)
        if values.circle == 0:
            growth = Origin(subject, GROWTH_RATE)
        return ExpansionTerm(
            CertifiedReal(values.amplitude, digits, amplitude),
            values.power,
            CertifiedReal(values.growth, digits, growth),
            CertifiedReal(values.angle, digits, angle),
            CertifiedReal(values.phase, digits, phase),
        )

    constant, growth = (
        Fraction(int(value.p), int(value.q)) for value in (raw.bound.constant, raw.bound.growth)
    )
    terms = tuple(map(term, raw.terms))
    return Expansion(terms, constant, growth, raw.bound.start, source, digits)


def source_and_digits(expansion: Expansion) -> tuple[ExpansionSource, int]:
    """Return what an expansion was asked for."""
    return expansion._source, expansion._digits
