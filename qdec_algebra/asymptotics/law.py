"""The leading term of a sequence."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Protocol

from flint import arb

from ..arithmetic.balls import flint_settings
from ..errors import InputError
from ..hosts.display import Displayed
from ..hosts.libraries import MpmathNumber, SageObject
from ..hosts.mpmath_numbers import to_mpf
from ..hosts.sage import to_sage
from ..notation.trees import Symbol
from ..notation.writing.displays import relation
from ..notation.writing.lines import DisplayLike, typeset
from ..notation.writing.printed_nodes import FactorGap, Indexed, Label, scaled
from ..reals.certified import CertifiedReal, shortened, value_of
from ..reals.enclosure import working_bits
from ..reals.origins import GROWTH_RATE, Origin, Source
from ..reals.rounding import BallOrRational
from ..support.arguments import integer
from ..support.pickling import pickled_by_name
from .printing.constants import constant_tree, readable_growth, scale
from .printing.laws import LawWriter
from .terms import Wave

_PREVIEW_CONSTANTS = 24


class Subject(Source, Protocol):
    """A sequence that has a law."""

    def asymptotics(self, digits: int) -> "Asymptotics": ...


@pickled_by_name
@dataclass(frozen=True, repr=False)
class Asymptotics(Displayed):
    """The asymptotic law, or leading term, of a sequence.

    It says that ``a(n) = (constants[n % period] + o(1)) * n**power * growth**n``. Where the leading
    term oscillates without a period, ``period`` is None, ``constants`` is empty, and the sum of ``waves``
    takes the constant's place. A sequence that ends has growth 0 and constant 0.

    >>> RationalGF("1/(1-x-x^2)").asymptotics(digits=6)
    a(n) ~ 0.723607 * 1.61803^n
    """

    #: The base of the exponential.
    growth: CertifiedReal
    #: The power of n, which is one less than the order of the pole.
    power: int
    #: The constant for each residue of n modulo the period.
    constants: tuple[CertifiedReal, ...]
    #: Without a period, the triples (amplitude, angle, phase) of the cosines that take the constant's place.
    waves: tuple[Wave, ...]
    _subject: Subject = field(compare=False)

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update(state)
        if self.waves:  # the first release stored them without origins
            values = [value_of(part) for wave in self.waves for part in wave]
            vars(self).update(waves=_waves(self._subject, self.growth.digits, values))

    @property
    def period(self) -> int | None:
        """The least period of the constants, or None."""
        return len(self.constants) or None

    @property
    def constant(self) -> CertifiedReal:
        """The one constant of a law of period 1."""
        if self.period != 1:
            remedy = "constants[n % period]" if self.period else "waves or estimate(n)"
            raise InputError(f"the period is {self.period}, so there is no single constant; use {remedy}")
        return self.constants[0]

    def estimate(self, n: int) -> MpmathNumber:
        """Return the leading term at any ``n`` as an mpmath number, right to the digits of the law.

        >>> round(RationalGF("1/(1-x-x^2)").asymptotics().estimate(10))
        89
        """
        n = integer(n, "the index n", 0)
        digits = self.growth.digits
        law = self
        # Raising to the power n loses log2(n) bits, and the balls have 32 spare ones.
        if n >> 32:
            digits += n.bit_length() // 3
            law = self._subject.asymptotics(digits)
        with flint_settings(prec=working_bits(digits)):
            factor = arb(0)
            if law.period:
                factor = law.constants[n % law.period].ball
            for amplitude, angle, phase in law.waves:
                factor += amplitude.ball * (angle.ball * n + phase.ball).cos()
            return to_mpf(factor * arb(n) ** law.power * law.growth.ball**n)

    def _writer(self) -> LawWriter:
        return LawWriter(self.growth, self.power, self.constants, self.waves)

    def __repr__(self) -> str:
        return self._named_text_("a")

    def _named_text_(self, name: str, exact: bool = False) -> str:
        return self._writer().display(name, exact=exact).text()

    def latex(
        self, name: str = "a", *, width: int | None = None, display: DisplayLike = False, exact: bool = False
    ) -> str:
        r"""Return the law for the sequence ``name``, with the options of :meth:`RationalGF.latex`.

        With ``exact``, a constant of degree 1 or 2 is in radicals, and any other has its minimal polynomial.
        Where :meth:`CertifiedReal.minpoly` finds none, the digits stand alone, with a warning.

        >>> print(QDecreasing(1).words.asymptotics().latex(exact=True))
        a_{n}\sim \frac{5+3\sqrt{5}}{10}\cdot \biggl(\frac{1+\sqrt{5}}{2}\biggr)^{n}
        >>> print(RationalGF("1/(1-2x)^2").asymptotics().latex())
        a_{n}\sim n\cdot 2^{n}
        """
        return typeset(
            self._writer().display(name, prefers_a_ratio=True, exact=exact).pieces(), width, display
        )

    def _symbolic_(self, ring: SageObject) -> SageObject:
        return to_sage.leading_term(self.growth, self.power, self.constants, self.waves)

    def _preview_(self) -> str:
        growth = shortened(self.growth)
        if max(len(self.constants), len(self.waves)) > _PREVIEW_CONSTANTS:
            bounded = Label("c(n)", "c_{n}")
            law = scaled(
                FactorGap.THIN,
                bounded,
                *scale(Symbol("n"), self.power, constant_tree(readable_growth(growth))),
            )
            return typeset(relation(Indexed("a", "n"), "about", law).pieces()) + r",\ c_{n}\text{ bounded}"
        constants = tuple(map(shortened, self.constants))
        waves = tuple(Wave(*map(shortened, wave)) for wave in self.waves)
        return replace(self, growth=growth, constants=constants, waves=waves).latex()


def periodic_law(
    subject: Subject, digits: int, growth: BallOrRational, power: int, constants: Sequence[BallOrRational]
) -> Asymptotics:
    """Return the law with these enclosures, one constant for each residue."""
    reals = tuple(CertifiedReal(value, digits, Origin(subject, r)) for r, value in enumerate(constants))
    return Asymptotics(CertifiedReal(growth, digits, Origin(subject, GROWTH_RATE)), power, reals, (), subject)


def oscillating_law(
    subject: Subject, digits: int, growth: BallOrRational, power: int, parts: Sequence[BallOrRational]
) -> Asymptotics:
    """Return the law with these enclosures: the amplitude, angle and phase of each wave in turn."""
    rate = CertifiedReal(growth, digits, Origin(subject, GROWTH_RATE))
    return Asymptotics(rate, power, (), _waves(subject, digits, parts), subject)


def _waves(subject: Subject, digits: int, parts: Sequence[BallOrRational]) -> tuple[Wave, ...]:
    """The origins count through the waves by angle, since their own order may change with the precision."""
    triples = list(zip(parts[::3], parts[1::3], parts[2::3]))
    origins = (Origin(subject, position) for position in count())
    waves = {}
    with flint_settings(prec=working_bits(digits)):
        by_angle = sorted(range(len(triples)), key=lambda k: arb(triples[k][1]).mid())
    for k in by_angle:
        waves[k] = Wave(*(CertifiedReal(value, digits, next(origins)) for value in triples[k]))
    return tuple(waves[k] for k in range(len(triples)))


def constant_at(law: Asymptotics, position: int | None) -> CertifiedReal:
    """Return the number that has this position in its origin."""
    if position is None:
        return law.growth
    by_angle = sorted(law.waves, key=lambda wave: wave.angle.ball.mid())
    numbers = law.constants or [part for wave in by_angle for part in wave]
    if position >= len(numbers):
        raise InputError(f"the law has no constant {position}; give a stored value unchanged")
    return numbers[position]


def subject_of(law: Asymptotics) -> Subject:
    """Return the sequence that has this law."""
    return law._subject
