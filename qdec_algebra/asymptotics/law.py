"""The leading term of a sequence."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Protocol

from flint import arb

from ..arithmetic.balls import flint_settings
from ..errors import InputError
from ..exports import exported
from ..hosts.display import Displayed
from ..hosts.libraries import MpmathNumber
from ..hosts.mpmath_numbers import to_mpf
from ..notation.writing import latex
from ..notation.writing.lines import typeset
from ..reals.certified import CertifiedReal, short_fraction, shortened
from ..reals.enclosure import working_bits
from ..reals.origins import Source
from ..reals.rounding import BallOrRational
from ..support.arguments import integer
from .printing.constants import (
    constant_latex,
    constant_text,
    readable_growth,
    scale_latex,
    scale_text,
    signed,
)
from .printing.letters import Letters, Role
from .terms import Wave

_PREVIEW_CONSTANTS = 24


class Subject(Source, Protocol):
    """A sequence that has a law."""

    def asymptotics(self, digits: int) -> "Asymptotics": ...


@exported
@dataclass(frozen=True, repr=False)
class Asymptotics(Displayed):
    """The asymptotic law, or leading term, of a sequence.

    It says that a(n) = (``constants[n % period]`` + o(1)) * n^``power`` * ``growth``^n. Where the leading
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

    def __post_init__(self) -> None:
        # Each part of a wave is numbered by its angle, since the order of the waves may change with
        # precision.
        for rank, wave in enumerate(self._waves_by_angle()):
            for place, part in enumerate(wave):
                if part._enclosure.origin is None:
                    part._enclosure.origin = self._subject, 3 * rank + place

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update(state)
        self.__post_init__()

    def _waves_by_angle(self) -> list[Wave]:
        return sorted(self.waves, key=lambda wave: wave.angle.ball.mid())

    def _numbered(self, index: int | None) -> CertifiedReal:
        """Return the number that an origin calls ``index``."""
        if index is None:
            return self.growth
        numbers = self.constants or [part for wave in self._waves_by_angle() for part in wave]
        if index >= len(numbers):
            raise InputError(f"the law has no constant {index}; give a stored value unchanged")
        return numbers[index]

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

    def _letters(self, sequence: str | None = None) -> Letters:
        roles = Role.AMPLITUDE, Role.ANGLE, Role.PHASE
        parts = [pair for wave in self.waves for pair in zip(roles, wave)]
        return Letters([*parts, (Role.GROWTH, self.growth)], sequence)

    def __repr__(self) -> str:
        if not self.growth:
            return "a(n) = 0 for all large n"
        if self.period == 1:
            scale = scale_text(self.power, constant_text(readable_growth(self.growth)))
            return "a(n) ~ " + " * ".join([constant_text(self.constant), *scale])
        letters = self._letters()
        scale = scale_text(self.power, letters.of(Role.GROWTH, self.growth))
        if self.period:
            product = " * ".join([f"(c[n mod {self.period}] + o(1))", *scale])
            relation = "~" if any(short_fraction(value) is None for value in self.constants) else "="
            constants = ", ".join(map(constant_text, self.constants))
            return f"a(n) = {product}, c {relation} [{constants}]{letters.text_notes()}"
        cosines = [
            f"{letters.of(Role.AMPLITUDE, amplitude)}*"
            f"cos({letters.of(Role.ANGLE, angle)}*n + {letters.of(Role.PHASE, phase)})"
            for amplitude, angle, phase in self.waves
        ]
        bracket = f"({' + '.join(cosines)} + o(1))".replace("+ -", "- ")
        return "a(n) = " + " * ".join([bracket, *scale]) + letters.text_notes()

    def latex(self, name: str = "a", *, width: int | None = None, display: bool = False) -> str:
        r"""Return the law for the sequence ``name``, with the options of :meth:`RationalGF.latex`.

        >>> print(RationalGF("1/(1-2x)^2").asymptotics().latex())
        a_{n}\sim n\cdot 2^{n}
        """
        term = latex.term(name)
        if not self.growth:
            pieces = [term + r"=0\quad(n\gg 0)"]
        elif self.period == 1:
            pieces = self._plain_pieces(term)
        elif self.period:
            pieces = self._periodic_pieces(term, self._letters(name))
        else:
            pieces = self._wave_pieces(term, self._letters(name))
        return typeset(pieces, width, display)

    def _scale_pieces(self, base: str) -> list[str]:
        return [r"\cdot " + factor for factor in scale_latex(self.power, base)]

    def _plain_pieces(self, term: str) -> list[str]:
        scale = self._scale_pieces(constant_latex(readable_growth(self.growth)))
        if scale and short_fraction(self.constant) == 1:
            return [term + r"\sim ", scale[0].removeprefix(r"\cdot "), *scale[1:]]
        return [term + r"\sim ", constant_latex(self.constant), *scale]

    def _periodic_pieces(self, term: str, letters: Letters) -> list[str]:
        letter = letters.letter(Role.AMPLITUDE)
        constant = rf"{letter}_{{n\bmod {self.period}}}"
        # Where a constant is 0 the ratio has no limit, so only the form with o(1) is true.
        lead = rf"\sim {constant}" if all(self.constants) else rf"=\bigl({constant}+o(1)\bigr)"
        pieces = [term, lead, *self._scale_pieces(letters.of(Role.GROWTH, self.growth))]
        for residue, value in enumerate(self.constants):
            relation = r"\approx " if short_fraction(value) is None else "="
            pieces[-1] += ","
            pieces.append(rf"\quad {letter}_{{{residue}}}{relation}{constant_latex(value)}")
        return _with_notes(pieces, letters)

    def _wave_pieces(self, term: str, letters: Letters) -> list[str]:
        pieces = [term + r"=\bigl("]
        for amplitude, angle, phase in self.waves:
            size = letters.of(Role.AMPLITUDE, amplitude)
            pieces.append(size if len(pieces) == 1 else signed(size))
            if angle:
                pieces.append(rf"\cos({letters.of(Role.ANGLE, angle)} n")
                pieces.append(signed(letters.of(Role.PHASE, phase)) + ")" if phase else ")")
        pieces += [r"+o(1)\bigr)", *self._scale_pieces(letters.of(Role.GROWTH, self.growth))]
        return _with_notes(pieces, letters)

    def _preview(self) -> str:
        growth = shortened(self.growth)
        if max(len(self.constants), len(self.waves)) > _PREVIEW_CONSTANTS:
            scale = r"\cdot ".join(scale_latex(self.power, constant_latex(readable_growth(growth))))
            return rf"a_{{n}}\approx c_{{n}}\,{scale},\ c_{{n}}\text{{ bounded}}"
        constants = tuple(map(shortened, self.constants))
        waves = tuple(Wave(*map(shortened, wave)) for wave in self.waves)
        return replace(self, growth=growth, constants=constants, waves=waves).latex()


def _with_notes(pieces: list[str], letters: Letters) -> list[str]:
    notes = letters.latex_notes()
    return [*pieces[:-1], pieces[-1] + ",", *notes] if notes else pieces


def periodic_law(
    subject: Subject, digits: int, growth: BallOrRational, power: int, constants: Sequence[BallOrRational]
) -> Asymptotics:
    """Return the law with these enclosures, one constant for each residue."""
    reals = tuple(CertifiedReal(value, digits, (subject, r)) for r, value in enumerate(constants))
    return Asymptotics(CertifiedReal(growth, digits, (subject, None)), power, reals, (), subject)


def oscillating_law(
    subject: Subject, digits: int, growth: BallOrRational, power: int, parts: Sequence[BallOrRational]
) -> Asymptotics:
    """Return the law with these enclosures: the amplitude, angle and phase of each wave in turn."""
    reals = [CertifiedReal(value, digits) for value in parts]
    waves = tuple(Wave(*reals[k : k + 3]) for k in range(0, len(reals), 3))
    return Asymptotics(CertifiedReal(growth, digits, (subject, None)), power, (), waves, subject)
