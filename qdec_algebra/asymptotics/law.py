"""The leading term of a sequence."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

from flint import arb

from ..arguments import integer
from ..arithmetic.balls import flint_settings
from ..errors import InputError
from ..exports import exported
from ..notation.display import Displayed
from ..notation.writing import latex
from ..reals.certified import CertifiedReal, Origin


class Subject(Origin, Protocol):
    """A sequence that has a law."""

    def asymptotics(self, digits: int) -> "Asymptotics": ...


@exported
class Wave(NamedTuple):
    """The sequence ``amplitude * cos(angle * n + phase)``."""

    amplitude: CertifiedReal
    angle: CertifiedReal
    phase: CertifiedReal


@exported
@dataclass(frozen=True, repr=False)
class Asymptotics(Displayed):
    """The law a(n) = (``constants[n % period]`` + o(1)) * n^``power`` * ``growth``^n.

    Where the leading term oscillates without a period, ``period`` is None, ``constants`` is empty, and the sum of
    ``waves`` takes the constant's place. A polynomial has growth 0 and constant 0.

    >>> from qdec_algebra import RationalGF
    >>> RationalGF("1/(1-x-x^2)").asymptotics(digits=6)
    a(n) ~ 0.723607 * 1.61803^n
    """

    growth: CertifiedReal
    power: int
    constants: tuple[CertifiedReal, ...]
    waves: tuple[Wave, ...]
    _subject: Subject = field(compare=False)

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

    def estimate(self, n: int) -> Any:
        """Return the leading term at ``n`` as an mpmath number; the constants are tightened as a large n needs.

        >>> from qdec_algebra import RationalGF
        >>> round(RationalGF("1/(1-x-x^2)").asymptotics().estimate(10))
        89
        """
        n = integer(n, "the index n", 0)
        digits = self.growth.digits + (n.bit_length() // 3 if n >> 32 else 0)
        law = self._subject.asymptotics(digits) if n >> 32 else self
        with flint_settings(prec=digits * 10 // 3 + 64):
            if law.period:
                factor = law.constants[n % law.period].ball
            else:
                factor = sum(
                    (a.ball * (angle.ball * n + phase.ball).cos() for a, angle, phase in law.waves), arb(0)
                )
            return CertifiedReal(factor * arb(n) ** law.power * law.growth.ball**n, digits).mpf

    def __repr__(self) -> str:
        text = CertifiedReal._text
        if not self.growth:
            return "a(n) = 0 for all large n"
        base = text(self.growth)
        scale = ["n" if self.power == 1 else f"n^{self.power}"] * (self.power > 0)
        scale += [f"({base})^n" if "/" in base or "e" in base else f"{base}^n"] * (base != "1")
        if self.period == 1:
            return "a(n) ~ " + " * ".join([text(self.constant), *scale])
        if self.period:
            return " * ".join([f"a(n) = (c[n mod {self.period}] + o(1))", *scale]) + (
                f", c = [{', '.join(map(text, self.constants))}]"
            )
        waves = " + ".join(
            f"{text(a)}*cos({text(angle)}*n + {text(phase)})" for a, angle, phase in self.waves
        )
        return " * ".join([f"a(n) = ({waves} + o(1))".replace("+ -", "- "), *scale])

    def latex(self, name: str = "a", *, width: int | None = None, display: bool = False) -> str:
        r"""Return the law for the sequence called ``name``; the options are those of :meth:`RationalGF.latex`.

        >>> from qdec_algebra import RationalGF
        >>> print(RationalGF("1/(1-2x)^2").asymptotics().latex())
        a_{n}\sim n\cdot 2^{n}
        """
        return latex.typeset(self._pieces(latex.term(name)), width, display)

    def _pieces(self, term: str) -> list[str]:
        if not self.growth:
            return [term + r"=0\quad(n\gg 0)"]
        base = self.growth._piece(exact=True)
        scale = [latex.raised("n", self.power)] * (self.power > 0)
        scale += [rf"\bigl({base}\bigr)^{{n}}" if "\\" in base else base + "^{n}"] * (base != "1")
        if self.period == 1:
            factors = [self.constant._piece(exact=True)] * (not self.constant._is(1) or not scale) + scale
            return [term + r"\sim ", factors[0], *(r"\cdot " + factor for factor in factors[1:])]
        scale = [r"\cdot " + factor for factor in scale]
        if self.period:
            values = [c._piece(exact=True) for c in self.constants]
            # Where a constant is 0 the ratio has no limit, so only the form with o(1) is true.
            index = rf"c_{{n\bmod {self.period}}}"
            lead = rf"\sim {index}" if all(self.constants) else rf"=\bigl({index}+o(1)\bigr)"
            pieces = [term, lead, *scale]
            for r, value in enumerate(values):
                pieces[-1] += ","
                pieces.append(rf"\quad c_{{{r}}}={value}")
            return pieces
        pieces = [term + r"=\bigl("]
        for k, (amplitude, angle, phase) in enumerate(self.waves):
            pieces.append(_signed(amplitude) if k else amplitude._piece(exact=True))
            pieces += [rf"\cos({angle._piece()}\,n", (_signed(phase) if phase else "") + ")"] if angle else []
        return [*pieces, r"+o(1)\bigr)", *scale]

    def _preview(self) -> str:
        def short(values: Iterable[CertifiedReal]) -> Any:
            return tuple(value._shortened() for value in values)

        if max(len(self.constants), len(self.waves)) > 24:
            base = self.growth._shortened()._piece(exact=True)
            return rf"a_{{n}}=(c_{{n}}+o(1))\,{latex.raised('n', self.power)}({base})^{{n}},\ c_{{n}}\text{{ bounded}}"
        waves = tuple(Wave(*short(wave)) for wave in self.waves)
        return Asymptotics(
            self.growth._shortened(), self.power, short(self.constants), waves, self._subject
        ).latex()


def _signed(value: CertifiedReal) -> str:
    text = value._piece(exact=True)
    return text if text.startswith("-") else "+" + text
