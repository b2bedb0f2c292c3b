"""Asymptotics with a proved bound on the error."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple, Protocol

from flint import arb, fmpz_poly

from ..arithmetic.balls import as_fmpq, flint_settings
from ..errors import InputError, NotRationalError
from ..exports import exported
from ..hosts.display import Displayed
from ..hosts.libraries import MpmathNumber
from ..hosts.mpmath_numbers import to_mpf
from ..notation.writing import latex, plain
from ..notation.writing.lines import Piece, typeset
from ..reals.certified import CertifiedReal, shortened
from ..reals.decimals import terminating_text
from ..reals.enclosure import working_bits
from ..reals.origins import Origin, Source
from ..reals.rounding import BallOrRational
from ..support.arguments import integer
from .expanding import RawExpansion, RawTerm
from .printing.constants import signed
from .printing.letters import Letters, Role
from .terms import ExpansionTerm

_PREVIEW_TERMS = 12


class Expandable(Source, Protocol):
    """A sequence that has an expansion."""

    def expansion(self, moduli: int, digits: int) -> "Expansion": ...

    def coefficient(self, n: int) -> int | Fraction: ...


@exported
class ExpansionSource(NamedTuple):
    """The source of the numbers in an expansion, four to a term."""

    subject: Expandable
    moduli: int

    def _constant(self, index: int | None, digits: int) -> BallOrRational:
        reals = [real for term in self.subject.expansion(self.moduli, digits).terms for real in term._reals()]
        if index is None or index >= len(reals):
            raise InputError(f"the expansion has no number {index}; give a stored value unchanged")
        return reals[index]._value

    def _annihilator(self, index: int | None) -> fmpz_poly:
        raise NotRationalError("no polynomial is known for this part of an expansion; use its digits")


@exported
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

    def _groups(self) -> list[list[ExpansionTerm]]:
        """Return the terms of each real pole together, and those of a pair one by one."""
        groups = []
        for _, same in groupby(self.terms, key=lambda term: (term.growth._state(), term.angle._state())):
            terms = list(same)
            is_real = not terms[0].angle or terms[0]._is_alternating()
            groups += [terms] if is_real else [[term] for term in terms]
        return groups

    def _error_texts(self) -> tuple[str, str]:
        return terminating_text(as_fmpq(self.error_constant)), terminating_text(as_fmpq(self.error_growth))

    def __repr__(self) -> str:
        letters = Letters(_constants(self.terms))
        summands = [_group_text(group, letters) for group in self._groups()]
        total = " + ".join(summands).replace("+ -", "- ") or "0"
        if not self.error_constant:
            return f"a(n) = {total} for n >= {self.start}{letters.text_notes()}"
        constant, growth = self._error_texts()
        if len(summands) > 1 or total.startswith("-"):
            total = f"({total})"
        scale = "" if growth == "1" else f" * ({growth})^n" if "e" in growth else f" * {growth}^n"
        return f"|a(n) - {total}| <= {constant}{scale} for n >= {self.start}{letters.text_notes()}"

    def latex(self, name: str = "a", *, width: int | None = None, display: bool = False) -> str:
        r"""Return the statement for the sequence ``name``; the options are those of :meth:`RationalGF.latex`.

        The constants stand as letters, so that the inequality is true as printed. Their digits follow.

        >>> print(QDecreasing(1).words.expansion(digits=4).latex("w"))
        \bigl|w_{n}-c\,\gamma^{n}\bigr|\le 0.18\cdot 0.62^{n}\quad(n\ge 0),\quad c\approx 1.171,\quad
        \gamma\approx 1.618
        """
        letters = Letters(_constants(self.terms), name)
        summands = [_group_latex(group, letters) for group in self._groups()]
        pieces: list[Piece]
        if self.error_constant:
            constant, growth = (latex.decimal(text) for text in self._error_texts())
            base = rf"({growth})" if "times" in growth else growth
            error = constant if growth == "1" else rf"{constant}\cdot {base}^{{n}}"
            difference = [rf"\bigl|{latex.term(name)}", *map(_negated, summands)]
            pieces = [*latex.enclosed(difference, "", r"\bigr|"), rf"\le {error}"]
        else:
            pieces = latex.enclosed(latex.without_plus(summands or ["0"]), latex.term(name) + "=", "")
        statement = [*pieces, rf"\quad(n\ge {self.start})"]
        notes = letters.latex_notes()
        if not notes:
            return typeset(statement, width, display)
        return typeset([latex.enclosed(statement, "", ","), notes], width, display)

    def _preview(self) -> str:
        if len(self.terms) > _PREVIEW_TERMS:
            return rf"\text{{an expansion of {len(self.terms)} terms}}"
        terms = [
            ExpansionTerm(shortened(amplitude), power, *map(shortened, rest))
            for amplitude, power, *rest in self.terms
        ]
        return replace(self, terms=tuple(terms)).latex(width=100)


def _group_text(group: list[ExpansionTerm], letters: Letters) -> str:
    first = group[0]
    monomials = [
        " * ".join(filter(None, [letters.of(Role.AMPLITUDE, term.amplitude), plain.raised("n", term.power)]))
        for term in group
    ]
    factors = [monomials[0] if len(group) == 1 else f"({' + '.join(monomials)})"]
    base = letters.of(Role.GROWTH, first.growth)
    if first._is_alternating():
        factors.append(f"(-{base})^n")
    elif base != "1":
        factors.append(f"({base})^n" if "/" in base else f"{base}^n")
    if first.angle and not first._is_alternating():
        phase = f" + {letters.of(Role.PHASE, first.phase)}" if first.phase else ""
        factors.append(f"cos({letters.of(Role.ANGLE, first.angle)}*n{phase})")
    return " * ".join(factors).removeprefix("1 * ")


def _constants(terms: tuple[ExpansionTerm, ...]) -> Iterator[tuple[Role, CertifiedReal]]:
    for term in terms:
        yield Role.AMPLITUDE, term.amplitude
        yield Role.GROWTH, term.growth
        if not term._is_alternating():
            yield Role.ANGLE, term.angle
            yield Role.PHASE, term.phase


def _group_latex(group: list[ExpansionTerm], letters: Letters) -> list[Piece]:
    """Return the terms of one pole, with a sign before them."""
    first = group[0]
    factors = []
    base = letters.of(Role.GROWTH, first.growth)
    if first._is_alternating():
        factors.append(f"(-{base})^{{n}}")
    elif base != "1":
        factors.append(rf"\bigl({base}\bigr)^{{n}}" if "frac" in base or "/" in base else f"{base}^{{n}}")
    if first.angle and not first._is_alternating():
        phase = signed(letters.of(Role.PHASE, first.phase)) if first.phase else ""
        angle = letters.of(Role.ANGLE, first.angle)
        factors.append(rf"\cos({angle} n{phase})")
    monomials = []
    for term in group:
        amplitude = letters.of(Role.AMPLITUDE, term.amplitude)
        if amplitude in ("1", "-1") and (term.power or factors and len(group) == 1):
            amplitude = amplitude.removesuffix("1")
        monomials.append(signed(amplitude + latex.raised("n", term.power)))
    pieces: list[Piece] = list(monomials)
    if len(group) > 1:
        pieces = latex.enclosed(latex.bracketed(latex.without_plus(monomials)), "+", "")
    tail = "".join(factors)
    if tail and pieces[-1] not in ("+", "-"):
        tail = (r"\cdot " if tail[0].isdigit() else r"\,") + tail
    return latex.enclosed(pieces, "", tail)


def _negated(summand: list[Piece]) -> list[Piece]:
    first = str(summand[0])
    return [("-" if first[0] == "+" else "+") + first[1:], *summand[1:]]


def make_expansion(subject: Expandable, moduli: int, digits: int, raw: RawExpansion) -> Expansion:
    """Return the expansion with these enclosures, each of which can be tightened."""
    source = ExpansionSource(subject, moduli)
    has_one_leading_pole = all(term.angle == 0 for term in raw.terms if term.circle == 0)

    def term(number: int, values: RawTerm) -> ExpansionTerm:
        origins: list[Origin] = [(source, 4 * number + place) for place in range(4)]
        # A constant that the law also has takes its origin from there, so that the two compare equal.
        if number == 0 and has_one_leading_pole:
            origins[0] = subject, 0
        if values.circle == 0:
            origins[1] = subject, None
        enclosures = values.amplitude, values.growth, values.angle, values.phase
        amplitude, growth, angle, phase = (
            CertifiedReal(*pair) for pair in zip(enclosures, [digits] * 4, origins)
        )
        return ExpansionTerm(amplitude, values.power, growth, angle, phase)

    constant, growth = (
        Fraction(int(value.p), int(value.q)) for value in (raw.bound.constant, raw.bound.growth)
    )
    terms = tuple(term(number, values) for number, values in enumerate(raw.terms))
    return Expansion(terms, constant, growth, raw.bound.start, source, digits)
